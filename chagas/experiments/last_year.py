"""What stands in for the analysis of a model with no theory: the end of its run."""

from typing import Any

import numpy as np

from chagas.definition.parameters import YEAR
from chagas.scenarios.scenario import Scenario, model_of
from chagas.simulation.runs import Run, last_day
from chagas.stability.analysis import Analysis
from chagas.text.language import _
from chagas.text.numerals import show


def last_year_days(scenario: Scenario) -> Any:
    return np.linspace(max(last_day(scenario) - YEAR, 0), last_day(scenario), 366)


def analyse_run(run: Run) -> Analysis:
    """For a model with no steady states: the last year's ranges, and the infected people at the end."""
    model, known = model_of(run.scenario), run.known()
    recent = run.days >= run.days[-1] - YEAR
    ranges = {name: (float(c[recent].min()), float(c[recent].max())) for name, c in run.columns().items()}
    bugs, people = model.populations[0], next(each for each in model.populations if each.name == "people")
    infected = float(model.value_of(people.infected, known)[-1])
    numbers = {number.name: float(known[number.name]) for number in model.numbers}
    verdict = _(
        "After {years} years, {infected} of {people} people are infected. "
        "In the last year the houses hold between {fewest} and {most} bugs.",
        years=show(run.days[-1] / YEAR),
        infected=show(infected),
        people=show(model.value_of(people.total, known)[-1]),
        fewest=show(ranges[bugs.total][0]),
        most=show(ranges[bugs.total][1]),
    )
    return Analysis(model.name, numbers | {f"{people.infected}_end": infected}, (), verdict, last_year=ranges)
