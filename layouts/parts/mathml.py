"""A model's formula as MathML, in the order in which it was written. Browsers typeset this without a library."""

import ast
from collections.abc import Iterator

from chagas.definition.model import Model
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


def _is_sum(node: ast.expr) -> bool:
    return isinstance(node, ast.UnaryOp) or isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub)


class Typesetter:
    def __init__(self, model: Model) -> None:
        self.model = model

    def terms(self, formula: str) -> Iterator[Node]:
        """The top-level terms, each with its sign, so that a long equation can wrap between them."""
        yield from self._terms(ast.parse(formula.strip(), mode="eval").body)

    def _terms(self, node: ast.expr) -> Iterator[Node]:
        if isinstance(node, ast.BinOp) and _is_sum(node):
            yield from self._terms(node.left)
            yield _row(
                ["mo", {"form": "infix"}, "+" if isinstance(node.op, ast.Add) else "−"], self._factor(node.right)
            )
        else:
            yield self._any(node)

    def _factor(self, node: ast.expr) -> Node:
        return _fenced(self._any(node)) if _is_sum(node) else self._any(node)

    def _any(self, node: ast.expr) -> Node:
        match node:
            case ast.Name(id=name):
                return name_node(name)
            case ast.Constant(value=int() | float() as value):
                return ["mn", {}, show_in_box(value)]
            case ast.UnaryOp(operand=operand):
                return _row(operator("−"), self._factor(operand))
            case ast.BinOp(left, ast.Mult(), right):
                return _row(self._factor(left), _THIN, self._factor(right))
            case ast.BinOp(top, ast.Div(), bottom) | ast.Call(ast.Name("ratio"), [top, bottom]):
                return ["mfrac", {}, self._any(top), self._any(bottom)]
            case ast.BinOp(base, ast.Pow(), power):
                return [
                    "msup",
                    {},
                    self._any(base) if isinstance(base, ast.Name) else _fenced(self._any(base)),
                    self._any(power),
                ]
            case ast.BinOp():
                return _row(*self._terms(node))
            case ast.Call(ast.Name(function), arguments):
                return self._call(function, arguments)
        raise ValueError(f"cannot typeset {ast.unparse(node)}")

    def _call(self, function: str, arguments: list[ast.expr]) -> Node:
        inner = self._any(arguments[0])
        if function == "pos":
            return ["msub", {}, _fenced(inner), operator("+")]
        if function == "sqrt":
            return ["msqrt", {}, inner]
        if function == "past":
            return _row(self._factor(arguments[0]), _fenced(name_node("t"), operator("−"), name_node(self.model.delay)))
        if function == "case":
            options = self.model.choices[ast.unparse(arguments[0])].options
            rows = [
                [
                    "mtr",
                    {},
                    ["mtd", {}, self._any(each)],
                    ["mtd", {"className": "option"}, ["mtext", {}, str(option.label)]],
                ]
                for each, option in zip(arguments[1:], options, strict=True)
            ]
            return ["mtable", {"className": "cases"}, *rows]
        return _row(["mi", {}, function], _fenced(inner))


def equation(model: Model, left: Node, formula: str, number: str = "") -> Node:
    def math(*parts: Node) -> Node:
        return ["math", {"displaystyle": "true"}, *parts]

    right = ["span", {"className": "right"}, *map(math, Typesetter(model).terms(formula))]
    tag = ["span", {"className": "number"}, f"({number})"] if number else None
    return ["div", {"className": "equation"}, ["span", {"className": "left"}, math(left, operator("="))], right, tag]


def derivative(name: str) -> Node:
    d = ["mi", {"mathvariant": "normal"}, "d"]
    return ["mfrac", {}, _row(d, name_node(name)), _row(d, name_node("t"))]
