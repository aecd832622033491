"""Ahead of any answer, the browser has the link and the key numbers that the server will give."""

import pytest

from chagas import Scenario
from chagas.definition.calculator import ARGUMENTS, SIGNS
from chagas.definition.evaluation import FUNCTIONS
from chagas.models.registry import MODELS
from chagas.scenarios.scenario import model_of, values_on_day_0, varied
from chagas.text.numerals import show_against
from layouts.parts.actions import SetChange
from tests.support import slider_ends

OWN = """dS/dt = -b * S * I / N
dI/dt = b * S * I / N - x * I
S(0) = 90
I(0) = 10
I in 0..N
N = 100
b = 0.5
x = 0.1
pin = 2
contacts = b * pin
R_0 = contacts / x
days = 200
"""
OWN_LINK = Scenario.from_text(OWN).link


def numbers_of(scenario):
    return {name: scenario.values[name] for name in model_of(scenario).parameters}


def key_numbers(scenario):
    model = model_of(scenario)
    known = model.derive(values_on_day_0(scenario))
    return {each.name: show_against(known[each.name]) for each in model.numbers if each.key and each.name in known}


@pytest.mark.parametrize("name", MODELS)
def test_every_slider_at_its_ends_gives_the_servers_link_and_key_numbers(node, name):
    for key, parameter in MODELS[name].variables.items():
        for end in slider_ends(parameter):
            found = node("sliders", Scenario(name), link=f"/{name}", edits=[[key, end]])
            wanted = varied(Scenario(name), {key: end})
            assert numbers_of(Scenario.from_link(found["link"])) == pytest.approx(numbers_of(wanted), rel=1e-12)
            assert found["numbers"] == key_numbers(wanted), (key, end)


@pytest.mark.parametrize(
    ("link", "earlier", "edits"),
    [
        ("village?blood_supply=feeds&tau=3&scale=log&pin1=village?d_m@1=0.1&lang=en", [], [["tau", 20], ["b_h", 1e-5]]),
        ("village?d_m@10=0.012&d_m@20=0.003", [], [[SetChange("d_m", "0", "year").key, 15]]),
        ("village?d_m@0=0.01", [], [["d_h", 0.010001]]),
        ("village", [["D_house", 0]], [["D_house", 2]]),
        ("village", [["D_house", 0]], [["D_i_0", 0], ["D_house", 2]]),
        ("village?K_house@10=300", [[SetChange("K_house", "0", "value").key, 5]], [[SetChange("K_house", "0", "value").key, 400]]),
        (OWN_LINK + "&p.x=0.2&tab=equations", [], [["p.x", 0.3], ["p.pin", 1], ["set_days", 73]]),
        (OWN_LINK + "&b@0.2=0.1", [], [[SetChange("b", "0", "year").key, 146], ["N", 5]]),
    ],
    ids=["view", "year", "day 0", "returns", "set since", "timed returns", "own names", "own days and limits"],
)  # fmt: skip
def test_moves_are_written_into_the_link_as_the_server_writes_them(node, call, link, earlier, edits):
    before = call("page", {"link": link, "rough": True, "edits": earlier})
    after = call("page", {"link": before["link"], "rough": True, "edits": edits, "memory": before["memory"]})
    found = node("sliders", Scenario.from_link(link), basis=before["basis"], link=before["link"], edits=edits)
    assert after["errors"] == {}
    assert found == {"link": after["link"], "unapplied": [], "numbers": key_numbers(Scenario.from_link(after["link"]))}


def test_a_typed_value_is_left_out_of_the_link_and_no_number_is_claimed(node):
    found = node("sliders", Scenario("village"), link="/village", edits=[["d_m", "1/14"], ["tau", 3]])
    assert found == {"link": "/village?tau=3", "unapplied": [["d_m", "1/14"]], "numbers": {}}


def formula_with(operation):
    if operation in (*SIGNS, *"+-*/^"):
        return f"(a {operation} b)"
    if operation == "if":
        return "if (a > b) a else -b"
    count = (ARGUMENTS | FUNCTIONS)[operation]
    return f"{operation}({', '.join('ab'[:count])})"


@pytest.mark.parametrize("operation", sorted({*ARGUMENTS, *FUNCTIONS, *"+-*/^"} - {"delay", "case"}))
def test_each_operation_in_a_users_threshold_has_the_servers_value(node, operation):
    scenario = Scenario.from_text(f"dS/dt = -a * b * S\nS(0) = 1\na = 0.5\nb = 0.3\nR_0 = {formula_with(operation)}\n")
    for a, b in [(0.5, 0.3), (2.5, 2.5), (0, 7), (3.5, 0)]:
        found = node("sliders", scenario, link=scenario.link, edits=[["a", a], ["b", b]])
        assert found["numbers"] == key_numbers(varied(scenario, {"a": a, "b": b})), (a, b)


def test_a_number_near_its_threshold_is_told_from_it(node):
    numbers = [1, 1 + 1e-12, 1.0004, 0.99996, 0.9994, 0, -2.5, 1234.5, 3e-7]
    assert node("shownAgainstOne", numbers=numbers, separators=".,") == [show_against(each) for each in numbers]
