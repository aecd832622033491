"""One run as the page tells it: curves thinned for drawing, the analysis of each phase, and remarks."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from chagas.errors import SolverError
from chagas.language import _
from chagas.models import roles
from chagas.models.contract import Model, Population
from chagas.models.parameters import YEAR, Values
from chagas.numerals import show, show_percent
from chagas.scenario import Scenario, model_of, phases_of
from chagas.simulation.accuracy import PROMISED_ERROR, confirmed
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


def detailed_run(scenario: Scenario, *, rough: bool = False) -> Run:
    """Fine enough to hold the peaks of fast cycles, and the turn at each timed change.

    A `rough` one is for a drag: it takes a third of the time, and its accuracy is not checked.
    """
    model = model_of(scenario)
    most = min(_MOST_SAMPLES // len(model.states), 150_000)
    tolerance = 1e-5 if model.forcings and rough else 1e-6
    days = resolving_days(scenario, 2 * _SMOOTH_POINTS + 1, most)
    run = run_one(scenario, _with_changes(scenario, days), tolerance)
    if rough:
        return run
    if model.delay and not model.forcings and (finer := _finer_for_peaks(run.states[:, 0])) > 1:
        days = np.linspace(0, days[-1], min(finer * (len(days) - 1) + 1, most))
        run = run_one(scenario, _with_changes(scenario, days), tolerance)
    return confirmed(run, tolerance)


def _finer_for_peaks(curve: Array) -> int:
    """How many times more days would draw every peak at its height. Between days, an eighth of the bend can be lost."""
    turns = _turns(curve)
    bend = np.abs(curve[turns - 1] - 2 * curve[turns] + curve[turns + 1]).max(initial=0) / (curve.max() + 1e-30)
    return min(math.ceil(math.sqrt(bend / 8 / (PROMISED_ERROR / 2))), 8)


def _with_changes(scenario: Scenario, days: Array) -> Array:
    return np.union1d(days, [day for day, _values in phases_of(scenario) if day < days[-1]])


def _turns(curve: Array) -> Any:
    """The positions of its peaks and troughs, but for those within the solver's error."""
    rise = np.diff(curve)
    moving = np.flatnonzero(np.abs(rise) > 1e-6 * curve[1:])
    return moving[1:][(rise[moving[1:]] > 0) != (rise[moving[:-1]] > 0)]


def is_rough(curves: list[Array]) -> bool:
    """Whether some curve still swings widely and often toward its end."""
    ends = [curve[-len(curve) // 4 :] for curve in curves]
    return any(np.ptp(end) > 0.1 * end.max() and len(_turns(end)) > 4 for end in ends)


@lru_cache(maxsize=64)
def swings_at_end(scenario: Scenario, column: str) -> bool:
    """Whether a column rises and falls again, by over 2%, in the last quarter of the run."""
    try:
        curve = detailed_run(scenario, rough=True).columns()[column]
    except SolverError:
        return False
    end = curve[-len(curve) // 4 :]
    turns = _turns(end)
    return len(turns) > 1 and np.ptp(end[turns[-6:]]) > 0.02 * end.max()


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


def _gone_and_back(days: Array, sizes: Array, longer_than: float) -> float | None:
    """The first day of a stretch below one individual that lasts longer than some days, and then ends."""
    present = np.flatnonzero(sizes >= 1)
    gaps = np.flatnonzero((np.diff(present) > 1) & (days[present[1:] - 1] - days[present[:-1] + 1] >= longer_than))
    return float(days[present[gaps[0]] + 1]) if gaps.size else None


def remarks_on(run: Run) -> list[str]:
    """What a reader could mistake: curves that are not exact, or a return from less than one individual."""
    model, known, remarks = model_of(run.scenario), run.known(), []
    if run.too_sensitive:
        remarks.append(too_sensitive())
    if not roles.counted_bugs(model):
        return remarks
    eggs_last = run.scenario.values[model.delay] if model.delay else 0
    reservoir = any(np.any(known[each.columns[0]]) for each in roles.counted_bugs(model) if not each.infected)
    if day := _gone_and_back(run.days, roles.all_bugs(model, known), eggs_last):
        message = _("The bugs fall below one in year {year}, and then return. Real ones would have died out.")
    elif not reservoir and (day := _gone_and_back(run.days, roles.all_infected(model, known), 0)):
        message = _(
            "In year {year} less than one bug, person or animal is infected, and yet the infection returns. "
            "A real one would have died out."
        )
    else:
        return remarks
    return [*remarks, message.format(year=show(day / YEAR))]


def too_sensitive() -> str:
    return _(
        "This run is too sensitive to compute within {error}: tiny errors grow. "
        "Trust the pattern of its curves, but not their later values.",
        error=show_percent(PROMISED_ERROR),
    )


def phase_curves(run: Run, across: str, up: str) -> tuple[Array, Array]:
    """Two columns, or with `past` one column and itself a delay earlier, at up to 4,000 points along their path."""
    columns = run.columns()
    ys = columns[up]
    delay = run.scenario.values.get(model_of(run.scenario).delay, 0)
    xs = np.interp(run.days - delay, run.days, ys) if across == "past" else columns[across]
    travelled = np.cumsum(np.hypot(*(np.diff(each, prepend=each[0]) / (np.ptp(each) or 1) for each in (xs, ys))))
    kept = np.unique(np.append(np.searchsorted(travelled, np.linspace(0, travelled[-1], 4000)), len(xs) - 1))
    return xs[kept], ys[kept]
