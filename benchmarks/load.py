"""A class at once, on loopback: answer times beside long work, memory, and what a visit transfers.

Every loop is bounded in time or in count. The clients share the server's cores.
"""

import random
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from typing import Any
from urllib.parse import quote

import numpy as np
import psutil
from playwright.sync_api import Page

from benchmarks.report import report
from chagas import Scenario
from chagas.models.registry import MODELS
from scripts.client import Call, caller, finish
from scripts.harness import CLASS_HOST, Server, chromium, settle

SECONDS = 20
VILLAGE = MODELS["village"]
STIFF = "dx/dt = y\ndy/dt = mu * (1 - x^2) * y - x\nmu = 1000\nx(0) = 2\ny(0) = 0\ndays = 30000"
RING = "\n".join(
    [
        f"dx{i}/dt = r * delay(x{(i - 1) % 100}, tau) / (1 + x{i}^2) - d * x{i}\nx{i}(0) = {1 + i % 3}"
        for i in range(100)
    ]
    + ["r = 0.5", "d = 0.1", "tau = 20", "days = 365000"]
)

LongWork = Callable[[Call, int], object]  # what one student does again and again, given the number of the round


def _visit(page: Page, url: str) -> float:
    """Kilobytes on the wire."""
    session, sizes = page.context.new_cdp_session(page), list[float]()
    session.send("Network.enable")
    session.on("Network.loadingFinished", lambda event: sizes.append(event["encodedDataLength"]))
    page.goto(url)
    settle(page)
    session.detach()
    return sum(sizes) / 1000


def _recorded(server: Server) -> dict[str, Any]:
    """The page's own requests for one move of a slider, by channel."""
    with chromium() as browser:
        context, url = (
            browser.new_context(viewport={"width": 1366, "height": 768}),
            f"http://{CLASS_HOST}:{server.port}/",
        )
        report("a first visit transfers", _visit(context.new_page(), url), "kB", most=2000)
        report("a second visit transfers", _visit(page := context.new_page(), url), "kB", most=100)
        sent: list[Any] = []
        page.on("request", lambda request: sent.append(request.post_data_json))
        page.locator("[data-parameter=tau] input[type=range]").press("ArrowRight")
        settle(page)
    return {call["output"].partition("-")[0]: call["inputs"][0]["value"] for call in sent if call}


def _move(draws: random.Random) -> list[list[Any]]:
    parameter = VILLAGE.parameters[draws.choice(VILLAGE.start_here)]
    return [[parameter.name, float(f"{parameter.default * 3 ** draws.uniform(-1, 1):.3g}")]]


def _student(port: int, recorded: dict[str, Any], number: int) -> list[float]:
    """Seconds for each answer, counted from when the move was due, and infinity for an error."""
    call, draws, link, shown, times = caller(port), random.Random(number), "/village", None, list[float]()
    first = time.perf_counter() + draws.random()
    for due in first + np.arange(SECONDS):
        time.sleep(max(due - time.perf_counter(), 0))
        try:
            answer = call("page", recorded["page"] | {"link": link, "edits": _move(draws)})
            times.append(time.perf_counter() - due)
            link = answer["link"]
            if answer["later"]["key"] != shown:  # the small map must be drawn again
                shown, began = answer["later"]["key"], time.perf_counter()
                call("later", recorded["later"] | {"link": link})
                times.append(time.perf_counter() - began)
        except (OSError, KeyError):
            times.append(np.inf)
    return times


def _ensemble(link: str, call: Call, turn: int) -> None:
    finish(call, f"{link}&tab=explore&tool=ensemble&seed={turn}")


def _moves_on(link: str, name: str, value: float, call: Call, turn: int) -> None:
    """Each move is to a new value, so that no cache can help."""
    call("page", {"link": link, "edits": [[name, value * (1 + turn / 1000)]]})


def _opens_three_pins(call: Call, turn: int) -> None:
    links = [f"stages?years=1000&a_N={0.3 + pin / 10 + turn / 1000:.3f}" for pin in range(4)]
    call("page", {"link": links[0] + "".join(f"&pin{pin}={quote(links[pin], safe='')}" for pin in (1, 2, 3))})


def _ensembles() -> list[LongWork]:
    links = ["/village?samples=1000"] * 3 + ["/stages?samples=200", "/control?samples=1000"]
    return [partial(_ensemble, link) for link in links]


def _costliest() -> list[LongWork]:
    """The longest run with pins, the kernel at its limit, SciPy at its limit in the GIL, and the most states."""
    return [
        _opens_three_pins,
        partial(_moves_on, "/village?years=1000&tau=1", "d_h", 5),
        partial(_moves_on, Scenario.from_text(STIFF).link, "mu", 1000),
        partial(_moves_on, f"{Scenario.from_text(RING).link}&tab=stability", "r", 0.5),
    ]


def _repeat(port: int, work: LongWork) -> int:
    """For as long as the other students move their sliders. Returns the number of rounds."""
    call = caller(port)
    end = time.perf_counter() + SECONDS + 1
    rounds = 0
    while time.perf_counter() < end:
        work(call, rounds)
        rounds += 1
    return rounds


def _class(port: int, recorded: dict[str, Any], students: int, beside: Sequence[LongWork]) -> tuple[list[float], int]:
    """The students' answer times, and how many rounds of long work were done meanwhile.

    Each client of long work is a process, or its megabytes of JSON would keep the GIL from the threads that time.
    """
    with ProcessPoolExecutor(len(beside) or 1) as processes, ThreadPoolExecutor(students) as threads:
        others = [processes.submit(_repeat, port, work) for work in beside]
        times = [each for own in threads.map(partial(_student, port, recorded), range(students)) for each in own]
    return times, sum(each.result() for each in others)


def _p95(times: list[float]) -> float:
    return 1000 * float(np.percentile(times, 95, method="higher"))


def _warm(port: int) -> None:
    for _ in range(6):
        while caller(port)("page", {"link": Scenario.from_text(STIFF).link}).get("again"):
            pass  # each answer has waited for the compiler
        for name in MODELS:
            finish(call := caller(port), f"/{name}?tab=explore&tool=ensemble&samples=5")
            call("page", {"link": name})
            call("export", {"link": f"/{name}?years=1", "form": "xlsx"})


def _memory(recorded: dict[str, Any]) -> None:
    with Server(CHAGAS_WORKERS="1") as server:
        _warm(server.port)
        (worker,), call, draws = psutil.Process(server.process.pid).children(), caller(server.port), random.Random(0)
        before = worker.memory_info().rss / 1e6
        report("a worker with all five models", before, "MB", most=450)
        for _ in range(20_000):
            call("page", recorded["page"] | {"link": "/village", "edits": _move(draws)})
        report("its growth over 20,000 runs", worker.memory_info().rss / 1e6 - before, "MB", most=25)


def answer_times() -> dict[str, Any]:
    """Returns the page's requests, as they were recorded."""
    cases = {"alone": [], "beside five ensembles": _ensembles(), "beside four on the costliest scenarios": _costliest()}
    with Server() as server:
        _warm(server.port)
        recorded = _recorded(server)
        times, _rounds = _class(server.port, recorded, 1, _ensembles()[2:4])
        report("one student beside two ensembles, slowest answer", 1000 * max(times), "ms", most=500)
        for name, beside in cases.items():
            times, rounds = _class(server.port, recorded, 60, beside)
            report(f"60 students {name} ({rounds} done), 95% within", _p95(times), "ms", most=250)
            report("errors", float(np.isinf(times).sum()), most=0)
        workers = psutil.Process(server.process.pid).children()
        report("the larger worker after that", max(each.memory_info().rss for each in workers) / 1e6, "MB")
    return recorded


def main() -> None:
    _memory(answer_times())
