"""Dormand–Prince 5(4) with dense history, for one constant delay and a constant past.

This file is never imported. It is joined to a model's generated `rates`, or to the interpreter's, and
compiled by Numba. Only the interpreter reads `code` and `lagging`.
It is explicit, so a stiff run takes many steps and can reach the work limit.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba import njit

rates: Callable[..., None]
size_of: Callable[[Any], int]  # for a built-in model these two ignore their argument, and give constants
delayed_of: Callable[[Any], Any]  # the positions of the states that are read one delay ago

# The coefficients, from Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations I, II.5 and II.6.
# fmt: off
NODES = np.array([0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1])
WEIGHTS = np.array([
    [0, 0, 0, 0, 0, 0],
    [1 / 5, 0, 0, 0, 0, 0],
    [3 / 40, 9 / 40, 0, 0, 0, 0],
    [44 / 45, -56 / 15, 32 / 9, 0, 0, 0],
    [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729, 0, 0],
    [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656, 0],
    [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
])
ERROR = np.array([71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40])
DENSE = np.array([
    -12715105075 / 11282082432, 0, 87487479700 / 32700410799, -10690763975 / 1880347072,
    701980252875 / 199316789632, -1453857185 / 822651844, 69997945 / 29380423,
])
# fmt: on
MOST_SWEEPS = 6
# Errors are relative, so that a population that all but vanishes returns at the right time.
# Only a very short step, as when a state leaves exactly 0, is allowed an absolute error.
FLOOR, SHORT_STEP, SHORT_FLOOR = 1e-250, 1e-5, 1e-12


@njit(inline="always")
def fit_curve(table: Any, row: int, at: int, i: int, y: Any, new: Any, k: Any, step: float) -> None:
    """Store the five coefficients of state i's quartic over a step."""
    rise, bulge = new[i] - y[i], 0.0
    for s in range(7):
        bulge += DENSE[s] * k[s, i]
    table[row, at], table[row, at + 1], table[row, at + 2] = y[i], rise, step * k[0, i] - rise
    table[row, at + 3], table[row, at + 4] = 2 * rise - step * (k[0, i] + k[6, i]), step * bulge


@njit(inline="always")
def on_curve(table: Any, row: int, at: int, x: float) -> Any:
    inner = table[row, at + 2] + x * (table[row, at + 3] + (1 - x) * table[row, at + 4])
    return table[row, at] + x * (table[row, at + 1] + (1 - x) * inner)


@njit(error_model="numpy", fastmath={"contract"})
def run(
    start: Any,
    delay: float,
    constants: Any,
    pieces: Any,
    days: Any,
    tolerance: float,
    work: int,
    out: Any,
    code: Any,
    lagging: Any,
) -> tuple[float, int]:
    """Fill `out` with the states on `days`. Returns the day reached, and how many of its `work` steps are left."""
    size, delayed = size_of(start), delayed_of(lagging)
    y, new, before, slope = start.copy(), start.copy(), start.copy(), start.copy()
    k, past, curves = np.zeros((7, size)), np.zeros(len(delayed)), np.zeros((size, 5))
    # A ring of the steps within one delay: each one's first day, 1 / its length, and its quartics.
    ring, mask, oldest, newest, cursor = np.zeros((64, 2 + 5 * len(delayed))), 63, 0, 0, 0
    t, h, row = 0.0, 0.1, 0
    for index in range(len(pieces)):
        piece = pieces[index]
        end, constant, first_stage = piece[0], constants[int(piece[1])], 0
        while t < end:
            step = min(h, end - t)
            if delay < step < 3 * delay:
                step = delay  # cheaper than the sweeps that a longer step needs
            if work < 0 or t + step == t and step < end - t:
                return t, work
            # A step longer than the delay reads its own result: guess a straight line, and sweep until it settles.
            overlaps, now, error = 0 < delay < step, newest & mask, 0.0
            ring[now, 0], ring[now, 1] = t, 1 / step
            for j in range(len(delayed)):
                at = 2 + 5 * j
                ring[now, at], ring[now, at + 1] = y[delayed[j]], step * k[0, delayed[j]]
                ring[now, at + 2], ring[now, at + 3], ring[now, at + 4] = 0.0, 0.0, 0.0
            for sweep in range(MOST_SWEEPS):
                work -= 1
                for s in range(first_stage, 7):
                    for i in range(size):
                        new[i] = y[i]
                    for j in range(s):
                        weight = step * WEIGHTS[s, j]
                        for i in range(size):
                            new[i] += weight * k[j, i]
                    day = t + NODES[s] * step
                    if delay == 0 or day <= delay:
                        for j in range(len(delayed)):
                            past[j] = new[delayed[j]] if delay == 0 else start[delayed[j]]
                    else:
                        while cursor > oldest and ring[cursor & mask, 0] > day - delay:
                            cursor -= 1
                        while cursor < newest and ring[(cursor + 1) & mask, 0] < day - delay:
                            cursor += 1
                        x = (day - delay - ring[cursor & mask, 0]) * ring[cursor & mask, 1]
                        for j in range(len(delayed)):
                            past[j] = on_curve(ring, cursor & mask, 2 + 5 * j, x)
                    rates(day, new, past, constant, piece, slope, code)
                    for i in range(size):
                        k[s, i] = slope[i]
                first_stage, error, moved = 1, 0.0, 0.0
                floor = SHORT_FLOOR if step <= SHORT_STEP else FLOOR
                for i in range(size):
                    estimate, scale = 0.0, 1 / (floor + tolerance * max(abs(y[i]), abs(new[i])))
                    for s in range(7):
                        estimate += ERROR[s] * k[s, i]
                    estimate = abs(step * estimate) * scale
                    error = max(error, estimate if estimate == estimate else np.inf)
                    moved, before[i] = max(moved, abs(new[i] - before[i]) * scale), new[i]
                for j in range(len(delayed)):
                    fit_curve(ring, now, 2 + 5 * j, delayed[j], y, new, k, step)
                if not overlaps or sweep > 0 and moved < 0.2:
                    break
                error = max(error, 20.0)
            factor = min(5.0, max(0.2, 0.85 * (error + 1e-30) ** -0.2))
            h = max(h, step * factor) if error <= 1 and step == end - t else step * factor
            if error > 1:
                continue
            reached = end if step == end - t else t + step
            if row < len(days) and days[row] <= reached:
                for i in range(size):
                    fit_curve(curves, i, 0, i, y, new, k, step)
            while row < len(days) and days[row] <= reached:
                for i in range(size):
                    out[row, i] = on_curve(curves, i, 0, (days[row] - t) / step)
                row += 1
            for i in range(size):
                y[i], k[0, i] = (0.0, 0.0) if abs(new[i]) < FLOOR and y[i] != 0 else (new[i], k[6, i])
            t, newest = reached, newest + 1
            while oldest + 1 < newest and ring[(oldest + 1) & mask, 0] < t - delay:
                oldest += 1
            cursor = max(cursor, oldest)
            if newest - oldest > mask:
                larger = np.zeros((2 * len(ring), ring.shape[1]))
                for kept in range(oldest, newest):
                    for j in range(ring.shape[1]):
                        larger[kept & (2 * mask + 1), j] = ring[kept & mask, j]
                ring, mask = larger, 2 * mask + 1
    return t, work


@njit(
    "Tuple((f8[::1], i8))"
    "(f8[:,::1], f8[::1], f8[:,::1], f8[:,::1], i8[:,::1], f8[::1], f8, i8, f8[:,:,::1], u4[:,::1], i8[::1])",
    nogil=True,
    cache=True,
)
def run_batch(
    starts: Any,
    delays: Any,
    constants: Any,
    pieces: Any,
    offsets: Any,
    days: Any,
    tolerance: float,
    work: int,
    out: Any,
    code: Any,
    lagging: Any,
) -> Any:
    """Row n of `offsets` says where run n's constants and pieces begin.

    Returns the day each run reached, and the steps that all of them took.
    """
    reached = np.zeros(len(starts))
    steps = 0
    for n in range(len(starts)):
        own_constants, own_pieces = constants[offsets[n, 0] :], pieces[offsets[n, 1] : offsets[n + 1, 1]]
        day, left = run(starts[n], delays[n], own_constants, own_pieces, days, tolerance, work, out[n], code, lagging)
        reached[n] = day
        steps += work - left
    return reached, steps
