"""The parameters that a user may vary, and their checked ranges."""

from collections.abc import Mapping, Sequence
from typing import Any

from chagas.definition.axes import Axis
from chagas.definition.model import Model
from chagas.definition.parameters import Parameter
from chagas.errors import InvalidInput
from chagas.scenarios.scenario import Scenario, model_of, unknown_name, values_on_day_0
from chagas.text.language import _

Range = Sequence[Any]  # low and high, then optionally "log"
Ranges = Mapping[str, Range]


def variable(model: Model, name: object) -> Parameter:
    if not isinstance(name, str) or name not in model.variables:
        raise unknown_name(model, str(name), model.variables)
    if name == "years":
        raise InvalidInput(_("The length of the run cannot be varied. Set it instead."))
    return model.variables[name]


def current_value(scenario: Scenario, name: str) -> float:
    """The value in force on day 0."""
    values = values_on_day_0(scenario)
    return float(values[name] if name in values else model_of(scenario).derive(values)[name])


def checked_axis(model: Model, name: str, span: Range) -> Axis:
    parameter = variable(model, name)
    if not isinstance(span, tuple | list) or len(span) < 2 or list(span[2:]) not in ([], ["log"]):
        raise InvalidInput(_("A range is a low value and a high value, and then optionally log."))
    low = parameter.check(span[0])
    high = parameter.check(span[1])
    if not low + 1e-9 * abs(low) < high:
        raise InvalidInput(
            _("The range of {name} must go from a lower value to a higher one.", name=parameter.in_words)
        )
    if len(span) == 3 and low <= 0:
        raise InvalidInput(_("A logarithmic range of {name} must start above 0.", name=parameter.in_words))
    return Axis(name, low, high, len(span) == 3)


def axis_of(scenario: Scenario, name: str, span: Range | None, default: Axis | None = None) -> Axis:
    """The range asked for. Otherwise the default or the slider's, widened to hold the current value."""
    if span is not None:
        return checked_axis(model_of(scenario), name, span)
    parameter = variable(model_of(scenario), name)
    now = current_value(scenario, name)
    axis = default or Axis(name, *parameter.slider, parameter.log)
    low = now if now < axis.low and (now > 0 or not axis.log) else axis.low
    return Axis(name, low, min(max(axis.high, now), parameter.quantity.most), axis.log)


def two_axes(model: Model, x: Axis, y: Axis) -> None:
    if set(model.moved_by(x.name)).intersection(model.moved_by(y.name)):
        names = {"x": model.variables[x.name].in_words, "y": model.variables[y.name].in_words}
        raise InvalidInput(_("{x} and {y} move the same parameter. Choose another axis.", **names))


def checked_ranges(model: Model, ranges: Ranges, most: int) -> tuple[Axis, ...]:
    if not isinstance(ranges, Mapping) or not 0 < len(ranges) <= most:
        raise InvalidInput(_("Give ranges for 1 to {most} parameters.", most=most))
    axes = tuple(checked_axis(model, name, span) for name, span in ranges.items())
    for i, axis in enumerate(axes):
        for other in axes[:i]:
            two_axes(model, other, axis)
    return axes


def range_around(scenario: Scenario, name: str) -> tuple[float, float]:
    """Within ±50% of the current value, or the slider's range where that is no range."""
    parameter = model_of(scenario).variables[name]
    now = current_value(scenario, name)
    low, high = sorted([float(f"{now / 2:.4g}"), float(f"{now * 1.5:.4g}")])
    low = max(low, parameter.quantity.least)
    high = min(high, parameter.quantity.most)
    if parameter.quantity.whole:
        low = max(round(low), 1 if parameter.positive else 0)
        high = round(high)
    return (low, high) if high > low and abs(high) > 1e-29 else parameter.slider


def range_of(axis: Axis) -> Range:
    return (axis.low, axis.high, "log") if axis.log else (axis.low, axis.high)
