"""`analyse`: the steady states, with a verdict that is checked against what a run really does."""

from dataclasses import replace

import numpy as np

from chagas.definition import roles
from chagas.definition.model import Model, Population
from chagas.definition.parameters import YEAR, Values
from chagas.definition.theory import Equilibrium, Seen
from chagas.errors import SolverError
from chagas.experiments.cycles import cycle_of
from chagas.experiments.last_year import analyse_run, last_year_days
from chagas.experiments.phases import analyse_start, phases_within
from chagas.scenarios.scenario import Scenario, at_day_0, model_of, phases_of
from chagas.simulation.accuracy import checked_run
from chagas.simulation.detailed import detailed_run
from chagas.simulation.runs import Run, last_day, run_one
from chagas.stability.analysis import Analysis, attracting
from chagas.text.language import _
from chagas.text.numerals import show, show_percent

_FAR_SHARE = 0.05
_FAR_BUGS = 0.1  # of their predicted number
_DECIDED = 200 * YEAR  # by when a run has chosen between two futures


def hosts_of(model: Model, known: Values) -> Population:
    """The people, or where there are none the last population of hosts."""
    people = roles.named(model, "people")
    if people and np.all(model.value_of(people.total, known) > 0):
        return people
    return [each for each in model.populations if each.infected][-1]


def infected_at_end(run: Run) -> str:
    """As in “17% of people”."""
    model = model_of(run.scenario)
    hosts = hosts_of(model, run.known())
    share = show_percent(_two_decimals(model.share_infected(hosts, run.known())[-1]), 2)
    return _("{share} of people", share=share) if hosts.name == "people" else _("{share} of hosts", share=share)


def _two_decimals(share: float) -> float:
    """Of a percent. A run only approaches 0, and a share such as 10⁻⁹% would say no more than that."""
    return round(float(np.nan_to_num(share)), 4) if share < 0.5 else float(share)


def _levels(found: tuple[Equilibrium, ...]) -> list[Equilibrium]:
    return [each for each in found if each.kind == "disease-free"]


def _reaches_larger(run: Run, between: float) -> bool:
    """Bugs that stay below the state between the futures for a whole delay never rise past it again."""
    model = model_of(run.scenario)
    delay = run.scenario.values[model.delay]

    def stay_below(each: Run) -> bool:
        return bool(each.states[each.days >= each.days[-1] - delay, 0].max() < between)

    if run.days[-1] > delay and stay_below(run):
        return False
    end = max(last_day(run.scenario), _DECIDED)
    return not stay_below(run_one(run.scenario, np.linspace(end - delay - 1, end, 100), 1e-8))


def _seen(scenario: Scenario, found: tuple[Equilibrium, ...], run: Run | None) -> Seen:
    model = model_of(scenario)
    seen = Seen(no_infection=run is not None and not np.any(roles.all_infected(model, run.known())))
    try:
        if model.delay and found[-1].growth_rate > 0:
            seen = replace(seen, cycle=cycle_of(at_day_0(scenario)))
        if run and model.delay and len(_levels(found)) == 3:
            seen = replace(seen, reaches_larger=_reaches_larger(run, _levels(found)[1].state[model.states[0].name]))
    except SolverError:  # the verdict then claims less
        pass
    return seen


def _promised(model: Model, found: tuple[Equilibrium, ...], seen: Seen) -> Equilibrium:
    if seen.reaches_larger is False:
        bugs = model.states[0].name
        found = tuple(each for each in found if each.state[bugs] == _levels(found)[0].state[bugs])
    return attracting(found)


def _ends_far(run: Run, promised: Equilibrium, seen: Seen) -> bool:
    model, known = model_of(run.scenario), run.known()
    steady = {**known, **promised.state}
    if model.delay:
        recent = roles.all_bugs(model, known)[run.days >= run.days[-1] - YEAR]
        level = roles.all_bugs(model, steady)
        if np.abs(recent - level).max() > max(_FAR_BUGS * level, 1):
            return True
    compared = [hosts_of(model, known)] if model.delay else [each for each in model.populations if each.infected]
    for population in [] if seen.no_infection else compared:
        end, share = model.share_infected(population, known)[-1], model.share_infected(population, steady)
        if abs(end - share) > (_FAR_SHARE if share > 0 else _FAR_SHARE / 5):
            return True
    return False


def _where_it_ends(run: Run, promised: Equilibrium, seen: Seen) -> list[str]:
    model, known = model_of(run.scenario), run.known()
    fields = {"years": show(run.days[-1] / YEAR), "infected": infected_at_end(run)}
    if seen.cycle and seen.cycle.swings and seen.reaches_larger is not False:
        return (
            [] if seen.no_infection else [_("In year {years} of this run, {infected} carry the infection.", **fields)]
        )
    if not _ends_far(run, promised, seen):
        return []
    if model.delay:
        bugs = show(round(float(roles.all_bugs(model, known)[-1]), 2))
        message = _(
            "This run ends far from that: in year {years} there are {bugs} bugs, and {infected} carry the infection."
        )
        if seen.no_infection:
            message = _("This run ends far from that: in year {years} there are {bugs} bugs.")
    else:
        population = roles.named(model, "bugs") or model.populations[0]
        bugs = show_percent(_two_decimals(model.share_infected(population, known)[-1]), 2)
        message = _("This run ends far from that: in year {years}, {infected} and {bugs} of bugs carry it.")
    return [message.format(bugs=bugs, **fields)]


def with_outlook(scenario: Scenario, analysis: Analysis, run: Run | None) -> Analysis:
    """`run` is the scenario's own, if it has one with the values of day 0 throughout."""
    model = model_of(scenario)
    assert model.theory is not None
    if run and model.delay and not np.any(roles.all_bugs(model, run.known())):
        note = _("In year {years}, {infected} carry the infection.")
        note = note.format(years=show(run.days[-1] / YEAR), infected=infected_at_end(run))
        return replace(analysis, verdict=_("This run starts with no bugs, so it never has any."), notes=(note,))
    seen = _seen(scenario, analysis.equilibria, run)
    if model.theory.verdict_as_seen:
        known = {**model.derive(phases_of(scenario)[0][1]), **analysis.numbers}
        verdict, *notes = model.theory.verdict_as_seen(known, analysis.equilibria, seen)
    elif seen.no_infection:
        verdict, notes = _("This run starts with no infection, so it never has any."), []
    else:
        verdict, notes = analysis.verdict, list(analysis.notes)
    ending = _where_it_ends(run, _promised(model, analysis.equilibria, seen), seen) if run else []
    return replace(analysis, verdict=verdict, notes=(*ending, *notes))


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
