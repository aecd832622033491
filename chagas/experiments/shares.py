"""How far a share of some trials may be from the chance behind it."""

from typing import Any

import numpy as np
from scipy.special import betaincinv


def binomial_interval(hits: Any, trials: Any) -> tuple[Any, Any]:
    """95%, by Clopper and Pearson. On numbers or arrays."""
    misses = trials - hits
    low = np.where(hits > 0, betaincinv(np.maximum(hits, 1), misses + 1, 0.025), 0.0)
    high = np.where(misses > 0, betaincinv(hits + 1, np.maximum(misses, 1), 0.975), 1.0)
    return low[()], high[()]
