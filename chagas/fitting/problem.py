"""What is fitted: observations, the free parameters, and the residuals at any values of those."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from chagas.arrays import Array
from chagas.definition.axes import along
from chagas.errors import InvalidInput
from chagas.experiments.measuring import runs_of, variants
from chagas.scenarios.ranges import Ranges, checked_ranges
from chagas.scenarios.scenario import Scenario, model_of
from chagas.simulation.runs import Run
from chagas.simulation.work import Meter, counted
from chagas.tables.observations import Observations, observed_days, predictions
from chagas.text.language import _

MOST_FREE = 10
_FAR = 1e6  # the residual of a run that failed


class GivenUp(Exception):
    """A start used up its work, or found no run that could be solved."""


class Problem:
    """The parameters move in the unit cube, by their logarithms where the bounds span a decade."""

    def __init__(self, scenario: Scenario, observations: Observations, free: Ranges) -> None:
        model = model_of(scenario)
        self.scenario = scenario
        self.observations = observations
        bounds = checked_ranges(model, free, MOST_FREE)
        for axis in bounds:
            parameter = model.variables[axis.name]
            if parameter.quantity.whole:
                raise InvalidInput(_("{name} is a whole number, so it cannot be fitted.", name=parameter.in_words))
        self.axes = tuple(replace(axis, log=axis.log or axis.high >= 10 * axis.low > 0) for axis in bounds)
        self.count = sum(len(series.days) for series in observations)
        if self.count <= len(self.axes):
            raise InvalidInput(_("There must be more observations than parameters to fit."))
        self.days = observed_days(observations)
        self._meter = Meter(math.inf)
        self._allowance = math.inf
        self.tolerance = 1e-7 if model.forcings else 1e-8
        self.sizes = np.array([max(np.sqrt(np.mean(each.values**2)), 1e-9) for each in observations])
        self.binomial = np.array([each.kind == "positive" for each in observations])

    @contextmanager
    def allowed(self, work: float) -> Iterator[None]:
        """Inside, `predict` raises `GivenUp` once the solvers have done this much work."""
        with counted() as self._meter:
            self._allowance = work
            try:
                yield
            finally:
                self._allowance = math.inf

    def settings(self, points: Array) -> dict[str, Array]:
        return {axis.name: along(axis, points[:, i]) for i, axis in enumerate(self.axes)}

    def curves_of(self, run: Run) -> list[Array]:
        return predictions(self.observations, run)

    def predict(self, points: Array) -> list[list[Array] | None]:
        found: list[list[Array] | None] = []
        for batch in np.array_split(points, -(-len(points) // 4)):
            if self._meter.spent > self._allowance:
                raise GivenUp
            runs = runs_of(variants(self.scenario, self.settings(batch), drawn=False), self.days, self.tolerance)
            found += [self.curves_of(run) if isinstance(run, Run) else None for run in runs]
        return found

    def residuals(self, points: Array, noise: Array) -> Array:
        """A row for each point, in units of each column's noise."""
        rows = np.full((len(points), self.count), _FAR)
        for row, curves in zip(rows, self.predict(points), strict=True):
            if curves:
                row[:] = np.concatenate(
                    [s.residuals(c) / n for s, c, n in zip(self.observations, curves, noise, strict=True)]
                )
        return rows

    def noise(self, curves: Sequence[Array]) -> Array:
        """Each column's root mean squared residual, down to the solver's own error. A binomial one has none to fit."""
        spread = np.array(
            [np.sqrt(np.mean(s.residuals(c) ** 2)) for s, c in zip(self.observations, curves, strict=True)]
        )
        return np.where(self.binomial, 1.0, np.maximum(spread, 1e-6 * self.sizes))

    def exact(self, noise: Array) -> Sequence[bool]:
        """Whether all that is left of each column's noise may be the solver's."""
        return [not binomial and size < 1e-4 for binomial, size in zip(self.binomial, noise / self.sizes, strict=True)]
