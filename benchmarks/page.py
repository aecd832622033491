"""The real first screen in Chromium, beside a plain Dash page."""

import statistics
import sys

from playwright.sync_api import Browser, Page

from benchmarks.report import report
from benchmarks.watching import drag, key_to_plot, opened, slider_of
from scripts.harness import Server, chromium, free_port, settle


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
    """Redraws a second, by turns, where the server draws both.

    On Control it watches the infected against chickens, without the marker's line.
    """
    curves = {
        "/control": "#plot-control-people .js-line",
        "/control?tab=control": "#plot-N_nt-share .scatterlayer .trace:not(:last-child) .js-line",
    }
    rates: dict[str, list[float]] = {link: [] for link in curves}
    for link in [*curves] * 3:
        page = opened(browser, site + link, curves[link], solving="tab" in link)
        settle(page)
        rates[link].append(drag(page, slider_of(page, "mu_v")).redraws)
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
            report(
                "plain page, redraws in a drag", drag(page, page.locator("#d_h .dash-slider-root")).redraws, "a second"
            )
            page.close()
        with Server() as server:
            for link, curve, name, least in (("stages", "house", "spray_rate", 8), ("village", "dogs", "d_h", 15)):
                page = opened(browser, f"{server.url}/{link}", f"#plot-{link}-{curve} .js-line")
                settle(page)
                slider = slider_of(page, name)
                report(f"{link}, key to plot", quick := key_to_plot(page, slider), "ms")
                report(f"{link}, redraws in a drag", drag(page, slider).redraws, "a second", least=least)
                page.close()
            on_trajectories, on_control = _control_against_trajectories(browser, server.url)
            report("control, redraws in a drag on Trajectories, drawn by the server", on_trajectories, "a second")
            report("control, redraws in a drag on Control", on_control, "a second")
            report("the second over the first", on_control / on_trajectories, "times", least=0.5)
            report("plain page over village, key to plot", slow / quick, "times", least=2)
            report(
                "release to a current map",
                _map_lag(opened(browser, f"{server.url}/village?tab=stability", "#plot-map .js-fill")),
                "ms",
                most=300,
            )
