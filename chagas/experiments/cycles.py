"""Where the bugs cycle: their range and mean, and whether the infection lasts. All come from a simulated cycle.

The unstable steady state at its centre is not its mean, and the threshold number there does not decide.
"""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from chagas.arrays import Array
from chagas.definition.model import Model
from chagas.definition.parameters import YEAR, Values
from chagas.definition.parts import State
from chagas.definition.theory import Cycle, Equilibrium
from chagas.errors import SolverError
from chagas.scenarios.scenario import Scenario, model_of
from chagas.simulation.engines import solve_briefly
from chagas.simulation.plan import Unfinished
from chagas.simulation.runs import Run, plan_of
from chagas.stability.analysis import steady_states
from chagas.stability.characteristic import root_of_lone_state
from chagas.text.language import _

_TURNS = 24  # that are measured, once the cycle has grown
_POINTS_PER_TURN = 80
_MOST_TURNS = 1000
_INFECTION_SETTLES = 300 * YEAR  # several lifetimes
_RARE = 1e-20


def centre_of(model: Model, values: Values) -> Equilibrium | None:
    """The last steady state, if the bugs cycle around it."""
    if model.breeding is None:
        return None
    known = model.with_numbers(model.derive(values))
    return steady_states(model, known)[-1] if model.breeding.cycles(known) else None


def _bugs(model: Model) -> str:
    assert model.breeding is not None
    return model.breeding.state


def _infected(model: Model) -> list[State]:
    return [state for state in model.states if state.name != _bugs(model)]


def _period(model: Model, scenario: Scenario, centre: Equilibrium) -> tuple[float, float]:
    """Of the small swings around the centre, and the rate at which they grow."""
    root = root_of_lone_state(model, model.derive(scenario.values), centre.state, _bugs(model))
    return 2 * math.pi / abs(root.imag), root.real


def _late_turns(scenario: Scenario, start: Values, least_days: float, tolerance: float) -> Run:
    """Whole turns of the cycle, from peak to peak, after a start beside its centre."""
    model = model_of(scenario)
    centre = centre_of(model, scenario.values)
    assert centre is not None
    period, growth = _period(model, scenario, centre)
    first = max(40 * period + min(6 / max(growth, 1e-12), _MOST_TURNS * period), least_days)
    days = np.linspace(first, first + _TURNS * period, _TURNS * _POINTS_PER_TURN + 1)
    states = np.array([*(0.9 * start[state.name] for state in model.states), 0.0])
    try:
        found = solve_briefly(model, replace(plan_of(scenario, days[-1]), start=states), days, tolerance)
    except Unfinished:
        raise SolverError(_("The bugs cycle, but the cycle is too fast to follow.")) from None
    whole = _whole_turns(found[:, model.state_names.index(_bugs(model))])
    return Run(scenario, days[whole], np.maximum(found[whole], 0.0))


def _whole_turns(bugs: Array) -> slice:
    """From the highest point of the first third to that of the last, which also suits a cycle of several peaks."""
    third = len(bugs) // 3
    return slice(int(np.argmax(bugs[:third])), 2 * third + int(np.argmax(bugs[2 * third :])))


def _normalised(matrices: Array) -> tuple[Array, float]:
    """Each divided by its largest entry, so that products cannot overflow, and the sum of those entries' logarithms."""
    sizes = np.abs(matrices).max(axis=(1, 2)) + 1e-300
    return matrices / sizes[:, None, None], float(np.log(sizes).sum())


def _log_growth(exponents: Array) -> float:
    """The logarithm of the largest eigenvalue of the product of these matrices' exponentials, the first applied first.

    Each is found by scaling, Taylor's series and squaring. SciPy's expm takes them one by one, which a drag would feel.
    """
    identity = np.eye(exponents.shape[1])
    squarings = max(math.ceil(math.log2(10 * np.abs(exponents).max() + 1e-300)), 0)
    steps = identity
    growth = 0.0
    for order in range(6, 0, -1):
        steps = identity + exponents / 2**squarings @ steps / order
    for _squaring in range(squarings):
        steps, size = _normalised(steps @ steps)
        growth = 2 * growth + size
    while len(steps) > 1:
        if len(steps) % 2:
            steps = np.concatenate([steps, identity[None]])
        steps, size = _normalised(steps[1::2] @ steps[::2])
        growth += size
    return growth + float(np.log(np.abs(np.linalg.eigvals(steps[0])).max() + 1e-300))


def _infection_growth(run: Run) -> float:
    """A rare infection follows linear equations. Their solutions over each step of the cycle are multiplied."""
    model = model_of(run.scenario)
    known = run.known()
    infected = [state for state in _infected(model) if np.any(model.value_of(state.within, known))]
    healthy = known | {state.name: np.zeros(len(run.days)) for state in _infected(model)}
    rates = np.empty((len(run.days), len(infected), len(infected)))
    for column, source in enumerate(infected):
        rare = _RARE * model.value_of(source.within, known) + 1e-200
        for row, state in enumerate(infected):
            rates[:, row, column] = model.value_of(state.rate, healthy | {source.name: rare}) / rare
    step = run.days[1] - run.days[0]
    return float(_log_growth(rates * step / model.days_per_unit) / (step * len(run.days)))


@lru_cache(maxsize=256)
def cycle_of(scenario: Scenario) -> Cycle | None:
    """None where the bugs settle. The scenario must have no timed changes."""
    model = model_of(scenario)
    centre = centre_of(model, scenario.values)
    if centre is None:
        return None
    bugs = _bugs(model)
    run = _late_turns(scenario, dict.fromkeys(centre.state, 0.0) | {bugs: centre.state[bugs]}, 0, 1e-6)
    sizes = run.known()[bugs]
    return Cycle(float(sizes.min()), float(sizes.max()), float(sizes.mean()), _infection_growth(run))


def settled_cycle(scenario: Scenario) -> Run:
    """Whole turns of a cycle on which the infection has settled too, or died out."""
    model = model_of(scenario)
    centre = centre_of(model, scenario.values)
    cycle = cycle_of(scenario)
    assert centre is not None and cycle is not None
    known = model.derive(scenario.values) | dict(centre.state)
    start = dict(centre.state)
    for state in _infected(model):
        seeded = start[state.name] or 0.1 * model.value_of(state.within, known)
        start[state.name] = seeded if cycle.infection_growth > 0 else 0.0
    return _late_turns(scenario, start, _INFECTION_SETTLES if cycle.infection_growth > 0 else 0, 1e-5)
