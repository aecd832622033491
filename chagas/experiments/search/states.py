"""The steady states that a search finds in one stretch of a run, each with its characteristic roots."""

import math
import threading
from typing import NamedTuple

import numpy as np
from cachetools import LRUCache, cached

from chagas.arrays import Array
from chagas.definition.model import Model
from chagas.definition.parameters import Values
from chagas.definition.rates import reads_the_day
from chagas.definition.theory import Equilibrium
from chagas.errors import NoEngine, SolverError
from chagas.experiments.search.newton import Found, steady_points
from chagas.experiments.search.system import System
from chagas.scenarios.scenario import Scenario, model_of, phases_of
from chagas.simulation.engines import solve_briefly
from chagas.simulation.interpreted.assembly import constants_in, outputs_code, rates_code
from chagas.simulation.runs import QUICK, last_day, plan_of
from chagas.simulation.source import delayed_states
from chagas.stability.characteristic import blocks_in, roots_by_block
from chagas.stability.jacobians import Jacobians

LARGEST_DELAYED_BLOCK = 40  # states that act on each other through a delay. The roots of more would take too long
_MOST_PHASES = 8
_KEPT_NUMBERS = 150_000


class Steady(NamedTuple):
    state: Equilibrium  # with no growth rate where the roots could not be found
    roots: list[complex]  # per day, rightmost first


def _without_zeros(roots: list[complex], count: int) -> list[complex]:
    """The collocation gives a root only once, however many times it is one."""
    by_size = sorted(roots, key=abs)
    largest = abs(by_size[-1]) if by_size else 0
    return [root for place, root in enumerate(by_size) if place >= count or abs(root) > 1e-6 * largest]


@np.errstate(all="ignore")
def _roots(system: System, found: Found, pairs: int, largest_block: int) -> list[complex]:
    """Without the 0 of each conserved total. Empty where they cannot be found."""
    _rates, at_point = system.rates(found.point[None], found.point[None])
    whole = Jacobians(*(matrix[0][np.ix_(system.core, system.core)] for matrix in at_point))
    if not np.all(np.abs(whole) < 1e100):
        return []
    blocks = blocks_in(Jacobians(*(1.0 * (matrix != 0) for matrix in whole)))
    if system.lag and sum(len(block) for block in blocks.delayed if len(block) > 1) > largest_block:
        return []
    try:
        roots = roots_by_block(whole, blocks, system.lag, pairs)
    except (SolverError, np.linalg.LinAlgError, OverflowError):
        return []
    kept = _without_zeros([root for root in roots if np.isfinite(root)], len(system.totals) + found.loose)
    on_the_axis = [complex(0, root.imag) if abs(root.real) < 1e-9 * abs(root) else root for root in kept]
    return sorted(on_the_axis + [0j] * bool(found.loose or not kept), key=lambda root: -root.real)


def _steady(system: System, found: Found, roots: list[complex]) -> Steady:
    model = system.model
    point = system.with_tallies(found.point)
    code = outputs_code(model)
    registers = code.registers(constants_in(model, system.known), system.lag)
    (outputs,) = code.values(registers, np.array([np.nan]), point[None], point[None])
    values = np.concatenate([point, outputs])
    state = dict(zip(model.columns, np.where(np.isfinite(values), values, np.nan).tolist(), strict=True))
    rightmost = roots[0] if roots else complex(math.nan)
    details = {"isolated": False} if found.loose else {}
    return Steady(Equilibrium("found", state, details, rightmost.real + 0.0, abs(rightmost.imag)), roots)


def _stretch_of_run(scenario: Scenario, first: float, last: float) -> Array:
    """A rough one, which says where to look. If it fails, the start says that."""
    model = model_of(scenario)
    plan = plan_of(scenario, last)
    try:
        return solve_briefly(model, plan, np.linspace(first, last, 41), QUICK / 100)[:, : len(model.states)]
    except NoEngine:
        raise
    except SolverError:
        return plan.start[None, :-1]


def _system(scenario: Scenario, values: Values, states: Array) -> System:
    model = model_of(scenario)
    start = states[0]
    sizes = np.minimum(np.abs(states).max(axis=0), 1e9 * max(np.abs(start).max(), 1))
    return System(model, model.derive(values), start, np.where(sizes > 1e-30, sizes, sizes.max() or 1))


def _numbers_in(found: tuple[Steady, ...]) -> int:
    """With room for the key, which holds the text."""
    return 200 + sum(len(each.state.state) + len(each.roots) for each in found)


@cached(LRUCache(_KEPT_NUMBERS, getsizeof=_numbers_in), lock=threading.Lock())
def found_in(scenario: Scenario, phase: int = 0, pairs: int = 0) -> tuple[Steady, ...]:
    """Under the values of one stretch between timed changes, in rising order of their states."""
    model = model_of(scenario)
    phases = [each for each in phases_of(scenario) if each.since < last_day(scenario)]
    if reads_the_day(model) or phase >= _MOST_PHASES:
        return ()
    ends = [*(each.since for each in phases), last_day(scenario)]
    states = _stretch_of_run(scenario, ends[phase], ends[phase + 1])
    if not np.isfinite(states).all():
        return ()
    system = _system(scenario, phases[phase].values, states)
    points = steady_points(system, states[-1]) if 0 <= system.lag < math.inf else []
    # The first that are found are those nearest the run, so they get the time that there is.
    found = [
        _steady(system, each, _roots(system, each, pairs, LARGEST_DELAYED_BLOCK // (1 + place // 2 + phase)))
        for place, each in enumerate(points)
    ]
    core = [model.state_names[place] for place in system.core]
    return tuple(sorted(found, key=lambda each: [float(f"{each.state.state[name]:.7g}") for name in core]))


def searches_affordable(model: Model, most: int) -> int:
    """For one diagram, which a request may have to make anew: fewer for a large model."""
    delayed = len(delayed_states(model))
    effort = 5000 + rates_code(model).cost * len(model.states) + 300 * delayed**2
    return min(max(1_000_000 // effort, 7), most)


def equilibria_in(scenario: Scenario, phase: int = 0) -> tuple[Equilibrium, ...]:
    return tuple(each.state for each in found_in(scenario, phase))
