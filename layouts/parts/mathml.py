"""A formula as MathML, in the order in which it was written. Browsers typeset this without a library."""

from collections.abc import Iterator

from chagas.definition.calculator import SIGNS
from chagas.definition.expressions import Call, Expression, Name, Negative, Numeral, Operation
from chagas.definition.writing import BINDING, binding_of
from chagas.text.language import Text, _
from chagas.text.numerals import show_in_box
from layouts.parts.components import Node
from layouts.parts.text import symbol_parts

# Where a symbol holds a word, the word is translated.
TERM_WORDS = {word.message: word for word in (Text("supply"), Text("age"), Text("house"))}
_SIGNS = {"<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_THIN = ["mspace", {"width": "0.17em"}]


def operator(sign: str) -> Node:
    return ["mo", {}, sign]


def name_node(name: str) -> Node:
    base, subscript = (str(TERM_WORDS.get(part, part)) for part in symbol_parts(name))
    return ["msub", {}, ["mi", {}, base], ["mtext", {}, subscript]] if subscript else ["mi", {}, base]


def _row(*parts: Node) -> Node:
    return ["mrow", {}, *parts]


def _holds_a_fraction(node: Node) -> bool:
    return isinstance(node, list) and (node[0] == "mfrac" or any(map(_holds_a_fraction, node[2:])))


def _fenced(*parts: Node) -> Node:
    """Without a font for mathematics, a bracket that may stretch grows even around a subscript."""
    stretching = {"stretchy": str(any(map(_holds_a_fraction, parts))).lower()}
    return _row(["mo", stretching, "("], *parts, ["mo", stretching, ")"])


def _is_sum(expression: Expression) -> bool:
    """Or anything else that needs brackets as a factor."""
    return binding_of(expression) not in (BINDING["*"], BINDING["^"], binding_of(Name("")))


def _factors(expression: Expression) -> Iterator[Node]:
    """Each but the first begins with the gap before it. Side by side, 2 and 3 would read as 23."""
    match expression:
        case Operation("*", left, right):
            first, *others = _factors(right)
            yield from _factors(left)
            yield _row(operator("·") if isinstance(right, Numeral) else _THIN, first)
            yield from others
        case _:
            yield _fenced(_any(expression)) if _is_sum(expression) else _any(expression)


def _terms(expression: Expression) -> Iterator[list[Node]]:
    """The top-level terms, each as its factors, of which the first has the sign. A line may end after any of them."""
    match expression:
        case Operation("+" | "-" as sign, left, right):
            first, *others = _factors(right)
            yield from _terms(left)
            yield [_row(["mo", {"form": "infix"}, sign.replace("-", "−")], first), *others]
        case Negative():
            yield [_any(expression)]
        case _:
            yield list(_factors(expression))


def _within(expression: Expression, least: int) -> Node:
    return _fenced(_any(expression)) if binding_of(expression) < least else _any(expression)


def _words(text: str) -> Node:
    return ["mtext", {}, text]


def _cases(expression: Expression) -> Node:
    rows = []
    while isinstance(expression, Call) and expression.function == "if":
        condition, yes, expression = expression.arguments
        rows.append([_any(yes), _row(_words(_("if") + "\u00a0"), _any(condition))])
    rows.append([_any(expression), _words(_("otherwise"))])
    cells = [["mtr", {}, *(["mtd", {}, cell] for cell in row)] for row in rows]
    return ["mtable", {"className": "cases"}, *cells]


def _infix(sign: str, left: Expression, right: Expression) -> Node:
    words = {"&&": _("and"), "||": _("or"), "%%": "mod"}
    between = _words(f"\u00a0{words[sign]}\u00a0") if sign in words else operator(_SIGNS.get(sign, sign))
    least = BINDING["^"] if sign == "%%" else BINDING[sign] + (sign not in words)
    return _row(_within(left, least), between, _within(right, least))


def _whole(expression: Expression) -> Node:
    """For what a power or a delay applies to all of."""
    return _any(expression) if isinstance(expression, Name | Numeral) else _fenced(_any(expression))


def _any(expression: Expression) -> Node:
    match expression:
        case Name(name):
            return name_node(name)
        case Numeral(value):
            return ["mn", {}, show_in_box(value)]
        case Negative(operand):
            return _row(operator("−"), *_factors(operand))
        case Operation("/", top, bottom) | Call("ratio", (top, bottom)):
            return ["mfrac", {}, _any(top), _any(bottom)]
        case Operation("^", base, power):
            return ["msup", {}, _whole(base), _any(power)]
        case Operation():
            return _row(*(factor for term in _terms(expression) for factor in term))
        case Call():
            return _call(expression)


def _call(call: Call) -> Node:
    match call:
        case Call("pos", (inner,)):
            return ["msub", {}, _fenced(_any(inner)), operator("+")]
        case Call("sqrt", (inner,)):
            return ["msqrt", {}, _any(inner)]
        case Call("delay", (delayed, lag)):
            return _row(_whole(delayed), _fenced(name_node("t"), operator("−"), _within(lag, BINDING["*"])))
        case Call("if"):
            return _cases(call)
        case Call("abs", (inner,)):
            return _row(operator("|"), _any(inner), operator("|"))
        case Call("!", (inner,)):
            return _row(_words(_("not") + "\u00a0"), _whole(inner))
        case Call("%/%", (top, bottom)):
            return _call(Call("floor", (Operation("/", top, bottom),)))
        case Call(sign, (left, right)) if sign in SIGNS:
            return _infix(sign, left, right)
    separated = [node for argument in call.arguments for node in (operator(","), _any(argument))]
    return _row(["mi", {}, call.function], _fenced(*separated[1:]))


def _math(*parts: Node) -> Node:
    return ["math", {"displaystyle": "true"}, *parts]


def equation(left: Node, right: Expression, number: str = "") -> Node:
    parts = [[_any(right)]] if isinstance(right, Call) else _terms(right)
    terms = [["span", {"className": "term"}, *map(_math, factors)] for factors in parts]
    return [
        "div",
        {"className": "equation"},
        ["span", {"className": "left"}, _math(left, operator("="))],
        ["span", {"className": "right"}, *terms],
        ["span", {"className": "number"}, f"({number})"] if number else None,
    ]


def derivative(name: str) -> Node:
    d = ["mi", {"mathvariant": "normal"}, "d"]
    return ["mfrac", {}, _row(d, name_node(name)), _row(d, name_node("t"))]
