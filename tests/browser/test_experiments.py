import html
import io

import pandas as pd
import pytest
from playwright.sync_api import expect

import chagas


def test_pins_and_timed_changes_are_edited_on_the_page(visit):
    user = visit("/village").press("Pin")
    user.enter(user.page.get_by_label("Name of pin 1"), "<i>Before</i>").page.get_by_text("Timed changes").click()
    user.press("Add a change").enter(user.page.get_by_label("Becomes, exact value"), "4x").press("Stop it later")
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
    user = visit("/stages?years=20&tab=equations")
    user.begin_held("stages?years=20&tab=explore&tool=ensemble&samples=100&seed=7")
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
