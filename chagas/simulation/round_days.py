"""Days for the rows of a table, a round step apart."""

import math

import numpy as np

from chagas.arrays import Array

DIGITS = 12  # to which a day is rounded, so that 3 × 0.1 is 0.3


def _round_steps(near: float) -> list[float]:
    """The largest first."""
    power = math.floor(math.log10(near))
    return [float(f"{lead}e{power + shift}") for shift in (1, 0, -1) for lead in (5, 2.5, 2, 1)]


def round_days(end: float, wanted: int, most: int) -> Array:
    """From 0 to `end`: at least `wanted` days if `most` allows. Only the last step can be a shorter one."""
    end = float(f"{end:.{DIGITS}g}")
    even = end / max(wanted - 1, 1)
    allowed = [step for step in _round_steps(even) if math.ceil(end / step - 1e-9) < most]
    fine = [step for step in allowed if even / 2.6 < step <= even * (1 + 1e-9)]
    dividing = [step for step in fine if math.isclose(end / step, round(end / step), abs_tol=1e-9)]
    step = (dividing or fine or allowed[-1:])[0]
    before_the_end = [float(f"{step * i:.{DIGITS}g}") for i in range(math.ceil(end / step - 1e-9))]
    return np.array([*before_the_end, end])
