"""Fingers on sliders and in plots."""

import pytest
from playwright.sync_api import expect

from tests.browser.finger import Finger
from tests.browser.visitor import PHONE

TOUCH_LAPTOP = {"viewport": {"width": 1366, "height": 500}, "has_touch": True}
SCROLLED = "document.getElementById('controls').scrollTop"


@pytest.mark.parametrize("device", [PHONE, TOUCH_LAPTOP], ids=["phone", "laptop with a touch screen"])
def test_a_swipe_that_starts_on_a_track_only_scrolls(visit, device):
    user = visit("/village", **device)
    for share, drift in [(0.9, 0), (0.1, 45), (0.45, -20)]:
        finger = Finger(user, "d_h", share)
        position, scrolled = finger.slider.input_value(), user.page.evaluate(SCROLLED)
        finger.down()
        assert finger.slider.input_value() == position
        finger.move(drift, -90).up()
        assert user.page.evaluate(SCROLLED) > scrolled + 30
        assert finger.slider.input_value() == position
        assert user.page.url.endswith("/village")


def test_a_tap_sets_the_value_under_the_finger_as_a_click_does(visit):
    user = visit("/village", **PHONE)
    finger = Finger(user, "d_h", 0.8)
    tapped = finger.down().move(3, 2, steps=1).up().values["d_h"]
    assert tapped > 0.05
    user.type("d_h", "0.01").page.mouse.click(finger.x - 3, finger.y)
    assert user.settled().values["d_h"] == tapped


def test_a_sideways_drag_moves_the_value_live_and_never_scrolls(visit):
    user = visit("/village", **PHONE)
    finger = Finger(user, "d_h", 0.3)
    scrolled = user.page.evaluate(SCROLLED)
    finger.down().move(130, -10)
    expect(user.page.locator("#verdict")).to_contain_text("cycle")
    assert user.page.evaluate("chagas.state.dragging") == "d_h"
    finger.move(130, -80).up()
    assert finger.slider.input_value() == finger.slider.get_attribute("max")
    assert user.page.evaluate(SCROLLED) == scrolled


def test_a_touch_that_stops_the_panel_scrolling_changes_nothing(visit):
    user = visit("/village", **PHONE)
    user.page.evaluate("""() => { const panel = document.getElementById('controls'); let way = 1;
        (function coast() { panel.scrollTop += way = -way; requestAnimationFrame(coast); })(); }""")
    Finger(user, "d_h", 0.5).down().move(0, -40).up()
    assert Finger(user, "d_h", 0.9).down().up().page.url.endswith("/village")


def test_the_keyboard_still_moves_a_slider_after_a_swipe(visit):
    user = visit("/village", **PHONE)
    finger = Finger(user, "d_h", 0.9)
    finger.down().move(0, -60).up()
    finger.slider.press("ArrowRight")
    assert 0.0109 < user.settled().values["d_h"] < 0.012


def test_a_finger_drags_in_a_control_plot_and_a_swipe_there_only_scrolls(visit):
    user = visit("/control?tab=control", **PHONE)
    area = user.page.locator("#plot-mu_v-number .nsewdrag")
    width = area.bounding_box()["width"]
    Finger(user, None, 0.8, area).down().move(-0.6 * width, 5).up()
    assert 1 / user.values["mu_v"] == pytest.approx(5 * 200**0.2, rel=0.05)
    dragged = user.values["mu_v"]
    finger = Finger(user, None, 0.8, area)
    scrolled = user.page.evaluate("scroller.scrollTop")
    finger.down().move(8, -70).up()
    assert user.page.evaluate("scroller.scrollTop") > scrolled + 30
    assert user.values["mu_v"] == dragged


def test_a_finger_drags_a_changes_year(visit):
    user = visit("/village?d_m@10=0.012", **PHONE)
    width = user.page.locator(".nsewdrag").first.bounding_box()["width"]
    Finger(user, None, 0.5, user.page.locator(".handle").first).down().move(0.4 * width, 5).up()
    assert user.address.scenario.link == "/village?d_m@30=0.012"
