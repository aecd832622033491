"""A user's own model: a copy of `village` on the interpreter, and the time from a key in its text to new curves."""

import statistics
from functools import partial

import numpy as np
from playwright.sync_api import Page, sync_playwright

from benchmarks.report import best_of, report
from benchmarks.watching import opened
from chagas import Scenario
from chagas.scenarios.scenario import model_of
from chagas.simulation.engines import solvers_to_try
from chagas.simulation.runs import last_day, plan_of
from scripts.harness import Server, launch_options, settle

_AFTER_THE_HATCHING_RATE = """(box) => {
    const at = box.value.indexOf('d_h = 0.0109') + 'd_h = 0.01'.length;
    box.focus();
    box.setSelectionRange(at, at);
}"""


def _seconds_at_errors(scenario: Scenario, engine: str, errors: list[float]) -> list[float]:
    """As in engines.py: each time is interpolated between those at six tolerances."""
    model = model_of(scenario)
    days = np.linspace(0, last_day(scenario), 501)
    plan = plan_of(scenario, days[-1])
    truth = next(solvers_to_try(model, plan.delay, "kernel"))(model, plan, days, 1e-12)[:, : len(model.states)]
    points = []
    for tolerance in (1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8):
        solve = partial(next(solvers_to_try(model, plan.delay, engine)), model, plan, days, tolerance)
        error = np.max(np.abs(solve()[:, : len(model.states)] - truth) / truth.max(axis=0))
        points.append((error, best_of(solve, 20)))
    return np.exp(np.interp(np.log(errors), *np.log(sorted(points)).T)).tolist()


def _key_to_curves(page: Page) -> float:
    """In milliseconds. Each key makes a text that the server has never read."""
    page.locator(".sheet textarea").evaluate(_AFTER_THE_HATCHING_RATE)
    times = []
    for digits in ("12", "34", "56", "78", "91", "23", "45", "67", "89", "13"):
        page.keyboard.press("Shift+ArrowRight")
        page.keyboard.press("Shift+ArrowRight")
        page.evaluate("() => (frames_.length = 0)")
        page.keyboard.type(digits)
        page.wait_for_function("() => frames_.length")
        times.append(page.evaluate("() => frames_[0] - pressed"))
        settle(page)
        page.locator(".sheet textarea").evaluate("(box) => (box.selectionStart = box.selectionEnd -= 2)")
    return float(statistics.median(times[1:]))


def main() -> None:
    village = Scenario("village")
    copy = Scenario.from_text(village.text)
    errors = [1e-4, 1e-6]
    pairs = zip(_seconds_at_errors(village, "jitcdde", errors), _seconds_at_errors(copy, "kernel", errors), strict=True)
    for error, (built_in, interpreted) in zip(errors, pairs, strict=True):
        report(f"jitcdde on village over its copy, at error {error:g}", built_in / interpreted, "times", least=1)
    with Server() as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(**launch_options())
        page = opened(browser, f"{server.url}{copy.link}&tab=equations", "#own-plots .js-line")
        settle(page)
        report("from the last key in the copy's text to new curves", _key_to_curves(page), "ms", most=500)
