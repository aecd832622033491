import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import chagas
from chagas import InvalidInput, Scenario
from chagas.definition.evaluation import FUNCTIONS, evaluate
from chagas.definition.expressions import calls_in
from chagas.definition.parsing import parsed
from chagas.definition.rates import constants_read
from chagas.models.registry import MODELS
from chagas.simulation import scipy_engine
from chagas.simulation.source import delayed_states
from chagas.stability.jacobians import jacobians
from layouts.parts.mathml import equation
from tests.other_models import AWKWARD, ROSS, SEIR
from tests.support import STEADY, largest_gap, text_of


@pytest.mark.parametrize(
    ("formula", "wanted"),
    [
        ("1 + 2 * 3", 7),
        ("10 - 4 - 3", 3),
        ("8 / 4 / 2", 1),
        ("-a^2", -9),
        ("2^3^2", 512),
        ("2^-1", 0.5),
        ("a - -a", 6),
        ("1.5e2 + .5", 150.5),
        ("(a + 1)\n  * 2", 8),
        ("pos(1 - a) + pos(a)", 3),
        ("ratio(a, 0) + ratio(a, 2)", 1.5),
        ("case(exp, 10, 20, 30)", 20),
        ("exp(exp)", math.e),
        ("9^9^9", math.inf),
    ],
)
def test_a_formula_has_its_usual_value(formula, wanted):
    with np.errstate(over="ignore"):
        assert evaluate(formula, {"a": 3.0, "exp": 1}) == wanted


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("a +", "ends too soon"),
        ("(a", "ends too soon"),
        ("", "ends too soon"),
        ("a b", "“b” in column 3 is out of place"),
        ("a ** 2", "“\\*” in column 4 is out of place"),
        ("a.real", "“.” in column 2 has no meaning"),
        ("__import__('os')", "“_” in column 1 has no meaning"),
    ],
)
def test_anything_else_is_refused_with_its_place(formula, cause):
    with pytest.raises(InvalidInput, match=cause):
        parsed(formula)


def test_the_awkward_model_calls_every_function():
    formulas = [*AWKWARD.terms.values(), *(state.rate for state in AWKWARD.states)]
    assert {call.function for formula in formulas for call in calls_in(parsed(formula))} == set(FUNCTIONS)


@pytest.mark.parametrize("piece", ["one", "two", "three"])
@pytest.mark.parametrize(("engine", "delay"), [("scipy", 0), ("kernel", 0), ("kernel", 50), ("jitcdde", 50)])
def test_every_engine_solves_a_model_with_the_names_of_its_own_code(register, piece, engine, delay):
    def rates(_day, state):
        y, out, past = state
        old_y, old_out, old_past = (1, 2, 0) if delay else state
        term = {"one": old_y, "two": math.sqrt(old_y + 1), "three": old_y**0.3}[piece] + old_out / (1 + old_past)
        growth = 0.1 * math.log(2 + y) + 0.05 * max(out - 0.5, 0) ** 2
        return growth - 0.3 * y, math.exp(-term) - out / (1 + y**-2), 0.05 * (2**y - past)

    register(AWKWARD)
    days = np.linspace(0, 40, 9)
    wanted = solve_ivp(rates, (0, 40), [1, 2, 0], t_eval=days, rtol=1e-10, atol=1e-12).y.T
    table = chagas.simulate(Scenario("awkward", piece=piece, tau=delay), days, engine=engine)
    assert largest_gap(table[["y", "out", "past"]], wanted) < 1e-6


@pytest.mark.parametrize("model", [AWKWARD, ROSS, SEIR, *(MODELS[name] for name in STEADY)], ids=repr)
def test_the_jacobians_are_the_slopes_of_the_solvers_rates(model):
    values = model.defaults | {name: choice.options[-1].name for name, choice in model.choices.items()}
    known = model.derive(values)
    constants = [float(known[name]) for name in constants_read(model)]
    starts = np.array([evaluate(state.on_day_0, known) for state in model.states])
    point = 0.7 * starts + 0.1

    def rates(now, past):
        out = [0.0] * (len(point) + 1)
        scipy_engine.load(model)(0, now, past[delayed_states(model)], constants, [], out)
        return np.array(out[:-1])

    nudges = np.diag(1e-4 * point)
    present = [(rates(point + nudge, point) - rates(point - nudge, point)) / (2 * nudge.sum()) for nudge in nudges]
    delayed = [(rates(point, point + nudge) - rates(point, point - nudge)) / (2 * nudge.sum()) for nudge in nudges]
    found = jacobians(model, known, dict(zip(model.state_names, point, strict=True)))
    np.testing.assert_allclose(found.present, np.transpose(present), rtol=1e-4, atol=1e-9)
    np.testing.assert_allclose(found.delayed, np.transpose(delayed), rtol=1e-4, atol=1e-9)


@pytest.mark.parametrize(
    ("formula", "wanted"),
    [
        ("a - (c + r)", "a−(c+r)"),
        ("a * -c", "a(−c)"),
        ("(a * c)^2", "(ac)2"),
        ("2 * 3", "2·3"),
        ("delay(h, tau)", "h(t−τ)"),
        ("delay(h * w, tau)", "(hw)(t−τ)"),
    ],
)
def test_typesetting_keeps_the_brackets_that_the_meaning_needs(formula, wanted):
    assert text_of({"props": {"node": equation("", parsed(formula))}}) == f"={wanted}"


def test_a_column_follows_a_timed_parameter(register):
    register(AWKWARD)
    table = chagas.simulate(Scenario.from_link("awkward?exp@0=0.2&exp@0.5=0.4"), [0, 182, 182.5, 300])
    assert (table["income"] / table["y"]).tolist() == pytest.approx([0.2, 0.2, 0.4, 0.4])
    assert table["steady"].tolist() == [0.4, 0.4, 0.8, 0.8]
