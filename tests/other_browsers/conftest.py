import platform
import sys
from pathlib import Path

import pytest

from scripts.harness import ROOT, SETTLED, Server, wait_until

PICTURES = ROOT / ".browsers/pictures"


class Student:
    def __init__(self, browser, name, site):
        self.browser = browser
        self.name = name
        self.site = site
        self.evaluate = browser.evaluate

    def open(self, link):
        self.browser.open(self.site + link)
        return self.settled()

    def wait_for(self, condition):
        wait_until(lambda: self.evaluate(f"Boolean({condition}) || watched.errors.length > 0"), 60)
        assert self.evaluate("watched.errors") == []
        return self

    def settled(self):
        return self.wait_for(f"({SETTLED})()")

    def find(self, selector):
        return f"document.querySelector({selector!r})"

    def text(self, selector):
        return self.evaluate(f"{self.find(selector)}.innerText")

    def box(self, selector):
        return self.evaluate(f"{self.find(selector)}.getBoundingClientRect().toJSON()")

    def point(self, selector, across=0.5, down=0.5):
        box = self.box(selector)
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    def click(self, selector, across=0.5, down=0.5):
        self.browser.press([self.point(selector, across, down)])
        return self.settled()

    def keep(self, name, data):
        """For a person to look at."""
        PICTURES.mkdir(parents=True, exist_ok=True)
        path = PICTURES / f"{self.name}-{name}"
        path.write_bytes(data)
        return path

    def photograph(self, name):
        return self.keep(f"{name}.png", self.browser.screenshot())


@pytest.fixture(scope="session")
def site():
    with Server([sys.executable, Path(__file__).with_name("watched_server.py")]) as running:
        yield running.url
    assert "Traceback" not in running.log()


@pytest.fixture(scope="session", params=["firefox", "webkit", "chromium_109", "common_ground"])
def browser_and_name(request, tmp_path_factory):
    from tests.other_browsers import drivers  # its packages are installed by `make test-browsers` alone

    if request.param in ("chromium_109", "common_ground") and platform.machine() != "x86_64":
        pytest.skip("this Chromium 109 is built for x86-64 alone")
    with getattr(drivers, request.param)(tmp_path_factory.mktemp(request.param)) as browser:
        yield browser, request.param


@pytest.fixture
def student(browser_and_name, site):
    """Any script error fails the test."""
    user = Student(*browser_and_name, site)
    yield user
    assert user.evaluate("watched.errors") == []
