"""What would it take? Each control measure in its own units, against a goal.

Steady states are found on arrays, at once. Only what needs a run is a row: a cycle, or a model with no long run.
"""

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from chagas.arrays import Array
from chagas.definition import roles
from chagas.definition.axes import Axis
from chagas.errors import NoEngine, SolverError
from chagas.experiments.batches import FAILED, OK, Rows, any_too_sensitive, blank_rows, row_type
from chagas.experiments.gauged import Gauged, gauged_levers
from chagas.experiments.goals import Goal, LongRun, shares_on_cycle
from chagas.experiments.maps import theory_of
from chagas.experiments.measure_curves import MeasureCurve, Measures
from chagas.experiments.measuring import bugs_cycle, care_over, measure, row_for
from chagas.experiments.needs import Finder, Need
from chagas.experiments.outcomes import usual_outcome_of_a_run
from chagas.experiments.sweeps import crossings
from chagas.scenarios.scenario import Scenario, at_day_0, model_of

_POINTS = 161
_CYCLES_IN_SIGHT = 12  # that are simulated for each lever
_CYCLES_BEYOND = 4


class _Point(NamedTuple):
    lever: int  # its place
    value: float


def _spread(values: Array, count: int) -> Array:
    return values[np.linspace(0, len(values) - 1, min(count, len(values))).round().astype(int)]


class InTheLongRun:
    def __init__(self, scenario: Scenario, goal: float | None = None) -> None:
        self.scenario = at_day_0(scenario)
        self.model = model_of(scenario)
        self.goal = Goal.of(self.model, goal)
        self.finders = [Finder(self.scenario, lever, self.goal) for lever in gauged_levers(self.scenario)]
        self.shares = {each.name: f"share_{each.name}" for each in roles.infectable(self.model)}
        self.row = row_type("shortfall", *self.shares.values())
        self.points = [
            _Point(place, value) for place, finder in enumerate(self.finders) for value in self._cycles(finder)
        ]
        self.size = len(self.points)

    def _cycles(self, finder: Finder) -> list[float]:
        if self.model.breeding is None:
            return []
        values = finder.candidates()
        cycling = values[bugs_cycle(self.scenario, {finder.lever.name: values})]
        axis = finder.lever.axis()
        readings = finder.lever.gauge.reading(cycling)
        in_sight = (readings >= axis.low * (1 - 1e-9)) & (readings <= axis.high * (1 + 1e-9))
        chosen = [_spread(cycling[in_sight], _CYCLES_IN_SIGHT), _spread(cycling[~in_sight], _CYCLES_BEYOND)]
        return np.unique(np.concatenate([*chosen, cycling[cycling == finder.lever.now]])).tolist()

    def rows(self, start: int, stop: int) -> Rows:
        rows = blank_rows(self.row, len(self.points[start:stop]))
        for place, point in enumerate(self.points[start:stop]):
            scenario = self.finders[point.lever].at(point.value)
            try:
                rows[place] = OK, self.goal.shortfall_on_cycle(scenario), *shares_on_cycle(scenario).values()
            except NoEngine:
                raise
            except SolverError:
                rows["status"][place] = FAILED
        return rows

    def _need(self, finder: Finder, values: Array, shortfall: Array) -> Need | None:
        known = ~np.isnan(shortfall)
        if finder.lever.now not in values[known]:
            return None
        try:
            return finder.need(values[known], shortfall[known] <= 0)
        except NoEngine:
            raise
        except SolverError:
            return None

    def _measured(self, finder: Finder, values: Array, simulated: Mapping[float, np.void]) -> tuple[LongRun, Array]:
        """And the shortfall. On a cycle both are those of its simulation, or NaN."""
        found = finder.long_run(values)
        shortfall = np.where(found.cycling, np.nan, self.goal.shortfall(found))
        shares = {name: np.where(found.cycling, np.nan, share) for name, share in found.shares.items()}
        for place in np.flatnonzero(np.isin(values, list(simulated))):
            shortfall[place] = simulated[values[place]]["shortfall"]
            for name, field in self.shares.items():
                shares[name][place] = simulated[values[place]][field]
        return replace(found, shares=shares), shortfall

    def _drawn_values(self, lever: Gauged, axis: Axis, *special: float) -> Array:
        """In the order of the axis, with a point exactly at each threshold."""
        even = lever.values_along(axis, _POINTS)
        span = Axis(lever.name, even.min(), even.max(), axis.log)
        values = np.union1d(even, [*special, *crossings(self.scenario, span, theory_of(self.model).threshold)])
        values = values[(values >= span.low * (1 - 1e-9)) & (values <= span.high * (1 + 1e-9))]
        return values[::-1] if lever.gauge.inverse else values

    def _curve(self, finder: Finder, simulated: Mapping[float, np.void], finished: bool) -> MeasureCurve:
        lever = finder.lever
        candidates = finder.candidates()
        everywhere, shortfall = self._measured(finder, candidates, simulated)
        need = self._need(finder, candidates, shortfall) if finished else None
        edges = [] if need is None or need.edge is None else [need.edge]
        axis = lever.axis(*edges)
        values = self._drawn_values(lever, axis, lever.now, *edges, *simulated)
        found, shortfall = self._measured(finder, values, simulated)
        shortfall[np.isin(values, edges)] = 0
        known = np.flatnonzero(~np.isnan(shortfall))
        met = np.interp(np.arange(len(values)), known, shortfall[known] <= 0) == 1 if len(known) else shortfall <= 0
        settles = not everywhere.cycling.any()
        hosts = everywhere.shares[self.goal.hosts.name] if self.goal.hosts else np.zeros(1)
        return MeasureCurve(
            lever=lever,
            axis=axis,
            values=values,
            outcomes={theory_of(self.model).threshold: found.number}
            | {self.shares[name]: each for name, each in found.shares.items()},
            cycling=found.cycling,
            met=met,
            need=need,
            lowest_number=float(everywhere.number.min()) if settles else math.nan,
            lowest_share=float(hosts.min()) if settles else math.nan,
            changes_nothing=settles and all(np.ptp(each) <= 1e-7 * np.max(each) for each in (everywhere.number, hosts)),
        )

    def result(self, rows: Rows) -> Measures:
        finished = len(rows) == self.size
        curves = []
        for place, finder in enumerate(self.finders):
            simulated = {
                point.value: row for point, row in zip(self.points, rows, strict=False) if point.lever == place
            }
            curves.append(self._curve(finder, simulated, finished))
        return Measures(self.scenario, self.goal, tuple(curves), unfinished=not finished)


class AtTheEndOfARun:
    def __init__(self, scenario: Scenario, goal: float | None = None) -> None:
        model = model_of(scenario)
        Goal.of(model, goal)
        self.scenario = scenario
        self.levers = gauged_levers(scenario)
        self.outcome = usual_outcome_of_a_run(model)
        self.row = row_for([self.outcome])
        self.values = [self._values(lever, 7 if model.slow else 41) for lever in self.levers]
        self.points = [_Point(place, value) for place, values in enumerate(self.values) for value in values]
        self.size = len(self.points)

    def _values(self, lever: Gauged, count: int) -> Array:
        values = np.union1d(lever.values_along(lever.axis(), count), [lever.now])
        return values[::-1] if lever.gauge.inverse else values

    def rows(self, start: int, stop: int) -> Rows:
        parts = []
        for place, points in groupby(self.points[start:stop], key=lambda point: point.lever):
            name = self.levers[place].name
            care = care_over(self.scenario, {name: self.values[place]})
            parts.append(
                measure(self.scenario, {name: np.array([each.value for each in points])}, [self.outcome], care=care)
            )
        return np.concatenate(parts)

    def result(self, rows: Rows) -> Measures:
        ends = np.concatenate([rows, blank_rows(self.row, self.size - len(rows))])[self.outcome.name]
        owners = np.array([point.lever for point in self.points])
        curves = []
        for place, (lever, values) in enumerate(zip(self.levers, self.values, strict=True)):
            never = np.zeros(len(values), dtype=bool)
            outcomes = {self.outcome.name: ends[owners == place]}
            curves.append(
                MeasureCurve(lever=lever, axis=lever.axis(), values=values, outcomes=outcomes, cycling=never, met=never)
            )
        return Measures(self.scenario, None, tuple(curves), len(rows) < self.size, any_too_sensitive(rows))


def measures_of(scenario: Scenario, goal: float | None = None) -> InTheLongRun | AtTheEndOfARun:
    return (InTheLongRun if model_of(scenario).theory else AtTheEndOfARun)(scenario, goal)
