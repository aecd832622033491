import cmath
import json
import math
from dataclasses import replace

import numpy as np
import pytest

from chagas import Scenario, analyse
from chagas.experiments.maps import RegionMap
from chagas.models.registry import MODELS
from chagas.models.village import conditions, theorems
from chagas.scenarios.scenario import model_of, varied
from chagas.simulation import kernel_engine
from chagas.simulation.runs import plan_of
from chagas.stability.scalar_delay import characteristic_root, critical_delay
from tests.support import STEADY, random_scenario


def distance_after(scenario, state, nudge, days):
    """How far a run from beside a steady state is from it over its last stretch, relative to each population."""
    model = model_of(scenario)
    centre = np.array([state[each.name] for each in model.states])
    scale = np.where(centre > 0, centre, 1.0 if all(each.individuals for each in model.populations) else 1e-3)
    start = np.append(centre + nudge * scale * np.where(centre > 0, -1, 1 / (1 + np.arange(len(centre)))), 0)
    plan = replace(plan_of(scenario, days), start=start)
    return np.abs(
        (kernel_engine.solve(model, plan, np.linspace(0.9 * days, days, 200), 1e-10)[:, :-1] - centre) / scale
    ).max()


@pytest.mark.parametrize("name", STEADY)
def test_the_verdict_agrees_with_a_long_run_nudged_off_each_steady_state(name, effort):
    random, seen = np.random.default_rng(4), set()
    for _ in range(25 * effort):
        scenario = random_scenario(name, random, spread=6)
        for each in analyse(scenario).equilibria:
            if abs(each.growth_rate) < 3e-5:
                continue  # too near a boundary for a run of 1,000 years to tell
            assert distance_after(scenario, each.state, 0, 30) < 1e-7, scenario
            gap = distance_after(scenario, each.state, 1e-4, 12 / abs(each.growth_rate) + 3000)
            assert (gap < 1e-4) == each.stable, (scenario, each)
            seen.add(each.stable)
    assert seen == {True, False}


def test_every_root_of_the_cubic_is_found(effort):
    random, counts = np.random.default_rng(5), set()
    for _ in range(300 * effort):
        v = MODELS["village"].derive(
            random_scenario("village", random, spread=2, A=10 ** random.uniform(1, 6), E=random.uniform(0, 0.5)).values
        )
        top, x = v["K"] * (1 - 1 / v["R"]), np.polynomial.Polynomial([0, 1])
        if top > v["V_min"]:
            cubic = x * (top - x) * (x + v["A"] - v["V_min"]) - v["K"] * v["E"] * v["D"] / v["hatching"] * (
                x - v["V_min"]
            )
            wanted = sorted(root.real for root in cubic.roots() if root.imag == 0 and v["V_min"] < root.real < top)
            assert [size for size in theorems.bug_populations(v) if not np.isnan(size)] == pytest.approx(
                wanted, rel=1e-6
            )
            counts.add(len(wanted))
    assert counts == {1, 3}


@pytest.mark.parametrize(
    ("gain", "loss", "delay"),
    [(-0.08, 0.003, 20), (0.01, 0.003, 20), (-50, 30, 3000), (50, 30, 3000), (-1 / math.e, 0, 1)],
)
def test_a_characteristic_root_solves_its_equation_also_where_the_exponential_overflows(gain, loss, delay):
    root = characteristic_root(gain, loss, delay)
    assert root + loss == pytest.approx(gain * cmath.exp(-root * delay), rel=1e-6)
    assert all(characteristic_root(gain, loss, delay, branch).real <= root.real + 1e-12 for branch in (-1, 1, 2))


def test_the_critical_delay_is_where_the_rightmost_root_crosses():
    assert characteristic_root(-0.08, 0.003, float(critical_delay(-0.08, 0.003))).real == pytest.approx(0, abs=1e-14)
    assert critical_delay(-0.001, 0.003) == math.inf


@pytest.mark.parametrize(
    ("link", "words"),
    {
        "village": "settle at 24,600 and the infection stays: 93%",
        "village?d_h=0.0031065": "bugs die out, and the infection dies out",
        "village?d_h=0.00327": "do not decide",
        "village?d_h=0.09": "cycle",
        "village?A=500&E=0.2": "Two futures. From this start the bugs settle at 18,100",
        "village?d_h=0.001&T_N=0.9&gamma_Ns=0.0001": "bugs die out, and the infection stays",
        "village?N_house=0&N_i_0=0": "among the dogs",
        "control?mu_v=0.03": "dies out",
        "control?humans=dynamic&N_t=500&N_nt=500&mu_v=0.01634": "Two futures",
        "sylvatic?vertical=1&phi=0": "does not decide",
        "stages": "280 of 414 people",
    }.items(),
)
def test_the_verdict_is_one_plain_sentence(link, words):
    assert words in json.loads(json.dumps(analyse(Scenario.from_link(link)).to_dict(), allow_nan=False))["verdict"]


def test_exactly_at_pi_0_equal_to_one_the_theorems_do_not_decide():
    found = analyse(Scenario("blowfly", b=0.0241875 / math.sqrt(analyse(Scenario("blowfly")).numbers["Pi_0"])))
    assert "do not decide" in found.verdict and not found.equilibria[1].stable


def test_where_births_alone_keep_the_infection_there_is_no_pi_0_but_an_endemic_state():
    scenario = Scenario("village", T_N=0.9, gamma_Ns=1e-4)
    found = analyse(scenario).to_dict()
    assert found["numbers"]["Pi_0"] is None and "Births alone" in found["notes"][0]
    assert (
        found["equilibria"][-1]["stable"] and distance_after(scenario, found["equilibria"][-1]["state"], 0, 3650) < 1e-7
    )


def test_the_endemic_state_is_found_where_the_theorems_last_assumption_fails():
    scenario = Scenario("village", T_D=0.95)
    assert [each.holds for each in conditions.assumptions(model_of(scenario).derive(scenario.values))] == [True] * 5 + [
        False
    ]
    assert distance_after(scenario, analyse(scenario).equilibria[-1].state, 0, 3650) < 1e-7


def test_the_default_map_has_seven_cases_and_agrees_with_the_analysis_at_each_point():
    table = RegionMap.of(Scenario("village"), grid=60).table()
    assert set(table["case"]) == {"1.1", "1.2a", "1.2b", "1.2c", "1.3b", "1.3c", "1.3d"}
    for point in table.groupby("case").sample(8, random_state=0).itertuples():
        found = analyse(varied(Scenario("village"), {"R": point.R, "shelter": point.shelter}))
        assert found.equilibria[-1].details["case"] == point.case


def test_a_boundary_is_far_smoother_than_its_grid():
    drawn = RegionMap.of(Scenario("control"), x="mu_v", y="N_t", grid=30)
    inner = [(x, y) for x, y in drawn.areas()[0].outlines[0] if 0.0011 < x < 0.19 and 11 < y < 9e4]
    numbers = [analyse(Scenario("control", mu_v=x, N_t=y)).numbers["R_0"] for x, y in inner]
    assert len(numbers) > 20 and numbers == pytest.approx([1] * len(numbers), rel=0.012)  # a cell is 20% wide
