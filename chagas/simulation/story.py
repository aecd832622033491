"""One run as the page tells it: curves thinned for drawing, the analysis of each phase, and remarks."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from chagas.language import _
from chagas.models.contract import Model, Population
from chagas.models.parameters import YEAR, Values
from chagas.numerals import show
from chagas.scenario import Scenario, model_of, phases_of
from chagas.simulation.runs import Run, last_day, resolving_days, run_one
from chagas.stability.analysis import analyse_values
from chagas.stability.results import Analysis, Array

_MOST_SAMPLES = 1_500_000  # days × states, before thinning
_SMOOTH_POINTS, _ROUGH_BINS = 240, 400


@dataclass(frozen=True)
class Phase:
    first: float  # in years
    last: float
    values: Values
    analysis: Analysis | None


def phases_within(scenario: Scenario) -> list[Phase]:
    """The stretches of the run between its timed changes."""
    model, end = model_of(scenario), last_day(scenario)
    found = [(day, values) for day, values in phases_of(scenario) if day < end]
    return [
        Phase(day / YEAR, last / YEAR, values, analyse_values(model, values) if model.theory else None)
        for (day, values), last in zip(found, [*(day for day, _values in found[1:]), end], strict=True)
    ]


def detailed_run(scenario: Scenario) -> Run:
    """Fine enough to hold the peaks of fast cycles, and the turn at each timed change."""
    model = model_of(scenario)
    days = resolving_days(scenario, 2 * _SMOOTH_POINTS + 1, min(_MOST_SAMPLES // len(model.states), 150_000))
    if turns := [day for day, _values in phases_of(scenario)[1:] if day < days[-1]]:
        days = np.union1d(days, turns)
    return run_one(scenario, days, 1e-5 if model.forcings else 1e-6)


def _turns(curve: Array) -> Any:
    """The positions of its peaks and troughs, but for those within the solver's error."""
    rise = np.diff(curve)
    moving = np.flatnonzero(np.abs(rise) > 1e-6 * curve[1:])
    return moving[1:][(rise[moving[1:]] > 0) != (rise[moving[:-1]] > 0)]


def is_rough(curves: list[Array]) -> bool:
    """Whether some curve still swings widely and often toward its end."""
    ends = [curve[-len(curve) // 4 :] for curve in curves]
    return any(np.ptp(end) > 0.1 * end.max() and len(_turns(end)) > 4 for end in ends)


def worth_drawing(curves: list[Array]) -> Any:
    """The positions of a few hundred points that keep every curve's shape, peaks and troughs."""
    count, turns = len(curves[0]), [_turns(curve) for curve in curves]
    if max(map(len, turns)) <= 12:
        # The first days get extra points, as the start is where curves bend most.
        spread = np.concatenate([np.linspace(0, count - 1, _SMOOTH_POINTS), np.geomspace(1, count / 20, 16)])
        return np.unique(np.concatenate([spread.round().astype(int), *turns]))
    size = math.ceil(count / _ROUGH_BINS)
    firsts, kept = np.arange(0, count, size), [np.array([0, count - 1])]
    for curve in curves:
        bins = np.pad(curve, (0, len(firsts) * size - count), mode="edge").reshape(-1, size)
        kept += [firsts + bins.argmin(axis=1), firsts + bins.argmax(axis=1)]
    return np.unique(np.concatenate(kept))


def curves_of(model: Model, population: Population, known: Values, as_percent: bool) -> dict[str, Any]:
    """A population's columns, or its percent infected under the name of its last column."""
    if as_percent and population.infected:
        return {population.columns[-1]: 100 * model.share_infected(population, known)}
    return {name: np.maximum(model.value_of(name, known), 0.0) for name in population.columns}


def remarks_on(run: Run) -> list[str]:
    """What a reader could mistake: a start that nothing can grow from, or a population that all but vanished."""
    model, known, remarks = model_of(run.scenario), run.known(), []
    counted = [each for each in model.populations if each.infected]
    if not any(np.any(model.value_of(each.infected, known)) for each in counted):
        remarks.append(_("This run starts with no infection, so it never has any."))
    if model.delay and model.theory and not known[model.states[0].name].any():
        remarks.append(_("This run starts with no bugs, so it never has any."))
    for name in (name for each in model.populations if each.individuals and not each.stacked for name in each.columns):
        present = model.value_of(name, known) >= 1
        gone, back = np.flatnonzero(present[:-1] & ~present[1:]), np.flatnonzero(present)
        if gone.size and back[-1] > gone[0]:
            fields = {"population": model.columns[name].label, "year": show(run.days[gone[0] + 1] / YEAR)}
            message = _(
                "{population}: below one in year {year}, then back. A real population would have died out.", **fields
            )
            return [*remarks, message]
    return remarks


def phase_curves(run: Run, across: str, up: str) -> tuple[Array, Array]:
    """Two columns, or with `past` one column and itself a delay earlier, at up to 4,000 points along their path."""
    columns = run.columns()
    ys = columns[up]
    delay = run.scenario.values.get(model_of(run.scenario).delay, 0)
    xs = np.interp(run.days - delay, run.days, ys) if across == "past" else columns[across]
    travelled = np.cumsum(np.hypot(*(np.diff(each, prepend=each[0]) / (np.ptp(each) or 1) for each in (xs, ys))))
    kept = np.unique(np.append(np.searchsorted(travelled, np.linspace(0, travelled[-1], 4000)), len(xs) - 1))
    return xs[kept], ys[kept]
