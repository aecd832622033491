"""Surveys by age, as a user meets them."""

import pytest
from playwright.sync_api import expect

from tests.browser.test_every_view import device, faults
from tests.browser.test_tables import choose
from tests.browser.visitor import SIZES
from tests.surveys import drawn_survey

NORTH = drawn_survey(0.014, 0.0004, 25, seed=None, tested=5000, width=10, place="<b>North</b>", survey_year=2012)
SOUTH = drawn_survey(0.03, tested=20, width=10, place="South", survey_year=1998)
FILE = (NORTH.to_csv(index=False) + SOUTH.to_csv(index=False, header=False)).encode()


def test_a_place_is_chosen_kept_fitted_and_sprayed(visit):
    user = choose(visit("/village?years=300&tab=fit&samples=1"), FILE)
    expect(user.page.locator("#table-told")).to_contain_text("The file holds several surveys")
    place = user.page.get_by_label("Place", exact=True).first
    place.focus()
    place.press("ArrowDown")
    sentence = user.page.locator("#force-of-infection")
    expect(sentence).to_have_text("About 14 in 1,000 were infected each year until around 1987, and about 0.4 since.")
    expect(place).to_be_focused()
    expect(place).to_have_value("<b>North</b>")
    place.select_option("South")
    expect(sentence).to_contain_text("Two periods fit no better")
    user.settled().page.reload()
    expect(sentence).to_contain_text("Two periods fit no better", timeout=30_000)
    assert user.settled().curve("survey", "Survey")["y"] == pytest.approx(5 * SOUTH["n_seropositive"].to_numpy())
    user.press("Find the best fit").press("See that survey, and change the campaign", "link")
    assert user.address.scenario.changes[0].year == 300 and user.values["P_VN"] < 4e-4
    sprayed, unsprayed = (user.curve("ages", name)["y"] for name in ("All positive", "Without this spraying"))
    assert sprayed[60] < unsprayed[60] / 3


def test_the_years_slider_follows_a_drag_and_the_keyboard(visit):
    user = visit("/village?d_m@20=0.05&tab=explore&tool=ages")
    slider = user.page.get_by_role("slider", name="Year of the survey")
    box = slider.bounding_box()
    user.page.mouse.move(box["x"] + box["width"] - 8, box["y"] + 10)
    user.page.mouse.down()
    for share, year in ((0.8, "4"), (0.5, "25")):
        user.page.mouse.move(box["x"] + share * box["width"], box["y"] + 10, steps=3)
        expect(user.page.locator("#plot-ages figcaption")).to_contain_text(f"in year {year}")
    assert slider.bounding_box() == box
    user.page.mouse.up()
    slider.press("ArrowRight")
    assert user.settled().address.survey_year == 26
    slider.press("End")
    assert "survey_year" not in user.settled().address.view


@pytest.mark.parametrize("size", SIZES)
def test_no_text_is_crowded_with_a_survey_and_its_fit(visit, size, effort):
    user = choose(visit("/village?d_m@30=0.02&tab=fit&samples=1", **device(size, effort)), FILE)
    user.page.locator("#survey-place-menu").select_option("South")
    user.page.locator("[data-start]").click()
    user.page.locator(".spraying").wait_for()
    assert faults(user.settled().page, with_axe=True) == []
    for link in ("/village?P_VN=0.0001&years=100&tab=fit&table=simulated-survey", "/blowfly?tab=fit"):
        assert faults(user.go(link).page, with_axe=effort > 1) == [], link
