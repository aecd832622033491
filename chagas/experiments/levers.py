"""Each control measure at strengths from 1 up, and what it takes to eliminate the infection."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from chagas.arrays import Array
from chagas.definition.model import Model
from chagas.definition.parameters import Option
from chagas.definition.parts import Lever
from chagas.errors import NoEngine, SolverError
from chagas.experiments.batches import Rows, any_too_sensitive, blank_rows, row_type, table_of
from chagas.experiments.cycles import settled_cycle
from chagas.experiments.elimination import at_strength, elimination, setting
from chagas.experiments.gauged import require_levers
from chagas.experiments.lever_curves import TABULATED, Curve
from chagas.experiments.measuring import bugs_cycle, care_over, measure
from chagas.experiments.outcomes import Outcome, outcomes_of, usual_outcome_of_a_run
from chagas.scenarios.scenario import Scenario, at_day_0, model_of
from chagas.simulation.accuracy import Care

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class LeverResult:
    outcomes: tuple[Outcome, ...]
    curves: tuple[Curve, ...]
    too_sensitive: bool

    def table(self) -> "pd.DataFrame":
        rows = [
            {"parameter": curve.lever.parameter, "option": curve.option.name if curve.option else "", "theta": theta}
            | {"value": float(setting(curve.scenario, curve.lever, theta))}
            | {name: values[i] for name, values in curve.values.items()}
            | ({"bugs_cycle": bool(curve.cycling[i])} if curve.on_cycle else {})
            | {f"{name}_on_cycle": values[i] for name, values in curve.on_cycle.items()}
            for curve in self.curves
            for i, theta in enumerate(curve.strengths)
        ]
        eliminates = [
            {
                "parameter": c.lever.parameter,
                "option": c.option.name if c.option else "",
                "theta": c.elimination.strength,
            }
            for c in self.curves
            if c.elimination
        ]
        return table_of(rows, eliminates=eliminates, too_sensitive=self.too_sensitive)


def lever_outcomes(model: Model) -> tuple[Outcome, ...]:
    """The infection's own numbers, which leaves out the bugs' R, and the steady states."""
    outcomes = outcomes_of(model)
    if model.theory is None:
        return (usual_outcome_of_a_run(model),)
    return tuple(each for each in outcomes.values() if not each.needs_run and each.name not in model.dials)


def _means_on_cycle(scenario: Scenario, outcomes: list[Outcome]) -> list[float]:
    try:
        cycle = settled_cycle(scenario)
    except NoEngine:
        raise
    except SolverError:
        return [np.nan] * len(outcomes)
    return [cycle.mean(each.formula, out_of=each.out_of.total if each.out_of else "1") for each in outcomes]


@dataclass(frozen=True)
class _Line:
    lever: Lever
    option: Option | None
    scenario: Scenario
    strengths: Array

    def settings(self, strengths: Array) -> dict[str, Array]:
        return {self.lever.parameter: setting(self.scenario, self.lever, strengths)}


class Levers:
    """A row has each outcome, and where the bugs can cycle the means over that cycle."""

    def __init__(self, scenario: Scenario) -> None:
        model = model_of(scenario)
        require_levers(model)
        if model.theory:
            scenario = at_day_0(scenario)
        self.outcomes = lever_outcomes(model)
        self._averaged = [each for each in self.outcomes if model.breeding and each.kind in ("share", "steady")]
        self.lines: list[_Line] = []
        for lever in model.levers:
            spread = np.array([1, 8, lever.strongest]) if model.slow else np.geomspace(1, lever.strongest, 28)
            strengths = np.union1d(spread.round(3), TABULATED)
            for option in model.choices[lever.compare].options if lever.compare else [None]:
                base = scenario.replace(**{lever.compare: option.name}) if option else scenario
                self.lines.append(_Line(lever, option, base, strengths))
        self._starts = np.cumsum([0, *(len(line.strengths) for line in self.lines)])
        self.size = int(self._starts[-1])
        self.row = row_type(*(each.name for each in self.outcomes), on_cycle=len(self._averaged))

    def _rows_of(self, line: _Line, strengths: Array) -> Rows:
        settings = line.settings(strengths)
        needs_run = any(each.needs_run for each in self.outcomes)
        care = care_over(line.scenario, line.settings(line.strengths)) if needs_run else Care()
        measured = measure(line.scenario, settings, self.outcomes, care=care)
        rows = blank_rows(self.row, len(strengths))
        for name in measured.dtype.names or ():
            rows[name] = measured[name]
        for place in np.flatnonzero(bugs_cycle(line.scenario, settings)):
            cycling = at_strength(line.scenario, line.lever, strengths[place])
            rows["on_cycle"][place] = _means_on_cycle(cycling, self._averaged)
        return rows

    def rows(self, start: int, stop: int) -> Rows:
        parts = []
        for line, first in zip(self.lines, self._starts, strict=False):
            if len(wanted := line.strengths[max(start - first, 0) : max(stop - first, 0)]):
                parts.append(self._rows_of(line, wanted))
        return np.concatenate(parts)

    def _curve(self, line: _Line, rows: Rows) -> Curve:
        return Curve(
            lever=line.lever,
            option=line.option,
            scenario=line.scenario,
            strengths=line.strengths,
            values={each.name: rows[each.name] for each in self.outcomes},
            on_cycle={each.name: column for each, column in zip(self._averaged, rows["on_cycle"].T, strict=True)},
            cycling=bugs_cycle(line.scenario, line.settings(line.strengths)),
            elimination=elimination(line.scenario, line.lever) if model_of(line.scenario).theory else None,
        )

    def result(self, rows: Rows) -> LeverResult:
        rows = np.concatenate([rows, blank_rows(self.row, self.size - len(rows))])
        curves = tuple(map(self._curve, self.lines, np.split(rows, self._starts[1:-1])))
        return LeverResult(self.outcomes, curves, any_too_sensitive(rows))
