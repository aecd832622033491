"""What a model is made of, besides its parameters and its theory. A formula is a text; see docs/definition.md."""

from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

from chagas.properties import cached_property
from chagas.text.language import Text

Role = Literal["people", "bugs", "animals", "other"]


@dataclass(frozen=True)
class Column:
    """A curve in the results. Unless it is a `State`, it is one of the model's terms."""

    name: str
    label: Text
    colour: str  # a custom property of assets/theme.css
    _: KW_ONLY
    signed: bool = False  # it may be negative


@dataclass(frozen=True)
class State(Column):
    rate: str  # the formula of its derivative
    number: str = ""  # the equation's number in the paper
    start: str = ""  # the formula of its value on day 0, if that is not the parameter `<name>_0`
    within: str = ""  # the formula of a total that it is part of
    bounds: tuple[str, str] = ("", "")  # formulas, if any, between which a search for steady states stays

    @cached_property
    def on_day_0(self) -> str:
        return self.start or f"{self.name}_0"


@dataclass(frozen=True)
class Population:
    """Columns that are drawn in one plot."""

    name: str  # in outcomes and routes
    label: Text
    unit: Text | str
    columns: tuple[str, ...]
    _: KW_ONLY
    role: Role  # how sentences speak of it
    infected: str = ""  # the formula of all who carry the infection
    total: str = ""  # the formula of all
    lead: str = ""  # the column that stands for it, if that is neither `infected` nor its only one
    stacked: bool = False  # it divides another population into parts, and is not counted again
    individuals: bool = True  # False where the columns are shares

    @property
    def lead_column(self) -> str:
        """It gives the population its colour, is shaded in its plot, and is the usual outcome of a run."""
        if self.lead:
            return self.lead
        if self.infected in self.columns:
            return self.infected
        return self.columns[0] if len(self.columns) == 1 else ""


@dataclass(frozen=True)
class Number:
    """A constant term, or a number of the theory, that is worth showing."""

    name: str
    label: Text
    unit: Text | str = ""
    threshold: bool = False  # the outcome changes where it passes 1
    key: bool = False  # it stands beside the verdict


@dataclass(frozen=True)
class Gauge:
    """A lever's parameter as a student thinks of it: a death rate as a life, or a share as a percent."""

    title: Text | str  # of an axis, with the unit
    amount: Text | str  # a message with the field `n`
    demand: Text  # a sentence with the fields `need`, an amount, and `now`
    state: Text  # a few words for a plot, with the field `amount`
    brief: str = "{n}"  # for `now`, after the unit has been said
    factor: float = 1  # the reading is the parameter times this,
    inverse: bool = False  # or this over the parameter

    @np.errstate(divide="ignore")
    def reading(self, value: Any) -> Any:
        return np.divide(self.factor, value) if self.inverse else self.factor * value

    @np.errstate(divide="ignore")
    def value(self, reading: Any) -> Any:
        return np.divide(self.factor, reading) if self.inverse else reading / self.factor


@dataclass(frozen=True)
class Lever:
    """A control measure of strength θ, which multiplies one parameter."""

    label: Text
    parameter: str
    divides: bool = False  # θ divides it instead
    compare: str = ""  # a choice, under each of whose options the lever is drawn
    strongest: float = 25  # the largest θ that is drawn
    gauge: Gauge | None = None  # by default, the parameter as it is


@dataclass(frozen=True)
class Route:
    """An arrow of the diagram of who infects whom."""

    source: str  # a population
    target: str
    way: Literal["bite", "meal", "birth", "move"]
    parameter: str  # written on the arrow


@dataclass(frozen=True)
class Preset:
    name: str
    title: Text | str
    query: str = ""  # as in a link
    pin: str = ""  # a second start, added to the query and drawn faint
    pin_title: Text | str = ""


BASELINE = Preset("baseline", Text("Baseline"))


class Plane(NamedTuple):
    across: str
    up: str


@dataclass(frozen=True)
class Focus:
    """What the tools show until the user chooses."""

    parameter: str  # that is swept, drawn from a range, fitted, or given a new timed change
    curve: str  # the column that is drawn
    bifurcation: Plane | None = None  # a parameter and a column, if not those two
    phase: Plane | None = None  # two columns, or "past" and a column. By default, another column and `curve`


class Span(NamedTuple):
    least: float
    most: float
