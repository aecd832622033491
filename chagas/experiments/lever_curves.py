"""What one control measure does at each strength, and that in words."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from chagas.arrays import Array
from chagas.definition import roles
from chagas.definition.parameters import Option
from chagas.definition.parts import Lever
from chagas.experiments.elimination import Elimination, setting
from chagas.experiments.outcomes import usual_outcome_of_a_run
from chagas.scenarios.ranges import current_value
from chagas.scenarios.scenario import Scenario, model_of
from chagas.text.language import _
from chagas.text.numerals import show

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
        found = self.elimination
        theory = model_of(self.scenario).theory
        if found is None or theory is None:
            return self._at_the_end()
        number = f"${theory.threshold}$"
        name = model_of(self.scenario).parameters[self.lever.parameter].in_words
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
            fields = {"number": number, "peak": show(found.peak.number), "strength": show(found.peak.strength, 2)}
            sentence += " " + _("It backfires: {number} rises to {peak} at {strength} times.", **fields)
        if found.outlasts == np.inf:
            sentence += " " + _("An established infection outlasts that at any strength.")
        elif found.outlasts:
            sentence += " " + _(
                "An established infection outlasts that, up to {strength} times.", strength=show(found.outlasts, 4)
            )
        return sentence

    def _at_the_end(self) -> str:
        model = model_of(self.scenario)
        outcome = usual_outcome_of_a_run(model)
        values = self.values[outcome.name]
        fields = {"strength": show(self.strengths[-1]), "after": show(values[-1]), "before": show(values[0])}
        people = roles.counted_people(model)
        if people and people.infected == outcome.formula:
            return _("At {strength} times, {after} people are infected at the end, against {before} now.", **fields)
        return _("At {strength} times, “{name}” ends at {after}, against {before} now.", name=outcome.short, **fields)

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
