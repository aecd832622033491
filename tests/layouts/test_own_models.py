"""A user's own model on the page: every view, its edits, and its words."""

import base64
import io

import openpyxl
import pytest

import chagas
from chagas import Scenario
from chagas.notation.examples import examples
from chagas.sharing.address import Address, Pin, open_link
from chagas.sharing.view_keys import MODEL_TABS, TOOLS, offered
from chagas.simulation.interpreted.assembly import interpreter
from chagas.text.language import LANGUAGES, speaking
from scripts.client import finish
from tests.own_models import HUTCHINSON, LORENZ, ROSS, SIR, WEEKLY, WINDOW
from tests.support import components, numbers, text_of, words

HOSTILE = "<img src=x onerror=alert(1)> %{x} $beta$ {n} =1+1"
TEXTS = {
    "sir": SIR["ours"],
    "lorenz": LORENZ["odin"],
    "weekly": WEEKLY,
    "window": WINDOW["ours"],
    "bare": "dq/dt = 1\nq(0) = 0",
    "no value": "dq/dt = -k * q\nq(0) = -1\nk = -0.001\noutput(w) = sqrt(q)\noutput(k) = TRUE\nR_0 = log(k)",
    "names": f"# {HOSTILE}\ndS/dt = -x * S * scale + pin + text  # {HOSTILE}\nS(0) = 1\nx = 0.1  # {HOSTILE}\n"
    "scale = 1\npin = 0.5\ntext = 0\nR_0 = x * scale",
    "ross": ROSS["odin"],
    "hutchinson": HUTCHINSON["ours"],
    "village": Scenario("village").text,
    "control": Scenario("control").text,
}
SLOW = ("ross", "hutchinson", "village", "control", "weekly", "lorenz")


@pytest.fixture(autouse=True, scope="module")
def compiled():
    interpreter()


def link_of(text, **view):
    return Address(Scenario.from_text(text)).viewing(**view).link


def edited(call, link, *edits):
    answer = call("page", {"link": link, "edits": list(edits)})
    assert answer["errors"] == {}
    return open_link(answer["link"]).address


@pytest.mark.parametrize("name", [pytest.param(each, marks=[pytest.mark.slow] * (each in SLOW)) for each in TEXTS])
def test_every_view_is_drawn_and_exported_and_claims_no_paper(call, name):
    scenario = Scenario.from_text(TEXTS[name])
    address = Address(scenario, pins=(Pin(Scenario.from_text(SIR["odin"])),))
    views = [{"tab": tab} for tab in offered(address.model, MODEL_TABS) if tab != "explore"]
    views += [{"tab": "explore", "tool": each, "samples": "24", "grid": "5"} for each in offered(address.model, TOOLS)]
    for view in views:
        link = address.viewing(**view).link
        page = call("page", {"link": link})
        later, rows = finish(call, link)
        shown = text_of([*page["regions"].values(), *later["regions"].values()])
        assert "This model is your own" in shown, view
        assert "Theorem" not in shown and "Coffield" not in shown and "published" not in shown, view
        assert page["basis"]["described"]
        exported = call("export", {"link": link, "form": "xlsx", "rows": rows})
        assert "file" in exported or name in ("bare", "no value", "window", "lorenz"), (view, exported)


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_examples_open_in_every_language_with_no_warning(call, language):
    with speaking(language):
        texts = examples()
    for text in texts:
        answer = call("page", {"link": link_of(text, tab="equations")})
        assert answer["rows"]["set_text"] == {"text": text, "warnings": []}
        assert components(answer, "Plot")


def test_a_copy_takes_the_values_the_changes_and_the_pins_along(call):
    copy = edited(call, "/village?d_h=0.02&d_m@10=0.01&tab=equations&pin1=village?tau=30", ["edit_copy", ""])
    assert "d_h = 0.02 in" in copy.scenario.text
    assert [change.key for change in copy.scenario.changes] == ["d_m@10"]
    assert [pin.scenario.values["tau"] for pin in copy.pins] == [30]


def test_the_seasons_cannot_be_copied(call):
    answer = call("page", {"link": "/stages?tab=equations&years=1", "edits": [["edit_copy", ""]]})
    assert "seasons" in answer["errors"]["edit_copy"]
    assert "seasons" in text_of(answer["regions"]["toolbar"])


def test_a_mistake_is_marked_on_its_line_and_changes_nothing(call):
    link = link_of(SIR["ours"], tab="equations")
    answer = call("page", {"link": link, "edits": [["set_text", SIR["ours"].replace("= gamma * I", "= gama * I")]]})
    assert answer["errors"] == {"set_text": [{"line": 4, "message": "Line 4: There is no “gama”. Did you mean gamma?"}]}
    assert answer["link"] == link


def test_a_moved_slider_stays_unless_the_text_sets_it_or_drops_it(call):
    start = Address(Scenario.from_text(SIR["ours"], beta=0.5, gamma=0.2, N=500, **{"beta@1": 0.1})).viewing(x="N")
    text = SIR["ours"].replace("gamma = 0.1", "gamma = 0.15").replace("N", "M")
    after = edited(call, start.link, ["set_text", text])
    assert after.scenario == Scenario.from_text(text, beta=0.5, **{"beta@1": 0.1})
    assert after.view == {}


def test_a_pin_holds_the_text_from_before(call):
    after = SIR["ours"].replace("gamma * I\nR_0", "gamma * I\ndD/dt = I\nD(0) = 0\nR_0")
    address = edited(call, link_of(SIR["ours"]), ["pin", ""], ["set_text", after])
    answer = call("page", {"link": address.link})
    pinned = [any(each.get("meta") == "pin" for each in plot["figure"]["data"]) for plot in components(answer, "Plot")]
    assert pinned == [True, True, True, False]
    assert "Equationsdifferent" in text_of(answer["regions"]["view"])
    assert edited(call, address.link, ["restore_pin?position=0", ""]).scenario.text == SIR["ours"]


def test_a_pin_of_the_same_text_does_not_repeat_it(call):
    assert edited(call, link_of(SIR["ours"]), ["pin", ""]).link.count("text=") == 1


def test_parameters_named_like_keys_have_rows_of_their_own(call):
    answer = call("page", {"link": link_of(TEXTS["names"])})
    keys = [row["name"] for each in components(answer, "Sliders") for row in each["rows"]]
    assert keys[:4] == ["p.x", "p.scale", "p.pin", "p.text"]
    after = edited(call, link_of(TEXTS["names"]), *([key, 2] for key in keys[:4]), ["scale", "log"], ["pin", ""])
    assert [after.scenario.values[name] for name in ("x", "scale", "pin", "text")] == [2] * 4
    assert (after.view, len(after.pins)) == ({"scale": "log"}, 1)


def test_a_short_run_is_in_days_throughout(call):
    edits = [["set_days", "100"], ["add_change", ""], ["set_change?parameter=beta&place=0&part=year", "30"]]
    address = edited(call, link_of(SIR["ours"]), *edits)
    assert 365 * address.scenario.changes[0].year == pytest.approx(30)
    answer = call("page", {"link": address.link})
    plot = components(answer, "Plot")[0]
    assert plot["figure"]["layout"]["xaxis"]["title"]["text"] == "days"
    assert plot["figure"]["layout"]["xaxis"]["range"] == pytest.approx([0, 100])
    assert (plot["years"]["handles"][0]["year"], answer["rows"]["set_days"]["text"]) == (30, "100")


def test_a_negative_curve_is_within_its_axis(call):
    figure = components(call("page", {"link": link_of(LORENZ["ours"])}), "Plot")[0]["figure"]
    (curve,) = (numbers(each["y"]) for each in figure["data"] if each.get("meta") == "curve")
    low, high = figure["layout"]["yaxis"]["range"]
    assert low < curve.min() < -10 < 10 < curve.max() < high


def test_labels_stay_text(call):
    link = link_of(TEXTS["names"])
    answer = call("page", {"link": link, "edits": [["add_change", ""]]})
    assert "<img" not in words([plot["figure"] for plot in components(answer, "Plot")])
    assert "%{x}" not in words([[plot["title"], plot["figure"]] for plot in components(answer, "Plot")])
    assert answer["title"].startswith(HOSTILE)
    assert HOSTILE in text_of(answer["regions"]["verdict"]).replace("\u200b", "")
    assert components(answer, "Sliders")[0]["rows"][0]["label"].replace("\u200b", "") == HOSTILE
    text = TEXTS["names"].replace(HOSTILE, "=1+1")
    book = openpyxl.load_workbook(
        io.BytesIO(base64.b64decode(call("export", {"link": link_of(text), "form": "xlsx"})["file"]))
    )
    assert {cell.data_type for sheet in book for row in sheet for cell in row if "=1+1" in str(cell.value)} == {"s"}
    assert [row[0].value for row in book["text"]][1:] == text.splitlines()


def test_a_failed_run_keeps_the_editor(call):
    answer = call("page", {"link": link_of("dq/dt = q^2\nq(0) = 1", tab="stability"), "edits": [["tab", "equations"]]})
    assert "could not go past day 1" in text_of(answer["regions"]["verdict"])
    assert components(answer["regions"]["editor"], "TextEditor")


def test_negative_observations_can_be_fitted():
    text = "dv/dt = -k * v - 1\nv(0) = 0\nk = 0.05 in 0.01..1\ndays = 50"
    table = chagas.simulate(Scenario.from_text(text, k=0.2), range(0, 50, 5)).reset_index()
    fit = chagas.fit(Scenario.from_text(text), table, ["k"], starts=2)
    assert fit.estimates == {"k": pytest.approx(0.2, rel=1e-4)}


def test_the_simulated_example_can_be_fitted(call):
    link = link_of(ROSS["ours"], tab="fit", samples="2")
    example = call("upload", {"link": link, "example": True})
    answer, _rows = finish(call, link, data=example["observations"], truth=example["truth"])
    assert "inside the interval" in text_of(answer["regions"]["later"])


def test_a_bare_address_opens_the_first_example(client):
    address = open_link(client.get("/own?lang=es").location).address
    assert (str(address.model.title), address.view) == ("Una epidemia (SIR)", {"tab": "equations", "lang": "es"})
    assert client.get(address.link).status_code == 200


@pytest.mark.parametrize(("query", "headers"), [("?lang=es", {}), ("", {"Accept-Language": "es-AR"})])
def test_a_short_link_to_a_lesson_opens_its_model_in_the_visitors_language(client, query, headers):
    answer = client.get(f"/lessons/treatment{query}", headers=headers)
    assert open_link(answer.location)[0].scenario.text.startswith("# Mi copia de Aldea")
