"""Which mixes of two control measures meet a goal."""

from typing import Any, NamedTuple

import numpy as np
from contourpy import FillType, contour_generator

from chagas.arrays import Array
from chagas.definition.axes import along
from chagas.experiments.goals import Goal, long_run
from chagas.experiments.measure_curves import MeasureCurve
from chagas.scenarios.scenario import Scenario

_SIDE = 37


class Mixes(NamedTuple):
    """Closed outlines, in the readings of the two levers."""

    met: list[Array]
    cycling: list[Array]


def mixes_of(scenario: Scenario, goal: Goal, across: MeasureCurve, up: MeasureCurve) -> Mixes:
    """The scenario has no timed changes. Where the bugs cycle, nothing is decided."""
    xs, ys = np.meshgrid(*(each.lever.values_along(each.axis, _SIDE) for each in (across, up)))
    found = long_run(scenario, {across.lever.name: xs.ravel(), up.lever.name: ys.ravel()})

    def where_negative(heights: Array) -> list[Array]:
        generator: Any = contour_generator(z=heights.reshape(xs.shape), fill_type=FillType.OuterOffset)
        polygons = zip(*generator.filled(-np.inf, 0), strict=True)
        rings = [ring / (_SIDE - 1) for points, offsets in polygons for ring in np.split(points, offsets[1:-1])]
        return [np.column_stack([along(across.axis, x), along(up.axis, y)]) for x, y in map(np.transpose, rings)]

    shortfall = goal.shortfall(found)
    undecided = np.maximum(np.abs(shortfall), 1e-9)
    return Mixes(
        where_negative(np.where(found.cycling, undecided, shortfall)),
        where_negative(np.where(found.cycling, -1.0, 1.0)),
    )
