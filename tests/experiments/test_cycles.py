import numpy as np
import pytest

import chagas
from chagas import Scenario
from chagas.experiments.cycles import cycle_of
from chagas.experiments.elimination import at_strength, elimination
from chagas.models.registry import MODELS

CYCLING = Scenario("blowfly", d_h=0.4, tau=500, C=1000)


def growth_of_a_rare_infection(scenario):
    """Per day, over the second half of 1,000 years."""
    rare = scenario.replace(V_i_0=0, N_i_0=1e-25, D_i_0=0)
    days = np.linspace(182_500, 365_000, 4001)
    return np.polyfit(days, np.log(chagas.simulate(rare, days, engine="kernel")["N_i"]), 1)[0]


@pytest.mark.parametrize("scenario", [CYCLING, Scenario("village", d_h=0.09), Scenario("village", d_h=0.02, tau=200)])
def test_a_cycles_range_and_mean_are_those_of_a_long_run(scenario):
    bugs = chagas.simulate(scenario, np.linspace(73_000, 146_000, 40_001), engine="kernel")["V"]
    cycle = cycle_of(scenario)
    assert (cycle.fewest, cycle.most, cycle.mean) == pytest.approx((bugs.min(), bugs.max(), bugs.mean()), rel=0.01)


@pytest.mark.parametrize("spared", ["d_m=0&E=0", "d_m=0&D_house=0&D_i_0=0", "d_m=1e-20&E=0", "d_m=0&E=0&K_house=333.3"])
def test_bugs_that_die_only_of_crowding_fill_the_houses_and_do_not_cycle(spared):
    scenario = Scenario.from_link(f"village?d_h=0.2&{spared}")
    room = scenario.values["H"] * scenario.values["K_house"]
    assert chagas.simulate(scenario).V.iloc[-50:].tolist() == pytest.approx([room] * 50, rel=1e-6)
    assert chagas.analyse(scenario).verdict.startswith("The bugs settle at")
    assert cycle_of(scenario) is None


def test_bugs_that_settle_have_no_cycle():
    assert [cycle_of(Scenario(name)) for name in MODELS] == [None] * len(MODELS)


@pytest.mark.parametrize(
    "scenario", [CYCLING.replace(C=1300), CYCLING.replace(C=1600), Scenario("village", d_h=0.09, tau=60, b_h=1e-6)]
)
def test_the_infections_growth_on_a_cycle_is_that_of_a_run(scenario):
    assert cycle_of(scenario).infection_growth == pytest.approx(growth_of_a_rare_infection(scenario), rel=0.05)


@pytest.mark.parametrize("lever", MODELS["blowfly"].levers, ids=lambda lever: lever.parameter)
def test_a_lever_eliminates_the_infection_where_a_run_turns_from_growth_to_decay(lever):
    strength = elimination(CYCLING, lever).strength
    weaker, stronger = (at_strength(CYCLING, lever, factor * strength) for factor in (0.98, 1.02))
    assert growth_of_a_rare_infection(weaker) > 0 > growth_of_a_rare_infection(stronger)


def test_a_diagram_shows_the_infection_that_a_cycle_keeps():
    table = chagas.bifurcation(CYCLING.replace(tau=500), "C", xrange=(1000, 1001), curve="N_i")
    assert table[table.kind == "cycle maximum"].N_i.iloc[0] == pytest.approx(0.18 * 400, rel=0.06)


def test_an_infection_that_spreads_in_minutes_is_not_lost_to_overflow():
    assert cycle_of(Scenario("village", d_h=0.02, tau=2000, b_h=100)).infection_growth > 1
