"""Each control measure at strengths from 1 up, and what it takes to eliminate the infection."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from chagas.arrays import Array
from chagas.definition.model import Lever, Model
from chagas.definition.parameters import Option
from chagas.errors import NoEngine, SolverError
from chagas.experiments.batches import any_too_sensitive, table_of
from chagas.experiments.cycles import settled_cycle
from chagas.experiments.elimination import Elimination, at_strength, elimination, setting
from chagas.experiments.outcomes import Outcome, bugs_cycle, care_over, infected_people_at_end, measure, outcomes_of
from chagas.scenarios.ranges import current_value
from chagas.scenarios.scenario import Scenario, at_day_0, model_of
from chagas.text.language import _
from chagas.text.numerals import show

if TYPE_CHECKING:
    import pandas as pd

TABULATED = (2, 3, 4, 5)  # the strengths of the control paper's Table 2


@dataclass(frozen=True)
class Curve:
    lever: Lever
    option: Option | None
    scenario: Scenario
    strengths: Array
    values: dict[str, Array]  # by outcome
    on_cycle: dict[str, Array]  # the mean over the bugs' cycle of each outcome in the long run, and NaN with no cycle
    cycling: Any  # at each strength, whether the bugs do
    elimination: Elimination | None

    def long_run(self, outcome: str) -> Array:
        """The steady state where the bugs settle, and the mean over their cycle where they do not."""
        return np.where(self.cycling, self.on_cycle.get(outcome, self.values[outcome]), self.values[outcome])

    def fall(self, outcome: str, strength: float) -> float:
        """η: the relative fall in an outcome at one of the tabulated strengths."""
        values = self.long_run(outcome)
        return float(1 - values[self.strengths == strength][0] / values[0]) if values[0] > 0 else np.nan

    def statement(self) -> str:
        """What it takes to eliminate the infection, or that nothing does."""
        found, theory = self.elimination, model_of(self.scenario).theory
        if found is None or theory is None:
            (values,) = self.values.values()
            fields = {"strength": show(self.strengths[-1]), "after": show(values[-1]), "before": show(values[0])}
            return _("At {strength} times, {after} people are infected at the end, against {before} now.", **fields)
        number, name = f"${theory.threshold}$", f"${self.lever.parameter}$"
        if current_value(self.scenario, self.lever.parameter) == 0 and found.strength is None:
            return _("{name} is 0, so no multiple of it changes anything. Raise its slider first.", name=name)
        if found.on_cycle:
            return self._on_a_cycle(found)
        if found.strength is None:
            sentence = _("No strength eliminates the infection.")
            if np.isfinite(found.lowest):
                sentence += " " + _("{number} never falls below {lowest}.", number=number, lowest=show(found.lowest))
        elif found.strength == 1:
            sentence = _("{number} is already below 1.", number=number)
        else:
            value = show(setting(self.scenario, self.lever, found.strength))
            fields = {"number": number, "strength": show(found.strength, 4), "name": name, "value": value}
            sentence = _("{number} falls to 1 at {strength} times the strength: {name} = {value}.", **fields)
        if found.peak:
            fields = {"number": number, "peak": show(found.peak[1]), "strength": show(found.peak[0], 2)}
            sentence += " " + _("It backfires: {number} rises to {peak} at {strength} times.", **fields)
        if found.outlasts == np.inf:
            sentence += " " + _("An established infection outlasts that at any strength.")
        elif found.outlasts:
            sentence += " " + _(
                "An established infection outlasts that, up to {strength} times.", strength=show(found.outlasts, 4)
            )
        return sentence

    def _on_a_cycle(self, found: Elimination) -> str:
        if found.unknown:
            return _("The bugs cycle, but the cycle is too fast to follow.")
        if found.strength is None:
            return _("No strength eliminates the infection.")
        if found.strength == 1:
            return _("On the bugs' cycle, the infection already dies out.")
        return _(
            "On the bugs' cycle, the infection dies out from {strength} times the strength: {name} = {value}.",
            strength=show(found.strength),
            name=f"${self.lever.parameter}$",
            value=show(setting(self.scenario, self.lever, found.strength)),
        )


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
        return (outcomes[infected_people_at_end(model)],)
    return tuple(each for each in outcomes.values() if not each.needs_run and each.name not in model.dials)


def _means_on_cycle(scenario: Scenario, outcomes: list[Outcome]) -> list[float]:
    model = model_of(scenario)
    try:
        known = settled_cycle(scenario).known()
    except NoEngine:
        raise
    except SolverError:
        return [np.nan] * len(outcomes)

    def mean(formula: str) -> float:
        return float(np.mean(model.value_of(formula, known)))

    return [
        mean(each.source.infected) / (mean(each.source.total) or np.nan) if each.kind == "share" else mean(each.source)
        for each in outcomes
    ]


@dataclass(frozen=True)
class _Line:
    lever: Lever
    option: Option | None
    scenario: Scenario
    strengths: Array

    def settings(self, strengths: Array) -> dict[str, Array]:
        return {self.lever.parameter: setting(self.scenario, self.lever, strengths)}


class Levers:
    """A row is a status, each outcome, and then in a delay model the means over the cycle."""

    def __init__(self, scenario: Scenario) -> None:
        model = model_of(scenario)
        if model.theory:
            scenario = at_day_0(scenario)
        self.outcomes = lever_outcomes(model)
        self._averaged = [each for each in self.outcomes if model.delay and each.kind in ("share", "steady")]
        self.lines: list[_Line] = []
        for lever in model.levers:
            spread = np.geomspace(1, lever.strongest, 28) if model.theory else np.array([1, 8, lever.strongest])
            strengths = np.union1d(spread.round(3), TABULATED)
            for option in model.choices[lever.compare].options if lever.compare else [None]:
                base = scenario.replace(**{lever.compare: option.name}) if option else scenario
                self.lines.append(_Line(lever, option, base, strengths))
        self._starts = np.cumsum([0, *(len(line.strengths) for line in self.lines)])
        self.size = int(self._starts[-1])
        self.width = 1 + len(self.outcomes) + len(self._averaged)

    def _rows_of(self, line: _Line, strengths: Array) -> Array:
        settings = line.settings(strengths)
        if model_of(line.scenario).theory is None:
            care = care_over(line.scenario, line.settings(line.strengths))
            return measure(line.scenario, settings, self.outcomes, care=care)
        means = np.full((len(strengths), len(self._averaged)), np.nan)
        for row in np.flatnonzero(bugs_cycle(line.scenario, settings)):
            means[row] = _means_on_cycle(at_strength(line.scenario, line.lever, strengths[row]), self._averaged)
        return np.column_stack([measure(line.scenario, settings, self.outcomes), means])

    def rows(self, start: int, stop: int) -> Array:
        parts = []
        for line, first in zip(self.lines, self._starts, strict=False):
            if len(wanted := line.strengths[max(start - first, 0) : max(stop - first, 0)]):
                parts.append(self._rows_of(line, wanted))
        return np.concatenate(parts)

    def _curve(self, line: _Line, rows: Array) -> Curve:
        values, means = np.split(rows[:, 1:].T, [len(self.outcomes)])
        return Curve(
            lever=line.lever,
            option=line.option,
            scenario=line.scenario,
            strengths=line.strengths,
            values={each.name: column for each, column in zip(self.outcomes, values, strict=True)},
            on_cycle={each.name: column for each, column in zip(self._averaged, means, strict=True)},
            cycling=bugs_cycle(line.scenario, line.settings(line.strengths)),
            elimination=elimination(line.scenario, line.lever) if model_of(line.scenario).theory else None,
        )

    def result(self, rows: Array) -> LeverResult:
        rows = np.concatenate([rows, np.full((self.size - len(rows), self.width), np.nan)])
        curves = tuple(map(self._curve, self.lines, np.split(rows, self._starts[1:-1])))
        return LeverResult(self.outcomes, curves, any_too_sensitive(rows))
