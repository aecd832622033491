import numpy as np
import pytest

from chagas import Scenario, analyse, simulate
from chagas.experiments.elimination import elimination, setting
from chagas.models.registry import MODELS
from chagas.models.stages import calendar
from chagas.models.sylvatic import next_generation_matrix, ranking
from chagas.scenarios.scenario import varied
from chagas.simulation.detailed import detailed_run
from tests.support import PRESETS, STEADY, random_scenario


@pytest.mark.parametrize("name", PRESETS)
def test_sliders_hold_every_preset(name):
    for key, parameter in PRESETS[name].model.parameters.items():
        value = PRESETS[name].scenario.values[key]
        assert value == 0 or parameter.slider[0] <= value <= parameter.slider[1], key


@pytest.mark.parametrize("name", STEADY)
def test_sliders_hold_each_point_of_elimination(name):
    scenario = Scenario(name, **({"blood_supply": "dilutes"} if name == "village" else {}))
    points = [(lever, elimination(scenario, lever).strength) for lever in MODELS[name].levers]
    assert sum(strength is not None for _, strength in points) >= min(len(points), 2)
    for lever, strength in points:
        low, high = MODELS[name].parameters[lever.parameter].slider
        assert strength is None or low <= setting(scenario, lever, strength) <= high


def test_values_the_sources_do_not_give_are_marked_assumed():
    def assumed(name):
        return {
            key for key, each in MODELS[name].parameters.items() if MODELS[name].origin_of(each).kind == "assumed"
        } - {"years"}

    assert assumed("village") == assumed("blowfly") == set()
    assert assumed("control") == {"i_a_0", "i_c_0", "i_t_0", "i_v_0"}
    assert MODELS["sylvatic"].parameters.keys() - assumed("sylvatic") == {
        "lambda_h",
        "alpha",
        "phi",
        "vertical",
        "years",
    }
    assert assumed("stages") == {*calendar.SEASONS, "b_fixed", "a_Ch", "a_Cp", "a_M", "M", "delta", "sprays_per_year"}


@pytest.mark.parametrize("name", MODELS)
def test_populations_stay_within_their_bounds(name, effort):
    random, model = np.random.default_rng(1), MODELS[name]
    for _ in range(12 * effort):
        scenario = random_scenario(
            name, random, **({"moulting": "carries", "S_0": 24, "epsilon": 1} if name == "stages" else {})
        )
        known = detailed_run(scenario).known()
        for state in model.states:
            assert known[state.name].min() >= 0
            if state.within:
                assert np.all(known[state.name] <= model.value_of(state.within, known) * (1 + 1e-9)), (
                    scenario,
                    state.name,
                )


def test_as_printed_a_stage_holds_more_infected_bugs_than_bugs():
    table = simulate(Scenario("stages", moulting="printed"))
    assert max((table[f"{x}_{s}_i"] / table[f"{x}_{s}"]).max() for x in "VW" for s in "12345A") > 1.2


def test_with_no_dogs_their_terms_are_zero():
    scenario = varied(Scenario("village"), {"D_house": 0})
    assert (simulate(scenario)["D_i"] == 0).all()
    assert analyse(scenario).equilibria[-1].state["V"] == pytest.approx(37000 * (1 - 0.3))


def test_overlapping_sprays_add_up():
    values, days = Scenario("stages", sprays_per_year=12, spray_length=200).values, np.linspace(3000, 8200, 999)
    ages = days[:, None] - [365 * (year - 1) + 212.5 + 365 * j / 12 for year in range(11, 21) for j in range(12)]
    pulses = (np.exp(-((ages / 200) ** 2) / 2) - np.exp(-0.5)) / (1 - np.exp(-0.5))
    np.testing.assert_allclose(
        calendar.SPRAYING.value(values, days), np.where((ages >= 0) & (ages <= 200), pulses, 0).sum(axis=1)
    )


@pytest.mark.parametrize("vertical", [0, 0.3, 1])
def test_the_wild_cycles_r0_is_the_spectral_radius_of_its_matrix(vertical):
    scenario = random_scenario("sylvatic", np.random.default_rng(2), vertical=vertical)
    radius = np.abs(np.linalg.eigvals(next_generation_matrix(scenario.values))).max()
    assert analyse(scenario).numbers["R_0"] == pytest.approx(radius)


def test_species_are_ranked_by_the_r0_they_sustain_alone():
    ranked = {each.key: number for each, number in ranking(Scenario("sylvatic").values)}
    assert len(ranked) == 18 and list(ranked.values()) == sorted(ranked.values(), reverse=True)
    assert (ranked["didelphis"], ranked["bos"]) == pytest.approx((10.546, 3.197), abs=1e-3)
