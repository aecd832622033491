"""Fingers on sliders. The touches go through the browser's own input pipeline, so it scrolls and taps as on a phone."""

import itertools

import pytest
from playwright.sync_api import expect

from tests.browser.visitor import PHONE

TOUCH_LAPTOP = {"viewport": {"width": 1366, "height": 500}, "has_touch": True}
SCROLLED = "document.getElementById('controls').scrollTop"


class Finger:
    """Its events carry their own times, so a slow machine does not turn a tap into a long press."""

    def __init__(self, user, name, share):
        self.user = user
        self.rest = 0
        self.slider = user.row(name).get_by_role("slider")
        self.slider.evaluate("(slider) => slider.scrollIntoView({ block: 'center' })")
        box = self.slider.bounding_box()
        self.x = box["x"] + share * box["width"]
        self.y = box["y"] + box["height"] / 2
        self.session = user.page.context.new_cdp_session(user.page)
        self.times = itertools.count(user.page.evaluate("Date.now() / 1000"), 0.016)

    def _send(self, kind, points):
        event = {"type": kind, "touchPoints": points, "timestamp": next(self.times)}
        self.session.send("Input.dispatchTouchEvent", event)
        return self

    def down(self):
        return self._send("touchStart", [{"x": self.x, "y": self.y}])

    def move(self, across, down, steps=10):
        self.rest = steps  # a finger that rests before it lifts leaves the panel still
        for _ in range(steps):
            self.x += across / steps
            self.y += down / steps
            self._send("touchMove", [{"x": self.x, "y": self.y}])
        return self

    def up(self):
        next(itertools.islice(self.times, self.rest, None))
        self._send("touchEnd", [])
        return self.user.settled()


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
