"""What a scenario's timed changes do: the course of the run, and the balance against a run without them."""

from dataclasses import dataclass

import numpy as np

from chagas.definition import roles
from chagas.definition.parameters import YEAR
from chagas.errors import InvalidInput
from chagas.experiments.outcomes import years_infected
from chagas.experiments.run_ends import hosts_in, infected_at_end, state_at_end
from chagas.experiments.search.verdicts import end_of
from chagas.scenarios.scenario import Draft, Scenario, model_of
from chagas.simulation.detailed import detailed_run
from chagas.simulation.runs import Run
from chagas.text.language import _
from chagas.text.numerals import show, show_against, show_percent

_MARKED = 0.8  # a fall to this share of the level before, or a rise by its inverse, is worth telling
_BACK = 0.9
_SAME = 1e-3  # relative: a smaller difference may be the solver's


def _how_many(bugs: float) -> str:
    return show(bugs) if bugs >= 1 else _("under one")


def _bugs_course(run: Run, first_change: float) -> str:
    model = model_of(run.scenario)
    bugs = roles.all_bugs(model, run.known())
    years = run.days / YEAR
    if not np.any(bugs):
        return ""
    before = bugs[(years <= first_change) & (years >= first_change - 3)]  # some years, for they may cycle
    after = np.flatnonzero(years >= first_change)
    lowest = after[np.argmin(bugs[after])]
    highest = after[np.argmax(bugs[after])]
    level = min(before[-1], before.mean())
    fields = {"before": _how_many(before[-1]), "end": _how_many(bugs[-1]), "year": show(years[lowest])}
    if before[-1] >= 1 and bugs[lowest] < _MARKED * before.min():
        fields["fewest"] = _how_many(bugs[lowest])
        back = np.flatnonzero(bugs[lowest:] >= _BACK * level)
        if back.size:
            back_in = show(years[lowest + back[0]])
            return _("The bugs fall to {fewest} in year {year}, and are back by year {back}", back=back_in, **fields)
        if bugs[-1] >= 1 and _MARKED * bugs[-1] > bugs[lowest]:
            return _("The bugs fall to {fewest} in year {year}, and recover to {end}", **fields)
        return _("The bugs fall from {before} to {fewest}", **fields)
    if bugs[highest] >= 1 and _MARKED * bugs[highest] > before.max():
        fields["most"] = show(bugs[highest])
        if bugs[-1] < _MARKED * bugs[highest]:
            return _("The bugs rise from {before} to {most}, and end at {end}", **fields)
        return _("The bugs rise from {before} to {most}", **fields)
    return ""


def course_of(run: Run) -> str:
    """One sentence on a run with timed changes."""
    model = model_of(run.scenario)
    if model.text:
        return end_of(run)
    first_change = min(change.year for change in run.scenario.changes)
    fields = {"years": show(run.days[-1] / YEAR), "now": infected_at_end(run)}
    bugs = _bugs_course(run, first_change)
    if hosts_in(run) is None:
        return f"{bugs}." if bugs else state_at_end(run)
    if bugs:
        return _("{bugs}; in year {years}, {now} carry the infection.", bugs=bugs, **fields)
    if roles.never_infected(model, run.known()):
        return _("This run starts with no infection, so it never has any.")
    until = run.days <= first_change * YEAR
    then = infected_at_end(Run(run.scenario, run.days[until], run.states[until]))
    message = _("In year {year}, {then} carry the infection; in year {years}, {now} do.")
    return message.format(year=show(first_change), then=then, **fields)


@dataclass(frozen=True)
class Burden:
    """Of the infection on people, over one run."""

    years: float  # lived with the infection, by everyone together
    at_end: float
    new_cases: float

    @classmethod
    def of(cls, run: Run) -> "Burden":
        model = model_of(run.scenario)
        people = roles.counted_people(model)
        if people is None or not model.new_cases:
            if people:
                raise InvalidInput(_("The model {model} does not count new infections.", model=model.name))
            raise InvalidInput(_("The model {model} has no people to count.", model=model.name))
        return cls(years_infected(run), run.at_end(people.infected), float(run.new_cases[-1]))


def unchanged(scenario: Scenario) -> Scenario:
    return Draft(model_of(scenario), scenario.values).scenario()


def burdens(scenario: Scenario) -> tuple[Burden, Burden]:
    """With the timed changes, and without them."""
    return Burden.of(detailed_run(scenario)), Burden.of(detailed_run(unchanged(scenario)))


def _direction(now: float, without: float) -> int:
    return 0 if abs(now - without) <= _SAME * max(now, without) + 1e-6 else 1 if now > without else -1


def _why(scenario: Scenario, now: Burden, without: Burden) -> str:
    """Why years and new infections point different ways, or why fewer years may be no gain."""
    endings = {model_of(scenario).endings.get(change.name) for change in scenario.changes}
    years = _direction(now.years, without.years)
    disagree = years * _direction(now.new_cases, without.new_cases) < 0
    reasons = []
    if disagree and "cure" in endings:
        more = _("There are more new infections because people who are cured can be infected again.")
        fewer = _("There are fewer new infections only because fewer people are cured and can be infected again.")
        reasons.append(more if years < 0 else fewer)
    if "death" in endings and years:
        reasons.append(_("These changes also alter how long infected people live, so fewer years need not be better."))
    if disagree and not reasons:
        later = _("The two disagree because the infections come later, so less of them falls within the run.")
        sooner = _("The two disagree because the infections come sooner, so more of them falls within the run.")
        reasons.append(later if years < 0 else sooner)
    return " ".join(reasons)


def balance(run: Run, run_without: Run) -> str:
    """Years lived with the infection come first: a cure shortens them, though it lets a person be infected again."""
    now = Burden.of(run)
    without = Burden.of(run_without)

    def pair(name: str) -> dict[str, str]:
        """To a hundredth at most. A larger number is rounded only once, or 208.504 would come out as 208."""
        ours, theirs = (value if (value := getattr(each, name)) >= 10 else round(value, 2) for each in (now, without))
        theirs = ours if abs(ours - theirs) < 0.005 else theirs
        return {"now": show_against(ours, theirs), "without": show_against(theirs, ours)}

    share = show_percent(abs(now.years / without.years - 1), 2) if without.years else "–"
    years = {
        -1: _("The timed changes cut the years that people live with the infection by {share}: {now}, not {without}."),
        0: _("The timed changes hardly alter the years that people live with the infection: {now}."),
        1: _("The timed changes add {share} to the years that people live with the infection: {now}, not {without}."),
    }[_direction(now.years, without.years)]
    sentences = [
        years.format(share=share, **pair("years")),
        _("At the end {now} are infected, against {without} without them.", **pair("at_end")),
        _("New infections: {now}, against {without}.", **pair("new_cases")),
        _why(run.scenario, now, without),
    ]
    return " ".join(filter(None, sentences))
