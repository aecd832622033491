"""The grammar of formulas. docs/definition.md has the notation."""

from functools import cache, lru_cache
from typing import cast

from lark import Lark, Token, Transformer, UnexpectedCharacters, UnexpectedToken, v_args

from chagas.definition.expressions import Call, Expression, Name, Negative, Numeral, Operation, Sign, names_in
from chagas.errors import InvalidInput
from chagas.text.language import quoted

NAME = "[A-Za-z][A-Za-z0-9_]*"

# Each rule binds tighter than the one above it, so -x^2 is -(x^2), and a^b^c is a^(b^c).
_GRAMMAR = rf"""
?sum: product
    | sum (PLUS | MINUS) product -> operation
?product: signed
    | product (TIMES | OVER) signed -> operation
?signed: power
    | "-" signed -> negative
?power: atom
    | atom RAISED signed -> operation
?atom: NUMBER -> numeral
    | NAME -> name
    | NAME "(" sum ("," sum)* ")" -> call
    | "(" sum ")"

PLUS: "+"
MINUS: "-"
TIMES: "*"
OVER: "/"
RAISED: "^"
NAME: /{NAME}/
NUMBER: /([0-9]+(\.[0-9]+)?|\.[0-9]+)([eE][+-]?[0-9]+)?/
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


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, start="sum", parser="lalr", lexer="basic", transformer=_Tree())


@lru_cache(maxsize=4096)
def parsed(formula: str) -> Expression:
    try:
        return cast(Expression, _parser().parse(formula))
    except UnexpectedCharacters as error:
        raise InvalidInput(f"{quoted(error.char)} in column {error.column} has no meaning.") from None
    except UnexpectedToken as error:
        if error.token.type == "$END":
            raise InvalidInput("The formula ends too soon.") from None
        raise InvalidInput(f"{quoted(error.token)} in column {error.column} is out of place.") from None


@lru_cache(maxsize=4096)
def names_of(formula: str) -> frozenset[str]:
    return frozenset(names_in(parsed(formula)))
