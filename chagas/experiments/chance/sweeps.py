"""The chance that the bugs or the infection die out, along one parameter."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from chagas.arguments import LARGEST_SEED, whole_number
from chagas.arrays import Array
from chagas.definition.axes import Axis
from chagas.definition.keeping import per_model
from chagas.definition.model import Model
from chagas.errors import InvalidInput, NoEngine, SolverError
from chagas.experiments.batches import FAILED, INVALID, OK, Rows, blank_rows, row_type, table_of
from chagas.experiments.chance.runs import MOST_RUNS_SHOWN, USUAL_RUNS, chance_plan, mortal, run_of
from chagas.experiments.shares import binomial_interval
from chagas.experiments.sweeps import Sweep, points_along
from chagas.scenarios.ranges import Range, axis_of
from chagas.scenarios.scenario import Change, Draft, Scenario, model_of
from chagas.simulation.chance.plan import ChancePlan
from chagas.simulation.chance.pools import WATCHED
from chagas.simulation.runs import last_day
from chagas.text.language import Text, _
from chagas.text.numerals import show

if TYPE_CHECKING:
    from pandas import DataFrame

SURE = 0.95
MOST_POINTS = 100
MOST_RUNS_IN_ALL = 100_000
_USUAL_POINTS = 16


@dataclass(frozen=True)
class ChanceOutcome:
    name: str
    watched: str
    label: Text
    colour: str


_OUTCOMES = (
    ChanceOutcome("bugs_die_out", "bugs", Text("Chance that the bugs die out"), "bugs"),
    ChanceOutcome("infection_dies_out", "infection", Text("Chance that the infection dies out"), "bugs-infected"),
)


@per_model
def chance_outcomes(model: Model) -> dict[str, ChanceOutcome]:
    return {each.name: each for each in _OUTCOMES if model.events and each.watched in mortal(model)}


def campaign_of(scenario: Scenario, name: str) -> Change | None:
    """The parameter's first timed change, if it makes a lever stronger."""
    first = next((change for change in scenario.changes if change.name == name), None)
    lever = next((each for each in model_of(scenario).levers if each.parameter == name), None)
    if first is None or lever is None or first.value == scenario.values[name]:
        return None
    return first if (first.value < scenario.values[name]) == lever.divides else None


def _around(scenario: Scenario, campaign: Change) -> Range | None:
    """From half its strength to double."""
    quantity = model_of(scenario).parameters[campaign.name].quantity
    low = float(f"{campaign.value / 2:.3g}")
    high = min(float(f"{campaign.value * 2:.3g}"), quantity.most)
    return (low, high) if low > 1e-29 and not quantity.whole else None


@dataclass(frozen=True)
class Chances:
    outcome: ChanceOutcome
    axis: Axis
    campaign: Change | None
    points: Array
    statuses: Array  # of each point: its worst run's
    runs: Array  # 0 at a point where any failed, since the others would be a biased sample
    died_out: Array

    @property
    def shares(self) -> Array:
        return self.died_out / np.where(self.runs > 0, self.runs, np.nan)

    @property
    def intervals(self) -> Array:
        return np.where(self.runs > 0, binomial_interval(self.died_out, self.runs), np.nan)

    def table(self) -> "DataFrame":
        low, high = self.intervals
        statuses = [{OK: "ok", INVALID: "invalid", FAILED: "failed"}[int(status)] for status in self.statuses]
        columns = {self.campaign.key if self.campaign else self.axis.name: self.points, self.outcome.name: self.shares}
        return table_of(columns | {"low": low, "high": high, "runs": self.runs.astype(int), "status": statuses})


class ChanceSweep:
    """Rows go round the points, so that the whole picture sharpens as they come. Run n has one seed at every point."""

    row = row_type("died_out")

    def __init__(
        self,
        scenario: Scenario,
        outcome: ChanceOutcome,
        x: str,
        xrange: Range | None,
        grid: int,
        samples: int,
        seed: int,
    ) -> None:
        self.scenario = scenario
        self.outcome = outcome
        self.campaign = campaign_of(scenario, x)
        self.axes: Sequence[Axis] = [axis_of(scenario, x, xrange or self.campaign and _around(scenario, self.campaign))]
        self.grid = whole_number(grid, 2, MOST_POINTS, "grid")
        self.samples = whole_number(samples, 1, MOST_RUNS_SHOWN, "samples")
        self.seed = whole_number(seed, 0, LARGEST_SEED, "seed")
        if self.grid * self.samples > MOST_RUNS_IN_ALL:
            raise InvalidInput(_("Points times runs can be at most {most}.", most=show(MOST_RUNS_IN_ALL)))
        along = points_along(scenario, self.axes[0], np.linspace(0, 1, self.grid))
        self.points = np.unique([float(f"{value:.12g}") for value in along])
        self.size = len(self.points) * self.samples
        self._plans: dict[int, tuple[Scenario, ChancePlan]] = {}
        self._failed: set[int] = set()

    def at(self, point: int) -> Scenario:
        draft = Draft.from_scenario(self.scenario)
        value = float(self.points[point])
        if self.campaign:
            return draft.updated({self.campaign.key: value}).settled().scenario
        return draft.set_on_day_0({self.axes[0].name: value}).settled().scenario

    def _planned(self, point: int) -> tuple[Scenario, ChancePlan]:
        if point not in self._plans:
            scenario = self.at(point)
            self._plans[point] = scenario, chance_plan(scenario, np.array([last_day(scenario)]))
        return self._plans[point]

    def _row(self, number: int) -> tuple[float, float]:
        run_number, point = divmod(number, len(self.points))
        if point in self._failed:  # it is left out whatever its other runs do, and each would be as slow
            return FAILED, 0
        try:
            run = run_of(*self._planned(point), self.seed, run_number)
        except NoEngine:
            raise
        except InvalidInput:
            return INVALID, 0
        except SolverError:
            self._failed.add(point)
            return FAILED, 0
        return OK, np.isfinite(run.died_out[WATCHED.index(self.outcome.watched)])

    def rows(self, start: int, stop: int) -> Rows:
        rows = blank_rows(self.row, stop - start)
        rows[:] = [self._row(number) for number in range(start, stop)]
        return rows

    def result(self, rows: Rows) -> Chances:
        count = len(self.points)
        places = np.arange(len(rows)) % count
        statuses = np.zeros(count)
        np.maximum.at(statuses, places, np.minimum(rows["status"], FAILED))
        runs, died_out = (
            np.bincount(places, each, count) * (statuses == OK) for each in (np.ones(len(rows)), rows["died_out"] > 0)
        )
        return Chances(self.outcome, self.axes[0], self.campaign, self.points, statuses, runs, died_out)


def any_sweep(
    scenario: Scenario,
    x: str | None = None,
    y: str | None = None,
    *,
    xrange: Range | None = None,
    yrange: Range | None = None,
    outcome: str | None = None,
    grid: int | None = None,
    samples: int | None = None,
    seed: int = 0,
) -> Sweep | ChanceSweep:
    """`samples` and `seed` count only where the outcome is a chance."""
    model = model_of(scenario)
    if not isinstance(outcome, str) or outcome not in chance_outcomes(model):
        return Sweep(scenario, x, y, xrange, yrange, outcome, grid)
    if y is not None:
        raise InvalidInput(_("A chance can be swept along one parameter only."))
    return ChanceSweep(
        scenario,
        outcome=chance_outcomes(model)[outcome],
        x=x or model.focus.parameter,
        xrange=xrange,
        grid=_USUAL_POINTS if grid is None else grid,
        samples=USUAL_RUNS if samples is None else samples,
        seed=seed,
    )
