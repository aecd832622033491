"""What can be measured of a scenario."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

import numpy as np

from chagas.arguments import one_of
from chagas.arrays import Array
from chagas.definition import roles
from chagas.definition.dependence import can_alter
from chagas.definition.keeping import per_model
from chagas.definition.model import Model
from chagas.definition.parameters import SHARE, YEAR
from chagas.definition.parts import Population
from chagas.experiments.last_year import last_year_days
from chagas.scenarios.scenario import Scenario, model_of, values_on_day_0
from chagas.simulation.cohorts import STOPPED_BELOW, children_at_end
from chagas.simulation.runs import Run, last_day
from chagas.stability.analysis import attracting, steady_states
from chagas.text.language import Text


@dataclass(frozen=True, kw_only=True)
class Outcome:
    name: str
    kind: Literal["number", "share", "steady", "end", "mean", "peak", "years", "cases", "children"]
    formula: str  # what is measured
    out_of: Population | None = None  # for a share
    label: Text
    short: Text | str = ""  # beside a curve, where the plot's title says the rest
    unit: Text | str
    colour: str
    aim: float | None = None  # a share that programmes try to get below

    @property
    def needs_run(self) -> bool:
        return self.kind in ("end", "mean", "peak", "years", "cases", "children")

    @property
    def threshold(self) -> bool:
        """Whether something changes where it passes 1."""
        return self.kind == "number"

    def misleads_in_a_cycle(self, model: Model) -> bool:
        """Whether it is read off the steady state, which cycling bugs never reach."""
        return self.kind in ("share", "steady") or model.theory is not None and self.name == model.theory.threshold


def _thresholds(model: Model) -> Iterator[Outcome]:
    for number in model.numbers:
        if number.threshold:
            symbol = f"${number.name}$"
            label = Text("{label} {symbol}", label=number.label, symbol=symbol)
            yield Outcome(
                name=number.name, kind="number", formula=number.name, label=label, short=symbol, unit="", colour="ink"
            )


def _in_the_long_run(model: Model) -> Iterator[Outcome]:
    for each in roles.infectable(model):
        yield Outcome(
            name=f"share_{each.name}",
            kind="share",
            formula=each.infected,
            out_of=each,
            label=Text("{population} infected in the long run", population=each.label),
            short=each.label,
            unit=SHARE.unit,
            colour=model.columns[each.lead_column].colour,
        )
    bugs = roles.vectors(model)
    if bugs and bugs.individuals:
        steady = partial(Outcome, kind="steady", unit=bugs.unit)
        label = Text("All bugs in the long run")
        yield steady(name="steady_bugs", formula=bugs.total, label=label, short=Text("All bugs"), colour="bugs")
        yield steady(
            name="steady_infected_bugs",
            formula=bugs.infected,
            label=Text("Infected bugs in the long run"),
            short=Text("Infected bugs"),
            colour="bugs-infected",
        )


def _of_each_column(model: Model, kind: Literal["end", "mean", "peak"], wording: Text) -> Iterator[Outcome]:
    for population in roles.whole_populations(model):
        for column in (model.columns[name] for name in population.columns):
            yield Outcome(
                name=f"{kind}_{column.name}",
                kind=kind,
                formula=column.name,
                label=Text(wording.message, population=column.label),
                short=column.label,
                unit=population.unit,
                colour=column.colour,
            )


def _of_people(model: Model) -> Iterator[Outcome]:
    people = roles.people(model)
    if people is None:
        return
    of_people = partial(Outcome, colour="people")
    if model.new_cases:
        label = Text("New human infections")
        yield of_people(name="new_cases", kind="cases", formula=model.new_cases, label=label, unit=people.unit)
    if people.individuals:
        label = Text("Years lived with the infection")
        yield of_people(
            name="years_infected", kind="years", formula=people.infected, label=label, unit=Text("person-years")
        )


def _of_children(model: Model) -> Iterator[Outcome]:
    people = roles.people(model)
    if people and model.cohort:
        yield Outcome(
            name="under_five",
            kind="children",
            formula=f"{people.infected} + {people.total}",  # all that it can depend on
            label=Text("Children under five who are positive at the end"),
            unit=SHARE.unit,
            colour="people",
            aim=STOPPED_BELOW,
        )


@per_model
def outcomes_of(model: Model) -> dict[str, Outcome]:
    found = [
        *_thresholds(model),
        *(_in_the_long_run(model) if model.theory else ()),
        *_of_each_column(model, "end", Text("{population} at the end")),
        *(_of_each_column(model, "peak", Text("{population}, at the highest")) if model.text else ()),
        *_of_people(model),
        *_of_each_column(model, "mean", Text("{population}, mean of the last year")),
        *_of_children(model),
    ]
    return {outcome.name: outcome for outcome in found}


def usual_outcome_of_a_run(model: Model) -> Outcome:
    """The hosts' lead column at the end, or with no hosts the curve in focus."""
    hosts = roles.main_hosts(model)
    return outcomes_of(model)[f"end_{hosts.lead_column if hosts else model.focus.curve}"]


def outcome_named(model: Model, name: str | None) -> Outcome:
    """By default the theory's threshold, if there is one."""
    if name is not None:
        return outcomes_of(model)[one_of(name, outcomes_of(model), "outcome")]
    threshold = model.theory.threshold if model.theory else ""
    return outcomes_of(model)[threshold] if threshold else usual_outcome_of_a_run(model)


def cost_of(model: Model, outcome: Outcome) -> Literal["formula", "quick", "slow"]:
    """Of measuring it once, which decides how many times an experiment does."""
    if outcome.kind == "number":
        return "formula"
    return "slow" if model.slow else "quick"


def may_depend_on(model: Model, outcome: Outcome) -> frozenset[str]:
    """Other parameters reach a run's outcome only through the solver's steps, and so through its error."""
    return can_alter(model, outcome.formula) if outcome.needs_run else frozenset(model.variables)


def days_for(scenario: Scenario, outcomes: Sequence[Outcome]) -> Array:
    """The days that a run needs for these outcomes to be read off it."""
    kinds = {outcome.kind for outcome in outcomes}
    whole_run = np.linspace(0, last_day(scenario), 1001) if kinds & {"years", "peak"} else np.empty(0)
    last_year = last_year_days(scenario) if "mean" in kinds else np.empty(0)
    childhood = children_at_end(scenario).days if "children" in kinds else np.empty(0)
    return np.unique(np.concatenate([whole_run, last_year, childhood, [last_day(scenario)]]))


def years_infected(run: Run) -> float:
    """The area under the curve of infected people."""
    model = model_of(run.scenario)
    people = roles.counted_people(model)
    assert people is not None
    return float(np.trapezoid(model.value_of(people.infected, run.known()), run.days) / YEAR)


def _peak_of(curve: Array) -> float:
    """Between the days, by a parabola, so that it follows the parameters smoothly."""
    top = int(np.argmax(np.nan_to_num(curve, nan=-np.inf)))
    if not 0 < top < len(curve) - 1:
        return float(curve[top])
    before, at, after = curve[top - 1 : top + 2]
    bend = 2 * at - before - after
    is_smooth = 0 < bend < 0.1 * abs(at)
    return float(at + (after - before) ** 2 / (8 * bend) if is_smooth else at)


def of_run(outcome: Outcome, run: Run) -> float:
    if outcome.kind == "cases":
        return float(run.new_cases[-1])
    if outcome.kind == "years":
        return years_infected(run)
    if outcome.kind == "children":
        profile = children_at_end(run.scenario).profile(run)
        return profile.among_children(profile.infected)
    curve = model_of(run.scenario).value_of(outcome.formula, run.known())
    if outcome.kind == "mean":
        recent = run.days >= run.days[-1] - YEAR - 1e-6
        return float(np.trapezoid(curve[recent], run.days[recent]) / np.ptp(run.days[recent]))
    return _peak_of(curve) if outcome.kind == "peak" else float(curve[-1])


def read_outcomes(scenario: Scenario, outcomes: Sequence[Outcome], run: Run | None) -> list[float]:
    model = model_of(scenario)
    known = {}
    if not all(outcome.needs_run for outcome in outcomes):
        known = model.with_numbers(model.derive(values_on_day_0(scenario)))
    if any(outcome.kind in ("share", "steady") for outcome in outcomes):
        known |= attracting(steady_states(model, known)).state

    def read(outcome: Outcome) -> Any:
        if outcome.needs_run:
            return of_run(outcome, run) if run else np.nan
        if outcome.out_of:
            return model.share_infected(outcome.out_of, known)
        return model.value_of(outcome.formula, known)

    return [float(read(outcome)) for outcome in outcomes]
