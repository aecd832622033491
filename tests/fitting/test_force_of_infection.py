"""The force of infection, against closed forms, a plain search and seeded surveys."""

import json
import math

import numpy as np
import pytest
from scipy.optimize import brentq, minimize_scalar
from scipy.stats import binom

import chagas
from chagas.fitting.by_age.forces import constant_in
from chagas.tables.survey import Assay, Survey
from tests.surveys import band_means, drawn_survey, survey_table

DROP = 1.9207


def estimated(table, **keywords):
    found = chagas.force_of_infection(table, **keywords).to_dict()
    assert json.loads(json.dumps(found, allow_nan=False)) == found
    return found


def log_likelihood(table, *forces):
    return binom.logpmf(table.n_seropositive, table.n_sample, band_means(table.age_min, table.age_max, *forces)).sum()


def highest(function):
    found = minimize_scalar(lambda rate: -function(rate), bounds=(0, 0.5), method="bounded", options={"xatol": 1e-7})
    return -found.fun


def test_one_row_gives_the_rate_that_fits_its_band_exactly():
    table = survey_table([10], [19], [200], [50])
    found = estimated(table)
    exact = brentq(lambda rate: 1 - (math.exp(-10 * rate) - math.exp(-20 * rate)) / (10 * rate) - 0.25, 1e-4, 1)
    constant = found["constant"]
    assert constant["rate"] == pytest.approx(exact, rel=1e-6)
    assert constant["log_likelihood"] == pytest.approx(binom.logpmf(50, 200, 0.25))
    for end in ("low", "high"):
        assert constant["log_likelihood"] - log_likelihood(table, constant[end]) == pytest.approx(DROP, abs=1e-3)
    assert found["two_periods"] is None and "Two periods cannot be tried" in found["sentence"]


def test_a_positive_infant_is_possible():
    found = estimated(survey_table([0], [0], [1000], [10]))
    assert found["constant"]["rate"] == pytest.approx(0.0201, rel=0.01)


@pytest.mark.parametrize("test", [(1, 1), (0.9, 0.95)])
def test_a_huge_survey_gives_back_both_rates_and_the_year(test):
    table = drawn_survey(0.014, 0.0004, 25, seed=None, tested=10**7, width=5, test=test, survey_year=2012)
    found = estimated(table, sensitivity=test[0], specificity=test[1])
    two = found["two_periods"]
    assert (two["earlier"], two["recent"]) == pytest.approx((0.014, 0.0004), rel=1e-3)
    assert (two["years_ago_low"], two["years_ago"], two["years_ago_high"], two["year"]) == (25, 25, 25, 1987)
    assert two["earlier_low"] < 0.014 < two["earlier_high"] < 0.0141
    assert found["sentence"] == "About 14 in 1,000 were infected each year until around 1987, and about 0.4 since."


def test_two_periods_agree_with_a_plain_search_over_every_date():
    table = drawn_survey(0.04, 0.006, 9, width=3, ages=24)
    two = estimated(table)["two_periods"]
    dates = range(1, 19)

    def over_recent(earlier, date):
        return highest(lambda recent: log_likelihood(table, earlier, recent, date))

    def over_earlier(recent, date):
        return highest(lambda earlier: log_likelihood(table, earlier, recent, date))

    peaks = np.array([highest(lambda earlier, date=date: over_recent(earlier, date)) for date in dates])
    assert two["log_likelihood"] == pytest.approx(peaks.max(), abs=1e-3)
    assert two["log_likelihood"] == pytest.approx(
        log_likelihood(table, two["earlier"], two["recent"], two["years_ago"])
    )
    likely = 1 + np.flatnonzero(peaks > peaks.max() - DROP)
    assert (two["years_ago_low"], two["years_ago_high"]) == (likely.min(), likely.max())
    for profile, key in ((over_recent, "earlier_low"), (over_recent, "earlier_high"), (over_earlier, "recent_high")):
        assert max(profile(two[key], date) for date in likely) == pytest.approx(peaks.max() - DROP, abs=5e-3), key


def test_the_constant_rates_interval_covers_the_truth(effort):
    random = np.random.RandomState(0)
    youngest = np.arange(0.0, 70, 5)
    covered = []
    for _ in range(150 * effort):
        rate = 10 ** random.uniform(-2.5, -1.2)
        assay = [Assay(), Assay(0.95, 0.98)][random.randint(2)]
        tested = random.randint(5, 80, len(youngest))
        positive = random.binomial(tested, assay.positive(band_means(youngest, youngest + 4, rate)))
        found = constant_in(Survey(youngest, youngest + 4, 1.0 * tested, 1.0 * positive), assay).rate
        covered.append(found.low <= rate <= found.high)
    print(f"covered in {np.mean(covered):.1%} of {len(covered)}")
    assert np.mean(covered) == pytest.approx(0.95, abs=2.5 * math.sqrt(0.95 * 0.05 / len(covered)))


def test_no_positives_give_a_rate_of_0_and_an_upper_bound():
    table = survey_table([0, 10, 20], [9, 19, 29], 100, 0)
    found = estimated(table)
    constant = found["constant"]
    assert (constant["rate"], constant["low"]) == (0, 0)
    assert constant["high"] == pytest.approx(DROP / (100 * (5 + 15 + 25)), rel=1e-3)
    assert found["sentence"].startswith("The survey shows no infection. At most 0.4 in 1,000")
    assert not found["two_periods"]["fits_better"]


def test_positives_that_the_test_itself_explains_show_no_infection():
    found = estimated(survey_table([0, 10], [9, 19], 100, 2), specificity=0.95)
    assert found["constant"]["rate"] == 0 < found["constant"]["high"]


@pytest.mark.parametrize("sensitivity", [1, 0.9])
def test_all_positive_give_a_lower_bound_alone(sensitivity):
    found = estimated(survey_table([5, 10, 20], [9, 19, 29], 20, 20), sensitivity=sensitivity)
    constant = found["constant"]
    assert constant["rate"] is constant["high"] is None and 0.2 < constant["low"] < 0.5
    assert found["sentence"].startswith("At least") and "no upper bound" in found["sentence"]


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (
            drawn_survey(0.02, seed=None, width=5),
            ["About 20 in 1,000 were infected each year. Two periods fit no better."],
        ),
        (
            drawn_survey(0.05, 0.005, 15, seed=None, width=5),
            ["until about 15 years before the survey, and between 1.7 and 10"],
        ),
        (
            drawn_survey(0.02, 0.012, 25, seed=None, tested=150, width=5),
            ["at first", "date of the change cannot be told"],
        ),
        (survey_table([0, 10, 20, 30], [9, 19, 29, 39], 30, [1, 3, 30, 30]), ["At least", "earlier rate has no upper"]),
        (survey_table([0, 1], [0, 1], 100, [60, 97]), ["A rate above 1,000 means"]),
    ],
)
def test_the_sentence_says_what_can_be_told(table, words):
    sentence = estimated(table)["sentence"]
    assert all(each in sentence for each in words), sentence


def test_any_small_survey_gets_estimates_inside_their_intervals(effort):
    random = np.random.RandomState(2)
    for _ in range(3 * effort):
        youngest = np.sort(random.choice(40, random.randint(1, 6), replace=False))
        tested = random.choice([1, 3, 50, 10**6], len(youngest))
        table = survey_table(youngest, youngest, tested, random.binomial(tested, random.rand(len(tested)) ** 3))
        found = estimated(table, sensitivity=random.choice([1, 0.8]), specificity=random.choice([1, 0.9]))
        constant = found["constant"]
        triples = [(constant["low"], constant["rate"], constant["high"])]
        if two := found["two_periods"]:
            triples += [(two[f"{key}_low"], two[key], two[f"{key}_high"]) for key in ("earlier", "recent", "years_ago")]
            assert two["log_likelihood"] > constant["log_likelihood"] - 0.01, table
        for triple in triples:
            values = [math.inf if value is None else value for value in triple]
            assert values == sorted(values), table


def test_its_table_has_exact_binomial_intervals_and_reads_back():
    found = chagas.force_of_infection(survey_table([0, 5], [4, 9], [10, 20], [0, 5], survey_year=2001))
    table = found.table()
    assert table["high"][0] == pytest.approx(1 - 0.025 ** (1 / 10))
    assert binom.sf(4, 20, table["low"][1]) == pytest.approx(0.025)
    assert table["constant"].tolist() == pytest.approx(band_means([0, 5], [4, 9], found.to_dict()["constant"]["rate"]))
    assert chagas.force_of_infection(table).table().equals(table)
    assert found.to_dict()["sentence"] in repr(found) and "95% interval" in repr(found)


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"sensitivity": 98}, "Sensitivity of the test.* from 0 to 1"),
        ({"specificity": "high"}, "Specificity of the test"),
        ({"sensitivity": 0.5, "specificity": 0.5}, "add up to over 1"),
    ],
)
def test_a_test_that_tells_nothing_is_refused(keywords, cause):
    with pytest.raises(chagas.InvalidInput, match=cause):
        chagas.force_of_infection(drawn_survey(0.02), **keywords)
