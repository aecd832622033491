"""Models unlike the built-in ones go through every view and experiment, with true words and numbers."""

import math
import re

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import chagas
from chagas import InvalidInput, Scenario
from chagas.fitting.example import example_table
from chagas.text.numerals import show
from scripts.client import finish
from tests import other_models
from tests.other_models import ROSS, SEIR, SEIR_IN_FULL, SEIR_WITH_A_LEVER
from tests.support import components, text_of, views_of, words

NAMES = ["SEIR", "SEIR_IN_FULL", "SEIR_WITH_A_LEVER", "ROSS", "ROSS_WITH_NO_THEORY", "ROSS_WITH_NO_ROLES", "AWKWARD"]


def everything_shown(call, link):
    answer = call("page", {"link": link})
    regions, rows = dict(answer["regions"]), ""
    if answer["later"] and not answer["later"]["onRequest"]:
        last, rows = finish(call, link)
        regions |= last["regions"]
    assert "notices" not in regions
    assert '"alert"' not in words(regions), link
    assert "file" in call("export", {"link": link, "form": "xlsx", "rows": rows}), link
    return regions


def sentences(call, link, region="verdict"):
    return text_of(everything_shown(call, link)[region])


@pytest.mark.parametrize("name", NAMES)
def test_every_view_shows_something_and_speaks_of_nothing_that_the_model_lacks(call, register, name):
    model = register(getattr(other_models, name))
    timed = f"{model.focus.parameter}@0.5={model.defaults[model.focus.parameter] * 2}"
    extras = [
        f"/{model.name}?{query}" for query in ("show=percent&scale=log", f"{timed}&pin1={model.name}", "years=0.1")
    ]
    lacking = "house|season|dog" + ("" if model.name == "ross" else "|bug")
    for link in [*views_of(model.name), *extras]:
        regions = everything_shown(call, link)
        shown = [regions["verdict"], regions["view"], regions.get("later")]
        assert components(shown, "Plot") or components(shown, "Upload") or "table" in words(shown), link
        plots = [plot[part] for plot in components(shown, "Plot") for part in ("label", "summary")]
        assert not re.findall(lacking, " ".join([text_of(shown), *plots]).lower()), link


def test_what_needs_a_missing_part_is_absent_from_the_page(call, register):
    register(SEIR)
    regions = everything_shown(call, "/seir?tab=explore")
    assert text_of(regions["tabs"]).split() == ["Trajectories", "Explore", "Fit", "Equations", "Export"]
    assert "Roots" not in text_of(regions["toolbar"])
    assert "Preset" not in words(regions["sidebar"])
    assert "Who infects whom" not in sentences(call, "/seir?tab=equations", "later")
    assert call("page", {"link": "/seir?beta=1", "edits": [["add_change", ""], ["reset", ""]]})["link"] == "/seir"


@pytest.mark.parametrize(
    ("model", "experiment", "cause"),
    [
        (SEIR, chagas.levers, "has no control measures"),
        (SEIR, chagas.roots, "has no theory"),
        (SEIR, chagas.bifurcation, "has no theory"),
        (SEIR, chagas.infections_averted, "does not count new infections"),
        (SEIR_IN_FULL, chagas.regions, "has no map"),
        (ROSS, chagas.infections_averted, "has no people to count"),
    ],
)
def test_the_library_says_what_is_missing(register, model, experiment, cause):
    with pytest.raises(InvalidInput, match=cause):
        experiment(Scenario(register(model).name))


def seir_at(day, beta=0.3):
    def rates(_day, state):
        S, E, I, R = state  # noqa: E741
        caught = beta * S * I / 10_000
        return 20 - caught - 0.002 * S, caught - 0.202 * E, 0.2 * E - 0.102 * I, 0.1 * I - 0.002 * R

    return dict(zip("SEIR", solve_ivp(rates, (0, day), [9990, 0, 10, 0], rtol=1e-10, atol=1e-10).y[:, -1], strict=True))


def test_the_recovered_are_not_called_infected(call, register):
    register(SEIR)
    end = seir_at(730)
    infected = show(end["E"] + end["I"])
    assert sentences(call, "/seir") == f"After 2 years, {infected} of 10,000 people are infected."
    (plot,) = components(everything_shown(call, "/seir")["view"], "Plot")
    assert [trace["name"] for trace in plot["figure"]["data"] if "fill" in trace] == ["Infectious"]
    assert chagas.sweep(Scenario("seir"), xrange=(0.3, 0.6), grid=2)["end_I"].tolist() == pytest.approx(
        [end["I"], seir_at(730, 0.6)["I"]], rel=1e-3
    )
    assert chagas.ensemble(Scenario("seir"), samples=3).loc[0, "median"] == 10


def test_a_lever_with_no_theory_names_the_column_that_it_counts(call, register):
    register(SEIR_WITH_A_LEVER)
    said = sentences(call, "/seir?tab=control&units=theta", "later")
    assert "At 25 times, “Infectious” ends at" in said
    assert f"against {show(seir_at(730)['I'])} now" in said


def test_a_theory_with_no_bugs_says_where_a_short_run_ends(call, register):
    register(SEIR_IN_FULL)
    end = seir_at(73)
    share = round((end["E"] + end["I"]) / 100)
    assert f"in year 0.2, {share}% of people carry it." in sentences(call, "/seir2?years=0.2")


def test_thresholds_are_where_r_0_is_1(register):
    register(SEIR_IN_FULL)
    r_0 = 0.3 * 0.2 / (0.202 * 0.102)
    scenario = Scenario("seir2")
    assert chagas.levers(scenario).attrs["eliminates"][0]["theta"] == pytest.approx(r_0)
    assert chagas.sweep(scenario).attrs["thresholds"] == pytest.approx([0.3 / r_0])
    assert chagas.bifurcation(scenario).attrs["events"] == [
        {"kind": "exchange", "at": pytest.approx(0.3 / r_0, rel=1e-5)}
    ]


def test_ross_and_macdonalds_model_is_endemic_in_every_experiment(call, register):
    register(ROSS)
    scenario = Scenario("ross", years=5)
    r_0 = 20 / math.e
    people = (r_0 - 1) / (r_0 + 2 / math.e)
    assert sentences(call, scenario.link).startswith("The infection stays.Reproduction number R0 7.36")
    assert "unstablestable" in sentences(call, "/ross?tab=stability", "view")
    assert chagas.simulate(scenario)["h"].iloc[-1] == pytest.approx(people, rel=1e-5)
    assert chagas.levers(scenario)["share_humans"].iloc[0] == pytest.approx(people)
    assert chagas.elasticities(scenario)["elasticity"].to_dict() == pytest.approx(
        {"mu": -2, "a": 1, "c": 1, "r": -1, "tau": -1}, rel=1e-4
    )
    assert np.sign(chagas.sensitivity(scenario, samples=200)["prcc"]).to_dict() == {
        "mu": -1,
        "a": 1,
        "c": 1,
        "r": -1,
        "tau": -1,
    }
    (event,) = chagas.bifurcation(scenario, "r", xrange=(0.01, 0.2)).attrs["events"]
    assert event == {"kind": "exchange", "at": pytest.approx(0.01 * r_0, rel=1e-5)}
    regions = chagas.regions(scenario, grid=9)
    assert ((regions["R_0"] > 1) == (regions["case"] == "R₀ > 1")).all()


@pytest.mark.parametrize("model", [SEIR, ROSS], ids=repr)
def test_a_fit_finds_the_hidden_value_of_the_example(register, model):
    scenario = Scenario(register(model).name)
    name = model.focus.parameter
    bounds = {name: (model.defaults[name] / 3, model.defaults[name] * 3)}
    text, truth = example_table(scenario, bounds)
    assert chagas.fit(scenario, text.encode(), bounds).estimates[name] == pytest.approx(truth.values[name], rel=0.1)
