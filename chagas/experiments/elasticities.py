"""What an outcome depends on near the current values: d ln(outcome) / d ln(parameter)."""

from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from chagas.arrays import Array
from chagas.definition.parameters import Parameter
from chagas.errors import InvalidInput
from chagas.experiments.batches import FAILED, OK, Rows, row_type, table_of
from chagas.experiments.measuring import measure
from chagas.experiments.outcomes import Outcome, may_depend_on, outcome_named
from chagas.properties import cached_property
from chagas.scenarios.ranges import current_value
from chagas.scenarios.scenario import Scenario, model_of
from chagas.text.language import _

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Nudge:
    size: float  # relative
    tolerance: float


# A nudge shifts a free cycle a little with each turn, so it must be tiny, and a larger one serves only for an effect
# that the solver's error hides. Seasons hold a cycle in step and make runs slow, so there the large one comes first.
_FREE = (Nudge(1e-5, 1e-12), Nudge(1e-4, 1e-12))
_FORCED = (Nudge(1e-2, 1e-7), Nudge(1e-3, 1e-9))
_BEND = 0.1  # by which the slopes on either side may differ, relative to their mean
_COARSEST = 0.02  # an elasticity that cannot be told from 0 is given as 0 only if this one could have been


@dataclass(frozen=True)
class Tornado:
    outcome: Outcome
    elasticities: dict[str, float]  # the largest first; NaN where one is declined
    problem: str

    def table(self) -> "pd.DataFrame":
        if self.problem:
            raise InvalidInput(self.problem)
        columns = {"parameter": list(self.elasticities), "elasticity": list(self.elasticities.values())}
        return table_of(columns).set_index("parameter")


class Elasticities:
    """By central differences, or one-sided ones at a parameter's limit."""

    row = row_type("elasticity")

    def __init__(self, scenario: Scenario, outcome: str | None = None) -> None:
        model = model_of(scenario)
        self.scenario = scenario
        self.outcome = outcome_named(model, outcome)
        self.nudges = _FORCED if model.forcings else _FREE
        self.parameters = [
            each
            for each in model.parameters.values()
            if not each.start and not each.quantity.whole and current_value(scenario, each.name)
        ]
        if not self.parameters:
            raise InvalidInput(_("There is no parameter to nudge: each is a starting value, a whole number or 0."))
        self.size = len(self.parameters)
        self._unnudged = cache(self._log_outcome_here)

    @cached_property
    def _here(self) -> dict[str, Array]:
        name = self.parameters[0].name
        return {name: np.array([current_value(self.scenario, name)])}

    @np.errstate(all="ignore")
    def _log_outcomes(self, settings: dict[str, Array], tolerance: float) -> Array:
        measured = measure(self.scenario, settings, [self.outcome], drawn=True, care=tolerance)
        return np.log(np.abs(measured[self.outcome.name]))

    def _log_outcome_here(self, tolerance: float) -> float:
        return float(self._log_outcomes(self._here, tolerance)[0])

    def _resolution(self, nudge: Nudge) -> float:
        """The smallest elasticity that the runs' own error could not have made."""
        error = abs(self._unnudged(nudge.tolerance) - self._unnudged(10 * nudge.tolerance))
        return 2 * max(error, 5 * nudge.tolerance) / nudge.size

    @np.errstate(all="ignore")
    def _slopes(self, parameter: Parameter, nudge: Nudge) -> Array:
        """Below and above the current value, where there is a run."""
        now = current_value(self.scenario, parameter.name)
        ends = np.array([now / (1 + nudge.size), min(now * (1 + nudge.size), parameter.quantity.most)])
        rises = self._log_outcomes({parameter.name: ends}, nudge.tolerance) - self._unnudged(nudge.tolerance)
        slopes: Array = rises / np.log(ends / now)
        return slopes[np.isfinite(slopes)]

    def _elasticity(self, parameter: Parameter) -> float:
        """NaN unless both slopes agree, and stand clear of the solver's error."""
        if parameter.name not in may_depend_on(model_of(self.scenario), self.outcome):
            return 0.0 if np.isfinite(self._unnudged(self.nudges[0].tolerance)) else np.nan
        too_large = np.inf
        for nudge in self.nudges:
            if nudge.size > too_large:
                break
            slopes = self._slopes(parameter, nudge)
            resolution = self._resolution(nudge)
            mean = float(slopes.mean()) if slopes.size else np.nan
            if not slopes.size or not np.ptp(slopes) <= _BEND * abs(mean) + 2 * resolution:
                too_large = nudge.size
            elif resolution <= max(_COARSEST, 0.05 * abs(mean)):
                return round(mean, 8) if abs(mean) > resolution else 0.0
        return np.nan

    def rows(self, start: int, stop: int) -> Rows:
        found = map(self._elasticity, self.parameters[start:stop])
        return np.array([(FAILED if np.isnan(each) else OK, each) for each in found], self.row)

    def result(self, rows: Rows) -> Tornado:
        slopes = rows["elasticity"]
        order = np.argsort(-np.nan_to_num(np.abs(slopes)), kind="stable")
        return Tornado(self.outcome, {self.parameters[i].name: float(slopes[i]) for i in order}, self._problem(slopes))

    def _problem(self, slopes: Array) -> str:
        if not np.isnan(slopes).all():
            return ""
        (value,) = measure(self.scenario, self._here, [self.outcome])[self.outcome.name]
        if abs(value) > 0:
            return _("The outcome is too sensitive here for any elasticity to be trusted.")
        return _("The outcome is 0 or has no value here, so it has no percentage change.")
