import io
import re

import numpy as np
import pandas as pd
import pytest

import chagas
from chagas import InvalidInput, Scenario
from chagas.fitting.api import with_bounds
from chagas.fitting.example import example_table
from chagas.fitting.problem import Problem
from chagas.fitting.search import Search
from chagas.models.registry import MODELS
from chagas.tables.options import Options
from chagas.tables.reading import read_table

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


@pytest.mark.parametrize("name", TRUTHS)
def test_a_fit_recovers_known_values(name):
    found = chagas.fit(Scenario(name), clean_table(name), list(TRUTHS[name][0]), starts=4)
    assert found.estimates == pytest.approx(TRUTHS[name][0], rel=2e-3) and found.r_squared > 0.99999


def test_positives_are_fitted_by_the_binomial_likelihood():
    # Pooled, 31 of 110 are positive. Least squares on the two percents would give 20%.
    found = chagas.fit(Scenario("village"), b"day,N_i,examined\n0,1,10\n0,30,100\n", {"N_i_0": (0, 296)})
    assert found.estimates["N_i_0"] == pytest.approx(296 * 31 / 110, rel=1e-3)


@pytest.mark.parametrize(
    ("free", "warning", "undetermined"),
    [
        ({"d_m": None, "C_house": None}, "“Chickens” (C_house) has no effect", ["C_house"]),
        ({"d_m": None, "P_VN": None}, "(P_VN) has no effect", ["P_VN"]),
        (
            {"d_m": None, "E": (0.05, 0.5), "D_house": (1, 9)},
            "cannot tell “A dog's appetite” (E), “Dogs” (D_house) apart",
            ["E", "D_house"],
        ),
        ({"d_m": (0.001, 0.004)}, "“Bug death rate” (d_m) sits on a bound", []),
    ],
)
def test_a_fit_says_what_the_data_cannot_tell(free, warning, undetermined):
    table = clean_table("village")[["V"]] + np.random.default_rng(8).normal(0, 50, (40, 1))
    found = chagas.fit(Scenario("village"), table, free, starts=3).to_dict()
    assert warning in " ".join(found["warnings"])
    assert [name for name, interval in found["intervals"].items() if interval is None] == undetermined


def test_a_fit_does_not_depend_on_how_its_starts_were_batched():
    scenario = Scenario("village")
    observations = read_table(MODELS["village"], clean_table("village").to_csv().encode(), Options()).observations

    def search():
        return Search(Problem(scenario, observations, {"d_m": (0.001, 0.01)}), seed=5)

    np.testing.assert_array_equal(search().rows(0, 4), np.concatenate([search().rows(0, 1), search().rows(1, 4)]))


@pytest.mark.parametrize("name", MODELS)
def test_the_example_holds_whole_counts_from_hidden_values_that_a_fit_finds(name):
    scenario = Scenario(name, **({"years": 3} if name == "stages" else {}))
    bounds = with_bounds(scenario, None)
    (free,) = bounds
    text, truth = example_table(scenario, bounds)
    assert text.startswith('"Simulated')
    counts = pd.read_csv(io.StringIO(text), skiprows=1, index_col="day")
    assert set(counts.dtypes) == {np.dtype(int)}
    found = chagas.fit(scenario, text.encode(), bounds, starts=2)
    low, high = found.intervals[free]
    assert not low <= scenario.values[free] <= high
    assert found.estimates[free] == pytest.approx(truth.values[free], abs=high - low)


@pytest.mark.parametrize(
    ("link", "bounds"),
    [("village?d_m=0.001", (0.001, 0.01)), ("village?d_m=0.01", (0.001, 0.01)), ("village?d_m=0", (0, 0.01))],
)
def test_a_start_on_a_bound_moves(link, bounds):
    table = chagas.simulate(Scenario("village", d_m=0.005), range(0, 3650, 90))[["V"]]
    found = chagas.fit(Scenario.from_link(link), table, {"d_m": bounds}, starts=1)
    assert found.estimates["d_m"] == pytest.approx(0.005, rel=1e-3)
    assert found.warnings == ()


def test_wider_bounds_are_not_advised_where_there_are_none():
    found = chagas.fit(Scenario("village"), b"day,N_i\n0,0\n1,0\n2,0\n", {"N_i_0": (0, 296)}, starts=1)
    assert found.to_dict()["warnings"] == [
        "“Infected people at the start” (N_i_0) is at the end of what it can be, so its interval is unreliable."
    ]


def test_a_fit_moves_a_change_at_year_0():
    table = chagas.simulate(Scenario("village", d_m=0.005), range(0, 3650, 90))[["V"]]
    found = chagas.fit(Scenario.from_link("village?d_m@0=0.002"), table, ["d_m"], starts=1)
    assert chagas.simulate(found.scenario, [3600]).V.item() == pytest.approx(table.V[3600], rel=1e-4)


SLOW_DIP = pd.DataFrame(
    {"year": np.arange(13) / 2, "V": 1000 * np.array([30, 24, 18, 12, 8, 6, 5, 7, 10, 15, 20, 24, 26])}
)


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (b"day,V\n0,300\n365,263\n730,251\n1095,248\n", "further from “V” than a level line"),
        (b"day,V\n0,300\n365,300\n730,300\n", "further from “V” than a level line"),
        (b"year,N_i,examined\n0,90,100\n5,10,100\n10,90,100\n", "than sampling can explain"),
        (SLOW_DIP, "explains only"),
    ],
)
def test_a_poor_fit_says_so_and_what_to_check(table, cause):
    warning = chagas.fit(Scenario("village"), table, ["d_m"], starts=2).warnings[0]
    assert warning.startswith("This fit is poor.")
    assert cause in warning
    assert "Check each column's role and unit" in warning


@pytest.mark.parametrize("days_apart", [0, 3])
def test_the_gap_between_two_groups_is_not_taken_for_scatter(days_apart):
    bugs = chagas.simulate(Scenario("village"), range(0, 360, 30))["V"]
    groups = [
        pd.DataFrame({"day": bugs.index + late, "V": share * bugs}) for late, share in [(0, 0.2), (days_apart, 0.8)]
    ]
    found = chagas.fit(Scenario("village"), pd.concat(groups, ignore_index=True), {"d_m": (0.001, 0.005)}, starts=1)
    assert found.r_squared < -0.5
    assert found.warnings[0].startswith("This fit is poor.")


def test_a_level_series_with_noise_is_no_poor_fit():
    table = chagas.simulate(Scenario("village"), np.linspace(3650, 7300, 30))[["V"]]
    found = chagas.fit(Scenario("village"), table + np.random.default_rng(1).normal(0, 900, (30, 1)), ["d_m"], starts=1)
    assert found.r_squared < 0.1
    assert found.warnings == ()


def test_the_dogs_of_amama_give_the_method_sheets_fit():
    dogs = chagas.named_table("amama-dogs")
    found = chagas.fit(Scenario.from_link(dogs.link), dogs, ["gamma_Di", "D_i_0"])
    assert found.estimates["gamma_Di"] == pytest.approx(0.000987, abs=5e-7)
    assert found.intervals["gamma_Di"] == pytest.approx((0.000795, 0.001225), abs=5e-7)
    assert round(found.estimates["D_i_0"]) == 145
    assert found.warnings == ()
    assert "Castañera, Lauricella, Chuit, Gürtler (1998)" in str(dogs.credit)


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


def test_a_fit_prints_as_a_summary():
    found = chagas.fit(Scenario("village"), clean_table("village")[["V"]], ["d_m", "C_house"], starts=1)
    text = repr(found)
    assert re.search(r"\nd_m +0\.005 +0\.005 to 0\.005\nC_house +15 +not determined\n", text)
    assert "40 observations" in text and "“Chickens” (C_house) has no effect" in text
    assert text.endswith(found.scenario.link)
