"""Works a slider in Chromium, and watches the frames in which a curve changes."""

import statistics
import time
from typing import NamedTuple

from playwright.sync_api import Browser, Locator, Page

# Every page is timed alike: from the key's own time stamp to the first frame after the curve's path changes.
_WATCH = """(selector) => {
    window.frames_ = [];
    window.slid = [];
    let hasSlid = false;
    addEventListener('keydown', (event) => (window.pressed = event.timeStamp), true);
    addEventListener('input', () => (hasSlid = true), true);
    const path = () => [...document.querySelectorAll(selector)].map((line) => line.getAttribute('d')).join();
    let last = path();
    const look = () => {
        const now = path();
        if (now !== last) frames_.push(performance.now());
        if (hasSlid) slid.push(now !== last);
        last = now;
        hasSlid = false;
        requestAnimationFrame(look);
    };
    look();
}"""
_WITHOUT_SOLVER = """addEventListener('DOMContentLoaded', () => {
    document.querySelector('meta[name=preview]').content = '/none';
})"""


def opened(browser: Browser, url: str, curve: str, *, solving: bool = True) -> Page:
    """Without `solving`, the browser's solver never arrives, so that the server draws every move."""
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    if not solving:
        page.add_init_script(_WITHOUT_SOLVER)
    page.goto(url)
    page.wait_for_selector(curve, state="attached", timeout=120_000)
    watch(page, curve)
    return page


def watch(page: Page, curve: str) -> None:
    """Begin to note the frames in which the paths that a selector finds change."""
    page.evaluate(_WATCH, curve)


def slider_of(page: Page, name: str) -> Locator:
    return page.locator(f"[data-parameter={name}] input[type=range]")


def key_to_plot(page: Page, slider: Locator, presses: int = 25, pause: int = 450) -> float:
    """In milliseconds, but for the first presses."""
    slider.focus()
    times = []
    for number in range(presses):
        page.evaluate("() => (frames_.length = 0)")
        page.keyboard.press("ArrowRight" if number < presses / 2 else "ArrowLeft")
        page.wait_for_timeout(pause)
        page.wait_for_function("() => frames_.length")
        times.append(page.evaluate("() => frames_[0] - pressed"))
    return float(statistics.median(times[3:]))


class Drag(NamedTuple):
    redraws: float  # a second
    followed: float  # the share of the frames in which the slider moved that have a new curve


def drag(page: Page, slider: Locator, seconds: float = 4) -> Drag:
    """The pointer goes to and fro over the middle of the track, with a move every 16 ms at most."""
    box = slider.bounding_box()
    assert box is not None
    x = box["x"] + box["width"] * 0.35
    y = box["y"] + box["height"] / 2
    session = page.context.new_cdp_session(page)

    def mouse(event: str, across: float) -> None:
        """Playwright's own takes two frames for each move while a button is down."""
        where = {"x": x + across, "y": y, "button": "left", "buttons": 1, "clickCount": 1}
        session.send("Input.dispatchMouseEvent", {"type": event, **where})

    mouse("mousePressed", 50)
    page.evaluate("() => (frames_.length = slid.length = 0)")
    began = time.perf_counter()
    moves = 0
    while (spent := time.perf_counter() - began) < seconds:
        time.sleep(max(moves * 0.016 - spent, 0))
        moves += 1
        mouse("mouseMoved", abs(moves % 100 - 50))
    count, slid = page.evaluate("() => [frames_.length, slid]")
    mouse("mouseReleased", abs(moves % 100 - 50))
    session.detach()
    return Drag(count / seconds, statistics.fmean(slid or [0]))
