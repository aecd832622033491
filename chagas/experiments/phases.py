"""The stretches of a run between its timed changes, each with its steady states."""

from dataclasses import dataclass

from chagas.definition.parameters import YEAR, Values
from chagas.definition.theory import Equilibrium
from chagas.experiments.search.states import equilibria_in
from chagas.experiments.search.verdicts import analyse_search
from chagas.scenarios.scenario import Scenario, model_of, phases_of, values_on_day_0
from chagas.simulation.runs import last_day
from chagas.stability.analysis import Analysis, analyse_values, steady_states


@dataclass(frozen=True)
class Phase:
    first: float  # in years
    last: float
    values: Values
    analysis: Analysis | None


def _analysis(scenario: Scenario, values: Values, phase: int) -> Analysis:
    model = model_of(scenario)
    return analyse_search(scenario, values, phase) if model.text else analyse_values(model, values)


def phases_within(scenario: Scenario) -> list[Phase]:
    """The stretches of the run between its timed changes."""
    model = model_of(scenario)
    end = last_day(scenario)
    found = [(day, values) for day, values in phases_of(scenario) if day < end]
    lasts = [*(day for day, _values in found[1:]), end]
    return [
        Phase(day / YEAR, last / YEAR, values, _analysis(scenario, values, place) if model.theory else None)
        for place, ((day, values), last) in enumerate(zip(found, lasts, strict=True))
    ]


def analyse_start(scenario: Scenario) -> Analysis:
    """The steady states under the values in force on day 0. With a theory, nothing is run."""
    return _analysis(scenario, values_on_day_0(scenario), phase=0)


def equilibria_at_start(scenario: Scenario) -> tuple[Equilibrium, ...]:
    """The same without the verdict, whose words take as long."""
    model = model_of(scenario)
    if model.text:
        return equilibria_in(scenario)
    return steady_states(model, model.with_numbers(model.derive(values_on_day_0(scenario))))
