"""The survey by age that a model implies."""

import math

import numpy as np
import pytest
from scipy.integrate import simpson, solve_ivp
from scipy.linalg import expm

import chagas
from chagas import InvalidInput, Scenario
from chagas.experiments.ages import age_profile, spraying_after
from chagas.models.registry import MODELS
from chagas.scenarios.scenario import model_of, varied
from chagas.simulation.cohorts import Past
from chagas.simulation.linear_steps import carried
from tests.support import random_scenario, slider_ends

WITH_COHORTS = [name for name, model in MODELS.items() if model.cohort]
AGES = [0, 1, 5, 9, 11, 15, 20, 40]
# Percents at those ages and under five, from an independent integration.
PREDICTED = {
    "village?years=300": [6.770, 22.119, 61.981, 81.397, 86.981, 93.620, 97.383, 99.926, 38.161],
    "village?years=310&d_m@300=0.05": [5.885, 5.957, 6.254, 6.567, 22.605, 61.911, 84.337, 99.555, 6.066],
    "village?years=10": [6.109, 21.434, 61.216, 80.345, 82.845, 83.323, 83.898, 85.964, 37.355],
    "control?years=300": [1.334, 34.242, 85.574, 96.655, 98.380, 99.619, 99.937, 100.0, 55.560],
    "control?years=310&mu_v@300=0.03": [1.123, 2.486, 7.899, 13.219, 36.747, 82.329, 96.953, 99.998, 4.576],
}


def under_five(link):
    return chagas.seroprevalence(Scenario.from_link(link), [0]).attrs["under_five"]


@pytest.mark.parametrize("link", PREDICTED)
def test_the_predicted_table(link):
    table = chagas.seroprevalence(Scenario.from_link(link), AGES)
    assert table.index.name == "age" and table.index.tolist() == AGES
    assert [*(100 * table["share"]), 100 * table.attrs["under_five"]] == pytest.approx(PREDICTED[link], rel=5e-4)


def steady_start(name, **values):
    state = chagas.analyse(Scenario(name, **values)).to_dict()["equilibria"][-1]["state"]
    if name == "village":
        starts = {f"{key}_0": value for key, value in state.items() if key in MODELS[name].state_names}
    else:
        known = MODELS[name].derive(Scenario(name, **values).values)
        totals = {"a": "N_h", "c": "N_h", "t": "N_t", "v": "N_v"}
        starts = {f"i_{key}_0": state[f"I_{key}"] / known[total] for key, total in totals.items()}
    return Scenario(name, **values, **starts), state


@pytest.mark.parametrize(
    ("name", "values", "infected"),
    [
        ("village", {}, ["N_i"]),
        ("village", {"P_VN": 3e-5}, ["N_i"]),
        ("control", {}, ["I_a", "I_c"]),
        ("control", {"beta_h": 5e-5, "q": 0.6}, ["I_a", "I_c"]),
    ],
)
def test_from_a_steady_start_the_cohorts_sum_to_the_states(name, values, infected):
    scenario, state = steady_start(name, **values)
    profile = age_profile(scenario, 30, 1500)
    everyone = model_of(scenario).derive(scenario.values)["N" if name == "village" else "N_h"]
    assert simpson(profile.infected, x=profile.ages) == pytest.approx(sum(state[each] for each in infected), rel=1e-5)
    assert simpson(profile.alive, x=profile.ages) == pytest.approx(everyone, rel=1e-5)


def test_cohorts_follow_bugs_that_cycle_and_a_change_in_their_own_rates():
    scenario = Scenario.from_link("village?d_h=0.09&tau=60&years=12&P_VN@7.3=0.0001")
    known = model_of(scenario).derive(scenario.values)
    days = np.arange(12 * 365 + 1.0)
    run = chagas.simulate(scenario, days)
    force = known["biting"] * np.where(days >= 7.3 * 365, 0.0001, known["P_VN"]) * run["V_i"].to_numpy()
    excess = known["gamma_Ni"] - known["gamma_Ns"]
    for age in (0.5, 3, 8):
        born = days[-1] - 365 * age
        start = known["T_N"] * np.interp(born, days, run["N_i"]) / known["N"]
        exact = solve_ivp(
            lambda day, p: (1 - p) * (np.interp(day, days, force) - excess * p), (born, days[-1]), [start], max_step=3
        )
        assert chagas.seroprevalence(scenario, [age])["share"].item() == pytest.approx(exact.y[0, -1], rel=2e-3)


def test_a_year_is_the_end_of_a_run_that_long():
    scenario = Scenario.from_link("control?mu_v@20=0.03")
    for year in (25, 80):
        at_the_end = chagas.seroprevalence(scenario.replace(years=year), [40, 2.5, 2.5])
        assert chagas.seroprevalence(scenario, [40, 2.5, 2.5], year=year).equals(at_the_end)
    assert at_the_end.index.tolist() == [40, 2.5, 2.5]


def test_with_the_bugs_gone_all_infections_of_the_young_are_from_birth():
    table = chagas.seroprevalence(Scenario.from_link("village?years=330&d_m@300=0.05"), [0, 10, 20, 50])
    assert table["from_birth"].loc[:20].tolist() == pytest.approx(table["share"].loc[:20].tolist(), rel=1e-6)
    assert table["from_birth"][50] < 0.1 < 0.9 < table["share"][50]


def test_the_village_needs_88_years_without_bugs_to_reach_the_aim():
    assert under_five("village?years=387&d_m@300=0.05") > 0.02 > under_five("village?years=389&d_m@300=0.05")


def test_the_force_before_day_0_gives_the_starting_share():
    assert Past(Scenario("village")).yearly_force == pytest.approx(0.00724, rel=1e-3)
    assert Past(Scenario("village", N_i_0=0)).yearly_force == 0
    everyone = varied(Scenario("village", years=10), {"N_i_0": 1e6})
    assert Past(everyone).yearly_force == math.inf
    assert chagas.seroprevalence(everyone, [10.1, 50])["share"].tolist() == pytest.approx([1, 1])


def is_sound(profile):
    shares = profile.share[np.isfinite(profile.share)]
    return ((shares >= 0) & (shares <= 1)).all() and not (profile.from_birth > profile.share + 1e-9).any()


@pytest.mark.parametrize("name", WITH_COHORTS)
def test_every_slider_end_and_seeded_scenarios_give_shares(name, effort):
    model = MODELS[name]
    random = np.random.RandomState(0)
    ends = [{key: end} for key, each in model.parameters.items() for end in slider_ends(each)]
    scenarios = [varied(Scenario(name), each) for each in (ends if effort > 1 else ends[::7])]
    for scenario in scenarios + [random_scenario(name, random) for _ in range(3 * effort)]:
        for year in (0, 20):
            assert is_sound(age_profile(scenario, year, 80, rough=True)), scenario


def test_steps_are_carried_as_their_exponentials():
    random = np.random.RandomState(1)
    exponents = random.rand(11, 3, 3) * random.choice([0.01, 1], (11, 1, 1)) - 2 * np.eye(3)
    starts = random.rand(12, 3)
    product = np.eye(3)
    for steps, found in enumerate(carried(exponents, starts)):
        assert found == pytest.approx(product @ starts[steps], rel=1e-9)
        product = product @ expm(exponents[min(steps, 10)])


@pytest.mark.parametrize("name", WITH_COHORTS)
def test_the_share_under_five_is_an_outcome(name):
    scenario = Scenario(name, years=12)
    parameter = MODELS[name].cohort.fitted
    swept = chagas.sweep(scenario, parameter, outcome="under_five", xrange=(1e-5, 1e-4), grid=2)
    expected = [under_five(f"{name}?years=12&{parameter}={value}") for value in (1e-5, 1e-4)]
    assert swept["under_five"].tolist() == pytest.approx(expected, rel=1e-3)
    ranked = chagas.sensitivity(scenario, {parameter: (1e-5, 1e-4)}, outcome="under_five", samples=30)
    assert ranked["prcc"].item() > 0.99


def test_spraying_starts_at_the_runs_end_and_is_stronger_than_what_is_in_force():
    tried = spraying_after(Scenario.from_link("village?years=40&d_m@10=0.02"))
    assert tried.unsprayed == Scenario.from_link("village?years=60&d_m@10=0.02")
    (year, name, value) = tried.sprayed.changes[-1]
    assert (year, name) == (40, "d_m") and value > 0.05
    tried = spraying_after(Scenario("control"))
    assert tried.with_it == pytest.approx(under_five(tried.sprayed.link)) and tried.with_it < tried.without_it / 5


@pytest.mark.parametrize(
    ("model", "ages", "year", "cause"),
    [
        ("sylvatic", [1], None, "does not follow people by age"),
        ("village", [], None, "ages must be"),
        ("village", [-1], None, "ages must be"),
        ("village", [math.nan], None, "ages must be"),
        ("village", ["five"], None, "ages must be"),
        ("village", [[1, 2]], None, "ages must be"),
        ("village", [1], -1, "Year of the survey"),
        ("village", [1], 2012, "from 0 to 1,000"),
    ],
)
def test_bad_input_names_its_cause(model, ages, year, cause):
    with pytest.raises(InvalidInput, match=cause):
        chagas.seroprevalence(Scenario(model), ages, year=year)
