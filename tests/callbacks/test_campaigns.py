"""Starting campaigns, and dragging their years and values."""

import pytest

import chagas
from chagas.models.registry import MODELS
from chagas.scenarios.scenario import MOST_CHANGES
from layouts.parts.actions import RemoveChange, SetChange, StartCampaign
from tests.callbacks.test_edits import edited
from tests.support import components

START, STOP = (SetChange("d_m", place, "year").key for place in "01")
SPRAYED = "village?d_m@10=0.012&d_m@20=0.00327"
LEVERS = [(name, lever) for name, model in MODELS.items() for lever in model.levers]


@pytest.mark.parametrize(("name", "lever"), LEVERS, ids=lambda each: getattr(each, "parameter", each))
def test_every_lever_starts_a_campaign_that_is_stronger_and_stops_within_the_run(name, lever):
    scenario = edited(name, StartCampaign(lever.parameter).edit()).address.scenario
    start, stop = scenario.changes
    usual = scenario.values[lever.parameter]
    assert 0 < start.year < stop.year < scenario.values["years"]
    assert start.value < usual / 2 if lever.divides else start.value > 2 * usual
    assert stop.value == usual
    assert len(chagas.simulate(scenario, [0, 365 * stop.year])) == 2


def test_a_second_campaign_follows_the_first_and_returns_to_where_that_ended():
    editor = edited("village?d_m@10=0.012&d_m@30=0.004", StartCampaign("d_m").edit("0.05"))
    assert editor.address.link == "/village?d_m@10=0.012&d_m@30=0.004&d_m@35=0.05&d_m@40=0.004"


def test_a_campaign_past_the_limit_is_refused_whole():
    link = "village?" + "&".join(f"d_h@{year}=0.02" for year in range(MOST_CHANGES - 1))
    editor = edited(link, StartCampaign("d_m").edit())
    assert len(editor.address.scenario.changes) == MOST_CHANGES - 1
    assert "at most 40" in editor.errors[StartCampaign("d_m").key]


@pytest.mark.parametrize(
    ("edits", "wanted"),
    [
        ([(START, 11), (START, 12), (STOP, 30)], "d_m@12=0.012&d_m@30=0.00327"),
        ([(START, 20)], "d_m@19=0.012&d_m@20=0.00327"),
        ([(START, 45), (START, 46)], "d_m@19=0.012&d_m@20=0.00327"),
        ([(STOP, 0)], "d_m@10=0.012&d_m@11=0.00327"),
        ([(START, "45")], "d_m@20=0.00327&d_m@45=0.012"),
        ([(SetChange("d_m", "0", "value").key, 0.05), RemoveChange("d_m", "1").edit()], "d_m@10=0.05"),
    ],
)
def test_a_change_keeps_its_key_through_a_drag(edits, wanted):
    editor = edited(SPRAYED, *edits)
    assert (editor.address.link, editor.errors) == (f"/village?{wanted}", {})


def test_a_year_that_is_held_back_says_so_at_its_row():
    assert "stops short" in edited(SPRAYED, (START, 25)).notes()[START]
    assert edited(SPRAYED, (START, 15)).notes() == {}


def test_a_value_that_was_lowered_with_a_change_moves_with_it():
    year = SetChange("K_house", "0", "year").key
    editor = edited("village?K_house@10=10&V_min_house@10=9.99", (year, 9), (year, 8))
    assert editor.address.link == "/village?K_house@8=10&V_min_house@8=9.99"


@pytest.mark.parametrize(
    ("link", "wanted"),
    [
        (SPRAYED, ["A bug lives <b>83.3 days</b>", "A bug lives <b>306 days</b>"]),
        ("control?q@15=0.9", ["Acute cases cured: <b>90%</b>"]),
        ("village?d_h@5=0.02", ["Hatching rate: <b>0.02 a day</b>"]),
        ("village?d_m@5=0", ["Bug death rate: <b>0 a day</b>"]),
        ("village?d_m@5=0.01&lang=pt", ["Um barbeiro vive <b>100 dias</b>"]),
    ],
)
def test_a_change_is_labelled_in_words(call, link, wanted):
    plot, *_others = components(call("page", {"link": link})["regions"]["view"], "Plot")
    assert [text.strip() for text in plot["figure"]["data"][-1]["text"]] == wanted


def test_a_drag_of_a_change_does_not_send_the_sliders_again(call):
    have = call("page", {"link": SPRAYED})["have"]
    answer = call("page", {"link": SPRAYED, "have": have, "edits": [[START, 12], ["years", 40]]})
    assert "sidebar" not in answer["regions"]
    assert answer["rows"][START]["value"] == 12
