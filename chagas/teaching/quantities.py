"""The numbers that a lesson can quote or ask for. They are looked up by name: nothing is evaluated."""

import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from chagas.arguments import one_of
from chagas.definition import roles
from chagas.definition.model import Model
from chagas.errors import InvalidInput
from chagas.experiments.campaigns import burdens
from chagas.experiments.elimination import elimination
from chagas.experiments.outcomes import days_for, outcomes_of, read_outcomes
from chagas.experiments.phases import equilibria_at_start
from chagas.scenarios.ranges import current_value
from chagas.scenarios.scenario import Scenario, model_of
from chagas.simulation.accuracy import checked_run
from chagas.simulation.detailed import detailed_run
from chagas.stability.analysis import attracting
from chagas.text.language import Text, _, quoted
from chagas.text.numerals import read_exact, show_against, show_percent

QUOTE = re.compile(r"\{\{\s*([^{}|%]*?)\s*(%?)\s*(?:\|\s*([^{}]*?)\s*)?\}\}")
_SIGNS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def quantity_labels(model: Model) -> dict[str, object]:
    labels: dict[str, object] = {name: each.label for name, each in model.variables.items()}
    labels |= {name: each.label for name, each in outcomes_of(model).items()}
    if model.theory:
        labels["growth_rate"] = Text("Growth rate of a nudge (a day)")
        labels |= {f"eliminates_{lever.parameter}": lever.label for lever in model.levers}
        labels |= {"tau_crit": Text("Critical delay (days)")} if model.breeding else {}
    if roles.counted_bugs(model):
        labels["fewest_bugs"] = Text("Fewest bugs in the run")
    return labels | ({"averted": Text("Infections averted")} if model.new_cases and roles.counted_people(model) else {})


@lru_cache(maxsize=512)
def quantity(scenario: Scenario, name: str) -> float:
    """NaN where it has no value, and infinity for a delay or a strength that is never reached."""
    model = model_of(scenario)
    if outcome := outcomes_of(model).get(one_of(name, quantity_labels(model), _("A quantity"))):
        run = checked_run(scenario, days_for(scenario, [outcome]), 1e-6) if outcome.needs_run else None
        return read_outcomes(scenario, [outcome], run)[0]
    if name in model.variables:
        return current_value(scenario, name)
    if name == "averted":
        with_changes, without = burdens(scenario)
        return without.new_cases - with_changes.new_cases
    if name == "fewest_bugs":
        return float(np.min(roles.all_bugs(model, detailed_run(scenario).known())))
    if lever := next((each for each in model.levers if name == f"eliminates_{each.parameter}"), None):
        return elimination(scenario, lever).strength or np.inf
    if not (found := equilibria_at_start(scenario)):
        return np.nan
    state = attracting(found)
    return state.growth_rate if name == "growth_rate" else state.details.get("tau_crit") or np.inf


def with_numbers(text: str, scenario: Scenario) -> str:
    """Fill in `{{R_0}}`, `{{share_people%}}` and `{{R_0 | control?q=1}}`."""

    def number(found: re.Match[str]) -> str:
        value = quantity(Scenario.from_link(found[3]) if found[3] else scenario, found[1])
        return show_percent(value, 2) if found[2] else show_against(value)

    return QUOTE.sub(number, text)


@dataclass(frozen=True)
class Comparison:
    name: str
    sign: str
    bound: float

    @classmethod
    def read(cls, text: str, model: Model) -> "Comparison":
        found = re.fullmatch(r"(\w+) ?([<>]=?) ?(\S+)", " ".join(text.split()))
        if not found:
            raise InvalidInput(_("{text} is no comparison. Write one like R_0 < 1.", text=quoted(text)))
        return cls(one_of(found[1], quantity_labels(model), _("A quantity")), found[2], read_exact(found[3]))

    def holds(self, scenario: Scenario) -> bool:
        return _SIGNS[self.sign](quantity(scenario, self.name), self.bound)
