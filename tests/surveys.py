"""Surveys with made-up values, and their chances worked out without the package."""

import numpy as np
import pandas as pd


def infected_at(ages, earlier, recent=0.0, years_ago=0):
    return 1 - np.exp(-recent * np.minimum(ages, years_ago) - earlier * np.maximum(ages - years_ago, 0))


def band_means(youngest, oldest, *forces):
    """By Gauss's rule within each year of age."""
    nodes, weights = np.polynomial.legendre.leggauss(8)
    years = infected_at(np.arange(max(oldest) + 1)[:, None] + (nodes + 1) / 2, *forces) @ weights / 2
    return np.array([years[int(low) : int(high) + 1].mean() for low, high in zip(youngest, oldest, strict=True)])


def survey_table(youngest, oldest, tested, positive, **more):
    return pd.DataFrame(
        {"age_min": youngest, "age_max": oldest, "n_sample": tested, "n_seropositive": positive, **more}
    )


def drawn_survey(*forces, seed=0, tested=60, width=2, ages=70, test=(1, 1), **more):
    """With no seed, the counts are the expected ones."""
    youngest = np.arange(0, ages, width)
    oldest = youngest + width - 1
    infected = band_means(youngest, oldest, *forces)
    chances = test[0] * infected + (1 - test[1]) * (1 - infected)
    positive = np.round(tested * chances) if seed is None else np.random.RandomState(seed).binomial(tested, chances)
    return survey_table(youngest, oldest, tested, positive, **more)
