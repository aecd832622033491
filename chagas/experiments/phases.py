"""The stretches of a run between its timed changes, each with its steady states."""

from dataclasses import dataclass

from chagas.definition.parameters import YEAR, Values
from chagas.definition.theory import Equilibrium
from chagas.scenarios.scenario import Scenario, model_of, phases_of, values_on_day_0
from chagas.simulation.runs import last_day
from chagas.stability.analysis import Analysis, analyse_values, steady_states


@dataclass(frozen=True)
class Phase:
    first: float  # in years
    last: float
    values: Values
    analysis: Analysis | None


def phases_within(scenario: Scenario) -> list[Phase]:
    """The stretches of the run between its timed changes."""
    model = model_of(scenario)
    end = last_day(scenario)
    found = [(day, values) for day, values in phases_of(scenario) if day < end]
    return [
        Phase(day / YEAR, last / YEAR, values, analyse_values(model, values) if model.theory else None)
        for (day, values), last in zip(found, [*(day for day, _values in found[1:]), end], strict=True)
    ]


def analyse_start(scenario: Scenario) -> Analysis:
    """The steady states under the values in force on day 0. Nothing is run."""
    return analyse_values(model_of(scenario), values_on_day_0(scenario))


def equilibria_at_start(scenario: Scenario) -> tuple[Equilibrium, ...]:
    """The same without the verdict, whose words take as long."""
    model = model_of(scenario)
    return steady_states(model, model.with_numbers(model.derive(values_on_day_0(scenario))))
