import html
import io

import pandas as pd
import pytest
from playwright.sync_api import expect

import chagas

TABLE = b"Survey\nfecha;All bugs\n03/04/2020;30.000\n03/05/2020;27.100,5\n03/09/2020;25.000\n"


def choose(user, data, name="survey.csv"):
    with user.page.expect_response("**/_dash-update-component"):
        user.page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "text/csv", "buffer": data})
    return user.settled()


def test_pins_and_timed_changes_are_edited_on_the_page(visit):
    user = visit("/village").press("Pin")
    user.enter(user.page.get_by_label("Name of pin 1"), "<i>Before</i>").page.get_by_text("Timed changes").click()
    user.press("Add a change").enter(user.page.get_by_label("Becomes"), "4x").press("Stop it later")
    assert user.address.scenario.link == "/village?d_m@10=0.01308&d_m@20=0.00327"
    assert "cut the years" in user.text("#view") and "<i>Before</i>" in user.text("#view table")


def test_the_species_editor_and_the_seasons_move_the_sliders(visit):
    user = visit("/sylvatic")
    user.enter(user.page.get_by_label("Bos taurus"), "1").enter(user.page.get_by_label("Didelphis"), "0")
    assert user.values["phi"] == 0.1 and "3.2" in user.text("#verdict")
    assert user.open("/stages?years=3").click_plot("seasons", 0.26, 0.5).values["b_winter"] == pytest.approx(
        0.25, abs=0.01
    )
    assert user.click_plot("sprays", 0.5, 0.5).values["spray_day"] == pytest.approx(182, abs=3)


def test_long_work_shows_progress_can_be_cancelled_and_ends_as_the_library_does(visit):
    user = visit("/stages?years=40&tab=equations")
    user.begin_held("stages?years=40&tab=explore&tool=ensemble&samples=100&seed=7")
    expect(user.page.locator("#plot-ensemble")).to_be_visible()
    user.page.get_by_role("button", name="Cancel").click()
    user.let_go()
    done = user.settled().page.locator("progress").evaluate("(bar) => bar.value")
    assert 0 < done < 100 and f"in {done} runs" in user.text("#plot-ensemble figcaption")
    user.press("Carry on").press("Export")
    saved = pd.read_csv(
        io.BytesIO(user.download(user.page.get_by_role("button", name="CSV", exact=True))), index_col="day"
    )
    wanted = chagas.ensemble(user.address.scenario, samples=100, seed=7)
    pd.testing.assert_frame_equal(saved, wanted, rtol=1e-12, check_index_type=False)


def test_figures_and_workbooks_download(visit):
    user = visit("/village?pin1=village?tau=9%26title=%253Ca%2520href=x%253Epin", color_scheme="dark").press("Export")
    figure = user.page.locator("#dialog").get_by_role("group", name="Bugs")
    drawing = user.download(figure.get_by_role("button", name="SVG")).decode()
    assert "Infected bugs" in drawing and "<a href=x>pin" in html.unescape(drawing) and "<a " not in drawing
    assert int.from_bytes(user.download(figure.get_by_role("button", name="PNG"))[16:20]) == 2880
    sheets = pd.read_excel(io.BytesIO(user.download(user.page.get_by_role("button", name="Excel workbook"))), None)
    assert list(sheets) == ["data", "parameters", "analysis", "about"]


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


def test_a_fit_to_the_simulated_example_moves_the_sliders_back(visit):
    user = visit("/village?d_m=0.006&years=20&tab=fit").press("Try a simulated example")
    expect(user.page.locator("#view")).to_contain_text("simulated example, not observations")
    user.settled().type("d_m", "0.001").press("Find the best fit").press("Move the sliders to this fit")
    assert user.values["d_m"] == pytest.approx(0.006, rel=0.05) and user.page.locator("#plot-residuals-0").is_visible()
