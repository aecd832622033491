"""The interpreter's operations. Its source is made from this table alone, and holds nothing of any model."""

from typing import NamedTuple


class Operation(NamedTuple):
    value: str  # of the operands a, b and c
    slopes: tuple[str, ...] = ()  # by each of them, and 0 by the rest. These may read the value too
    cost: int = 1  # in additions


_SLOW = 12

OPERATIONS = {
    "*": Operation("a * b", ("b", "a")),
    "+": Operation("a + b", ("1.0", "1.0")),
    "-": Operation("a - b", ("1.0", "-1.0")),
    "/": Operation("a / b", ("1 / b", "-value / b"), 2),
    "negative": Operation("-a", ("-1.0",)),
    "pos": Operation("0.0 if a < 0 else a", ("1.0 * (a > 0)",)),
    "ratio": Operation("a / b if b != 0 else 0.0", ("1 / b if b != 0 else 0.0", "-value / b if b != 0 else 0.0"), 2),
    "^": Operation("a * a if b == 2 else np.power(a, b)", ("b * np.power(a, b - 1)", "value * np.log(a)"), _SLOW),
    "exp": Operation("np.exp(a)", ("value",), _SLOW),
    "log": Operation("np.log(a)", ("1 / a",), _SLOW),
    "sqrt": Operation("np.sqrt(a)", ("0.5 / value",), 4),
    "if": Operation("b if a != 0 else c", ("0.0", "1.0 * (a != 0)", "1.0 * (a == 0)")),
    "<": Operation("1.0 * (a < b)"),
    "<=": Operation("1.0 * (a <= b)"),
    ">": Operation("1.0 * (a > b)"),
    ">=": Operation("1.0 * (a >= b)"),
    "==": Operation("1.0 * (a == b)"),
    "!=": Operation("1.0 * (a != b)"),
    "&&": Operation("1.0 * (a != 0 and b != 0)"),
    "||": Operation("1.0 * (a != 0 or b != 0)"),
    "!": Operation("1.0 * (a == 0)"),
    "min": Operation("np.minimum(a, b)", ("1.0 * (a <= b)", "1.0 * (a > b)")),
    "max": Operation("np.maximum(a, b)", ("1.0 * (a >= b)", "1.0 * (a < b)")),
    "%%": Operation("a - b * np.floor(a / b)", ("1.0", "-np.floor(a / b)"), 4),
    "%/%": Operation("np.floor(a / b)", (), 4),
    "abs": Operation("abs(a)", ("np.sign(a)",)),
    "sign": Operation("np.sign(a)"),
    "floor": Operation("np.floor(a)"),
    "ceiling": Operation("np.ceil(a)"),
    "round": Operation("np.rint(a)"),
    "log10": Operation("np.log10(a)", ("1 / (a * np.log(10.0))",), _SLOW),
    "log2": Operation("np.log2(a)", ("1 / (a * np.log(2.0))",), _SLOW),
    "sin": Operation("np.sin(a)", ("np.cos(a)",), _SLOW),
    "cos": Operation("np.cos(a)", ("-np.sin(a)",), _SLOW),
    "tan": Operation("np.tan(a)", ("1 + value * value",), _SLOW),
    "asin": Operation("np.arcsin(a)", ("1 / np.sqrt(1 - a * a)",), _SLOW),
    "acos": Operation("np.arccos(a)", ("-1 / np.sqrt(1 - a * a)",), _SLOW),
    "atan": Operation("np.arctan(a)", ("1 / (1 + a * a)",), _SLOW),
    "sinh": Operation("np.sinh(a)", ("np.cosh(a)",), _SLOW),
    "cosh": Operation("np.cosh(a)", ("np.sinh(a)",), _SLOW),
    "tanh": Operation("np.tanh(a)", ("1 - value * value",), _SLOW),
}
# These move a number between the registers and the solver's arrays.
MOVES = ("NOW", "PAST", "DAY", "DAY_AGO", "RESULT")
NUMBERS = {name: number for number, name in enumerate([*MOVES, *OPERATIONS])}


def operations_source() -> str:
    lines = ["import numpy as np", "from numba import njit", *(f"{name} = {NUMBERS[name]}" for name in MOVES)]
    lines += ['@njit(error_model="numpy", forceinline=True)', "def value_of(operation, a, b, c):"]
    lines += [f"    if operation == {NUMBERS[name]}: return {each.value}" for name, each in OPERATIONS.items()]
    lines += ["    return np.nan", '@njit(error_model="numpy")', "def slopes_of(operation, a, b, value):"]
    for name, each in OPERATIONS.items():
        slopes = ", ".join(f"({slope})" for slope in [*each.slopes, "0.0", "0.0", "0.0"][:3])
        lines += [f"    if operation == {NUMBERS[name]}: return {slopes}"] if each.slopes else []
    return "\n".join([*lines, "    return 0.0, 0.0, 0.0", ""])
