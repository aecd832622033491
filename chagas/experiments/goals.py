"""A goal for the infection, and whether the long run meets it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from chagas.arrays import Array
from chagas.definition import roles
from chagas.definition.model import Model
from chagas.definition.parameters import Parameter, Quantity, Values
from chagas.definition.parts import Population
from chagas.definition.theory import Theory
from chagas.errors import InvalidInput
from chagas.experiments.cycles import cycle_of, settled_cycle
from chagas.experiments.maps import theory_of
from chagas.experiments.measuring import numbers_at
from chagas.scenarios.scenario import Scenario, model_of, values_on_day_0
from chagas.text.language import Text, _

GOAL = Parameter("goal", 0, (0, 100), Quantity("%", 100), Text("Goal"), Text("Goal"))


@dataclass(frozen=True)
class LongRun:
    """At each of many settings. Where the bugs cycle it is that of the unstable state, which does not decide."""

    number: Array  # the theory's threshold
    shares: dict[str, Array]  # infected, by population
    cycling: NDArray[np.bool_]


def _one_by_one(theory: Theory, known: Values, count: int) -> Values:
    assert theory.equilibria is not None
    settings = (
        {name: each[place] if np.ndim(each) else each for name, each in known.items()} for place in range(count)
    )
    states = [theory.equilibria(each)[-1].state for each in settings]
    return {name: np.array([state[name] for state in states]) for name in states[0]}


@np.errstate(all="ignore")
def long_run(scenario: Scenario, settings: Mapping[str, Array]) -> LongRun:
    model = model_of(scenario)
    theory = theory_of(model)
    count = max(map(len, settings.values()))
    known = numbers_at(scenario, settings)
    if theory.last_state:
        whole = {name: np.full(count, known[name]) for name in model.parameters}  # so that any result is an array
        state = theory.last_state(model.derive({**values_on_day_0(scenario), **whole}))
    else:
        state = _one_by_one(theory, known, count)
    steady = {**known, **state}
    return LongRun(
        number=np.broadcast_to(known[theory.threshold], count),
        shares={
            each.name: np.broadcast_to(model.share_infected(each, steady), count) for each in roles.infectable(model)
        },
        cycling=np.broadcast_to(model.breeding.cycles(known) if model.breeding else False, count),
    )


@dataclass(frozen=True)
class Goal:
    """At most this percent of the hosts infected in the long run. 0 is elimination, from bugs and animals too."""

    percent: float
    hosts: Population | None

    @classmethod
    def of(cls, model: Model, percent: object) -> "Goal":
        hosts = roles.main_hosts(model)
        checked = GOAL.check(0 if percent is None else percent)
        if checked and (model.theory is None or hosts is None):
            raise InvalidInput(_("The model {model} has no long run to set a goal for.", model=model.name))
        return cls(checked, hosts)

    @np.errstate(all="ignore")
    def shortfall(self, found: LongRun) -> Array:
        """Above 0 where the goal is missed, and smooth enough to be traced on a map."""
        if self.percent and self.hosts:
            return np.nan_to_num(100 * found.shares[self.hosts.name]) - self.percent
        lasts = np.any([share > 0 for share in found.shares.values()], axis=0)
        invades = np.clip(np.nan_to_num(np.log(found.number), nan=1), -20, 20)
        return np.where(lasts, np.maximum(invades, 1e-3 * (invades <= 0)), invades)

    def shortfall_on_cycle(self, scenario: Scenario) -> float:
        """Where the bugs cycle."""
        if self.percent and self.hosts:
            return float(np.nan_to_num(100 * shares_on_cycle(scenario)[self.hosts.name])) - self.percent
        cycle = cycle_of(scenario)
        assert cycle is not None
        return cycle.infection_growth


@lru_cache(maxsize=256)
def shares_on_cycle(scenario: Scenario) -> dict[str, float]:
    cycle = settled_cycle(scenario)
    return {each.name: cycle.mean(each.infected, out_of=each.total) for each in roles.infectable(model_of(scenario))}
