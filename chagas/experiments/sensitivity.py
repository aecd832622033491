"""What an outcome depends on over ranges of the parameters."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from chagas.arguments import LARGEST_SEED, whole_number
from chagas.arrays import Array
from chagas.errors import InvalidInput
from chagas.experiments.batches import OK, TOO_SENSITIVE, Rows, any_too_sensitive, status_counts, table_of
from chagas.experiments.correlations import intervals, partial_rank_correlations, standard_errors
from chagas.experiments.measuring import bugs_cycle, care_over, measure, row_for
from chagas.experiments.outcomes import Outcome, cost_of, may_depend_on, outcome_named
from chagas.experiments.sampling import MOST_RANGES, draw
from chagas.properties import cached_property
from chagas.scenarios.ranges import Ranges, checked_ranges, range_around
from chagas.scenarios.scenario import Scenario, model_of, values_on_day_0
from chagas.simulation.accuracy import Care
from chagas.text.language import _
from chagas.text.numerals import show

if TYPE_CHECKING:
    import pandas as pd

USUAL_SAMPLES = {"formula": 2000, "quick": 500, "slow": 100}
MOST_SAMPLES = {"formula": 100_000, "quick": 10_000, "slow": 10_000}
MOST_DRAWS = 1_500_000  # samples × parameters


@dataclass(frozen=True)
class Correlations:
    outcome: Outcome
    coefficients: dict[str, tuple[float, float, float]]  # the PRCC and its 95% interval
    counts: dict[str, int]
    problem: str
    unclear: tuple[str, ...] = ()  # the parameters whose effect cannot be told from 0
    cycling: bool = False  # whether the bugs do in some sample
    too_sensitive: bool = False

    def table(self) -> "pd.DataFrame":
        if self.problem:
            raise InvalidInput(self.problem)
        rows = [dict(parameter=name, prcc=r, low=low, high=high) for name, (r, low, high) in self.coefficients.items()]
        facts = {"counts": self.counts, "unclear": list(self.unclear), "too_sensitive": self.too_sensitive}
        return table_of(rows, **facts).set_index("parameter")


def usual_ranges(scenario: Scenario) -> Ranges:
    """Every parameter of a small model that can move both ways, and the main ones of a large model."""
    model = model_of(scenario)
    values = values_on_day_0(scenario)
    names = [n for n, each in model.parameters.items() if not each.start and 0 < values[n] < each.quantity.most]
    if not 0 < len(names) <= 12:
        names = [name for name in model.start_here if name in model.parameters and not model.parameters[name].start]
    return {name: range_around(scenario, name) for name in names or [model.focus.parameter]}


class Sensitivity:
    def __init__(
        self,
        scenario: Scenario,
        ranges: Ranges | None = None,
        outcome: str | None = None,
        samples: int | None = None,
        seed: int = 0,
    ) -> None:
        model = model_of(scenario)
        self.scenario = scenario
        self.outcome = outcome_named(model, outcome)
        self.row = row_for([self.outcome])
        self.axes = checked_ranges(model, usual_ranges(scenario) if ranges is None else ranges, MOST_RANGES)
        cost = cost_of(model, self.outcome)
        most = min(MOST_SAMPLES[cost], MOST_DRAWS // len(self.axes))
        self.size = whole_number(USUAL_SAMPLES[cost] if samples is None else samples, 1, most, "samples")
        self.seed = whole_number(seed, 0, LARGEST_SEED, "seed")

    @cached_property
    def drawn(self) -> dict[str, Array]:
        return draw(self.scenario, self.axes, self.size, self.seed)

    @cached_property
    def care(self) -> Care:
        return care_over(self.scenario, self.drawn, drawn=True) if self.outcome.needs_run else Care()

    def _measured(self, samples: slice | list[int], care: Care | float) -> Rows:
        settings = {name: at[samples] for name, at in self.drawn.items()}
        return measure(self.scenario, settings, [self.outcome], drawn=True, care=care)

    def rows(self, start: int, stop: int) -> Rows:
        return self._measured(slice(start, stop), self.care)

    def _is_constant(self, outcomes: Array) -> bool:
        """To the accuracy of the runs: their errors follow the parameters too, but shrink with the tolerance."""
        extremes = [int(np.nanargmin(outcomes)), int(np.nanargmax(outcomes))]
        spread = np.ptp(outcomes[extremes])
        if spread <= 1e-9 * np.abs(outcomes[extremes]).max():
            return True
        if not self.outcome.needs_run:
            return False
        lowest, highest = self._measured(extremes, self.care.tolerance / 1000)[self.outcome.name]
        return bool(highest - lowest < 0.2 * spread)

    def _problem(self, inputs: Array, outcomes: Array, too_sensitive: bool) -> str:
        """`outcomes` has NaN for each sample that cannot be used."""
        usable = len(inputs)
        needed = len(self.axes) + 10
        if usable < needed:
            message = _("Only {usable} samples are usable, and these ranges need at least {needed}.")
            return message.format(usable=usable, needed=needed)
        if self._is_constant(outcomes):
            if too_sensitive:
                return _("These runs are so sensitive that their errors hide any effect of the parameters.")
            value = show(float(np.nanmedian(outcomes)))
            return _("The outcome is {value} in every sample, so it depends on none of these.", value=value)
        if (np.ptp(inputs, axis=0) == 0).any():
            return _("A parameter has one value in every usable sample. Widen its range.")
        return ""

    def result(self, rows: Rows) -> Correlations:
        usable = np.isin(rows["status"], (OK, TOO_SENSITIVE)) & np.isfinite(rows[self.outcome.name])
        counts = status_counts(rows)
        inputs = np.column_stack(list(self.drawn.values()))[: len(rows)][usable]
        outcomes = np.where(usable, rows[self.outcome.name], np.nan)
        if problem := self._problem(inputs, outcomes, any_too_sensitive(rows)):
            return Correlations(self.outcome, {}, counts, problem)
        possible = may_depend_on(model_of(self.scenario), self.outcome)
        matters = np.array([axis.name in possible for axis in self.axes])
        found = np.where(matters, partial_rank_correlations(inputs, outcomes[usable]), 0.0)
        errors = matters * standard_errors(inputs, outcomes[usable], stratified=len(inputs) > 0.9 * self.size)
        triples = np.column_stack([found, *intervals(found, errors, 0.95)])
        # Among several parameters, one with no effect would often pass a test at 95% (Bonferroni).
        lows, highs = intervals(found, errors, 1 - 0.05 / len(self.axes))
        order = np.argsort(-np.abs(found), kind="stable")
        return Correlations(
            outcome=self.outcome,
            coefficients={self.axes[i].name: tuple(triples[i].tolist()) for i in order},
            counts=counts,
            problem="",
            unclear=tuple(self.axes[i].name for i in order if lows[i] <= 0 <= highs[i]),
            cycling=bool(bugs_cycle(self.scenario, {name: at[:2000] for name, at in self.drawn.items()}).any()),
            too_sensitive=any_too_sensitive(rows),
        )
