"""The parameter table of a user's own model."""

import math
from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from chagas.definition.expressions import Expression, Name, Numeral
from chagas.definition.parameters import DAYS, LONGEST_RUN, SMALLEST, YEAR, Group, Origin, Parameter, Quantity
from chagas.models import common
from chagas.notation.definitions import LENGTH, Definition, Definitions
from chagas.notation.formulas import number_in
from chagas.notation.mistakes import InvalidText, Mistake
from chagas.text.language import Text, Verbatim, _
from chagas.text.numerals import show

LARGEST = 1e15
ORIGIN = Origin("own", Text("Set in the model's text."))
_HELP = Text("The slider starts at the value in the model's text, and leaves the text as it is.")
_FIRST_SLIDERS = 12
_LOG_FROM = 50  # the ratio of a range's ends


class Uses(NamedTuple):
    """The names that each part of a model depends on."""

    curves: set[str]  # the rates, the outputs and R_0
    starts: set[str]
    lag: set[str]
    lag_itself: Expression | None


def label_of(name: str, definition: Definition) -> Text:
    return Verbatim(definition.label or name)


def _refused(definition: Definition, message: str) -> InvalidText:
    return InvalidText([Mistake(definition.line, message)])


def _end(definition: Definition, end: Expression | None) -> float | None:
    if end is None:
        return None
    number = number_in(end)
    if number is None or not abs(number) <= LARGEST:
        raise _refused(definition, _("The ends of a range must be numbers, up to {most}.", most=show(LARGEST)))
    return number


def _slider(value: float, low: float | None, high: float | None) -> tuple[float, float]:
    """Where no end is given, it goes from 0 to about four times the value."""
    reach = min(float(f"{4 * abs(value):.1g}") or 1, LARGEST)
    if low is None:
        low = 0 if value >= 0 and (high is None or high > 0) else -reach
    if high is None:
        high = reach if reach > low else min(low + reach, LARGEST)
    return low, high


def _parameter(name: str, definition: Definition, never_negative: bool) -> Parameter:
    value = (number_in(definition.formula) or 0) + 0.0
    if not math.isfinite(value) or value and not SMALLEST <= abs(value) <= LARGEST:
        message = _("A parameter must be 0, or of a size from {least} to {most}.")
        raise _refused(definition, message.format(least=show(SMALLEST), most=show(LARGEST)))
    low = _end(definition, definition.right.low)
    high = _end(definition, definition.right.high)
    slider = _slider(value, low, high)
    if not slider[0] < slider[1]:
        raise _refused(definition, _("The range of {name} must go from a lower value to a higher one.", name=name))
    least = 0 if never_negative or low is not None and low >= 0 else -LARGEST
    most = LARGEST
    if definition.right.is_user:
        least = least if low is None else low
        most = most if high is None else high
    quantity = Quantity("", most, least=least)
    is_log = low is not None and high is not None and low > 0 and high / low >= _LOG_FROM
    return Parameter(name, value, slider, quantity, label_of(name, definition), _HELP, log=is_log)


def _in_its_role(found: Definitions, name: str, uses: Uses) -> Parameter:
    definition = found.parameters[name]
    state = next((state for state, start in found.starts.items() if start == name), None)
    bounds = found.bounds.get(state or "")
    is_lag = uses.lag_itself == Name(name)
    parameter = _parameter(name, definition, is_lag or bounds is not None and bounds.right.low == Numeral(0))
    if is_lag:
        most = min(parameter.quantity.most, DAYS.most)
        low, high = parameter.slider
        slider = (max(low, 0), min(high, most)) if high > 0 and low < most else (0, most)
        parameter = replace(parameter, slider=slider, quantity=replace(DAYS, most=most))
    if state and not definition.label:
        label = Text("{population} at the start", population=label_of(state, found.rates[state]))
        parameter = replace(parameter, label=label)
    if name in uses.lag:
        parameter = replace(parameter, fixed=common.DELAY.fixed)
    elif name in uses.starts and name not in uses.curves:
        parameter = replace(parameter, fixed=Text("it is a starting value"), start=True)
    if not parameter.quantity.least <= parameter.default <= parameter.quantity.most:
        refusal = _("{name} cannot be {value}.", name=name, value=show(parameter.default, 6))
        raise _refused(definition, f"{refusal} {parameter.allowed}")
    return parameter


def parameters_of(found: Definitions, uses: Uses) -> list[Parameter]:
    """In the text's order. `days` is one only where a formula reads it."""
    parameters = []
    mistakes = []
    for name, definition in sorted(found.parameters.items(), key=lambda pair: pair[1].line):
        if name != LENGTH or definition.right.is_user or name in uses.curves | uses.starts:
            try:
                parameters.append(_in_its_role(found, name, uses))
            except InvalidText as error:
                mistakes += error.mistakes
    if mistakes:
        raise InvalidText(mistakes)
    return parameters


def groups_of(parameters: list[Parameter], used: Collection[str], days: float) -> tuple[Group, ...]:
    years = days / YEAR
    length = common.run_length(years, origin=ORIGIN)
    length = replace(length, slider=(float(f"{years / 30:.1g}"), min(float(f"{years * 30:.1g}"), LONGEST_RUN)))
    return (
        Group(Text("More parameters"), tuple(each for each in parameters if each.name in used and not each.start)),
        Group(common.START_GROUP, (*(each for each in parameters if each.start), length)),
        Group(Text("In no equation"), tuple(each for each in parameters if each.name not in used)),
    )


def first_sliders(groups: tuple[Group, ...]) -> tuple[str, ...]:
    """Those of the equations, or with none the starts."""
    members = next(group.members for group in groups if group.members)
    return tuple(each.name for each in members[:_FIRST_SLIDERS] if each.name != "years")
