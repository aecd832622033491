"""Many runs with parameters drawn from ranges, and the spread of their curves."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from chagas.errors import InvalidInput
from chagas.experiments.batches import status_counts, status_names, table_of
from chagas.experiments.choices import LARGEST_SEED, Ranges, checked_ranges, one_of, range_around, whole_number
from chagas.experiments.outcomes import Outcome, infected_people_at_end, outcome_named, row_of, runs_of, variants
from chagas.experiments.sampling import MOST_RANGES, draw
from chagas.language import _
from chagas.models.contract import Column
from chagas.scenario import Scenario, model_of
from chagas.simulation.runs import Run, resolving_days
from chagas.stability.results import Array

if TYPE_CHECKING:
    import pandas as pd

MOST_RUNS = 2000
MOST_VALUES = 600_000  # runs × days: the page sends them all back in one request
BANDS = {"min": 0, "p05": 5, "median": 50, "p95": 95, "max": 100}


@dataclass(frozen=True)
class Spread:
    column: Column
    outcome: Outcome
    days: Array
    bands: dict[str, Array]  # empty while no run has finished
    drawn: dict[str, Array]
    rows: Array  # a status and the outcome

    def samples(self) -> "pd.DataFrame":
        return table_of(self.drawn | {self.outcome.name: self.rows[:, 1], "status": status_names(self.rows)})

    def table(self) -> "pd.DataFrame":
        if not self.bands:
            raise InvalidInput(_("No sample gave a run. Narrow the ranges."))
        facts = {"counts": status_counts(self.rows), "samples": self.samples().to_dict("list")}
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
        self.scenario, self.outcome = scenario, outcome_named(model, outcome or infected_people_at_end(model))
        first = model.levers[0].parameter
        self.axes = checked_ranges(
            model, {first: range_around(scenario, first)} if ranges is None else ranges, MOST_RANGES
        )
        self.column = model.columns[one_of(curve or model.populations[0].columns[-1], model.columns, "curve")]
        self.size = whole_number((200 if model.theory else 60) if samples is None else samples, 1, MOST_RUNS, "samples")
        self.seed = whole_number(seed, 0, LARGEST_SEED, "seed")
        self.days = resolving_days(scenario, 201, min(1461 if model.forcings else 301, MOST_VALUES // self.size))
        self.width = 2 + len(self.days)
        self.drawn = draw(scenario, self.axes, self.size, self.seed)

    def rows(self, start: int, stop: int) -> Array:
        scenarios = variants(self.scenario, {name: at[start:stop] for name, at in self.drawn.items()}, drawn=True)
        rows = np.full((len(scenarios), self.width), np.nan)
        for row, scenario, run in zip(rows, scenarios, runs_of(scenarios, self.days), strict=True):
            row[:2] = row_of(scenario, [self.outcome], run)
            if isinstance(run, Run):
                row[2:] = model_of(self.scenario).value_of(self.column.name, run.known())
        return rows

    def result(self, rows: Array) -> Spread:
        curves = rows[np.isfinite(rows[:, 2:]).all(axis=1), 2:]
        bands = (
            dict(zip(BANDS, np.percentile(curves, list(BANDS.values()), axis=0), strict=True)) if len(curves) else {}
        )
        drawn = {name: at[: len(rows)] for name, at in self.drawn.items()}
        return Spread(self.column, self.outcome, self.days, bands, drawn, rows[:, :2])
