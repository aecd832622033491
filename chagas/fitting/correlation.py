"""Errors that follow one another in time, as a first-order autoregression of a column's residuals.

The residuals of a fit understate both the correlation and the size of such errors, since the fitted curve has followed
part of them. The restricted likelihood (REML) allows for that.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import solve_banded

from chagas.arrays import Array

FEWEST_TIMES = 6
SHARES = (np.arange(16) + 0.5) / 16  # at which the correlation's posterior is sampled
_EVIDENCE = 2.706 / 2  # a gain in log-likelihood that independent errors reach one time in twenty
_CORRELATIONS = 40


@dataclass(frozen=True)
class Correlated:
    correlation: float  # the likeliest, from each time to the next
    evident: bool  # independent errors would seldom look like these
    covariances: Array  # that the column adds to the estimates', one for each of `SHARES`


def _whitened(rows: Array, correlation: float) -> Array:
    return np.vstack([rows[:1] * np.sqrt(1 - correlation**2), rows[1:] - correlation * rows[:-1]])


def _restricted_likelihood(residuals: Array, basis: Array, correlation: float) -> tuple[float, float]:
    """Its logarithm, and the variance of the errors."""
    count, rank = basis.shape
    triangle = np.asarray(np.linalg.qr(_whitened(np.column_stack([basis, residuals]), correlation), mode="r"))
    diagonal = np.maximum(np.abs(triangle.diagonal()), 1e-150)
    unexplained = diagonal[-1]
    likelihood = np.log(1 - correlation**2) / 2 - np.log(diagonal[:-1]).sum() - (count - rank) * np.log(unexplained)
    return likelihood, unexplained**2 / (count - rank) / (1 - correlation**2)


def _covariance(influence: Array, correlation: float) -> Array:
    """Of the estimates, for errors of variance 1, without making the errors' own large matrix."""
    recursion = np.repeat([[1.0], [-correlation]], influence.shape[1], axis=1)
    with_earlier = influence @ solve_banded((1, 0), recursion, influence.T)
    return with_earlier + with_earlier.T - influence @ influence.T


def _sums_by_time(days: Array, rows: Array) -> Array:
    order = np.argsort(days, kind="stable")
    return np.add.reduceat(rows[order], np.unique(days[order], return_index=True)[1])


def correlation_of(days: Array, residuals: Array, slopes: Array, influence: Array) -> Correlated | None:
    """None if there are too few times to tell. `influence` turns this column's errors into errors of the estimates."""
    repeats = _sums_by_time(days, np.ones(len(days)))
    means = _sums_by_time(days, residuals) / repeats
    directions, sizes, _ = np.linalg.svd(_sums_by_time(days, slopes) / repeats[:, None], full_matrices=False)
    basis = directions[:, sizes > 1e-6 * sizes.max()]
    if len(means) < max(FEWEST_TIMES, basis.shape[1] + 3):
        return None
    # Even steps in the arcsine are Jeffreys' prior. Errors that outlast the whole series cannot be told from its level.
    correlations = np.sin(np.linspace(0, np.arcsin(1 - 1 / len(means)), _CORRELATIONS))
    likelihoods, variances = np.transpose([_restricted_likelihood(means, basis, each) for each in correlations])
    posterior = np.cumsum(np.exp(likelihoods - likelihoods.max()))
    sampled = np.searchsorted(posterior, SHARES * posterior[-1])
    by_time = _sums_by_time(days, influence.T).T
    covariances = [variances[i] * _covariance(by_time, correlations[i]) for i in sampled]
    return Correlated(
        correlation=float(correlations[likelihoods.argmax()]),
        evident=bool(likelihoods.max() - likelihoods[0] >= _EVIDENCE),
        covariances=np.array(covariances),
    )
