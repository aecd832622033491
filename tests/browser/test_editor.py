"""The editor of a user's own model. What is typed is never lost."""

import json

from playwright.sync_api import expect

from chagas import Scenario
from scripts.harness import ROOT
from tests.browser.visitor import SMALL_PHONE
from tests.own_models import LORENZ, SIR, WEEKLY

EDITING = Scenario.from_text(SIR["ours"]).link + "&tab=equations"
MISTAKEN = SIR["ours"] + "spare = gama\n"


def choose(user, label):
    menu = user.page.get_by_label("Start from…")
    with user.page.expect_response(lambda response: '"replace_text"' in (response.request.post_data or "")):
        menu.select_option(menu.locator("option", has_text=label).last.get_attribute("value"))
    return user.settled()


def test_a_copy_follows_the_keys_and_keeps_the_focus(visit):
    user = visit("/village?tab=equations").press("Edit a copy")
    before = user.curve("own-N_i", "Infected people")["y"]
    user.editor.evaluate(
        "(box) => { const at = box.value.indexOf('  # Infected people'); box.focus(); box.setSelectionRange(at, at); }"
    )
    user.page.keyboard.type(" - cure * N_i")
    expect(user.page.locator("#text-marks")).to_contain_text("Line 5: There is no “cure”")
    assert user.page.locator(".lines > div").nth(4).get_attribute("class") == "mistake"
    assert user.curve("own-N_i", "Infected people")["y"] == before
    user.page.keyboard.type("\ncure = 0.001", delay=60)
    expect(user.page.locator("#plot-own-N_i")).to_contain_text("94.9")  # 296 λ / (λ + cure + deaths), with λ = 0.00049
    assert "cure" in user.settled().text(".typeset") and user.values["cure"] == 0.001
    expect(user.editor).to_be_focused()
    expect(user.page.locator("#text-marks")).to_be_empty()


def test_a_mistake_outlives_a_reload_another_tab_and_back(visit):
    user = visit(EDITING).write(MISTAKEN)
    user.page.reload()
    expect(user.settled().press("Open the draft").editor).to_have_value(MISTAKEN)
    expect(user.page.locator("#text-marks")).to_contain_text("Line 13")
    user.settled().press("Trajectories").press("Equations")
    expect(user.page.locator("#text-marks")).to_contain_text("Line 13")
    expect(user.editor).to_have_value(MISTAKEN)
    choose(user.settled(), "Ten days of spraying").page.go_back()
    expect(user.press("Open the draft").editor).to_have_value(MISTAKEN)
    user.settled().go("/village?tab=equations").press("Edit a copy")
    expect(choose(user, "An epidemic,").editor).to_have_value(MISTAKEN)


def test_what_is_typed_while_the_server_is_away_arrives(visit):
    user = visit(EDITING)
    user.page.route("**/_dash-update-component", lambda route: route.abort())
    user.editor.fill(LORENZ["odin"])
    expect(user.page.locator("#status")).to_contain_text("cannot be reached")
    user.editor.fill(LORENZ["ours"])
    user.page.unroute("**/_dash-update-component")
    user.page.wait_for_function("(text) => chagas.state.rows.set_text.text === text", arg=LORENZ["ours"])
    assert user.settled().address.scenario.text == user.editor.input_value() == LORENZ["ours"]
    user.errors = [error for error in user.errors if "ERR_FAILED" not in error]


def test_a_file_opens_and_downloads_on_a_small_phone(visit):
    user = visit(EDITING, **SMALL_PHONE)
    text = WEEKLY.replace("SIRS", "Épidémie")
    file = {"name": "weekly.R", "mimeType": "text/plain", "buffer": text.replace("\n", "\r\n").encode("cp1252")}
    user.page.get_by_label("Open a file").set_input_files(file)
    user.row("waning").wait_for(state="attached")
    assert user.download(user.page.get_by_role("button", name="Download", exact=True)).decode() == text
    user.page.get_by_label("Open a file").set_input_files(file | {"buffer": bytes(10**6)})
    expect(user.page.locator("#text-marks")).to_contain_text("at most 20 kB")
    assert user.settled().editor.input_value() == text
    assert user.editor.evaluate(
        "(box) => box.scrollHeight <= box.clientHeight + 1 && document.body.scrollWidth <= innerWidth"
    )


def test_a_dropped_file_opens_and_its_labels_stay_text(visit):
    user = visit(EDITING)
    text = "# <img src=x onerror=alert(1)>\ndq/dt = -x * q  # <a href='x'>bold</a>\nq(0) = -5\nx = 0.01"
    files = user.page.evaluate_handle(
        "(text) => { const files = new DataTransfer(); files.items.add(new File([text], 'm')); return files; }", text
    )
    user.editor.dispatch_event("drop", {"dataTransfer": files})
    expect(user.page.locator("#plot-own-q figcaption")).to_contain_text("<a href='x'>bold</a>")
    assert user.page.locator("main img, #plot-own-q a").count() == 0
    user.row("p.x").get_by_role("slider").press("End")
    assert user.settled().values["x"] == 0.04


def test_stored_drafts_of_format_1_open(visit):
    stored = (ROOT / "tests/frozen/stored-drafts-format-1.json").read_text("utf-8")
    (draft,) = json.loads(stored)
    user = visit("")
    user.page.add_init_script(f"localStorage.setItem('chagas-drafts-1', {json.dumps(stored)})")
    user.open(Scenario.from_text(draft["accepted"]).link + "&tab=equations")
    expect(user.press("Open the draft").editor).to_have_value(draft["typed"])
