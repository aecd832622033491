"""How many students a server holds when each drags a slider for three seconds in every ten, beside the older page.

Each page's own requests are recorded in Chromium and replayed as it would send them: on each channel one at a time,
and of those that are due, only the latest. The clients share the server's cores.
"""

import http.client
import json
import math
import random
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import numpy as np

from benchmarks.checkouts import TODAY, before_the_browser_solved
from benchmarks.report import report
from benchmarks.watching import drag, opened, slider_of
from chagas.models.registry import MODELS
from scripts.client import envelope
from scripts.harness import Server, chromium, settle

DRAG = 3  # seconds
PERIOD = 10
PATIENCE = 0.25  # for 95% of the verdicts
RESOLUTION = 1.1  # the search ends when the most that were held and the fewest that were not are this close
_RECORD = """() => {
    window.sent = [];
    const send = fetch;
    addEventListener('pointerdown', () => (window.began = performance.now()), true);
    window.fetch = (address, options) => {
        sent.push([(performance.now() - began) / 1000, JSON.parse(options.body)]);
        return send(address, options);
    };
}"""


@dataclass(frozen=True)
class Request:
    due: float  # seconds after the press
    channel: str
    fields: dict[str, Any]


Recording = list[Request]


def record(server: Server) -> list[Recording]:
    """A drag of each slider on the first screen of `village`."""
    recordings = []
    with chromium() as browser:
        for name in MODELS["village"].start_here:
            page = opened(browser, f"{server.url}/village", "#view .js-line")
            settle(page)
            page.wait_for_timeout(1000)
            page.evaluate(_RECORD)
            drag(page, slider_of(page, name), DRAG)
            settle(page)
            calls = page.evaluate("sent")
            recordings.append(
                [Request(due, call["output"].partition("-")[0], call["inputs"][0]["value"]) for due, call in calls]
            )
            page.close()
    return recordings


def _replay(port: int, requests: Recording, began: float, own: str) -> list[tuple[float, float]]:
    """For each request that is sent: when it was due, and the seconds until its answer. An error takes for ever."""
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
    headers = {"Content-Type": "application/json", "Accept-Encoding": "gzip"}
    times = []
    for request, following in zip(requests, [*requests[1:], None], strict=False):
        if following and began + following.due <= time.perf_counter():
            continue
        time.sleep(max(began + request.due - time.perf_counter(), 0))
        link = request.fields["link"]
        fields = request.fields | {"link": f"{link}{'&' if '?' in link else '?'}{own}"}
        body = json.dumps(envelope(request.channel, fields))
        try:
            connection.request("POST", "/_dash-update-component", body, headers)
            response = connection.getresponse()
            response.read()
            seconds = time.perf_counter() - began - request.due if response.status == 200 else math.inf
        except (OSError, http.client.HTTPException):
            connection.close()
            seconds = math.inf
        times.append((began + request.due, seconds))
    connection.close()
    return times


def verdict_times(port: int, recordings: list[Recording], students: int) -> list[float]:
    """Over one period, after a lead-in as long as a drag. Every drag is of another village, so no cache can help."""
    draws = random.Random(students)
    start = time.perf_counter() + 0.5
    phases = [draws.uniform(0, PERIOD) for _student in range(students)]
    presses = sorted(phases + [phase + PERIOD for phase in phases if phase < DRAG])
    channels: dict[str, list[Any]] = {"page": [], "later": []}
    with ThreadPoolExecutor(2 * len(presses)) as pool:
        for press in presses:
            recording = draws.choice(recordings)
            own = f"N_house={draws.uniform(3.9, 4.1)}"
            time.sleep(max(start + press - time.perf_counter(), 0))
            for channel, replays in channels.items():
                requests = [each for each in recording if each.channel == channel]
                replays.append(pool.submit(_replay, port, requests, start + press, own))
    if any(math.isinf(seconds) for replay in channels["later"] for _due, seconds in replay.result()):
        return [math.inf]
    answers = [answer for replay in channels["page"] for answer in replay.result()]
    return [seconds for due, seconds in answers if DRAG <= due - start <= DRAG + PERIOD or math.isinf(seconds)]


def _holds(server: Server, recordings: list[Recording], students: int) -> bool:
    times = verdict_times(server.port, recordings, students)
    slow = float(np.percentile(times, 95, method="higher"))
    print(f"    {students} students: half within {statistics.median(times):.3f} s, and 95% within {slow:.3f} s")
    return slow <= PATIENCE and math.isfinite(max(times))


@dataclass
class Search:
    """For the most students that a server holds."""

    server: Server
    recordings: list[Recording]
    guess: int
    held: int = 0
    failed: float = math.inf

    @property
    def is_over(self) -> bool:
        return self.failed <= max(RESOLUTION * self.held, self.held + 2)

    def step(self) -> None:
        if _holds(self.server, self.recordings, self.guess):
            self.held = self.guess
        else:
            self.failed = self.guess
        if math.isinf(self.failed):
            self.guess = round(1.4 * self.held)
        else:
            self.guess = round(math.sqrt(self.held * self.failed) or self.failed / 1.4)


def main() -> None:
    with before_the_browser_solved().server() as old, TODAY.server() as new:
        before = Search(old, record(old), guess=40)
        now = Search(new, record(new), guess=160)
        while searches := [each for each in (before, now) if not each.is_over]:
            for search in searches:
                search.step()
        held = f"students with 95% of verdicts within 250 ms, {now.held} over {before.held}"
        report(held, now.held / max(before.held, 1), "times", least=4)
        times = verdict_times(new.port, now.recordings, 2 * now.held)
        report("with twice as many, 95% of verdicts within", 1000 * np.percentile(times, 95, method="higher"), "ms")
        report("errors", float(np.isinf(times).sum()), most=0)
