"""A campaign by mouse and by keyboard."""

import pytest
from playwright.sync_api import expect

SPRAYED = "/village?d_m@10=0.012&d_m@20=0.00327"


def test_one_click_on_control_starts_a_campaign_of_the_strength_that_is_enough(visit):
    user = visit("/control?tab=control").press("Try a campaign: Vector mortality")
    assert user.page.url.endswith("/control?mu_v@10=0.029155&mu_v@20=0.005")
    assert "A bug lives 34.3 days" in user.page.locator("#plot-control-people").text_content()
    expect(user.page.get_by_label("From year", exact=True).first).to_be_in_viewport()
    user.page.go_back()
    assert user.settled().page.url.endswith("/control?tab=control")


def test_a_changes_value_and_year_have_sliders_that_follow_a_drag(visit):
    user = visit(SPRAYED)
    slider = user.page.get_by_label("Becomes", exact=True).first
    slider.scroll_into_view_if_needed()
    box = slider.bounding_box()
    user.page.mouse.move(box["x"] + 0.6 * box["width"], box["y"] + 10)
    user.page.mouse.down()
    user.page.mouse.move(box["x"] + box["width"], box["y"] + 10, steps=8)
    expect(user.page.locator("#plot-village-bugs")).to_contain_text("A bug lives 10 days")
    user.page.mouse.up()
    user.page.get_by_label("From year", exact=True).last.press("ArrowRight")
    assert user.settled().address.scenario.link == "/village?d_m@10=0.1&d_m@21=0.00327"


def test_a_year_is_dragged_on_any_plot_with_the_changes_that_share_it(visit):
    user = visit("/control?mu_v@10=0.03&q@10=0.9&mu_v@30=0.005")
    area = user.page.locator("#plot-control-animals .nsewdrag").bounding_box()
    entries = user.page.evaluate("history.length")
    user.page.mouse.move(area["x"] + 0.2 * area["width"], area["y"] + 60)
    user.page.mouse.down()
    user.page.mouse.move(area["x"] + 0.5 * area["width"], area["y"] + 70, steps=12)
    user.page.mouse.up()
    assert user.settled().address.scenario.link == "/control?mu_v@25=0.03&q@25=0.9&mu_v@30=0.005"
    assert user.page.evaluate("history.length") == entries
    handle = user.page.locator("#plot-control-people .handle").last.bounding_box()
    first = user.page.locator("#plot-control-people .nsewdrag").bounding_box()
    assert handle["x"] + handle["width"] / 2 == pytest.approx(first["x"] + first["width"] / 2, abs=1.5)


def test_of_two_years_whose_grips_overlap_a_press_takes_the_nearer(visit):
    user = visit("/control?mu_v@10=0.03&mu_v@11=0.005")
    area = user.page.locator("#plot-control-animals .nsewdrag").bounding_box()
    user.page.mouse.move(area["x"] + 0.2 * area["width"], area["y"] + 60)
    user.page.mouse.down()
    user.page.mouse.move(area["x"] + 0.1 * area["width"], area["y"] + 60, steps=6)
    user.page.mouse.up()
    assert user.settled().address.scenario.link == "/control?mu_v@5=0.03&mu_v@11=0.005"


def test_a_year_is_moved_on_the_plot_by_keys_however_fast_they_come(visit):
    user = visit(SPRAYED)
    user.page.get_by_role("slider", name="Bug death rate, from year 10").focus()
    for _press in range(4):
        user.page.keyboard.press("ArrowRight")
    assert user.settled().address.scenario.link == "/village?d_m@14=0.012&d_m@20=0.00327"
    user.page.keyboard.press("End")
    assert user.settled().address.scenario.link == "/village?d_m@19=0.012&d_m@20=0.00327"
    assert "stops short" in user.text("#changes .remark")
