"""A run with chance as its engine takes it: whole numbers to start from, and the days on which it must stop."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from chagas.arrays import Array
from chagas.definition.model import Model
from chagas.definition.parameters import Values
from chagas.simulation.chance.pools import pools_at
from chagas.simulation.chance.source import constants_read

_SLOTS = 128  # in one delay, for the eggs
_NARROWEST = 0.02  # days in a slot
_WIDEST = 0.5


@dataclass(frozen=True)
class ChancePlan:
    days: Array
    pools: Array  # on day 0
    constants: Array  # a row for each phase
    stops: Array  # each with its day, the phases before it and one delay on, and its place in `days` or −1
    delay: float
    slot: float
    slots: int
    has_eggs: bool  # on day 0


def _whole(number: Any) -> float:
    return float(math.floor(number + 0.5))


@np.errstate(all="ignore")
def with_whole_totals(model: Model, values: Values) -> dict[str, Any]:
    """The derived values, once each total that bounds a state is rounded."""
    totals = {state.within for state in model.states}
    known = model.derive(values)
    for name in (*model.parameters, *model.constants):
        value = model.constants[name](known) if name in model.constants else known[name]
        known[name] = np.float64(_whole(value)) if name in totals else value
    return known


def _start(model: Model, values: Values) -> dict[str, Any]:
    """Rounding keeps the order of two numbers, so no state comes to pass its total."""
    exact = model.derive(values)
    states = {state.name: _whole(model.value_of(state.on_day_0, exact)) for state in model.states}
    return with_whole_totals(model, values) | states


class Rounded(NamedTuple):
    label: object
    exact: float
    whole: float


def rounded_numbers(model: Model, values: Values) -> list[Rounded]:
    """The totals and the starts that were not whole."""
    exact = model.derive(values)
    start = _start(model, values)
    totals = {state.within for state in model.states} & exact.keys()
    found = [
        Rounded(each.label, exact[each.total], start[each.total]) for each in model.populations if each.total in totals
    ]
    found += [Rounded(each.label, model.value_of(each.on_day_0, exact), start[each.name]) for each in model.states]
    return [each for each in found if not math.isclose(each.exact, each.whole, rel_tol=1e-12)]


def plan_chance(
    model: Model, base: Values, phases: Sequence[tuple[float, Values]], days: Array, *, has_eggs: bool = True
) -> ChancePlan:
    """`days` must rise. The run goes one delay further, to see whether any egg is left."""
    delay = float(base[model.delay]) if model.delay else 0.0
    slot = min(max(delay / _SLOTS, _NARROWEST), _WIDEST) if delay else 1e9
    end = days[-1] + (delay and delay + slot)
    begins = np.array([day for day, _values in phases])
    turns = np.concatenate([begins, begins - delay])  # an egg takes the values of the day on which it hatches
    earliest = -delay if has_eggs else 0.0
    until = np.unique([0.0, *days, end, *turns[(turns > earliest) & (turns < end)]])
    middles = (np.append(earliest, until[:-1]) + until) / 2
    now, at_hatching = (np.maximum(np.searchsorted(begins, middles + ahead, "right") - 1, 0) for ahead in (0, delay))
    record = np.where(np.isin(until, days), np.searchsorted(days, until), -1)
    known = [with_whole_totals(model, values) for _day, values in phases]
    return ChancePlan(
        days=days,
        pools=pools_at(model, _start(model, base)),
        constants=np.array([[each[name] for name in constants_read(model)] for each in known], dtype=float),
        stops=np.column_stack([until, now, at_hatching, record]),
        delay=delay,
        slot=slot,
        slots=2 ** math.ceil(math.log2(delay / slot + 4)),
        has_eggs=has_eggs,
    )
