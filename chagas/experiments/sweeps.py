"""One outcome against one parameter, or against two."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from chagas.arguments import whole_number
from chagas.arrays import Array
from chagas.definition.axes import Axis, along
from chagas.experiments.batches import Rows, any_too_sensitive, status_counts, status_names, table_of
from chagas.experiments.measuring import bugs_cycle, care_over, measure, numbers_at, row_for
from chagas.experiments.outcomes import Outcome, cost_of, outcome_named
from chagas.properties import cached_property
from chagas.scenarios.ranges import Range, axis_of, two_axes
from chagas.scenarios.scenario import Scenario, model_of
from chagas.simulation.accuracy import Care
from chagas.stability.root_finding import every_root

if TYPE_CHECKING:
    import pandas as pd

MOST_POINTS = 1000
_USUAL_POINTS = {"formula": 201, "quick": 81, "slow": 21}
_USUAL_PER_SIDE = {"formula": 80, "quick": 30, "slow": 12}
_MOST_PER_SIDE = {"formula": 200, "quick": 60, "slow": 60}


def points_along(scenario: Scenario, axis: Axis, shares: Array) -> Array:
    values: Array = along(axis, shares)
    return values.round() if model_of(scenario).variables[axis.name].quantity.whole else values


def crossings(scenario: Scenario, axis: Axis, number: str) -> list[float]:
    """Every value along the axis at which a threshold number passes 1."""

    def excess(value: Any) -> Any:
        found = np.broadcast_to(numbers_at(scenario, {axis.name: value})[number], np.shape(value))
        return np.nan_to_num(found - 1, nan=1.0, posinf=1e300)

    return every_root(excess, along(axis, np.linspace(0, 1, 400)))


@dataclass(frozen=True)
class SweepResult:
    outcome: Outcome
    axes: tuple[Axis, ...]
    points: tuple[Array, ...]  # along each axis
    settings: dict[str, Array]
    rows: Rows
    number: str  # the threshold number that is marked, if any
    thresholds: tuple[float, ...]  # where it is 1 along one axis
    levels: Array | None  # its values over two axes
    cycling: Any  # at each setting, whether the bugs cycle in the long run; None for a model in which they never do
    too_sensitive: bool

    @property
    def values(self) -> Array:
        """The outcome, with a row for each y where there are two axes, and NaN where it is not known."""
        shape = [len(points) for points in reversed(self.points)]
        padded = np.full(int(np.prod(shape)), np.nan)
        measured = self.rows[self.outcome.name]
        padded[: len(measured)] = np.where(np.isfinite(measured), measured, np.nan)
        return padded.reshape(shape)

    def table(self) -> "pd.DataFrame":
        columns = {name: values[: len(self.rows)] for name, values in self.settings.items()}
        measured = {self.outcome.name: self.rows[self.outcome.name], "status": status_names(self.rows)}
        if self.cycling is not None:
            measured["bugs_cycle"] = self.cycling[: len(self.rows)]
        return table_of(
            columns | measured,
            thresholds=list(self.thresholds),
            counts=status_counts(self.rows),
            too_sensitive=self.too_sensitive,
        )


class Sweep:
    def __init__(
        self,
        scenario: Scenario,
        x: str | None = None,
        y: str | None = None,
        xrange: Range | None = None,
        yrange: Range | None = None,
        outcome: str | None = None,
        grid: int | None = None,
    ) -> None:
        model = model_of(scenario)
        self.scenario = scenario
        self.outcome = outcome_named(model, outcome)
        self.row = row_for([self.outcome])
        self.axes: tuple[Axis, ...] = (axis_of(scenario, x or model.focus.parameter, xrange),)
        cost = cost_of(model, self.outcome)
        usual = _USUAL_POINTS[cost]
        most = MOST_POINTS
        if y is not None:
            self.axes += (axis_of(scenario, y, yrange),)
            two_axes(model, *self.axes)
            usual = _USUAL_PER_SIDE[cost]
            most = _MOST_PER_SIDE[cost]
        self.grid = whole_number(usual if grid is None else grid, 2, most, "grid")
        self.points = tuple(np.unique(points_along(scenario, axis, np.linspace(0, 1, self.grid))) for axis in self.axes)
        self.settings = {axis.name: at.ravel() for axis, at in zip(self.axes, np.meshgrid(*self.points), strict=True)}
        self.size = len(self.settings[self.axes[0].name])

    @cached_property
    def care(self) -> Care:
        return care_over(self.scenario, self.settings) if self.outcome.needs_run else Care()

    def rows(self, start: int, stop: int) -> Rows:
        settings = {name: at[start:stop] for name, at in self.settings.items()}
        return measure(self.scenario, settings, [self.outcome], care=self.care)

    def result(self, rows: Rows) -> SweepResult:
        theory = model_of(self.scenario).theory
        levels = None
        thresholds = []
        number = self.outcome.name if self.outcome.threshold else theory.threshold if theory else ""
        if number and len(self.axes) == 1:
            thresholds = crossings(self.scenario, self.axes[0], number)
        elif number:
            found = np.broadcast_to(numbers_at(self.scenario, self.settings)[number], self.size)
            levels = found.reshape(len(self.points[1]), -1)
        return SweepResult(
            outcome=self.outcome,
            axes=self.axes,
            points=self.points,
            settings=self.settings,
            rows=rows,
            number=number,
            thresholds=tuple(thresholds),
            levels=levels,
            cycling=bugs_cycle(self.scenario, self.settings) if model_of(self.scenario).breeding else None,
            too_sensitive=any_too_sensitive(rows),
        )
