"""The best fit's estimates, their intervals, and what the data cannot tell."""

from dataclasses import dataclass
from itertools import combinations
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.special import ndtri, stdtrit

from chagas.experiments.batches import table_of
from chagas.fitting.observations import Observations, r_squared
from chagas.language import _, plain
from chagas.scenario import Scenario, model_of, varied
from chagas.stability.results import Array, Axis

if TYPE_CHECKING:
    import pandas as pd

    from chagas.fitting.search import Search

_NUDGE = 1e-3  # of a parameter's range
_NO_EFFECT = 1e-4  # of a column's size, over the whole range
_FLAT = 2e-4  # a singular value, once each parameter's effect is scaled to 1
_ALIKE = 0.995


@dataclass(frozen=True)
class Fit:
    """The public parts are `estimates`, `intervals`, `scenario`, `residuals` and `to_dict`."""

    estimates: dict[str, float]
    intervals: dict[str, tuple[float, float] | None]  # 95%; None where the data set no limit
    scenario: Scenario
    r_squared: float | None
    warnings: tuple[str, ...]
    starts: dict[str, int]
    observations: Observations
    predicted: tuple[Array, ...]

    @property
    def residuals(self) -> "pd.DataFrame":
        """Positives are given as percents."""
        return table_of(
            {"column": each.header, "day": day, "observed": seen, "fitted": fitted, "residual": seen - fitted}
            for each, curve in zip(self.observations, self.predicted, strict=True)
            for day, seen, fitted in zip(each.days, each.shown, curve, strict=True)
        )

    def to_dict(self) -> dict[str, Any]:
        return {
            "estimates": self.estimates,
            "intervals": {name: list(ends) if ends else None for name, ends in self.intervals.items()},
            "r_squared": self.r_squared,
            "warnings": [plain(warning) for warning in self.warnings],
            "starts": self.starts,
            "link": self.scenario.link,
        }

    def table(self) -> "pd.DataFrame":
        rows = [
            dict(
                zip(
                    ("parameter", "estimate", "low", "high"),
                    (name, value, *(self.intervals[name] or (None, None))),
                    strict=True,
                )
            )
            for name, value in self.estimates.items()
        ]
        return table_of(rows, residuals=self.residuals.to_dict("list"), warnings=self.to_dict()["warnings"])


def _variances(slopes: Array, residuals: Array, binomial: Any) -> tuple[Array, Any, Array]:
    """Each parameter's variance, whether the data leave it undetermined, and the correlations.

    The variance is the larger of the classical one and HC3, which allows noise that grows with the population.
    """
    lengths = np.linalg.norm(slopes, axis=0)
    left, singular, right = np.linalg.svd(slopes / lengths, full_matrices=False)
    flat = singular < _FLAT
    inverse = right.T / np.maximum(singular, _FLAT)
    covariance = inverse @ inverse.T
    leverage = np.minimum((left[:, ~flat] ** 2).sum(axis=1), 0.99)
    influence = (inverse[:, ~flat] @ left[:, ~flat].T) ** 2
    classical = influence @ np.where(binomial, 1, len(residuals) / (len(residuals) - len(lengths)))
    robust = influence @ np.where(binomial, 1, (residuals / (1 - leverage)) ** 2)
    spread = np.sqrt(covariance.diagonal())
    return (
        np.maximum(classical, robust) / lengths**2,
        (np.abs(right[flat]) > 0.05).any(axis=0),
        covariance / np.outer(spread, spread),
    )


def _interval(axis: Axis, estimate: float, reach: float, most: float) -> tuple[float, float]:
    if axis.log:
        factor = float(np.exp(min(reach * np.log(axis.high / axis.low), 200)))
        return estimate / factor, min(estimate * factor, most)
    width = float(reach * (axis.high - axis.low))
    return max(estimate - width, 0.0), min(estimate + width, most)


def summarised(search: "Search", point: Array, tried: int, agreeing: int, failed: int) -> Fit:
    observations, names = search.observations, [axis.name for axis in search.axes]
    curves = search.predict(point[None])[0] or []
    noise, counts = search.noise(curves), [len(each.days) for each in observations]
    above, below = (np.clip(point + sign * _NUDGE * np.eye(len(point)), 0, 1) for sign in (1, -1))
    slopes = (search.residuals(above, noise) - search.residuals(below, noise)).T / (above - below).diagonal()
    sizes = np.repeat(
        [1 if each.kind == "positive" else each.values.max() + 1e-9 for each in observations] / noise, counts
    )
    active = np.flatnonzero(np.abs(slopes / sizes[:, None]).max(axis=0) > _NO_EFFECT)
    estimates = {name: float(values[0]) for name, values in search.settings(point[None]).items()}
    intervals: dict[str, tuple[float, float] | None] = dict.fromkeys(names)
    warnings = [
        _("{name} has no effect on these data.", name=f"${name}$") for i, name in enumerate(names) if i not in active
    ]
    if len(active):
        residuals = search.residuals(point[None], noise)[0]
        variances, undetermined, correlations = _variances(
            slopes[:, active], residuals, np.repeat(search.binomial, counts)
        )
        reach = (ndtri(0.975) if search.binomial.all() else stdtrit(search.count - len(active), 0.975)) * np.sqrt(
            variances
        )
        for k, i in enumerate(active):
            most = model_of(search.scenario).variables[names[i]].quantity.most
            intervals[names[i]] = (
                None if undetermined[k] else _interval(search.axes[i], estimates[names[i]], reach[k], most)
            )
        if listed := ", ".join(f"${names[i]}$" for i in active[undetermined]):
            warnings.append(
                _("These data cannot tell {names} apart: a change in one is made up by the rest.", names=listed)
            )
        for j, k in combinations(np.flatnonzero(~undetermined).tolist(), 2):
            if abs(correlations[j, k]) > _ALIKE:
                pair = {"a": f"${names[active[j]]}$", "b": f"${names[active[k]]}$"}
                warnings.append(_("These data can barely tell {a} and {b} apart.", **pair))
    for i in active[np.minimum(point, 1 - point)[active] < _NUDGE]:
        warnings.append(
            _("{name} sits on a bound, so its interval is unreliable. Try wider bounds.", name=f"${names[i]}$")
        )
    if agreeing == 1 < tried:
        warnings.append(_("Only one start reached this fit, so more starts may find a better one."))
    if failed:
        warnings.append(_("{failed} of {tried} starts could not be solved.", failed=failed, tried=tried))
    starts = {"tried": tried, "agreeing": agreeing, "failed": failed}
    scenario = varied(search.scenario, estimates)
    return Fit(
        estimates,
        intervals,
        scenario,
        r_squared(observations, curves),
        tuple(warnings),
        starts,
        observations,
        tuple(curves),
    )
