"""One run with chance, by leaps and exact steps. This file is never imported: it is compiled after leaps.py."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba import float64, int64, njit, typeof

EVENTS: int
POOLS: int
EGG: int
FEW: int
lay: Callable[..., None]
set_rates: Callable[..., None]
total_of: Callable[..., float]
exact_step: Callable[..., float]
flows: Callable[..., tuple[float, float]]
try_leap: Callable[..., float]

WATCHED = 2  # the last pools
UNTIL, PHASE, HATCHING_PHASE, RECORD = range(4)  # in a row of `stops`
BURST = 30  # exact steps between two tries of a leap
LARGEST = 1e15  # of a count or a rate

_GENERATOR = typeof(np.random.default_rng(0))
_ROW = float64[::1]
_TABLE = float64[:, ::1]


@njit(error_model="numpy", forceinline=True)
def watch(day: float, pools: Any, gone_since: Any) -> None:
    for place in range(WATCHED):
        if pools[POOLS - WATCHED + place] > 0:
            gone_since[place] = np.inf
        else:
            gone_since[place] = min(gone_since[place], day)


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
    scratch = (np.zeros(POOLS), np.zeros(POOLS), np.zeros(EVENTS), np.zeros(EVENTS), np.zeros(EVENTS))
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
            set_rates(pools, now, at_hatching, rates)
            if work < 0 or not total_of(rates) + rates[EGG] + pools.sum() < LARGEST:
                return day
            if not exact_left:
                work -= FEW
                reached = try_leap(day, until, pools, rates, (now, at_hatching), nest, ring, scratch, random)
                exact_left = BURST if reached < 0 else 0
                day = max(day, reached)
            if exact_left:
                exact_left -= 1
                work -= 1
                day = exact_step(day, until, pools, rates, True, nest, ring, random)
            lay(nest, ring, day + delay, rates[EGG])
            watch(day, pools, gone_since)
        if stop[RECORD] >= 0:
            for state in range(out.shape[1]):
                out[int(stop[RECORD]), state] = pools[state]
            if stop[RECORD] == len(out) - 1 and gone_since.min() == np.inf:
                break  # nothing is gone, so the eggs need not be waited for
    set_rates(pools, now, at_hatching, rates)
    for place in range(WATCHED):
        if flows(POOLS - WATCHED + place, rates)[0] > 0:  # as when hosts breed the bugs
            gone_since[place] = np.inf
    return np.inf
