"""Steady states of users' own models, against theories and closed forms."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

import chagas
from chagas import InvalidInput, Scenario
from chagas.definition.parts import BASELINE
from chagas.experiments.phases import equilibria_at_start
from chagas.models.registry import MODELS
from chagas.scenarios.scenario import at_day_0
from chagas.sharing.address import preset_address
from tests.own_models import HUTCHINSON, LORENZ, ROSS, SIR, WEEKLY, WINDOW, chain
from tests.support import STEADY, random_scenario

SPELLINGS = pytest.mark.parametrize("spelling", ["ours", "odin"])
AT_PRESETS = {
    f"{name}-{preset.name}": at_day_0(preset_address(MODELS[name], preset).scenario)
    for name in STEADY
    for preset in MODELS[name].presets or [BASELINE]
}


def found_by(text, **values):
    return chagas.analyse(Scenario.from_text(text, **values)).to_dict()


def assert_finds_what_the_theory_gives(scenario):
    names = MODELS[scenario.model].state_names

    def table(each):
        rows = [[*(state.state[name] for name in names), state.growth_rate] for state in equilibria_at_start(each)]
        return np.array(sorted(rows, key=lambda row: [float(f"{value:.6g}") for value in row[:-1]]))

    found = table(Scenario.from_text(scenario.text))
    np.testing.assert_allclose(found, table(scenario), rtol=1e-5, atol=1e-12, err_msg=scenario.link)


@pytest.mark.parametrize("preset", AT_PRESETS)
def test_a_copy_has_the_steady_states_and_growth_rates_of_the_theory(preset):
    assert_finds_what_the_theory_gives(AT_PRESETS[preset])


def test_all_three_bug_populations_of_futures_are_found():
    states = found_by(AT_PRESETS["village-futures"].text)["equilibria"]
    assert len({round(each["state"]["V"], 3) for each in states} - {0}) == 3


@pytest.mark.parametrize("name", STEADY)
def test_so_it_has_away_from_the_presets(name, effort):
    random = np.random.default_rng(5)
    for _trial in range(3 * effort):
        assert_finds_what_the_theory_gives(random_scenario(name, random))


@SPELLINGS
def test_an_epidemic_rests_at_its_final_size_among_other_steady_states(spelling):
    final = brentq(lambda S: math.log(S / 999) + 3 * (1 - S / 1000), 1, 500)
    found = found_by(SIR[spelling])
    (state,) = found["equilibria"]
    assert state["state"] == pytest.approx({"S": final, "I": 0, "R": 1000 - final}, rel=1e-5)
    assert (state["stable"], state["growth_rate"], state["isolated"]) == (False, 0, False)
    assert found["verdict"].startswith("The run comes to rest at S\u00a0=\u00a059.4;")


@SPELLINGS
@pytest.mark.parametrize(("rho", "stable"), [(28, [False] * 3), (10, [True, False, True])])
def test_lorenz_has_three(spelling, rho, stable):
    side = math.sqrt(8 / 3 * (rho - 1))
    found = found_by(LORENZ[spelling], rho=rho)["equilibria"]
    wanted = [[-side, -side, rho - 1], [0, 0, 0], [side, side, rho - 1]]
    np.testing.assert_allclose([list(each["state"].values()) for each in found], wanted, rtol=1e-9)
    assert [each["stable"] for each in found] == stable


def test_lorenz_forks_at_1_and_loses_stability_at_470_over_19():
    events = chagas.bifurcation(Scenario.from_text(LORENZ["ours"]), "rho", xrange=(0.1, 30)).attrs["events"]
    assert [each["kind"] for each in events] == ["exchange", "hopf"]
    assert [each["at"] for each in events] == pytest.approx([1, 470 / 19], rel=1e-4)


@SPELLINGS
def test_hutchinson_begins_to_cycle_at_half_pi(spelling):
    table = chagas.bifurcation(Scenario.from_text(HUTCHINSON[spelling]), "tau")
    (event,) = table.attrs["events"]
    assert (event["kind"], 0.1 * event["at"]) == ("hopf", pytest.approx(math.pi / 2, rel=1e-5))
    highest = table[table.kind == "cycle maximum"]
    assert highest.tau.min() > event["at"] and (highest.N > 500).all()


@pytest.mark.parametrize("lean", [-0.5, 0.5])
def test_a_fork_is_not_taken_for_a_fold_whichever_way_it_leans(lean):
    scenario = Scenario.from_text(f"dx/dt = (a - 1) * (x + {lean} * x^2) - x^3\na = 2\nx(0) = 2")
    (event,) = chagas.bifurcation(scenario, "a", xrange=(0.1, 3)).attrs["events"]
    assert (event["kind"], event["at"]) == ("exchange", pytest.approx(1, rel=1e-4))


def test_a_fold_is_found_where_two_states_vanish():
    scenario = Scenario.from_text("dx/dt = a - x^2\na = 1 in -1..2\nx(0) = 2")
    (event,) = chagas.bifurcation(scenario, "a", xrange=(-0.97, 2)).attrs["events"]
    assert (event["kind"], event["at"]) == ("fold", pytest.approx(0, abs=1e-6))


@SPELLINGS
def test_ross_and_macdonald(spelling):
    found = found_by(ROSS[spelling])
    free, endemic = found["equilibria"]
    assert found["numbers"] == {"R_0": pytest.approx(20 / math.e)}
    assert (free["state"], free["growth_rate"]) == ({"h": 0, "w": 0}, pytest.approx(0.0311, abs=5e-5))
    assert endemic["stable"]


def test_a_conserved_total_keeps_its_value_and_has_no_root():
    scenario = Scenario.from_text(WEEKLY)
    found = chagas.analyse(scenario).to_dict()["equilibria"]
    endemic = next(each for each in found if each["state"]["I"] > 0)
    assert endemic["stable"]
    assert (endemic["state"]["S"], endemic["state"]["N"]) == pytest.approx((2.5e5, 5e5))
    assert endemic["state"]["cumulative"] is None
    assert chagas.roots(scenario).groupby("equilibrium").size().tolist() == [2] * len(found)


def test_so_does_a_total_that_is_partly_on_its_way_through_a_delay():
    text = "dA/dt = delay(k * B, tau) - A\ndB/dt = A - k * B\nk = 0.5\ntau = 4\nA(0) = 9\nB(0) = 1"
    (state,) = found_by(text)["equilibria"]
    B = (9 + 1 + 4 * 0.5) / (0.5 + 1 + 4 * 0.5)
    assert state["state"] == pytest.approx({"A": B / 2, "B": B})
    assert state["stable"]
    assert chagas.simulate(Scenario.from_text(text), [365]).B.item() == pytest.approx(B)


def test_a_centre_is_undecided():
    found = found_by("dx/dt = x * (1 - y)\ndy/dt = y * (x - 1)\nx(0) = 2\ny(0) = 1\ndays = 60")
    assert [each["growth_rate"] for each in found["equilibria"]] == [1, 0]
    assert found["verdict"] == "The run is still swinging when it ends on day 60."


def test_states_outside_the_bounds_are_left_out():
    text = "dx/dt = (x + 1) * (x - 2) * (5 - x)\nx(0) = 3\n"
    assert [each["state"]["x"] for each in found_by(text)["equilibria"]] == pytest.approx([-1, 2, 5])
    assert [each["state"]["x"] for each in found_by(text + "x in 0..4")["equilibria"]] == pytest.approx([2])


@pytest.mark.parametrize("rate", ["1", "exp(-x)", "1 + x^2 / (1 + x^2)"])
def test_none_is_claimed_where_there_is_none(rate):
    found = found_by(f"dx/dt = {rate}\nx(0) = 1")
    assert found["equilibria"] == []
    assert "found no steady state, but may have missed one" in found["notes"][0]


def test_a_model_that_reads_the_day_has_none():
    scenario = Scenario.from_text(WINDOW["ours"])
    assert chagas.analyse(scenario).to_dict()["notes"] == [
        "This model is your own. Its rates depend on t, so it has no steady states."
    ]
    with pytest.raises(InvalidInput, match="depend on t"):
        chagas.bifurcation(scenario)


@pytest.mark.parametrize(("states", "lag"), [(100, ""), (30, "3")])
def test_a_large_model_has_its_steady_state(states, lag):
    level = (0.5 + math.sqrt(4.25)) / 2
    stable = [each for each in found_by(chain(states, lag))["equilibria"] if each["stable"]]
    assert any(list(each["state"].values()) == pytest.approx([level] * states) for each in stable)


def test_a_term_named_R_0_gives_a_map():
    table = chagas.regions(Scenario.from_text(SIR["ours"]), grid=11).query("gamma > 0")
    assert ((table.beta > table.gamma * (1 + 1e-9)) <= (table.region == "R₀ is above 1")).all()
    assert table.R_0.tolist() == pytest.approx((table.beta / table.gamma).tolist())


def test_the_peak_of_an_epidemic_can_be_swept():
    table = chagas.sweep(Scenario.from_text(SIR["ours"]), "beta", xrange=(0.2, 0.8), outcome="peak_I", grid=4)
    level = 100 / table.beta
    assert table.peak_I.tolist() == pytest.approx((1000 - level - level * np.log(999 / level)).tolist(), rel=1e-3)
