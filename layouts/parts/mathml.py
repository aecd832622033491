"""A model's formula as MathML, in the order in which it was written. Browsers typeset this without a library."""

from collections.abc import Iterator

from chagas.definition.expressions import Call, Expression, Name, Negative, Numeral, Operation
from chagas.definition.model import Model
from chagas.definition.parameters import Option
from chagas.definition.parsing import parsed
from chagas.text.language import Text
from chagas.text.numerals import show_in_box
from layouts.parts.components import Node
from layouts.parts.text import symbol_parts

# Where a term of the equations is named by a word, the word is translated.
TERM_WORDS = {word.message: word for word in (
    Text("blood"), Text("hatching"), Text("biting"), Text("loss"), Text("bitten"), Text("born"),
    Text("pups"), Text("replaced"), Text("human"), Text("animal"), Text("bug"), Text("carried"),
    Text("supply"), Text("bites"), Text("force"), Text("excess"), Text("sprayed"), Text("eggs"),
    Text("inward"), Text("wild"), Text("growth"), Text("caught"), Text("young"), Text("age"),
    Text("house"), Text("people"), Text("animals"),
)}  # fmt: skip
_THIN = ["mspace", {"width": "0.17em"}]


def operator(sign: str) -> Node:
    return ["mo", {}, sign]


def name_node(name: str) -> Node:
    base, subscript = (str(TERM_WORDS.get(part, part)) for part in symbol_parts(name))
    return ["msub", {}, ["mi", {}, base], ["mtext", {}, subscript]] if subscript else ["mi", {}, base]


def _row(*parts: Node) -> Node:
    return ["mrow", {}, *parts]


def _fenced(*parts: Node) -> Node:
    return _row(operator("("), *parts, operator(")"))


def _is_sum(expression: Expression) -> bool:
    return isinstance(expression, Negative) or isinstance(expression, Operation) and expression.sign in "+-"


class Typesetter:
    def __init__(self, model: Model) -> None:
        self.model = model

    def terms(self, expression: Expression) -> Iterator[Node]:
        """The top-level terms, each with its sign, so that a long equation can wrap between them."""
        match expression:
            case Operation("+" | "-" as sign, left, right):
                yield from self.terms(left)
                yield _row(["mo", {"form": "infix"}, sign.replace("-", "−")], self._factor(right))
            case _:
                yield self._any(expression)

    def _factor(self, expression: Expression) -> Node:
        return _fenced(self._any(expression)) if _is_sum(expression) else self._any(expression)

    def _whole(self, expression: Expression) -> Node:
        """For what a power or a delay applies to all of."""
        return self._any(expression) if isinstance(expression, Name | Numeral) else _fenced(self._any(expression))

    def _any(self, expression: Expression) -> Node:
        match expression:
            case Name(name):
                return name_node(name)
            case Numeral(value):
                return ["mn", {}, show_in_box(value)]
            case Negative(operand):
                return _row(operator("−"), self._factor(operand))
            case Operation("*", left, right):
                return _row(self._factor(left), _between_factors(right), self._factor(right))
            case Operation("/", top, bottom) | Call("ratio", (top, bottom)):
                return ["mfrac", {}, self._any(top), self._any(bottom)]
            case Operation("^", base, power):
                return ["msup", {}, self._whole(base), self._any(power)]
            case Operation():
                return _row(*self.terms(expression))
            case Call():
                return self._call(expression)

    def _call(self, call: Call) -> Node:
        match call:
            case Call("pos", (inner,)):
                return ["msub", {}, _fenced(self._any(inner)), operator("+")]
            case Call("sqrt", (inner,)):
                return ["msqrt", {}, self._any(inner)]
            case Call("delay", (delayed, lag)):
                return _row(self._whole(delayed), _fenced(name_node("t"), operator("−"), self._any(lag)))
            case Call("case", (Name(choice), *formulas)):
                rows = map(self._case, formulas, self.model.choices[choice].options)
                return ["mtable", {"className": "cases"}, *rows]
        return _row(["mi", {}, call.function], _fenced(*map(self._any, call.arguments)))

    def _case(self, formula: Expression, option: Option) -> Node:
        label = ["mtd", {"className": "option"}, ["mtext", {}, str(option.label)]]
        return ["mtr", {}, ["mtd", {}, self._any(formula)], label]


def _between_factors(second: Expression) -> Node:
    """Side by side, 2 and 3 would read as 23."""
    return operator("·") if isinstance(second, Numeral) else _THIN


def equation(model: Model, left: Node, formula: str, number: str = "") -> Node:
    def math(*parts: Node) -> Node:
        return ["math", {"displaystyle": "true"}, *parts]

    right = ["span", {"className": "right"}, *map(math, Typesetter(model).terms(parsed(formula)))]
    tag = ["span", {"className": "number"}, f"({number})"] if number else None
    return ["div", {"className": "equation"}, ["span", {"className": "left"}, math(left, operator("="))], right, tag]


def derivative(name: str) -> Node:
    d = ["mi", {"mathvariant": "normal"}, "d"]
    return ["mfrac", {}, _row(d, name_node(name)), _row(d, name_node("t"))]
