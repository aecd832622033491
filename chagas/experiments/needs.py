"""The least of one lever that meets a goal, given the others."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from chagas.arrays import Array
from chagas.experiments.gauged import Gauged
from chagas.experiments.goals import Goal, LongRun, long_run
from chagas.scenarios.scenario import Scenario, varied

_SPLITS = 48  # of a bracket, in each round
_ROUNDS = 4
_HALVINGS = 12  # where each try is a simulated cycle


@dataclass(frozen=True)
class Need:
    met_now: bool
    edge: float | None  # the value at which that changes, if it does anywhere
    enough: float | None = None  # a round value on the safe side of the edge
    digits: int = 3  # that its reading needs


class _Bracket(NamedTuple):
    missed: float
    met: float


@dataclass(frozen=True)
class Finder:
    """The scenario has no timed changes."""

    scenario: Scenario
    lever: Gauged
    goal: Goal

    def candidates(self) -> Array:
        """Rising, over all that has meaning."""
        parameter = self.lever.parameter
        low, high = parameter.slider
        wide = np.geomspace(1e-6 * (low or high), parameter.quantity.most, 120)
        zero = [] if parameter.positive or self.lever.gauge.inverse else [0.0]
        within = self.lever.values_along(self.lever.axis(), 60)
        values = np.concatenate([wide, zero, within, [self.lever.now]])
        return np.unique(values.round() if parameter.quantity.whole else values)

    def long_run(self, values: Array) -> LongRun:
        return long_run(self.scenario, {self.lever.name: values})

    def at(self, value: float) -> Scenario:
        return varied(self.scenario, {self.lever.name: float(value)})

    def _bracket(self, values: Array, met: NDArray[np.bool_]) -> _Bracket | None:
        """The nearest change: toward less if the goal is met now, and otherwise toward more, or failing that less."""
        here = int(np.searchsorted(values, self.lever.now))
        stronger = -1 if self.lever.lever.divides else 1
        for step in [-stronger] if met[here] else [stronger, -stronger]:
            onward = np.arange(here, len(values) if step > 0 else -1, step)
            for changed in onward[met[onward] != met[here]][:1]:
                near, far = values[changed - step], values[changed]
                return _Bracket(far, near) if met[here] else _Bracket(near, far)
        return None

    def _halved(self, bracket: _Bracket) -> _Bracket:
        for _halving in range(_HALVINGS):
            middle = math.sqrt(bracket.missed * bracket.met) or (bracket.missed + bracket.met) / 2
            found = self.long_run(np.array([middle]))
            on_cycle = found.cycling.any()
            shortfall = self.goal.shortfall_on_cycle(self.at(middle)) if on_cycle else self.goal.shortfall(found).item()
            bracket = bracket._replace(missed=middle) if shortfall > 0 else bracket._replace(met=middle)
        return bracket

    def _narrowed(self, bracket: _Bracket) -> _Bracket:
        if self.lever.parameter.quantity.whole and abs(bracket.missed - bracket.met) <= 1:
            return bracket
        for _round in range(_ROUNDS):
            values = np.linspace(bracket.missed, bracket.met, _SPLITS + 1)
            found = self.long_run(values)
            if found.cycling.any():
                return self._halved(bracket)
            missed = np.flatnonzero(self.goal.shortfall(found)[:-1] > 0).max(initial=0)
            bracket = _Bracket(values[missed], values[missed + 1])
        return bracket

    def _rounded(self, bracket: _Bracket, digits: int) -> float:
        """Away from the side that misses. A value that is round already is within rounding of the bracket's end."""
        missed, met = (float(self.lever.gauge.reading(end)) for end in bracket)
        if not 0 < met < math.inf:
            return float(bracket.met)
        unit = 10.0 ** (math.floor(math.log10(met)) - digits + 1)
        unit = max(unit, 1) if self.lever.parameter.quantity.whole else unit
        reading = unit * (math.ceil(met / unit - 1e-9) if met > missed else math.floor(met / unit + 1e-9))
        return min(self.lever.value_at(float(f"{reading:.{digits}g}")), self.lever.parameter.quantity.most)

    def need(self, values: Array, met: NDArray[np.bool_]) -> Need:
        """From rising values, the present one among them, and whether the goal is met at each."""
        met_now = bool(met[np.searchsorted(values, self.lever.now)])
        bracket = self._bracket(values, met)
        if bracket is None:
            return Need(met_now, edge=None)
        bracket = self._narrowed(bracket)
        for digits in range(3, 8):
            enough = self._rounded(bracket, digits)
            is_safe = (enough - bracket.met) * (bracket.met - bracket.missed) >= 0
            if is_safe and (met_now or self.lever.amount(enough, digits) != self.lever.amount(self.lever.now, digits)):
                return Need(met_now, float(bracket.met), enough, digits)
        return Need(met_now, float(bracket.met), float(bracket.met), digits=7)
