"""The mistakes in a model's other parts: mostly, names that point at nothing."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from typing import get_args
from urllib.parse import parse_qsl

from chagas.arguments import suggestion
from chagas.definition.declaration import Declaration
from chagas.definition.link_keys import is_value
from chagas.definition.parameters import Values
from chagas.definition.parts import Population, Role
from chagas.errors import InvalidInput


def _missing(where: str, names: Iterable[str], kind: str, known: Collection[str]) -> Iterator[str]:
    for name in names:
        if name not in known:
            yield f"{where}: There is no {kind} {name}.{suggestion(name, known)}"


def _repeated(kind: str, names: Iterable[str]) -> Iterator[str]:
    for name, count in Counter(names).items():
        if count > 1:
            yield f"The {kind} {name} is defined {count} times."


def _table(model: Declaration) -> Iterator[str]:
    if "years" not in model.parameters:
        yield "The table has no parameter years, the length of the run."
    for row in model.inputs.values():
        try:
            row.check(row.default)
        except InvalidInput as error:
            yield f"The default of {error}"
    for name, parameter in model.variables.items():
        low, high = parameter.slider
        if not 0 <= low < high <= parameter.quantity.most or parameter.log and low == 0:
            yield f"The slider of {name} must rise within the values that have meaning, from above 0 if it is log."
    for name, dial in model.dials.items():
        yield from _missing(f"The dial {name}", dial.moves, "parameter", model.parameters)
    yield from _missing("start_here", model.start_here, "parameter", [*model.inputs, *model.dials])
    yield from _missing("A limit", [limit.name for limit in model.limits], "parameter", model.parameters)
    yield from _missing("working_terms", model.working_terms, "term", model.terms)
    yield from _missing("endings", model.endings, "parameter", model.parameters)
    if model.community:
        yield from _missing("The community", model.community.traits, "parameter", model.parameters)


def _population(model: Declaration, population: Population) -> Iterator[str]:
    where = f"The population {population.name}"
    yield from _missing(where, population.columns, "column", model.columns)
    yield from _missing(where, [population.role], "role", get_args(Role))
    if population.stacked:
        return
    if population.lead_column not in population.columns:
        yield f"{where}: Name one of its columns as its lead."
    if not population.total and (population.infected or population.role == "bugs"):
        yield f"{where}: It needs a total."


def _populations(model: Declaration) -> Iterator[str]:
    yield from _repeated("population", (each.name for each in model.populations))
    for population in model.populations:
        yield from _population(model, population)
    for name in model.columns:
        if model.population_of(name) is None:
            yield f"The column {name} is in no population, and within no column that is."
    people = [each for each in model.populations if each.role == "people" and not each.stacked]
    if len(people) > 1:
        yield "Only one population can be the people."
    if model.new_cases and not any(each.infected for each in people):
        yield "new_cases: It counts people, so it needs a population of them with infected."


def _focus(model: Declaration) -> Iterator[str]:
    focus = model.focus
    timed = [name for name, parameter in model.parameters.items() if not parameter.fixed]
    yield from _missing("The focus", [focus.parameter], "parameter that can be timed named", timed)
    drawn = [name for each in model.populations if not each.stacked for name in each.columns]
    yield from _missing("The focus", [focus.curve], "column of a whole population named", drawn)
    if focus.bifurcation:
        yield from _missing("The focus", [focus.bifurcation.across], "parameter", model.variables)
        yield from _missing("The focus", [focus.bifurcation.up], "column", model.columns)
    if focus.phase:
        yield from _missing("The focus", focus.phase, "column", [*model.columns, "past"])


def _optional_parts(model: Declaration) -> Iterator[str]:
    for lever in model.levers:
        where = f"The lever “{lever.label}”"
        yield from _missing(where, [lever.parameter], "parameter", model.parameters)
        yield from _missing(where, filter(None, [lever.compare]), "choice", model.choices)
    populations = [each.name for each in model.populations if not each.stacked]
    for route in model.routes:
        where = f"The route from {route.source} to {route.target}"
        yield from _missing(where, dict.fromkeys([route.source, route.target]), "population", populations)
        yield from _missing(where, [route.parameter], "parameter", model.parameters)
    yield from _repeated("preset", (each.name for each in model.presets))
    for preset in model.presets:
        keys = [key.partition("@")[0] for key, _text in parse_qsl(f"{preset.query}&{preset.pin}") if is_value(key)]
        yield from _missing(f"The preset {preset.name}", keys, "parameter", [*model.inputs, *model.dials])


def _theory(model: Declaration) -> Iterator[str]:
    if model.theory is None:
        return
    if model.forcings:
        yield "A model with forcings has no steady states, so it can have no theory."
    thresholds = [number.name for number in model.numbers if number.threshold]
    yield from _missing("The theory", [model.theory.threshold], "threshold among the numbers named", thresholds)
    if model.theory.breeding:
        yield from _missing("Breeding", [model.theory.breeding.state], "state", model.state_names)
    for chart in model.theory.charts:
        axes = [axis.name for view in chart.views for axis in (view.x, view.y)]
        yield from _missing(f"The chart {chart.name}", axes, "parameter", model.variables)
        if not chart.views:
            yield f"The chart {chart.name} needs a view."


def _cohort(model: Declaration) -> Iterator[str]:
    cohort = model.cohort
    if cohort is None:
        return
    ends = [end for move in (cohort.infection, *cohort.moves) for end in (move.source, move.target)]
    yield from _missing("The cohort", dict.fromkeys(ends), "compartment", cohort.names)
    yield from _missing("The cohort", [cohort.fitted], "parameter", model.parameters)
    timed = [lever.parameter for lever in model.levers if lever.parameter in model.parameters]
    timed = [name for name in timed if not model.parameters[name].fixed]
    yield from _missing("The cohort", [cohort.spraying], "lever that can be timed named", timed)
    if not any(each.role == "people" and each.infected for each in model.populations):
        yield "The cohort: It needs a population of people with infected."


def _events(model: Declaration) -> Iterator[str]:
    for number, event in enumerate(model.events, start=1):
        yield from _missing(f"Event {number}", event.change, "state", model.state_names)
        if not event.change or any(type(size) is not int or size == 0 for size in event.change.values()):
            yield f"Event {number}: It must change some states, each by a whole number other than 0."
        elif event.delayed and min(event.change.values()) < 0:
            yield f"Event {number}: A delayed event can only add, as what it would take may be gone by then."
    if sum(event.delayed for event in model.events) > 1:
        yield "The events: Only one can be delayed."
    if model.events and (model.forcings or not all(each.individuals for each in model.populations)):
        yield "The events: They need populations that are counted in individuals, and no forcing."


def part_mistakes(model: Declaration) -> list[str]:
    checks = (_table, _populations, _focus, _optional_parts, _theory, _cohort, _events)
    return [mistake for check in checks for mistake in check(model)]


def unknown_numbers(model: Declaration, known: Values) -> list[str]:
    """`known` holds all that can be computed without a run."""
    charts = model.theory.charts if model.theory else ()
    names = [*(number.name for number in model.numbers), *(chart.contours for chart in charts if chart.contours)]
    return list(_missing("numbers", dict.fromkeys(names), "constant term or number of the theory named", known))
