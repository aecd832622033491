"""The tree that a formula is parsed into. Numbers, solvers, Jacobians and MathML all come from it."""

from collections.abc import Callable, Iterator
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
    """Functions have names of their own, so a model may call a parameter `exp`. `if` and `<` are functions too."""

    function: str
    arguments: tuple["Expression", ...]


Expression = Numeral | Name | Negative | Operation | Call


def operands_of(expression: Expression) -> tuple[Expression, ...]:
    match expression:
        case Negative(operand):
            return (operand,)
        case Operation(_, left, right):
            return left, right
        case Call(_, arguments):
            return arguments
    return ()


def parts_of(expression: Expression) -> Iterator[Expression]:
    """The expression, and every one inside it."""
    waiting = [expression]
    while waiting:
        yield (part := waiting.pop())
        waiting += reversed(operands_of(part))


def rewritten(expression: Expression, change: Callable[[Expression], Expression]) -> Expression:
    """With a change made to every part, the innermost first."""
    inner = [rewritten(each, change) for each in operands_of(expression)]
    match expression:
        case Negative():
            return change(Negative(*inner))
        case Operation(sign):
            return change(Operation(sign, *inner))
        case Call(function):
            return change(Call(function, tuple(inner)))
    return change(expression)


def names_in(expression: Expression) -> set[str]:
    return {part.name for part in parts_of(expression) if isinstance(part, Name)}


def calls_in(expression: Expression) -> list[Call]:
    return [part for part in parts_of(expression) if isinstance(part, Call)]
