"""Rounding is never shown as a result, nor a rate of 0 as an endless time."""

import re

import pytest

from chagas import Scenario
from chagas.experiments.ages import spraying_after
from chagas.experiments.batches import completed
from chagas.experiments.gauged import gauged_levers
from chagas.experiments.measures import measures_of
from chagas.models.registry import MODELS
from chagas.scenarios.scenario import varied
from tests.support import components, numbers, text_of, words

TINY = re.compile(r"10⁻[⁰¹²³⁴⁵⁶⁷⁸⁹]{2,}")
INVERSE = [
    (name, lever.parameter)
    for name, model in MODELS.items()
    for lever in model.levers
    if lever.gauge and lever.gauge.inverse and not model.parameters[lever.parameter].positive
]


@pytest.mark.parametrize(
    "link",
    [
        "sylvatic?vertical=1",  # uninfected hosts are 1 less the others
        "sylvatic?vertical=1&tab=explore&tool=phase&curve=S_h&against=I_v",
        "sylvatic?vertical=1&epsilon=0&tab=explore&tool=roots",  # a root at 0
        "sylvatic?vertical=1&phi=0&tab=explore&tool=roots",
        "control?mu_v=0.5&N_t=0&years=100",  # there are no dogs to infect
        "village?d_m@5=0.02&tab=explore&tool=ages",  # the bugs are long gone
        "control?q=1&b_h=0&tab=explore&tool=ages",
        "control?mu_v=0.5&N_nt=1000000&years=100&tab=explore&tool=ages",
    ],
)
def test_what_cannot_be_told_from_zero_is_given_no_digits(call, link):
    assert TINY.findall(words(call("page", {"link": link})["regions"]["view"])) == []


def test_the_plot_by_age_does_not_magnify_what_is_left_of_an_infection(call):
    link = "village?d_m@5=0.05&T_N=0&years=200&tab=explore&tool=ages"
    (plot,) = components(call("page", {"link": link})["regions"]["view"], "Plot")
    (positive,) = (trace for trace in plot["figure"]["data"] if trace.get("name") == "All positive")
    assert not numbers(positive["y"]).any()


def test_a_small_share_of_children_keeps_its_digits(call):
    view = call("page", {"link": "control?mu_v=0.5&q=1&years=100&tab=explore&tool=ages"})["regions"]["view"]
    assert "1.7\u00a0×\u00a010⁻⁶% from birth, and 0% from bugs" in text_of(view)


def test_spraying_where_the_infection_is_long_gone_leaves_no_children_positive():
    tried = spraying_after(Scenario.from_link("village?d_m@5=0.05&T_N=0&years=100"))
    assert (tried.with_it, tried.without_it) == (0, 0)


def test_bugs_that_are_gone_already_are_not_said_to_fall(call):
    assert "The bugs fall" not in words(call("page", {"link": "village?d_m=0.1&d_m@5=0.02"})["regions"]["verdict"])


@pytest.mark.parametrize(("name", "parameter"), INVERSE)
def test_a_rate_of_zero_is_worded_as_a_rate(name, parameter):
    levers = gauged_levers(varied(Scenario(name), {parameter: 0}))
    (lever,) = (each for each in levers if each.name == parameter)
    assert "∞" not in lever.amount(0) + lever.state(0) + lever.demand(0.01, 3)


def test_a_goal_that_any_rate_would_spoil_says_so():
    found = completed(measures_of(Scenario("sylvatic", vertical=1, epsilon=0), 0))
    (curve,) = (each for each in found.curves if each.lever.name == "epsilon")
    assert found.statement(curve) == f"The goal is met, but only while “{curve.lever.parameter.label}” is 0."
