"""Scenarios side by side."""

import math
from collections.abc import Sequence
from typing import Any

from chagas.definition.model import Model
from chagas.errors import InvalidInput
from chagas.experiments.outcomes import Outcome, outcomes_of, read_outcomes
from chagas.scenarios.scenario import Scenario, model_of
from chagas.simulation.runs import Run
from chagas.text.language import _


def differences(scenarios: Sequence[Scenario]) -> dict[str, list[Any]]:
    """Each parameter or timed change on which the scenarios disagree, with None where one lacks it."""
    if len({model_of(scenario).name for scenario in scenarios}) > 1:
        raise InvalidInput(_("Only scenarios of one model can be compared."))
    settings = [{**s.values, **{change.key: change.value for change in s.changes}} for s in scenarios]
    rows = {key: [each.get(key) for each in settings] for setting in settings for key in setting}
    return {key: row for key, row in rows.items() if len(set(row)) > 1}


def have_same_equations(one: Model, other: Model) -> bool:
    def equations(model: Model) -> object:
        return {state.name: state.rate for state in model.states}, model.terms

    return equations(one) == equations(other)


def compared_outcomes(model: Model) -> list[Outcome]:
    return [each for each in outcomes_of(model).values() if each.kind in ("number", "end", "years", "cases")]


def outcomes_side_by_side(runs: Sequence[Run]) -> dict[str, list[float]]:
    """Those of the first run. NaN where another's text has no such outcome."""
    columns = []
    for run in runs:
        own = compared_outcomes(model_of(run.scenario))
        columns.append(dict(zip((each.name for each in own), read_outcomes(run.scenario, own, run), strict=True)))
    return {name: [column.get(name, math.nan) for column in columns] for name in columns[0]}
