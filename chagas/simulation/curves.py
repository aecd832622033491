"""A run's curves, and the few of their points that are worth drawing."""

import math
from typing import Any

import numpy as np

from chagas.arrays import Array
from chagas.definition.model import Model
from chagas.definition.parameters import Values
from chagas.definition.parts import Population
from chagas.scenarios.scenario import model_of
from chagas.simulation.runs import Run

SMOOTH_POINTS = 240
_ROUGH_BINS = 400


def peaks_and_troughs(curve: Array) -> Any:
    """The positions of its peaks and troughs, but for those within the solver's error."""
    rise = np.diff(curve)
    moving = np.flatnonzero(np.abs(rise) > 1e-6 * np.abs(curve[1:]))
    return moving[1:][(rise[moving[1:]] > 0) != (rise[moving[:-1]] > 0)]


def is_rough(curves: list[Array]) -> bool:
    """Whether some curve still swings widely and often toward its end."""
    ends = [curve[-len(curve) // 4 :] for curve in curves]
    return any(np.ptp(end) > 0.1 * np.abs(end).max() and len(peaks_and_troughs(end)) > 4 for end in ends)


def worth_drawing(curves: list[Array]) -> Any:
    """The positions of a few hundred points that keep every curve's shape, peaks and troughs."""
    count = len(curves[0])
    turns = [peaks_and_troughs(curve) for curve in curves]
    if max(map(len, turns)) <= 12:
        # The first days get extra points, as the start is where curves bend most.
        spread = np.concatenate([np.linspace(0, count - 1, SMOOTH_POINTS), np.geomspace(1, count / 20, 16)])
        return np.unique(np.concatenate([spread.round().astype(int), *turns]))
    size = math.ceil(count / _ROUGH_BINS)
    firsts = np.arange(0, count, size)
    kept = [np.array([0, count - 1])]
    for curve in curves:
        bins = np.pad(curve, (0, len(firsts) * size - count), mode="edge").reshape(-1, size)
        kept += [firsts + bins.argmin(axis=1), firsts + bins.argmax(axis=1)]
    return np.unique(np.concatenate(kept))


def curves_of(model: Model, population: Population, known: Values, as_percent: bool) -> dict[str, Any]:
    """A population's columns, or its percent infected under the name of its lead column."""
    if as_percent and population.infected:
        return {population.lead_column: 100 * model.share_infected(population, known)}
    return {name: model.curve_of(name, known) for name in population.columns}


def phase_curves(run: Run, across: str, up: str) -> tuple[Array, Array]:
    """Two columns, or with `past` one column and itself a delay earlier, at up to 4,000 points along their path."""
    columns = run.columns()
    ys = columns[up]
    delay = model_of(run.scenario).lag(run.scenario.values)
    xs = np.interp(run.days - delay, run.days, ys) if across not in columns else columns[across]
    path = np.nan_to_num([xs, ys])
    travelled = np.cumsum(np.hypot(*(np.diff(each, prepend=each[0]) / (np.ptp(each) or 1) for each in path)))
    kept = np.unique(np.append(np.searchsorted(travelled, np.linspace(0, travelled[-1], 4000)), len(xs) - 1))
    return xs[kept], ys[kept]
