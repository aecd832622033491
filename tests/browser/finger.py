"""Touches that go through the browser's own input pipeline, so that it scrolls and taps as on a phone."""

import itertools


class Finger:
    """Its events carry their own times, so a slow machine does not turn a tap into a long press."""

    def __init__(self, user, name, share, target=None):
        """On a parameter's slider, or on any other element."""
        self.user = user
        self.rest = 0
        self.slider = target or user.row(name).get_by_role("slider")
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
