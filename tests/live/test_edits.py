"""What the browser makes of a move is what the server makes of it."""

import pytest

from chagas import Scenario
from chagas.models.registry import MODELS
from chagas.scenarios.scenario import Draft, varied
from tests.support import slider_ends


def as_the_server_has_it(found, model):
    values = {name: value for name, value in found["values"].items() if name not in model.choices}
    return values | {f"{each['name']}@{each['year']:g}": each["value"] for each in found["changes"]}


def settings_of(scenario):
    choices = Draft.from_scenario(scenario).model.choices
    values = {name: value for name, value in scenario.values.items() if name not in choices}
    return values | {change.key: change.value for change in scenario.changes}


def assert_edited_alike(node, call, link, edits):
    before = call("page", {"link": link, "rough": True})
    after = call("page", {"link": link, "rough": True, "edits": edits})
    scenario = Scenario.from_link(after["link"])
    found = node("edited", Scenario.from_link(link), basis=before["basis"], edits=edits)
    assert after["errors"] == {}
    assert as_the_server_has_it(found, MODELS[scenario.model]) == pytest.approx(settings_of(scenario), rel=1e-4)
    assert found["marker"] == pytest.approx((after.get("later") or {}).get("marker") or [], rel=1e-4)


@pytest.mark.parametrize("name", MODELS)
def test_every_slider_at_its_ends_turns_dials_and_lowers_dependent_values_as_on_the_server(node, name):
    model = MODELS[name]
    for key, parameter in model.variables.items():
        for end in slider_ends(parameter):
            found = node("edited", Scenario(name), edits=[[key, end]])
            wanted = settings_of(varied(Scenario(name), {key: end}))
            assert as_the_server_has_it(found, model) == pytest.approx(wanted, rel=1e-12), (key, end)


def change(name, place, part):
    return f"set_change?parameter={name}&place={place}&part={part}"


@pytest.mark.parametrize(
    ("link", "edits"),
    [
        ("control?b_h=0&b_t=0&b_nt=0", [["b_f", 0.3]]),
        ("control?phi_h=0&phi_t=0&phi_nt=0", [["N_v", 1e5]]),
        ("control?tab=control&mu_v@0=0.01", [["set_lever?parameter=mu_v", 34], ["set_lever?parameter=q", 50]]),
        ("control?tab=explore&y=q", [["q", 0.5]]),
        ("village?blood_supply=feeds", [["R", 7], ["b_h", 1e-5]]),
        ("village?d_m@0=0.01&tab=stability", [["click?variable=R", 7]]),
        ("village?d_m@10=0.012&d_m@20=0.003", [[change("d_m", 0, "year"), 15], [change("d_m", 1, "value"), 0.1]]),
        ("village?d_m@10=0.012&d_m@20=0.003", [[change("d_m", 0, "year"), 45]]),
        ("village?d_m@10=0.012&d_m@20=0.003", [[change("d_m", 1, "year"), 0]]),
        ("village?K_house@10=300", [[change("K_house", 0, "value"), 5]]),
    ],
)
def test_a_move_does_in_the_browser_what_it_does_on_the_server(node, call, link, edits):
    assert_edited_alike(node, call, link, edits)


@pytest.mark.parametrize("edit", [["d_m", "1/14"], ["preset", "cycles"], ["constructor", 1], ["grid", 20]])
def test_the_browser_leaves_any_other_edit_to_the_server(node, edit):
    assert node("edited", Scenario("village"), edits=[edit]) is None
