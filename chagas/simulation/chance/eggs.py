"""The eggs that are on their way. This file is never imported: engine.py has it compiled.

Laying changes no count, so hatching is a Poisson process whose rate is that of laying, one delay earlier.
All that is kept is then how many are expected to hatch by each day. A ring holds that at the edges of narrow slots.
"""

from typing import Any

from numba import njit

# In `nest`: the last day of hatching that is known, the eggs expected by then, a slot's days, and the eggs used up.
HORIZON, EXPECTED, SLOT, HATCHED = range(4)


@njit(error_model="numpy", forceinline=True)
def lay(nest: Any, ring: Any, horizon: float, rate: float) -> None:
    """At a steady rate, the eggs that hatch up to a new horizon. The ring's length is a power of two."""
    last = int(horizon / nest[SLOT])
    for slot in range(max(int(nest[HORIZON] / nest[SLOT]), last - len(ring)) + 1, last + 1):
        ring[slot & (len(ring) - 1)] = nest[EXPECTED] + rate * (slot * nest[SLOT] - nest[HORIZON])
    nest[EXPECTED] += rate * (horizon - nest[HORIZON])
    nest[HORIZON] = horizon


@njit(error_model="numpy", forceinline=True)
def eggs_due(nest: Any, ring: Any, day: float, rate: float) -> float:
    """How many more are expected to hatch by a day. Beyond the horizon, laying goes on at this rate."""
    if day >= nest[HORIZON]:
        return max(nest[EXPECTED] + rate * (day - nest[HORIZON]) - nest[HATCHED], 0.0)
    slot = int(day / nest[SLOT])
    begins = slot * nest[SLOT]
    before = ring[slot & (len(ring) - 1)]
    if slot < int(nest[HORIZON] / nest[SLOT]):
        slope = (ring[(slot + 1) & (len(ring) - 1)] - before) / nest[SLOT]
    else:
        slope = (nest[EXPECTED] - before) / max(nest[HORIZON] - begins, 1e-300)
    return max(before + slope * (day - begins) - nest[HATCHED], 0.0)


@njit(error_model="numpy")
def day_of_hatching(nest: Any, ring: Any, early: float, late: float, eggs: float, rate: float) -> float:
    """When so many are due, by bisection."""
    for _halving in range(24):
        middle = (early + late) / 2
        if eggs_due(nest, ring, middle, rate) < eggs:
            early = middle
        else:
            late = middle
    return late
