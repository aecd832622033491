"""Each control measure at strengths from 1 up, and what it takes to eliminate the infection."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from chagas.experiments.batches import table_of
from chagas.experiments.outcomes import Outcome, infected_people_at_end, measure, numbers_at, outcomes_of
from chagas.language import _
from chagas.models.contract import Lever, Model
from chagas.models.parameters import Option
from chagas.numerals import show
from chagas.scenario import Draft, Scenario, model_of, phases_of, varied
from chagas.stability.analysis import analyse
from chagas.stability.results import Array
from chagas.stability.roots import root_between

if TYPE_CHECKING:
    import pandas as pd

TABULATED = (2, 3, 4, 5)  # the strengths of the control paper's Table 2
_STRONGEST_SOUGHT = 1e9


def setting(scenario: Scenario, lever: Lever, strength: Any) -> Any:
    """The lever's parameter at a strength, up to the most that has meaning."""
    now = scenario.values[lever.parameter]
    most = model_of(scenario).parameters[lever.parameter].quantity.most
    return now / strength if lever.divides else np.minimum(now * strength, most)


@dataclass(frozen=True)
class Elimination:
    strength: float | None  # 1 if the number is already below 1, and None if no strength gets it there
    outlasts: float | None  # the strength up to which an endemic state persists all the same
    peak: tuple[float, float] | None  # the strength and the number, where the lever first makes things worse
    lowest: float


def elimination(scenario: Scenario, lever: Lever) -> Elimination:
    theory = model_of(scenario).theory
    assert theory is not None

    def number(strength: Any) -> Any:
        found = numbers_at(scenario, {lever.parameter: setting(scenario, lever, strength)})[theory.threshold]
        return np.broadcast_to(found, np.shape(strength))

    grid = np.geomspace(1, _STRONGEST_SOUGHT, 1500)
    numbers = number(grid)
    top = int(np.argmax(numbers[grid <= lever.strongest]))
    peak = (float(grid[top]), float(numbers[top])) if numbers[top] > numbers[0] * 1.001 else None
    below = np.flatnonzero(numbers < 1)
    if not below.size:
        return Elimination(None, None, peak, float(numbers.min()))
    strength = root_between(lambda x: number(x) - 1, *grid[below[0] - 1 : below[0] + 1]) if below[0] else 1.0
    return Elimination(strength, _outlasts(scenario, lever, strength), peak, float(numbers.min()))


def _outlasts(scenario: Scenario, lever: Lever, strength: float) -> float | None:
    def endemic(at: float) -> float:
        found = analyse(varied(scenario, {lever.parameter: float(setting(scenario, lever, at))})).equilibria
        return 1.0 if any(each.kind == "endemic" for each in found) else -1.0

    if endemic(strength * (1 + 1e-6)) < 0:
        return None
    return np.inf if endemic(_STRONGEST_SOUGHT) > 0 else root_between(endemic, strength * (1 + 1e-6), _STRONGEST_SOUGHT)


@dataclass(frozen=True)
class Curve:
    lever: Lever
    option: Option | None
    scenario: Scenario
    strengths: Array
    values: dict[str, Array]  # by outcome
    elimination: Elimination | None

    def fall(self, outcome: str, strength: float) -> float:
        """η: the relative fall in an outcome at one of the tabulated strengths."""
        values = self.values[outcome]
        return float(1 - values[self.strengths == strength][0] / values[0]) if values[0] > 0 else np.nan

    def statement(self) -> str:
        """What it takes to eliminate the infection, or that nothing does."""
        found, theory = self.elimination, model_of(self.scenario).theory
        if found is None or theory is None:
            (values,) = self.values.values()
            fields = {"strength": show(self.strengths[-1]), "after": show(values[-1]), "before": show(values[0])}
            return _("At {strength} times, {after} people are infected at the end, against {before} now.", **fields)
        number, name = f"${theory.threshold}$", f"${self.lever.parameter}$"
        if self.scenario.values[self.lever.parameter] == 0 and found.strength is None:
            return _("{name} is 0, so no multiple of it changes anything. Raise its slider first.", name=name)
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


@dataclass(frozen=True)
class LeverResult:
    outcomes: tuple[Outcome, ...]
    curves: tuple[Curve, ...]

    def table(self) -> "pd.DataFrame":
        rows = [
            {"parameter": curve.lever.parameter, "option": curve.option.name if curve.option else "", "theta": theta}
            | {"value": float(setting(curve.scenario, curve.lever, theta))}
            | {name: values[i] for name, values in curve.values.items()}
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
        return table_of(rows, eliminates=eliminates)


def lever_outcomes(model: Model) -> tuple[Outcome, ...]:
    """The infection's own numbers, which leaves out the bugs' R, and the steady states."""
    outcomes = outcomes_of(model)
    if model.theory is None:
        return (outcomes[infected_people_at_end(model)],)
    return tuple(each for each in outcomes.values() if not each.needs_run and each.name not in model.dials)


class Levers:
    def __init__(self, scenario: Scenario) -> None:
        model = model_of(scenario)
        if model.theory:  # steady states describe the values on day 0
            scenario = Draft(model, phases_of(scenario)[0][1]).settled()[0]
        self.outcomes = lever_outcomes(model)
        self.lines: list[tuple[Lever, Option | None, Scenario, Array]] = []
        for lever in model.levers:
            spread = np.geomspace(1, lever.strongest, 28) if model.theory else np.array([1, 8, lever.strongest])
            strengths = np.union1d(spread.round(3), TABULATED)
            for option in model.choices[lever.compare].options if lever.compare else [None]:
                base = scenario.replace(**{lever.compare: option.name}) if option else scenario
                self.lines.append((lever, option, base, strengths))
        self._starts = np.cumsum([0, *(len(line[3]) for line in self.lines)])
        self.size, self.width = int(self._starts[-1]), 1 + len(self.outcomes)

    def rows(self, start: int, stop: int) -> Array:
        parts = []
        for (lever, _option, base, strengths), first in zip(self.lines, self._starts, strict=False):
            if len(wanted := strengths[max(start - first, 0) : max(stop - first, 0)]):
                parts.append(measure(base, {lever.parameter: setting(base, lever, wanted)}, self.outcomes))
        return np.concatenate(parts)

    def result(self, rows: Array) -> LeverResult:
        rows = np.concatenate([rows, np.full((self.size - len(rows), self.width), np.nan)])
        curves = []
        for (lever, option, base, strengths), own in zip(self.lines, np.split(rows, self._starts[1:-1]), strict=True):
            values = {outcome.name: own[:, 1 + i] for i, outcome in enumerate(self.outcomes)}
            found = elimination(base, lever) if model_of(base).theory else None
            curves.append(Curve(lever, option, base, strengths, values, found))
        return LeverResult(self.outcomes, tuple(curves))
