"""The chance that one arrival starts something, by the branching process of its rare descendants."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from chagas.arrays import Array
from chagas.definition import roles
from chagas.definition.model import Model
from chagas.definition.parameters import Values
from chagas.definition.theory import Equilibrium
from chagas.experiments.batches import table_of
from chagas.experiments.maps import theory_of
from chagas.experiments.measuring import bugs_cycle
from chagas.experiments.phases import equilibria_at_start
from chagas.scenarios.scenario import Scenario, model_of, values_on_day_0
from chagas.simulation.chance.pools import events_of

if TYPE_CHECKING:
    from pandas import DataFrame

_RARE = 1e-40  # of an individual, at which a rate is in proportion to it
_ROUNDS = 200
_NO_CHANCE = 1e-6  # at a threshold, Newton's method comes no closer


@np.errstate(all="ignore")
def _rates_per_head(model: Model, known: Values, kinds: Sequence[str]) -> Array:
    """A row for each kind of individual, and a column for each event. What happens without any of them is left out."""

    def rates(present: Values) -> Array:
        return np.nan_to_num([model.value_of(event.rate, {**known, **present}) for event in model.events])

    is_theirs = (rates({}) == 0) & [any(kind in event.change for kind in kinds) for event in model.events]
    return np.array([np.maximum(rates({kind: np.float64(_RARE)}), 0) * is_theirs / _RARE for kind in kinds])


def _chances_to_last(model: Model, known: Values, kinds: Sequence[str]) -> Array:
    """1 − q, for the smallest q = Σ chance × Π q(those present after the event). By Newton's method from 0."""
    rates = _rates_per_head(model, known, kinds)
    totals = rates.sum(axis=1)
    chances = rates / np.where(totals > 0, totals, 1)[:, None]
    identity = np.eye(len(kinds))
    changes = np.array([[event.change.get(kind, 0) for kind in kinds] for event in model.events])
    after = np.maximum(identity[:, None, :] + changes, 0)  # by the kind that it happens to, event, and kind

    def expected(failing: Array, powers: Array, weights: Any = 1) -> Array:
        return (chances * weights * (failing**powers).prod(axis=2)).sum(axis=1)

    failing = np.zeros(len(kinds))
    for _round in range(_ROUNDS):
        slopes = [expected(failing, np.maximum(after - one, 0), after @ one) for one in identity]
        misses = expected(failing, after) + (totals == 0) - failing  # one to whom nothing happens starts nothing
        step = np.linalg.lstsq(identity - np.column_stack(slopes), misses)[0]
        failing = np.clip(failing + step, 0, 1)
        if np.abs(step).max() < 1e-13:
            break
    lasting = (1 - failing).round(14) + 0.0
    return lasting if lasting.max() > _NO_CHANCE else 0 * lasting


def _infected_states(model: Model) -> list[str]:
    counted = {name for each in roles.infectable(model) for name in model.reached_by(each.infected)}
    return [name for name in model.state_names if name in counted]


@dataclass(frozen=True)
class Arrivals:
    place: Equilibrium  # with no infection, in which they arrive
    outbreaks: dict[str, float]  # by the state of the one who arrives
    colony: dict[str, float]  # by the bugs' state; empty where bugs do not breed by themselves
    bugs_cycle: bool = False  # so the place is only the centre of their cycle


def arrivals_in(scenario: Scenario) -> Arrivals:
    """At the values of day 0. Of several bug populations with no infection, the place has the largest."""
    model = model_of(scenario)
    events_of(model)
    theory_of(model)
    known = model.derive(values_on_day_0(scenario))
    infected = _infected_states(model)
    place = [each for each in equilibria_at_start(scenario) if not any(each.state[name] for name in infected)][-1]
    there = known | {name: np.float64(place.state[name]) for name in model.state_names}
    outbreaks = dict(zip(infected, _chances_to_last(model, there, infected).tolist(), strict=True))
    if model.breeding is None:
        return Arrivals(place, outbreaks, {})
    bugs = model.breeding.state
    (colony,) = _chances_to_last(model, there | {bugs: np.float64(0)}, [bugs]).tolist()
    return Arrivals(place, outbreaks, {bugs: colony}, bool(bugs_cycle(scenario, {})))


def outbreak_chances(scenario: Scenario) -> dict[str, float]:
    """For each infected state, the chance that one such arrival starts an outbreak in a place with no infection."""
    return arrivals_in(scenario).outbreaks


def arrivals(scenario: Scenario) -> "DataFrame":
    """The chances of `outbreak_chances`, and the chance that one bug founds a colony in a place with none."""
    found = arrivals_in(scenario)
    kinds = {"outbreak": found.outbreaks, "colony": found.colony}
    rows = [
        {"arrival": name, "starts": kind, "chance": chance}
        for kind, each in kinds.items()
        for name, chance in each.items()
    ]
    return table_of(rows, bugs_cycle=found.bugs_cycle)
