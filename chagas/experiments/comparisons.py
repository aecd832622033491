"""Scenarios side by side, and what timed changes achieve."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from chagas.errors import InvalidInput
from chagas.experiments.outcomes import Outcome, outcomes_of, read_outcomes
from chagas.language import _
from chagas.models.contract import Model
from chagas.scenario import Draft, Scenario, model_of
from chagas.simulation.runs import Run, last_day, run_one


def differences(scenarios: Sequence[Scenario]) -> dict[str, list[Any]]:
    """Each parameter or timed change on which the scenarios disagree, with None where one lacks the change."""
    if len({model_of(scenario) for scenario in scenarios}) > 1:
        raise InvalidInput(_("Only scenarios of one model can be compared."))
    settings = [{**s.values, **{change.key: change.value for change in s.changes}} for s in scenarios]
    rows = {key: [each.get(key) for each in settings] for setting in settings for key in setting}
    return {key: row for key, row in rows.items() if len(set(row)) > 1}


def compared_outcomes(model: Model) -> list[Outcome]:
    return [each for each in outcomes_of(model).values() if each.kind == "number" or each.needs_run]


def outcomes_side_by_side(runs: Sequence[Run]) -> dict[str, list[float]]:
    outcomes = compared_outcomes(model_of(runs[0].scenario))
    columns = [read_outcomes(run.scenario, outcomes, run) for run in runs]
    return {outcome.name: [column[i] for column in columns] for i, outcome in enumerate(outcomes)}


def run_to_end(scenario: Scenario) -> Run:
    return run_one(scenario, np.array([last_day(scenario)]), 1e-6)


def new_cases_with_and_without(scenario: Scenario) -> tuple[float, float]:
    """New human infections over the run, with its timed changes and without them."""
    model = model_of(scenario)
    if not model.new_cases:
        raise InvalidInput(_("The model {model} has no people.", model=model.name))
    unchanged = Draft(model, scenario.values).scenario()
    return float(run_to_end(scenario).new_cases[-1]), float(run_to_end(unchanged).new_cases[-1])
