"""Many events at once, by the midpoint rule. This file is never imported: it is compiled after steps.py.

An event that changes a small pool is called rare. It still happens alone, and ends the leap. Otherwise a hundredth of
an infected dog would infect bugs in every leap, and too few outbreaks would fail.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba import njit

CHANGES: Any
EVENTS: int
POOLS: int
EGG: int
HATCHED: int
eggs_due: Callable[..., float]
set_rates: Callable[..., None]
total_of: Callable[..., float]
room_for: Callable[..., float]
happen: Callable[..., None]
exact_step: Callable[..., float]

SMALL = 10  # individuals in a pool
SHARE = 0.05  # the most of a pool that is expected to leave it or enter it in a leap
FEW = 10  # a leap with fewer events costs more than they do


@njit(error_model="numpy", forceinline=True)
def is_rare(event: int, pools: Any) -> bool:
    found = False
    for pool in range(POOLS):
        found |= CHANGES[event, pool] != 0 and pools[pool] < SMALL
    return found


@njit(error_model="numpy", forceinline=True)
def split(rates: Any, pools: Any, common: Any, rare: Any) -> None:
    """Each rate goes to one of the two. Laying changes no pool, so its rate goes to both."""
    for event in range(EGG):
        rate = rates[event]
        rare[event] = rate if is_rare(event, pools) else 0.0
        common[event] = rate - rare[event]
    common[EGG] = rare[EGG] = rates[EGG]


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
        fastest = max(fastest, max(entering, leaving) / max(pools[pool], SMALL))
    return SHARE / fastest


@njit(error_model="numpy", forceinline=True)
def excess_of(leap: float, pools: Any, drift: Any, midway_rates: Any, eggs: float) -> float:
    """Above 1 where the rates change too much within the leap, or too many hatch. It grows as the leap's square."""
    excess = 0.0
    for pool in range(POOLS):
        entering, leaving = flows(pool, midway_rates)
        allowed = SHARE * max(pools[pool], SMALL)
        error = leap * abs(entering - leaving - drift[pool]) / (SHARE * allowed)
        excess = max(excess, error, (eggs * CHANGES[EGG, pool] / allowed) ** 2)
    return excess


@njit(error_model="numpy", forceinline=True)
def take_leap(leap: float, pools: Any, rates: Any, random: Any) -> None:
    """An event that takes from a pool is binomial, so it cannot take more than is there."""
    for event in range(EGG):
        expected = leap * rates[event]
        room = room_for(event, pools)
        if expected > 0 and room == np.inf:
            happen(event, random.poisson(expected), pools)
        elif expected > 0 and room > 0:
            happen(event, random.binomial(int(room), min(expected / room, 1.0)), pools)


@njit(error_model="numpy", forceinline=True)
def try_leap(
    day: float, until: float, pools: Any, rates: Any, phases: Any, nest: Any, ring: Any, scratch: Any, random: Any
) -> float:
    """Gives the day that is reached, and leaves the leap's rate of laying in `rates`. −1 where events are too few.

    Its greatest length is settled before anything is drawn, so no draw is ever taken back.
    """
    now, at_hatching = phases
    drift, midway, common, midway_common, rare = scratch
    split(rates, pools, common, rare)
    eggs_are_rare = is_rare(EGG, pools)
    leap = min(longest_leap(pools, common, drift), until - day)
    while True:
        due = eggs_due(nest, ring, day + leap, rates[EGG])
        many = total_of(common) * leap + due * (not eggs_are_rare)
        if not many >= FEW * max(total_of(rare) * leap + due * eggs_are_rare, 1.0):
            return -1.0
        early_eggs = 0.0 if eggs_are_rare else eggs_due(nest, ring, day + leap / 2, rates[EGG])
        for pool in range(POOLS):
            midway[pool] = pools[pool] + drift[pool] * leap / 2 + early_eggs * CHANGES[EGG, pool]
        set_rates(midway, now, at_hatching, midway_common)
        split(midway_common, pools, midway_common, rare)
        excess = excess_of(leap, pools, drift, midway_common, due * (not eggs_are_rare))
        if excess <= 1:
            break
        leap *= max(0.9 / np.sqrt(excess), 0.2)

    end = until if leap == until - day else day + leap
    reached = exact_step(day, end, pools, rare, eggs_are_rare, nest, ring, random)
    for event in range(EVENTS):  # for the middle of what is left of the leap
        common[event] += (midway_common[event] - common[event]) * (reached - day) / leap
    if not eggs_are_rare:
        eggs = eggs_due(nest, ring, reached, common[EGG])
        happen(EGG, random.poisson(eggs), pools)
        nest[HATCHED] += eggs
    take_leap(reached - day, pools, common, random)
    rates[EGG] = common[EGG]
    return reached
