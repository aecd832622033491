"""The equations as the page shows them."""

import itertools

import numpy as np
import pytest

from chagas.definition.evaluation import _evaluator
from chagas.definition.paper_form import paper_form
from chagas.definition.parsing import parsed
from chagas.models.registry import MODELS
from scripts.client import finish
from tests.support import text_of


def test_the_villages_first_equation_is_its_papers():
    model = MODELS["village"]
    printed = "d_h * delay(V, tau) * pos(1 - delay(V, tau) / K) - (d_k * pos(V / K - 1) + d_m) * V - G * D * V"
    assert paper_form(model, model.states[0].rate, model.defaults) == parsed(printed)


def test_an_option_leaves_no_empty_term_and_no_needless_bracket():
    model = MODELS["stages"]
    assert paper_form(model, "v + carried * (H - D) - r", {"moulting": "carries"}) == parsed("v + H - D - r")
    assert paper_form(model, "v + carried * (H - D) - r", {"moulting": "printed"}) == parsed("v - r")


@pytest.mark.parametrize("name", MODELS)
def test_what_is_shown_has_the_value_of_what_is_solved(name):
    model = MODELS[name]
    draws = np.random.default_rng(0)
    for options in itertools.product(*(choice.options for choice in model.choices.values())):
        values = model.defaults | {key: option.name for key, option in zip(model.choices, options, strict=True)}
        known = model.derive(values) | {each: draws.uniform(0.1, 0.4) for each in sorted(model.varying)}
        undelayed = {
            term: model.value_of(term, known)
            for term in model.terms
            if not any("delay" in model.terms.get(each, "") for each in model.reached_by(term))
        }
        for state in model.states:
            if "delay" not in state.rate and "eggs" not in state.rate:
                shown = _evaluator(paper_form(model, state.rate, values))(known | undelayed)
                assert shown == pytest.approx(model.value_of(state.rate, known), rel=1e-10)


def test_the_page_follows_the_choice_and_names_no_working_term(call):
    usual, feeds = (
        text_of(finish(call, f"/village?tab=equations&blood_supply={option}")[0]["regions"]["later"])
        for option in ("fixed", "feeds")
    )
    assert "=dhV(t−τ)" in usual
    assert "=dhbsupply1210.27V(t−τ)" in feeds
    assert "hatching" not in usual
