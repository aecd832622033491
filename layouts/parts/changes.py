"""Timed changes as the controls know them."""

import math
from typing import NamedTuple

from chagas.scenarios.scenario import Change, Scenario, model_of
from layouts.parts import actions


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
