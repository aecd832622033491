"""A model's derivatives as lines of source, which every engine compiles in its own way."""

from functools import cache

from chagas.definition.model import Model
from chagas.definition.solver_inputs import layout_of
from chagas.simulation.plan import COEFFICIENTS, MIDDLE, SCALE, polynomials


def delayed_states(model: Model) -> list[int]:
    return [i for i, state in enumerate(model.states) if state.name in layout_of(model).delayed]


def piece_width(model: Model) -> int:
    return COEFFICIENTS + sum(model.forcings[index].degree + 1 for index, _ in polynomials(model))


@cache
def assignments(model: Model) -> tuple[list[tuple[str, str]], list[str]]:
    """Named values in order, then the derivatives, in terms of `day`, `y[]`, `past[]`, `constant[]` and `piece[]`."""
    from chagas.definition.symbolic import past_name, system_of

    lines = [(name, f"constant[{i}]") for i, name in enumerate(layout_of(model).constants)]
    lines += [(state.name, f"y[{i}]") for i, state in enumerate(model.states)]
    lines += [(past_name(model.states[i].name), f"past[{k}]") for k, i in enumerate(delayed_states(model))]
    if model.forcings:
        lines.append(("along__", f"(day - piece[{MIDDLE}]) * piece[{SCALE}]"))
    column = COEFFICIENTS
    for index, past in polynomials(model):
        forcing = model.forcings[index]
        horner = f"piece[{column + forcing.degree}]"
        for power in reversed(range(forcing.degree)):
            horner = f"piece[{column + power}] + along__ * ({horner})"
        lines.append((past_name(forcing.name) if past else forcing.name, horner))
        column += forcing.degree + 1
    system = system_of(model)
    return lines + [(str(name), str(value)) for name, value in system.steps], [str(rate) for rate in system.rates]


_PYTHON = """
from math import exp, log, sqrt

{decorator}
def pos(x): return x if x > 0 else 0.0

{decorator}
def step(x): return 1.0 if x > 0 else 0.0

{decorator}
def ratio(a, b): return a / b if b != 0 else 0.0

{decorator}
def rates(day, y, past, constant, piece, out):
"""


def python_source(model: Model, decorator: str = "") -> str:
    lines, rates = assignments(model)
    body = [*lines, *((f"out[{i}]", rate) for i, rate in enumerate(rates))]
    return _PYTHON.format(decorator=decorator) + "".join(f"    {name} = {value}\n" for name, value in body)


def fingerprint(model: Model) -> str:
    """Everything about a model that its source depends on."""
    states = [(state.name, state.rate) for state in model.states]
    forcings = [(forcing.name, forcing.degree) for forcing in model.forcings]
    return repr((dict(model.terms), states, forcings, model.new_cases, model.days_per_unit, layout_of(model)))
