"""The real first screen in Chromium, beside a plain Dash page."""

import statistics
import sys
import time

from playwright.sync_api import Browser, Locator, Page

from benchmarks.report import report
from scripts.harness import Server, chromium, free_port, settle

# Both pages are timed alike: from the key's own time stamp to the first frame after the curve's path changes.
_WATCH = """(selector) => {
    window.frames_ = [];
    addEventListener('keydown', (event) => (window.pressed = event.timeStamp), true);
    const path = () => [...document.querySelectorAll(selector)].map((line) => line.getAttribute('d')).join();
    let last = path();
    const look = () => {
        if (path() !== last) frames_.push(performance.now());
        last = path();
        requestAnimationFrame(look);
    };
    look();
}"""


def opened(browser: Browser, url: str, curve: str) -> Page:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.goto(url)
    page.wait_for_selector(curve, state="attached", timeout=120_000)
    page.evaluate(_WATCH, curve)
    return page


def key_to_plot(page: Page, slider: Locator, presses: int = 25) -> float:
    """In milliseconds, but for the first presses."""
    slider.focus()
    times = []
    for number in range(presses):
        page.evaluate("() => (frames_.length = 0)")
        page.keyboard.press("ArrowRight" if number < presses / 2 else "ArrowLeft")
        page.wait_for_timeout(450)
        times.append(page.evaluate("() => frames_[0] - pressed"))
    return float(statistics.median(times[3:]))


def _redraws(page: Page, slider: Locator, seconds: float = 4) -> float:
    """The pointer goes to and fro over the middle of the track, with a move every 16 ms at most."""
    box = slider.bounding_box()
    assert box is not None
    x, y = box["x"] + box["width"] * 0.35, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.evaluate("() => (frames_.length = 0)")
    began, moves = time.perf_counter(), 0
    while (spent := time.perf_counter() - began) < seconds:
        moves += 1
        page.mouse.move(x + abs(moves % 100 - 50), y)
        time.sleep(max(moves * 0.016 - spent, 0))
    count = page.evaluate("() => frames_.length")
    page.mouse.up()
    return float(count / seconds)


def _map_lag(page: Page) -> float:
    """From letting go of a slider to a current map."""
    page.evaluate("() => addEventListener('pointerup', (event) => (window.released = event.timeStamp), true)")
    box, times = page.locator("[data-parameter=tau] input[type=range]").bounding_box(), []
    assert box is not None
    for i in range(7):
        page.mouse.move(box["x"] + 60, box["y"] + 10)
        page.mouse.down()
        page.mouse.move(box["x"] + 80 + 5 * i, box["y"] + 10, steps=8)
        page.mouse.up()
        page.wait_for_timeout(800)
        times.append(page.evaluate("() => frames_.at(-1) - released"))
    return float(statistics.median(times))


def _control_against_trajectories(browser: Browser, site: str) -> tuple[float, float]:
    """Redraws a second, by turns. On Control it watches the infected against chickens, without the marker's line."""
    curves = {
        "/control": "#plot-control-people .js-line",
        "/control?tab=control": "#plot-N_nt-share .scatterlayer .trace:not(:last-child) .js-line",
    }
    rates: dict[str, list[float]] = {link: [] for link in curves}
    for link in [*curves] * 3:
        page = opened(browser, site + link, curves[link])
        settle(page)
        rates[link].append(_redraws(page, page.locator("[data-parameter=mu_v] input[type=range]")))
        page.close()
    on_trajectories, on_control = map(statistics.median, rates.values())
    return on_trajectories, on_control


def main() -> None:
    port = free_port()
    plain = [
        sys.executable,
        "-m",
        "gunicorn",
        "-b",
        f"127.0.0.1:{port}",
        "-w2",
        "--threads=8",
        "benchmarks.plain_page:server",
    ]
    with chromium() as browser:
        with Server(plain, port=port) as server:
            page = opened(browser, server.url, "#figure .js-line")
            slow = key_to_plot(page, page.locator("#d_h [role=slider]"))
            report("plain page, key to plot", slow, "ms")
            report("plain page, redraws in a drag", _redraws(page, page.locator("#d_h .dash-slider-root")), "a second")
            page.close()
        with Server() as server:
            for link, curve, name, least in (("stages", "house", "spray_rate", 8), ("village", "dogs", "d_h", 15)):
                page = opened(browser, f"{server.url}/{link}", f"#plot-{link}-{curve} .js-line")
                settle(page)
                slider = page.locator(f"[data-parameter={name}] input[type=range]")
                report(f"{link}, key to plot", quick := key_to_plot(page, slider), "ms")
                report(f"{link}, redraws in a drag", _redraws(page, slider), "a second", least=least)
                page.close()
            on_trajectories, on_control = _control_against_trajectories(browser, server.url)
            report("control, redraws in a drag on Trajectories", on_trajectories, "a second")
            report("control, redraws in a drag on Control", on_control, "a second")
            report("the second over the first", on_control / on_trajectories, "times", least=0.5)
            report("plain page over village, key to plot", slow / quick, "times", least=2)
            report(
                "release to a current map",
                _map_lag(opened(browser, f"{server.url}/village?tab=stability", "#plot-map .js-fill")),
                "ms",
                most=300,
            )
