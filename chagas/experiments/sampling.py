"""Seeded Latin hypercube samples."""

from collections.abc import Sequence

import numpy as np

from chagas.arrays import Array
from chagas.definition.axes import Axis, along
from chagas.scenarios.scenario import Scenario, model_of

MOST_RANGES = 40


def latin_hypercube(dimensions: int, samples: int, seed: int) -> Array:
    """Points in the unit cube, one in each of the `samples` slices of every dimension.

    A link must give the same picture in every release. NumPy freezes the stream of RandomState, but not that of
    the Generator behind scipy.stats.qmc, which also costs each worker the memory of scipy.stats.
    """
    random = np.random.RandomState(seed)
    return np.column_stack([(random.permutation(samples) + random.rand(samples)) / samples for _ in range(dimensions)])


def draw(scenario: Scenario, axes: Sequence[Axis], samples: int, seed: int) -> dict[str, Array]:
    """Uniform within each range, or within its logarithm. Whole numbers are equally likely."""
    drawn = {}
    for axis, shares in zip(axes, latin_hypercube(len(axes), samples, seed).T, strict=True):
        if model_of(scenario).variables[axis.name].quantity.whole:
            drawn[axis.name] = np.floor(along(Axis(axis.name, axis.low, axis.high + 1 - 1e-9, axis.log), shares))
        else:
            drawn[axis.name] = along(axis, shares)
    return drawn
