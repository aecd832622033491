"""A model fitted to a survey."""

import numpy as np
import pytest
from scipy.optimize import minimize_scalar
from scipy.stats import binom

import chagas
from chagas import InvalidInput, Scenario
from chagas.fitting.by_age import model_fit
from chagas.tables.named import SIMULATED_SURVEY
from tests.surveys import drawn_survey, survey_table

DROP = 1.9207
YOUNGEST = np.arange(0, 40, 4)


def chances(scenario, youngest=YOUNGEST, width=4):
    ages = youngest[:, None] + width * (np.arange(40) + 0.5) / 40
    return chagas.seroprevalence(scenario, ages.ravel())["share"].to_numpy().reshape(ages.shape).mean(axis=1)


def survey_of(scenario, tested=200, test=(1, 1)):
    """With the expected counts."""
    infected = chances(scenario)
    positive = np.round(tested * (test[0] * infected + (1 - test[1]) * (1 - infected)))
    return survey_table(YOUNGEST, YOUNGEST + 3, tested, positive)


def log_likelihood(table, scenario):
    return binom.logpmf(table.n_seropositive, table.n_sample, chances(scenario)).sum()


@pytest.mark.parametrize(("model", "name"), [("village", "P_VN"), ("control", "beta_h")])
def test_a_fit_finds_the_truth_and_its_interval_is_the_profiles(model, name):
    start = Scenario(model, years=60)
    table = survey_of(start.replace(**{name: 5e-5}))
    fit = chagas.fit(start, table, [name], starts=2)
    low, high = fit.intervals[name]
    assert low < 5e-5 < high < 1.4 * low
    top = fit.to_dict()["log_likelihood"]
    assert top == pytest.approx(log_likelihood(table, fit.scenario), abs=0.01)
    for end in (low, high):
        assert top - log_likelihood(table, start.replace(**{name: end})) == pytest.approx(DROP, abs=0.02)
    assert fit.warnings == ()
    assert fit.residuals["fitted"].tolist() == pytest.approx(100 * chances(fit.scenario), rel=1e-3)
    band = fit.band.set_index("age")
    assert band["fitted"][20] == pytest.approx(
        100 * chagas.seroprevalence(fit.scenario, [20])["share"].item(), rel=1e-3
    )
    assert band["low"][20] < band["fitted"][20] < band["high"][20]


def test_with_two_parameters_each_end_has_the_other_at_its_best():
    start = Scenario("village", years=60)
    table = survey_of(start.replace(P_VN=1e-4, T_N=0.15), tested=500)
    fit = chagas.fit(start, table, {"P_VN": (1e-5, 1e-3), "T_N": (0, 0.5)}, starts=2)
    at_an_end = start.replace(P_VN=fit.intervals["P_VN"][1])
    best = minimize_scalar(
        lambda t: -log_likelihood(table, at_an_end.replace(T_N=t)), bounds=(0, 0.5), method="bounded"
    )
    assert fit.to_dict()["log_likelihood"] + best.fun == pytest.approx(DROP, abs=0.03)


def test_the_tests_errors_are_allowed_for():
    truth = Scenario("village", years=60, P_VN=5e-5)
    table = survey_of(truth, tested=10**5, test=(0.9, 0.9))
    allowing = chagas.fit(Scenario("village", years=60), table, ["P_VN"], starts=2, sensitivity=0.9, specificity=0.9)
    assert allowing.estimates["P_VN"] == pytest.approx(5e-5, rel=0.02)
    assert "This fit is poor" in chagas.fit(truth, table, ["P_VN"], starts=1).warnings[0]


def test_what_a_survey_cannot_tell_is_said():
    start = Scenario("village", years=20)
    fit = chagas.fit(start, survey_table([0, 30], [4, 34], 5, [0, 1]), {"P_VN": (1e-6, 1e-3)}, starts=1)
    assert "born before the run began" in " ".join(fit.warnings) and "stops at a bound" in " ".join(fit.warnings)
    assert fit.intervals["P_VN"][0] == pytest.approx(1e-6)


def test_a_profile_that_takes_too_long_gives_way_to_first_order(monkeypatch):
    start = Scenario("village", years=60)
    monkeypatch.setattr(model_fit, "WORK_PER_START", -1)
    fit = chagas.fit(start, survey_of(start.replace(P_VN=5e-5)), ["P_VN"], starts=1)
    low, high = fit.intervals["P_VN"]
    assert low * high == pytest.approx(fit.estimates["P_VN"] ** 2) and "to first order" in fit.warnings[0]


def test_the_simulated_survey_is_what_its_comment_says_and_shows_its_campaign():
    truth = Scenario.from_link("village?P_VN=0.0001&years=100&d_m@88=0.05")
    table = chagas.force_of_infection(SIMULATED_SURVEY).table()
    drawn = np.random.RandomState(0).binomial(100, chances(truth, np.arange(0, 60, 2), 2))
    assert table["positive"].tolist() == drawn.tolist()
    two = table.attrs["estimates"]["two_periods"]
    assert two["year"] == 2007 and two["recent_low"] > 0  # as the lesson tells


SERIES = b"day,V\n0,30000\n100,29000\n200,28000\n"


@pytest.mark.parametrize(
    ("model", "data", "keywords", "cause"),
    [
        ("blowfly", drawn_survey(0.02), {}, "does not follow people by age"),
        ("village", survey_table([0], [9], 50, 5), {}, "more observations than parameters"),
        ("village", SERIES, {"sensitivity": 0.9}, "only to a survey by age"),
        ("village", SERIES, {"place": "North"}, "only in a survey by age"),
    ],
    ids=["no cohort", "one row", "a test for a series", "a place for a series"],
)
def test_a_fit_that_cannot_be_made_names_its_cause(model, data, keywords, cause):
    with pytest.raises(InvalidInput, match=cause):
        chagas.fit(Scenario(model), data, ["d_m"], **keywords)
