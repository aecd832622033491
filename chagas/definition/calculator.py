"""What the formulas of a user's own model may use besides: comparisons, `if`, and a calculator's functions.

Only simulation/interpreted/ runs them in a solver, so a built-in model cannot use them.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
SIGNS = (*COMPARISONS, "&&", "||", "%%", "%/%")  # each stands between its two arguments


def _as_number(test: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *operands: 1.0 * test(*operands)


def _chosen(condition: Any, yes: Any, no: Any) -> Any:
    return np.where(condition != 0, yes, no)[()]


OF_ONE: dict[str, Callable[..., Any]] = {
    "abs": np.abs,
    "sign": np.sign,
    "floor": np.floor,
    "ceiling": np.ceil,
    "round": np.rint,
    "log10": np.log10,
    "log2": np.log2,
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "sinh": np.sinh,
    "cosh": np.cosh,
    "tanh": np.tanh,
    "!": _as_number(np.logical_not),
}
OF_TWO: dict[str, Callable[..., Any]] = {
    "min": np.minimum,
    "max": np.maximum,
    "<": _as_number(np.less),
    "<=": _as_number(np.less_equal),
    ">": _as_number(np.greater),
    ">=": _as_number(np.greater_equal),
    "==": _as_number(np.equal),
    "!=": _as_number(np.not_equal),
    "&&": _as_number(np.logical_and),
    "||": _as_number(np.logical_or),
    "%%": lambda a, b: a - b * np.floor(a / b),
    "%/%": lambda a, b: np.floor(a / b),
}
CALCULATOR = OF_ONE | OF_TWO | {"if": _chosen}
ARGUMENTS = dict.fromkeys(OF_ONE, 1) | dict.fromkeys(OF_TWO, 2) | {"if": 3}
