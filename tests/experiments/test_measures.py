import numpy as np
import pytest

import chagas
from chagas import InvalidInput, Scenario
from chagas.definition import roles
from chagas.experiments.batches import completed
from chagas.experiments.gauged import gauged_levers
from chagas.experiments.goals import long_run
from chagas.experiments.measures import measures_of
from chagas.experiments.mixes import mixes_of
from chagas.experiments.phases import equilibria_at_start
from chagas.models.registry import MODELS
from chagas.scenarios.scenario import varied
from chagas.text.language import plain
from tests.other_models import ROSS
from tests.support import STEADY, random_scenario

link = Scenario.from_link
BISTABLE = "control?humans=dynamic&N_t=500&N_nt=500"
CYCLING = "blowfly?d_h=0.4&tau=500&C=1000"


def said(text, goal=0):
    found = completed(measures_of(link(text), goal))
    return [plain(found.statement(curve)) for curve in found.curves]


def shares_one_by_one(scenario):
    model = MODELS[scenario.model]
    steady = model.derive(scenario.values) | dict(equilibria_at_start(scenario)[-1].state)
    return {each.name: float(model.share_infected(each, steady)) for each in roles.infectable(model)}


@pytest.mark.parametrize("name", STEADY)
def test_steady_states_on_arrays_are_those_found_one_by_one(name, effort):
    random = np.random.default_rng(3)
    for _ in range(4 * effort):
        scenario = random_scenario(name, random, spread=6)
        for lever in gauged_levers(scenario) if MODELS[name].levers else ():
            values = lever.values_along(lever.axis(), 9)
            found = long_run(scenario, {lever.name: values})
            for place, value in enumerate(values):
                wanted = shares_one_by_one(varied(scenario, {lever.name: value}))
                assert {key: each[place] for key, each in found.shares.items()} == pytest.approx(
                    wanted, abs=1e-6, nan_ok=True
                )


@pytest.mark.parametrize(
    ("text", "goal", "wanted"),
    [
        (
            "control",
            0,
            [
                "A bug must live 34.3 days instead of 200.",  # 200 / 5.816, the paper's strength
                "Alone, it cannot reach the goal. R_0 never falls below 5.72.",
                "There must be 524,000 chickens instead of 3,000.",
            ],
        ),
        (
            "control?mu_v=0.05",
            0,
            ["The goal is met, and stays so as far as 34.3 days.", *["The goal is met at any value of it."] * 2],
        ),
        ("sylvatic?vertical=1", 50, ["Alone, it cannot reach the goal. At best, 100% stay infected."] * 3),
    ],
)
def test_each_lever_says_what_it_would_take(text, goal, wanted):
    assert said(text, goal) == wanted


def test_a_lever_at_zero_can_still_be_raised():
    assert said("control?q=0", 10)[1] == "Treatment must cure 99% of acute cases instead of 0%."


def test_the_villages_chickens_change_nothing_as_published():
    assert said("village")[1] == "It changes nothing here."


@pytest.mark.parametrize("goal", [0, 10])
@pytest.mark.parametrize(
    "text", ["control", BISTABLE, "control?b_nt=0.5", "village?blood_supply=dilutes", "blowfly", "sylvatic"]
)
def test_the_round_value_meets_the_goal_and_a_little_less_does_not(text, goal):
    scenario = link(text)
    hosts = roles.main_hosts(MODELS[scenario.model]).name

    def meets(name, value):
        shares = shares_one_by_one(varied(scenario, {name: value}))
        return 100 * shares[hosts] <= goal if goal else not any(shares.values())

    needs = [each for each in chagas.measures(scenario, goal=goal).attrs["needs"] if each["edge"]]
    assert len(needs) >= 2
    for need in needs:
        name, now = need["parameter"], scenario.values[need["parameter"]]
        assert need["enough"] == pytest.approx(need["edge"], rel=0.011)
        assert meets(name, need["enough"])
        assert not meets(name, need["edge"] + 1e-4 * need["edge"] * np.sign(now - need["edge"]))


def test_where_an_established_infection_outlasts_r_0_the_goal_lies_beyond_it():
    (need, *_others) = chagas.measures(link(BISTABLE)).attrs["needs"]
    (fold,) = [
        each["at"]
        for each in chagas.bifurcation(link(BISTABLE), "mu_v", xrange=(0.015, 0.018)).attrs["events"]
        if each["kind"] == "fold"
    ]
    assert need["edge"] == pytest.approx(fold, rel=1e-4)
    assert chagas.analyse(link(BISTABLE).replace(mu_v=need["edge"])).numbers["R_0"] < 0.99


def test_where_the_bugs_cycle_a_simulated_cycle_decides():
    table = chagas.measures(link(CYCLING))
    assert table.attrs["needs"][1]["edge"] == pytest.approx(1443, rel=0.003)  # at the cycle's centre it would be 955
    now = table.query("parameter == 'C' and value == 1000")
    assert now["share_people"].item() == pytest.approx(0.18, abs=0.007)


@pytest.mark.parametrize(
    "text", ["control", "control?b_nt=0.5", "control?N_nt=50000000", "village?blood_supply=dilutes"]
)
def test_a_curve_holds_the_present_value_and_a_point_at_its_threshold(text):
    scenario = link(text)
    number = MODELS[scenario.model].theory.threshold
    for curve in completed(measures_of(scenario)).curves:
        assert curve.lever.now in curve.values
        assert (np.diff(curve.readings) > 0).all()
        if curve.need.edge:
            assert curve.axis.low < curve.lever.gauge.reading(curve.need.edge) < curve.axis.high
            assert np.abs(curve.outcomes[number] - 1).min() < 1e-9


def test_the_maps_edge_is_where_r_0_is_1():
    found = completed(measures_of(Scenario("control")))
    across, _treatment, up = found.curves
    (outline,) = mixes_of(found.scenario, found.goal, across, up).met
    inner = [(life, count) for life, count in outline if 5.01 < life < 999 and 101 < count < 999_000]
    numbers = [
        chagas.analyse(Scenario("control", mu_v=1 / life, N_nt=count)).numbers["R_0"] for life, count in inner[::5]
    ]
    assert len(numbers) > 5
    assert numbers == pytest.approx([1] * len(numbers), abs=0.005)


def test_a_model_with_no_long_run_gives_the_ends_of_its_runs_and_takes_no_goal():
    scenario = Scenario("stages", years=2)
    table = chagas.measures(scenario).query("parameter == 'a_N' and reading == 50")
    assert table["end_N_i"].item() == pytest.approx(
        chagas.simulate(scenario.replace(a_N=0.5), [730])["N_i"].item(), rel=1e-3
    )
    with pytest.raises(InvalidInput, match="no long run"):
        chagas.measures(scenario, goal=10)


def test_a_theory_with_no_arrays_and_levers_with_no_gauge_work_too(register):
    register(ROSS)
    assert said("ross")[1] == "“Rate r” must be 0.0736 a day instead of 0.01."


@pytest.mark.parametrize("goal", [-1, 101, "ten", float("nan")])
def test_a_goal_that_is_no_percent_is_refused(goal):
    with pytest.raises(InvalidInput, match=r"\(goal\) cannot be"):
        chagas.measures(Scenario("control"), goal=goal)
