"""Runs with chance, one arrival and the sweep of a chance, as the library gives them."""

import numpy as np
import pytest
from scipy.stats import binom

import chagas
from chagas import InvalidInput, Scenario
from chagas.experiments.chance.runs import RandomRuns
from chagas.experiments.chance.sweeps import any_sweep
from chagas.simulation.chance import engine

LUCK = Scenario.from_link("village?years=5&d_m@1=0.05&d_m@2=0.00327")
# From an independent solution of the branching process.
OUTBREAKS = {
    "village": {"V_i": 0.017551, "N_i": 0.917251, "D_i": 0.981721},
    "blowfly": {"V_i": 0.001114, "N_i": 0.281141, "D_i": 0.655478},
    "control": {"I_v": 0.005783, "I_a": 0.634447, "I_c": 0.656980, "I_t": 0.981300},
    "control?q=1": {"I_v": 0.003506, "I_a": 0.007790, "I_c": 0.536163, "I_t": 0.969525},
    "control?mu_v=0.03": {"I_v": 0, "I_a": 0, "I_c": 0, "I_t": 0},
    "village?d_h=0.003": {"V_i": 0, "N_i": 0, "D_i": 0},
}


@pytest.mark.parametrize("link", OUTBREAKS)
def test_the_chances_of_an_outbreak(link):
    assert chagas.outbreak_chances(Scenario.from_link(link)) == pytest.approx(OUTBREAKS[link], abs=1e-6)


@pytest.mark.parametrize("factor", [0.999, 1, 1.001])
def test_an_outbreak_is_possible_just_where_the_threshold_is_passed(factor):
    edge = chagas.sweep(Scenario("control"), "mu_v", outcome="R_0").attrs["thresholds"][0]
    chances = chagas.outbreak_chances(Scenario("control", mu_v=edge * factor))
    assert [chance > 0 for chance in chances.values()] == [factor < 1] * 4


@pytest.mark.parametrize(
    ("link", "chance"), [("village?tau=300", 0.7), ("blowfly?d_h=0.00654", 0.5), ("blowfly?d_m=1", 0)]
)
def test_one_bug_founds_a_colony_with_one_less_one_over_r(link, chance):
    table = chagas.arrivals(Scenario.from_link(link))
    assert table.iloc[-1].tolist() == ["V", "colony", pytest.approx(chance)]


def test_an_arrival_among_cycling_bugs_is_marked():
    assert [chagas.arrivals(Scenario("village", d_h=rate)).attrs["bugs_cycle"] for rate in (0.01, 0.09)] == [
        False,
        True,
    ]


def test_runs_from_one_infected_person_end_as_the_branching_process_says(effort):
    scenario = Scenario("blowfly", V_0=31420, V_i_0=0, N_i_0=1, gamma_N=0.002, gamma_D=0.004, b=0.3, years=10)
    chance = chagas.outbreak_chances(scenario)["N_i"]
    runs = 200 * effort
    lost = chagas.random_runs(scenario, [3650], runs=runs).attrs["died_out"]["infection"]["share"]
    assert 0.2 < chance < 0.8 and 1 - lost == pytest.approx(chance, abs=3 * np.sqrt(chance * (1 - chance) / runs))


def test_the_table_is_by_run_and_day_and_a_run_depends_on_its_seed_and_number_alone():
    table = chagas.random_runs(LUCK, days=[365, 30], runs=3, seed=7)
    assert table.index.names == ["run", "day"] and table.index[:3].tolist() == [(0, 365), (0, 30), (1, 365)]
    assert table.columns.tolist() == chagas.simulate(LUCK, [0]).columns.tolist()
    assert table.equals(chagas.random_runs(LUCK, [365, 30], 5, 7).loc[:2])
    assert table.loc[0, "V"].tolist() != table.loc[1, "V"].tolist()
    assert not table.equals(chagas.random_runs(LUCK, [365, 30], 3, 8))


def test_batches_can_be_cut_anywhere():
    whole = RandomRuns(LUCK, samples=7).rows(0, 7)
    parts = [RandomRuns(LUCK, samples=7).rows(*ends) for ends in ((0, 1), (1, 5), (5, 7))]
    assert np.concatenate(parts).tobytes() == whole.tobytes()


def test_the_count_that_died_out_has_its_days_and_its_exact_interval():
    table = chagas.random_runs(LUCK, runs=40)
    counted = table.attrs["died_out"]["bugs"]
    ends = table["V"].groupby("run").last()
    assert [day is not None for day in table.attrs["died_out_on_day"]["bugs"]] == (ends == 0).tolist()
    assert counted["runs"] == (ends == 0).sum() == 40 * counted["share"]
    assert binom.sf(counted["runs"] - 1, 40, counted["low"]) == pytest.approx(0.025)


def test_bugs_that_their_hosts_breed_cannot_die_out():
    table = chagas.random_runs(Scenario("control", mu_v=1, sigma=0.01, mu_t=0.01), [3650], runs=2)
    assert table.attrs["died_out"].keys() == {"infection"} and table.attrs["died_out"]["infection"]["runs"] == 2


def test_a_sweep_of_a_chance_moves_the_campaign():
    swept = chagas.sweep(LUCK, outcome="bugs_die_out", xrange=(0.03, 0.06), grid=3, samples=30, seed=2)
    assert swept["d_m@1"].tolist() == [0.03, 0.045, 0.06]
    for rate, share in zip(swept["d_m@1"], swept["bugs_die_out"], strict=True):
        runs = chagas.random_runs(LUCK.replace(**{"d_m@1": rate}), [1825], 30, 2)
        assert share == runs.attrs["died_out"]["bugs"]["share"]
    assert swept["high"][0] < 0.2 and swept["low"][2] > 0.8


def test_without_a_campaign_it_moves_the_slider():
    stopped = Scenario.from_link("village?years=2&d_m=0.05&d_m@1=0.00327")
    swept = chagas.sweep(stopped, "d_m", outcome="bugs_die_out", xrange=(0.01, 0.2), grid=2, samples=5)
    assert swept[["d_m", "bugs_die_out"]].values.tolist() == [[0.01, 0], [0.2, 1]]


def test_a_point_at_which_a_run_fails_is_left_out_whole(monkeypatch):
    monkeypatch.setattr(engine, "WORK", 8000)
    sweep = any_sweep(Scenario("village", years=50), outcome="bugs_die_out", xrange=(0.003, 1), grid=2, samples=3)
    table = sweep.result(sweep.rows(0, 6)).table()
    assert table[["status", "runs"]].values.tolist() == [["failed", 0], ["ok", 3]] and np.isnan(
        table["bugs_die_out"][0]
    )


@pytest.mark.parametrize(
    ("work", "cause"),
    [
        (lambda: chagas.random_runs(Scenario("stages")), "has no events"),
        (lambda: chagas.outbreak_chances(Scenario("sylvatic")), "has no events"),
        (lambda: chagas.random_runs(LUCK, runs=0), "runs"),
        (lambda: chagas.random_runs(LUCK, runs=100_001), "runs"),
        (lambda: chagas.random_runs(LUCK, seed=-1), "seed"),
        (lambda: chagas.random_runs(LUCK, days=[-1]), "days must be"),
        (lambda: chagas.random_runs(LUCK, range(1000), runs=10_000), "Runs times days"),
        (lambda: chagas.sweep(LUCK, "d_m", "tau", outcome="bugs_die_out"), "one parameter only"),
        (lambda: chagas.sweep(LUCK, outcome="bugs_die_out", grid=100, samples=2000), "Points times runs"),
        (lambda: chagas.sweep(Scenario("control"), outcome="bugs_die_out"), "outcome"),
        (lambda: chagas.ensemble(LUCK, outcome="bugs_die_out"), "outcome"),
    ],
)
def test_bad_input_names_its_cause(work, cause):
    with pytest.raises(InvalidInput, match=cause):
        work()
