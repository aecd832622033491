"""Runs with chance: their speed against an exact run, and their memory."""

import statistics
import subprocess
import sys
from functools import partial
from pathlib import Path

import numpy as np

import chagas
from benchmarks.report import best_of, report
from chagas.experiments.chance.runs import chance_plan, usual_days
from chagas.models.registry import MODELS
from chagas.simulation.chance.engine import random_run
from chagas.simulation.chance.source import events_source
from chagas.simulation.numba_build import compiled

# Linux can forget a process's peak, which is then that of the run alone.
_PEAK = """
import pathlib, re, chagas
chagas.random_runs(chagas.Scenario("village"), [1], runs=1)
pathlib.Path("/proc/self/clear_refs").write_text("5")
peak = lambda: int(re.search(r"VmHWM:\\s+(\\d+)", pathlib.Path("/proc/self/status").read_text())[1])
before = peak()
chagas.random_runs(chagas.Scenario("village"), [365 * {years}], runs=3)
print((peak() - before) / 1000)
"""


def _speed() -> None:
    model = MODELS["village"]
    scenario = chagas.Scenario("village")
    plan = chance_plan(scenario, usual_days(scenario))
    source = events_source(model) + Path(__file__).with_name("exact_events.py").read_text("utf-8")
    exact_run = compiled("exact", model, source).exact_run

    def exact() -> int:
        return exact_run(plan.pools.copy(), plan.constants[0], plan.delay, plan.days[-1], np.random.default_rng(0))

    pairs = [(best_of(exact, 1), best_of(partial(random_run, model, plan, 0, 0))) for _round in range(7)]
    slow, quick = (1000 * statistics.median(times) for times in zip(*pairs, strict=True))
    what = f"50 years of village, {exact():,} exact events in {slow:.0f} ms over leaps in {quick:.1f} ms"
    report(what, statistics.median(one / other for one, other in pairs), "times", least=30)
    report("200 such runs", best_of(partial(chagas.random_runs, scenario), 2), "s")


def _growth(years: int) -> float:
    return float(subprocess.check_output([sys.executable, "-c", _PEAK.format(years=years)], text=True))


def main() -> None:
    _speed()
    report("peak memory of 1,000 years less 10", _growth(1000) - _growth(10), "MB", most=1)
