"""Events, one at a time. This file is never imported: it is compiled after a model's generated events and eggs.py."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba import njit

CHANGES: Any  # by event and pool
immediate_rates: Callable[..., None]
laying_rate: Callable[..., None]
HATCHED: int
eggs_due: Callable[..., float]
day_of_hatching: Callable[..., float]

EVENTS, POOLS = CHANGES.shape
EGG = EVENTS - 1


@njit(error_model="numpy", forceinline=True)
def set_rates(pools: Any, now: Any, at_hatching: Any, rates: Any) -> None:
    immediate_rates(pools, now, rates)
    laying_rate(pools, at_hatching, rates)


@njit(error_model="numpy", forceinline=True)
def total_of(rates: Any) -> float:
    """But for laying."""
    total = 0.0
    for event in range(EGG):
        total += rates[event]
    return total


@njit(error_model="numpy", forceinline=True)
def room_for(event: int, pools: Any) -> float:
    """How many times it can happen before a pool is empty."""
    room = np.inf
    for pool in range(POOLS):
        if CHANGES[event, pool] < 0:
            room = min(room, np.floor(pools[pool] / -CHANGES[event, pool]))
    return room


@njit(error_model="numpy", forceinline=True)
def happen(event: int, times: float, pools: Any) -> None:
    for pool in range(POOLS):
        pools[pool] += times * CHANGES[event, pool]


@njit(error_model="numpy", forceinline=True)
def exact_step(
    day: float, until: float, pools: Any, rates: Any, hatches: bool, nest: Any, ring: Any, random: Any
) -> float:
    """Gillespie's: the next event, unless it would come after `until`. Gives the day that is reached."""
    total = total_of(rates)
    later = min(day + random.standard_exponential() / total, until) if total > 0 else until
    due = eggs_due(nest, ring, later, rates[EGG]) if hatches else 0.0
    next_egg = random.standard_exponential() if due > 0 else 1.0
    if next_egg < due:
        later = day_of_hatching(nest, ring, day, later, next_egg, rates[EGG])
        nest[HATCHED] += next_egg
        happen(EGG, 1.0, pools)
        return later
    nest[HATCHED] += due
    if later < until:
        left = total * random.random()
        for event in range(EGG):
            left -= rates[event]
            if left < 0:
                happen(event, min(room_for(event, pools), 1.0), pools)
                break
    return later
