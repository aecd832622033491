"""A model's rates as the engines take them: a program over arrays, and that program as Python."""

from chagas.definition.keeping import per_model
from chagas.definition.model import Model
from chagas.definition.program import Builder, Program, Step, renumbered
from chagas.definition.rates import constants_read, rates_of, read_in_the_past
from chagas.simulation.plan import COEFFICIENTS, MIDDLE, SCALE, Polynomial, polynomials


@per_model
def delayed_states(model: Model) -> list[int]:
    return [place for place, name in enumerate(model.state_names) if name in read_in_the_past(model)]


def piece_width(model: Model) -> int:
    return COEFFICIENTS + sum(each.forcing.degree + 1 for each in polynomials(model))


def _horner(builder: Builder, polynomial: Polynomial, first_column: int) -> int:
    from_middle = builder.apply("-", builder.input("day", ""), builder.input("piece", MIDDLE))
    along = builder.apply("*", from_middle, builder.input("piece", SCALE))
    value = builder.input("piece", first_column + polynomial.forcing.degree)
    for power in reversed(range(polynomial.forcing.degree)):
        value = builder.apply("+", builder.input("piece", first_column + power), builder.apply("*", along, value))
    return value


def _inputs(model: Model, builder: Builder) -> dict[Step, int]:
    """For each input that the rates read by name, the step that gives it."""
    found = {}
    for place, name in enumerate(constants_read(model)):
        found[Step("constant", which=name)] = builder.input("constant", place)
    for place, name in enumerate(model.state_names):
        found[Step("now", which=name)] = builder.input("y", place)
    for place, state in enumerate(delayed_states(model)):
        found[Step("past", which=model.state_names[state])] = builder.input("past", place)
    column = COEFFICIENTS
    for polynomial in polynomials(model):
        step = Step("past" if polynomial.in_the_past else "now", which=polynomial.forcing.name)
        found[step] = _horner(builder, polynomial, column)
        column += polynomial.forcing.degree + 1
    return found


@per_model
def solver_program(model: Model) -> Program:
    """Its inputs are `day`, and places in the arrays `y`, `past`, `constant` and `piece`."""
    assert not model.text, "No code is ever made from a user's text."
    builder = Builder()
    inputs = _inputs(model, builder)
    rates = rates_of(model)
    places: list[int] = []
    for step in rates.steps:
        places.append(inputs[step] if step in inputs else builder.add(renumbered(step, places)))
    return builder.program([places[result] for result in rates.results])


PYTHON_HELPERS = """
from math import exp, inf, log, pow, sqrt

{decorator}
def pos(x): return x if x > 0 else 0.0

{decorator}
def ratio(a, b): return a / b if b != 0 else 0.0
"""


def in_common_syntax(step: Step, operands: list[str]) -> str:
    """What Python and JavaScript write alike."""
    match step.operation, operands:
        case "day", []:
            return "day"
        case array, []:
            return f"{array}[{step.which}]"
        case "^", [base, power]:
            return f"pow({base}, {power})"
        case "+" | "-" | "*" | "/", [left, right]:
            return f"({left} {step.operation} {right})"
        case "negative", [operand]:
            return f"(-{operand})"
    return f"{step.operation}({', '.join(operands)})"


def in_python(step: Step, operands: list[str]) -> str:
    match step.operation, operands:
        case "number", []:
            return repr(step.which)
        case "case", [choice, *options, last]:
            earlier = "".join(f"{option} if {choice} == {place} else " for place, option in enumerate(options))
            return f"({earlier}{last})"
    return in_common_syntax(step, operands)


def python_source(model: Model, decorator: str = "") -> str:
    named, results = solver_program(model).written(in_python)
    lines = [f"{name} = {text}" for name, text in named.items()]
    lines += [f"out[{place}] = {text}" for place, text in enumerate(results)]
    head = (
        PYTHON_HELPERS.format(decorator=decorator)
        + f"\n{decorator}\ndef rates(day, y, past, constant, piece, out, code=None):\n"
    )
    return head + "".join(f"    {line}\n" for line in lines)
