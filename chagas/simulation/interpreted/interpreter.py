"""Carries out a list of operations. This file is never imported: it is joined to the kernel, and compiled by Numba.

A row of `code` is an operation, the register that it fills, and three operands. The last register holds the lag.
Nothing here checks a position, so only assembly.py may make the code.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba import njit

NOW: int
PAST: int
DAY: int
DAY_AGO: int
RESULT: int
value_of: Callable[..., float]
slopes_of: Callable[..., tuple[float, float, float]]


@njit(inline="always")
def size_of(start: Any) -> int:
    return len(start)


@njit(inline="always")
def delayed_of(lagging: Any) -> Any:
    return lagging


@njit(error_model="numpy", forceinline=True)
def carry_out(code: Any, registers: Any, day: float, now: Any, past: Any, out: Any) -> None:
    for row in range(len(code)):
        operation, target, a = code[row, 0], code[row, 1], code[row, 2]
        if operation > RESULT:
            registers[target] = value_of(operation, registers[a], registers[code[row, 3]], registers[code[row, 4]])
        elif operation == NOW:
            registers[target] = now[a]
        elif operation == RESULT:
            out[target] = registers[a]
        elif operation == PAST:
            registers[target] = past[a]
        else:
            registers[target] = day if operation == DAY else day - registers[-1]


@njit(error_model="numpy", forceinline=True)
def rates(day: float, y: Any, past: Any, registers: Any, piece: Any, out: Any, code: Any) -> None:
    """A formula may switch at either end of a piece, so the day is kept just inside it."""
    middle, reach = piece[2], max(1 / piece[3] - 1e-13 * piece[0] - 1e-12, 0.0)
    carry_out(code, registers, min(max(day, middle - reach), middle + reach), y, past, out)


@njit("void(u4[:,::1], f8[::1], f8, f8[::1], f8[::1], f8[::1])", error_model="numpy", cache=True)
def rates_now(code: Any, registers: Any, day: float, y: Any, piece: Any, out: Any) -> None:
    """With no delay. `code` must read the past of every state, in their order.

    It keeps the GIL, as letting go of it for a microsecond at a time would keep other threads from ever taking it.
    """
    rates(day, y, y, registers, piece, out, code)


@njit("void(u4[:,::1], f8[::1], f8[::1], f8[:,::1], f8[:,::1], f8[:,::1])", error_model="numpy", nogil=True, cache=True)
def evaluate(code: Any, registers: Any, days: Any, now: Any, past: Any, out: Any) -> None:
    """The last four have a row for each point."""
    for point in range(len(days)):
        carry_out(code, registers, days[point], now[point], past[point], out[point])


@njit(
    "void(u4[:,::1], f8[::1], f8[:,::1], f8[:,::1], f8[:,::1], f8[:,:,::1])",
    error_model="numpy",
    nogil=True,
    cache=True,
)
def differentiate(code: Any, registers: Any, now: Any, past: Any, out: Any, jacobians: Any) -> None:
    """By the chain rule. A point's Jacobian has a row for each result, by the states now and then in the past."""
    size, width = now.shape[1], jacobians.shape[2]
    slopes = np.zeros((len(registers), width))
    for point in range(len(now)):
        carry_out(code, registers, 0.0, now[point], past[point], out[point])
        for row in range(len(code)):
            operation, target, a, b, c = code[row, 0], code[row, 1], code[row, 2], code[row, 3], code[row, 4]
            if operation == NOW:
                slopes[target, a] = 1.0
            elif operation == PAST:
                slopes[target, size + a] = 1.0
            elif operation == RESULT:
                for by in range(width):
                    jacobians[point, target, by] = slopes[a, by]
            elif operation > RESULT:
                by_a, by_b, by_c = slopes_of(operation, registers[a], registers[b], registers[target])
                for by in range(width):
                    # A factor of 0 counts for nothing, even beside one that has no value.
                    total = by_a * slopes[a, by] if by_a != 0 and slopes[a, by] != 0 else 0.0
                    total += by_b * slopes[b, by] if by_b != 0 and slopes[b, by] != 0 else 0.0
                    slopes[target, by] = total + (by_c * slopes[c, by] if by_c != 0 else 0.0)
