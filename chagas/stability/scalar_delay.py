"""The linear delay equation u′ = a u(t − τ) − l u, which decides whether bug numbers settle.

Here `gain` is a and `loss` is l.
"""

import cmath
import math
from typing import Any

import numpy as np
from scipy.special import lambertw, wrightomega


def characteristic_root(gain: float, loss: float, delay: float, branch: int = 0) -> complex:
    """A root of λ = a e^(−λτ) − l. Branch 0 is the rightmost, and higher branches have higher frequencies."""
    if delay == 0 or gain == 0:
        return complex(gain - loss)
    exponent = cmath.log(gain) + math.log(delay) + loss * delay
    if exponent.real > 500:  # e^(lτ) would overflow; Wright's ω takes its logarithm instead
        w = complex(wrightomega(exponent + 2j * math.pi * branch))
    else:
        w = complex(lambertw(math.copysign(math.exp(exponent.real), gain), branch))
    return (-1 if cmath.isnan(w) else w) / delay - loss  # SciPy gives NaN at the branch point, where W is −1


def critical_delay(gain: Any, loss: Any) -> Any:
    """The delay past which the numbers cycle, or infinity where they never do."""
    with np.errstate(all="ignore"):
        return np.where(gain < -loss, np.arccos(loss / gain) / np.sqrt(gain**2 - loss**2), np.inf)
