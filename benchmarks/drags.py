"""Drags over a slow network and on a slow processor, and what one costs the server. Each is beside the older page.

`python -m benchmarks.drags` measures `stages` alone, which needs no older page.
"""

import statistics
from functools import partial
from typing import NamedTuple

import psutil
from playwright.sync_api import Browser, Page

from benchmarks.checkouts import TODAY, before_the_browser_solved
from benchmarks.report import report
from benchmarks.watching import drag, key_to_plot, opened, slider_of
from scripts.harness import Server, chromium, settle

LATENCY = 200  # milliseconds
NEAR = 10  # milliseconds, as on a classroom's network
PHONE = 4  # times slower than this processor
NO_WORSE = 0.9  # a drag on a phone has so few redraws that one or two are a tenth
TWO_FRAMES = 2000 / 60
ROUNDS = 3
SLIDERS = {"village": "d_h", "control": "mu_v", "blowfly": "d_m", "sylvatic": "lambda_h", "stages": "spray_rate"}
CURVES = "#view .js-line:not([style*=dasharray])"  # not the steady states

# Chromium slows only a page's own thread. So a worker's clock runs fast, and it waits out the difference.
# It waits idle, as a phone takes no processor from its server.
_SLOW_WORKER = """(times) => {
    const now = performance.now.bind(performance), post = postMessage.bind(self);
    performance.now = () => times * now();
    self.postMessage = (delivery) => setTimeout(post, delivery.milliseconds * (1 - 1 / times), delivery);
}"""


def _ready(browser: Browser, server: Server, model: str, *, solving: bool = True) -> Page:
    page = opened(browser, f"{server.url}/{model}", CURVES, solving=solving)
    settle(page)
    page.wait_for_timeout(1500)  # as long as it takes to reach for a slider
    return page


class Felt(NamedTuple):
    redraws: float
    followed: float
    key: float


def _slow_down(page: Page, *, latency: int, slowed: int) -> None:
    session = page.context.new_cdp_session(page)
    session.send("Network.enable")
    unlimited = {"offline": False, "downloadThroughput": -1, "uploadThroughput": -1}
    session.send("Network.emulateNetworkConditions", unlimited | {"latency": latency})
    session.send("Emulation.setCPUThrottlingRate", {"rate": slowed})
    for worker in page.workers:
        worker.evaluate(_SLOW_WORKER, slowed)


def _from_afar(browser: Browser, server: Server, model: str, slowed: int) -> Felt:
    page = _ready(browser, server, model)
    _slow_down(page, latency=LATENCY, slowed=slowed)
    slider = slider_of(page, SLIDERS[model])
    dragged = drag(page, slider)
    settle(page)
    key = key_to_plot(page, slider, presses=8, pause=500 + 200 * slowed)
    page.close()
    return Felt(dragged.redraws, dragged.followed, key)


def _report_from_afar(model: str, slowed: int, before: Felt, now: Felt) -> None:
    """The targets are for a processor at its own speed."""
    what = model if slowed == 1 else f"{model}, {slowed} times slower"
    is_quick = model != "stages" and slowed == 1
    least = None if slowed > 1 else 6 if is_quick else 2
    rates = f"{now.redraws:.1f} redraws a second over {before.redraws:.1f}"
    report(f"{what}, {rates}", now.redraws / before.redraws, "times", least=least)
    report(f"{what}, moved frames with a new curve", 100 * now.followed, "%", least=80 if is_quick else None)
    report(f"{what}, key to plot, against {before.key:.0f} ms", now.key, "ms", most=TWO_FRAMES if is_quick else None)


def _redraws_of_stages(browser: Browser, server: Server, *, latency: int, slowed: int, solving: bool) -> float:
    page = _ready(browser, server, "stages", solving=solving)
    _slow_down(page, latency=latency, slowed=slowed)
    redraws = drag(page, slider_of(page, SLIDERS["stages"]), seconds=4 if slowed == 1 else 10).redraws
    page.close()
    return redraws


def _report_slow_phone(browser: Browser, server: Server, latency: int, rounds: int) -> None:
    """Against the same page without its solver, in turns, so that both meet the same load on the machine."""
    redraws = partial(_redraws_of_stages, browser, server, latency=latency, slowed=PHONE)
    pairs = [(redraws(solving=True), redraws(solving=False)) for _round in range(rounds)]
    raced, served = map(statistics.median, zip(*pairs, strict=True))
    what = (
        f"stages, {PHONE} times slower, {latency} ms away, {raced:.1f} redraws a second over the server's {served:.1f}"
    )
    report(what, raced / served, "times", least=NO_WORSE)


def report_stages(rounds: int = ROUNDS) -> None:
    """The costliest model to solve: on this processor, and on a slow phone that is near its server or far from it."""
    with chromium() as browser, TODAY.server() as server:
        rates = [
            _redraws_of_stages(browser, server, latency=LATENCY, slowed=1, solving=True) for _round in range(rounds)
        ]
        report("stages, redraws in a drag", statistics.median(rates), "a second", least=25)
        for latency in (NEAR, LATENCY):
            _report_slow_phone(browser, server, latency, rounds)


class Cost(NamedTuple):
    seconds: float  # of the server's processor
    kilobytes: float  # sent and received


def _processor_time(server: Server) -> float:
    workers = psutil.Process(server.process.pid).children(recursive=True)
    return float(sum(each.cpu_times().user + each.cpu_times().system for each in workers))


def _cost_of_a_drag(browser: Browser, server: Server) -> Cost:
    """From the press until the page is at rest again, with its map."""
    page = _ready(browser, server, "village")
    sizes: list[float] = []
    session = page.context.new_cdp_session(page)
    session.send("Network.enable")
    session.on("Network.loadingFinished", lambda event: sizes.append(event["encodedDataLength"]))
    session.on("Network.requestWillBeSent", lambda event: sizes.append(len(event["request"].get("postData", ""))))
    before = _processor_time(server)
    drag(page, slider_of(page, "d_m"), seconds=3)
    settle(page)
    cost = Cost(_processor_time(server) - before, sum(sizes) / 1000)
    page.close()
    return cost


def _report_cost(browser: Browser, old: Server, new: Server) -> None:
    rounds = [[_cost_of_a_drag(browser, server) for server in (old, new)] for _round in range(ROUNDS)]
    before, now = (Cost(*map(statistics.median, zip(*costs, strict=True))) for costs in zip(*rounds, strict=True))
    times = f"{now.seconds:.2f} s over {before.seconds:.2f} s"
    report(f"a drag of 3 s on loopback, processor time, {times}", now.seconds / before.seconds, "times", most=0.2)
    sizes = f"{now.kilobytes:.0f} kB over {before.kilobytes:.0f} kB"
    report(f"the same, bytes, {sizes}", now.kilobytes / before.kilobytes, "times", most=0.1)


def main() -> None:
    with chromium() as browser, before_the_browser_solved().server() as old, TODAY.server() as new:
        for slowed in (1, PHONE):
            for model in SLIDERS:
                before, now = (_from_afar(browser, server, model, slowed) for server in (old, new))
                _report_from_afar(model, slowed, before, now)
        _report_cost(browser, old, new)
    report_stages()


if __name__ == "__main__":
    report_stages()
