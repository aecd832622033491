"""Newton's method from many starts at once."""

from typing import NamedTuple

import numpy as np

from chagas.arrays import Array
from chagas.experiments.search.system import System
from chagas.simulation.interpreted.assembly import rates_code

MOST_FOUND = 16
_STEPS = 50
_MOST_STARTS = 64  # in each of two rounds
_WORK = 1_000_000  # starts × additions in one step
_NIL = 1e-11  # of a state's typical size


class Found(NamedTuple):
    point: Array
    loose: int  # the directions in which other steady states may lie right beside it


def _scaled(system: System, points: Array) -> tuple[Array, Array, Array]:
    """The equations, with states in units of their size and each row of the Jacobian at most 1; and those units."""
    values, slopes = system.equations(points)
    units = (np.abs(points) + 1e-3 * system.scale)[:, system.core]
    slopes = slopes * units[:, None, :]
    rows = np.abs(slopes).max(axis=2)
    rows[rows == 0] = 1e-300
    return values / rows, slopes / rows[:, :, None], units


def _steps(system: System, points: Array) -> Array:
    """NaN where the equations have no value. The tiny shift leaves a step where the Jacobian is singular."""
    values, slopes, units = _scaled(system, points)
    is_sound = np.isfinite(slopes.sum(axis=(1, 2)) + values.sum(axis=1))
    identity = np.eye(len(system.core))
    shifted = np.where(is_sound[:, None, None], slopes, 0) - 1e-13 * identity
    try:
        steps = np.linalg.solve(shifted, -values[..., None])
    except np.linalg.LinAlgError:
        steps = np.linalg.pinv(shifted) @ -values[..., None]
    is_at_rest = (values == 0).all(axis=1)  # whatever its Jacobian
    return np.where((is_sound | is_at_rest)[:, None], steps[..., 0] * units, np.nan)


def _converged(system: System, starts: Array) -> Array:
    """The steady states that they lead to, in their order."""
    points = system.bounded(starts)
    moving = np.arange(len(points))
    tiny = _NIL * system.scale[system.core]
    for step in range(_STEPS):
        old = points[moving]
        new = old.copy()
        new[:, system.core] += _steps(system, old)
        is_lost = ~np.isfinite(new.sum(axis=1))
        inside = system.bounded(new)
        if step < 12:  # a bound is often a face that no step leaves, so at first half the starts stop short of it
            inside = np.where((inside != new) & (moving[:, None] % 2 == 1), old + 0.8 * (inside - old), inside)
        points[moving] = np.where(is_lost[:, None], np.nan, inside)
        change = np.abs(inside - old)[:, system.core]
        moving = moving[~is_lost & (change > 1e-12 * np.abs(old[:, system.core]) + 1e-3 * tiny).any(axis=1)]
        if not moving.size:
            break
    points = np.where(np.abs(points) < _NIL * system.scale, 0.0, points)
    values, _slopes, _units = _scaled(system, points)
    return np.asarray(points[(np.abs(values) < 1e-9).all(axis=1)])


def _seeded(system: System, random: np.random.RandomState, count: int) -> Array:
    """Of many sizes. Some states are 0, as in a population with no infection."""
    shape = (count, system.size)
    spread = random.uniform(0.2, 1, (count, 1))
    points = system.scale * 10 ** (0.7 - 4 * spread * random.rand(count, 1) - spread * random.rand(*shape))
    signed = np.array([state.signed for state in system.model.states])
    points[signed & (random.rand(*shape) < 0.5 * (random.rand(count, 1) < 0.5))] *= -1
    points[random.rand(*shape) < 0.6 * (random.rand(count, 1) < 0.3)] = 0
    return np.asarray(points)


def _loose_directions(system: System, point: Array) -> int:
    _values, (slopes,), _units = _scaled(system, point[None])
    return int((np.linalg.svd(slopes, compute_uv=False) < 1e-9).sum()) if np.isfinite(slopes).all() else 0


def _with_new(system: System, found: list[Found], points: Array) -> list[Found]:
    """Of steady states that lie side by side, as the ends of an epidemic do, only the first is kept."""
    core = system.core

    def unlike(points: Array, point: Array) -> Array:
        near = 1e-5 * np.abs(point[core]) + 100 * _NIL * system.scale[core]
        return np.asarray(points[(np.abs(points[:, core] - point[core]) > near).any(axis=1)])

    for each in found:
        points = unlike(points, each.point)
    while len(points) and len(found) < MOST_FOUND:
        new = Found(points[0], _loose_directions(system, points[0]))
        if not new.loose or not any(each.loose for each in found):
            found = [*found, new]
        points = unlike(points[1:], new.point)
    return found


@np.errstate(all="ignore")
def steady_points(system: System, end: Array) -> list[Found]:
    """From the run's end, its start, 0 and seeded starts. A second round keeps some states of each that was found."""
    if not system.core.size:
        return []
    cost = (rates_code(system.model).cost + system.size**2 // 10) * system.size
    count = min(max(_WORK // cost, 4), _MOST_STARTS)
    random = np.random.RandomState(0)
    given = [end, system.start, np.zeros(system.size)]
    found = _with_new(system, [], _converged(system, np.vstack([*given, _seeded(system, random, count)])))
    if not found:
        return []
    kept = np.array([found[place % len(found)].point for place in range(count)])
    keeps = random.rand(*kept.shape) < 0.5
    keeps &= (kept != 0) | (random.rand(count, 1) < 0.3)
    others = np.where(random.rand(count, 1) < 0.3, 0, _seeded(system, random, count))
    return _with_new(system, found, _converged(system, np.where(keeps, kept, others)))
