"""How far the estimates, or any curve that depends on them, could be from the truth. All is to first order."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtr, stdtrit

from chagas.arrays import Array
from chagas.fitting.correlation import SHARES, correlation_of
from chagas.tables.observations import Observations

_FLAT = 2e-4  # a singular value, once each parameter's effect is scaled to 1


@dataclass(frozen=True)
class Uncertainty:
    """The matrices are covariances of the estimates."""

    classical: Array
    robust: Array  # HC3, which allows noise that grows with the population
    allowing_correlation: Array | None  # several, for correlations that are as likely as each other
    freedom: float  # the degrees of it
    undetermined: NDArray[np.bool_]
    likeness: Array  # the correlation of each estimate with each other
    correlated: dict[str, float]  # the columns whose errors are, with their lag-1 correlations

    def reach(self, gradients: Array) -> Array:
        """Half the 95% interval of each quantity, given a row of its slopes along the parameters."""

        def variances(covariance: Array) -> Array:
            return np.maximum(np.einsum("qi,...ij,qj->...q", gradients, covariance, gradients), 1e-300)

        classical = variances(self.classical)
        unevenness = np.maximum(variances(self.robust) / classical, 1)
        reach = stdtrit(self.freedom, 0.975) * np.sqrt(classical)
        if self.allowing_correlation is not None:
            reach = np.maximum(reach, _reach_of_mixture(np.sqrt(variances(self.allowing_correlation)), self.freedom))
        return reach * np.sqrt(unevenness)


def _reach_of_mixture(spreads: Array, freedom: float) -> Array:
    """Of Student's distributions with these spreads, by bisection."""
    low, high = stdtrit(freedom, 0.975) * np.array([spreads.min(axis=0), spreads.max(axis=0)])
    for _step in range(8):
        middle = np.sqrt(low) * np.sqrt(high)
        covers = stdtr(freedom, middle / spreads).mean(axis=0) >= 0.975
        low = np.where(covers, low, middle)
        high = np.where(covers, middle, high)
    return high


def uncertainty_of(observations: Observations, slopes: Array, residuals: Array, exact: Sequence[bool]) -> Uncertainty:
    """Slopes and residuals are in units of each column's noise. An `exact` column has only the solver's error left."""
    count, free = slopes.shape
    counts = [len(each.days) for each in observations]
    binomial = np.repeat([each.kind == "positive" for each in observations], counts)
    lengths = np.linalg.norm(slopes, axis=0)
    left, singular, right = np.linalg.svd(slopes / lengths, full_matrices=False)
    flat = singular < _FLAT
    inverse = right.T / np.maximum(singular, _FLAT)
    influence = inverse[:, ~flat] @ left[:, ~flat].T / lengths[:, None]
    leverage = np.minimum((left[:, ~flat] ** 2).sum(axis=1), 0.99)
    even = np.where(binomial, 1, count / (count - free))
    uneven = np.where(binomial, 1, (residuals / (1 - leverage)) ** 2)

    # Once one column's errors are seen to be correlated, no other's are taken to be independent.
    allowing = np.zeros((len(SHARES), free, free))
    correlated = {}
    for series, rows, is_exact in zip(observations, np.split(np.arange(count), np.cumsum(counts)), exact, strict=False):
        own = influence[:, rows]
        found = None if is_exact else correlation_of(series.days, residuals[rows], slopes[rows] / lengths, own)
        allowing += found.covariances if found else (own * even[rows]) @ own.T
        if found and found.evident:
            correlated[series.header] = found.correlation

    scaled = inverse @ inverse.T
    spread = np.sqrt(scaled.diagonal())
    return Uncertainty(
        classical=(influence * even) @ influence.T,
        robust=(influence * uneven) @ influence.T,
        allowing_correlation=allowing if correlated else None,
        freedom=np.inf if binomial.all() else count - free,
        undetermined=(np.abs(right[flat]) > 0.05).any(axis=0),
        likeness=scaled / np.outer(spread, spread),
        correlated=correlated,
    )
