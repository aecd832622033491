"""The survey by age that a scenario implies, and the one that spraying would leave."""

from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from chagas.arrays import Array
from chagas.definition.parameters import LONGEST_RUN, YEARS, Parameter
from chagas.errors import InvalidInput
from chagas.experiments.batches import table_of
from chagas.experiments.gauged import gauged_levers
from chagas.scenarios.scenario import Change, Draft, Scenario, model_of, varied
from chagas.simulation.accuracy import checked_run
from chagas.simulation.cohorts import CHILDHOOD, AgeProfile, Cohorts, cohort_of
from chagas.simulation.runs import run_one
from chagas.text.language import Text, _
from chagas.text.numerals import show

if TYPE_CHECKING:
    from pandas import DataFrame

MOST_AGES = 100_000
OLDEST_SHOWN = 80
YEARS_AHEAD = 20  # after a fit, over which spraying is tried
SURVEY_YEAR = Parameter(
    "survey_year", 0, (0, LONGEST_RUN), YEARS, Text("Year of the survey"), Text("Year of the survey")
)
_FIT_YEAR_LABEL = Text("Year of the run in which the survey was made")
FIT_YEAR = Parameter("fit-year", 1, (1, LONGEST_RUN), YEARS, _FIT_YEAR_LABEL, _FIT_YEAR_LABEL, positive=True)
_WATCHED = 201  # days over the whole run, by which its accuracy is judged
_TRACE = 1e-9  # less than one person in the largest population that a model may have


def without_traces(shares: ArrayLike) -> Array:
    """Shares of people, to show. A run only approaches 0, and the digits of what it leaves would say nothing."""
    return np.where(np.less(shares, _TRACE), 0.0, shares)


def checked_ages(ages: ArrayLike) -> Array:
    try:
        found = np.atleast_1d(np.array(ages, dtype=float))
    except (TypeError, ValueError, OverflowError):
        found = np.array([])
    if found.ndim != 1 or not 0 < found.size <= MOST_AGES or not ((found >= 0) & (found <= LONGEST_RUN)).all():
        fields = {"count": show(MOST_AGES), "last": show(LONGEST_RUN)}
        raise InvalidInput(_("ages must be a list of 1 to {count} numbers, each from 0 to {last}.", **fields))
    return found


def age_profile(scenario: Scenario, year: float, ages: ArrayLike, *, rough: bool = False) -> AgeProfile:
    """It reaches the end of childhood at least. A `rough` one is for a drag, and its run is not checked."""
    cohorts = Cohorts(scenario, year, np.append(ages, CHILDHOOD))
    days = np.union1d(cohorts.days, np.linspace(0, max(cohorts.days[-1], 1), _WATCHED))
    run = run_one(scenario, days, 1e-6) if rough else checked_run(scenario, days, 1e-8)
    return cohorts.profile(run, with_births=True)


def seroprevalence(scenario: Scenario, ages: ArrayLike | None = None, *, year: float | None = None) -> "DataFrame":
    """The `share` of people infected at each exact age, and the part of it that is `from_birth`.

    By default at the run's end, and for ages 0 to 80. `attrs["under_five"]` is the share of all children under five.
    """
    cohort_of(model_of(scenario))
    wanted = checked_ages(range(OLDEST_SHOWN + 1) if ages is None else ages)
    profile = age_profile(scenario, scenario.values["years"] if year is None else SURVEY_YEAR.check(year), wanted)
    places = np.searchsorted(profile.ages, wanted)
    columns = {"age": wanted, "share": profile.share[places], "from_birth": profile.from_birth[places]}
    return table_of(columns, under_five=profile.among_children(profile.infected)).set_index("age")


class Spraying(NamedTuple):
    """A campaign from the end of a run on, and the share of children under five who are infected some years later."""

    sprayed: Scenario
    unsprayed: Scenario
    amount: str  # its strength, in the lever's own words
    with_it: float
    without_it: float


def _under_five(scenario: Scenario) -> float:
    profile = age_profile(scenario, scenario.values["years"], CHILDHOOD)
    return float(without_traces(profile.among_children(profile.infected)))


def spraying_after(scenario: Scenario) -> Spraying:
    """Try a campaign from the run's end on. It takes the place of any that the scenario has planned from then."""
    name = cohort_of(model_of(scenario)).spraying
    now = scenario.values["years"]
    kept = tuple(change for change in scenario.changes if change.name != name or change.year < now)
    scenario = replace(Draft.from_scenario(scenario), changes=kept).scenario()
    lever = next(each for each in gauged_levers(scenario) if each.name == name)
    in_force = [change.value for change in scenario.changes if change.name == name]
    strength = replace(lever, now=in_force[-1] if in_force else lever.now).strong_value()
    unsprayed = scenario.replace(years=now + YEARS_AHEAD)
    sprayed = varied(unsprayed, {Change(now, name, strength).key: strength})
    return Spraying(sprayed, unsprayed, lever.state(strength), _under_five(sprayed), _under_five(unsprayed))
