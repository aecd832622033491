"""Today's code against a commit's. The two are measured by turns, so that a change in the machine's speed hits both."""

import math
import statistics
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from playwright.sync_api import Locator, Page

from benchmarks.checkouts import TODAY, Checkout, checkout_of
from benchmarks.report import report
from benchmarks.watching import key_to_plot, opened
from scripts.harness import chromium, settle

ROUNDS = 21
MOST_ROUNDS = 5 * ROUNDS  # for a ratio that is still above the allowance
NOISE = 1.05  # the allowance


class Worker:
    """workloads.py, running in a checkout."""

    def __init__(self, process: "subprocess.Popen[str]") -> None:
        assert process.stdin is not None and process.stdout is not None
        self._input = process.stdin
        self._output = process.stdout
        self.workloads = self._answer().split("\t")

    def _answer(self) -> str:
        return self._output.readline().strip() or sys.exit("A checkout stopped. Its error is above.")

    def seconds(self, workload: str) -> float:
        print(workload, file=self._input, flush=True)
        return float(self._answer())


@contextmanager
def _worker(checkout: Checkout) -> Iterator[Worker]:
    command = [checkout.python, "-P", str(Path(__file__).with_name("workloads.py"))]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, cwd=checkout.folder, stdin=pipe, stdout=pipe, text=True) as process:
        yield Worker(process)


def by_turns(what: str, before: Callable[[], float], now: Callable[[], float]) -> None:
    """Each gives seconds. The figure is the median of all the rounds' ratios, and who goes first alternates."""
    before()
    now()
    earlier: list[float] = []
    later: list[float] = []
    ratio = math.inf
    for number in range(MOST_ROUNDS):
        if number % ROUNDS == 0 and ratio <= NOISE:
            break
        turns = [(before, earlier), (now, later)]
        for measure, times in reversed(turns) if number % 2 else turns:
            times.append(measure())
        ratio = statistics.median(new / old for old, new in zip(earlier, later, strict=True))
    medians = f"{1000 * statistics.median(later):.1f} ms over {1000 * statistics.median(earlier):.1f} ms"
    report(f"{what}, {medians}", ratio, "times", most=NOISE)


def _in_the_browser(before: Checkout, now: Checkout) -> None:
    def seconds(page: Page, slider: Locator) -> float:
        return key_to_plot(page, slider, presses=6) / 1000

    with chromium() as browser, before.server() as old, now.server() as new:
        measures = []
        for each in (old, new):
            page = opened(browser, f"{each.url}/village", "#plot-village-dogs .js-line")
            settle(page)
            slider = page.locator("[data-parameter=d_m] input[type=range]")
            measures.append(partial(seconds, page, slider))
        by_turns("key to plot in Chromium, village", *measures)


def main(commit: str) -> None:
    before = checkout_of(commit)
    with _worker(before) as old, _worker(TODAY) as new:
        for workload in new.workloads:
            by_turns(workload, partial(old.seconds, workload), partial(new.seconds, workload))
    _in_the_browser(before, TODAY)
