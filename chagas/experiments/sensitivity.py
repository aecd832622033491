"""What an outcome depends on: near the current values (elasticities), and over ranges (PRCC)."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from chagas.errors import InvalidInput
from chagas.experiments.batches import OK, status_counts, table_of
from chagas.experiments.choices import LARGEST_SEED, Ranges, checked_ranges, range_around, whole_number
from chagas.experiments.outcomes import Outcome, measure, outcome_named
from chagas.experiments.sampling import MOST_RANGES, draw
from chagas.language import _
from chagas.numerals import show
from chagas.scenario import Scenario, model_of
from chagas.stability.results import Array

if TYPE_CHECKING:
    import pandas as pd

MOST_SAMPLES = {"formula": 100_000, "other": 10_000}
MOST_DRAWS = 1_500_000  # samples × parameters
_Z_95 = 1.959964


@dataclass(frozen=True)
class Tornado:
    outcome: Outcome
    elasticities: dict[str, float]  # the largest first; NaN where a nudged run failed
    problem: str

    def table(self) -> "pd.DataFrame":
        if self.problem:
            raise InvalidInput(self.problem)
        columns = {"parameter": list(self.elasticities), "elasticity": list(self.elasticities.values())}
        return table_of(columns).set_index("parameter")


class Elasticities:
    """d ln(outcome) / d ln(parameter), by central differences, or one-sided ones at a parameter's limit."""

    width = 5

    def __init__(self, scenario: Scenario, outcome: str | None = None) -> None:
        model = model_of(scenario)
        self.scenario, self.outcome = scenario, outcome_named(model, outcome)
        self.parameters = [
            each
            for each in model.parameters.values()
            if not each.start and not each.quantity.whole and scenario.values[each.name]
        ]
        self.size = len(self.parameters)

    def rows(self, start: int, stop: int) -> Array:
        nudge = 1.02 if self.outcome.needs_run else 1.00001  # a run's own error would swamp a smaller nudge
        rows = []
        for parameter in self.parameters[start:stop]:
            now = self.scenario.values[parameter.name]
            ends = np.array([now / nudge, min(now * nudge, parameter.quantity.most)])
            measured = measure(self.scenario, {parameter.name: ends}, [self.outcome], drawn=True)
            rows.append([measured[:, 0].max(), *ends, *measured[:, 1]])
        return np.array(rows)

    @np.errstate(all="ignore")
    def result(self, rows: Array) -> Tornado:
        slopes = np.log(rows[:, 4] / rows[:, 3]) / np.log(rows[:, 2] / rows[:, 1])
        slopes = np.where(np.isfinite(slopes), slopes.round(8) + 0.0, np.nan)
        order = np.argsort(-np.nan_to_num(np.abs(slopes)), kind="stable")
        undefined = np.isnan(slopes).all()
        problem = _("The outcome is 0 or has no value here, so it has no percentage change.") if undefined else ""
        return Tornado(self.outcome, {self.parameters[i].name: float(slopes[i]) for i in order}, problem)


def _ranks(values: Array) -> Array:
    """Ties share the mean of their ranks."""
    _distinct, position, counts = np.unique(values, return_inverse=True, return_counts=True)
    ranks: Array = (np.cumsum(counts) - (counts - 1) / 2)[position]
    return ranks


def partial_rank_correlations(inputs: Array, output: Array) -> Array:
    """For each input, the correlation of its ranks with the output's, once the other inputs explain what they can."""
    correlations = np.atleast_2d(np.corrcoef([_ranks(column) for column in (*inputs.T, output)]))
    last, found = len(correlations) - 1, []
    for j in range(last):
        pair, others = [j, last], [i for i in range(last) if i != j]
        link = correlations[np.ix_(others, pair)]
        left = correlations[np.ix_(pair, pair)] - link.T @ np.linalg.pinv(correlations[np.ix_(others, others)]) @ link
        found.append(left[0, 1] / np.sqrt(left[0, 0] * left[1, 1]) if left.diagonal().min() > 1e-10 else 0.0)
    return np.clip(found, -1, 1)


@dataclass(frozen=True)
class Correlations:
    outcome: Outcome
    coefficients: dict[str, tuple[float, float, float]]  # the PRCC and its 95% interval
    counts: dict[str, int]
    problem: str

    def table(self) -> "pd.DataFrame":
        if self.problem:
            raise InvalidInput(self.problem)
        rows = [dict(parameter=name, prcc=r, low=low, high=high) for name, (r, low, high) in self.coefficients.items()]
        return table_of(rows, counts=self.counts).set_index("parameter")


def usual_ranges(scenario: Scenario) -> Ranges:
    """Every parameter of a small model that can move both ways, and the main ones of a large model."""
    model, values = model_of(scenario), scenario.values
    names = [n for n, each in model.parameters.items() if not each.start and 0 < values[n] < each.quantity.most]
    if not 0 < len(names) <= 12:
        names = [name for name in model.start_here if not model.parameters[name].start]
    return {name: range_around(scenario, name) for name in names}


class Sensitivity:
    width = 2

    def __init__(
        self,
        scenario: Scenario,
        ranges: Ranges | None = None,
        outcome: str | None = None,
        samples: int | None = None,
        seed: int = 0,
    ) -> None:
        model = model_of(scenario)
        self.scenario, self.outcome = scenario, outcome_named(model, outcome)
        self.axes = checked_ranges(model, usual_ranges(scenario) if ranges is None else ranges, MOST_RANGES)
        quick = self.outcome.kind == "number"
        usual = 2000 if quick else 500 if model.theory else 100
        most = min(MOST_SAMPLES["formula" if quick else "other"], MOST_DRAWS // len(self.axes))
        self.size = whole_number(usual if samples is None else samples, 1, most, "samples")
        self.seed = whole_number(seed, 0, LARGEST_SEED, "seed")

    @cached_property
    def drawn(self) -> dict[str, Array]:
        return draw(self.scenario, self.axes, self.size, self.seed)

    def rows(self, start: int, stop: int) -> Array:
        return measure(
            self.scenario, {name: at[start:stop] for name, at in self.drawn.items()}, [self.outcome], drawn=True
        )

    def result(self, rows: Array) -> Correlations:
        usable, counts = rows[:, 0] == OK, status_counts(rows)
        inputs, output = np.column_stack(list(self.drawn.values()))[: len(rows)][usable], rows[usable, 1]
        needed, problem = len(self.axes) + 10, ""
        if len(output) < needed:
            problem = _(
                "Only {usable} samples are usable, and these ranges need at least {needed}.",
                usable=len(output),
                needed=needed,
            )
        elif np.ptp(output) <= 1e-9 * np.abs(output).max():
            problem = _(
                "The outcome is {value} in every sample, so it depends on none of these.", value=show(output[0])
            )
        elif (np.ptp(inputs, axis=0) == 0).any():
            problem = _("A parameter has one value in every usable sample. Widen its range.")
        if problem:
            return Correlations(self.outcome, {}, counts, problem)
        found = partial_rank_correlations(inputs, output)
        # Fisher's z, with a degree of freedom less for each parameter held fixed.
        middle, reach = (
            np.arctanh(np.clip(found, -1 + 1e-15, 1 - 1e-15)),
            _Z_95 / np.sqrt(len(output) - len(self.axes) - 2),
        )
        triples = np.column_stack(
            [found, np.minimum(np.tanh(middle - reach), found), np.maximum(np.tanh(middle + reach), found)]
        )
        order = np.argsort(-np.abs(found), kind="stable")
        return Correlations(self.outcome, {self.axes[i].name: tuple(triples[i].tolist()) for i in order}, counts, "")
