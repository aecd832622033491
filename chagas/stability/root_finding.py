"""Roots of functions of one variable."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from chagas.arrays import Array

_SHARES_OF_THE_RANGE = np.concatenate([[1e-14, 1e-9], np.geomspace(1e-6, 1, 22)])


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


def _up_the_hump(function: Callable[[Array], Array], grid: Array, values: Array) -> tuple[Array, Array]:
    """A finer grid around the highest point of each column that is nowhere positive, as it may just pass 0 there."""
    top = values.argmax(axis=0)
    hidden = (values.max(axis=0) <= 0) & (top > 0) & (top < len(grid) - 1)
    if not hidden.any():
        return grid, values
    columns = np.arange(grid.shape[1])
    around = np.linspace(
        grid[np.maximum(top - 1, 0), columns], grid[np.minimum(top + 1, len(grid) - 1), columns], len(grid)
    )
    finer = np.where(hidden, around, grid)
    return finer, function(finer)


@np.errstate(all="ignore")
def largest_roots(function: Callable[[Array], Array], highs: Array) -> Array:
    """Of many functions at once, each of which is negative at its high end. It is 0 for one that is never positive.

    `function` takes a column for each. A grid brackets the roots, and false position (Illinois) closes in.
    """
    grid = _SHARES_OF_THE_RANGE[:, None] * highs
    values = function(grid)
    for _round in range(2):
        grid, values = _up_the_hump(function, grid, values)
    positive = values[:-1] > 0
    columns = np.arange(len(highs))
    last = len(positive) - 1 - positive[::-1].argmax(axis=0)
    old, at_old = grid[last, columns], values[last, columns]
    new, at_new = grid[last + 1, columns], values[last + 1, columns]
    found = positive.any(axis=0)
    for _step in range(40):
        guess = np.where(found & (at_new != at_old), new - at_new * (new - old) / (at_new - at_old), new)
        if not (np.abs(guess - new) > 1e-8 * new).any():
            break
        at_guess = function(guess)
        crossed = at_guess * at_new < 0
        old = np.where(crossed, new, old)
        at_old = np.where(crossed, at_new, at_old / 2)
        new, at_new = guess, at_guess
    return np.where(found, new, 0.0)
