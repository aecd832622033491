"""The force of infection of a survey of 100 rows, constant and in two periods."""

from functools import partial

import numpy as np
import pandas as pd

import chagas
from benchmarks.report import best_of, report


def _survey(earlier: float, recent: float, tested: int) -> pd.DataFrame:
    ages = np.arange(100)
    exposure = recent * np.minimum(ages + 0.5, 25) + earlier * np.maximum(ages + 0.5 - 25, 0)
    positive = np.random.RandomState(0).binomial(tested, -np.expm1(-exposure))
    return pd.DataFrame({"age": ages, "examined": tested, "positive": positive})


def main() -> None:
    """A survey with no change is the slowest, since every date then needs its intervals."""
    surveys = {
        "with a change": _survey(0.014, 0.0004, 30),
        "with none": _survey(0.01, 0.01, 30),
        "with none, of a million people": _survey(0.01, 0.01, 10_000),
    }
    for name, table in surveys.items():
        seconds = best_of(partial(chagas.force_of_infection, table, 0.98, 0.99))
        report(f"both estimates for 100 rows {name}", seconds, "s", most=1)
