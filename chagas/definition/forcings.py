"""Known functions of time, such as seasons and sprays. They are formulas too, so that the browser can compute them."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from chagas.arrays import Array
from chagas.definition.evaluation import evaluate
from chagas.definition.parameters import Values
from chagas.text.language import Text

AGE = "age"  # in a pulse's shape: the days since it began


class Timing(NamedTuple):
    first: float
    every: float
    length: float
    earliest: float  # the numbers of the pulses, where the one on day `first` is 0
    latest: float


@dataclass(frozen=True)
class Pulses:
    """Evenly spaced stretches of one shape. Each field is a formula of constants. Pulses that overlap add up."""

    shape: str  # it may also read `age`
    first: str  # a day
    every: str  # in days
    length: str
    count: str = ""  # without one, they have always been and never end

    def timing(self, known: Values) -> Timing:
        first, every, length = (float(evaluate(each, known)) for each in (self.first, self.every, self.length))
        if not self.count:
            return Timing(first, every, length, -math.inf, math.inf)
        return Timing(first, every, length, 0, float(evaluate(self.count, known)) - 1)

    def value(self, known: Values, days: Array) -> Array:
        first, every, length, earliest, latest = self.timing(known)
        total = np.zeros(days.shape)
        if latest < earliest:
            return total
        newest = np.minimum(np.floor((days - first) / every), latest)
        for back in range(math.ceil(length / every)):
            age = days - (first + (newest - back) * every)
            active = (newest - back >= earliest) & (age < length)
            total[active] += evaluate(self.shape, {**known, AGE: age[active]})
        return total

    def stretches(self, known: Values, start: float, end: float) -> Array:
        """A row of the first and the last day for each pulse that reaches between two days."""
        first, every, length, earliest, latest = self.timing(known)
        if latest < earliest:
            return np.zeros((0, 2))
        oldest = max(math.ceil((start - length - first) / every), earliest)
        newest = min(math.floor((end - first) / every), latest)
        begins = first + np.arange(oldest, newest + 1) * every
        return np.column_stack([begins, begins + length])


@dataclass(frozen=True)
class Forcing:
    """A sum of pulses, which formulas read by its name."""

    name: str
    description: Text
    parts: tuple[Pulses, ...]
    degree: int  # of a polynomial that follows it from one break to the next
    periods_label: Text | str = ""  # with one, the plots are shaded while a pulse lasts

    @property
    def formula(self) -> str:
        """Of one pulse, for the page, if all are alike."""
        return self.parts[0].shape if len(self.parts) == 1 else ""

    def value(self, known: Values, days: Array) -> Array:
        return np.sum([part.value(known, days) for part in self.parts], axis=0)

    def breaks(self, known: Values, start: float, end: float) -> Array:
        """The days on which it may jump or bend, among them all those between two others."""
        return np.unique(np.concatenate([part.stretches(known, start, end) for part in self.parts]))

    def periods(self, known: Values, start: float, end: float) -> list[tuple[float, float]]:
        """The stretches between two days in which some pulse lasts."""
        periods: list[tuple[float, float]] = []
        pulses = np.concatenate([part.stretches(known, start, end) for part in self.parts])
        for first, last in sorted(pulses.clip(start, end).tolist()):
            if periods and first <= periods[-1][1] + 1e-6:
                periods[-1] = (periods[-1][0], max(last, periods[-1][1]))
            elif first < last:
                periods.append((first, last))
        return periods
