"""Edits of an axis, and of the tables of ranges to draw from or to fit within."""

from callbacks.edits.typed_numbers import typed
from chagas.arguments import one_of
from chagas.definition.parameters import Parameter
from chagas.errors import InvalidInput
from chagas.scenarios.ranges import Range, range_around, variable
from chagas.sharing.address import Address
from chagas.sharing.view_keys import read_range, read_ranges, write_range, write_ranges
from chagas.text.language import _
from layouts.parts.actions import AddRange, RemoveRange, SetAxis, SetRange


def _with_part(parameter: Parameter, span: Range, part: str, text: str) -> Range:
    if len(span) < 2:
        raise InvalidInput(_("A range is a low value and a high value, and then optionally log."))
    low, high, *scale = span
    if part == "scale":
        return (low, high, "log") if text == "log" else (low, high)
    if part == "low":
        return (typed(parameter, text), high, *scale)
    return (low, typed(parameter, text), *scale)


def with_axis(address: Address, action: SetAxis, text: str) -> Address:
    key = one_of(action.axis, "xy", "axis") + "range"
    span = read_range(address.view.get(key, action.shown))
    span = _with_part(variable(address.model, action.variable), span, action.part, text)
    return address.viewing(**{action.axis: action.variable, key: write_range(span)})


def with_table(address: Address, action: AddRange | SetRange | RemoveRange, text: str) -> Address:
    key = one_of(action.table, ("ranges", "free"), "key")
    ranges = read_ranges(address.view.get(key, action.shown))
    if isinstance(action, AddRange):
        name = variable(address.model, text).name
        ranges[name] = range_around(address.scenario, name)
    elif isinstance(action, RemoveRange):
        ranges.pop(action.variable, None)
    else:
        name = one_of(action.variable, ranges, "parameter")
        ranges[name] = _with_part(variable(address.model, name), ranges[name], action.part, text)
    return address.viewing(**{key: write_ranges(ranges)})
