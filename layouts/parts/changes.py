"""Timed changes as the controls know them."""

import math
from dataclasses import replace
from typing import NamedTuple

from chagas.definition.model import Model
from chagas.definition.parameters import LONGEST_RUN, YEAR, Parameter, Quantity
from chagas.scenarios.clocks import SHORT_RUN, Clock
from chagas.scenarios.scenario import CHANGE_YEAR, Change, Scenario, model_of
from chagas.text.language import Text, _
from chagas.text.numerals import show
from layouts.parts import actions

_DAYS = Quantity(Text("days"), LONGEST_RUN * YEAR)
CHANGE_DAY = Parameter("day", 0, (0, _DAYS.most), _DAYS, Text("From day"), Text("From day"))


def length_in_days(model: Model) -> Parameter | None:
    """In place of `years`, where a user's text asks for a short run."""
    years = model.parameters["years"]
    if not model.text or years.default > SHORT_RUN:
        return None
    default, low, high = (Clock(in_days=True).of_years(each) for each in (years.default, *years.slider))
    ends = (float(f"{low:.1g}"), float(f"{high:.1g}"))
    return replace(years, default=default, slider=ends, quantity=_DAYS, help=Text("Links hold it in years."))


class Placed(NamedTuple):
    change: Change
    place: str  # among the changes of its parameter

    def key(self, part: str) -> str:
        return actions.SetChange(self.change.name, self.place, part).key


def placed_changes(scenario: Scenario) -> list[Placed]:
    """By parameter and then by year, so that no row changes places in a drag."""
    timed = {change.name for change in scenario.changes}
    return [
        Placed(change, str(place))
        for name in model_of(scenario).parameters
        if name in timed
        for place, change in enumerate(each for each in scenario.changes if each.name == name)
    ]


def year_step(years: float) -> float:
    """By which a drag or a key moves a change: a power of ten, of which the run holds 30 to 300."""
    return float(10.0 ** math.floor(math.log10(years / 30)))


def from_then_on(label: str, year: float, clock: Clock) -> str:
    if clock.in_days:
        return _("{name}, from day {day}", name=label, day=show(clock.of_years(year), 6))
    return _("{name}, from year {year}", name=label, year=show(year, 6))


def time_of_a_change(clock: Clock) -> Parameter:
    return CHANGE_DAY if clock.in_days else CHANGE_YEAR
