"""A region map of a scenario, over the axes a user chose."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from chagas.arguments import one_of, whole_number
from chagas.arrays import Array
from chagas.definition.axes import Axis, along
from chagas.definition.model import Model
from chagas.definition.parameters import Values
from chagas.definition.rates import reads_the_day
from chagas.definition.theory import Chart, Theory
from chagas.errors import InvalidInput
from chagas.experiments.batches import table_of
from chagas.experiments.measuring import numbers_at
from chagas.scenarios.ranges import Range, axis_of, two_axes, variable
from chagas.scenarios.scenario import Scenario, model_of, values_on_day_0
from chagas.stability.regions import Area, known_at, region_areas, region_grid
from chagas.text.language import _, plain

if TYPE_CHECKING:
    import pandas as pd

LARGEST_MAP = 400
MAP_KEYS = ("map", "x", "y", "xrange", "yrange")


def theory_of(model: Model) -> Theory:
    if model.forcings:
        raise InvalidInput(_("The model {model} has no steady states, because the seasons force it.", model=model.name))
    if model.theory is None:
        raise InvalidInput(_("The model {model} has no theory of its steady states.", model=model.name))
    return model.theory


def require_steady_states(model: Model) -> None:
    theory_of(model)
    if model.text and reads_the_day(model):
        raise InvalidInput(_("The rates of this model depend on t, so it has no steady states."))


def chart_named(model: Model, name: str | None) -> Chart:
    """By default the first."""
    charts = {chart.name: chart for chart in theory_of(model).charts}
    if not charts:
        raise InvalidInput(_("The model {model} has no map.", model=model.name))
    return charts[one_of(name or next(iter(charts)), charts, "map")]


def steady_variable(model: Model, name: str) -> str:
    parameter = variable(model, name)
    if parameter.start and not model.text:  # there a start may set a conserved total
        raise InvalidInput(
            _("{name} is a starting value, and steady states do not depend on it.", name=parameter.in_words)
        )
    return name


@dataclass(frozen=True)
class RegionMap:
    scenario: Scenario
    chart: Chart
    x: Axis
    y: Axis
    size: int

    @classmethod
    def of(
        cls,
        scenario: Scenario,
        map: str | None = None,
        x: str | None = None,
        y: str | None = None,
        xrange: Range | None = None,
        yrange: Range | None = None,
        grid: int = 200,
    ) -> "RegionMap":
        model = model_of(scenario)
        chart = chart_named(model, map)
        x = steady_variable(model, x or chart.usual_view.x.name)
        y = steady_variable(model, y or chart.usual_view.y.name)
        defaults = {axis.name: axis for view in reversed(chart.views) for axis in (view.x, view.y)}
        across = axis_of(scenario, x, xrange, defaults.get(x))
        up = axis_of(scenario, y, yrange, defaults.get(y))
        two_axes(model, across, up)
        return cls(scenario, chart, across, up, whole_number(grid, 2, LARGEST_MAP, "grid"))

    def _values(self) -> Values:
        """A dial that scales a 0 stays where it is, and every region along it would be wrong."""
        model = model_of(self.scenario)
        values = values_on_day_0(self.scenario)
        corner = known_at(model, values, {axis.name: np.float64(axis.high) for axis in (self.x, self.y)})
        for name in (self.x.name, self.y.name):
            if name in model.dials and not corner[name] > 0:
                raise InvalidInput(
                    _(
                        "There is no map for these values: {name} cannot vary while a value that it is made from is 0.",
                        name=model.variables[name].in_words,
                    )
                )
        return values

    def areas(self) -> list[Area]:
        values = self._values()
        return region_areas(model_of(self.scenario), values, self.chart, self.x, self.y, self.size)

    def levels(self, size: int) -> tuple[Array, Array, Array]:
        """The chart's number on a grid, with a row for each y."""
        xs, ys = (along(axis, np.linspace(0, 1, size)) for axis in (self.x, self.y))
        known = numbers_at(self.scenario, {self.x.name: xs[None, :], self.y.name: ys[:, None]})
        return xs, ys, np.broadcast_to(known[self.chart.contours], (size, size))

    def position(self) -> tuple[float, float]:
        known = model_of(self.scenario).derive(values_on_day_0(self.scenario))
        return float(known[self.x.name]), float(known[self.y.name])

    def table(self) -> "pd.DataFrame":
        values = self._values()
        grid = region_grid(model_of(self.scenario), values, self.chart, self.x, self.y, self.size).ravel()
        xs, ys = np.meshgrid(*(along(axis, np.linspace(0, 1, self.size)) for axis in (self.x, self.y)))
        columns = {self.x.name: xs.ravel(), self.y.name: ys.ravel()}
        columns["case"] = np.array([region.case for region in self.chart.regions])[grid]
        columns["region"] = np.array([plain(region.words) for region in self.chart.regions])[grid]
        if self.chart.contours:
            _xs, _ys, levels = self.levels(self.size)
            columns[self.chart.contours] = levels.ravel()
        return table_of(columns)
