"""Gillespie's method with a queue of eggs, for values that do not change. It is compiled after a model's events."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba import float64, int64, njit, typeof

CHANGES: Any
immediate_rates: Callable[..., None]
laying_rate: Callable[..., None]

_QUEUE = 2**16
_SIGNATURE: Any = int64(float64[::1], float64[::1], float64, float64, typeof(np.random.default_rng(0)))


@njit(_SIGNATURE, cache=True, error_model="numpy")
def exact_run(pools: Any, constants: Any, delay: float, end: float, random: Any) -> int:
    """Gives the number of events."""
    egg = len(CHANGES) - 1
    rates = np.zeros(egg + 1)
    queue = np.zeros(_QUEUE)
    laying_rate(pools, constants, rates)
    laid = random.poisson(rates[egg] * delay)
    queue[:laid] = np.sort(random.random(laid)) * delay
    hatched = 0
    events = 0
    day = 0.0
    while day < end:
        immediate_rates(pools, constants, rates)
        laying_rate(pools, constants, rates)
        total = 0.0
        for event in range(egg + 1):
            total += rates[event]
        day += random.standard_exponential() / total
        events += 1
        if hatched < laid and queue[hatched % _QUEUE] < day:
            day = queue[hatched % _QUEUE]
            hatched += 1
            event = egg
        else:
            left = total * random.random() - rates[0]
            event = 0
            while left > 0 and event < egg:
                event += 1
                left -= rates[event]
            if event == egg:
                queue[laid % _QUEUE] = day + delay
                laid += 1
                continue
        for pool in range(len(pools)):
            pools[pool] += CHANGES[event, pool]
    return events
