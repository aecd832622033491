"""`analyse`: the steady states, with a verdict that is checked against what a run really does."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from chagas.definition import roles
from chagas.definition.model import Model
from chagas.definition.parameters import YEAR, Values
from chagas.definition.parts import Population
from chagas.definition.theory import Equilibrium, Seen
from chagas.errors import SolverError
from chagas.experiments.cycles import cycle_of
from chagas.experiments.last_year import analyse_run, last_year_days
from chagas.experiments.phases import analyse_start, phases_within
from chagas.experiments.run_ends import hosts_in, infected_at_end, share_at_end, state_at_end
from chagas.experiments.search.verdicts import with_the_run
from chagas.scenarios.scenario import Scenario, at_day_0, model_of, values_on_day_0
from chagas.simulation.accuracy import checked_run
from chagas.simulation.detailed import detailed_run
from chagas.simulation.runs import Run, last_day, run_one
from chagas.stability.analysis import Analysis, attracting
from chagas.text.language import _
from chagas.text.numerals import show

_FAR_SHARE = 0.05
_FAR_COUNT = 0.1  # of the predicted one
_DECIDED = 200 * YEAR  # by when a run has chosen between two futures


def _levels(found: tuple[Equilibrium, ...]) -> list[Equilibrium]:
    return [each for each in found if each.kind == "disease-free"]


def _reaches_larger(run: Run, bugs: str, between: float) -> bool:
    """Bugs that stay below the state between the futures for a whole delay never rise past it again."""
    delay = run.scenario.values[model_of(run.scenario).delay]

    def stay_below(each: Run) -> bool:
        return bool(each.known()[bugs][each.days >= each.days[-1] - delay].max() < between)

    if run.days[-1] > delay and stay_below(run):
        return False
    end = max(last_day(run.scenario), _DECIDED)
    return not stay_below(run_one(run.scenario, np.linspace(end - delay - 1, end, 100), 1e-8))


def _seen(scenario: Scenario, found: tuple[Equilibrium, ...], run: Run | None) -> Seen:
    model = model_of(scenario)
    seen = Seen(no_infection=run is not None and roles.never_infected(model, run.known()))
    if model.breeding is None:
        return seen
    bugs = model.breeding.state
    with suppress(SolverError):  # the verdict then claims less
        if found[-1].growth_rate > 0:
            seen = replace(seen, cycle=cycle_of(at_day_0(scenario)))
        match _levels(found):
            case [_smaller, between, _larger] if run:
                seen = replace(seen, reaches_larger=_reaches_larger(run, bugs, between.state[bugs]))
    return seen


def _promised(model: Model, found: tuple[Equilibrium, ...], seen: Seen) -> Equilibrium:
    if model.breeding and seen.reaches_larger is False:
        bugs = model.breeding.state
        fewest = min(each.state[bugs] for each in _levels(found))
        found = tuple(each for each in found if each.state[bugs] == fewest)
    return attracting(found)


def _share_ends_far(run: Run, population: Population, steady: Values) -> bool:
    model = model_of(run.scenario)
    end = model.share_infected(population, run.known())[-1]
    share = model.share_infected(population, steady)
    return bool(abs(end - share) > (_FAR_SHARE if share > 0 else _FAR_SHARE / 5))


def _end_of_breeding(run: Run, steady: Values, seen: Seen) -> str:
    model = model_of(run.scenario)
    fields = {"years": show(run.days[-1] / YEAR), "infected": infected_at_end(run)}
    hosts = None if seen.no_infection else hosts_in(run)
    if seen.cycle and seen.cycle.swings and seen.reaches_larger is not False:
        return _("In year {years} of this run, {infected} carry the infection.", **fields) if hosts else ""
    bugs = roles.all_bugs(model, run.known())
    level = roles.all_bugs(model, steady)
    bugs_end_far = np.abs(bugs[run.days >= run.days[-1] - YEAR] - level).max() > max(_FAR_COUNT * level, 1)
    if not bugs_end_far and not (hosts and _share_ends_far(run, hosts, steady)):
        return ""
    fields["bugs"] = show(round(float(bugs[-1]), 2))
    if hosts is None:
        return _("This run ends far from that: in year {years} there are {bugs} bugs.", **fields)
    return _(
        "This run ends far from that: in year {years} there are {bugs} bugs, and {infected} carry the infection.",
        **fields,
    )


def _end_of_infection(run: Run, steady: Values) -> str:
    model = model_of(run.scenario)
    if not any(_share_ends_far(run, each, steady) for each in roles.infectable(model)):
        return ""
    fields = {"years": show(run.days[-1] / YEAR), "infected": infected_at_end(run)}
    if vectors := roles.vectors(model):
        message = _("This run ends far from that: in year {years}, {infected} and {bugs} of bugs carry it.")
        return message.format(bugs=share_at_end(run, vectors), **fields)
    return _("This run ends far from that: in year {years}, {infected} carry it.", **fields)


def _where_it_ends(run: Run, promised: Equilibrium, seen: Seen) -> str:
    """Nothing, where that is what the verdict says."""
    model = model_of(run.scenario)
    steady = {**model.derive(values_on_day_0(run.scenario)), **promised.state}
    if model.breeding:
        return _end_of_breeding(run, steady, seen)
    if hosts_in(run):
        return "" if seen.no_infection else _end_of_infection(run, steady)
    curve = model.focus.curve
    return state_at_end(run) if abs(run.at_end(curve) - steady[curve]) > _FAR_COUNT * steady[curve] else ""


def with_outlook(scenario: Scenario, analysis: Analysis, run: Run | None) -> Analysis:
    """`run` is the scenario's own, if it has one with the values of day 0 throughout."""
    model = model_of(scenario)
    if model.text:
        return with_the_run(analysis, run) if run else analysis
    if run and model.breeding and not np.any(run.known()[model.breeding.state]):
        verdict = _("This run starts with no bugs, so it never has any.")
        return replace(analysis, verdict=verdict, notes=(state_at_end(run),))
    seen = _seen(scenario, analysis.equilibria, run)
    if model.breeding:
        known = {**model.derive(values_on_day_0(scenario)), **analysis.numbers}
        verdict, *notes = model.breeding.verdict(known, analysis.equilibria, seen)
    elif seen.no_infection:
        verdict, *notes = (_("This run starts with no infection, so it never has any."),)
    else:
        verdict, *notes = analysis.verdict, *analysis.notes
    ending = _where_it_ends(run, _promised(model, analysis.equilibria, seen), seen) if run else ""
    return replace(analysis, verdict=verdict, notes=tuple(filter(None, [ending, *notes])))


def without_changes(scenario: Scenario, analysis: Analysis) -> Analysis:
    found = with_outlook(scenario, analysis, None)
    return replace(found, notes=(*found.notes, _("This is for the values at the start, with no timed change.")))


def analyse(scenario: Scenario) -> Analysis:
    """The long-run behaviour under the values in force on day 0. Starting values play no part in steady states."""
    if model_of(scenario).theory is None:
        return analyse_run(checked_run(scenario, last_year_days(scenario), 1e-7))
    if len(phases_within(scenario)) > 1:
        return without_changes(scenario, analyse_start(scenario))
    try:
        run = detailed_run(scenario)
    except SolverError:  # the steady states need no run
        run = None
    return with_outlook(scenario, analyse_start(scenario), run)
