"""The seasons and the spraying calendar. Day 0 is the start of autumn."""

import math

import numpy as np

from chagas.arrays import Array
from chagas.definition.evaluation import evaluate
from chagas.definition.parameters import YEAR, Values
from chagas.definition.parts import Forcing
from chagas.text.language import Text

SEASONS = ("b_autumn", "b_winter", "b_spring", "b_summer")
QUARTER = YEAR / 4
PULSE = "spray_rate * (exp(-(age / spray_length)^2 / 2) - exp(-1 / 2)) / (1 - exp(-1 / 2))"


def biting(v: Values, days: Array) -> Array:
    return np.interp(days % YEAR, QUARTER * np.arange(5), [v[season] for season in (*SEASONS, SEASONS[0])])


def season_corners(v: Values, start: float, end: float) -> Array:
    return QUARTER * np.arange(math.floor(start / QUARTER), math.ceil(end / QUARTER) + 1.0)


def spray_starts(v: Values) -> Array:
    """In rising order. They are evenly spaced, also from one year to the next."""
    each_year = int(v["sprays_per_year"]) if v["spray_rate"] > 0 and v["spray_length"] > 0 else 0
    years = np.arange(v["spray_first_year"], v["spray_last_year"] + 1)
    return (YEAR * (years[:, None] - 1) + v["spray_day"] + YEAR * np.arange(each_year) / max(each_year, 1)).ravel()


def spraying(v: Values, days: Array) -> Array:
    """The death rate from insecticide. Overlapping sprays add up."""
    starts = spray_starts(v)
    total = np.zeros(days.shape)
    latest = np.searchsorted(starts, days, side="right") - 1
    for back in range(min(len(starts), math.ceil(v["spray_length"] * v["sprays_per_year"] / YEAR))):
        age = days - starts[np.maximum(latest - back, 0)]
        active = (latest >= back) & (age <= v["spray_length"])
        total[active] += evaluate(PULSE, {**v, "age": age[active]})
    return total


def spray_edges(v: Values, start: float, end: float) -> Array:
    starts = spray_starts(v)
    return np.concatenate([starts, starts + v["spray_length"]])


def spraying_periods(v: Values, start: float, end: float) -> list[tuple[float, float]]:
    """The stretches between two days in which some spray is at work."""
    periods: list[tuple[float, float]] = []
    for day in spray_starts(v).tolist():
        first = max(day, start)
        last = min(day + float(v["spray_length"]), end)
        if first < last:
            periods.append((periods.pop()[0] if periods and first <= periods[-1][1] + 1e-6 else first, last))
    return periods


FORCINGS = (
    Forcing(
        "b",
        Text("The seasonal biting rate: straight lines through its four values, repeated each year."),
        biting,
        season_corners,
        degree=1,
    ),
    Forcing(
        "r",
        Text("The death rate from one spray, while its age is under $spray_length$. Overlapping sprays add up."),
        spraying,
        spray_edges,
        degree=8,  # within 1e-8 of the pulse
        formula=PULSE,
        periods=spraying_periods,
        periods_label=Text("Spraying"),
    ),
)
