"""The engine of the runs with chance, against theory, an exact simulator and the equations."""

import math
import threading
import time
from functools import cache

import numpy as np
import pandas as pd
import pytest

import chagas
from chagas import Scenario, SolverError
from chagas.definition.events import Event
from chagas.definition.model import Model
from chagas.definition.parameters import RATE, Group, Origin, Parameter
from chagas.definition.parts import Focus, Population, State
from chagas.models import common
from chagas.models.registry import MODELS
from chagas.scenarios.scenario import model_of, phases_of, varied
from chagas.simulation.chance import engine
from chagas.simulation.chance.engine import random_run
from chagas.simulation.chance.plan import plan_chance, rounded_numbers
from chagas.text.language import Text
from tests.exact import exact_runs
from tests.support import random_scenario, slider_ends

WITH_EVENTS = [name for name, model in MODELS.items() if model.events]
R = 1 / 0.3
BLOWFLY_R = 0.00613 / 0.00327


def share_dying_out(link, years, runs, **keywords):
    scenario = Scenario.from_link(link)
    model = model_of(scenario)
    plan = plan_chance(model, scenario.values, phases_of(scenario), np.array([365.0 * years]), **keywords)
    return np.mean([random_run(model, plan, 0, number).died_out[0] < math.inf for number in range(runs)])


def three_errors(chance, runs):
    return 3 * math.sqrt(chance * (1 - chance) / runs)


@pytest.mark.parametrize(
    ("link", "has_eggs", "chance"),
    [
        ("village?V_0=1&V_i_0=0", False, 1 / R),
        ("village?V_0=1&V_i_0=0&tau=0", True, 1 / R),
        ("village?V_0=1&V_i_0=0", True, math.exp(-0.0109 * 20 * (1 - 1 / R)) / R),
        ("blowfly", True, math.exp(-2 * 0.00613 * 20 * (1 - 1 / BLOWFLY_R)) / BLOWFLY_R**2),
    ],
)
def test_a_few_bugs_fail_as_often_as_theory_says(link, has_eggs, chance, effort):
    runs = 10_000 if effort > 1 else 800
    assert share_dying_out(link, 5, runs, has_eggs=has_eggs) == pytest.approx(chance, abs=three_errors(chance, runs))


@pytest.mark.parametrize(("rate", "chance"), [(0.05, 0.84), (0.06, 0.986)])
def test_a_hard_spray_wins_though_the_curve_rebounds(rate, chance, effort):
    runs = 10_000 if effort > 1 else 800
    allowed = 0.02 if effort > 1 else three_errors(chance, runs)
    assert share_dying_out(f"village?d_m@1={rate}&d_m@2=0.00327", 5, runs) == pytest.approx(chance, abs=allowed)


def test_a_gentle_spray_never_wins(effort):
    assert share_dying_out("village?d_m@10=0.012&d_m@20=0.00327", 50, 10_000 if effort > 1 else 30) == 0


def test_bugs_have_not_died_out_while_eggs_are_left():
    emptied = chagas.random_runs(Scenario("village", V_0=50, V_i_0=0, tau=200, d_m=100), [30], runs=20)
    assert (emptied["V"] == 0).sum() > 15 and emptied.attrs["died_out"]["bugs"]["runs"] == 0
    later = chagas.random_runs(Scenario("village", V_0=50, V_i_0=0, tau=200, d_m=100), [1000], runs=20)
    assert 180 < np.median(later.attrs["died_out_on_day"]["bugs"]) < 201


@cache
def births_and_deaths():
    words = Text("Words")
    rates = [Parameter(name, 0.1, (0, 1), RATE, words, words) for name in ("birth", "death", "arrivals")]
    return Model(
        name="births",
        title=words,
        summary=words,
        citation="",
        origin=Origin("assumed", words),
        groups=(Group(words, (*rates, common.starting("X_0", 1, 100, common.BUGS, words), common.run_length(1))),),
        start_here=(),
        states=(State("X", words, "bugs", "arrivals + (birth - death) * X"),),
        populations=(Population("bugs", words, words, ("X",), role="bugs", total="X"),),
        focus=Focus("death", "X"),
        events=(Event("arrivals + birth * X", {"X": 1}), Event("death * X", {"X": -1})),
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("values", "mean", "spread"),
    [
        ((0.1, 0.11, 0, 100), 60.65307, 22.38677),
        ((0.1, 0.11, 0, 10), 6.06531, 7.07932),
        ((0, 0.1, 1, 0), 9.93262, 3.15161),
        ((0.1, 0.11, 0, 10**6), 606530.7, 2238.677),  # the first again, large enough to leap all the way
        ((0, 0.1, 10**4, 0), 99326.2, 315.161),
    ],
)
def test_the_discrete_stochastic_model_test_suite(values, mean, spread):
    """Evans, Gillespie and Wilkinson (2008): the mean and the standard deviation at t = 50."""
    model = births_and_deaths()
    settings = dict(zip(("birth", "death", "arrivals", "X_0"), values, strict=True)) | {"years": 1}
    plan = plan_chance(model, settings, [(0.0, settings)], np.array([50.0]))
    ends = np.array([random_run(model, plan, 0, number).states.item() for number in range(100_000)])
    assert (ends.mean(), ends.std()) == pytest.approx((mean, spread), rel=0.02)
    if mean < 100:
        assert abs(math.sqrt(len(ends)) * (ends.mean() - mean) / spread) < 3


SMALL_VILLAGE = "village?H=1&N_house=6&D_house=3&b_h=0.001&P_VN=0.02&P_VD_b=0.01&A=50&N_i_0=1&D_i_0=1"
SMALL = {
    "sprayed": f"{SMALL_VILLAGE}&K_house=100&V_0=40&V_i_0=10&d_m@0.2=0.04&d_m@0.6=0.00327",
    "with eggs that meet a change": f"{SMALL_VILLAGE}&tau=90&K_house=100&V_0=10&V_i_0=5&d_h@0.1=0&d_h@0.7=0.05",
    "blowfly": "blowfly?N=10&D=4&C=1&V_peak=100&V_0=30&N_i_0=2&P_VN=0.01&d_m@0.3=0.03&d_h@0.5=0.02",
    "control": "control?N_h=10&N_t=5&N_nt=2&i_a_0=0.2&i_c_0=0.1&i_t_0=0&i_v_0=0&phi_h=0.5&phi_t=0.2&phi_nt=0&beta_h=0.05"
    "&sigma=0.003&mu_v@0.5=0.03",
    "large enough to leap": f"{SMALL_VILLAGE}&K_house=5000&V_0=2500&V_i_0=5&P_VN@0=0.0003&d_m@0.1=0.03&d_m@0.9=0.003",
}


@pytest.mark.parametrize("name", SMALL)
def test_small_villages_agree_with_a_plain_exact_simulator(name, effort):
    scenario = Scenario.from_link(SMALL[name])
    exact = pd.DataFrame(exact_runs(scenario, 365, (12 if "leap" in name else 100) * (1 if effort == 1 else 36)))
    runs = chagas.random_runs(scenario, [365], runs=1000 * effort)

    def agree(ours, theirs):
        error = math.sqrt(max(ours.var(), theirs.var()) * (1 / len(ours) + 1 / len(theirs)))
        return abs(ours.mean() - theirs.mean()) <= 3.5 * error

    for column in runs:
        middle = runs[column].mean()
        assert agree(runs[column], exact[column]), column
        assert agree((runs[column] - middle).abs(), (exact[column] - middle).abs()), column
    if "V" in runs:
        gone = pd.Series(runs.attrs["died_out_on_day"]["bugs"]).notna()
        assert agree(1.0 * gone, 1.0 * (exact["V"] + exact["eggs"] == 0))


LARGE_VILLAGE = "village?H=7400&b_h=3.55e-7&A=5000000&V_0=3000000&V_i_0=1200000&N_i_0=10000&D_i_0=3500"


@pytest.mark.parametrize(
    "link",
    [
        f"{LARGE_VILLAGE}&d_m@1=0.05&d_m@1.5=0.00327",
        f"{LARGE_VILLAGE}&d_h=0.09&K_house@1=300",
        f"{LARGE_VILLAGE}&tau=0.5&d_m@0.5=1&d_m@0.51=0.003",
        LARGE_VILLAGE.replace("A=5000000", "A=5000&E=1"),
        "blowfly?d_h=0.5&d_m=0.05&tau=120&V_peak=5000000&V_0=100000&V_i_0=50000&N=40000&D=10000&N_i_0=1000",
        "control?N_h=500000&N_t=200000&N_nt=300000&i_v_0=0.1&q@1=0.9&mu_v@2=0.2&humans=dynamic",
    ],
)
def test_large_villages_agree_with_the_equations_in_the_mean(link):
    scenario = Scenario.from_link(link)
    days = np.arange(0, 1100, 73)
    runs = chagas.random_runs(scenario, days, runs=12).groupby("day")
    exact = chagas.simulate(scenario, days, engine="kernel")
    allowed = 0.01 * exact + 0.001 * exact.max() + 5 * runs.sem()
    assert ((runs.mean() - exact).abs() <= allowed).all(axis=None), ((runs.mean() - exact) / allowed).abs().max()


@pytest.mark.parametrize("name", WITH_EVENTS)
def test_no_count_is_ever_negative_or_above_its_total(name, effort):
    model = MODELS[name]
    random = np.random.RandomState(0)
    ends = [{key: end} for key, each in model.parameters.items() if key != "years" for end in slider_ends(each)]
    scenarios = [varied(Scenario(name), each) for each in ends]
    for scenario in scenarios + [random_scenario(name, random, spread=10) for _ in range(10 * effort)]:
        runs = chagas.random_runs(scenario, np.arange(0, 731, 30), runs=effort)
        known = model.derive(scenario.values) | dict(runs.items())
        assert (runs.dtypes == np.int64).all() and (runs >= 0).all(axis=None), scenario
        for state in (each for each in model.states if each.within):
            assert (runs[state.name] <= np.floor(known[state.within] + 0.5)).all(), scenario


def test_totals_and_starts_are_rounded_and_named():
    scenario = Scenario("village", D_i_0=214.55, V_0=100.4, V_i_0=7)
    assert chagas.random_runs(scenario, [0], runs=1).iloc[0].tolist() == [100, 7, 100, 215]
    told = [
        (str(label), round(exact, 2), whole)
        for label, exact, whole in rounded_numbers(MODELS["village"], scenario.values)
    ]
    assert told == [("Dogs", 214.6, 215), ("All bugs", 100.4, 100), ("Infected dogs", 214.55, 215)]


def test_a_run_stops_at_its_work_limit(monkeypatch):
    monkeypatch.setattr(engine, "WORK", 1000)
    with pytest.raises(SolverError, match="work limit in year"):
        chagas.random_runs(Scenario("village"), runs=1)


def test_python_goes_on_during_a_run():
    """With the GIL held, this thread could wake only before the call and after it."""
    model = MODELS["control"]
    plan = plan_chance(model, model.defaults, [(0.0, model.defaults)], np.array([365_000.0]))
    assert engine.is_ready(model, patience=600)
    running = threading.Thread(target=random_run, args=(model, plan, 0, 0))
    running.start()
    wakings = 0
    while running.is_alive():
        time.sleep(0.001)
        wakings += 1
    assert wakings > 10
