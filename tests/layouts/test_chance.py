"""The views of chance."""

import base64
import io
import re

import pandas as pd
import pytest

import chagas
from chagas import Scenario
from chagas.sharing.address import open_link
from chagas.simulation.chance import engine
from chagas.simulation.loading import loader_of
from scripts.client import finish
from tests.support import PRESETS, components, numbers, text_of, words

LUCK = PRESETS["village-luck"].link


def drawn(call, link):
    return finish(call, link)[0]["regions"]["later"]


def test_the_remark_leads_to_runs_in_which_spraying_usually_wins(call):
    (link,) = re.findall(r'"href": "([^"]+)"', words(call("page", {"link": LUCK})["regions"]["verdict"]))
    shown = drawn(call, link)
    table = chagas.random_runs(Scenario.from_link(link))
    count = table.attrs["died_out"]["bugs"]["runs"]
    assert 150 < count < 185 and f"The bugs died out in {count} of 200 runs" in text_of(shown)
    assert "Dogs, 214.6 → 215" in text_of(shown) and "real villages are reinfested" in text_of(shown)
    runs, dying = ({trace.get("name"): trace for trace in plot["figure"]["data"]} for plot in components(shown, "Plot"))
    assert numbers(runs["Highest"]["y"]).tolist() == table["V"].groupby("day").max().tolist()
    assert numbers(runs["Equations"]["y"])[-1] == pytest.approx(24560, rel=0.01)
    assert numbers(dying["The bugs"]["y"])[-1] == count / 2


def test_a_model_without_events_has_no_such_view_or_link(call):
    assert all(open_link(f"/stages?tab=explore&tool={tool}").problems for tool in ("chance", "arrival"))
    assert "Chance" not in words(call("page", {"link": "/sylvatic?tab=explore"})["regions"]["toolbar"])


@pytest.mark.parametrize(
    ("axis", "told"),
    [
        ("x=d_m&xrange=0.02:0.08", "95% or more from dm = 0.08 upward"),
        ("x=d_m&xrange=0.01:0.02", "stays under 95% at every value"),
        ("x=d_m&xrange=0.1:0.2", "95% or more at every value"),
        ("x=d_h&xrange=0.001:0.05", "95% or more up to dh = 0.001"),
    ],
)
def test_a_sweep_says_what_is_sure_enough(call, axis, told):
    assert told in text_of(drawn(call, f"{LUCK}&tab=explore&outcome=bugs_die_out&grid=2&samples=20&{axis}"))


def test_a_sweep_is_not_repeated_for_a_move_along_its_axis(call):
    def key(rate, more=""):
        link = f"/village?d_m@1={rate}&tab=explore&outcome=bugs_die_out&x=d_m&xrange=0.02:0.08{more}"
        return call("page", {"link": link})["later"]["key"]

    assert key(0.05) == key(0.06) != key(0.06, "&tau=30") != key(0.06, "&tau=30&seed=1")


def test_the_lessons_spray_is_the_one_that_is_95_percent_sure():
    swept = chagas.sweep(
        Scenario.from_link(LUCK).replace(years=4), outcome="bugs_die_out", xrange=(0.04, 0.056), grid=2, samples=1000
    )
    assert swept["bugs_die_out"][0] < 0.2 and swept["low"][1] < 0.97 and swept["high"][1] > 0.95


def test_one_arrival_follows_the_sliders_and_warns_of_cycles(call):
    view = call("page", {"link": "/village?tab=explore&tool=arrival", "edits": [["d_h", 0.09]]})["regions"]["view"]
    (plot,) = components(view, "Plot")
    chances = chagas.outbreak_chances(Scenario("village", d_h=0.09)).values()
    assert numbers(plot["figure"]["data"][0]["x"]) == pytest.approx([100 * each for each in chances], rel=1e-6)
    assert "a chance of 96.4%" in text_of(view) and "the bugs cycle" in text_of(view)


def test_the_page_waits_for_the_compiler_and_says_when_it_has_failed(call, monkeypatch):
    loader = loader_of(engine.load, open_link(LUCK).address.model)
    request = {"link": f"{LUCK}&tab=explore&tool=chance", "rows": ""}
    monkeypatch.setattr(loader, "has_answered", lambda patience: False)
    waiting = call("later", request)
    assert waiting["again"] and "being compiled" in words(waiting)
    monkeypatch.undo()
    assert loader.works()
    monkeypatch.setattr(loader, "failure", MemoryError("too little"))
    failed = call("later", request)
    assert failed["again"] and "could not be compiled: MemoryError: too little" in words(failed)


def test_the_balance_and_the_curve_of_the_preset_end_on_the_same_number(call):
    view = call("page", {"link": LUCK})["regions"]["view"]
    assert "At the end 209 are infected" in text_of(view) and "Infected people <b>209</b>" in words(view)


def test_an_export_names_each_run_its_day_and_each_count(call):
    link = f"{LUCK}&tab=explore&tool=chance&samples=3"
    _answer, rows = finish(call, link)
    csv, xlsx = (
        base64.b64decode(call("export", {"link": link, "form": form, "rows": rows})["file"]) for form in ("csv", "xlsx")
    )
    table = chagas.random_runs(Scenario.from_link(link), runs=3)
    assert pd.read_csv(io.BytesIO(csv)).values.tolist() == table[["V"]].reset_index().values.tolist()
    counted = pd.read_excel(io.BytesIO(xlsx), "died_out", index_col="item")["value"]
    assert counted["died_out bugs runs"] == table.attrs["died_out"]["bugs"]["runs"]
