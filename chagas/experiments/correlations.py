"""Partial rank correlations, and their intervals."""

from typing import Any

import numpy as np
from scipy.special import ndtri

from chagas.arrays import Array

_SCALE = 0.2  # of the changes to the weights, which keeps them positive
_RESAMPLES = 400
_MOST_RESAMPLED = 20_000  # samples × columns. The spread of more samples is scaled from that of these


def _ranks(values: Array) -> Array:
    """Ties share the mean of their ranks."""
    _distinct, position, counts = np.unique(values, return_inverse=True, return_counts=True)
    ranks: Array = (np.cumsum(counts) - (counts - 1) / 2)[position]
    return ranks


def partial_rank_correlations(inputs: Array, output: Array) -> Array:
    """For each input, the correlation of its ranks with the output's, once the other inputs explain what they can."""
    correlations = np.atleast_2d(np.corrcoef([_ranks(column) for column in (*inputs.T, output)]))
    last = len(correlations) - 1
    found = []
    for j in range(last):
        pair = [j, last]
        others = [i for i in range(last) if i != j]
        link = correlations[np.ix_(others, pair)]
        left = correlations[np.ix_(pair, pair)] - link.T @ np.linalg.pinv(correlations[np.ix_(others, others)]) @ link
        found.append(left[0, 1] / np.sqrt(left[0, 0] * left[1, 1]) if left.diagonal().min() > 1e-10 else 0.0)
    return np.clip(found, -1, 1)


def _fisher(correlations: Any) -> Any:
    return np.arctanh(np.clip(correlations, -1 + 1e-15, 1 - 1e-15))


def _resampled(places: Any, weights: Array) -> Array:
    """The partial correlations when each sample has a weight. `places` has each column's order."""
    ranks = np.empty(places.shape)
    for column, place in zip(ranks, places, strict=True):
        ties = np.bincount(place, weights)
        column[:] = (np.cumsum(ties) - ties / 2)[place]
    ranks = ranks / len(weights) - 0.5
    precision = np.linalg.inv((ranks * weights) @ ranks.T / len(weights) + 1e-12 * np.eye(len(ranks)))
    found: Array = -precision[-1, :-1] / np.sqrt(np.abs(precision.diagonal()[:-1] * precision[-1, -1]))
    return found


def _weights(places: Any, stratified: bool) -> Array:
    """Random changes to each sample's weight, with a row for each resample.

    A Latin hypercube spreads each input evenly whatever its seed, so its resamples must keep those spreads too.
    """
    size = places.shape[1]
    changes = np.random.RandomState(0).standard_normal((_RESAMPLES, size))  # a frozen stream keeps a link's picture
    degrees = (1, 2, 3) if stratified and size > 30 * len(places) else ()
    fixed = [np.ones(size), *((place / place.max() - 0.5) ** degree for place in places[:-1] for degree in degrees)]
    basis = np.linalg.qr(np.transpose(fixed)).Q
    kept: Array = changes - changes @ basis @ basis.T
    return kept * np.sqrt(size / max(size - len(fixed) - len(places) - 1, 1))


def standard_errors(inputs: Array, output: Array, *, stratified: bool) -> Array:
    """On Fisher's scale, by a bootstrap with random weights. His own formula is too small, as ranks are not normal."""
    columns = np.vstack([inputs.T, output])
    size = min(len(output), max(_MOST_RESAMPLED // len(columns), 2000))
    places = np.array([np.unique(column[:size], return_inverse=True)[1] for column in columns])
    resampled = [_fisher(_resampled(places, 1 + _SCALE * changes)) for changes in _weights(places, stratified)]
    errors: Array = np.std(resampled, axis=0, ddof=1) / _SCALE * np.sqrt(size / len(output))
    return errors


def intervals(found: Array, errors: Array, confidence: float) -> tuple[Array, Array]:
    reach = ndtri(0.5 + confidence / 2) * errors
    return np.minimum(np.tanh(_fisher(found) - reach), found), np.maximum(np.tanh(_fisher(found) + reach), found)
