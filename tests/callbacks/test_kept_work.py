"""No edit takes away what the user set up earlier."""

import pytest

from chagas import Scenario
from chagas.tables.named import AMAMA_DOGS
from layouts.parts.actions import SetChange


@pytest.fixture
def after(call):
    """Makes each step in a request of its own, as the page does, and gives the last answer. A text is a link to open."""

    def run(link, *steps):
        answer = call("page", {"link": link, "rough": True})
        for step in steps:
            request = {"link": step} if isinstance(step, str) else {"link": answer["link"], "edits": step}
            answer = call("page", request | {"memory": answer["memory"], "rough": True})
        return answer

    return run


def pins_in(link):
    return [pair.partition("=")[2] for pair in link.split("&") if pair.startswith("pin")]


def test_a_preset_keeps_the_users_pins(after):
    answer = after("village?tau=3", [["pin", ""]], [["preset", "cycles"]])
    assert answer["link"] == "/village?d_h=0.09&years=3&preset=cycles&pin1=village?tau=3"


def test_a_presets_own_pin_comes_and_goes_with_it_in_any_language(after):
    steps = [[["preset", "futures"]], [["lang", "es"]], [["preset", "cycles"]]]
    assert len(pins_in(after("village?pin1=village?tau=3", steps[0])["link"])) == 2
    assert pins_in(after("village?pin1=village?tau=3", *steps)["link"]) == ["village?tau=3"]


def test_a_presets_pin_that_the_user_has_named_is_the_users(after):
    answer = after("village", [["preset", "futures"]], [["rename_pin?position=0", "Mine"]], [["preset", "cycles"]])
    assert len(pins_in(answer["link"])) == 1


def test_beside_three_pins_a_presets_own_is_left_out_and_the_page_says_so(after):
    answer = after("village?pin1=village?tau=1&pin2=village?tau=2&pin3=village?tau=3", [["preset", "futures"]])
    assert pins_in(answer["link"]) == ["village?tau=1", "village?tau=2", "village?tau=3"]
    assert "left out" in answer["errors"]["preset"]


CRACKS = SetChange("K_house", "0", "value").key
YEAR = SetChange("K_house", "0", "year").key


@pytest.mark.parametrize(
    ("link", "steps", "wanted"),
    [
        ("village?D_i_0=50", [[["D_house", 0]], [["D_house", 2]]], "/village?D_house=2&D_i_0=50"),
        ("village?D_i_0=50", [[["D_house", 0]], [["D_house", 0.1]]], "/village?D_house=0.1&D_i_0=7.4"),
        ("village", [[["D_house", 0]], [["D_house", 0.1]], [["tau", 3]], [["D_house", 2]]], "/village?tau=3&D_house=2"),
        ("village", [[["D_house", 0]], [["D_i_0", "0"]], [["D_house", 2]]], "/village?D_house=2&D_i_0=0"),
        ("village", [[["D_house", 0]], "village?D_i_0=0", [["D_house", 2]]], "/village?D_house=2&D_i_0=0"),
        ("village?K_house@10=300", [[[CRACKS, 5]], [[YEAR, 12]], [[CRACKS, 400]]], "/village?K_house@12=400"),
    ],
    ids=["whole", "in part", "in steps", "set since", "another link", "timed"],
)
def test_a_lowered_value_returns_when_it_can(after, link, steps, wanted):
    assert after(link, *steps)["link"] == wanted


def test_the_return_of_a_value_is_said_and_an_unrelated_move_says_nothing(after):
    returned = after("village", [["D_house", 0]], [["D_house", 2]])["rows"]
    unrelated = after("village", [["D_house", 0]], [["tau", 3]])["rows"]
    assert "is back at 35" in returned["D_house"]["warning"]
    assert [name for name, row in unrelated.items() if "warning" in row] == []


YEARS = Scenario("control").values["years"]
SWEEP = "/control?tab=explore&x=q&y=mu_v&xrange=0.2:0.8&grid=9"
MAP = "/village?tab=stability&map=infection&x=d_m&xrange=0.001:0.01"


@pytest.mark.parametrize(
    ("link", "steps"),
    [
        (SWEEP, [[["tool", "phase"]], [["tool", "sweep"]]]),
        (SWEEP, [[["tab", "fit"]], [["years", 5]], [["years", YEARS]], [["tab", "explore"]]]),
        (SWEEP, ["control", [["tab", "explore"]]]),
        (MAP, [[["tab", "trajectories"]], [["tab", "stability"]]]),
        (MAP, [[["map", "bugs"]], [["x", "E"]], [["map", "infection"]]]),
    ],
    ids=["tool", "tab", "back", "stability", "map"],
)
def test_a_view_opens_again_as_it_was_left(after, link, steps):
    assert after(link, *steps)["link"] == link


def test_settings_that_were_cleared_stay_cleared(after):
    steps = [[["xrange", ""], ["x", ""], ["y", ""], ["grid", ""]], [["tab", "fit"]], [["tab", "explore"]]]
    assert after(SWEEP, *steps)["link"] == "/control?tab=explore"


def test_one_models_settings_do_not_reach_another(after):
    assert after("control?tab=explore&grid=9", "sylvatic", [["tab", "explore"]])["link"] == "/sylvatic?tab=explore"


def test_leaving_a_ready_table_takes_back_its_scenario_and_keeps_the_users_moves(after):
    answer = after(AMAMA_DOGS.link, [["tau", 3], ["years", 9]], [["table", ""]])
    assert answer["link"] == "/village?tau=3&years=9&tab=fit"
