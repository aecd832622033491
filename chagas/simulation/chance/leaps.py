"""One run with chance: exact events while they are few, and leaps by the midpoint rule while they are many.

This file is never imported. It is joined to a model's generated events and to eggs.py, and compiled by Numba.
A leap's length is settled before anything is drawn, so no draw is ever taken back.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba import float64, int64, njit, typeof

CHANGES: Any  # by event and pool
immediate_rates: Callable[..., None]
laying_rate: Callable[..., None]
HATCHED: int
lay: Callable[..., None]
eggs_due: Callable[..., float]
day_of_hatching: Callable[..., float]

EVENTS, POOLS = CHANGES.shape
EGG = EVENTS - 1
WATCHED = 2  # the last pools
UNTIL, PHASE, HATCHING_PHASE, RECORD = range(4)  # in a row of `stops`

SHARE = 0.05  # the most of any pool that is expected to leave it or enter it in a leap
SLACK = 0.02  # individuals, by which a small pool's mean may be wrong after a leap
FEW = 10.0  # a leap with fewer events costs more than they do
BURST = 30  # exact events between two tries of a leap
LARGEST = 1e15  # count


@njit(error_model="numpy", forceinline=True)
def set_rates(pools: Any, now: Any, at_hatching: Any, rates: Any) -> float:
    """Gives the sum of those that are not delayed."""
    immediate_rates(pools, now, rates)
    laying_rate(pools, at_hatching, rates)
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
def flows(pool: int, rates: Any) -> tuple[float, float]:
    """Into a pool and out of it, but for hatching."""
    entering = 0.0
    leaving = 0.0
    for event in range(EGG):
        if CHANGES[event, pool] > 0:
            entering += CHANGES[event, pool] * rates[event]
        elif CHANGES[event, pool] < 0:
            leaving -= CHANGES[event, pool] * rates[event]
    return entering, leaving


@njit(error_model="numpy", forceinline=True)
def longest_leap(pools: Any, rates: Any, drift: Any) -> float:
    """By the fastest rate per head. It also sets each pool's drift."""
    fastest = 1e-300
    for pool in range(POOLS):
        entering, leaving = flows(pool, rates)
        drift[pool] = entering - leaving
        fastest = max(fastest, entering / (SHARE * pools[pool] + 1), leaving / (SHARE * max(pools[pool], 1.0)))
    return 1 / fastest


@njit(error_model="numpy", forceinline=True)
def excess_of(leap: float, pools: Any, drift: Any, midway_rates: Any, eggs: float) -> float:
    """Above 1 where the rates change too much within the leap, or too many hatch. It grows as the leap's square."""
    excess = 0.0
    for pool in range(POOLS):
        entering, leaving = flows(pool, midway_rates)
        error = leap * abs(entering - leaving - drift[pool]) / (SHARE**2 * pools[pool] + SLACK)
        hatching = eggs * CHANGES[EGG, pool] / (SHARE * pools[pool] + 1)
        excess = max(excess, error, hatching**2)
    return excess


@njit(error_model="numpy", forceinline=True)
def take_leap(leap: float, pools: Any, rates: Any, eggs: float, random: Any) -> None:
    """An event that takes from a pool is binomial, so it cannot take more than is there."""
    happen(EGG, random.poisson(eggs), pools)
    for event in range(EGG):
        expected = leap * rates[event]
        room = room_for(event, pools)
        if expected > 0 and room == np.inf:
            happen(event, random.poisson(expected), pools)
        elif expected > 0 and room > 0:
            happen(event, random.binomial(int(room), min(expected / room, 1.0)), pools)


@njit(error_model="numpy", forceinline=True)
def try_leap(
    day: float,
    until: float,
    total: float,
    pools: Any,
    rates: Any,
    now: Any,
    at_hatching: Any,
    nest: Any,
    ring: Any,
    scratch: Any,
    random: Any,
) -> float:
    """Gives the day that is reached, and leaves the leap's rate of laying in `rates`. −1 where events are too few."""
    drift, midway, midway_rates = scratch
    leap = min(longest_leap(pools, rates, drift), until - day)
    while total * leap + eggs_due(nest, ring, day + leap, rates[EGG]) >= FEW:
        early_eggs = eggs_due(nest, ring, day + leap / 2, rates[EGG])
        for pool in range(POOLS):
            midway[pool] = pools[pool] + drift[pool] * leap / 2 + early_eggs * CHANGES[EGG, pool]
        set_rates(midway, now, at_hatching, midway_rates)
        eggs = eggs_due(nest, ring, day + leap, midway_rates[EGG])
        excess = excess_of(leap, pools, drift, midway_rates, eggs)
        if excess <= 1:
            take_leap(leap, pools, midway_rates, eggs, random)
            nest[HATCHED] += eggs
            rates[EGG] = midway_rates[EGG]
            return until if leap == until - day else day + leap
        leap *= max(0.9 / np.sqrt(excess), 0.2)
    return -1.0


@njit(error_model="numpy", forceinline=True)
def exact_step(
    day: float, until: float, total: float, pools: Any, rates: Any, nest: Any, ring: Any, random: Any
) -> float:
    """Gillespie's: the next event, unless it would come after `until`. Gives the day that is reached."""
    later = min(day + random.standard_exponential() / total, until) if total > 0 else until
    due = eggs_due(nest, ring, later, rates[EGG])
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


@njit(error_model="numpy", forceinline=True)
def watch(day: float, pools: Any, gone_since: Any) -> None:
    for place in range(WATCHED):
        if pools[POOLS - WATCHED + place] > 0:
            gone_since[place] = np.inf
        else:
            gone_since[place] = min(gone_since[place], day)


_GENERATOR = typeof(np.random.default_rng(0))
_ROW = float64[::1]
_TABLE = float64[:, ::1]


@njit(
    float64(_ROW, _TABLE, _TABLE, float64, _ROW, _ROW, int64, _GENERATOR, _TABLE, _ROW),
    nogil=True,
    cache=True,
    error_model="numpy",
)
def run_once(
    pools: Any,
    constants: Any,
    stops: Any,
    delay: float,
    nest: Any,
    ring: Any,
    work: int,
    random: Any,
    out: Any,
    gone_since: Any,
) -> float:
    """Gives the day on which the work ran out, or infinity. Stops up to day 0 only lay the eggs of the past."""
    rates = np.zeros(EVENTS)
    scratch = (np.zeros(POOLS), np.zeros(POOLS), np.zeros(EVENTS))
    day = 0.0
    exact_left = 0
    watch(day, pools, gone_since)
    for stop in stops:
        until = stop[UNTIL]
        now = constants[int(stop[PHASE])]
        at_hatching = constants[int(stop[HATCHING_PHASE])]
        if until <= 0:
            set_rates(pools, now, at_hatching, rates)
            lay(nest, ring, until + delay, rates[EGG])
        while day < until:
            total = set_rates(pools, now, at_hatching, rates)
            if work < 0 or not total + rates[EGG] + pools.sum() < LARGEST:
                return day
            if not exact_left:
                work -= int(FEW)
                reached = try_leap(day, until, total, pools, rates, now, at_hatching, nest, ring, scratch, random)
                exact_left = BURST if reached < 0 else 0
                day = max(day, reached)
            if exact_left:
                exact_left -= 1
                work -= 1
                day = exact_step(day, until, total, pools, rates, nest, ring, random)
            lay(nest, ring, day + delay, rates[EGG])
            watch(day, pools, gone_since)
        if stop[RECORD] >= 0:
            out[int(stop[RECORD])] = pools[: out.shape[1]]
            if stop[RECORD] == len(out) - 1 and gone_since.min() == np.inf:
                break  # nothing is gone, so the eggs need not be waited for
    set_rates(pools, now, at_hatching, rates)
    for place in range(WATCHED):
        if flows(POOLS - WATCHED + place, rates)[0] > 0:  # as when hosts breed the bugs
            gone_since[place] = np.inf
    return np.inf
