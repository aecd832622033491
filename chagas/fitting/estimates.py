"""The best fit's estimates, their intervals, and what the data cannot tell."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from chagas.arrays import Array
from chagas.definition.axes import Axis
from chagas.experiments.batches import table_of
from chagas.fitting import doubts
from chagas.fitting.bands import Band, band_days, bands_of
from chagas.fitting.problem import Problem
from chagas.fitting.uncertainty import Uncertainty, uncertainty_of
from chagas.scenarios.scenario import Draft, Scenario, model_of
from chagas.simulation.accuracy import checked_run, doubt_about
from chagas.tables.observations import Observations, r_squared
from chagas.text.columns import in_columns
from chagas.text.language import _, plain
from chagas.text.numerals import show

if TYPE_CHECKING:
    import pandas as pd

_NUDGE = 1e-3  # of a parameter's range
_NO_EFFECT = 1e-4  # of a column's size, over the whole range

Interval = tuple[float, float] | None  # 95%; None where the data set no limit


@dataclass(frozen=True, repr=False)
class Fit:
    """The public parts are `estimates`, `intervals`, `scenario`, `residuals`, `band` and `to_dict`."""

    estimates: dict[str, float]
    intervals: dict[str, Interval]
    scenario: Scenario
    r_squared: float | None
    warnings: tuple[str, ...]
    starts: dict[str, int]
    observations: Observations
    predicted: tuple[Array, ...]
    bands: tuple[Band, ...] = ()
    read: Mapping[str, Any] = field(default_factory=dict)  # what was understood of the table

    @property
    def residuals(self) -> "pd.DataFrame":
        """Positives are given as percents."""
        return table_of(
            {"column": each.header, "day": day, "observed": seen, "fitted": fitted, "residual": seen - fitted}
            for each, curve in zip(self.observations, self.predicted, strict=True)
            for day, seen, fitted in zip(each.days, each.shown, curve, strict=True)
        )

    @property
    def band(self) -> "pd.DataFrame":
        """Each column's fitted curve, with the 95% interval of the curve on each day."""
        return table_of(
            {"column": each.header, "day": day, "fitted": fitted, "low": low, "high": high}
            for each, band in zip(self.observations, self.bands, strict=True)
            for day, fitted, low, high in zip(band.days, band.fitted, band.low, band.high, strict=True)
        )

    def to_dict(self) -> dict[str, Any]:
        return {
            "estimates": self.estimates,
            "intervals": {name: list(ends) if ends else None for name, ends in self.intervals.items()},
            "r_squared": self.r_squared,
            "warnings": [plain(warning) for warning in self.warnings],
            "starts": self.starts,
            "link": self.scenario.link,
            "read": dict(self.read),
        }

    @property
    def score(self) -> str:
        return f"R² = {show(self.r_squared, 4)}"

    def __repr__(self) -> str:
        """What a notebook shows."""
        rows = [["parameter", "estimate", "95% interval"]]
        for name, value in self.estimates.items():
            ends = self.intervals[name]
            rows.append([name, show(value, 4), " to ".join(show(end, 4) for end in ends) if ends else "not determined"])
        read = self.read.get("summary", [])
        ending = [self.score, *map(plain, self.warnings), self.scenario.link]
        return "\n\n".join("\n".join(lines) for lines in (read, in_columns(rows), ending) if lines)

    def table(self) -> "pd.DataFrame":
        rows = []
        for name, value in self.estimates.items():
            low, high = self.intervals[name] or (None, None)
            rows.append({"parameter": name, "estimate": value, "low": low, "high": high})
        return table_of(
            rows,
            residuals=self.residuals.to_dict("list"),
            warnings=self.to_dict()["warnings"],
            band=self.band.to_dict("list"),
        )


def _interval(axis: Axis, estimate: float, reach: float, most: float) -> tuple[float, float]:
    if axis.log:
        factor = float(np.exp(min(reach * np.log(axis.high / axis.low), 200)))
        return estimate / factor, min(estimate * factor, most)
    width = float(reach * (axis.high - axis.low))
    return max(estimate - width, 0.0), min(estimate + width, most)


class Neighbourhood:
    """How the residuals change around the best point."""

    def __init__(self, problem: Problem, point: Array) -> None:
        self.curves = problem.predict(point[None])[0] or []
        observations = problem.observations
        noise = problem.noise(self.curves)
        nudges = _NUDGE * np.eye(len(point))
        above = np.clip(point + nudges, 0, 1)
        below = np.clip(point - nudges, 0, 1)
        slopes = (problem.residuals(above, noise) - problem.residuals(below, noise)).T / (above - below).diagonal()
        largest = [1 if each.kind == "positive" else each.values.max() + 1e-9 for each in observations]
        sizes = np.repeat(largest / noise, [len(each.days) for each in observations])
        self.active = np.flatnonzero(np.abs(slopes / sizes[:, None]).max(axis=0) > _NO_EFFECT).tolist()
        self.above = above[self.active]
        self.below = below[self.active]
        self.uncertainty: Uncertainty | None = None
        if self.active:
            residuals = problem.residuals(point[None], noise)[0]
            self.uncertainty = uncertainty_of(observations, slopes[:, self.active], residuals, problem.exact(noise))


def wald_intervals(problem: Problem, estimates: Mapping[str, float], around: Neighbourhood) -> dict[str, Interval]:
    intervals: dict[str, Interval] = dict.fromkeys(estimates)
    if around.uncertainty is None:
        return intervals
    reaches = around.uncertainty.reach(np.eye(len(around.active)))
    for place, reach, undetermined in zip(around.active, reaches, around.uncertainty.undetermined, strict=True):
        axis = problem.axes[place]
        if not undetermined:
            most = model_of(problem.scenario).variables[axis.name].quantity.most
            intervals[axis.name] = _interval(axis, estimates[axis.name], reach, most)
    return intervals


def doubts_around(problem: Problem, point: Array, around: Neighbourhood) -> list[str]:
    found = []
    parameters = [model_of(problem.scenario).variables[axis.name] for axis in problem.axes]
    if around.uncertainty:
        found += doubts.correlated_errors(around.uncertainty)
        found += doubts.tangled([parameters[place].in_words for place in around.active], around.uncertainty)
    for place, axis in enumerate(problem.axes):
        if place not in around.active:
            found.append(_("{name} has no effect on these data.", name=parameters[place].in_words))
        elif min(point[place], 1 - point[place]) < _NUDGE:
            found.append(doubts.on_a_bound(axis, parameters[place], upper=point[place] > 0.5))
    return found


def fitted(problem: Problem, point: Array) -> tuple[dict[str, float], Scenario]:
    estimates = {name: float(values[0]) for name, values in problem.settings(point[None]).items()}
    return estimates, Draft.from_scenario(problem.scenario).set_on_day_0(estimates).settled().scenario


def summarised(problem: Problem, point: Array, starts: dict[str, int]) -> Fit:
    around = Neighbourhood(problem, point)
    estimates, scenario = fitted(problem, point)
    best = checked_run(scenario, band_days(problem), problem.tolerance)
    warnings = doubts.poor_fit(problem.observations, around.curves, len(around.active))
    warnings += doubts_around(problem, point, around) + doubts.about_the_starts(**starts)
    return Fit(
        estimates=estimates,
        intervals=wald_intervals(problem, estimates, around),
        scenario=scenario,
        r_squared=r_squared(problem.observations, around.curves),
        warnings=(*warnings, *([doubt_about(best)] if best.too_sensitive else [])),
        starts=starts,
        observations=problem.observations,
        predicted=tuple(around.curves),
        bands=tuple(bands_of(problem, best, around.above, around.below, around.uncertainty)),
    )
