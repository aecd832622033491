"""What a model declares. The solvers, the sliders, the links and the page all come from this."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np

from chagas.arrays import Array
from chagas.definition.formulas import evaluate, names_in
from chagas.definition.parameters import Choice, Dial, Group, Limit, Origin, Parameter, Value, Values
from chagas.definition.theory import Theory
from chagas.text.language import Text


@dataclass(frozen=True)
class Column:
    """A population in the results. Unless it is a `State`, it is one of the model's terms."""

    name: str
    label: Text
    colour: str  # a custom property of the style sheet


@dataclass(frozen=True)
class State(Column):
    rate: str  # the formula of its derivative
    number: str = ""  # the equation's number in the paper
    start: str = ""  # a formula; by default the parameter `<name>_0`
    within: str = ""  # the formula of a total that it is part of


@dataclass(frozen=True)
class Population:
    """Columns that are drawn together, and the share of them that is infected."""

    name: str
    label: Text
    unit: Text | str
    columns: tuple[str, ...]
    infected: str = ""
    total: str = ""
    stacked: bool = False
    individuals: bool = True  # False where the columns are shares


@dataclass(frozen=True)
class Number:
    """A derived value worth showing."""

    name: str
    label: Text
    unit: Text | str = ""
    threshold: bool = False  # the outcome changes where it passes 1
    key: bool = False  # stands beside the verdict


@dataclass(frozen=True)
class Lever:
    """A control measure of strength θ, which multiplies or divides one parameter."""

    label: Text
    parameter: str
    divides: bool = False
    compare: str = ""  # a choice, under each of whose options the lever is drawn
    strongest: float = 25


@dataclass(frozen=True)
class Route:
    """An arrow of the diagram of who infects whom, between populations."""

    source: str
    target: str
    way: Literal["bite", "meal", "birth", "move"]
    parameter: str


@dataclass(frozen=True)
class Preset:
    name: str
    title: Text | str
    query: str = ""
    pin: str = ""  # a second start, added to the query and drawn faint
    pin_title: Text | str = ""


@dataclass(frozen=True)
class Forcing:
    """A known function of time, which between its breaks is smooth enough for a polynomial of this degree."""

    name: str
    description: Text
    value: Callable[[Values, Array], Array]
    breaks: Callable[[Values, float, float], Array]
    degree: int
    formula: str = ""  # of one piece, for the page
    periods: Callable[[Values, float, float], list[tuple[float, float]]] | None = None  # to shade, between two days
    periods_label: Text | str = ""


@dataclass(frozen=True, eq=False)
class Model:
    name: str
    title: Text
    summary: Text
    citation: Text | str
    origin: Origin  # of every parameter that names no other
    groups: tuple[Group, ...] = field(repr=False)
    start_here: tuple[str, ...]
    terms: Mapping[str, str] = field(repr=False)  # name to formula, each after those it uses
    states: tuple[State, ...] = field(repr=False)
    populations: tuple[Population, ...]
    presets: tuple[Preset, ...]
    levers: tuple[Lever, ...]
    routes: tuple[Route, ...]
    numbers: tuple[Number, ...] = ()
    limits: tuple[Limit, ...] = ()
    sums: tuple[Column, ...] = ()
    axes: tuple[Dial, ...] = ()  # dials with no slider, for maps
    forcings: tuple[Forcing, ...] = ()
    theory: Theory | None = None  # None where there are no steady states
    delay: str = ""  # the parameter that `past` looks back by
    days_per_unit: float = 1  # the unit of time of the rates
    new_cases: str = ""  # the formula of new human infections per unit of time
    endings: Mapping[str, Literal["cure", "death"]] = field(default_factory=dict)  # what ends a person's infection
    engine: str = "scipy"  # for one run
    hints: Callable[[Values], Mapping[str, str]] = lambda values: {}  # remarks beside sliders
    remarks: tuple[Text, ...] = ()  # misprints corrected, and other departures from the paper
    doi: str = ""

    def __repr__(self) -> str:
        return f"Model({self.name!r})"

    @cached_property
    def inputs(self) -> dict[str, Parameter | Choice]:
        """Everything a link can set, in the table's order."""
        return {row.name: row for group in self.groups for row in group.members if not isinstance(row, Dial)}

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        return {name: row for name, row in self.inputs.items() if isinstance(row, Parameter)}

    @cached_property
    def choices(self) -> dict[str, Choice]:
        return {name: row for name, row in self.inputs.items() if isinstance(row, Choice)}

    @cached_property
    def dials(self) -> dict[str, Dial]:
        sliders = [row for group in self.groups for row in group.members if isinstance(row, Dial)]
        return {dial.name: dial for dial in (*sliders, *self.axes)}

    @cached_property
    def variables(self) -> dict[str, Parameter]:
        """Every number that can be turned: parameters and dials."""
        return self.parameters | {name: dial.parameter for name, dial in self.dials.items()}

    @cached_property
    def defaults(self) -> dict[str, Value]:
        return {name: row.check(row.default) for name, row in self.inputs.items()}

    @cached_property
    def columns(self) -> dict[str, Column]:
        return {column.name: column for column in (*self.states, *self.sums)}

    @cached_property
    def constants(self) -> dict[str, str]:
        """The terms that depend on parameters alone."""
        found: dict[str, str] = {}
        for name, formula in self.terms.items():
            if names_in(formula) <= self.inputs.keys() | found.keys():
                found[name] = formula
        return found

    def origin_of(self, parameter: Parameter) -> Origin:
        return parameter.origin or self.origin

    def derive(self, values: Values) -> dict[str, Any]:
        """The values, with each choice as its option's position, and every constant term."""
        known: dict[str, Any] = {name: np.float64(values[name]) for name in self.parameters}
        for name, choice in self.choices.items():
            known[name] = [option.name for option in choice.options].index(values[name])
        with np.errstate(all="ignore"):
            for name, formula in self.constants.items():
                known[name] = evaluate(formula, known)
        return known

    def value_of(self, formula: str, known: Values) -> Any:
        """A formula of derived values and states, through whichever terms it needs."""
        terms = {name: self.value_of(self.terms[name], known) for name in names_in(formula) if name not in known}
        return evaluate(formula, {**known, **terms} if terms else known)

    def turned(self, values: Values, name: str, value: Any) -> dict[str, Any]:
        """The values with one parameter or dial set, unchecked."""
        if name not in self.dials:
            return {**values, name: value}
        with np.errstate(all="ignore"):
            return {**values, **self.dials[name].turn(self.derive(values), value)}

    def share_infected(self, population: Population, known: Values) -> Any:
        """NaN where the population is absent, or so nearly that the solvers no longer follow it."""
        total = np.asarray(self.value_of(population.total, known), dtype=float)
        return self.value_of(population.infected, known) / np.where(total > 1e-200, total, np.nan)
