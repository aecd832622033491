import pytest

from callbacks.edits.editor import Editor
from chagas.sharing.address import open_link
from layouts.parts import actions


def edited(link, *edits):
    address = open_link(link).address
    editor = Editor(address, {preset.name: preset for preset in address.model.presets})
    editor.apply(edits)
    return editor


@pytest.mark.parametrize(
    ("link", "edits", "wanted"),
    [
        ("village?d_h=0.123456789012", [("V_0", "45.000")], "/village?d_h=0.123456789012&V_0=45000"),
        (
            "village?tau=3&tab=control&lang=es",
            [("preset", "cycles")],
            "/village?d_h=0.09&years=3&preset=cycles&tab=control&lang=es",
        ),
        ("village?tau=3&preset=fig5", [("reset", "")], "/village?K_house=400&preset=fig5"),
        ("village?tab=stability&x=E&xrange=0:1", [("x", "A")], "/village?tab=stability&x=A"),
        ("village?tab=stability&x=E&scale=log", [("tab", "trajectories")], "/village?scale=log"),
        (
            "village?tau=3",
            [("pin", ""), ("tau", 20), actions.RenamePin("0").edit("a&b")],
            "/village?pin1=village?tau=3%26title=a%2526b",
        ),
        (
            "village?pin1=village?tau=3",
            [actions.RestorePin("0").edit(), actions.RemovePin("0").edit()],
            "/village?tau=3",
        ),
        (
            "village",
            [("add_change", ""), actions.StopChange("d_m", "0").edit()],
            "/village?d_m@10=0.00981&d_m@20=0.00327",
        ),
        (
            "village?d_m@10=1",
            [actions.SetChange("d_m", "0", "value").edit("2x"), actions.SetChange("d_m", "0", "year").edit("2,5")],
            "/village?d_m@2.5=0.00654",
        ),
        ("village", [actions.SetAxis("x", "E", "0:0.5", "high").edit("0,4")], "/village?x=E&xrange=0:0.4"),
        (
            "village",
            [actions.AddRange("ranges", "E:0:1").edit("tau"), actions.RemoveRange("ranges", "", "E").edit()],
            "/village?ranges=tau:10:30",
        ),
        (
            "sylvatic",
            [actions.SetAbundance("bos").edit("3")],
            "/sylvatic?phi=0.575&lambda_h=0.03225&alpha=0.20825&community=bos:3,didelphis:1",
        ),
    ],
)
def test_an_edit_gives_its_link(link, edits, wanted):
    editor = edited(link, *edits)
    assert (editor.address.link, editor.errors) == (wanted, {})


def test_a_move_lowers_what_depends_on_it_and_says_so_at_that_row():
    editor = edited("village", ("K_house", 10), ("H", 10))
    assert editor.address.link == "/village?K_house=10&V_min_house=9.99&H=10&N_i_0=40&D_i_0=29"
    assert set(editor.notes()) == {"V_min_house", "N_i_0", "D_i_0", "K_house", "H"}


def test_a_refused_edit_loses_nothing_and_names_the_allowed_values():
    editor = edited("village?tau=3", ("P_NV", "lots"), ("d_h", 0.02))
    assert editor.address.link == "/village?d_h=0.02&tau=3"
    assert "from 0 to 1" in editor.errors["P_NV"]


def test_there_are_three_pins_at_most():
    editor = edited("village", *[("pin", "")] * 4)
    assert len(editor.address.pins) == 3 and "three" in editor.errors["pin"]


@pytest.mark.parametrize(
    "key", ["remove_pin", "remove_pin?position=0&more=1", "remove_pin?position=1", "action", "pin?a"]
)
def test_an_action_with_the_wrong_arguments_is_refused(key):
    editor = edited("village?pin1=village", (key, ""))
    assert (editor.address.link, list(editor.errors)) == ("/village?pin1=village", [key])
