"""Why a fit may not be trusted, in sentences."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
from scipy.special import chdtrc

from chagas.arrays import Array
from chagas.definition.axes import Axis
from chagas.definition.parameters import Parameter
from chagas.fitting.correlation import FEWEST_TIMES
from chagas.fitting.uncertainty import Uncertainty
from chagas.tables.observations import Observations, Series
from chagas.text.language import _, quoted
from chagas.text.numerals import show

_ALIKE = 0.995
_POOR = 0.5  # R²
_BEYOND_CHANCE = 0.001
_MOST_NAMED = 6


def fails_pearsons_test(examined: Array, positive: Array, chances: Array, *, free: int) -> bool:
    """Tell whether groups' positives are further from their chances than sampling explains, with `free` fitted."""
    expected = examined * chances
    variance = np.maximum(expected * (1 - chances), 0.25)  # the test needs a few expected
    misfit = ((positive - expected) ** 2 / variance).sum()
    return bool(chdtrc(max(len(examined) - free, 1), misfit) < _BEYOND_CHANCE)


def misses_positives(series: Series, curve: Array, free: int) -> bool:
    """Test all who were examined at each time together."""
    times = np.unique(series.days, return_inverse=True)[1]
    examined = np.bincount(times, series.examined).astype(float)
    positive = np.bincount(times, series.values).astype(float)
    expected = np.bincount(times, series.examined * np.clip(curve / 100, 0, 1))
    return fails_pearsons_test(examined, positive, expected / examined, free=free)


def _misses_values(series: Series, curve: Array) -> bool:
    """A level series has little to explain, so a curve that is as near to it as it is to itself is no poor one."""
    error = np.mean((series.values - curve) ** 2)
    size = np.mean(series.values**2)
    if series.values.var() == 0:
        return bool(error > max(0.1**2 * size, 0.5**2 if size == 0 else 0))
    if error <= 1e-8 * size or error <= (1 - _POOR) * series.values.var():
        return False
    # Rows of one time may be of different groups. The gap between those is no scatter, so their mean stands for them.
    times = np.unique(series.days, return_inverse=True)[1]
    rows = np.bincount(times)
    if len(rows) < FEWEST_TIMES:
        return True
    means = np.bincount(times, series.values) / rows
    error_of_means = np.mean((means - np.bincount(times, curve) / rows) ** 2)
    scatter = min(
        np.mean(np.diff(means) ** 2) / 2, means.var(ddof=1)
    )  # Groups that take turns would inflate the first.
    return bool(error_of_means > min(1 + 3 / np.sqrt(len(means)), 1.5) * scatter)


def poor_fit(observations: Observations, curves: Sequence[Array], free: int) -> list[str]:
    found = []
    for series, curve in zip(observations, curves, strict=True):
        column = quoted(series.header)
        if series.kind == "positive":
            if misses_positives(series, curve, free):
                found.append(_("The curve is further from {column} than sampling can explain.", column=column))
        elif _misses_values(series, curve):
            variance = series.values.var()
            score = 1 - np.mean((series.values - curve) ** 2) / variance if variance else -np.inf
            if score < 0:
                found.append(_("The curve is further from {column} than a level line is.", column=column))
            else:
                found.append(
                    _(
                        "The curve explains only {share}% of how {column} varies.",
                        column=column,
                        share=round(100 * score),
                    )
                )
    if not found:
        return []
    advice = _(
        "Do not trust the estimates or their intervals. Check each column's role and unit, the unit and start of "
        "time, and the starting populations. Then free other parameters, or try another model."
    )
    return [" ".join([_("This fit is poor."), *found[:_MOST_NAMED], advice])]


def correlated_errors(uncertainty: Uncertainty) -> list[str]:
    if not uncertainty.correlated:
        return []
    named = list(uncertainty.correlated.items())[:_MOST_NAMED]
    columns = ", ".join(f"{quoted(header)} ({show(correlation, 2)})" for header, correlation in named)
    return [
        _(
            "The errors seem to follow one another in time. Their lag-1 correlation: {columns}. The intervals and "
            "the band allow for it. It can also mean that the model misses something.",
            columns=columns,
        )
    ]


def tangled(names: Sequence[str], uncertainty: Uncertainty) -> list[str]:
    """`names` are those of the parameters that have any effect."""
    found = []
    if listed := ", ".join(name for name, lost in zip(names, uncertainty.undetermined, strict=True) if lost):
        found.append(_("These data cannot tell {names} apart: a change in one is made up by the rest.", names=listed))
    for j, k in combinations(np.flatnonzero(~uncertainty.undetermined).tolist(), 2):
        if abs(uncertainty.likeness[j, k]) > _ALIKE:
            found.append(_("These data can barely tell {a} and {b} apart.", a=names[j], b=names[k]))
    return found


def on_a_bound(axis: Axis, parameter: Parameter, *, upper: bool) -> str:
    name = parameter.in_words
    if axis.high >= parameter.quantity.most if upper else axis.low == 0:
        return _("{name} is at the end of what it can be, so its interval is unreliable.", name=name)
    return _("{name} sits on a bound, so its interval is unreliable. Try wider bounds.", name=name)


def about_the_starts(tried: int, agreeing: int, failed: int) -> list[str]:
    found = []
    if agreeing == 1 < tried:
        found.append(_("Only one start reached this fit, so more starts may find a better one."))
    if failed:
        found.append(_("{failed} of {tried} starts could not be solved.", failed=failed, tried=tried))
    return found
