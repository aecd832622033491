"""Runs of users' own models."""

import builtins
import gc
import math
import weakref

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

import chagas
from chagas import InvalidInput, Scenario, SolverError
from chagas.definition.evaluation import OPERATIONS, evaluate
from chagas.scenarios.scenario import model_of
from chagas.simulation.cache import cache_folder
from chagas.simulation.interpreted import operations
from chagas.simulation.interpreted.assembly import constants_in, rates_code
from chagas.simulation.source import python_source
from tests.own_models import LORENZ, ROSS, SIR, WEEKLY, WINDOW
from tests.test_reference import CASES

SPELLINGS = pytest.mark.parametrize("spelling", ["ours", "odin"])


def end_of(text, day, column="x", **values):
    return chagas.simulate(Scenario.from_text(text, **values), [day])[column].item()


@pytest.mark.parametrize("link", [link for link in CASES if "stages" not in link])
def test_a_copy_gives_the_reference_trajectories(link):
    original = Scenario.from_link(link)
    copy = Scenario.from_text(original.text, **{change.key: change.value for change in original.changes})
    table = chagas.simulate(copy, CASES[link]["days"])
    for name, wanted in CASES[link]["states"].items():
        np.testing.assert_allclose(table[name], wanted, rtol=0, atol=1e-3 * max(wanted) + 1e-6, err_msg=name)


@SPELLINGS
def test_an_epidemic_has_its_final_size(spelling):
    final = brentq(lambda S: math.log(S / 999) + 3 * (1 - S / 1000), 1, 500)
    assert end_of(SIR[spelling], 600, "S") == pytest.approx(final, rel=1e-6)


@SPELLINGS
@pytest.mark.parametrize("engine", [None, "kernel", "scipy"])
def test_states_may_be_negative(spelling, engine):
    def rates(_day, state):
        x, y, z = state
        return 10 * (y - x), x * (28 - z) - y, x * y - 8 / 3 * z

    days = np.linspace(0, 5, 11)
    wanted = solve_ivp(rates, (0, 5), [10, -1, 1], "DOP853", days, rtol=1e-12, atol=1e-12).y.T
    found = chagas.simulate(Scenario.from_text(LORENZ[spelling]), days, engine=engine)
    assert wanted.min() < -5
    np.testing.assert_allclose(found, wanted, atol=1e-4)


@SPELLINGS
@pytest.mark.parametrize("engine", [None, "scipy"])
def test_ten_days_in_a_century_are_not_stepped_over(spelling, engine):
    table = chagas.simulate(Scenario.from_text(WINDOW[spelling]), [3000, 36500], engine=engine)
    assert table.V.tolist() == pytest.approx([100, 100 * math.exp(-2)], rel=1e-6)


@pytest.mark.parametrize(
    ("rate", "wanted"),
    [
        ("abs(t - 1234.56) < 0.001", 0.002),
        ("t %% 365 >= 100 && t %% 365 <= 100.01", 0.1),
        ("floor(t / 7) == 300", 7),
        ("sin(2 * pi * t / 365) > 0.9999", 10 * 365 * math.acos(0.9999) / math.pi),
        ("exp(-(t - 2000)^2)", math.sqrt(math.pi)),
        ("max(0, 1 - abs(t - 77.7))", 1),
        ("t == 0", 0),
        ("delay(if (t > 50 && t < 50.5) y else 0, 20)", 0.5),
    ],
)
def test_nor_is_any_other_short_pulse(rate, wanted):
    text = f"dx/dt = {rate}\ndy/dt = 0\nx(0) = 1\ny(0) = 1"
    assert end_of(text, 3650) - 1 == pytest.approx(wanted, rel=1e-4, abs=1e-9)


def test_a_window_follows_a_timed_change():
    assert end_of(WINDOW["ours"], 36500, "V", **{"first@10": 5000}) == pytest.approx(100 * math.exp(-4), rel=1e-6)


def test_an_output_may_hold_a_delay_and_the_day():
    table = chagas.simulate(Scenario.from_text(WEEKLY), [3, 53, 60])
    assert list(table) == ["S", "I", "R", "cumulative", "weekly", "N", "lambda", "week"]
    assert table.weekly[60] == pytest.approx(table.cumulative[60] - table.cumulative[53])
    assert table.weekly[3] == pytest.approx(table.cumulative[3])
    assert table.week.tolist() == [0, 7, 8]


def test_an_output_follows_a_timed_change_and_may_have_no_value():
    scenario = Scenario.from_text("dx/dt = 1\nx(0) = 0\nk = 2\noutput(y) = k * x / x", **{"k@1": 3})
    np.testing.assert_allclose(chagas.simulate(scenario, [0, 364, 365, 400]).y, [np.nan, 2, 3, 3])


@pytest.mark.parametrize("lag", ["1", "tau", "2 * half", "other"])
def test_the_lag_may_be_any_constant(lag):
    text = f"dx/dt = -delay(x, {lag})\nx(0) = 1\ntau = 1\nhalf = 0.5\nother = tau"
    assert end_of(text, 2) == pytest.approx(-0.5)


STIFF = "dx/dt = -k * (x - {y})\ndy/dt = -0.01 * y\nk = 1e6\nx(0) = 0\ny(0) = 1"


def test_a_stiff_model_goes_to_scipy():
    assert end_of(STIFF.format(y="y"), 365) == pytest.approx(math.exp(-3.65), rel=1e-5)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (STIFF.format(y="delay(y, 5)"), "stiff: it has a rate of 1,000,000 a day"),
        ("dx/dt = x^2\nx(0) = 1", "could not go past day 1"),
        ("dx/dt = 1 / x\nx(0) = 0", "The rate of x has no value on day 0"),
        ("dx/dt = -x\nx(0) = 1 / k\nk = 0", "The start of x has no value"),
        ("dx/dt = -1\nx(0) = 1\nx in 0..Inf", "x turned negative"),
        ("dx/dt = -delay(x, k - 2)\nx(0) = 1\nk = 1", "The lag is −1 days"),
        ("dx/dt = floor(1e6 * t) %% 2\nx(0) = 1", "switch over 20,000 times"),
        ("dx/dt = x\nx(0) = 1", "too large to hold"),
    ],
)
def test_a_run_that_fails_names_its_cause(text, cause, capfd):
    with pytest.raises(SolverError, match=cause):
        end_of(text, 365)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("engine", ["jitcdde", "scipy"])
def test_an_engine_that_cannot_run_it_is_refused(engine):
    with pytest.raises(InvalidInput, match="cannot use the engine"):
        chagas.simulate(Scenario.from_text(ROSS["ours"]), engine=engine)


def formula_with(operation):
    special = {"negative": "-x", "!": "!(x > y)", "if": "if (x > 0.5) x * y else y^2"}
    if operation in special or not operation[0].isalpha():
        return special.get(operation, f"x {operation} y")
    return f"{operation}(x, y)" if operation in ("min", "max", "ratio") else f"{operation}(x)"


def test_the_interpreter_has_every_operation():
    assert operations.OPERATIONS.keys() == OPERATIONS.keys() - {"case", "step"}


@pytest.mark.parametrize("operation", operations.OPERATIONS)
def test_each_has_the_value_and_the_slopes_that_numpy_gives(operation):
    formula = formula_with(operation)
    model = model_of(Scenario.from_text(f"dx/dt = {formula}\ndy/dt = 0\nx(0) = 1\ny(0) = 1"))
    code = rates_code(model)
    points = np.array([[0.3, 0.7], [0.9, 0.4]])
    values, slopes = code.slopes(code.registers(constants_in(model, {}), 0), points, points)

    def wanted(at):
        return evaluate(formula, {"x": at[:, 0], "y": at[:, 1]})

    np.testing.assert_allclose(values[:, 0], wanted(points), rtol=1e-12)
    differences = [(wanted(points + nudge) - wanted(points - nudge)) / 2e-6 for nudge in 1e-6 * np.eye(2)]
    np.testing.assert_allclose(slopes[:, 0, :2], np.transpose(differences), rtol=1e-6, atol=1e-9)


def test_a_text_reaches_no_compiler_and_leaves_no_file(monkeypatch):
    def use(rate):
        for text in (f"dx/dt = -{rate} * delay(x, 1)\nx(0) = 1", STIFF.format(y=f"{rate} * y")):
            chagas.analyse(Scenario.from_text(text))

    use(0.25)
    files = sorted(cache_folder().glob("*own*"))
    with monkeypatch.context() as patched:
        for name in ("eval", "exec", "compile"):
            patched.setattr(builtins, name, None)
        use(0.125)
    assert sorted(cache_folder().glob("*own*")) == files
    with pytest.raises(AssertionError, match="No code is ever made"):
        python_source(model_of(Scenario.from_text(SIR["ours"])))


def test_a_model_is_let_go_once_many_others_have_come():
    scenario = Scenario.from_text(ROSS["ours"] + "# the first")
    chagas.analyse(scenario)
    chagas.sweep(scenario, outcome="end_h", grid=2)
    first = weakref.ref(model_of(scenario))
    for number in range(70):
        Scenario.from_text(f"dx/dt = -x\nx(0) = {number}")
    gc.collect()
    assert first() is None
