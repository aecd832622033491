"""The tree that a formula is parsed into. Numbers, solvers, Jacobians and MathML all come from it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

Sign = Literal["+", "-", "*", "/", "^"]


@dataclass(frozen=True)
class Numeral:
    value: float


@dataclass(frozen=True)
class Name:
    name: str


@dataclass(frozen=True)
class Negative:
    operand: "Expression"


@dataclass(frozen=True)
class Operation:
    sign: Sign
    left: "Expression"
    right: "Expression"


@dataclass(frozen=True)
class Call:
    """Functions have names of their own, so a model may call a parameter `exp`."""

    function: str
    arguments: tuple["Expression", ...]


Expression = Numeral | Name | Negative | Operation | Call


def parts_of(expression: Expression) -> Iterator[Expression]:
    """The expression, and every one inside it."""
    yield expression
    match expression:
        case Negative(operand):
            yield from parts_of(operand)
        case Operation(_, left, right):
            yield from parts_of(left)
            yield from parts_of(right)
        case Call(_, arguments):
            for argument in arguments:
                yield from parts_of(argument)


def names_in(expression: Expression) -> set[str]:
    return {part.name for part in parts_of(expression) if isinstance(part, Name)}


def calls_in(expression: Expression) -> list[Call]:
    return [part for part in parts_of(expression) if isinstance(part, Call)]
