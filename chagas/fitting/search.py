"""The search for the best fit: SciPy's least squares within bounds, from several seeded starts."""

from contextlib import suppress

import numpy as np
from scipy.optimize import least_squares

from chagas.arguments import LARGEST_SEED, whole_number
from chagas.arrays import Array
from chagas.definition.axes import share_of
from chagas.definition.model import Model
from chagas.errors import SolverError
from chagas.experiments.batches import FAILED, OK, Rows, blank_rows, row_type
from chagas.experiments.sampling import latin_hypercube
from chagas.fitting.estimates import Fit, summarised
from chagas.fitting.problem import GivenUp, Problem
from chagas.scenarios.ranges import current_value
from chagas.scenarios.scenario import model_of
from chagas.simulation.work import SECOND
from chagas.text.language import _

MOST_STARTS = 200
WORK_PER_START = 20 * SECOND  # past this a start counts as failed, so that no request hangs


def usual_starts(model: Model, free: int) -> int:
    return 4 if model.slow else min(8 * free, 32)


class Search:
    """Each row is one start: minus its log-likelihood, and the point that it reached."""

    def __init__(self, problem: Problem, starts: int | None = None, seed: int = 0) -> None:
        self.problem = problem
        usual = usual_starts(model_of(problem.scenario), len(problem.axes))
        self.size = whole_number(usual if starts is None else starts, 1, MOST_STARTS, "starts")
        self.seed = whole_number(seed, 0, LARGEST_SEED, "seed")
        self.row = row_type("cost", point=len(self.problem.axes))

    def _descend(self, point: Array, noise: Array) -> Array:
        # SciPy's first step is no longer than the start's distance from the origin, so the origin is moved away.
        shift = 0.0 if np.linalg.norm(point) > 0.05 else 0.1

        def misses(shifted: Array) -> Array:
            return self.problem.residuals(np.clip(shifted - shift, 0, 1)[None], noise)[0]

        def slopes(shifted: Array) -> Array:
            at = np.clip(shifted - shift, 0, 1)
            steps = np.where(at < 0.5, 1e-4, -1e-4)
            rows = self.problem.residuals(np.vstack([at, at + np.diag(steps)]), noise)
            return (rows[1:] - rows[0]).T / steps

        found = least_squares(misses, point + shift, slopes, (shift, 1 + shift), ftol=1e-6, xtol=1e-7, max_nfev=60)
        return np.clip(found.x - shift, 0, 1)

    def _first_point(self, number: int, noise: Array) -> Array:
        """Start 0 is the sliders. Each other is the best of a small hypercube of its own."""
        problem = self.problem
        if number == 0:
            return np.nan_to_num([share_of(axis, current_value(problem.scenario, axis.name)) for axis in problem.axes])
        free = len(problem.axes)
        points = latin_hypercube(free, 2 * free**2, (self.seed * 1000 + number) % 2**32)
        return np.asarray(points[np.argmin((problem.residuals(points, noise) ** 2).sum(axis=1))])

    def _start(self, number: int) -> tuple[float, float, Array]:
        problem = self.problem
        noise = np.where(problem.binomial, 1.0, problem.sizes / 10)
        point = self._first_point(number, noise)
        # With several columns, weighting each by its own noise and fitting again maximises the likelihood.
        for _round in range(3 if len(noise) > 1 and not problem.binomial.all() else 1):
            point = self._descend(point, noise)
            (curves,) = problem.predict(point[None])
            if curves is None:
                raise GivenUp
            noise = problem.noise(curves)
        costs = [
            np.sum(each.residuals(curve) ** 2) / 2 if each.kind == "positive" else len(curve) * np.log(size)
            for each, curve, size in zip(problem.observations, curves or (), noise, strict=True)
        ]
        return OK, sum(costs), point

    def rows(self, start: int, stop: int) -> Rows:
        rows = blank_rows(self.row, stop - start)
        rows["status"] = FAILED
        for place, number in enumerate(range(start, stop)):
            with suppress(GivenUp), self.problem.allowed(WORK_PER_START), np.errstate(all="ignore"):
                rows[place] = self._start(number)
        return rows

    def result(self, rows: Rows) -> Fit:
        finished = rows[(rows["status"] == OK) & np.isfinite(rows["cost"]) & np.isfinite(rows["point"]).all(axis=1)]
        none_solved = SolverError(_("No start gave a run that could be solved in time. Narrow the bounds."))
        if not len(finished):
            raise none_solved
        best = finished[np.argmin(finished["cost"])]
        point = np.clip(best["point"], 0, 1)
        (curves,) = self.problem.predict(point[None])
        if curves is None:
            raise none_solved
        agreeing = int((finished["cost"] < best["cost"] + 0.5).sum())
        return self.summary(point, {"tried": len(rows), "agreeing": agreeing, "failed": len(rows) - len(finished)})

    def summary(self, point: Array, starts: dict[str, int]) -> Fit:
        return summarised(self.problem, point, starts)
