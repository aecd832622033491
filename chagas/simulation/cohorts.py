"""Who is infected at each age, from following every cohort through one run. See docs/surveys.md."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import cumulative_trapezoid
from scipy.optimize import brentq

from chagas.arrays import Array
from chagas.definition.cohort import Cohort
from chagas.definition.model import Model
from chagas.definition.parameters import YEAR
from chagas.errors import InvalidInput
from chagas.properties import cached_property
from chagas.scenarios.scenario import Scenario, model_of
from chagas.simulation.linear_steps import carried
from chagas.simulation.runs import Run
from chagas.text.language import _

CHILDHOOD = 5  # years
STOPPED_BELOW = 0.02  # of the children: programmes' sign that transmission has stopped
_STEPS_PER_YEAR = 24
_GAUSS = (0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3))  # where in a step its rates are read
_WEAKEST = 1e-20
_STRONGEST = 1e3  # per unit of time, which stands for a force with no limit
_LEAST_DEATHS = 1e-15  # so that a steady state exists where nobody dies


def cohort_of(model: Model) -> Cohort:
    if model.cohort is None:
        raise InvalidInput(_("The model {model} does not follow people by age.", model=model.name))
    return model.cohort


def _infected(cohort: Cohort) -> Any:
    return np.array([each.infected for each in cohort.compartments])


def _rates(cohort: Cohort, value_of: Callable[[str], Any], force: Any) -> Array:
    """A matrix for each value of the force. Its columns are the compartments that people leave."""
    size = len(cohort.compartments)
    rates = np.zeros((*np.shape(force), size, size))
    for place, compartment in enumerate(cohort.compartments):
        rates[..., place, place] -= value_of(compartment.deaths)
    for move in (cohort.infection, *cohort.moves):
        rate = force if move is cohort.infection else value_of(move.rate)
        source = cohort.names.index(move.source)
        rates[..., source, source] -= rate
        rates[..., cohort.names.index(move.target), source] += rate
    return rates


class Past:
    """Before day 0 all is taken to be as at the start, under the constant force that gives its share infected."""

    def __init__(self, scenario: Scenario) -> None:
        self._model = model = model_of(scenario)
        self._cohort = cohort_of(model)
        known = model.derive(scenario.values)
        self._known = known | {state.name: model.value_of(state.on_day_0, known) for state in model.states}
        self.births = np.array([self._value_of(each.births) for each in self._cohort.compartments])

    def _value_of(self, formula: str) -> float:
        return float(self._model.value_of(formula, self._known))

    def _share_of(self, counts: Array) -> float:
        return float(counts[_infected(self._cohort)].sum() / (counts.sum() or np.nan))

    def _steady_share(self, force: float) -> float:
        outflows = _LEAST_DEATHS * np.eye(len(self.births)) - _rates(self._cohort, self._value_of, force)
        return self._share_of(np.linalg.solve(outflows, self.births))

    @cached_property
    def force(self) -> float:
        """0 where births alone give that share or more."""
        wanted = self._share_of(np.array([self._value_of(name) for name in self._cohort.names]))
        if wanted < 1 and not wanted > self._steady_share(_WEAKEST) or math.isnan(wanted):
            return 0.0
        if not wanted < self._steady_share(_STRONGEST):
            return _STRONGEST
        ends = math.log(_WEAKEST), math.log(_STRONGEST)
        return math.exp(brentq(lambda power: self._steady_share(math.exp(power)) - wanted, *ends, xtol=1e-12))

    @property
    def yearly_force(self) -> float:
        """Infinite where everyone born before day 0 is infected."""
        return math.inf if self.force == _STRONGEST else self.force * YEAR / self._model.days_per_unit

    @property
    def rates(self) -> Array:
        return _rates(self._cohort, self._value_of, self.force)


@dataclass(frozen=True)
class AgeProfile:
    """On one day. The numbers of people are per year of age."""

    ages: Array  # exact ones in years, which rise from 0 in small steps
    alive: Array
    infected: Array
    born_infected: Array | None  # and never cured
    force: float  # of infection on that day, a year
    too_sensitive: bool

    def _share_of(self, part: Array) -> Array:
        return np.minimum(part / np.where(self.alive > 1e-250, self.alive, np.nan), 1)

    @property
    def share(self) -> Array:
        """NaN at an age that nobody has."""
        return self._share_of(self.infected)

    @property
    def from_birth(self) -> Array:
        assert self.born_infected is not None
        return self._share_of(self.born_infected)

    def mean_share(self, lows: Array, highs: Array) -> Array:
        """Over each stretch of ages, all of which count alike."""
        areas = cumulative_trapezoid(np.nan_to_num(self.share), self.ages, initial=0)
        return (np.interp(highs, self.ages, areas) - np.interp(lows, self.ages, areas)) / (highs - lows)

    def among_children(self, part: Array) -> float:
        """A share of all who are alive under five."""
        young = self.ages <= CHILDHOOD
        whole = np.trapezoid(self.alive[young], self.ages[young])
        return float(np.trapezoid(part[young], self.ages[young]) / (whole or np.nan))


class Cohorts:
    """All who are alive in some year of a run, up to the oldest of some ages. The profile holds each of those."""

    def __init__(self, scenario: Scenario, year: float, ages: ArrayLike) -> None:
        self._cohort = cohort_of(model_of(scenario))
        oldest = np.max(ages)
        even = np.arange(math.ceil(oldest * _STEPS_PER_YEAR)) / _STEPS_PER_YEAR
        turns = [year, *(year - change.year for change in scenario.changes)]
        self.ages = np.unique(np.concatenate([[0], even, np.ravel(ages), [age for age in turns if 0 < age < oldest]]))
        self._birthdays = YEAR * (year - self.ages[self.ages <= year])  # of those born in the run
        self._read_on = [self._birthdays[:-1] + share * np.diff(self._birthdays) for share in _GAUSS]

    @property
    def days(self) -> Array:
        """That a run needs."""
        return np.unique(np.concatenate([self._birthdays, *self._read_on]))

    def _flows(self, run: Run) -> tuple[Array, Array]:
        """The rates in each step, and the births at each age."""
        model = model_of(run.scenario)
        cohort = self._cohort
        born = np.searchsorted(run.days, self._birthdays)
        early, late = (np.searchsorted(run.days, days) for days in self._read_on)

        def curve(formula: str) -> Array:
            return np.broadcast_to(model.value_of(formula, run.known()), run.days.shape)

        def mean(formula: str) -> Array:
            values = curve(formula)
            return (values[early] + values[late]) / 2

        rates = _rates(cohort, mean, mean(cohort.infection.rate))
        births = np.column_stack([curve(each.births)[born] for each in cohort.compartments])
        if older := len(self.ages) - len(births):
            past = Past(run.scenario)
            rates = np.concatenate([rates, np.tile(past.rates, (older, 1, 1))])
            births = np.concatenate([births, np.tile(past.births, (older, 1))])
        return rates, np.maximum(births, 0)

    def profile(self, run: Run, *, with_births: bool = False) -> AgeProfile:
        """`with_births` also follows those who were born infected, which takes as long again."""
        rates, births = self._flows(run)
        model = model_of(run.scenario)
        units_per_year = YEAR / model.days_per_unit
        exponents = rates * (units_per_year * np.diff(self.ages))[:, None, None]
        people = carried(exponents, units_per_year * births)
        infected = _infected(self._cohort)
        born_infected = None
        if with_births:
            among_infected = exponents[:, infected][:, :, infected]
            born_infected = carried(among_infected, units_per_year * births[:, infected]).sum(axis=1)
        forces = np.broadcast_to(model.value_of(self._cohort.infection.rate, run.known()), run.days.shape)
        return AgeProfile(
            ages=self.ages,
            alive=people.sum(axis=1),
            infected=people[:, infected].sum(axis=1),
            born_infected=born_infected,
            force=float(units_per_year * forces[np.searchsorted(run.days, self._birthdays[0])]),
            too_sensitive=run.too_sensitive,
        )


def children_at_end(scenario: Scenario) -> Cohorts:
    return Cohorts(scenario, scenario.values["years"], CHILDHOOD)
