"""A fitted parameter's 95% interval, by profile likelihood."""

import math
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq, least_squares

from chagas.arrays import Array
from chagas.fitting.by_age.peaks import DROP
from chagas.fitting.by_age.problem import SurveyProblem

_FIRST_STEP = 0.01  # of the parameter's range


class End(NamedTuple):
    share: float  # of the way between the bounds
    is_a_bound: bool


class Profile:
    """The likelihood along one parameter, with the others at their best."""

    def __init__(self, problem: SurveyProblem, point: Array, place: int) -> None:
        self._problem = problem
        self._best = float(point[place])
        self._drops = {self._best: 0.0}
        self._place = place
        self._top = problem.log_likelihood(point)
        self._others = {self._best: np.delete(point, place)}  # by the share at which they were best

    def _best_at(self, share: float) -> Array:
        def whole(others: Array) -> Array:
            return np.insert(others, self._place, share)

        def misses(shifted: Array) -> Array:
            return self._problem.residuals(whole(shifted - 1)[None], np.ones(1))[0]

        others = self._others[min(self._others, key=lambda known: abs(known - share))]
        if len(others):  # shifted from 0, as SciPy's steps are relative
            others = least_squares(misses, others + 1, bounds=(1, 2), diff_step=1e-5, ftol=1e-5, max_nfev=20).x - 1
        self._others[share] = others
        return whole(others)

    def _beyond(self, share: float) -> float:
        """The root of a drop is nearly a straight line."""
        if share not in self._drops:  # a second search might end elsewhere, and spoil a bracket
            self._drops[share] = self._top - self._problem.log_likelihood(self._best_at(share))
        return math.sqrt(max(self._drops[share], 0)) - math.sqrt(DROP)

    def end(self, direction: int) -> End:
        """Steps grow until one passes it."""
        inside = self._best
        step = _FIRST_STEP
        while (outside := min(max(inside + direction * step, 0.0), 1.0)) != inside:
            if self._beyond(outside) > 0:
                return End(brentq(self._beyond, inside, outside, xtol=2e-5), is_a_bound=False)
            inside = outside
            step *= 2.5
        return End(inside, is_a_bound=True)
