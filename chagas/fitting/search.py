"""The search for the best fit: SciPy's least squares within bounds, from several seeded starts."""

import time
from collections.abc import Sequence
from contextlib import suppress

import numpy as np
from scipy.optimize import least_squares

from chagas.arguments import LARGEST_SEED, whole_number
from chagas.arrays import Array
from chagas.definition.axes import Axis, along, share_of
from chagas.definition.model import Model
from chagas.errors import InvalidInput, SolverError
from chagas.experiments.batches import FAILED, OK
from chagas.experiments.outcomes import runs_of, variants
from chagas.experiments.sampling import latin_hypercube
from chagas.fitting.estimates import Fit, summarised
from chagas.scenarios.ranges import Ranges, checked_ranges, current_value
from chagas.scenarios.scenario import Scenario, model_of
from chagas.simulation.runs import Run
from chagas.tables.observations import Observations, observed_days, predictions
from chagas.text.language import _

MOST_FREE = 10
MOST_STARTS = 200
SECONDS_PER_START = 20  # past this a start counts as failed, so that no request hangs
_FAR = 1e6  # the residual of a run that failed


class _GivenUp(Exception):
    """A start ran out of time, or found no run that could be solved."""


def usual_starts(model: Model, free: int) -> int:
    """A model with seasons is far slower to run."""
    return 4 if model.forcings else min(8 * free, 32)


class Search:
    """The parameters move in the unit cube, by their logarithms where the bounds span a decade.

    Each row is one start: its status, minus its log-likelihood, and the point it reached.
    """

    def __init__(
        self, scenario: Scenario, observations: Observations, free: Ranges, starts: int | None = None, seed: int = 0
    ) -> None:
        model, self.scenario, self.observations = model_of(scenario), scenario, observations
        bounds = checked_ranges(model, free, MOST_FREE)
        for axis in bounds:
            if model.variables[axis.name].quantity.whole:
                raise InvalidInput(_("{name} is a whole number, so it cannot be fitted.", name=axis.name))
        self.axes = tuple(Axis(a.name, a.low, a.high, a.log or a.high >= 10 * a.low > 0) for a in bounds)
        self.count = sum(len(series.days) for series in observations)
        if self.count <= len(self.axes):
            raise InvalidInput(_("There must be more observations than parameters to fit."))
        usual = usual_starts(model, len(self.axes))
        self.size = whole_number(usual if starts is None else starts, 1, MOST_STARTS, "starts")
        self.seed, self.width = whole_number(seed, 0, LARGEST_SEED, "seed"), 2 + len(self.axes)
        self.days, self._deadline = observed_days(observations), np.inf
        self.tolerance = 1e-7 if model.forcings else 1e-8
        self._sizes = np.array([max(np.sqrt(np.mean(each.values**2)), 1e-9) for each in observations])
        self.binomial = np.array([each.kind == "positive" for each in observations])

    def settings(self, points: Array) -> dict[str, Array]:
        return {axis.name: along(axis, points[:, i]) for i, axis in enumerate(self.axes)}

    def predict(self, points: Array) -> list[list[Array] | None]:
        found: list[list[Array] | None] = []
        for batch in np.array_split(points, -(-len(points) // 4)):
            if time.monotonic() > self._deadline:
                raise _GivenUp
            runs = runs_of(variants(self.scenario, self.settings(batch), drawn=False), self.days, self.tolerance)
            found += [predictions(self.observations, run) if isinstance(run, Run) else None for run in runs]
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
        return np.where(self.binomial, 1.0, np.maximum(spread, 1e-6 * self._sizes))

    def exact(self, noise: Array) -> list[bool]:
        """Whether all that is left of each column's noise may be the solver's."""
        return [not binomial and size < 1e-4 for binomial, size in zip(self.binomial, noise / self._sizes, strict=True)]

    def _descend(self, point: Array, noise: Array) -> Array:
        # SciPy's first step is no longer than the start's distance from the origin, so the origin is moved away.
        shift = 0.0 if np.linalg.norm(point) > 0.05 else 0.1

        def misses(shifted: Array) -> Array:
            return self.residuals(np.clip(shifted - shift, 0, 1)[None], noise)[0]

        def slopes(shifted: Array) -> Array:
            at = np.clip(shifted - shift, 0, 1)
            steps = np.where(at < 0.5, 1e-4, -1e-4)
            rows = self.residuals(np.vstack([at, at + np.diag(steps)]), noise)
            return (rows[1:] - rows[0]).T / steps

        found = least_squares(misses, point + shift, slopes, (shift, 1 + shift), ftol=1e-6, xtol=1e-7, max_nfev=60)
        return np.clip(found.x - shift, 0, 1)

    def _first_point(self, number: int, noise: Array) -> Array:
        """Start 0 is the sliders. Each other is the best of a small hypercube of its own."""
        if number == 0:
            return np.nan_to_num([share_of(axis, current_value(self.scenario, axis.name)) for axis in self.axes])
        points = latin_hypercube(len(self.axes), 2 * len(self.axes) ** 2, (self.seed * 1000 + number) % 2**32)
        return np.asarray(points[np.argmin((self.residuals(points, noise) ** 2).sum(axis=1))])

    def _start(self, number: int) -> list[float]:
        noise = np.where(self.binomial, 1.0, self._sizes / 10)
        point = self._first_point(number, noise)
        # With several columns, weighting each by its own noise and fitting again maximises the likelihood.
        for _round in range(3 if len(noise) > 1 and not self.binomial.all() else 1):
            point = self._descend(point, noise)
            (curves,) = self.predict(point[None])
            if curves is None:
                raise _GivenUp
            noise = self.noise(curves)
        costs = [
            np.sum(each.residuals(curve) ** 2) / 2 if each.kind == "positive" else len(curve) * np.log(size)
            for each, curve, size in zip(self.observations, curves or (), noise, strict=True)
        ]
        return [OK, sum(costs), *point]

    def rows(self, start: int, stop: int) -> Array:
        rows = np.full((stop - start, self.width), float(FAILED))
        for row, number in zip(rows, range(start, stop), strict=True):
            self._deadline = time.monotonic() + SECONDS_PER_START
            with suppress(_GivenUp), np.errstate(all="ignore"):
                row[:] = self._start(number)
        self._deadline = np.inf
        return rows

    def result(self, rows: Array) -> Fit:
        finished = rows[(rows[:, 0] == OK) & np.isfinite(rows).all(axis=1)]
        best = finished[np.argmin(finished[:, 1])] if len(finished) else None
        if best is None or self.predict(point := np.clip(best[None, 2:], 0, 1))[0] is None:
            raise SolverError(_("No start gave a run that could be solved in time. Narrow the bounds."))
        agreeing = int((finished[:, 1] < best[1] + 0.5).sum())
        return summarised(self, point[0], tried=len(rows), agreeing=agreeing, failed=len(rows) - len(finished))
