"""The grammar of formulas. docs/definition.md has the notation."""

from functools import cache
from typing import cast

from lark import Lark, Token, Transformer, UnexpectedCharacters, UnexpectedToken, v_args

from chagas.definition.expressions import Call, Expression, Name, Negative, Numeral, Operation, Sign, names_in
from chagas.definition.keeping import per_formula
from chagas.errors import InvalidInput
from chagas.text.language import quoted

NAME = "[A-Za-z][A-Za-z0-9_]*"

# Each rule binds tighter than the one above it, so -x^2 is -(x^2), and a^b^c is a^(b^c). The order is R's.
_GRAMMAR = rf"""
?either: both
    | either OR both -> infix
?both: negation
    | both AND negation -> infix
?negation: comparison
    | "!" negation -> negated
?comparison: sum
    | sum COMPARED sum -> infix
?sum: product
    | sum (PLUS | MINUS) product -> operation
?product: remainder
    | product (TIMES | OVER) remainder -> operation
?remainder: signed
    | remainder DIVIDED signed -> infix
?signed: power
    | "-" signed -> negative
    | "+" signed
    | "if" "(" either ")" either "else" either -> conditional
?power: atom
    | atom RAISED signed -> operation
?atom: NUMBER -> numeral
    | NAME -> name
    | NAME "(" either ("," either)* ")" -> call
    | "(" either ")"

PLUS: "+"
MINUS: "-"
TIMES: "*"
OVER: "/"
RAISED: "^"
OR: "||" | "|"
AND: "&&" | "&"
COMPARED: "<=" | ">=" | "==" | "!=" | "<" | ">"
DIVIDED: "%%" | "%/%"
NAME: /{NAME}/
NUMBER: /([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?/
%ignore /\s+/
"""


@v_args(inline=True)
class _Tree(Transformer[Token, Expression]):
    def numeral(self, digits: Token) -> Expression:
        return Numeral(float(digits))

    def name(self, name: Token) -> Expression:
        return Name(str(name))

    def negative(self, operand: Expression) -> Expression:
        return Negative(operand)

    def operation(self, left: Expression, sign: Token, right: Expression) -> Expression:
        return Operation(cast(Sign, str(sign)), left, right)

    def call(self, function: Token, *arguments: Expression) -> Expression:
        return Call(str(function), arguments)

    def infix(self, left: Expression, sign: Token, right: Expression) -> Expression:
        return Call({"&": "&&", "|": "||"}.get(sign, str(sign)), (left, right))

    def negated(self, operand: Expression) -> Expression:
        return Call("!", (operand,))

    def conditional(self, condition: Expression, yes: Expression, no: Expression) -> Expression:
        return Call("if", (condition, yes, no))


class Unreadable(InvalidInput):
    """`found` stands at `position` in the formula. It is empty where the formula ends too soon."""

    def __init__(self, message: str, found: str = "", position: int = 0) -> None:
        super().__init__(message)
        self.found = found
        self.position = position


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, start="either", parser="lalr", lexer="basic", transformer=_Tree())


@per_formula
def parsed(formula: str) -> Expression:
    try:
        return cast(Expression, _parser().parse(formula))
    except UnexpectedCharacters as error:
        message = f"{quoted(error.char)} in column {error.column} has no meaning."
        raise Unreadable(message, error.char, error.pos_in_stream or 0) from None
    except UnexpectedToken as error:
        if error.token.type == "$END":
            raise Unreadable("The formula ends too soon.") from None
        message = f"{quoted(error.token)} in column {error.column} is out of place."
        raise Unreadable(message, str(error.token), error.token.start_pos or 0) from None


@per_formula
def names_of(formula: str) -> frozenset[str]:
    return frozenset(names_in(parsed(formula)))
