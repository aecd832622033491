"""What can be measured of a scenario, and measuring it over many settings at once."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

import numpy as np

from chagas.arguments import one_of
from chagas.arrays import Array
from chagas.definition import roles
from chagas.definition.dependence import can_alter
from chagas.definition.model import Model
from chagas.definition.parameters import SHARE, YEAR
from chagas.errors import InvalidInput, SolverError
from chagas.experiments.batches import FAILED, INVALID, OK, TOO_SENSITIVE, UNDEFINED
from chagas.experiments.last_year import last_year_days
from chagas.scenarios.scenario import Draft, Scenario, model_of, phases_of
from chagas.simulation.accuracy import Care, care_for, careful_runs
from chagas.simulation.runs import QUICK, Run, last_day, run_many
from chagas.stability.analysis import attracting, steady_states, with_numbers
from chagas.stability.regions import known_at
from chagas.text.language import Text


@dataclass(frozen=True)
class Outcome:
    name: str
    kind: Literal["number", "share", "steady", "end", "mean", "years", "cases"]
    source: Any  # a number's name, a Population, or a formula
    label: Text
    unit: Text | str
    colour: str
    threshold: bool = False

    @property
    def needs_run(self) -> bool:
        return self.kind in ("end", "mean", "years", "cases")

    def misleads_in_a_cycle(self, model: Model) -> bool:
        """Whether it is read off the steady state, which cycling bugs never reach."""
        return self.kind in ("share", "steady") or model.theory is not None and self.name == model.theory.threshold


@cache
def outcomes_of(model: Model) -> dict[str, Outcome]:
    found = []
    plain = [population for population in model.populations if not population.stacked]
    if model.theory:
        for number in (number for number in model.numbers if number.threshold):
            label = Text("{label} {symbol}", label=number.label, symbol=f"${number.name}$")
            found.append(Outcome(number.name, "number", number.name, label, "", "ink", threshold=True))
        for each in plain:
            label = Text("{population} infected in the long run", population=each.label)
            colour = model.columns[each.columns[-1]].colour
            found.append(Outcome(f"share_{each.name}", "share", each, label, SHARE.unit, colour))
        for bugs in (each for each in plain if each.name == "bugs" and each.individuals):
            label = Text("All bugs in the long run")
            found.append(Outcome("steady_bugs", "steady", bugs.total, label, bugs.unit, "bugs"))
            label = Text("Infected bugs in the long run")
            found.append(Outcome("steady_infected_bugs", "steady", bugs.infected, label, bugs.unit, "bugs-infected"))
    for each in plain:
        for column in (model.columns[name] for name in each.columns):
            label = Text("{population} at the end", population=column.label)
            found.append(Outcome(f"end_{column.name}", "end", column.name, label, each.unit, column.colour))
    if model.new_cases:
        found.append(Outcome("new_cases", "cases", "", Text("New human infections"), Text("people"), "people"))
    if model.new_cases and roles.counted_people(model):
        label = Text("Years lived with the infection")
        found.append(Outcome("years_infected", "years", "", label, Text("person-years"), "people"))
    for each in plain:
        for column in (model.columns[name] for name in each.columns):
            label = Text("{population}, mean of the last year", population=column.label)
            found.append(Outcome(f"mean_{column.name}", "mean", column.name, label, each.unit, column.colour))
    return {outcome.name: outcome for outcome in found}


def infected_people_at_end(model: Model) -> str:
    """The outcome of the last column of people, or of the last population where there are none."""
    population = next((each for each in model.populations if each.name == "people"), model.populations[-1])
    return f"end_{population.columns[-1]}"


def outcome_named(model: Model, name: str | None) -> Outcome:
    """By default the threshold number, or infected people at the end where there is none."""
    default = model.theory.threshold if model.theory else infected_people_at_end(model)
    return outcomes_of(model)[one_of(default if name is None else name, outcomes_of(model), "outcome")]


def may_depend_on(model: Model, outcome: Outcome) -> frozenset[str]:
    """Other parameters reach a run's outcome only through the solver's steps, and so through its error."""
    people = roles.counted_people(model)
    if outcome.kind in ("end", "mean"):
        return can_alter(model, outcome.source)
    if outcome.kind in ("years", "cases"):
        return can_alter(model, people.infected if people and outcome.kind == "years" else model.new_cases)
    return frozenset(model.variables)


def days_for(scenario: Scenario, outcomes: Sequence[Outcome]) -> Array:
    """The days that a run needs for these outcomes to be read off it."""
    kinds = {outcome.kind for outcome in outcomes}
    whole_run = np.linspace(0, last_day(scenario), 1001) if "years" in kinds else np.empty(0)
    last_year = last_year_days(scenario) if "mean" in kinds else np.empty(0)
    return np.unique(np.concatenate([whole_run, last_year, [last_day(scenario)]]))


def years_infected(run: Run) -> float:
    """The area under the curve of infected people."""
    model = model_of(run.scenario)
    people = roles.counted_people(model)
    assert people is not None
    return float(np.trapezoid(model.value_of(people.infected, run.known()), run.days) / YEAR)


def of_run(outcome: Outcome, run: Run) -> float:
    if outcome.kind == "cases":
        return float(run.new_cases[-1])
    if outcome.kind == "years":
        return years_infected(run)
    curve = model_of(run.scenario).value_of(outcome.source, run.known())
    if outcome.kind == "mean":
        recent = run.days >= run.days[-1] - YEAR - 1e-6
        return float(np.trapezoid(curve[recent], run.days[recent]) / np.ptp(run.days[recent]))
    return float(curve[-1])


def read_outcomes(scenario: Scenario, outcomes: Sequence[Outcome], run: Run | None) -> list[float]:
    model, known = model_of(scenario), {}
    if not all(outcome.needs_run for outcome in outcomes):
        known = with_numbers(model, model.derive(phases_of(scenario)[0][1]))
    if any(outcome.kind in ("share", "steady") for outcome in outcomes):
        known |= attracting(steady_states(model, known)).state

    def read(outcome: Outcome) -> Any:
        if outcome.needs_run:
            return of_run(outcome, run) if run else np.nan
        return (
            model.share_infected(outcome.source, known)
            if outcome.kind == "share"
            else model.value_of(outcome.source, known)
        )

    return [float(read(outcome)) for outcome in outcomes]


def variants(scenario: Scenario, settings: Mapping[str, Array], drawn: bool) -> list[Scenario | None]:
    """One scenario for each setting, and None for an invalid one. A drawn value is never lowered to fit."""
    draft, found = Draft.from_scenario(scenario), list[Scenario | None]()
    for values in zip(*(column.tolist() for column in settings.values()), strict=True):
        try:
            variant, lowered = draft.set_on_day_0(dict(zip(settings, values, strict=True))).settled()
            lowered_at_start = {key.removesuffix("@0") for key in lowered}
            found.append(None if drawn and lowered_at_start & settings.keys() else variant)
        except InvalidInput:
            found.append(None)
    return found


def care_over(scenario: Scenario, settings: Mapping[str, Array], drawn: bool = False) -> Care:
    """Judged by the first setting, and by those with the least and the most of each of the first three parameters."""
    columns = list(settings.values())[:3]
    places = sorted({0, *(int(end(column)) for column in columns for end in (np.argmin, np.argmax))})
    samples = variants(scenario, {name: column[places] for name, column in settings.items()}, drawn)
    return care_for([each for each in samples if each])


def runs_of(scenarios: Sequence[Scenario | None], days: Array, care: Care | float) -> list[Run | SolverError | None]:
    """A bare tolerance in place of `care` leaves the runs unchecked."""
    valid = [scenario for scenario in scenarios if scenario]
    finished = iter(careful_runs(valid, days, care) if isinstance(care, Care) else run_many(valid, days, care))
    return [next(finished) if scenario else None for scenario in scenarios]


def row_of(scenario: Scenario | None, outcomes: Sequence[Outcome], run: Run | SolverError | None) -> list[float]:
    if scenario is None or isinstance(run, SolverError):
        return [FAILED if scenario else INVALID] + [np.nan] * len(outcomes)
    values = read_outcomes(scenario, outcomes, run)
    if not np.isfinite(values).all():
        return [UNDEFINED, *values]
    return [TOO_SENSITIVE if run and run.too_sensitive else OK, *values]


def measure(
    scenario: Scenario,
    settings: Mapping[str, Array],
    outcomes: Sequence[Outcome],
    drawn: bool = False,
    care: Care | float = QUICK,
) -> Array:
    """A row for each setting: its status, then each outcome."""
    if all(outcome.kind == "number" for outcome in outcomes):
        return _measure_numbers(scenario, settings, outcomes, drawn)
    scenarios = variants(scenario, settings, drawn)
    needs_run = any(outcome.needs_run for outcome in outcomes)
    runs = runs_of(scenarios, days_for(scenario, outcomes), care) if needs_run else [None] * len(scenarios)
    return np.array([row_of(each, outcomes, run) for each, run in zip(scenarios, runs, strict=True)])


@np.errstate(all="ignore")
def numbers_at(scenario: Scenario, settings: Mapping[str, Any]) -> dict[str, Any]:
    """Every closed-form value on day 0, on arrays of settings."""
    model = model_of(scenario)
    return {**settings, **with_numbers(model, known_at(model, phases_of(scenario)[0][1], dict(settings)))}


@np.errstate(all="ignore")
def bugs_cycle(scenario: Scenario, settings: Mapping[str, Any]) -> Any:
    """Whether they do in the long run, at each setting."""
    theory = model_of(scenario).theory
    cycles = theory.cycles(numbers_at(scenario, settings)) if theory else False
    return np.broadcast_to(cycles, np.broadcast_shapes(*map(np.shape, settings.values())))


def _measure_numbers(
    scenario: Scenario, settings: Mapping[str, Array], outcomes: Sequence[Outcome], drawn: bool
) -> Array:
    model, known, size = model_of(scenario), numbers_at(scenario, settings), len(next(iter(settings.values())))
    values = np.column_stack([np.broadcast_to(known[outcome.name], size) for outcome in outcomes])
    invalid = np.zeros(size, dtype=bool)
    for name in settings:
        for moved in model.dials[name].moves if name in model.dials else [name]:
            invalid |= ~(known[moved] <= model.parameters[moved].quantity.most)
        if drawn and any(limit.name == name for limit in model.limits):
            invalid |= known[name] < settings[name]
    values[invalid] = np.nan
    return np.column_stack([np.select([invalid, ~np.isfinite(values).all(axis=1)], [INVALID, UNDEFINED], OK), values])
