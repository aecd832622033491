"""What the browser needs to move a plot's curves and markers by itself. assets/live reads it.

A plot's `recipe` says which curves it holds, and each trace's `meta` says what the trace is.
"""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from chagas.scenarios.ranges import current_value
from chagas.scenarios.scenario import Scenario
from layouts.parts.components import Plot
from layouts.parts.figures import Part, click_key
from layouts.parts.text import bare, in_plot

Role = Literal["curve", "end-labels", "path-ends", "steady", "periods", "changes", "change-words"]
Recipe = dict[str, Any]


def in_role(role: Role, trace: Part) -> Part:
    return trace | {"meta": role}


class Curve(NamedTuple):
    part: str  # a formula
    whole: str = ""  # the formula of what it is a percent of
    noise: float = 0  # its end reads as 0 below this share of the plot's highest


def through_time(
    curves: Sequence[Curve],
    *,
    stacked: bool = False,
    log: bool = False,
    headroom: float = 1,
    last_day: float | None = None,
) -> Recipe:
    """`last_day` is for a run that does not end with the scenario's years."""
    return {
        "kind": "stack" if stacked else "lines",
        "curves": [each._asdict() for each in curves],
        "isLog": log,
        "headroom": headroom,
        "lastDay": last_day,
    }


def path_of(up: str, across: str | None) -> Recipe:
    """With nothing `across`, the column against itself one delay earlier."""
    return {"kind": "path", "up": up, "across": across, "lastDay": None}


def without_curves(name: str, title: object, marks: Sequence[Part] = (), **more: Any) -> Plot:
    """A plot in a drag that the browser draws. It keeps the rest from its last whole figure."""
    return Plot(id=f"plot-{name}", title=in_plot(title), label=bare(title), marks=list(marks), **more)


class Reading(NamedTuple):
    """A marker's place along an axis: a variable on day 0 times `factor`, or with `inverse` that over the variable."""

    name: str
    edit: str  # that sets it
    factor: float = 1
    inverse: bool = False

    def of(self, scenario: Scenario) -> float:
        value = current_value(scenario, self.name)
        if self.inverse:
            return self.factor / value if value else 1e30
        return self.factor * value


def plain_readings(scenario: Scenario, *names: str) -> list[Reading]:
    return [Reading(name, click_key(scenario, name)) for name in names]
