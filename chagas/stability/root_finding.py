"""Every root of a function of one variable, between the ends of a grid."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from chagas.arrays import Array


def root_between(function: Callable[[Any], Any], low: float, high: float) -> float:
    return float(brentq(function, low, high, xtol=1e-300, rtol=1e-14, maxiter=500, disp=False))


def every_root(function: Callable[[Any], Any], grid: Array) -> list[float]:
    """In rising order. A pair of roots inside one cell is found from the turning point between them."""
    values = function(grid)
    rise = np.diff(values)
    # Only a turning point that comes close to zero, for the slopes beside it, can hide a pair.
    near = np.abs(values[1:-1]) < np.abs(rise[:-1]) + np.abs(rise[1:])
    turns = []
    for i in np.flatnonzero((rise[:-1] * rise[1:] < 0) & near & (rise[:-1] * values[1:-1] < 0)):
        sign = np.sign(values[i + 1])
        options = {"xatol": 1e-12 * grid[i + 1]}
        turn = minimize_scalar(lambda x, s=sign: s * function(x), bounds=grid[[i, i + 2]], options=options)
        turns.append(turn.x)
    if turns:
        grid = np.union1d(grid, turns)
        values = function(grid)
    above = values > 0
    return [root_between(function, grid[i], grid[i + 1]) for i in np.flatnonzero(above[:-1] != above[1:])]
