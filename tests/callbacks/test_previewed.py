"""The server's part in a drag that the browser draws."""

import re

import pytest

from chagas.simulation import detailed
from tests.other_models import SEIR
from tests.support import components, text_of

LINK = "/village?d_m@10=0.012&pin1=village?tau=3.21"


def moved(call, link, edits, **more):
    have = call("page", {"link": link})["have"]
    return call("page", {"link": link, "have": have, "edits": edits, "rough": True, **more})


def test_it_sends_the_same_words_and_steady_states_and_no_curves(call):
    whole = moved(call, LINK, [["d_h", 0.02]])
    brief = moved(call, LINK, [["d_h", 0.02]], previewed=True)
    assert text_of(list(brief["regions"].values())) == text_of(list(whole["regions"].values()))
    for own, other in zip(components(brief, "Plot"), components(whole, "Plot"), strict=True):
        assert "figure" not in own
        assert own["marks"] == [
            each for each in other["figure"]["data"] if each.get("meta") in ("steady", "change-words")
        ]


def test_another_view_comes_whole_whatever_was_asked(call):
    answer = moved(call, "/village?tab=equations", [["tab", "trajectories"]], previewed=True)
    assert not answer["previewed"]
    assert ["figure" in plot for plot in components(answer, "Plot")] == [True] * 3


def test_pins_and_the_run_without_the_changes_are_solved_once_in_a_drag(call, monkeypatch):
    edit = "set_change?parameter=d_m&place=0&part=value"
    have = moved(call, LINK, [[edit, 0.013]])["have"]
    solved = []
    solve = detailed.run_one
    monkeypatch.setattr(detailed, "run_one", lambda scenario, *more: solved.append(scenario) or solve(scenario, *more))
    call("page", {"link": LINK, "have": have, "edits": [[edit, 0.014]], "rough": True})
    assert [each.link for each in solved] == ["/village?d_m@10=0.014"]


@pytest.fixture
def folder(client):
    return re.search(r'name="preview" content="(.*?)preview.mjs"', client.get("/").text)[1]


@pytest.mark.parametrize("name", ["preview.mjs", "worker.mjs", "models/stages.mjs"])
def test_the_scripts_are_kept_by_the_browser(client, folder, name):
    response = client.get(folder + name)
    assert response.mimetype == "text/javascript"
    assert "immutable" in response.headers["Cache-Control"]


def test_no_other_script_or_version_is_served(client, folder):
    assert client.get(f"{folder}models/nothing.mjs").status_code == 404
    assert client.get("/_live/older/preview.mjs").status_code == 404


def test_the_folder_changes_with_the_models(client, folder, register):
    register(SEIR)
    assert folder not in client.get("/").text
