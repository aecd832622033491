"""How far a run can be trusted. A solver bounds the error of each step, but a sensitive run multiplies those errors.

So a run is checked against a far finer one, and made again more finely until it passes.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from chagas.arrays import Array
from chagas.errors import NoEngine, SolverError
from chagas.scenarios.scenario import Scenario, model_of
from chagas.simulation.runs import QUICK, Run, resolving_days, run_many, run_one
from chagas.simulation.work import SECOND, counted, present_limit
from chagas.text.language import _
from chagas.text.numerals import show_percent

PROMISED_ERROR = 0.005  # as a share of each curve's largest value
_AGREEMENT = 0.5 * PROMISED_ERROR
_CLOSER_AGREEMENT = 0.1 * PROMISED_ERROR  # a sweep draws last days, which may lie far below each run's peak
_ORDER = 5  # of the kernel, whose steps therefore grow in number as the fifth root of the accuracy
_SAMPLE_ALLOWANCE = 1 * SECOND  # on a server, for each run that checks one of an experiment's samples
_SHARE_FOR_A_CHECK = 0.25  # of a request's limit on work
_FINEST = 1e-12
_DAYS_CHECKED = 1500
_DAYS_WATCHED = 201  # enough to tell whether the bugs swing


def _curves(run: Run) -> list[Array]:
    """All that can be drawn: the columns, and the shares infected."""
    model = model_of(run.scenario)
    shares = [model.share_infected(each, run.known()) for each in model.populations if each.infected]
    return [*map(np.nan_to_num, [*run.columns().values(), *shares])]


def gap_between(rough: Run, fine: Run) -> float:
    """The largest difference, as a share of its curve's largest value."""
    pairs = zip(_curves(rough), _curves(fine), strict=True)
    return max(float(np.abs(a - b).max() / (np.abs(b).max() + 1e-30)) for a, b in pairs)


def _run_or_none(scenario: Scenario, days: Array, tolerance: float) -> Run | None:
    try:
        return run_one(scenario, days, tolerance)
    except NoEngine:
        raise
    except SolverError:
        return None


def checked_run(scenario: Scenario, days: Array, tolerance: float) -> Run:
    with counted() as meter:
        run = run_one(scenario, days, tolerance)
    return confirmed(run, tolerance, finest_afforded=finest_within(tolerance, meter.spent))


def _goes_straight(curve: Array) -> bool:
    """Whether it goes from its start to its end with next to no detour."""
    return bool(np.abs(np.diff(curve)).sum() - abs(curve[-1] - curve[0]) < 0.2 * abs(curve[-1]))


def finest_within(tolerance: float, work: float, allowance: float = math.inf) -> float:
    """The tolerance at which a run would take `allowance`, if at this tolerance it took `work`.

    On a server no check may take more than its share of the request, whatever its allowance.
    """
    return tolerance * (work / min(allowance, _SHARE_FOR_A_CHECK * present_limit())) ** _ORDER


class _Check(NamedTuple):
    tolerance: float  # the loosest that a far finer run agrees with, or else the finest that was tried
    run: Run  # made at that tolerance, perhaps on fewer days
    agreed: bool
    too_costly: bool = False


def _check(run: Run, tolerance: float, agreement: float = _AGREEMENT, finest_afforded: float = 0) -> _Check:
    """Try ever finer tolerances, from the run's own."""
    model = model_of(run.scenario)
    if not model.may_swing or not model.forcings and all(map(_goes_straight, run.pacemakers())):
        return _Check(tolerance, run, agreed=True)  # these settle, and errors fade
    # Runs at two close tolerances can both step over one short pulse of hatching. Seasons keep the steps short.
    leap = 1e-2 if model.forcings else 1e-3
    count = len(run.days) if model.forcings else _DAYS_CHECKED  # a spray's steep edge lasts only a few days
    checked = np.unique(np.linspace(0, len(run.days) - 1, count).round().astype(int))
    latest = run if len(checked) == len(run.days) else Run(run.scenario, run.days[checked], run.states[checked])
    while tolerance * leap > _FINEST / 2:
        if tolerance * leap < finest_afforded:
            return _Check(tolerance, latest, agreed=False, too_costly=True)
        finer = _run_or_none(run.scenario, latest.days, tolerance * leap)
        if finer is None:
            break
        if gap_between(latest, finer) <= agreement:
            return _Check(tolerance, latest, agreed=True)
        latest = finer
        tolerance *= leap
    return _Check(tolerance, latest, agreed=False)


def confirmed(run: Run, tolerance: float, agreement: float = _AGREEMENT, *, finest_afforded: float = 0) -> Run:
    """A run made at this tolerance if it is within `PROMISED_ERROR`, or a finer one, or one marked as too sensitive."""
    check = _check(run, tolerance, agreement, finest_afforded)
    if check.tolerance == tolerance:
        best = run
    elif len(check.run.days) == len(run.days):
        best = check.run
    else:
        best = run_one(run.scenario, run.days, check.tolerance)
    return best if check.agreed else replace(best, too_sensitive=True, too_costly=check.too_costly)


@dataclass(frozen=True)
class Care:
    """What the many runs of an experiment need."""

    tolerance: float = QUICK
    too_sensitive: bool = False
    swings: bool = False  # with no seasons to cause it, so a run needs many days to be drawn


def _swings(curve: Array) -> bool:
    """Whether it rises and falls markedly, and many times."""
    rise = np.diff(curve)
    marked = rise[np.abs(rise) > PROMISED_ERROR * np.abs(curve).max()]
    return bool(np.count_nonzero(np.diff(np.sign(marked))) > 8)


@lru_cache(maxsize=256)
def _care_of(scenario: Scenario, allowance: float) -> Care:
    with counted() as meter:
        run = _run_or_none(scenario, resolving_days(scenario, 201, 4001), QUICK)
    if run is None:  # the experiment counts it as failed
        return Care()
    if not model_of(scenario).forcings:  # `careful_runs` checks each of these
        return Care(swings=any(map(_swings, run.pacemakers())))
    check = _check(run, QUICK, finest_afforded=finest_within(QUICK, meter.spent, allowance))
    return Care(check.tolerance, too_sensitive=not check.agreed)


def care_for(samples: list[Scenario]) -> Care:
    """Seasons hold runs in step and make them slow, so there a few stand for the rest."""
    allowance = _SAMPLE_ALLOWANCE if math.isfinite(present_limit()) else math.inf
    found = [_care_of(each, allowance) for each in samples if model_of(each).may_swing] or [Care()]
    return Care(
        tolerance=min(each.tolerance for each in found),
        too_sensitive=any(each.too_sensitive for each in found),
        swings=any(each.swings for each in found),
    )


def careful_runs(scenarios: Sequence[Scenario], days: Array, care: Care) -> list[Run | SolverError]:
    """An experiment's runs. With no seasons, one run says little of its neighbour's error, so each is confirmed."""
    if not scenarios or not model_of(scenarios[0]).may_swing or model_of(scenarios[0]).forcings:
        runs = run_many(scenarios, days, care.tolerance)
        return [replace(run, too_sensitive=care.too_sensitive) if isinstance(run, Run) else run for run in runs]
    watched = np.union1d(days, np.linspace(0, days[-1], _DAYS_WATCHED))
    wanted = np.searchsorted(watched, days)
    found: list[Run | SolverError] = []
    for run in run_many(scenarios, watched, care.tolerance):
        if isinstance(run, Run):
            best = confirmed(run, care.tolerance, _CLOSER_AGREEMENT)
            run = replace(best, days=days, states=best.states[wanted])
        found.append(run)
    return found


def too_sensitive() -> str:
    return _(
        "This run is too sensitive to compute within {error}: tiny errors grow. "
        "Trust the pattern of its curves, but not their later values.",
        error=show_percent(PROMISED_ERROR),
    )


def doubt_about(run: Run) -> str:
    """Why its accuracy is not confirmed, or "" if it is."""
    if run.too_costly:
        return _(
            "This run is too long for the page to check that it is within {error}. Try fewer years.",
            error=show_percent(PROMISED_ERROR),
        )
    return too_sensitive() if run.too_sensitive else ""
