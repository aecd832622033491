"""What stands in for the analysis of a model with no theory: the end of its run."""

from typing import Any

import numpy as np

from chagas.definition import roles
from chagas.definition.parameters import YEAR
from chagas.definition.parts import Span
from chagas.experiments.run_ends import state_at_end
from chagas.scenarios.scenario import Scenario, model_of, values_on_day_0
from chagas.simulation.runs import Run, last_day
from chagas.stability.analysis import Analysis
from chagas.text.language import _
from chagas.text.numerals import show


def last_year_days(scenario: Scenario) -> Any:
    return np.linspace(max(last_day(scenario) - YEAR, 0), last_day(scenario), 366)


def _verdict(run: Run) -> str:
    model = model_of(run.scenario)
    people = roles.counted_people(model)
    if people is None:
        return state_at_end(run)
    return _(
        "After {years} years, {infected} of {people} people are infected.",
        years=show(run.days[-1] / YEAR),
        infected=show(round(run.at_end(people.infected), 4)),
        people=show(run.at_end(people.total)),
    )


def analyse_run(run: Run) -> Analysis:
    """The last year's ranges, and the infected hosts at the end."""
    model = model_of(run.scenario)
    recent = run.days >= run.days[-1] - YEAR
    spans = {name: Span(float(each[recent].min()), float(each[recent].max())) for name, each in run.columns().items()}
    known = model.derive(values_on_day_0(run.scenario))
    numbers = {number.name: float(known[number.name]) for number in model.numbers}
    if hosts := roles.main_hosts(model):
        numbers[f"{hosts.lead_column}_end"] = run.at_end(hosts.lead_column)
    verdict = f"{_verdict(run)} {model.last_year(spans)}".strip()
    return Analysis(model.name, numbers, equilibria=(), verdict=verdict, last_year=spans)
