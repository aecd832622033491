"""One control measure over its own range, and what it would take, in words."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from chagas.arrays import Array
from chagas.definition.axes import Axis
from chagas.experiments.batches import table_of
from chagas.experiments.gauged import Gauged
from chagas.experiments.goals import Goal
from chagas.experiments.maps import theory_of
from chagas.experiments.needs import Need
from chagas.experiments.outcomes import usual_outcome_of_a_run
from chagas.scenarios.scenario import Scenario, model_of
from chagas.text.language import _
from chagas.text.numerals import show, show_percent

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, kw_only=True)
class MeasureCurve:
    lever: Gauged
    axis: Axis  # of readings
    values: Array  # of the parameter, in the order of the axis
    outcomes: dict[str, Array]  # NaN at a value on a cycle that was not simulated
    cycling: NDArray[np.bool_]
    met: NDArray[np.bool_]
    need: Need | None = None  # None with no long run, or while it is not known
    lowest_number: float = math.nan  # anywhere that has meaning, if the bugs never cycle there
    lowest_share: float = math.nan
    changes_nothing: bool = False

    @property
    def readings(self) -> Array:
        return self.lever.gauge.reading(self.values)


@dataclass(frozen=True)
class Measures:
    scenario: Scenario
    goal: Goal | None  # None with no long run
    curves: tuple[MeasureCurve, ...]
    unfinished: bool = False
    too_sensitive: bool = False

    def table(self) -> "pd.DataFrame":
        rows = []
        for curve in self.curves:
            columns: dict[str, Any] = {"value": curve.values, "reading": curve.readings, **curve.outcomes}
            columns |= {"bugs_cycle": curve.cycling} if model_of(self.scenario).breeding else {}
            for place in range(len(curve.values)):
                rows.append({"parameter": curve.lever.name} | {name: each[place] for name, each in columns.items()})
        needs = [
            {"parameter": curve.lever.name, "met": need.met_now, "edge": need.edge, "enough": need.enough}
            for curve in self.curves
            if (need := curve.need)
        ]
        return table_of(rows, needs=needs, too_sensitive=self.too_sensitive)

    def statement(self, curve: MeasureCurve) -> str:
        if self.unfinished:
            return "…"
        if self.goal is None:
            return self._at_the_strongest(curve)
        need = curve.need
        lever = curve.lever
        if need is None:
            return _("The bugs cycle, but the cycle is too fast to follow.")
        if need.enough is None:
            return _("The goal is met at any value of it.") if need.met_now else self._out_of_reach(curve, self.goal)
        if need.met_now and need.enough == lever.now == 0:
            return _("The goal is met, but only while “{name}” is 0.", name=lever.parameter.label)
        if need.met_now:
            return _("The goal is met, and stays so as far as {amount}.", amount=lever.amount(need.enough, need.digits))
        return lever.demand(need.enough, need.digits)

    def _out_of_reach(self, curve: MeasureCurve, goal: Goal) -> str:
        if curve.changes_nothing:
            return _("It changes nothing here.")
        sentence = _("Alone, it cannot reach the goal.")
        if goal.percent and curve.lowest_share > 0:
            return f"{sentence} " + _("At best, {share} stay infected.", share=show_percent(curve.lowest_share, 2))
        if not goal.percent and curve.lowest_number > 1:
            number = f"${theory_of(model_of(self.scenario)).threshold}$"
            return f"{sentence} " + _(
                "{number} never falls below {lowest}.", number=number, lowest=show(curve.lowest_number)
            )
        return sentence

    def _at_the_strongest(self, curve: MeasureCurve) -> str:
        outcome = usual_outcome_of_a_run(model_of(self.scenario))
        ends = curve.outcomes[outcome.name]
        strongest = curve.values.argmin() if curve.lever.lever.divides else curve.values.argmax()
        now = np.abs(curve.values - curve.lever.now).argmin()
        return _(
            "With “{lever}” at {amount}, “{name}” ends at {after}, against {before} now.",
            lever=curve.lever.parameter.label,
            amount=curve.lever.amount(curve.values[strongest]),
            name=outcome.short,
            after=show(ends[strongest]),
            before=show(ends[now]),
        )
