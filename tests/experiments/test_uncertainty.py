import numpy as np
import pytest
from scipy.signal import find_peaks

import chagas
from chagas import InvalidInput, Scenario
from chagas.definition.dependence import can_alter
from chagas.models.registry import MODELS

CYCLING = Scenario("village", d_h=0.09)
BITING = {"b_h": (1e-5, 1e-3)}


@pytest.mark.parametrize("scenario", [Scenario("village"), CYCLING])
def test_the_solvers_error_is_no_effect(scenario):
    with pytest.raises(InvalidInput, match="depends on none"):
        chagas.sensitivity(scenario, BITING, outcome="end_V", samples=100)
    table = chagas.sensitivity(scenario, BITING | {"K_house": (500, 501)}, outcome="end_V", samples=100)
    assert table.prcc["b_h"] == 0
    assert table.attrs["unclear"] == ["b_h"]


def test_a_parameter_that_only_shapes_the_approach_has_no_effect_on_the_end():
    with pytest.raises(InvalidInput, match="depends on none"):
        chagas.sensitivity(Scenario("village"), {"tau": (5, 40)}, outcome="end_V", samples=100)


@pytest.mark.parametrize("name", ["village", "blowfly", "control", "sylvatic"])
def test_a_parameter_that_cannot_alter_a_curve_does_not(name):
    model, scenario = MODELS[name], Scenario(name, years=2)
    usual = chagas.simulate(scenario, [700], engine="kernel")
    for key, parameter in model.parameters.items():
        unaltered = [column for column in model.columns if key not in can_alter(model, column)]
        if unaltered and key != "years":
            moved = scenario.replace(**{key: parameter.default * (0.9 if key.endswith("i_0") else 1.01)})
            found = chagas.simulate(moved, [700], engine="kernel")
            np.testing.assert_allclose(found[unaltered], usual[unaltered], rtol=1e-5, err_msg=key)


@pytest.mark.parametrize("name", ["sylvatic", "control"])
@pytest.mark.parametrize(
    ("seeds", "least", "most"), [(15, 0.88, 1), pytest.param(200, 0.93, 0.97, marks=pytest.mark.slow)]
)
def test_prcc_intervals_cover_the_truth_95_times_in_100(name, seeds, least, most):
    large = [chagas.sensitivity(Scenario(name), samples=100_000, seed=5000 + i) for i in range(1 + seeds // 40)]
    truth = np.mean([table.prcc.sort_index() for table in large], axis=0)
    tables = (chagas.sensitivity(Scenario(name), seed=seed).sort_index() for seed in range(seeds))
    coverage = np.mean([(table.low <= truth) & (truth <= table.high) for table in tables])
    print(f"coverage for {name}: {coverage:.3f}")
    assert least <= coverage <= most


def test_elasticities_of_a_value_that_swings():
    found = chagas.elasticities(CYCLING, outcome="end_V").elasticity
    assert found["P_VD_c"] == 0
    assert found["tau"] == pytest.approx(-59, abs=1)


def test_an_elasticity_in_chaos_is_declined():
    found = chagas.elasticities(Scenario("blowfly", d_h=2, d_m=0.1, tau=100, years=100), outcome="end_V").elasticity
    assert found[["d_h", "d_m", "tau"]].isna().all()


def test_the_last_years_mean_and_the_years_lived_infected_are_those_of_the_curves():
    scenario = Scenario("village", d_h=0.09, years=10)
    run = chagas.simulate(scenario, np.linspace(0, 3650, 36501))

    def outcome(name):
        return chagas.sweep(scenario, "d_h", outcome=name, xrange=(0.09, 0.1), grid=2)[name].iloc[0]

    assert outcome("mean_V") == pytest.approx(run["V"].loc[3285:].mean(), rel=1e-3)
    assert outcome("years_infected") == pytest.approx(10 * run["N_i"].mean(), rel=1e-3)


def test_an_ensemble_follows_every_turn_of_a_cycle():
    table = chagas.ensemble(CYCLING, {"b_h": (3e-5, 4e-5)}, curve="V", samples=20)
    run = chagas.simulate(CYCLING, np.linspace(0, 18250, 36501), engine="kernel")["V"]
    assert len(find_peaks(table["median"])[0]) == len(find_peaks(run)[0]) == 234
    assert table["max"].max() == pytest.approx(run.max(), rel=0.01)


def test_with_too_many_turns_to_follow_an_ensemble_keeps_their_tops_and_bottoms():
    scenario = CYCLING.replace(years=1000, tau=30)
    table = chagas.ensemble(scenario, {"b_h": (3e-5, 4e-5)}, curve="V", samples=16)
    late = chagas.simulate(scenario, np.linspace(360_000, 365_000, 5001), engine="kernel")["V"]
    assert table.attrs["pooled"] == {"days": 500}
    np.testing.assert_allclose(table["max"].iloc[100:], late.max(), rtol=0.01)
    np.testing.assert_allclose(table["min"].iloc[100:], late.min(), rtol=0.02)


def test_an_axis_takes_the_place_of_a_change_at_year_0_everywhere():
    timed, plain = Scenario.from_link("control?mu_v@0=0.05"), Scenario("control")
    table = chagas.regions(timed, "mu_v", "q", grid=20)
    assert ((table.R_0 > 1) == (table.case == "R₀ > 1")).all()
    assert table.equals(chagas.regions(plain, "mu_v", "q", grid=20))
    for outcome in ("R_0", "share_people"):
        assert chagas.sweep(timed, "mu_v", outcome=outcome, grid=5).equals(
            chagas.sweep(plain, "mu_v", outcome=outcome, grid=5)
        )
    assert chagas.elasticities(timed).elasticity["mu_v"] == pytest.approx(-1)
    assert chagas.sensitivity(timed).prcc["mu_v"] < -0.9
    swept = chagas.sweep(timed, "mu_v", outcome="end_I_c", xrange=(0.05, 0.1), grid=2)["end_I_c"]
    assert swept[0] == pytest.approx(chagas.simulate(timed)["I_c"].iloc[-1], rel=1e-3)
    assert swept[1] < 0.999 * swept[0]
