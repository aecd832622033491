"""What a model declares. The solvers, the sliders, the links and the page all come from this."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from chagas.definition.cohort import Cohort
from chagas.definition.community import Community
from chagas.definition.events import Event
from chagas.definition.forcings import Forcing
from chagas.definition.parameters import Choice, Dial, Group, Limit, Origin, Parameter, Values
from chagas.definition.parsing import names_of
from chagas.definition.parts import Column, Focus, Lever, Number, Population, Preset, Route, Span, State
from chagas.definition.theory import Theory
from chagas.properties import cached_property
from chagas.text.language import Text

TIME = "t"  # the day, in a user's own model


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Declaration:
    """The fields of a `Model`, and the tables of its names. Nothing here takes them to be right."""

    name: str  # in links
    title: Text  # on the menu
    summary: Text  # one sentence
    citation: Text | str
    origin: Origin  # of every parameter that names no other
    groups: tuple[Group, ...]  # the parameter table, as the sliders show it. It must hold `years`
    start_here: tuple[str, ...]  # the sliders on the first screen
    states: tuple[State, ...]  # the equations
    populations: tuple[Population, ...]  # the plots, in order
    focus: Focus

    # More of the equations.
    terms: Mapping[str, str] = field(default_factory=dict)  # formulas with names, in any order
    working_terms: tuple[str, ...] = ()  # those that the paper has no symbol for. The page writes them out
    sums: tuple[Column, ...] = ()  # the terms that are columns of the results
    forcings: tuple[Forcing, ...] = ()
    limits: tuple[Limit, ...] = ()
    days_per_unit: float = 1  # the unit of time of the rates. A delay is in days all the same
    new_cases: str = ""  # the formula of new human infections per unit of time
    endings: Mapping[str, Literal["cure", "death"]] = field(default_factory=dict)  # parameters that end an infection

    # A view that needs one of these is absent without it.
    theory: Theory | None = None  # Stability, the bifurcation diagram and the roots
    levers: tuple[Lever, ...] = ()  # Control
    routes: tuple[Route, ...] = ()  # the diagram
    presets: tuple[Preset, ...] = ()  # their menu. The first is what Reset returns to
    community: Community | None = None  # the link's key `community`
    cohort: Cohort | None = None  # surveys by age
    events: tuple[Event, ...] = ()  # runs with chance, and one arrival

    # More of the page.
    numbers: tuple[Number, ...] = ()
    axes: tuple[Dial, ...] = ()  # dials with no slider, for maps
    hints: Callable[[Values], Mapping[str, str]] = lambda values: {}  # remarks beside sliders, by parameter
    last_year: Callable[[Mapping[str, Span]], str] = lambda spans: ""  # with no theory, the verdict's second sentence
    remarks: tuple[Text, ...] = ()  # misprints corrected, and other departures from the paper
    doi: str = ""

    # How it is run.
    engine: Literal["kernel", "jitcdde"] = "kernel"  # that `simulate` uses where there is a delay
    slow: bool = False  # a run takes so long that experiments make fewer by default
    text: str = ""  # what a user's own model was read from. It is only ever data, so no code is made of such a model

    def __repr__(self) -> str:
        return f"Model({self.name!r})"

    @property
    def key(self) -> tuple[str, str]:
        """What tells it from any other. Users' own models all have one name."""
        return self.name, self.text

    @cached_property
    def kept(self) -> dict[object, Any]:
        """For `keeping.per_model`."""
        return {}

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
    def state_names(self) -> tuple[str, ...]:
        return tuple(state.name for state in self.states)

    @cached_property
    def columns(self) -> dict[str, Column]:
        return {column.name: column for column in (*self.states, *self.sums)}

    @cached_property
    def varying(self) -> frozenset[str]:
        """The states, the forcings and the day."""
        time = [TIME] if self.text else []
        return frozenset([*self.state_names, *(forcing.name for forcing in self.forcings), *time])

    def reached_by(self, formula: str) -> set[str]:
        """The names that a formula reads, itself or through terms."""
        reached: set[str] = set()
        waiting = set(names_of(formula))
        while waiting:
            name = waiting.pop()
            reached.add(name)
            if name in self.terms:
                waiting |= names_of(self.terms[name]) - reached
        return reached

    def population_of(self, column: str) -> Population | None:
        """The one that draws the column, or else the total that the column is within."""
        for name in (column, getattr(self.columns[column], "within", "")):
            for population in self.populations:
                if name in population.columns:
                    return population
        return None

    def moved_by(self, variable: str) -> tuple[str, ...]:
        """The parameters that change when a parameter or a dial is turned."""
        return self.dials[variable].moves if variable in self.dials else (variable,)
