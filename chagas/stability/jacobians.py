"""The derivatives of a model's rates by its states, found by the chain rule on its program."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from chagas.arrays import Array
from chagas.definition.evaluation import OPERATIONS
from chagas.definition.keeping import per_model
from chagas.definition.model import Model
from chagas.definition.parameters import Values
from chagas.definition.program import ONE, ZERO, Builder, Program, Step, renumbered
from chagas.definition.rates import rates_of

_INPUTS = ("constant", "now", "past")


class Jacobians(NamedTuple):
    """Per day, with a row for each state's rate."""

    present: Array  # by the states now
    delayed: Array  # by the states one delay ago


def _slope(builder: Builder, step: Step, own: int, slopes: Sequence[int]) -> int:
    """Of a step at the place `own`, from the slopes of its operands."""
    apply = builder.apply
    times = partial(apply, "*")
    match step.operation, step.operands, slopes:
        case "+" | "-" | "negative", _, _:
            return apply(step.operation, *slopes)
        case "*", (a, b), (da, db):
            return apply("+", times(da, b), times(a, db))
        case "/" | "ratio", (_, b), (da, db):
            return apply(step.operation, apply("-", da, times(own, db)), b)
        case "^", (a, b), (da, db):
            by_base = times(da, times(b, apply("^", a, apply("-", b, ONE))))
            return apply("+", by_base, times(db, times(own, apply("log", a))))
        case "pos", (a,), (da,):
            return times(da, apply("step", a))
        case "exp", _, (da,):
            return times(da, own)
        case "log", (a,), (da,):
            return apply("/", da, a)
        case "sqrt", _, (da,):
            return apply("/", da, apply("+", own, own))
        case "case", (choice, *_), (_, *of_options):
            return apply("case", choice, *of_options)
    raise AssertionError(step)


@per_model
def _program(model: Model) -> Program:
    """Its results are the columns of both matrices, one after another."""
    rates = rates_of(model)
    builder = Builder()
    places: list[int] = []
    for step in rates.steps:
        places.append(builder.add(renumbered(step, places)))

    def column(by: Step) -> list[int]:
        slopes: list[int] = []
        for step, own in zip(rates.steps, places, strict=True):
            of_operands = [slopes[operand] for operand in step.operands]
            if all(slope == ZERO for slope in of_operands):
                slopes.append(ONE if step == by else ZERO)
            else:
                slopes.append(_slope(builder, renumbered(step, places), own, of_operands))
        return [slopes[result] for result in rates.results[: len(model.states)]]

    inputs = [Step(when, which=state.name) for when in ("now", "past") for state in model.states]
    return builder.program([place for by in inputs for place in column(by)])


def _matrices(model: Model, entries: Sequence[Any]) -> Jacobians:
    size = len(model.states)
    present, delayed = np.array(entries, dtype=float).reshape(2, size, size)
    return Jacobians(present.T, delayed.T)


@per_model
def pattern_of(model: Model) -> Jacobians:
    """1 for each entry that can be other than 0."""
    program = _program(model)
    return _matrices(model, [program.steps[place] != Step("number", which=0.0) for place in program.results])


class _Instructions:
    """A program laid out to be run often: its numbers and inputs are filled in first, and then the rest is computed."""

    def __init__(self, program: Program) -> None:
        steps = list(enumerate(program.steps))
        self.numbers = [np.float64(step.which) if step.operation == "number" else None for step in program.steps]
        self.inputs = [(place, str(step.which)) for place, step in steps if step.operation in _INPUTS]
        self.operations = [(place, OPERATIONS[step.operation], step.operands) for place, step in steps if step.operands]
        self.results = program.results

    def run(self, known: Values) -> list[Any]:
        values = self.numbers.copy()
        for place, name in self.inputs:
            values[place] = np.float64(known[name])
        for place, apply, operands in self.operations:
            if len(operands) == 2:
                values[place] = apply(values[operands[0]], values[operands[1]])
            else:
                values[place] = apply(*[values[operand] for operand in operands])
        return [values[place] for place in self.results]


@per_model
def _instructions(model: Model) -> _Instructions:
    return _Instructions(_program(model))


@np.errstate(all="ignore")
def jacobians(model: Model, known: Values, state: Values) -> Jacobians:
    """At a steady state, where the past is as the present."""
    return _matrices(model, _instructions(model).run({**known, **state}))
