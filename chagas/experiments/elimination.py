"""The strength at which a control measure eliminates the infection."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq

from chagas.arrays import Array
from chagas.definition.parts import Lever
from chagas.errors import NoEngine, SolverError
from chagas.experiments.cycles import cycle_of
from chagas.experiments.measuring import bugs_cycle, numbers_at
from chagas.experiments.phases import equilibria_at_start
from chagas.scenarios.ranges import current_value
from chagas.scenarios.scenario import Scenario, at_day_0, model_of, varied
from chagas.stability.root_finding import root_between

_STRONGEST_SOUGHT = 1e9
_STRENGTHS = np.geomspace(1, _STRONGEST_SOUGHT, 1500)


def setting(scenario: Scenario, lever: Lever, strength: Any) -> Any:
    """The lever's parameter at a strength, up to the most that has meaning."""
    now = current_value(scenario, lever.parameter)
    most = model_of(scenario).parameters[lever.parameter].quantity.most
    return now / strength if lever.divides else np.minimum(now * strength, most)


def at_strength(scenario: Scenario, lever: Lever, strength: float) -> Scenario:
    return varied(at_day_0(scenario), {lever.parameter: float(setting(scenario, lever, strength))})


class Peak(NamedTuple):
    strength: float
    number: float


@dataclass(frozen=True)
class Elimination:
    strength: float | None  # 1 if the infection already dies out, and None if no strength gets it there
    lowest: float  # of the threshold number
    outlasts: float | None = None  # the strength up to which an endemic state persists all the same
    peak: Peak | None = None  # where the lever first makes things worse
    on_cycle: bool = False  # the bugs cycle where it is decided, so it was found by simulation
    unknown: bool = False  # their cycle could not be followed


def _numbers(scenario: Scenario, lever: Lever, strength: Any) -> Any:
    theory = model_of(scenario).theory
    assert theory is not None
    found = numbers_at(scenario, {lever.parameter: setting(scenario, lever, strength)})[theory.threshold]
    return np.broadcast_to(found, np.shape(strength))


@lru_cache(maxsize=64)
def elimination(scenario: Scenario, lever: Lever) -> Elimination:
    numbers = _numbers(scenario, lever, _STRENGTHS)
    lowest = float(numbers.min())
    cycling = bugs_cycle(scenario, {lever.parameter: setting(scenario, lever, _STRENGTHS)})
    below = np.flatnonzero((numbers < 1) & ~cycling)
    last = below[0] if below.size else len(_STRENGTHS) - 1
    if cycling[: last + 1].any():
        try:
            return _through_cycles(scenario, lever, _STRENGTHS[: last + 1], lowest)
        except NoEngine:
            raise
        except SolverError:
            return Elimination(None, lowest, on_cycle=True, unknown=True)
    top = int(np.argmax(numbers[lever.strongest >= _STRENGTHS]))
    peak = Peak(float(_STRENGTHS[top]), float(numbers[top])) if numbers[top] > numbers[0] * 1.001 else None
    if not below.size:
        return Elimination(None, lowest, peak=peak)
    strength = 1.0
    if last:
        strength = root_between(lambda x: _numbers(scenario, lever, x) - 1, *_STRENGTHS[last - 1 : last + 1])
    return Elimination(strength, lowest, outlasts=_outlasts(scenario, lever, strength), peak=peak)


def _through_cycles(scenario: Scenario, lever: Lever, strengths: Array, lowest: float) -> Elimination:
    """Where the bugs cycle, the growth of a rare infection on that cycle takes the place of the threshold number."""

    def spread(strength: float) -> float:
        cycle = cycle_of(at_strength(scenario, lever, strength))
        if cycle:
            return cycle.infection_growth
        return 1e-4 * float(np.clip(np.nan_to_num(_numbers(scenario, lever, strength), nan=2) - 1, -1, 1))

    if spread(1.0) < 0:
        return Elimination(1.0, lowest, on_cycle=True)
    # Each try is a simulation: steps of a quarter along the plotted strengths, and then tenfold.
    tries = [*np.geomspace(1, lever.strongest, 15), *lever.strongest * 10.0 ** np.arange(1, 8)]
    tries = [each for each in tries if each < strengths[-1]] + [strengths[-1]]
    for weaker, stronger in zip(tries, tries[1:], strict=False):
        if spread(stronger) < 0:
            strength = float(brentq(spread, weaker, stronger, rtol=2e-4))
            return Elimination(strength, lowest, on_cycle=cycle_of(at_strength(scenario, lever, strength)) is not None)
    return Elimination(None, lowest, on_cycle=True)


def _outlasts(scenario: Scenario, lever: Lever, strength: float) -> float | None:
    def endemic(at: float) -> float:
        found = equilibria_at_start(at_strength(scenario, lever, at))
        return 1.0 if any(each.kind == "endemic" for each in found) else -1.0

    if endemic(strength * (1 + 1e-6)) < 0:
        return None
    return np.inf if endemic(_STRONGEST_SOUGHT) > 0 else root_between(endemic, strength * (1 + 1e-6), _STRONGEST_SOUGHT)
