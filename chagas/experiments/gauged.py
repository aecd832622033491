"""A lever in its own units."""

import math
from dataclasses import dataclass

import numpy as np

from chagas.arrays import Array
from chagas.definition.axes import Axis, along
from chagas.definition.model import Model
from chagas.definition.parameters import SMALLEST, Parameter
from chagas.definition.parts import Gauge, Lever
from chagas.errors import InvalidInput
from chagas.models.gauges import plain_gauge
from chagas.scenarios.ranges import current_value
from chagas.scenarios.scenario import Scenario, model_of
from chagas.text.language import _
from chagas.text.numerals import show


def gauge_of(model: Model, name: str) -> Gauge:
    declared = (lever.gauge for lever in model.levers if lever.parameter == name and lever.gauge)
    return next(declared, None) or plain_gauge(model.parameters[name])


def able_to_read(gauge: Gauge, parameter: Parameter, *values: float) -> Gauge:
    """That gauge, or else the parameter's own units: a rate of 0 is no number of days."""
    return gauge if all(math.isfinite(gauge.reading(value)) for value in values) else plain_gauge(parameter)


def _amount(gauge: Gauge, value: float, digits: int) -> str:
    return str(gauge.amount).format(n=show(gauge.reading(value), digits))


@dataclass(frozen=True)
class Gauged:
    lever: Lever
    parameter: Parameter
    gauge: Gauge
    now: float  # the parameter's value on day 0

    @classmethod
    def of(cls, scenario: Scenario, lever: Lever) -> "Gauged":
        parameter = model_of(scenario).parameters[lever.parameter]
        gauge = lever.gauge or plain_gauge(parameter)
        return cls(lever, parameter, gauge, current_value(scenario, parameter.name))

    @property
    def name(self) -> str:
        return self.parameter.name

    def amount(self, value: float, digits: int = 3) -> str:
        return _amount(able_to_read(self.gauge, self.parameter, value), value, digits)

    def state(self, value: float) -> str:
        gauge = able_to_read(self.gauge, self.parameter, value)
        return str(gauge.state).replace("{amount}", self.amount(value))

    def demand(self, value: float, digits: int) -> str:
        gauge = able_to_read(self.gauge, self.parameter, value, self.now)
        now = gauge.brief.format(n=show(gauge.reading(self.now), digits))
        return str(gauge.demand).format(need=_amount(gauge, value, digits), now=now)

    def value_at(self, reading: float) -> float:
        """To two digits more than the reading has, so that a link stays short and the reading comes back."""
        digits = len(f"{reading:.12e}".partition("e")[0].rstrip("0").replace(".", ""))
        return float(f"{self.gauge.value(reading):.{max(digits, 3) + 2}g}")

    def strong_value(self) -> float:
        """For a campaign: halfway along the slider to its strong end, or three times as strong if it is near there."""
        low, high = self.parameter.slider
        end = low if self.lever.divides else high
        halfway = math.sqrt(max(self.now, low) * end) if self.parameter.log else (self.now + end) / 2
        if self.lever.divides:
            value = min(halfway, self.now / 3)
        else:
            value = min(max(halfway, 3 * self.now), self.parameter.quantity.most)
        if self.parameter.quantity.whole:
            return float(round(value))
        rounded = self.value_at(float(f"{self.gauge.reading(value):.2g}"))
        return min(rounded, self.parameter.quantity.most) if rounded >= SMALLEST else self.now

    def axis(self, *held: float) -> Axis:
        """Of readings: the slider's range, widened to round ends that hold these values and the present one."""
        low, high = sorted(float(self.gauge.reading(end)) for end in self.parameter.slider)
        log = self.parameter.log or self.gauge.inverse
        high = high if math.isfinite(high) else 1000 * low
        for reading in (float(self.gauge.reading(value)) for value in (self.now, *held)):
            if high < reading < math.inf:
                high = 10.0 ** math.ceil(math.log10(reading) + 0.1)
            elif 0 < reading < low:
                low = 10.0 ** math.floor(math.log10(reading) - 0.1)
        least, most = sorted(float(self.gauge.reading(end)) for end in (SMALLEST, self.parameter.quantity.most))
        return Axis(self.name, low and max(low, least), min(high, most), log)

    def values_along(self, axis: Axis, count: int) -> Array:
        values = self.gauge.value(along(axis, np.linspace(0, 1, count)))
        values = np.where(values > 0, np.clip(values, SMALLEST, self.parameter.quantity.most), 0.0)  # for rounding
        return values.round() if self.parameter.quantity.whole else values


def require_levers(model: Model) -> None:
    if not model.levers:
        raise InvalidInput(_("The model {model} has no control measures.", model=model.name))


def gauged_levers(scenario: Scenario) -> list[Gauged]:
    model = model_of(scenario)
    require_levers(model)
    return [Gauged.of(scenario, lever) for lever in model.levers]
