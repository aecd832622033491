"""The peaks of many likelihoods at once, each along one rate, and where they have dropped to a given height.

A rate is searched by its place on a scale that is linear near 0 and logarithmic beyond.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize.elementwise import find_root

from chagas.arrays import Array

DROP = 1.9207  # of the log-likelihood, at the ends of a 95% interval
_SCALE = 1e-6
_ENDLESS = 35.0  # the place of a rate with no limit
_GRID = np.append(np.arange(0, 18.1, 1.5), _ENDLESS)
_GOLDEN = (math.sqrt(5) - 1) / 2
_TIE = 1e-7  # between log-likelihoods


def _rate_at(place: Array) -> Array:
    return _SCALE * np.sinh(place)


def _place_of(rate: Array) -> Array:
    return np.arcsinh(rate / _SCALE)


def is_endless(rate: float) -> bool:
    return bool(_place_of(np.array(rate)) > _ENDLESS - 1e-6)


class Peaks(NamedTuple):
    rates: Array
    heights: Array


def peaks_of(likelihood: Callable[[Array], Array], count: int, rounds: int) -> Peaks:
    """A grid, and then golden sections around its best. SciPy's minimisers need a peak that is not at an end."""
    on_grid = np.array([likelihood(np.full(count, _rate_at(place))) for place in _GRID])
    best = on_grid.argmax(axis=0)
    near = _GRID[np.maximum(best - 1, 0)]
    far = _GRID[np.minimum(best + 1, len(_GRID) - 1)]
    places = near + _GOLDEN * (far - near)
    heights = likelihood(_rate_at(places))
    for _round in range(rounds):  # `places` is nearer to `far`, and the trial is its mirror image
        trial = far + _GOLDEN * (near - far)
        tried = likelihood(_rate_at(trial))
        is_better = tried > heights
        near, far = np.where(is_better, near, far), np.where(is_better, places, trial)
        places = np.where(is_better, trial, places)
        heights = np.maximum(tried, heights)
    places = np.where(heights > on_grid.max(axis=0), places, _GRID[best])
    heights = np.maximum(heights, on_grid.max(axis=0))
    for end in (-1, 0):
        places = np.where(on_grid[end] >= heights - _TIE, _GRID[end], places)
    return Peaks(_rate_at(places), heights)


def reach(profile: Callable[[Array, Array], Array], dates: Array, peaks: Peaks, floor: float, *, up: bool) -> float:
    """The furthest rate at which any date's profile is as high as the floor. Each peak must be above it."""
    end = _ENDLESS if up else 0.0
    if (profile(_rate_at(np.full(len(dates), end)), dates) >= floor).any():
        return math.inf if up else 0.0

    def beyond(places: Array, dates: Array, tops: Array) -> Array:
        """The root of a drop is nearly a straight line."""
        drops = np.maximum(tops - profile(_rate_at(places), dates), 0)
        return np.sqrt(drops) - np.sqrt(tops - floor)

    starts = _place_of(peaks.rates)
    bracket = (starts, end) if up else (end, starts)
    found = find_root(beyond, bracket, args=(dates, peaks.heights), tolerances={"xrtol": 1e-6, "fatol": 1e-4})
    rates = _rate_at(np.where(np.isfinite(found.x), found.x, starts))
    return float(rates.max() if up else rates.min())
