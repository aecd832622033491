"""Every steady state along one parameter, where their number or stability changes, and the cycles beyond."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations, groupby, pairwise, product
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from chagas.arguments import one_of
from chagas.arrays import Array
from chagas.definition.axes import Axis, along
from chagas.definition.model import Model
from chagas.definition.parameters import LONGEST_RUN, YEAR
from chagas.definition.parts import Column, Plane
from chagas.definition.theory import Equilibrium
from chagas.errors import InvalidInput, NoEngine, SolverError
from chagas.experiments.batches import FAILED, INVALID, OK, Rows, row_type, status_counts, table_of
from chagas.experiments.cycles import centre_of, settled_cycle
from chagas.experiments.maps import require_steady_states, steady_variable
from chagas.experiments.phases import equilibria_at_start
from chagas.experiments.search.states import searches_affordable
from chagas.scenarios.ranges import Range, axis_of
from chagas.scenarios.scenario import Scenario, at_day_0, model_of, varied
from chagas.simulation.engines import solve_briefly
from chagas.simulation.plan import Unfinished
from chagas.simulation.runs import QUICK, Run, plan_of

if TYPE_CHECKING:
    import pandas as pd

POINTS = 121
_MOST_STATES = 1500  # where rounding makes stability flicker, the halving would never end

States = tuple[Equilibrium, ...]


def _signature(found: States) -> tuple[tuple[str, bool], ...]:
    return tuple((each.kind, each.stable) for each in found)


class Event(NamedTuple):
    kind: Literal["fold", "hopf", "exchange"]
    at: float
    state: Equilibrium


def _closer_of(states: Sequence[Equilibrium]) -> Equilibrium:
    """The first of the two that are nearest to each other."""
    first, _second = min(combinations(states, 2), key=lambda pair: _distance(*pair))
    return first


def _among_found(at: float, more: States, fewer: States, reach: float) -> Event | None:
    """A search may gain a state from afar, or one that it had missed. Only one beside another is an event."""
    by_novelty = sorted(more, key=lambda each: -min((_distance(each, old) for old in fewer), default=0))
    new = by_novelty[: len(more) - len(fewer)]
    pairs = [(state, other) for state, other in product(new, more) if other is not state]
    if not pairs:
        return None
    # At a fork the two new states are close too, but the old one lies between them.
    state, nearest = min(pairs, key=lambda pair: _distance(*pair))
    if _distance(state, nearest) >= 1e-2 * reach:
        return None
    return Event("fold" if any(nearest is each for each in new) else "exchange", at, state)


def _event(at: float, before: States, after: States, reach: float) -> Event | None:
    """What happened between two very close sets of states. `reach` is the size of the largest in the diagram."""
    if len(before) == len(after):
        *_others, changed = (a for a, b in zip(before, after, strict=True) if a.stable != b.stable)
        return Event("hopf" if changed.frequency else "exchange", at, changed)
    more, fewer = sorted((before, after), key=len, reverse=True)
    if more[0].kind == "found":
        return _among_found(at, more, fewer, reach)
    for kind in ("disease-free", "endemic"):
        own = [each for each in more if each.kind == kind]
        if len(own) - sum(each.kind == kind for each in fewer) == 2:
            return Event("fold", at, _closer_of(own))
    return Event("exchange", at, _closer_of(more))


def _distance(a: Equilibrium, b: Equilibrium) -> float:
    return math.dist(np.nan_to_num([*a.state.values()]), np.nan_to_num([*b.state.values()]))


@dataclass(frozen=True)
class Branch:
    kind: str
    stable: bool
    points: tuple[tuple[float, Equilibrium], ...]


@dataclass(frozen=True)
class Diagram:
    axis: Axis
    column: Column
    branches: tuple[Branch, ...]
    events: tuple[Event, ...]
    at: Array
    rows: Rows  # with the cycle's minimum and maximum

    def table(self) -> "pd.DataFrame":
        name = self.axis.name
        curve = self.column.name
        rows = [
            {"branch": number, "kind": branch.kind, "stable": branch.stable, name: at, curve: each.state[curve]}
            for number, branch in enumerate(self.branches)
            for at, each in branch.points
        ]
        for offset, kind in enumerate(("minimum", "maximum")):
            rows += [
                {"branch": len(self.branches) + offset, "kind": f"cycle {kind}", "stable": True, name: at, curve: size}
                for at, size in zip(self.at, self.rows[kind], strict=False)
                if np.isfinite(size)
            ]
        events = [{"kind": event.kind, "at": event.at} for event in self.events]
        return table_of(rows, events=events, counts=status_counts(self.rows))


def usual_plane(model: Model) -> Plane:
    return model.focus.bifurcation or Plane(model.focus.parameter, model.focus.curve)


class Bifurcation:
    row = row_type("minimum", "maximum")

    def __init__(
        self, scenario: Scenario, x: str | None = None, xrange: Range | None = None, curve: str | None = None
    ) -> None:
        self.model = model = model_of(scenario)
        require_steady_states(model)
        self.scenario = at_day_0(scenario)
        self.axis = axis_of(self.scenario, steady_variable(model, x or usual_plane(model).across), xrange)
        self.column = model.columns[one_of(curve or usual_plane(model).up, model.columns, "curve")]
        self.size = searches_affordable(model, POINTS) if model.text else POINTS
        self.at = along(self.axis, np.linspace(0, 1, self.size))
        self._found: dict[float, States] = {}

    def _states(self, value: float) -> States:
        if value not in self._found:
            try:
                self._found[value] = equilibria_at_start(varied(self.scenario, {self.axis.name: value}))
            except InvalidInput:
                self._found[value] = ()
        return self._found[value]

    def rows(self, start: int, stop: int) -> Rows:
        return np.array([self._cycle(value) for value in self.at[start:stop].tolist()], self.row)

    def _cycle(self, value: float) -> tuple[float, float, float]:
        """Run from beside the unstable state until the cycle has grown, and measure its last turns."""
        found = self._states(value)
        if not any(each.is_centre for each in found):
            return OK if found or self.model.text else INVALID, np.nan, np.nan
        *_others, centre = (each for each in found if each.is_centre)
        scenario = varied(self.scenario, {self.axis.name: value})
        breeding = self.model.breeding
        if breeding and self.column.name != breeding.state and centre_of(self.model, scenario.values):
            return self._infection_on_cycle(scenario)
        period = 2 * math.pi / centre.frequency
        end = min(60 * period + min(15 / centre.growth_rate, 1000 * period), LONGEST_RUN * YEAR)
        days = np.linspace(max(end - 12 * period, end / 2), end, 1500)
        plan = plan_of(scenario, end)
        at_centre = np.array([*(centre.state[state.name] for state in self.model.states), 0.0])
        # Toward the start of a user's own model, as that keeps its conserved totals, and leaves a centre at 0.
        start = at_centre + 0.02 * (plan.start - at_centre) if self.model.text else 0.98 * at_centre
        try:
            states = solve_briefly(self.model, replace(plan, start=np.nan_to_num(start)), days, QUICK)
        except NoEngine:
            raise
        except (Unfinished, SolverError):
            return FAILED, np.nan, np.nan
        sizes = Run(scenario, days, states).columns()[self.column.name]
        return OK, sizes.min(), sizes.max()

    def _infection_on_cycle(self, scenario: Scenario) -> tuple[float, float, float]:
        """A cycle may keep an infection that its centre would lose, or lose one that it would keep."""
        try:
            sizes = settled_cycle(scenario).columns()[self.column.name]
        except NoEngine:
            raise
        except SolverError:
            return FAILED, np.nan, np.nan
        return OK, sizes.min(), sizes.max()

    def _changes(self, low: float, high: float) -> list[tuple[float, float]]:
        """Narrow brackets of every change in the steady states between two values."""
        below = self._states(low)
        above = self._states(high)
        if not self.model.text and not (below and above) or _signature(below) == _signature(above):
            return []
        size = max(abs(low), abs(high))
        is_at_0 = size < 1e-9 * max(abs(self.axis.low), abs(self.axis.high))
        most = 3 * self.size if self.model.text else _MOST_STATES
        if high - low <= (1e-6 if self.model.text else 1e-7) * size or is_at_0 or len(self._found) > most:
            return [(low, high)]
        return self._changes(low, (low + high) / 2) + self._changes((low + high) / 2, high)

    def result(self, rows: Rows) -> Diagram:
        values = self.at[: len(rows)].tolist()
        brackets: list[tuple[float, float]] = []
        for low, high in (found for pair in pairwise(values) for found in self._changes(*pair)):
            # A value that lands exactly on a boundary would otherwise split one change in two.
            goes_on = brackets and low - brackets[-1][1] <= (1e-4 if self.model.text else 1e-6) * abs(low)
            brackets.append((brackets.pop()[0] if goes_on else low, high))
        events: list[Event] = []
        every = [[*each.state.values()] for found in self._found.values() for each in found]
        reach = float(np.abs(np.nan_to_num(every)).max(initial=0))
        for low, high in brackets:
            if (
                low > self.axis.low
                and high < self.axis.high
                and _signature(self._states(low)) != _signature(self._states(high))
            ):
                events += filter(None, [_event((low + high) / 2, self._states(low), self._states(high), reach)])
        branches = []
        for signature, group in groupby(sorted(self._found.items()), key=lambda pair: _signature(pair[1])):
            stretch = [pair for pair in group if pair[0] <= values[-1]]
            for i, (kind, stable) in enumerate(signature if len(stretch) > 1 else ()):
                branches.append(Branch(kind, stable, tuple((value, found[i]) for value, found in stretch)))
        return Diagram(self.axis, self.column, tuple(branches), tuple(events), self.at, rows)
