"""The headline of a survey states no more than the survey supports."""

import re
from pathlib import Path

import numpy as np
import pytest

import chagas
from tests.surveys import drawn_survey, survey_table

FILES = Path(__file__).parents[1] / "tables" / "misread"
DECADES = ([0, 10, 20, 30, 40], [9, 19, 29, 39, 49])


def estimated(table, **keywords):
    return chagas.force_of_infection(table, **keywords).to_dict()


def test_one_positive_gives_neither_a_rate_nor_a_date():
    found = estimated(FILES / "one-positive.csv")
    assert found["sentence"].startswith("Only 1 of the 761 examined tested positive, which is too few")
    assert not found["gives_rates"]
    assert "do not quote them" in found["warnings"][-1]


def test_a_small_flat_prevalence_could_be_false_positives_alone():
    found = estimated(FILES / "flat-survey.csv")
    assert "a specificity of 99% would also show 1% at every age" in found["sentence"]
    assert "in 1,000" not in found["sentence"]


@pytest.mark.parametrize("positive", [[4, 12, 20, 28, 36], [120] * 5], ids=["small and rising", "flat and large"])
def test_no_other_prevalence_is_put_down_to_false_positives_alone(positive):
    assert "could all be false" not in estimated(survey_table(*DECADES, 400, positive))["sentence"]


@pytest.mark.parametrize("positive", [[98, 90, 70, 50, 40], [5, 60, 10, 70, 20]], ids=["falling", "jumping"])
def test_no_rate_is_stated_where_the_curves_miss_the_bands(positive):
    found = estimated(survey_table(*DECADES, 100, positive))
    assert found["sentence"].startswith("This survey gives no rate that can be trusted")
    assert not found["gives_rates"]


def test_fewer_positives_than_the_test_would_give_show_no_infection_and_question_the_specificity():
    sentence = estimated(survey_table(*DECADES, 300, 0), specificity=0.98)["sentence"]
    assert sentence.startswith("The survey shows no infection.")
    assert sentence.endswith("check the specificity.")


def test_a_plateau_among_the_older_is_not_called_a_rise_from_nothing():
    sentence = estimated(survey_table(*DECADES, 400, [40, 80, 80, 78, 81]))["sentence"]
    assert sentence.startswith("In recent years, about")
    assert "need not mean that transmission rose" in sentence


def test_a_single_figure_stands_only_for_a_narrow_interval_and_true_curves_are_not_called_misfits(effort):
    random = np.random.RandomState(0)
    figures = 0
    for seed in range(5 * effort):
        earlier, recent = 10 ** random.uniform(-3.3, -1.3, 2)
        found = estimated(drawn_survey(earlier, recent, 15, seed=seed, tested=random.choice([20, 200]), width=10))
        assert "can be trusted" not in found["sentence"]
        two = found["two_periods"]
        intervals = [(found["constant"]["low"], found["constant"]["high"])]
        intervals += [(two[f"{name}_low"], two[f"{name}_high"]) for name in ("earlier", "recent")]
        narrow = [(low, high) for low, high in intervals if high and high <= 4 * low]
        for figure in re.findall(r"[Aa]bout ([\d.]+) (?!years)", found["sentence"]):
            figures += 1
            assert any(low <= float(figure) / 1000 <= high for low, high in narrow), found["sentence"]
    assert figures > 0
