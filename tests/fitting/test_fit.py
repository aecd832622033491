import numpy as np
import pandas as pd
import pytest

import chagas
from chagas import InvalidInput, Scenario
from chagas.fitting.api import example_table
from chagas.fitting.search import Search
from chagas.models.registry import MODELS
from chagas.tables.reading import Options, Table

TRUTHS = {
    "village": ({"d_m": 0.005, "b_h": 2e-5}, ["V", "N_i"], 20),
    "control": ({"mu_v": 0.008, "beta_h": 0.0005}, ["I_v", "I_c"], 30),
    "blowfly": ({"d_h": 0.009, "V_peak": 30000}, ["V"], 15),
    "sylvatic": ({"phi": 1.2, "lambda_v": 0.06}, ["I_v", "I_h"], 1),
    "stages": ({"a_N": 0.6, "d_A": 0.007}, ["N_i", "V_i"], 2),
}


def clean_table(name, rows=40):
    truth, columns, years = TRUTHS[name]
    return chagas.simulate(Scenario(name, **truth), np.linspace(10, 365 * years, rows))[columns]


@pytest.mark.parametrize("name", MODELS)
def test_a_fit_recovers_known_values(name):
    found = chagas.fit(Scenario(name), clean_table(name), list(TRUTHS[name][0]), starts=4)
    assert found.estimates == pytest.approx(TRUTHS[name][0], rel=2e-3) and found.r_squared > 0.99999


def noisy_table(noise, random):
    table = clean_table("village")
    if noise == "binomial":
        return pd.DataFrame(
            {"N_i": random.binomial(60, table.N_i / 296), "N_i examined": 60, "V": table.V + random.normal(0, 900, 40)}
        )
    return table + random.normal(0, 0.04, table.shape) * (table if noise == "proportional" else table.max().to_numpy())


@pytest.mark.parametrize("noise", ["even", "proportional", "binomial"])
def test_intervals_cover_the_truth_about_95_percent_of_the_time(noise, effort):
    truth, random, covered = TRUTHS["village"][0], np.random.default_rng(7), []
    for _ in range(50 * effort):
        intervals = chagas.fit(Scenario("village"), noisy_table(noise, random), list(truth), starts=1).intervals
        covered += [low < truth[name] < high for name, (low, high) in intervals.items()]
    print(f"{noise}: {np.mean(covered):.1%} of {len(covered)} intervals")
    assert np.mean(covered) == pytest.approx(0.95, abs=0.01 + 3 * np.sqrt(0.95 * 0.05 / len(covered)))


def test_positives_are_fitted_by_the_binomial_likelihood():
    # Pooled, 31 of 110 are positive. Least squares on the two percents would give 20%.
    found = chagas.fit(Scenario("village"), b"day,N_i,examined\n0,1,10\n0,30,100\n", {"N_i_0": (0, 296)})
    assert found.estimates["N_i_0"] == pytest.approx(296 * 31 / 110, rel=1e-3)


@pytest.mark.parametrize(
    ("free", "warning", "undetermined"),
    [
        ({"d_m": None, "C_house": None}, "C_house has no effect", ["C_house"]),
        ({"d_m": None, "P_VN": None}, "P_VN has no effect", ["P_VN"]),
        ({"d_m": None, "E": (0.05, 0.5), "D_house": (1, 9)}, "cannot tell E, D_house apart", ["E", "D_house"]),
        ({"d_m": (0.001, 0.004)}, "d_m sits on a bound", []),
    ],
)
def test_a_fit_says_what_the_data_cannot_tell(free, warning, undetermined):
    table = clean_table("village")[["V"]] + np.random.default_rng(8).normal(0, 50, (40, 1))
    found = chagas.fit(Scenario("village"), table, free, starts=3).to_dict()
    assert warning in " ".join(found["warnings"])
    assert [name for name, interval in found["intervals"].items() if interval is None] == undetermined


def test_a_fit_does_not_depend_on_how_its_starts_were_batched():
    scenario = Scenario("village")
    observations = Table(MODELS["village"], example_table(scenario).encode(), Options()).observations()

    def search():
        return Search(scenario, observations, {"d_m": (0.001, 0.01)}, seed=5)

    np.testing.assert_array_equal(search().rows(0, 4), np.concatenate([search().rows(0, 1), search().rows(1, 4)]))


@pytest.mark.parametrize("name", MODELS)
def test_the_example_says_that_it_is_simulated_and_is_read_whole(name):
    text = example_table(Scenario(name))
    assert text.startswith('"Simulated')
    assert [len(each.days) for each in Table(MODELS[name], text.encode(), Options()).observations()] == [31, 31]


@pytest.mark.parametrize(
    ("name", "free", "cause"),
    [
        ("village", ["dm"], "d_m"),
        ("village", {"d_m": (2, 1)}, "lower value"),
        ("village", ["d_m", "E"], "more observations"),
        ("stages", ["sprays_per_year"], "whole number"),
    ],
)
def test_a_fit_that_cannot_be_made_is_refused(name, free, cause):
    with pytest.raises(InvalidInput, match=cause):
        chagas.fit(Scenario(name), b"day,V\n0,1\n1,2\n", free)
