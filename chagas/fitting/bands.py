"""The fitted curves between the observations, each with its 95% band."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from chagas.arrays import Array
from chagas.definition.parameters import YEAR
from chagas.experiments.outcomes import runs_of, variants
from chagas.fitting.uncertainty import Uncertainty
from chagas.scenarios.scenario import Scenario, model_of
from chagas.simulation.round_days import round_days
from chagas.simulation.runs import Run, resolving_days
from chagas.tables.observations import Series

if TYPE_CHECKING:
    from chagas.fitting.search import Search

_MOST_DAYS = 4000
_MOST_VALUES = 50_000  # over all columns


@dataclass(frozen=True)
class Band:
    days: Array
    fitted: Array
    low: Array  # NaN where it is not known
    high: Array


def band_days(search: "Search") -> Array:
    end = max(float(search.days[-1]), 1)
    most = min(_MOST_DAYS, _MOST_VALUES // len(search.observations))
    wanted = len(resolving_days(search.scenario.replace(years=end / YEAR), min(150, most), most))
    return round_days(end, wanted, most)


def _curve(scenario: Scenario, series: Series, run: object, days: Array) -> Array:
    return series.curve(model_of(scenario), run.known()) if isinstance(run, Run) else np.full(len(days), np.nan)


def bands_of(search: "Search", best: Run, above: Array, below: Array, uncertainty: Uncertainty | None) -> list[Band]:
    """`above` and `below` hold a point on each side of the best one, for each parameter that has any effect."""
    scenarios = variants(search.scenario, search.settings(np.vstack([above, below])), drawn=False)
    runs = runs_of(scenarios, best.days, search.tolerance)
    steps = (above - below).sum(axis=1)
    bands = []
    for series in search.observations:
        fitted = _curve(search.scenario, series, best, best.days)
        reach = np.full(len(fitted), np.nan)
        if uncertainty is not None:
            higher, lower = np.split(np.array([_curve(search.scenario, series, run, best.days) for run in runs]), 2)
            reach = uncertainty.reach((higher - lower).T / steps)
        most = np.inf if series.kind == "count" else 100
        bands.append(Band(best.days, fitted, np.maximum(fitted - reach, 0), np.minimum(fitted + reach, most)))
    return bands
