"""How often intervals and bands hold the truth. Run the slow cases with -s to see the figures."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest

import chagas
from chagas import Scenario
from chagas.fitting.correlation import _covariance
from tests.fitting.test_fit import TRUTHS, clean_table


def errors(random, shape, correlation):
    """Of variance 1 on every row."""
    found = random.normal(size=shape)
    for row in range(1, len(found)):
        found[row] = correlation * found[row - 1] + np.sqrt(1 - correlation**2) * found[row]
    return found


def noisy_table(table, noise, correlation, random):
    if noise == "one column":
        return noisy_table(table[["V"]], "even", correlation, random)
    if noise == "binomial":
        bugs = table.V + 900 * errors(random, len(table), correlation)
        return pd.DataFrame({"N_i": random.binomial(60, table.N_i / 296), "N_i examined": 60, "V": bugs})
    size = table if noise == "proportional" else table.max().to_numpy()
    return (table + 0.04 * size * errors(random, table.shape, correlation)).clip(lower=0)


@dataclass
class Coverage:
    intervals: float
    bands: float
    warned: float  # of correlation
    called_poor: float
    slack: float  # three standard errors of a share of 95%


def coverage(name, noise, *, correlation=0.0, rows=40, fits):
    truth, random = TRUTHS[name][0], np.random.default_rng(7)
    free = ["d_m"] if noise == "one column" else list(truth)
    table, intervals, bands, warnings = clean_table(name, rows), [], [], []
    curves = None
    for _ in range(fits):
        found = chagas.fit(Scenario(name), noisy_table(table, noise, correlation, random), free, starts=1)
        intervals += [bool(ends) and ends[0] < truth[key] < ends[1] for key, ends in found.intervals.items()]
        band = found.bands[-1]
        curves = chagas.simulate(Scenario(name, **truth), band.days) if curves is None else curves
        curve = curves[found.observations[-1].target].to_numpy()
        bands.append(np.mean(((band.low <= curve) & (curve <= band.high))[1:]))
        warnings.append(" ".join(found.warnings))
    measured = Coverage(
        intervals=np.mean(intervals),
        bands=np.mean(bands),
        warned=np.mean(["follow one another" in each for each in warnings]),
        called_poor=np.mean(["is poor" in each for each in warnings]),
        slack=3 * np.sqrt(0.95 * 0.05 / len(intervals)),
    )
    shares = ", ".join(f"{key} {share:.1%}" for key, share in vars(measured).items())
    print(f"{name}, {noise} noise, lag-1 {correlation}, {rows} rows, {fits} fits: {shares}")
    return measured


@pytest.mark.parametrize(
    ("name", "noise"),
    [
        ("village", "even"),
        ("village", "proportional"),
        ("village", "binomial"),
        ("control", "even"),
        ("blowfly", "even"),
    ],
)
def test_with_independent_noise_intervals_and_bands_cover_about_95_percent(name, noise, effort):
    found = coverage(name, noise, fits=25 * effort)
    assert found.intervals == pytest.approx(0.95, abs=0.01 + found.slack)
    assert found.bands == pytest.approx(0.95, abs=0.01 + found.slack)
    assert found.warned < 0.1 + found.slack
    assert found.called_poor < found.slack


@pytest.mark.parametrize(
    ("name", "noise", "rows", "fits"),
    [
        ("village", "even", 40, 25),
        *(
            pytest.param(*case, 300, marks=pytest.mark.slow)
            for case in [
                ("village", "even", 40),
                ("village", "even", 20),
                ("village", "proportional", 40),
                ("village", "one column", 40),
                ("control", "even", 40),
                ("blowfly", "even", 40),
            ]
        ),
    ],
)
def test_with_correlated_noise_they_cover_90_percent_and_the_fit_says_so(name, noise, rows, fits):
    found = coverage(name, noise, correlation=0.8, rows=rows, fits=fits)
    slack = found.slack if fits < 300 else 0
    assert found.intervals >= 0.9 - slack
    assert found.bands >= 0.9 - slack
    assert found.warned >= 0.9 - slack


def test_the_covariance_is_that_of_the_errors_own_matrix():
    influence = np.random.default_rng(1).normal(size=(2, 9))
    matrix = 0.7 ** abs(np.subtract.outer(range(9), range(9)))
    np.testing.assert_allclose(_covariance(influence, 0.7), influence @ matrix @ influence.T)
