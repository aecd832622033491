"""A first visit over a slow network: when the verdict and the curves come, and a drag while Plotly is on its way."""

import json
import time

from playwright.sync_api import Browser

from benchmarks.report import report
from benchmarks.watching import drag, slider_of, watch
from scripts.harness import Server, chromium, settle

SLOW_NETWORK = {"offline": False, "latency": 400, "downloadThroughput": 50_000, "uploadThroughput": 50_000}  # ms, B/s
CURVES = "#view .stand-in [data-trace], #view .js-line"
# The first frame in which each thing is on the page.
_NOTE_ARRIVALS = """(selectors) => {
    window.arrivals = {};
    const look = () => {
        const now = performance.now();
        for (const [name, selector] of Object.entries(selectors)) {
            if (document.querySelector(selector)) arrivals[name] ??= now;
        }
        if (window.chagas?.preview?.isReady()) arrivals.solver ??= now;
        requestAnimationFrame(look);
    };
    look();
}"""


def _visit(browser: Browser, site: str, link: str, slider: str) -> None:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    session = page.context.new_cdp_session(page)
    requests: list[float] = []  # when each began, in seconds since 1970
    session.on("Network.requestWillBeSent", lambda event: requests.append(event["wallTime"]))
    session.send("Network.enable")
    session.send("Network.emulateNetworkConditions", SLOW_NETWORK)
    selectors = {"verdict": "#verdict .sentence", "curves": CURVES, "plotly": "#view .js-line"}
    page.add_init_script(f"({_NOTE_ARRIVALS})({json.dumps(selectors)})")
    page.goto(f"{site}/{link}", wait_until="commit")
    page.wait_for_function("() => window.arrivals?.solver && arrivals.curves", timeout=120_000)
    watch(page, CURVES)
    redraws = drag(page, slider_of(page, slider)).redraws
    released = time.perf_counter()
    page.wait_for_function("() => chagas.state.drawnMove === chagas.state.move", timeout=120_000)
    answered_after = time.perf_counter() - released
    settle(page)
    arrivals, origin = page.evaluate("() => [arrivals, performance.timeOrigin]")
    page.close()

    before_curves = sum(1000 * began < origin + arrivals["curves"] for began in requests)
    report(f"{link}, verdict", arrivals["verdict"] / 1000, "s")
    report(f"{link}, first curves over verdict", arrivals["curves"] / arrivals["verdict"], "times", most=1.2)
    report(f"{link}, requests before the first curves", before_curves, most=25)
    report(f"{link}, the browser's solver is ready", arrivals["solver"] / 1000, "s")
    report(f"{link}, redraws in a drag while Plotly loads", redraws, "a second")
    report(f"{link}, from its release to the server's curves", answered_after, "s")
    report(f"{link}, Plotly takes over", arrivals["plotly"] / 1000, "s")


def main() -> None:
    with chromium() as browser, Server() as server:
        for link, slider in (("village", "d_h"), ("stages", "spray_rate")):
            warming = browser.new_page()  # a server's first answer loads its engine, which is no part of the network
            warming.goto(f"{server.url}/{link}")
            settle(warming)
            warming.close()
            _visit(browser, server.url, link, slider)
