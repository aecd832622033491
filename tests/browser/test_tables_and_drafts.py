"""The user's tables and drafts are neither lost nor imposed, and a link says what it lacks."""

import json

import pytest
from playwright.sync_api import expect

from chagas import Scenario
from tests.browser.test_editor import EDITING, MISTAKEN, choose
from tests.browser.test_tables import STORE
from tests.browser.visitor import Visitor
from tests.own_models import SIR
from tests.test_promises import FROZEN

FIT = "/village?tab=fit"
SURVEY = "age,examined,positive\n5,100,5\n15,100,14\n30,100,27\n50,100,40\n"
# It shares a parameter, and that parameter's value, with the text of EDITING.
DECAY = f"# Decay\ndx/dt = -gamma * x\nx(0) = 1\ngamma = {Scenario.from_text(SIR['ours']).values['gamma']}\n"
REFUSE = "() => { throw new DOMException('The storage is full.', 'QuotaExceededError'); }"


@pytest.fixture
def another_tab():
    """Opens a link in a new tab of the same browser."""
    tabs = []

    def opened(user, link):
        tabs.append(Visitor(user.page.context, user.site))
        return tabs[-1].open(link)

    yield opened
    for tab in tabs:
        tab.page.close()
    assert [error for tab in tabs for error in tab.errors] == []


def shows(user, name):
    expect(user.page.locator("#table-told .understood b")).to_contain_text(name, timeout=30_000)
    expect(user.page.locator("#view .graph").first).to_be_visible(timeout=30_000)
    user.page.wait_for_url("**own-table=**")
    return user.settled()


def upload(user, name, text="day,V\n0,30000\n50,28000\n"):
    file = {"name": name, "mimeType": "text/csv", "buffer": text.encode()}
    user.page.locator("input[type=file]").set_input_files(file)
    return shows(user, name)


def reloaded(user):
    user.page.reload()
    return user.settled()


def link_of(user):
    return user.page.url.removeprefix(user.site)


def earlier_tables(user):
    return user.page.locator(".earlier-tables .use")


def test_the_example_leaves_the_users_table_within_reach(visit):
    user = upload(visit(FIT), "mine.csv")
    shows(user.press("Try a simulated example"), "simulated").page.go_back()
    shows(user, "mine.csv").page.go_forward()
    shows(reloaded(shows(user, "simulated")), "simulated")
    shows(user.press("mine.csv"), "mine.csv")
    assert user.curve("observed-0", "V")["y"] == [30000, 28000]


def test_each_tab_keeps_its_own_table_whatever_the_other_does(visit, another_tab):
    first = upload(visit(FIT), "series.csv")
    second = upload(another_tab(first, FIT), "survey.csv", SURVEY)
    shows(reloaded(first), "series.csv")
    shows(reloaded(second), "survey.csv")
    second.press("Delete series.csv")
    expect(earlier_tables(second)).to_have_count(0)
    shows(reloaded(first.go("/blowfly")).press("Fit"), "series.csv")


def test_a_link_says_that_its_table_is_missing_and_shows_no_other(visit, another_tab):
    sender = upload(visit(FIT), "secret.csv")
    link = link_of(sender)
    assert "does not carry your table" in sender.press("Share").text("#dialog")
    shows(another_tab(sender, link), "secret.csv")
    receiver = upload(visit(FIT), "secret.csv")
    assert link_of(receiver) != link  # so the link tells nothing of the table's name or content
    expect(receiver.open(link).page.locator("#table-told")).to_contain_text("made with a table that is not in this")
    assert receiver.settled().page.locator("#view .graph").count() == 0
    assert "Save the table" not in receiver.press("Share").text("#dialog")  # there is no such button without a table
    expect(earlier_tables(receiver.open(FIT))).to_have_text(["secret.csv"])
    assert receiver.settled().page.locator("#view .graph").count() == 0
    assert "does not carry" not in receiver.press("Share").text("#dialog")


def test_a_double_click_that_dismisses_a_bad_file_leaves_the_table_in_use(visit):
    user = upload(visit(FIT), "mine.csv")
    user.page.locator("input[type=file]").set_input_files({"name": "bad.csv", "mimeType": "", "buffer": b"day,V\n1,a"})
    user.page.get_by_role("button", name="Dismiss this table").click()
    user.page.get_by_role("button", name="Remove the data").dispatch_event("click", {"detail": 2})
    assert "mine.csv" in user.settled().text("#upload")


def test_a_table_of_format_2_opens_with_its_link(visit):
    stored = json.loads((FROZEN / "stored-table-format-2.json").read_text())
    user = visit("/village")
    user.page.evaluate(STORE.replace('"/"', '["/", table.id]'), stored)
    shows(user.open(f"{FIT}&own-table={stored['id']}"), stored["name"])
    assert user.curve("observed-0", "conteo")["y"] == [1500, 1250, 1100]


def test_a_table_of_format_1_opens_with_an_old_link_and_stays_stored(visit, another_tab):
    stored = json.loads((FROZEN / "stored-table-format-1.json").read_text())
    user = visit("/village")
    user.page.evaluate(STORE, stored)
    assert "did not come with the link" in shows(user.open(FIT), stored["name"]).text("#table-told")
    other = shows(another_tab(user, FIT).press(stored["name"]), stored["name"])
    assert other.curve("observed-1", "N_i prevalence")["y"] == pytest.approx([0.34, 0.41, 0.5])


@pytest.mark.slow
def test_the_stated_number_of_tables_is_kept_and_examples_do_not_count(visit, another_tab):
    user = visit(FIT)
    for number in range(11):
        upload(user, f"table {number}.csv")
    shows(user.press("Try a simulated example"), "simulated")
    other = another_tab(user, FIT)
    names = ["simulated example, not observations.csv", *(f"table {number}.csv" for number in range(10, 0, -1))]
    expect(earlier_tables(other)).to_have_text(names)
    assert "last 10 tables" in other.text("#upload")


def test_a_browser_that_cannot_store_says_so_and_still_works(visit):
    user = visit("")
    user.page.add_init_script(f"IDBObjectStore.prototype.put = Storage.prototype.setItem = {REFUSE}")
    upload(user.open(FIT), "first.csv")
    expect(user.page.locator("#table-told")).to_contain_text("could not store")
    shows(upload(user, "second.csv").press("first.csv"), "first.csv")
    expect(user.go(EDITING).write(MISTAKEN).page.locator("#text-marks")).to_contain_text("could not store")


@pytest.mark.parametrize("steps", [[DECAY], ["", DECAY + "spare =", DECAY]], ids=["at once", "emptied and mended"])
def test_another_model_over_a_text_keeps_the_draft_and_drops_the_moved_sliders(visit, steps):
    mine = SIR["ours"] + "# my note\n"
    user = visit(EDITING).type("gamma", "0.25").write(mine)
    assert user.values["gamma"] == 0.25
    for text in steps:
        user.write(text)
    assert user.address.scenario == Scenario.from_text(DECAY)
    user.page.go_back()
    expect(user.editor).to_have_value(mine)
    assert user.settled().values["gamma"] == 0.25
    expect(choose(user.go(EDITING), "Decay").editor).to_have_value(DECAY)
    expect(choose(user, "An epidemic,").editor).to_have_value(mine)


def test_an_unfinished_draft_opens_over_its_own_last_good_text(visit):
    mine = SIR["ours"] + "# my note\n"
    user = visit(EDITING).write(mine).write(mine + "spare =").write(DECAY)
    choose(user, "An epidemic,")
    expect(user.editor).to_have_value(mine + "spare =")
    assert user.settled().address.scenario.text == mine


def test_a_fit_and_typed_cells_outlast_a_look_at_another_tab(visit):
    user = visit("/village?years=5&tab=fit&samples=1").press("Try a simulated example")
    estimates = user.press("Find the best fit").text(".estimates")
    user.page.locator("#upload textarea").fill("day,V")
    user.press("Trajectories").press("Fit")
    expect(user.page.locator(".estimates")).to_have_text(estimates, use_inner_text=True)
    expect(user.page.locator("#upload textarea")).to_have_value("day,V")


def test_a_similar_model_that_is_pasted_over_the_whole_text_drops_the_moved_sliders(visit):
    similar = SIR["ours"] + "# a colleague's version\n"
    user = visit(EDITING, permissions=["clipboard-read", "clipboard-write"]).type("gamma", "0.25")
    user.page.evaluate("(text) => navigator.clipboard.writeText(text)", similar)
    user.editor.select_text()
    user.page.keyboard.press("ControlOrMeta+V")
    user.page.wait_for_function("(text) => chagas.state.rows.set_text.text === text", arg=similar)
    assert user.settled().address.scenario == Scenario.from_text(similar)


def test_a_text_that_is_cut_and_put_back_keeps_its_sliders(visit):
    user = visit(EDITING).type("gamma", "0.25").write("").write(SIR["ours"] + "# my note\n")
    assert user.values["gamma"] == 0.25


def test_a_draft_is_offered_and_not_imposed_and_share_says_that_the_link_lacks_it(visit):
    user = visit("/village?tab=equations").press("Edit a copy")
    original = user.editor.input_value()
    user.write("").go("/village?tab=equations").press("Edit a copy")
    expect(user.editor).to_have_value(original)
    expect(user.page.get_by_role("button", name="Open the draft")).to_have_count(0)
    user.write(original + "spare =").go("/village?tab=equations").press("Edit a copy")
    expect(user.editor).to_have_value(original)
    assert "last text" not in user.press("Share").text("#dialog")
    expect(user.press("Close").press("Open the draft").editor).to_have_value(original + "spare =")
    assert "last text" in user.press("Trajectories").press("Share").text("#dialog")
    user.press("Close").press("Equations").press("Return to that text")
    expect(user.editor).to_have_value(original)
    expect(user.press("Open the draft").editor).to_have_value(original + "spare =")


def test_lesson_13_opens_its_own_text_and_a_declined_draft_stays_among_the_earlier_texts(visit):
    user = visit("/lessons/treatment/1")
    original = user.editor.input_value()
    mistaken = f"# Mine\n{original}cure ="
    reloaded(user.write(mistaken))
    expect(user.editor).to_have_value(original)
    expect(user.press("No, thanks").page.get_by_role("button", name="Open the draft")).to_have_count(0)
    expect(reloaded(user).editor).to_have_value(original)
    expect(user.page.get_by_role("button", name="Open the draft")).to_have_count(0)
    expect(choose(user, "Mine,").editor).to_have_value(mistaken)


def test_two_tabs_that_edit_one_draft_keep_both_texts(visit, another_tab):
    first = visit(EDITING).write("# Shared\n" + SIR["ours"])
    second = another_tab(first, link_of(first))
    texts = [f"# Shared\n{SIR['ours']}{name} =" for name in ("one", "two")]
    first.write(texts[0])
    second.write(texts[1])
    first.write(texts[0] + " (")
    stored = json.loads(first.page.evaluate("localStorage.getItem('chagas-drafts-1')"))
    assert {draft["typed"] for draft in stored} == {texts[0] + " (", texts[1]}


def test_another_language_keeps_a_mistake_and_translates_its_message(visit):
    user = visit(EDITING).write(MISTAKEN)
    user.page.get_by_label("Language").select_option("es")
    expect(user.settled().page.locator("#text-marks")).to_contain_text("Línea 13")
    expect(user.editor).to_have_value(MISTAKEN)
