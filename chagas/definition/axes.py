"""A range of one parameter, on a linear or a logarithmic scale."""

from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Axis:
    name: str
    low: float
    high: float
    log: bool = False


def along(axis: Axis, share: Any) -> Any:
    """The value at a share of the way along an axis."""
    if axis.log:
        return np.clip(axis.low * (axis.high / axis.low) ** share, axis.low, axis.high)
    return axis.low + (axis.high - axis.low) * share


def share_of(axis: Axis, value: Any) -> Any:
    """The inverse of `along`, kept within the axis."""
    value = np.clip(value, axis.low, axis.high)
    if axis.log:
        return np.log(value / axis.low) / np.log(axis.high / axis.low)
    return (value - axis.low) / (axis.high - axis.low)
