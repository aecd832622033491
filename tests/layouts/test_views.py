import base64
import json
import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from callbacks import page
from chagas import Scenario, simulate
from chagas.models.registry import MODELS
from chagas.simulation import kernel_engine
from layouts.parts.actions import RenamePin
from scripts.client import answer_in, envelope, finish
from tests.support import PRESETS, STEADY, components, loose_texts, numbers, slider_ends, views_of, words


def assert_picture(answer, what):
    plots = components(answer["regions"].get("view"), "Plot")
    assert plots and not answer["errors"] and "trouble" not in words(answer["regions"]["verdict"]), what
    for plot in (plot for plot in plots if plot.get("live")):
        top = plot["figure"]["layout"]["yaxis"]["range"][1]
        for trace in plot["figure"]["data"]:
            if trace.get("name") and trace.get("meta") != "pin":
                assert ((numbers(trace["y"]) >= 0) & (numbers(trace["y"]) <= top)).all(), what


@pytest.mark.parametrize("name", PRESETS)
def test_from_every_preset_both_ends_of_every_slider_give_a_picture(call, name, effort):
    """The quick run tries every slider of each baseline, and a seeded tenth of the rest, as a drag draws them."""
    address, draws = PRESETS[name].viewing(tab="", tool=""), random.Random(name)
    have = call("page", {"link": address.link})["have"]
    for key, parameter in address.model.variables.items():
        if effort > 1 or name.endswith("baseline") or draws.random() < 0.1:
            for end in slider_ends(parameter):
                request = {"link": address.link, "edits": [[key, end]], "have": have, "rough": effort == 1}
                assert_picture(call("page", request), (key, end))


@pytest.mark.parametrize("name", MODELS)
def test_mixes_of_sliders_at_their_ends_give_a_result_or_an_explanation(call, name, effort):
    draws, model, results = random.Random(1), MODELS[name], 0
    for _ in range(tries := 14 * effort):
        parameters = [each for each in model.parameters.values() if each.name != "years"]
        chosen = draws.sample(parameters, draws.randint(2, min(len(parameters), 12)))
        edits = [[each.name, draws.choice(slider_ends(each))] for each in chosen] + [["years", draws.choice([1, 6])]]
        edits += [[key, draws.choice(choice.options).name] for key, choice in model.choices.items()]
        answer = call(
            "page",
            {"link": draws.choice(views_of(name)) + draws.choice(["", "&show=percent&scale=log"]), "edits": edits},
        )
        verdict = words(answer["regions"]["verdict"])
        assert "trouble" not in verdict or "likely cause" in verdict, edits
        results += "trouble" not in verdict
        if answer.get("later") and not answer["later"]["onRequest"]:
            assert finish(call, answer["link"])[0]["regions"]["later"], edits
    assert results > 0.7 * tries


@pytest.mark.parametrize("link", [link for name in MODELS for link in views_of(name)])
def test_every_view_opens_on_something_to_look_at_and_exports_it(call, link):
    link, rows = f"{link}&years=3", ""
    answer = call("page", {"link": link})
    shown = [answer["regions"]["view"]]
    if answer["later"] and not answer["later"]["onRequest"]:
        last, rows = finish(call, link)
        shown.append(last["regions"]["later"])
    assert "notices" not in answer["regions"] and '"alert"' not in words(shown)
    assert loose_texts([*answer["regions"].values(), *shown]) == []
    assert components(shown, "Plot") or "math" in words(shown) or components(shown, "Upload")
    assert base64.b64decode(call("export", {"link": link, "form": "csv", "rows": rows})["file"]).count(b"\n") > 2


@pytest.mark.parametrize("name", MODELS)
def test_every_parameter_has_one_slider(call, name):
    rows = [row["name"] for group in components(call("page", {"link": name}), "Sliders") for row in group["rows"]]
    assert sorted(rows) == sorted(MODELS[name].variables.keys() - {dial.name for dial in MODELS[name].axes})


def test_the_curves_are_those_of_the_library_with_the_steady_state_marked(call):
    dogs = components(call("page", {"link": "village?d_m=0.005"}), "Plot")[2]["figure"]["data"]
    steady, curve = dogs[0], next(trace for trace in dogs if trace.get("name"))
    wanted = simulate(Scenario("village", d_m=0.005), 365 * numbers(curve["x"]).astype(float))["D_i"]
    np.testing.assert_allclose(numbers(curve["y"]), wanted, rtol=1e-4)
    assert numbers(steady["y"])[0] == pytest.approx(wanted.iloc[-1], rel=1e-4)


def test_views_that_do_not_apply_are_absent(call):
    answer = call("page", {"link": "stages?tab=explore"})["regions"]
    assert "Stability" not in words(answer["tabs"]) and "Bifurcation" not in words(answer["toolbar"])


def test_a_failed_run_keeps_the_last_picture_and_says_why(call):
    have = call("page", {"link": "village"})["have"]
    answer = call("page", {"link": "village?years=1000", "edits": [["b_h", "100"]], "have": have})
    assert answer["failed"] and "view" not in answer["regions"] and "(b_h) = 100" in words(answer["regions"]["verdict"])


def test_a_model_that_is_compiling_says_so_and_holds_up_no_other(call, monkeypatch):
    monkeypatch.setattr(page, "is_ready", lambda model, patience: model.name != "stages")
    waiting = call("page", {"link": "stages"})
    assert waiting["again"] and "being compiled" in words(waiting) and components(waiting, "Sliders")
    assert_picture(call("page", {"link": "village"}), "village")


def test_a_users_text_is_never_markup_in_a_plot(call):
    answer = call("page", {"link": "village?pin1=village", "edits": [RenamePin("0").edit("<a href='x'>%{y}</a>")]})
    figures = words([plot["figure"] for plot in components(answer, "Plot")])
    assert "&lt;a href" in figures and "<a" not in figures and "%{" not in figures


def test_two_users_never_see_each_others_language_or_values(client):
    def visit(number):
        language, word = [("en", "bugs settle"), ("es-AR", "vinchucas"), ("pt-BR", "barbeiros")][number % 3]
        request = envelope("page", {"link": f"village?tau={number + 21}"})
        answer = answer_in(
            client.application.test_client()
            .post("/_dash-update-component", json=request, headers={"Accept-Language": language})
            .data
        )
        return word in words(answer["regions"]["verdict"]) and answer["link"] == f"/village?tau={number + 21}"

    with ThreadPoolExecutor(8) as pool:
        assert all(pool.map(visit, range(48)))


@pytest.mark.parametrize(
    ("accepted", "query", "language", "number"),
    [
        ("es-AR,en;q=0.5", "", "es", "3,33"),
        ("es-MX", "", "es", "3.33"),
        ("de, pt-BR;q=0.8", "", "pt", "3,33"),
        ("es-MX", "lang=pt", "pt", "3,33"),
        ("zz-../..", "", "en", "3.33"),
    ],
)
def test_the_language_follows_the_link_or_else_the_browser(client, call, accepted, query, language, number):
    assert f'<html lang="{language}">' in client.get(f"/village?{query}", headers={"Accept-Language": accepted}).text
    regions = call("page", {"link": f"village?{query}"}, **{"Accept-Language": accepted})["regions"]
    assert f'"{number}"' in words(regions["verdict"]) and (".po" in words(regions["footer"])) == (language != "en")


@pytest.mark.parametrize("name", MODELS)
def test_values_anywhere_within_the_limits_give_a_result_or_an_explanation(call, name, effort, monkeypatch):
    monkeypatch.setattr(kernel_engine, "WORK", 400_000)  # reaching the real limit takes seconds
    draws, model = random.Random(5), MODELS[name]
    for _ in range(25 * effort):
        chosen = draws.sample(list(model.variables.values()), draws.randint(1, 6))
        edits = [[each.name, draws.choice([0, 1e-30, 1e-9, 1, each.quantity.most])] for each in chosen]
        edits += [[key, draws.choice(choice.options).name] for key, choice in model.choices.items()]
        answer = call("page", {"link": draws.choice(views_of(name)) + "&years=2", "edits": edits})
        verdict = words(answer["regions"]["verdict"])
        assert "trouble" not in verdict or "likely cause" in verdict, edits
        if answer.get("later") and not answer["later"]["onRequest"]:
            assert finish(call, answer["link"])[0]["regions"]["later"], edits


@pytest.mark.parametrize("query", ["tab=lessons", "tab=papers", "lesson=delay&reveal=1", "oops=1&pin1=village&d_m@9=1"])
def test_no_text_stands_where_a_browsers_translator_would_freeze_it(call, query):
    answer = call("page", {"link": f"village?{query}", "dialog": "export"})
    assert loose_texts([*answer["regions"].values(), answer["shareWindow"]]) == []


@pytest.mark.parametrize("name", [name for name in STEADY if MODELS[name].levers])
def test_control_answers_with_its_levers_and_any_other_value_at_their_extremes(call, name, effort, monkeypatch):
    monkeypatch.setattr(kernel_engine, "WORK", 400_000)
    draws, model = random.Random(9), MODELS[name]
    for _ in range(6 * effort):
        chosen = [
            model.parameters[draws.choice(model.levers).parameter],
            *draws.sample(list(model.variables.values()), 2),
        ]
        edits = [[each.name, draws.choice([0, 1e-30, 1e-9, *each.slider, each.quantity.most])] for each in chosen]
        link = call("page", {"link": f"{name}?tab=control&years=1&goal={draws.choice([0, 5, 100])}", "edits": edits})[
            "link"
        ]
        drawn = finish(call, link)[0]["regions"]["later"]
        assert len(components(drawn, "Plot")) > 2 * len(model.levers), link
        for button in components(drawn, "Button"):
            edits = json.loads(button["data-edits"])
            assert call("page", {"link": link, "edits": edits})["errors"] == {}, (link, edits)


def test_a_row_repeats_neither_its_number_nor_its_name(call):
    rows = {
        row["name"]: row for group in components(call("page", {"link": "blowfly"}), "Sliders") for row in group["rows"]
    }
    shown = {name: (rows[name]["unit"], rows[name]["usual"]["reads"]) for name in ("tau", "C", "d_m", "P_NV")}
    assert shown == {"tau": ("days", ""), "C": ("", ""), "d_m": ("a day", "a life of 306 days"), "P_NV": ("", "3%")}
