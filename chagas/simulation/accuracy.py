"""How far a run can be trusted. A solver bounds the error of each step, but a sensitive run multiplies those errors.

So a run is repeated at finer tolerances until two agree, and the second of them is kept.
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
# Factors of the first tolerance. Runs at two close ones can both step over the same short pulse of hatching, so the
# first leap is long, except under seasons, where runs are slow and their steps short anyway.
_FINER, _FINER_UNDER_SEASONS = (1e-4, 1e-6), (1e-2, 1e-4, 1e-6)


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


def confirmed(run: Run, tolerance: float) -> Run:
    """A run made at this tolerance, again: within `PROMISED_ERROR`, or else marked as too sensitive for that."""
    if not model_of(run.scenario).delay:  # these settle, and their errors fade
        return run
    for factor in _FINER_UNDER_SEASONS if model_of(run.scenario).forcings else _FINER:
        finer = _run_or_none(run.scenario, run.days, factor * tolerance)
        if finer is None:
            break
        if gap_between(run, finer) <= _AGREEMENT:
            return finer
        run = finer
    return replace(run, too_sensitive=True)


@dataclass(frozen=True)
class Care:
    """What the many runs of an experiment need."""

    tolerance: float = QUICK
    too_sensitive: bool = False
    swings: bool = False  # so a run needs many days to be drawn


def swings(run: Run) -> bool:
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
            return Care(tolerance, swings=swings(run))
        run, tolerance = finer, factor * QUICK
    return Care(tolerance, too_sensitive=True, swings=swings(run))


def care_for(samples: list[Scenario]) -> Care:
    """Checking every run would take three times as long, so a few stand for the rest."""
    found = [_care_of(each) for each in samples if model_of(each).delay] or [Care()]
    return Care(
        tolerance=min(each.tolerance for each in found),
        too_sensitive=any(each.too_sensitive for each in found),
        swings=any(each.swings for each in found),
    )
