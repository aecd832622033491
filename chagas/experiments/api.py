"""The experiments as functions for a notebook. Their keywords are the link's keys; see docs/api.md."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from chagas.experiments import comparisons
from chagas.experiments.batches import Experiment, Result, completed, table_of
from chagas.experiments.bifurcations import Bifurcation
from chagas.experiments.campaigns import burdens
from chagas.experiments.chance.runs import RandomRuns
from chagas.experiments.chance.sweeps import any_sweep
from chagas.experiments.elasticities import Elasticities
from chagas.experiments.ensembles import Ensemble
from chagas.experiments.levers import Levers
from chagas.experiments.maps import RegionMap
from chagas.experiments.measures import measures_of
from chagas.experiments.sensitivity import Sensitivity
from chagas.experiments.spectra import roots_of
from chagas.scenarios.ranges import Range, Ranges
from chagas.scenarios.scenario import Scenario
from chagas.simulation.detailed import detailed_run

if TYPE_CHECKING:
    from pandas import DataFrame


# By the name of its function or tool, each batched experiment and the keys of a link that it takes.
EXPERIMENTS: dict[str, tuple[Callable[..., Experiment], tuple[str, ...]]] = {
    "levers": (Levers, ()),
    "measures": (measures_of, ("goal",)),
    "sweep": (any_sweep, ("x", "y", "xrange", "yrange", "outcome", "grid", "samples", "seed")),
    "bifurcation": (Bifurcation, ("x", "xrange", "curve")),
    "elasticities": (Elasticities, ("outcome",)),
    "sensitivity": (Sensitivity, ("ranges", "outcome", "samples", "seed")),
    "ensemble": (Ensemble, ("ranges", "curve", "outcome", "samples", "seed")),
    "chance": (RandomRuns, ("curve", "samples", "seed")),
}


def _table(experiment: Experiment) -> "DataFrame":
    result: Result = completed(experiment)
    return result.table()


def regions(
    scenario: Scenario,
    x: str | None = None,
    y: str | None = None,
    *,
    map: str | None = None,
    xrange: Range | None = None,
    yrange: Range | None = None,
    grid: int = 200,
) -> "DataFrame":
    """The region and case at each point of a grid over two parameters."""
    return RegionMap.of(scenario, map, x, y, xrange, yrange, grid).table()


def levers(scenario: Scenario) -> "DataFrame":
    """The outcomes of each control measure at each strength. `attrs["eliminates"]` has the strengths that suffice."""
    return _table(Levers(scenario))


def measures(scenario: Scenario, *, goal: float = 0) -> "DataFrame":
    """Each control measure over its own range. `attrs["needs"]` has the least of each that meets the goal.

    The goal is the highest percent of people infected in the long run, or 0 for elimination.
    """
    return _table(measures_of(scenario, goal))


def sweep(
    scenario: Scenario,
    x: str | None = None,
    y: str | None = None,
    *,
    outcome: str | None = None,
    xrange: Range | None = None,
    yrange: Range | None = None,
    grid: int | None = None,
    samples: int | None = None,
    seed: int = 0,
) -> "DataFrame":
    """An outcome along one parameter or over two. `attrs["thresholds"]` has where the threshold number is 1.

    An outcome that is a chance takes `samples` runs at each point.
    """
    return _table(
        any_sweep(scenario, x, y, xrange=xrange, yrange=yrange, outcome=outcome, grid=grid, samples=samples, seed=seed)
    )


def bifurcation(
    scenario: Scenario, x: str | None = None, *, xrange: Range | None = None, curve: str | None = None
) -> "DataFrame":
    """The branches of steady states and cycles along a parameter. `attrs["events"]` has the folds and Hopf points."""
    return _table(Bifurcation(scenario, x, xrange, curve))


def roots(scenario: Scenario) -> "DataFrame":
    """The rightmost characteristic roots of each steady state, per day."""
    return table_of(
        {"equilibrium": number, "kind": state.kind, "real": root.real, "imaginary": root.imag}
        for number, (state, found) in enumerate(roots_of(scenario))
        for root in found
    )


def elasticities(scenario: Scenario, *, outcome: str | None = None) -> "DataFrame":
    """The percentage change in an outcome for a change of 1% in each parameter."""
    return _table(Elasticities(scenario, outcome))


def sensitivity(
    scenario: Scenario,
    ranges: Ranges | None = None,
    *,
    outcome: str | None = None,
    samples: int | None = None,
    seed: int = 0,
) -> "DataFrame":
    """Partial rank correlations with 95% intervals, from a Latin hypercube. `attrs["counts"]` counts the samples."""
    return _table(Sensitivity(scenario, ranges, outcome, samples, seed))


def ensemble(
    scenario: Scenario,
    ranges: Ranges | None = None,
    *,
    curve: str | None = None,
    outcome: str | None = None,
    samples: int | None = None,
    seed: int = 0,
) -> "DataFrame":
    """The envelope, 90% band and median of a curve. `attrs["samples"]` has each draw with its outcome."""
    return _table(Ensemble(scenario, ranges, curve, outcome, samples, seed))


def compare(scenario: Scenario, *others: Scenario) -> "DataFrame":
    """A column for each scenario, and a row for each value that differs and each outcome."""
    scenarios = (scenario, *others)
    rows = comparisons.differences(scenarios)
    runs = [detailed_run(each) for each in scenarios]
    table = table_of(rows | comparisons.outcomes_side_by_side(runs)).set_axis([each.link for each in scenarios]).T
    table.attrs["too_sensitive"] = [run.scenario.link for run in runs if run.too_sensitive]
    return table


def infections_averted(scenario: Scenario) -> float:
    """New human infections over the run without the timed changes, less those with them."""
    with_changes, without = burdens(scenario)
    return without.new_cases - with_changes.new_cases
