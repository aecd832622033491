"""The run that the page draws, with enough days for every peak."""

import math
import threading
from functools import lru_cache

import numpy as np
from cachetools import LRUCache, cached

from chagas.arrays import Array
from chagas.errors import SolverError
from chagas.scenarios.scenario import Scenario, model_of, phases_of
from chagas.simulation.accuracy import PROMISED_ERROR, confirmed, finest_within
from chagas.simulation.curves import SMOOTH_POINTS, peaks_and_troughs
from chagas.simulation.runs import Run, resolving_days, run_one
from chagas.simulation.work import SECOND, counted

_MOST_SAMPLES = 1_500_000  # days × states, before thinning
_KEPT_BYTES = 80_000_000  # three pins of the largest size

_KEPT_ALLOWANCE = 1 * SECOND  # of work, for each check of a pin


def detailed_run(scenario: Scenario, *, rough: bool = False, allowance: float = math.inf) -> Run:
    """Fine enough to hold the peaks of fast cycles, and the turn at each timed change.

    A `rough` one is for a drag: it takes a third of the time, and its accuracy is not checked.
    Any other is checked against finer runs, as long as none is expected to take more work than `allowance`.
    """
    model = model_of(scenario)
    most = min(_MOST_SAMPLES // len(model.columns if model.text else model.states), 150_000)
    tolerance = 1e-5 if model.forcings and rough else 1e-6
    days = resolving_days(scenario, (10 if model.text else 2) * SMOOTH_POINTS + 1, most)  # a text may swing at any pace
    with counted() as meter:
        run = run_one(scenario, _with_changes(scenario, days), tolerance)
    if rough:
        return run
    if model.may_swing and not model.forcings and (finer := max(map(_finer_for_peaks, run.pacemakers()))) > 1:
        days = np.linspace(0, days[-1], min(finer * (len(days) - 1) + 1, most))
        run = run_one(scenario, _with_changes(scenario, days), tolerance)
    return confirmed(run, tolerance, finest_afforded=finest_within(tolerance, meter.spent, allowance))


def _bytes_in(run: Run) -> int:
    """With room for the columns that it will hold too."""
    return 2 * run.states.nbytes


@cached(LRUCache(_KEPT_BYTES, getsizeof=_bytes_in), lock=threading.Lock())
def kept_run(scenario: Scenario, *, rough: bool) -> Run:
    """For a scenario that stays the same while a slider moves, as a pin does."""
    return detailed_run(scenario, rough=rough, allowance=_KEPT_ALLOWANCE)


def _finer_for_peaks(curve: Array) -> int:
    """How many times more days would draw every peak at its height. Between days, an eighth of the bend can be lost."""
    turns = peaks_and_troughs(curve)
    bend = np.abs(curve[turns - 1] - 2 * curve[turns] + curve[turns + 1]).max(initial=0) / (np.abs(curve).max() + 1e-30)
    return min(math.ceil(math.sqrt(bend / 8 / (PROMISED_ERROR / 2))), 8)


def _with_changes(scenario: Scenario, days: Array) -> Array:
    if not scenario.changes:
        return days
    return np.union1d(days, [day for day, _values in phases_of(scenario) if day < days[-1]])


@lru_cache(maxsize=64)
def swings_at_end(scenario: Scenario, column: str) -> bool:
    """Whether a column rises and falls again, by over 2%, in the last quarter of the run."""
    try:
        curve = detailed_run(scenario, rough=True).columns()[column]
    except SolverError:
        return False
    end = curve[-len(curve) // 4 :]
    turns = peaks_and_troughs(end)
    return len(turns) > 1 and np.ptp(end[turns[-6:]]) > 0.02 * np.abs(end).max()
