"""The fitted curves between the observations, each with its 95% band."""

from dataclasses import dataclass

import numpy as np

from chagas.arrays import Array
from chagas.definition.parameters import YEAR
from chagas.experiments.measuring import runs_of, variants
from chagas.fitting.problem import Problem
from chagas.fitting.uncertainty import Uncertainty
from chagas.scenarios.scenario import Scenario, model_of
from chagas.simulation.round_days import round_days
from chagas.simulation.runs import Run, resolving_days
from chagas.tables.observations import Series, targets_of

_MOST_DAYS = 4000
_MOST_VALUES = 50_000  # over all columns


@dataclass(frozen=True)
class Band:
    days: Array
    fitted: Array
    low: Array  # NaN where it is not known
    high: Array


def band_days(problem: Problem) -> Array:
    end = max(float(problem.days[-1]), 1)
    most = min(_MOST_DAYS, _MOST_VALUES // len(problem.observations))
    wanted = len(resolving_days(problem.scenario.replace(years=end / YEAR), min(150, most), most))
    return round_days(end, wanted, most)


def _curve(scenario: Scenario, series: Series, run: object, days: Array) -> Array:
    return series.curve(model_of(scenario), run.known()) if isinstance(run, Run) else np.full(len(days), np.nan)


def bands_of(problem: Problem, best: Run, above: Array, below: Array, uncertainty: Uncertainty | None) -> list[Band]:
    """`above` and `below` hold a point on each side of the best one, for each parameter that has any effect."""
    scenarios = variants(problem.scenario, problem.settings(np.vstack([above, below])), drawn=False)
    runs = runs_of(scenarios, best.days, problem.tolerance)
    steps = (above - below).sum(axis=1)
    bands = []
    for series in problem.observations:
        fitted = _curve(problem.scenario, series, best, best.days)
        reach = np.full(len(fitted), np.nan)
        if uncertainty is not None:
            higher, lower = np.split(np.array([_curve(problem.scenario, series, run, best.days) for run in runs]), 2)
            reach = uncertainty.reach((higher - lower).T / steps)
        most = np.inf if series.kind == "count" else 100
        least = -np.inf if targets_of(model_of(problem.scenario))[series.target].signed else 0
        bands.append(Band(best.days, fitted, np.maximum(fitted - reach, least), np.minimum(fitted + reach, most)))
    return bands
