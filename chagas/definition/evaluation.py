"""The value of a formula, on numbers or on arrays."""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from chagas.definition.calculator import CALCULATOR
from chagas.definition.expressions import Call, Expression, Name, Negative, Numeral, Operation
from chagas.definition.keeping import per_formula
from chagas.definition.parameters import Values
from chagas.definition.parsing import parsed

Evaluator = Callable[[Values], Any]

# The functions that a formula may call, each with its number of arguments. `case` has one more for each option.
FUNCTIONS = {"pos": 1, "ratio": 2, "exp": 1, "log": 1, "sqrt": 1, "delay": 2, "case": 1}


def ratio(top: Any, bottom: Any) -> Any:
    """0 where the bottom is, as for a host that is absent."""
    if isinstance(bottom, float):
        return top / bottom if bottom else top * 0.0
    return top / np.where(bottom == 0, np.inf, bottom)


def _positive_part(x: Any) -> Any:
    return np.float64(max(x, 0.0)) if isinstance(x, float) else np.maximum(x, 0.0)


OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "negative": operator.neg,
    "pos": _positive_part,
    "step": lambda x: 1.0 * (x > 0),  # the slope of `pos`
    "ratio": ratio,
    "exp": np.exp,
    "log": np.log,
    "sqrt": np.sqrt,
    "case": lambda choice, *options: options[int(choice)],
    **CALCULATOR,
}


def _applying(operation: str, *operands: Expression) -> Evaluator:
    apply = OPERATIONS[operation]
    match operands:
        case Name(first), Name(second):  # the commonest, so it is spared two calls
            return lambda known: apply(known[first], known[second])
        case left, right:
            of_left = _evaluator(left)
            of_right = _evaluator(right)
            return lambda known: apply(of_left(known), of_right(known))
    inner = [_evaluator(operand) for operand in operands]
    return lambda known: apply(*[each(known) for each in inner])


def _evaluator(expression: Expression) -> Evaluator:
    match expression:
        case Numeral(value):
            number = np.float64(value)  # which overflows to infinity, where Python's own would raise
            return lambda known: number
        case Name(name):
            return operator.itemgetter(name)
        case Negative(operand):
            return _applying("negative", operand)
        case Operation(sign, left, right):
            return _applying(sign, left, right)
        case Call(function, arguments):
            return _applying(function, *arguments)


@per_formula
def evaluator_of(formula: str) -> Evaluator:
    """It needs a value for every name. A formula with a delay has no value without a solver."""
    return _evaluator(parsed(formula))


def evaluate(formula: str, known: Values) -> Any:
    return evaluator_of(formula)(known)
