import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.visitor import PHONE
from tests.tables.field_cases import CASES, FOLDER
from tests.test_promises import FROZEN

TABLE = b"Survey\nfecha;All bugs\n03/04/2020;30.000\n03/05/2020;27.100,5\n03/09/2020;25.000\n"
RINGS = "() => document.querySelector('#plot-observed-0 .graph')?.data?.[0]"
STORE = """(table) => new Promise((done) => {
    const opening = indexedDB.open("chagas");
    opening.onupgradeneeded = () => opening.result.createObjectStore("tables");
    opening.onsuccess = () => (opening.result.transaction("tables", "readwrite").objectStore("tables").put(table, "/").onsuccess = () => done());
})"""
MISREAD = Path(__file__).parents[1] / "tables" / "misread"


def choose(user, data, name="survey.csv"):
    with user.page.expect_response("**/_dash-update-component"):
        user.page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "text/csv", "buffer": data})
    return user.settled()


def drawn(user, values):
    """The days of the first column, once it is drawn with these values."""
    user.page.wait_for_function(f"(values) => String(({RINGS})()?.y) === String(values)", arg=values)
    return pytest.approx([365 * year for year in user.settled().page.evaluate(f"[...({RINGS})().x]")], abs=0.01)


@pytest.mark.parametrize("model", ["village", "control"])
def test_each_field_file_is_explained_asked_about_and_drawn(visit, model):
    user = visit(f"/{model}?tab=fit")
    for case in (case for case in CASES if case.model == model):
        choose(user, case.path.read_bytes(), case.file)
        for words in case.says:
            expect(user.page.locator("#table-told")).to_contain_text(words)
        if case.stops or "fraction" in case.file:
            assert user.page.locator("#plot-observed-0").count() == 0
        if case.button:
            user.press(case.button)
        elif "year" in case.keywords:
            user.enter(user.page.get_by_label("Year of the first row"), "2020")
        if case.days:
            assert case.days == drawn(user, case.values), case.file
        user.press("Remove the data")
        expect(user.page.locator("#plot-observed-0")).to_have_count(0)


def test_another_sheet_is_chosen_by_keyboard_on_a_phone_and_kept(visit):
    user = choose(visit("/village?tab=fit", **PHONE), (FOLDER / "hidden-first-sheet.xlsx").read_bytes())
    user.page.get_by_role("button", name="Read the hidden sheet “old”").press("Enter")
    expect(user.page.locator("#table-told")).to_contain_text("Sheet “old” was read")
    expect(user.page.locator("#table-told")).to_be_focused()
    assert user.settled().page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    user.page.reload()
    expect(user.page.locator("#table-told")).to_contain_text("Sheet “old” was read", timeout=30_000)
    assert "sheet='old'" in user.settled().press("Export").page.locator("#dialog textarea").input_value()


def test_a_table_stored_in_format_1_opens_whole_and_outlasts_a_named_table(visit):
    user = visit("/village")
    user.page.evaluate(STORE, json.loads((FROZEN / "stored-table-format-1.json").read_text()))
    user.press("Fit")
    assert drawn(user, [1500, 1250, 1100]) == [2, 32, 155]
    assert user.curve("observed-1", "N_i prevalence")["y"] == pytest.approx([0.34, 0.41, 0.5])
    user.press("Infected dogs around Amamá, Argentina, 1992–1996", "link")
    assert "Castañera" in user.text("#named-table")
    assert "0.0009869" in user.press("Find the best fit").text(".estimates")
    user.press("Use a table of my own")
    assert drawn(user, [1500, 1250, 1100]) == [2, 32, 155]


def test_the_example_hides_its_values_until_the_fit_which_is_drawn_with_its_band(visit):
    user = visit("/village?d_m=0.006&years=20&tab=fit").press("Try a simulated example")
    expect(user.page.locator("#plot-observed-0")).to_be_visible()
    assert "was made with" not in user.settled().text("#results")
    user.page.reload()
    expect(user.page.locator("#plot-observed-0")).to_be_visible(timeout=30_000)
    user.settled().press("Find the best fit").press("Move the sliders to this fit")
    hidden = float(user.text(".estimates .lead").split("=")[1].split(",")[0])
    assert not 0.004 < hidden < 0.009
    assert user.values["d_m"] == pytest.approx(hidden, rel=0.1)
    low, best, high = (user.curve("fitted-0", name)["y"][-1] for name in ("Lower edge", "Best fit", "Upper edge"))
    assert low < best < high
    assert user.page.locator("#plot-residuals-0").is_visible()


def test_a_table_is_asked_about_drawn_kept_over_a_reload_and_outlives_a_failed_upload(visit):
    user = choose(visit("/village?tab=fit"), TABLE)
    assert "day or its month first" in user.text("#upload")
    user.page.get_by_label("Order of dates").select_option("dmy")
    expect(user.page.locator("#plot-observed-0")).to_be_visible()
    assert user.settled().curve("observed-0", "All bugs")["y"] == [30000, 27100.5, 25000]
    user.page.reload()
    expect(user.page.locator("#plot-observed-0")).to_be_visible(timeout=30_000)
    assert "Row 2, column “V”" in choose(user.settled(), b"day,V\n1,many\n").text("#upload")
    user.page.locator("input[type=file]").set_input_files(
        {"name": "big.csv", "mimeType": "text/csv", "buffer": b"1" * 6_000_000}
    )
    expect(user.page.locator("#upload")).to_contain_text("5 MB")
    assert user.type("d_m", "0.004").curve("observed-0", "All bugs")["x"][1] == pytest.approx(30 / 365)
    for count in (5, 6):
        choose(user, b"day,count\n1,%d\n" % count).page.get_by_label("count", exact=True).select_option("V")
        user.page.wait_for_function(
            "(y) => document.querySelector('#plot-observed-0 .graph')?.data?.[0].y[0] === y", arg=count
        )


def test_pasted_cells_and_their_match_outlast_a_look_at_another_model(visit):
    user = visit("/blowfly?tab=fit")
    user.page.get_by_label("Or paste cells").fill("day\tcount\n0\t5\n9\t7\n")
    user.press("Read these cells").page.get_by_label("count", exact=True).select_option("V")
    expect(user.page.locator("#plot-observed-0")).to_be_visible()
    user.settled().press("Wild cycle", "link").press("Fit")
    expect(user.page.locator("#upload")).to_contain_text("No column is named after a population")
    user.settled().press("Village", "link").press("Fit")
    expect(user.page.locator("#plot-observed-0")).to_be_visible()
    assert user.settled().curve("observed-0", "count")["y"] == [5, 7]


def test_the_first_rows_stand_above_the_result_with_those_left_out_and_any_role_mends_a_table(visit):
    user = visit("/village?tab=fit")
    page = user.page
    file = page.locator("#upload input[type=file]")
    file.set_input_files(MISREAD / "both-sexes-rows.csv")
    expect(page.locator(".understood")).to_contain_text("Examined: 300")
    expect(page.locator(".preview .left-out").first).to_contain_text("Ambos sexos")
    user.settled()
    assert page.locator(".preview").bounding_box()["y"] < page.locator("#force-of-infection").bounding_box()["y"]
    page.locator("#survey-group-menu").select_option("Mujeres")
    expect(page.locator(".understood")).to_contain_text("Examined: 150")

    file.set_input_files({"name": "a.csv", "mimeType": "text/csv", "buffer": b"Years,n,positive\n2,90,2\n9,80,10\n"})
    expect(page.locator(".table-question")).to_contain_text("No column is named after a population")
    page.locator(".preview").get_by_label("Years").select_option("age")
    expect(page.locator(".understood")).to_contain_text("Examined: 170")

    file.set_input_files(MISREAD / "a-row-for-each-stage.xlsx")
    page.get_by_role("button", name="Add them together").click()
    expect(page.locator(".understood")).to_contain_text("12 observations")
