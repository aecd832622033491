"""Running scenarios, and checking what comes back."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from chagas.arrays import Array
from chagas.definition.keeping import per_model
from chagas.definition.model import Model
from chagas.definition.parameters import YEAR, Values, in_words
from chagas.errors import NoEngine, SolverError
from chagas.properties import cached_property
from chagas.scenarios.scenario import Scenario, model_of, phases_of
from chagas.simulation import kernel_engine, work
from chagas.simulation.engines import kernel_works, solvers_to_try
from chagas.simulation.plan import Plan, Unfinished, plan_run
from chagas.simulation.priority import make_room_for
from chagas.text.language import _
from chagas.text.numerals import show, write_exact

TOLERANCE = 1e-8  # relative, for each step
QUICK = 1e-5  # for pictures and many runs
_LARGEST = 1e100  # so that squares and sums of a curve can be held too


@dataclass(frozen=True)
class Run:
    scenario: Scenario
    days: Array
    states: Array  # a row for each day. A user's own model has its outputs last
    too_sensitive: bool = False  # for its accuracy to be confirmed; see accuracy.py
    too_costly: bool = False  # it is not confirmed only because that would take too much work

    @property
    def new_cases(self) -> Array:
        """Human infections since day 0, which the solvers count after the states."""
        return self.states[:, len(model_of(self.scenario).states)]

    def known(self) -> dict[str, Any]:
        """The derived values, with an array for each state and for whatever a timed change moves."""
        return self._known

    @cached_property
    def _known(self) -> dict[str, Any]:
        model = model_of(self.scenario)
        known = model.derive(_values_on(self.days, self.scenario))
        known |= {each.name: np.full(len(self.days), known[each.name]) for each in model.sums if each.name in known}
        if model.text:
            outputs = self.states.T[len(model.states) + 1 :]
            known |= {each.name: curve for each, curve in zip(model.sums, outputs, strict=True)}
        return known | dict(zip(model.state_names, self.states.T, strict=False))

    def columns(self) -> dict[str, Array]:
        model = model_of(self.scenario)
        return {name: model.curve_of(name, self.known()) for name in model.columns}

    def at_end(self, formula: str) -> float:
        return float(np.ravel(model_of(self.scenario).value_of(formula, self.known()))[-1])

    def mean(self, formula: str, out_of: str) -> float:
        """Over its days, and divided by the mean of another formula. NaN where that is 0."""
        part, whole = (
            float(np.mean(model_of(self.scenario).value_of(each, self.known()))) for each in (formula, out_of)
        )
        return part / (whole or np.nan)

    def pacemakers(self) -> list[Array]:
        """The curves that show whether it swings: bugs that breed by themselves, or else every state."""
        model = model_of(self.scenario)
        return [self.states[:, model.state_names.index(name)] for name in _pacemakers(model)]


def _pacemakers(model: Model) -> tuple[str, ...]:
    return (model.breeding.state,) if model.breeding else model.state_names


def _values_on(days: Array, scenario: Scenario) -> Values:
    values = scenario.values
    for change in scenario.changes:
        since = change.year * YEAR
        if since <= days[0]:
            values = {**values, change.name: change.value}
        elif since <= days[-1]:
            values = {**values, change.name: np.where(days >= since, change.value, values[change.name])}
    return values


def plan_of(scenario: Scenario, end: float) -> Plan:
    plan = plan_run(model_of(scenario), scenario.values, phases_of(scenario), end)
    work.spend(work.RUN + len(plan.pieces) * work.PIECE)
    return plan


def last_day(scenario: Scenario) -> float:
    return float(scenario.values["years"] * YEAR)


def resolving_days(scenario: Scenario, fewest: int, most: int) -> Array:
    """Even days that resolve any cycle: one lasts over two delays, and a season's peak over some days."""
    model = model_of(scenario)
    end = last_day(scenario)
    delay = model.lag(scenario.values)
    spacing = 2.5 if model.forcings else max(delay / 4, 1e-9 * end) if delay > 0 else end
    return np.linspace(0, end, min(max(math.ceil(end / spacing) + 1, fewest), most))


def run(scenario: Scenario, days: Array, *, engine: str | None = None, tolerance: float = TOLERANCE) -> Run:
    """`days` must rise. If every engine fails, the error is the last one's."""
    model = model_of(scenario)
    make_room_for(model.name, len(days) * len(model.states))
    plan = plan_of(scenario, days[-1])
    failures = []
    for solve in solvers_to_try(model, plan.delay, engine):
        try:
            return _checked(scenario, days, solve(model, plan, days, tolerance))
        except Unfinished as stop:
            failures.append(unfinished(scenario, stop.day))
        except SolverError as error:
            failures.append(error)
    raise failures[-1]


def _run_or_error(scenario: Scenario, days: Array, tolerance: float) -> Run | SolverError:
    try:
        return run(scenario, days, tolerance=tolerance)
    except NoEngine:  # it is no fault of this run, and must not be counted as one
        raise
    except SolverError as error:
        return error


def run_many(scenarios: Sequence[Scenario], days: Array, tolerance: float = QUICK) -> list[Run | SolverError]:
    """Scenarios of one model, in one call of the kernel if it works. A run that fails is returned as its error."""
    if not scenarios:
        return []
    model = model_of(scenarios[0])
    if model.text or not kernel_works(model):
        return [_run_or_error(scenario, days, tolerance) for scenario in scenarios]
    make_room_for(model.name, len(days) * len(model.states))
    plans = [plan_of(scenario, days[-1]) for scenario in scenarios]
    results: list[Run | SolverError] = []
    most = kernel_engine.WORK // (1 if model.delay else 100)  # without a delay, a stiff run is better left to SciPy
    batch = kernel_engine.solve_batch(model, plans, days, tolerance, most)
    for scenario, plan, states, reached in zip(scenarios, plans, *batch, strict=True):
        try:
            if reached >= days[-1]:
                results.append(_checked(scenario, days, states))
            elif plan.delay == 0:
                results.append(run(scenario, days, engine="scipy", tolerance=tolerance))
            else:
                results.append(unfinished(scenario, reached))
        except SolverError as error:
            results.append(error)
    return results


def run_one(scenario: Scenario, days: Array, tolerance: float = QUICK) -> Run:
    """The quickest way to one run: the kernel for delay models, and SciPy for the others."""
    if not model_of(scenario).delay:
        return run(scenario, days, tolerance=tolerance)
    (result,) = run_many([scenario], days, tolerance)
    if isinstance(result, SolverError):
        raise result
    return result


def _likely_cause(scenario: Scenario) -> str:
    if model_of(scenario).text:
        return _("Check the equations and their values.")
    parameters = model_of(scenario).parameters
    settings = [
        *((name, scenario.values[name]) for name in parameters),
        *((each.name, each.value) for each in scenario.changes),
    ]
    excess, name, value = max((value / max(parameters[name].slider), name, value) for name, value in settings)
    if excess <= 3:
        return _("The likely cause is rates that are too fast for so long a run. Try fewer years.")
    return _(
        "The likely cause is {name} = {value}. Try a smaller value, or fewer years.",
        name=parameters[name].in_words,
        value=write_exact(value),
    )


def unfinished(scenario: Scenario, day: float) -> SolverError:
    problem = _("The solver reached its work limit in year {year}.", year=show(day / YEAR))
    return SolverError(f"{problem} {_likely_cause(scenario)}")


def _checked(scenario: Scenario, days: Array, states: Array) -> Run:
    model = model_of(scenario)
    work.spend(states.size * work.SAMPLE)
    solved = states[:, : len(model.states) + 1]
    lowest = solved.min()
    if not -_LARGEST < lowest <= solved.max() < _LARGEST:
        raise SolverError(_("The run gave numbers too large to hold.") + " " + _likely_cause(scenario))
    if lowest < 0:
        unsigned = np.array([*(not state.signed for state in model.states), True])
        clearly = np.flatnonzero((unsigned & (solved.min(axis=0) < -1e-4 * solved.max(axis=0) - 1e-9))[:-1])
        if clearly.size:
            state = model.states[clearly[0]]
            name = in_words(state.label, state.name)
            raise SolverError(_("{name} turned negative.", name=name) + " " + _likely_cause(scenario))
        np.maximum(solved, 0.0, out=solved, where=unsigned)
    for part, whole in _parts(model):
        excess = states[:, part] - states[:, whole]
        if excess.max() > 0:  # within the solver's error, where nearly all are infected
            np.minimum(
                states[:, part], states[:, whole], out=states[:, part], where=excess < 2e-3 * states[:, whole] + 1e-200
            )
    return Run(scenario, days, states)


@per_model
def _parts(model: Model) -> list[tuple[int, int]]:
    """The position of each state that is part of another state, and of that other."""
    names = model.state_names
    return [(i, names.index(state.within)) for i, state in enumerate(model.states) if state.within in names]
