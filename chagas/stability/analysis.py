"""A scenario's numbers and steady states."""

from dataclasses import replace
from typing import Any

import numpy as np

from chagas.language import _
from chagas.models.contract import Model
from chagas.models.parameters import YEAR, Values
from chagas.numerals import show
from chagas.scenario import Scenario, model_of, phases_of
from chagas.simulation.runs import Run, last_day
from chagas.stability.delay import characteristic_root
from chagas.stability.results import Analysis, Equilibrium, on_boundary


@np.errstate(all="ignore")
def with_numbers(model: Model, known: Values) -> dict[str, Any]:
    """Derived values together with the theory's own numbers. They may be arrays."""
    return {**known, **(model.theory.numbers(known) if model.theory else {})}


def characteristic_roots(model: Model, known: Values, state: Values, pairs: int = 0) -> list[complex]:
    """The roots at a steady state, per day: of the delay's endless roots, the rightmost and some more pairs.

    In a delay model the first state must follow an equation of its own, as the bugs do, with the only delay.
    """
    from chagas.models.symbolic import jacobians  # SymPy is slow to import

    present, delayed = jacobians(model, known, state)
    roots, kept = [], list(range(len(model.states)))
    if model.delay:
        gain, loss, delay = float(delayed[0, 0]), float(-present[0, 0]), float(known[model.delay])
        branches = range(-pairs - (gain < 0), pairs + 1) if pairs and gain and delay else ()
        roots = [0j if on_boundary(gain, loss) else characteristic_root(gain, loss, delay)]
        roots += [characteristic_root(gain, loss, delay, branch) for branch in branches if branch]
        kept = [i for i in kept[1:] if known.get(model.states[i].within) != 0]  # an absent host has no root
    return roots + np.linalg.eigvals(present[np.ix_(kept, kept)]).astype(complex).tolist()


def _with_growth(model: Model, known: Values, equilibrium: Equilibrium) -> Equilibrium:
    assert model.theory is not None
    rightmost = max(characteristic_roots(model, known, equilibrium.state), key=lambda root: root.real)
    threshold = equilibrium.details.get(model.theory.threshold, known[model.theory.threshold])
    undecided = equilibrium.kind != "vector-free" and on_boundary(threshold) and abs(rightmost) < 1e-9
    return replace(equilibrium, growth_rate=0.0 if undecided else rightmost.real, frequency=abs(rightmost.imag))


@np.errstate(all="ignore")
def steady_states(model: Model, known: Values) -> tuple[Equilibrium, ...]:
    """`known` comes from `with_numbers`."""
    assert model.theory is not None
    return tuple(_with_growth(model, known, found) for found in model.theory.equilibria(known))


def attracting(found: tuple[Equilibrium, ...]) -> Equilibrium:
    """The most infected state that a run can end at, or cycle around. It stands for the scenario in sweeps."""
    return [each for each in found if each.stable or each.frequency or each is found[-1]][-1]


def analyse_values(model: Model, values: Values) -> Analysis:
    assert model.theory is not None
    known = with_numbers(model, model.derive(values))
    found = steady_states(model, known)
    with np.errstate(all="ignore"):
        verdict, *notes = model.theory.verdict(known, found)
    numbers = {number.name: float(known[number.name]) for number in model.numbers}
    return Analysis(model.name, numbers, found, verdict, tuple(notes))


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


def analyse_start(scenario: Scenario) -> Analysis:
    """The steady states under the values in force on day 0. Nothing is run."""
    return analyse_values(model_of(scenario), phases_of(scenario)[0][1])
