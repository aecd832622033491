"""Many runs with chance, and in how many the bugs or the infection died out."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from chagas.arguments import LARGEST_SEED, one_of, whole_number
from chagas.arrays import Array
from chagas.definition import roles
from chagas.definition.model import Model
from chagas.definition.parameters import YEAR
from chagas.definition.parts import Column
from chagas.errors import InvalidInput
from chagas.experiments.batches import OK, Rows, blank_rows, row_type, table_of
from chagas.experiments.measuring import bugs_cycle
from chagas.experiments.shares import binomial_interval
from chagas.properties import cached_property
from chagas.scenarios.scenario import Scenario, model_of, phases_of
from chagas.simulation.chance.engine import RandomRun, random_run
from chagas.simulation.chance.plan import ChancePlan, plan_chance
from chagas.simulation.chance.pools import WATCHED, events_of
from chagas.simulation.plan import Unfinished
from chagas.simulation.round_days import round_days
from chagas.simulation.runs import last_day, resolving_days, unfinished
from chagas.simulation.tables import checked_days
from chagas.text.language import _
from chagas.text.numerals import show

if TYPE_CHECKING:
    from pandas import DataFrame

USUAL_RUNS = 200
MOST_RUNS_SHOWN = 2000
MOST_RUNS = 100_000
MOST_ROWS = 5_000_000  # runs × days
_USUAL_DAYS = 73
_MOST_DAYS = 300  # so that the page can send all its runs back in one request


def chance_plan(scenario: Scenario, days: Array) -> ChancePlan:
    return plan_chance(model_of(scenario), scenario.values, phases_of(scenario), days)


def run_of(scenario: Scenario, plan: ChancePlan, seed: int, number: int) -> RandomRun:
    try:
        return random_run(model_of(scenario), plan, seed, number)
    except Unfinished as stop:
        raise unfinished(scenario, min(stop.day, plan.days[-1])) from None


def days_to_follow_cycles(scenario: Scenario) -> int:
    return len(resolving_days(scenario, 0, 10**6)) * 2 // 3 if bugs_cycle(scenario, {}) else 0


def usual_days(scenario: Scenario) -> Array:
    """With the day of each timed change, on which a curve may be at its lowest."""
    end = last_day(scenario)
    changes = [change.year * YEAR for change in scenario.changes if change.year * YEAR < end]
    wanted = min(max(days_to_follow_cycles(scenario), _USUAL_DAYS), _MOST_DAYS // 2)
    return np.union1d(round_days(end, wanted, _MOST_DAYS), changes)


def mortal(model: Model) -> list[str]:
    """Those of `WATCHED` that the model has, and that nothing brings back once they are gone."""
    empty = model.derive(model.defaults) | dict.fromkeys(model.state_names, np.float64(0))
    of_bugs = {name for each in roles.counted_bugs(model) for name in each.columns}
    with np.errstate(all="ignore"):
        is_bred = any(
            model.value_of(event.rate, empty) > 0 for event in events_of(model) if of_bugs.intersection(event.change)
        )
    return [name for name, can in zip(WATCHED, (of_bugs and not is_bred, roles.infectable(model)), strict=True) if can]


class DiedOut(NamedTuple):
    runs: int
    of: int

    @property
    def share(self) -> float:
        return self.runs / self.of if self.of else math.nan

    @property
    def interval(self) -> tuple[float, float]:
        low, high = binomial_interval(self.runs, self.of)
        return float(low), float(high)


def died_out_in(days: Array) -> DiedOut:
    return DiedOut(int(np.isfinite(days).sum()), len(days))


class _Days(tuple[float | None, ...]):
    """pandas copies a table's `attrs` deeply at every step, which would make a loop over many runs crawl."""

    def __deepcopy__(self, memo: object) -> Self:
        return self


def _table(model: Model, days: Array, columns: dict[str, Array], died_out: dict[str, Array]) -> "DataFrame":
    """Each column has a row for each run."""
    chances = {}
    for name in mortal(model):
        counted = died_out_in(died_out[name])
        low, high = counted.interval
        chances[name] = {"runs": counted.runs, "share": counted.share, "low": low, "high": high}
    runs = len(died_out[WATCHED[0]])
    index = {"run": np.repeat(np.arange(runs), len(days)), "day": np.tile(days, runs)}
    on_day = {name: _Days(float(day) if day < math.inf else None for day in died_out[name]) for name in chances}
    counts = {name: np.round(values).astype(np.int64).ravel() for name, values in columns.items()}
    return table_of(index | counts, died_out=chances, died_out_on_day=on_day).set_index(["run", "day"])


def _column_of(scenario: Scenario, name: str, states: Array) -> Any:
    """The last axis holds the states."""
    model = model_of(scenario)
    return model.value_of(
        name, model.derive(scenario.values) | dict(zip(model.state_names, np.moveaxis(states, -1, 0), strict=True))
    )


def random_runs(
    scenario: Scenario, days: ArrayLike | None = None, runs: int = USUAL_RUNS, seed: int = 0
) -> "DataFrame":
    """Runs with whole individuals, by run and day. `attrs["died_out"]` has the chances of dying out."""
    model = model_of(scenario)
    events_of(model)
    wanted = usual_days(scenario) if days is None else checked_days(days)
    runs = whole_number(runs, 1, MOST_RUNS, "runs")
    seed = whole_number(seed, 0, LARGEST_SEED, "seed")
    if runs * len(wanted) > MOST_ROWS:
        raise InvalidInput(_("Runs times days can be at most {most}.", most=show(MOST_ROWS)))
    plan = chance_plan(scenario, np.unique(wanted))
    made = [run_of(scenario, plan, seed, number) for number in range(runs)]
    states = np.array([each.states for each in made])[:, np.searchsorted(plan.days, wanted)]
    died_out = dict(zip(WATCHED, np.array([each.died_out for each in made]).T, strict=True))
    return _table(model, wanted, {name: _column_of(scenario, name, states) for name in model.columns}, died_out)


@dataclass(frozen=True)
class Fates:
    model: Model
    column: Column
    days: Array
    rows: Rows

    def table(self) -> "DataFrame":
        died_out = {name: self.rows[name] for name in WATCHED}
        return _table(self.model, self.days, {self.column.name: self.rows["curve"]}, died_out)


class RandomRuns:
    """The same runs as `random_runs` gives, of one column."""

    def __init__(self, scenario: Scenario, curve: str | None = None, samples: int | None = None, seed: int = 0) -> None:
        model = model_of(scenario)
        events_of(model)
        self.scenario = scenario
        usual = model.breeding.state if model.breeding else model.focus.curve
        self.column = model.columns[one_of(curve or usual, model.columns, "curve")]
        self.size = whole_number(USUAL_RUNS if samples is None else samples, 1, MOST_RUNS_SHOWN, "samples")
        self.seed = whole_number(seed, 0, LARGEST_SEED, "seed")

    @cached_property
    def _plan(self) -> ChancePlan:
        return chance_plan(self.scenario, usual_days(self.scenario))

    @cached_property
    def row(self) -> np.dtype[np.void]:
        return row_type(*WATCHED, curve=len(self._plan.days))

    def rows(self, start: int, stop: int) -> Rows:
        rows = blank_rows(self.row, stop - start)
        for place, number in enumerate(range(start, stop)):
            run = run_of(self.scenario, self._plan, self.seed, number)
            rows[place] = (OK, *run.died_out, _column_of(self.scenario, self.column.name, run.states))
        return rows

    def result(self, rows: Rows) -> Fates:
        return Fates(model_of(self.scenario), self.column, self._plan.days, rows)
