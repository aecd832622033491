"""Many runs with parameters drawn from ranges, and the spread of their curves."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from chagas.arguments import LARGEST_SEED, one_of, whole_number
from chagas.arrays import Array
from chagas.definition.parts import Column
from chagas.errors import InvalidInput
from chagas.experiments.batches import (
    Rows,
    any_too_sensitive,
    blank_rows,
    row_type,
    status_counts,
    status_names,
    table_of,
)
from chagas.experiments.measuring import bugs_cycle, care_over, row_of, runs_of, variants
from chagas.experiments.outcomes import Outcome, days_for, outcome_named, usual_outcome_of_a_run
from chagas.experiments.sampling import MOST_RANGES, draw
from chagas.properties import cached_property
from chagas.scenarios.ranges import Ranges, checked_ranges, range_around
from chagas.scenarios.scenario import Scenario, model_of
from chagas.simulation.accuracy import Care
from chagas.simulation.round_days import round_days
from chagas.simulation.runs import Run, last_day, resolving_days
from chagas.text.language import _

if TYPE_CHECKING:
    import pandas as pd

MOST_RUNS = 2000
MOST_VALUES = 600_000  # runs × days: the page sends them all back in one request
BANDS = {"min": 0, "p05": 5, "median": 50, "p95": 95, "max": 100}
_MOST_FINE_DAYS = 150_000
_DAYS_OF_ANY_SWING = 2001  # with no delay to set its pace


@dataclass(frozen=True)
class Spread:
    column: Column
    outcome: Outcome
    days: Array
    bands: dict[str, Array]  # empty while no run has finished
    drawn: dict[str, Array]
    rows: Rows
    pooled: bool  # each day stands for the stretch around it, which holds too many cycles to draw
    cycling: bool  # whether the bugs do in some run
    too_sensitive: bool

    def samples(self) -> "pd.DataFrame":
        return table_of(self.drawn | {self.outcome.name: self.rows["outcome"], "status": status_names(self.rows)})

    def table(self) -> "pd.DataFrame":
        if not self.bands:
            raise InvalidInput(_("No sample gave a run. Narrow the ranges."))
        facts: dict[str, object] = {"counts": status_counts(self.rows), "samples": self.samples().to_dict("list")}
        facts |= {"too_sensitive": self.too_sensitive}
        facts |= {"pooled": {"days": float(self.days[1])}} if self.pooled else {}
        return table_of({"day": self.days} | self.bands, **facts).set_index("day")


class Ensemble:
    def __init__(
        self,
        scenario: Scenario,
        ranges: Ranges | None = None,
        curve: str | None = None,
        outcome: str | None = None,
        samples: int | None = None,
        seed: int = 0,
    ) -> None:
        model = model_of(scenario)
        self.scenario = scenario
        self.outcome = outcome_named(model, outcome) if outcome else usual_outcome_of_a_run(model)
        if ranges is None:
            ranges = {model.focus.parameter: range_around(scenario, model.focus.parameter)}
        self.axes = checked_ranges(model, ranges, MOST_RANGES)
        self.column = model.columns[one_of(curve or model.focus.curve, model.columns, "curve")]
        usual = 60 if model.slow else 200
        self.size = whole_number(usual if samples is None else samples, 1, MOST_RUNS, "samples")
        self.seed = whole_number(seed, 0, LARGEST_SEED, "seed")
        self.drawn = draw(scenario, self.axes, self.size, self.seed)

    @cached_property
    def care(self) -> Care:
        return care_over(self.scenario, self.drawn, drawn=True)

    @cached_property
    def _cycling(self) -> bool:
        return bool(bugs_cycle(self.scenario, self.drawn).any())

    @cached_property
    def _days_needed(self) -> int:
        """To follow every turn of the curves. A cycle lasts over two delays, and a season's peak some weeks."""
        model = model_of(self.scenario)
        end = last_day(self.scenario)
        if model.forcings:
            return math.ceil(end / 7.5) + 1
        delay = np.min(self.drawn.get(model.delay, model.lag(self.scenario.values)))
        if not model.may_swing or not (self._cycling or self.care.swings):
            return 0
        if not model.delay:
            return _DAYS_OF_ANY_SWING
        return min(math.ceil(3.2 * end / max(delay, 1e-3)) + 1, _MOST_FINE_DAYS)

    @cached_property
    def pooled(self) -> bool:
        most = MOST_VALUES // self.size
        needed = self._days_needed
        return needed > most or needed > 0 and len(round_days(last_day(self.scenario), needed, most)) < needed

    @cached_property
    def days(self) -> Array:
        most = MOST_VALUES // self.size
        if self.pooled:
            return round_days(last_day(self.scenario), min(most // 3, 1001), min(most // 3, 1001))
        usual = resolving_days(self.scenario, 141, min(1461 if model_of(self.scenario).forcings else 181, most))
        return round_days(last_day(self.scenario), max(len(usual), self._days_needed), most)

    @cached_property
    def row(self) -> np.dtype[np.void]:
        curves = ("curve", "lowest", "highest") if self.pooled else ("curve",)
        return row_type("outcome", **dict.fromkeys(curves, len(self.days)))

    def _pooled(self, sample: int, fine: Array, per_day: int) -> dict[str, Array]:
        """Of each stretch: a value at random, so that no run beats against the days, and its lowest and highest."""
        stretches = np.pad(fine, (per_day // 2, per_day - per_day // 2 - 1), mode="reflect").reshape(-1, per_day)
        picked = np.random.RandomState(sample).randint(per_day, size=len(stretches))
        return {
            "curve": stretches[np.arange(len(stretches)), picked],
            "lowest": stretches.min(axis=1),
            "highest": stretches.max(axis=1),
        }

    def rows(self, start: int, stop: int) -> Rows:
        scenarios = variants(self.scenario, {name: at[start:stop] for name, at in self.drawn.items()}, drawn=True)
        per_day = math.ceil(2 * self._days_needed / len(self.days)) if self.pooled else 1
        places = np.arange((len(self.days) - 1) * per_day + 1) / per_day
        fine_days = np.interp(places, np.arange(len(self.days)), self.days)
        days = np.union1d(fine_days, days_for(self.scenario, [self.outcome]))
        drawn_at = np.searchsorted(days, fine_days)
        rows = blank_rows(self.row, len(scenarios))
        for i, (scenario, run) in enumerate(zip(scenarios, runs_of(scenarios, days, self.care), strict=True)):
            rows["status"][i], rows["outcome"][i] = row_of(scenario, [self.outcome], run)
            if isinstance(run, Run):
                curve = model_of(self.scenario).value_of(self.column.name, run.known())[drawn_at]
                fields = self._pooled(start + i, curve, per_day) if self.pooled else {"curve": curve}
                for name, values in fields.items():
                    rows[name][i] = values
        return rows

    def _bands(self, rows: Rows) -> dict[str, Array]:
        bands = dict(zip(BANDS, np.percentile(rows["curve"], list(BANDS.values()), axis=0), strict=True))
        if self.pooled:
            bands |= {"min": rows["lowest"].min(axis=0), "max": rows["highest"].max(axis=0)}
        return bands

    def result(self, rows: Rows) -> Spread:
        finished = rows[np.isfinite(rows["curve"]).all(axis=1)]
        return Spread(
            column=self.column,
            outcome=self.outcome,
            days=self.days,
            bands=self._bands(finished) if len(finished) else {},
            drawn={name: at[: len(rows)] for name, at in self.drawn.items()},
            rows=rows,
            pooled=self.pooled,
            cycling=self._cycling,
            too_sensitive=any_too_sensitive(rows),
        )
