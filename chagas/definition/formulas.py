"""The notation of the model files, and its value on numbers or arrays.

A formula is a Python expression over parameters, states and earlier terms, with these functions:

    pos(x)               max(x, 0)
    ratio(a, b)          a / b, and 0 where b is 0, as for a host that is absent
    case(choice, a, b…)  the formula that belongs to the choice's option, in the options' order
    past(x)              x one delay ago
    exp(x), sqrt(x), log(x)

Formulas come from the model files alone. Nothing a user types is ever evaluated.
"""

from collections.abc import Mapping
from functools import cache
from types import CodeType
from typing import Any

import numpy as np


def ratio(top: Any, bottom: Any) -> Any:
    if isinstance(bottom, float):
        return top / bottom if bottom else top * 0.0
    return top / np.where(bottom == 0, np.inf, bottom)


FUNCTIONS: dict[str, Any] = {
    "__builtins__": {},
    "pos": lambda x: np.maximum(x, 0.0),
    "step": lambda x: 1.0 * (x > 0),
    "ratio": ratio,
    "case": lambda index, *options: options[int(index)],
    "exp": np.exp,
    "sqrt": np.sqrt,
    "log": np.log,
}


@cache
def _compiled(formula: str) -> CodeType:
    return compile(formula, formula, "eval")


def names_in(formula: str) -> set[str]:
    return set(_compiled(formula).co_names) - FUNCTIONS.keys()


def evaluate(formula: str, known: Mapping[str, Any]) -> Any:
    return eval(_compiled(formula), FUNCTIONS, known)
