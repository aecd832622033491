import math
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import pytest

from chagas import InvalidInput, Scenario, SolverError, simulate
from chagas.definition.parts import Focus, Population, State
from chagas.models.common import run_length
from chagas.models.registry import MODELS
from chagas.simulation import kernel_engine
from chagas.simulation.curves import worth_drawing
from chagas.simulation.detailed import detailed_run
from chagas.simulation.plan import plan_run
from chagas.simulation.runs import run_many
from chagas.text.language import Text
from tests.other_models import lag, model, rate
from tests.support import DELAYED, copy_of_cache, largest_gap, random_scenario

LINEAR = model(
    "linear",
    [rate("d_h", 1), lag(1), run_length(1)],
    states=(State("V", Text("x"), "bugs", "-d_h * delay(V, tau)", start="1"),),
    populations=(Population("all", Text("x"), "", ("V",), role="other"),),
    focus=Focus("d_h", "V"),
)


@pytest.mark.parametrize("delay", [1, 0.3, 0.02], ids=["long", "about a step", "far shorter than a step"])
def test_the_kernel_matches_the_exact_solution_of_a_linear_delay_equation(delay):
    def exact(t):  # u′ = −u(t − τ) with u = 1 in the past, by the method of steps
        t, tau = Fraction(t), Fraction(delay)
        return float(sum((-1) ** k * (t - (k - 1) * tau) ** k / math.factorial(k) for k in range(int(t / tau) + 2)))

    values, days = LINEAR.defaults | {"tau": delay}, np.linspace(0, 6, 25)
    found = kernel_engine.solve(LINEAR, plan_run(LINEAR, values, [(0, values)], 6), days, 1e-9)
    np.testing.assert_allclose(found[:, 0], [exact(day) for day in days], rtol=0, atol=2e-8)


@pytest.mark.parametrize("name", DELAYED)
def test_the_kernel_agrees_with_jitcdde(name, effort):
    random = np.random.default_rng(3)
    for _ in range((3 if name == "stages" else 15) * effort):
        timing = (
            {"years": 4, "spray_first_year": 2, "sprays_per_year": int(random.integers(1, 6)), "S_0": 24}
            if name == "stages"
            else {}
        )
        scenario = random_scenario(name, random, tau=10 ** random.uniform(-1, 2), **timing)
        gap = largest_gap(simulate(scenario, engine="kernel"), simulate(scenario, engine="jitcdde"))
        assert gap < (3e-3 if name == "stages" else 1e-4), scenario


@pytest.mark.parametrize("name", DELAYED)
def test_no_delay_is_the_limit_of_a_short_one(name):
    days = np.linspace(0, 730, 50)
    without = simulate(Scenario(name, tau=0), days)
    assert largest_gap(simulate(Scenario(name, tau=1e-4), days), without) < 1e-3
    assert largest_gap(simulate(Scenario(name, tau=0), days, engine="kernel"), without) < 1e-4


def test_a_batch_gives_what_its_runs_give_alone():
    scenarios = [Scenario("village", tau=5 * n, **{f"d_m@{n}": 0.01}) for n in range(4)]
    days = np.linspace(0, 3000, 7)
    for scenario, together in zip(scenarios, run_many(scenarios, days), strict=True):
        np.testing.assert_array_equal(together.states, run_many([scenario], days)[0].states)


@pytest.mark.parametrize("name", ["village", "control"])
def test_threads_do_not_disturb_each_other(name):
    scenarios = [random_scenario(name, np.random.default_rng(seed)) for seed in range(16)]
    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(simulate, scenarios))
    assert all(table.equals(simulate(scenario)) for table, scenario in zip(together, scenarios, strict=True))


def test_days_come_back_as_they_were_asked_for():
    table = simulate(Scenario("village"), [365, 0, 365])
    assert (
        table.index.tolist() == [365, 0, 365]
        and table["V"].iloc[1] == 30000
        and table["V"].iloc[0] == table["V"].iloc[2]
    )


@pytest.mark.parametrize("name", MODELS)
def test_day_zero_alone_is_the_start(name):
    assert simulate(Scenario(name), [0]).iloc[0].tolist() == pytest.approx(
        simulate(Scenario(name), [0, 1]).iloc[0].tolist()
    )


@pytest.mark.parametrize("days", [[], [-1], [math.nan], [1e9], "soon", [[1, 2]]])
def test_bad_days_are_refused(days):
    with pytest.raises(InvalidInput, match="days"):
        simulate(Scenario("village"), days)


@pytest.mark.parametrize(("name", "engine"), [("village", "scipy"), ("control", "jitcdde"), ("village", "euler")])
def test_an_engine_that_cannot_do_the_run_is_refused(name, engine):
    with pytest.raises(InvalidInput, match="engine"):
        simulate(Scenario(name), engine=engine)


@pytest.mark.slow
def test_a_run_past_the_work_limit_names_its_likely_cause():
    with pytest.raises(SolverError, match=r"work limit.*“Biting rate” \(b_h\) = 100"):
        simulate(Scenario("village", b_h=100, years=1000))


@pytest.mark.parametrize("engine", ["jitcdde", "kernel"])
def test_a_population_that_all_but_vanishes_keeps_its_digits(engine):
    scenario = Scenario("village", d_h=0, d_m=0.1, E=0, d_k=0, years=3)
    assert simulate(scenario, [1000], engine=engine)["V"].iloc[0] == pytest.approx(
        30000 * math.exp(-100), rel=1e-3, abs=0
    )


def test_thinning_keeps_the_peaks_of_fast_cycles_in_a_long_run():
    run = detailed_run(Scenario("village", d_h=0.2, years=1000))
    bugs = run.known()["V"]
    kept = worth_drawing([bugs])
    true = simulate(run.scenario, np.linspace(364000, 365000, 4001))["V"]
    late = bugs[kept][run.days[kept] > 360000]
    assert len(kept) < 1000 and (late.min(), late.max()) == pytest.approx((true.min(), true.max()), rel=0.01)


@pytest.mark.parametrize("name", MODELS)
def test_a_change_to_the_value_in_force_or_after_the_end_changes_nothing(name):
    plain, key = Scenario(name, years=12), MODELS[name].focus.parameter
    for change in ({f"{key}@3.3": plain.values[key]}, {f"{key}@13": plain.values[key] / 2}):
        assert simulate(plain.replace(**change)).equals(simulate(plain))


@pytest.mark.parametrize("name", MODELS)
def test_a_rate_changed_at_year_zero_runs_as_if_set_plainly(name):
    key = {"control": "beta_h", "stages": "b_summer"}.get(name, MODELS[name].focus.parameter)
    value = MODELS[name].defaults[key] / 2
    assert simulate(Scenario(name, **{f"{key}@0": value})).equals(simulate(Scenario(name, **{key: value})))


@pytest.mark.parametrize(
    ("link", "engine"),
    [("village?d_h=0&E=0&", "jitcdde"), ("village?d_h=0&E=0&", "kernel"), ("village?d_h=0&E=0&tau=0&", "scipy")],
)
def test_a_change_that_lasts_days_is_not_stepped_over(link, engine):
    scenario = Scenario.from_link(f"{link}d_m=0.00001&d_m@10=0.5&d_m@10.01=0.00001")
    wanted = 30000 * math.exp(-0.5 * 3.65 - 1e-5 * (7300 - 3.65))
    assert simulate(scenario, [7300], engine=engine)["V"].iloc[0] == pytest.approx(wanted, rel=1e-5)


def test_all_models_run_with_no_compiler(client, tmp_path):
    """One kernel is compiled afresh without one. The others are made in the same way, and are copied."""
    copy_of_cache(tmp_path / "cache", "kernel_village", "kernel_stages")
    script = """if True:
        import chagas
        print([round(chagas.simulate(chagas.Scenario(name), [365]).iloc[0].sum()) for name in NAMES])
        try:
            chagas.simulate(chagas.Scenario("village"), engine="jitcdde")
        except chagas.InvalidInput as error:
            print(error)
    """.replace("NAMES", repr(list(MODELS)))
    environment = {**os.environ, "PATH": str(tmp_path), "CHAGAS_CACHE": str(tmp_path / "cache")}
    totals, refusal = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True).splitlines()
    assert eval(totals) == pytest.approx([simulate(Scenario(name), [365]).iloc[0].sum() for name in MODELS], abs=1)
    assert "needs a C compiler" in refusal


def test_the_kernel_takes_over_a_run_that_is_too_long_for_jitcdde():
    scenario = Scenario("blowfly", d_h=0.0024, d_m=0.008, tau=0.6)
    assert simulate(scenario).equals(simulate(scenario, engine="kernel"))
