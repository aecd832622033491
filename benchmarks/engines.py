"""Time against error for both delay engines, growth with the length of a run, and the region map."""

import subprocess
import sys
from functools import partial

import numpy as np

from benchmarks.report import best_of, report
from chagas import Scenario
from chagas.experiments.batches import completed
from chagas.experiments.ensembles import Ensemble
from chagas.experiments.maps import RegionMap
from chagas.experiments.measuring import variants
from chagas.scenarios.scenario import model_of
from chagas.simulation.engines import ENGINES
from chagas.simulation.runs import last_day, plan_of, run
from chagas.stability.regions import region_grid

_PEAK_MEMORY = """
import re, sys, numpy, chagas
def peak(): return int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
def go(years): chagas.simulate(chagas.Scenario(sys.argv[1]), numpy.linspace(0, 365 * years, 101), engine="kernel")
go(100); before = peak(); go(1000); print((peak() - before) / 1024)
"""


def _time_against_error(name: str, target: float) -> None:
    """The error is the largest over all states and days, as a share of that state's largest value."""
    scenario = Scenario(name)
    model, days = model_of(scenario), np.linspace(0, last_day(scenario), 501)
    plan = plan_of(scenario, days[-1])
    truth, curves = ENGINES["kernel"](model, plan, days, 1e-12), {}
    for engine in ("jitcdde", "kernel"):
        points = []
        for tolerance in (1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8):
            solve = partial(ENGINES[engine], model, plan, days, tolerance)
            error = np.max(np.abs(solve() - truth) / np.maximum(truth.max(axis=0), 1e-9))
            points.append((error, best_of(solve, 2 if model.slow else 20)))
            print(f"    {name} {engine} tolerance {tolerance:.0e}: {1000 * points[-1][1]:8.3f} ms, error {error:.1e}")
        curves[engine] = np.log(sorted(points)).T
    for error in (1e-3, 1e-4) if model.slow else (1e-4, 1e-6):
        slow, quick = (np.exp(np.interp(np.log(error), *curves[engine])) for engine in ("jitcdde", "kernel"))
        report(f"{name}, jitcdde over kernel at error {error:g}", slow / quick, "times", least=target)


def _growth(name: str, **values: float) -> None:
    def seconds(years: int) -> float:
        scenario = Scenario(name, years=years, **values)
        return best_of(lambda: run(scenario, np.linspace(0, last_day(scenario), 101), engine="kernel"), 3)

    report(f"{name}, time of 1,000 years over 100", seconds(1000) / seconds(100), "times", most=11)
    if sys.platform == "linux":
        extra = subprocess.check_output([sys.executable, "-c", _PEAK_MEMORY, name])
        report(f"{name}, peak memory of 1,000 years less 100", float(extra), "MB")


def _many_runs(name: str, samples: int) -> None:
    ensemble = Ensemble(Scenario(name), samples=samples)

    def loop() -> None:
        for scenario in filter(None, variants(ensemble.scenario, ensemble.drawn, drawn=True)):
            run(scenario, ensemble.days, engine="jitcdde", tolerance=ensemble.care.tolerance)

    quick, slow = best_of(lambda: completed(ensemble), 2), best_of(loop, 1)
    report(f"{samples} runs of {name}", quick, "s")
    report(f"{samples} runs of {name}, a loop over jitcdde over that", slow / quick, "times", least=5)


def main() -> None:
    drawn = RegionMap.of(Scenario("village"))
    grid = partial(region_grid, model_of(drawn.scenario), drawn.scenario.values, drawn.chart, drawn.x, drawn.y, 200)
    report("200 × 200 map of Theorem 1", 1000 * best_of(grid), "ms", most=50)
    _time_against_error("village", 10)
    _time_against_error("stages", 5)
    _growth("village", d_h=0.09)
    _growth("stages")
    _many_runs("village", 1000)
    _many_runs("stages", 200)
