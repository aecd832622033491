"""The browser's solver, against the reference cases and the kernel."""

import numpy as np
import pytest

from chagas import Scenario
from chagas.models.registry import MODELS
from chagas.scenarios.scenario import model_of, varied
from chagas.simulation import kernel_engine
from chagas.simulation.runs import Run, last_day, plan_of
from chagas.text.language import speaking
from chagas.text.numerals import marks, show
from tests.other_models import AWKWARD, ROSS, SEIR
from tests.support import PRESETS, components, numbers, random_scenario
from tests.test_reference import CASES

BROWSERS = 1e-10  # the tolerance at which the browser is checked
ROUGHER = (1e-8, 3e-8)  # two, as the error at one can be small by luck
FINEST = 1e-12


def by_the_kernel(scenario, days, tolerance):
    states = kernel_engine.solve(model_of(scenario), plan_of(scenario, days[-1]), days, tolerance)
    return Run(scenario, days, states).columns()


def error_of(found, exact):
    return max(np.abs(found[name] - curve).max() / (curve.max() + 1e-9) for name, curve in exact.items())


def error_over_its_limit(node, scenario, **question):
    """The limit is the kernel's own error on this scenario, at tolerances a hundred times rougher than the browser's.

    No one number would do: at the same tolerance `stages` is 10,000 times further off than `control`, and by how much
    depends on the processor. The limit stays above rounding, and far below what a plot can show.
    """
    days = np.linspace(0, last_day(scenario), 60)
    exact = by_the_kernel(scenario, days, FINEST)
    measured = max(error_of(by_the_kernel(scenario, days, tolerance), exact) for tolerance in ROUGHER)
    found = node("columns", scenario, numbers=days.tolist(), tolerance=BROWSERS, **question)
    return error_of(found, exact) / np.clip(measured, 10 * BROWSERS, 1e-4)


@pytest.mark.parametrize("link", CASES)
def test_the_reference_cases(node, link):
    found = node("columns", Scenario.from_link(link), numbers=CASES[link]["days"], tolerance=1e-8)
    for name, wanted in CASES[link]["states"].items():
        np.testing.assert_allclose(found[name], wanted, rtol=0, atol=1e-3 * max(wanted) + 1e-6, err_msg=name)


@pytest.mark.parametrize("link", CASES)
def test_the_reference_cases_agree_with_the_kernel(node, client, link):
    assert error_over_its_limit(node, Scenario.from_link(link)) < 1


@pytest.mark.parametrize(("name", "parameter"), [("village", "tau"), ("control", "mu_v"), ("stages", "spray_rate")])
def test_the_limit_notices_a_value_that_is_off_by_a_thousandth(node, client, name, parameter):
    scenario = Scenario(name)
    assert error_over_its_limit(node, scenario, edits=[[parameter, 1.001 * scenario.values[parameter]]]) > 1


@pytest.mark.parametrize("name", MODELS)
def test_seeded_scenarios_with_timed_changes_agree_with_the_kernel(node, client, name, effort):
    random = np.random.default_rng(15)
    timed = [each for each in MODELS[name].parameters.values() if not each.fixed and not each.quantity.whole]
    for _case in range(5 * effort):
        scenario = random_scenario(name, random, years=15)
        changes = {
            f"{each.name}@{random.integers(0, 16)}": min(2 * scenario.values[each.name], each.quantity.most)
            for each in random.choice(timed, 3)
        }
        scenario = varied(scenario, changes)
        assert error_over_its_limit(node, scenario) < 1, scenario


@pytest.mark.parametrize(
    "link",
    [
        "village?tau=0",
        "village?tau=0.01",  # steps far longer than the delay
        "village?tau=3650&years=100",  # a history that outgrows its first room
        "village?D_house=0&D_i_0=0&C_house=0",
        "stages?years=14&sprays_per_year=12&spray_length=200&spray_rate=0.02",  # sprays overlap
        "stages?years=14&sprays_per_year=0",
        "stages?years=14&spray_length=0",
        "stages?years=14&spray_first_year=9&spray_last_year=3",
        "stages?years=14&sprays_per_year@12=4&tau=400",
    ],
)
def test_edge_cases_agree_with_the_kernel(node, client, link):
    assert error_over_its_limit(node, Scenario.from_link(link)) < 1


@pytest.mark.parametrize("model", [SEIR, ROSS, AWKWARD], ids=lambda model: model.name)
def test_other_models_agree_with_the_kernel(node, register, model):
    assert error_over_its_limit(node, Scenario(register(model).name)) < 1


def previewed(node, call, address):
    """Pairs of the server's line at rest and the browser's, from the plots that the browser draws."""
    plots = [each for each in components(call("page", {"link": address.link}), "Plot") if "recipe" in each]
    picture = node("picture", address.scenario, recipes=[each["recipe"] for each in plots], milliseconds=60_000)
    assert plots
    for plot, lines in zip(plots, picture["lines"], strict=True):
        traces = [trace for trace in plot["figure"]["data"] if trace.get("meta") == "curve"]
        for trace, line in zip(traces, lines, strict=True):
            yield plot, (numbers(trace["x"]), numbers(trace["y"])), (np.array(line["x"]), np.array(line["y"], float))


@pytest.mark.parametrize("shown", ["counts", "percent"])
@pytest.mark.parametrize("preset", PRESETS)
def test_at_the_presets_the_preview_is_within_1_percent_of_the_picture_at_rest(node, call, preset, shown):
    address = PRESETS[preset].viewing(tab="", tool="", show=shown)
    for plot, (years, heights), (own_years, own_heights) in previewed(node, call, address):
        if np.isnan(heights).all():
            assert np.isnan(own_heights).all()
            continue
        gap = np.nanmax(np.abs(np.interp(years, own_years, own_heights) - heights))
        assert gap <= 0.01 * np.nanmax(heights) + 1e-9, plot["id"]


@pytest.mark.parametrize("preset", [each for each in PRESETS if each.startswith(("village", "control-baseline"))])
def test_the_phase_plot_spans_what_it_does_at_rest(node, call, preset):
    ((_plot, at_rest, own),) = previewed(node, call, PRESETS[preset].viewing(tab="explore", tool="phase"))
    for wanted, found in zip(at_rest, own, strict=True):
        ends = [(each[0], each[-1], each.min(), each.max()) for each in (wanted, found)]
        np.testing.assert_allclose(*ends, rtol=0, atol=0.01 * wanted.max())


def test_a_stiff_run_gives_no_picture(node):
    assert node("picture", Scenario("control", b_h=100, b_t=100, years=1000), recipes=[], milliseconds=50) is None


@pytest.mark.parametrize(("rate", "is_drawn"), [("-y[0]", True), ("y[0] * y[0]", False), ("-1", False), ("NaN", False)])
def test_a_run_that_overflows_or_turns_negative_gives_no_picture(node, rate, is_drawn):
    source = f"""export default {{
        defaults: {{ years: 1 }}, delay: '', delayedStates: [], constantsRead: [], polynomials: [], terms: {{}}, forcings: [],
        starts: [() => 1], rates(day, y, past, constant, piece, out) {{ out[0] = {rate}; }} }}"""
    assert bool(node("picture", Scenario("sylvatic"), source=source, recipes=[], milliseconds=2000)) == is_drawn


@pytest.mark.parametrize("locale", ["en", "es", "pt", "es_MX"])
def test_a_label_has_the_number_that_the_server_would_write(node, locale):
    values = [0, 1, 999.7, 1e-4, 9.996e-5, 1e10, 9.99e9, *10 ** np.random.default_rng(1).uniform(-12, 14, 300)]
    with speaking(locale):
        assert node("shown", numbers=values, separators="".join(marks())) == [show(each) for each in values]
