"""How far a run can be trusted. A solver bounds the error of each step, but a sensitive run multiplies those errors.

So a run is checked against a far finer one, and made again more finely until it passes.
"""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from chagas.errors import NoEngine, SolverError
from chagas.scenario import Scenario, model_of
from chagas.simulation.runs import QUICK, Run, resolving_days, run_one
from chagas.stability.results import Array

PROMISED_ERROR = 0.005  # as a share of each curve's largest value
_AGREEMENT = 0.5 * PROMISED_ERROR
_FINEST = 1e-12
_DAYS_CHECKED = 1500


def _curves(run: Run) -> list[Array]:
    """All that can be drawn: the columns, and the shares infected."""
    model = model_of(run.scenario)
    shares = [model.share_infected(each, run.known()) for each in model.populations if each.infected]
    return [*run.columns().values(), *map(np.nan_to_num, shares)]


def gap_between(rough: Run, fine: Run) -> float:
    """The largest difference, as a share of its curve's largest value."""
    pairs = zip(_curves(rough), _curves(fine), strict=True)
    return max(float(np.abs(a - b).max() / (b.max() + 1e-30)) for a, b in pairs)


def _run_or_none(scenario: Scenario, days: Array, tolerance: float) -> Run | None:
    try:
        return run_one(scenario, days, tolerance)
    except NoEngine:
        raise
    except SolverError:
        return None


def checked_run(scenario: Scenario, days: Array, tolerance: float) -> Run:
    return confirmed(run_one(scenario, days, tolerance), tolerance)


def _goes_straight(bugs: Array) -> bool:
    """Whether they go from their start to their end with next to no detour."""
    return bool(np.abs(np.diff(bugs)).sum() - abs(bugs[-1] - bugs[0]) < 0.2 * bugs[-1])


def confirmed(run: Run, tolerance: float) -> Run:
    """A run made at this tolerance if it is within `PROMISED_ERROR`, or a finer one, or one marked as too sensitive."""
    scenario, model = run.scenario, model_of(run.scenario)
    if not model.delay or not model.forcings and _goes_straight(run.states[:, 0]):  # these settle, and errors fade
        return run
    # Runs at two close tolerances can both step over one short pulse of hatching. Seasons keep the steps short.
    leap = 1e-2 if model.forcings else 1e-3
    count = len(run.days) if model.forcings else _DAYS_CHECKED  # a spray's steep edge lasts only a few days
    checked = np.unique(np.linspace(0, len(run.days) - 1, count).round().astype(int))
    latest, own = Run(scenario, run.days[checked], run.states[checked]), tolerance
    agreed = False
    while not agreed and tolerance * leap > _FINEST / 2:
        finer = _run_or_none(scenario, latest.days, tolerance * leap)
        if finer is None:
            break
        agreed = gap_between(latest, finer) <= _AGREEMENT
        if not agreed:
            latest, tolerance = finer, tolerance * leap
    best = run if tolerance == own else run_one(scenario, run.days, tolerance)
    return best if agreed else replace(best, too_sensitive=True)


@dataclass(frozen=True)
class Care:
    """What the many runs of an experiment need."""

    tolerance: float = QUICK
    too_sensitive: bool = False
    swings: bool = False  # so a run needs many days to be drawn


def _swings(run: Run) -> bool:
    """Whether the bugs rise and fall markedly, and many times."""
    bugs = run.states[:, 0]
    rise = np.diff(bugs)
    marked = rise[np.abs(rise) > PROMISED_ERROR * bugs.max()]
    return bool(np.count_nonzero(np.diff(np.sign(marked))) > 8)


@lru_cache(maxsize=256)
def _care_of(scenario: Scenario) -> Care:
    tolerance = QUICK
    run = _run_or_none(scenario, resolving_days(scenario, 201, 4001), tolerance)
    if run is None:  # the experiment counts it as failed
        return Care()
    for factor in (1e-2, 1e-4):
        finer = _run_or_none(scenario, run.days, factor * QUICK)
        if finer is None:
            break
        if gap_between(run, finer) <= PROMISED_ERROR:
            return Care(tolerance, swings=_swings(run))
        run, tolerance = finer, factor * QUICK
    return Care(tolerance, too_sensitive=True, swings=_swings(run))


def care_for(samples: list[Scenario]) -> Care:
    """Checking every run would take three times as long, so a few stand for the rest."""
    found = [_care_of(each) for each in samples if model_of(each).delay] or [Care()]
    return Care(
        tolerance=min(each.tolerance for each in found),
        too_sensitive=any(each.too_sensitive for each in found),
        swings=any(each.swings for each in found),
    )
