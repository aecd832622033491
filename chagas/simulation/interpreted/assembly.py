"""A program as the interpreter takes it, and the calls of the compiled interpreter."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from chagas.arrays import Array
from chagas.definition.declaration import TIME
from chagas.definition.keeping import per_model
from chagas.definition.model import Model
from chagas.definition.parameters import Values
from chagas.definition.program import Program, Step
from chagas.definition.rates import constants_read, outputs_of, rates_of
from chagas.errors import NoEngine
from chagas.simulation.interpreted.operations import NUMBERS, OPERATIONS, operations_source
from chagas.simulation.kernel_engine import kernel_source
from chagas.simulation.loading import Loader, loader_of
from chagas.simulation.numba_build import compiled
from chagas.text.language import _


class _Interpreter(NamedTuple):
    name: str = "own"


INTERPRETER = _Interpreter()


def load(interpreter: _Interpreter) -> Any:
    own = Path(__file__).with_name("interpreter.py").read_text("utf-8")
    return compiled("kernel", interpreter, "\n".join([operations_source(), own, kernel_source()]))


def loader() -> Loader:
    return loader_of(load, INTERPRETER)


def interpreter() -> Any:
    """The compiled module."""
    if not loader().works_at_last():
        raise NoEngine(_("This model could not be compiled: {cause}.", cause=loader().cause()))
    return loader().loaded()


@dataclass(frozen=True)
class Code:
    rows: NDArray[np.uint32]
    numbers: Array  # the registers, but for the constants
    places: list[int]  # of the constants among the registers,
    sources: list[int]  # and among those that the model reads
    results: int
    cost: int  # in additions

    def registers(self, constants: Array, lag: float) -> Array:
        """Each caller needs its own."""
        filled = self.numbers.copy()
        filled[self.places] = constants[self.sources]
        filled[-1] = lag
        return filled

    def values(self, registers: Array, days: Array, now: Array, past: Array) -> Array:
        """A row for each day. The code must have been assembled for the past of every state."""
        out = np.empty((len(days), self.results))
        interpreter().evaluate(self.rows, registers, *map(np.ascontiguousarray, (days, now, past)), out)
        return out

    def slopes(self, registers: Array, now: Array, past: Array) -> tuple[Array, Array]:
        """For each point the results, and their derivatives by the states now and then in the past."""
        out = np.empty((len(now), self.results))
        jacobians = np.empty((*out.shape, 2 * now.shape[1]))
        interpreter().differentiate(self.rows, registers, *map(np.ascontiguousarray, (now, past)), out, jacobians)
        return out, jacobians


def _row(model: Model, step: Step, place: int, past: Sequence[str]) -> list[int]:
    if step.operands:
        return [NUMBERS[step.operation], place, *step.operands, 0, 0][:5]
    if step.which == TIME:
        return [NUMBERS["DAY" if step.operation == "now" else "DAY_AGO"], place, 0, 0, 0]
    if step.operation == "now":
        return [NUMBERS["NOW"], place, model.state_names.index(str(step.which)), 0, 0]
    return [NUMBERS["PAST"], place, past.index(str(step.which)), 0, 0]


def assembled(model: Model, program: Program, past: Sequence[str] | None = None) -> Code:
    """`past` names the states whose past the caller will give, if not all."""
    past = model.state_names if past is None else past
    steps = list(enumerate(program.steps))
    rows = [_row(model, step, place, past) for place, step in steps if step.operation not in ("number", "constant")]
    rows += [[NUMBERS["RESULT"], result, place, 0, 0] for result, place in enumerate(program.results)]
    constants = {place: str(step.which) for place, step in steps if step.operation == "constant"}
    positions = {name: position for position, name in enumerate(constants_read(model))}
    return Code(
        rows=np.array(rows, dtype=np.uint32).reshape(-1, 5),
        numbers=np.array([*(step.which if step.operation == "number" else 0.0 for step in program.steps), 0.0]),
        places=list(constants),
        sources=[positions[name] for name in constants.values()],
        results=len(program.results),
        cost=len(rows) + sum(OPERATIONS[step.operation].cost - 1 for step in program.steps if step.operands),
    )


@per_model
def rates_code(model: Model) -> Code:
    return assembled(model, rates_of(model))


@per_model
def outputs_code(model: Model) -> Code:
    return assembled(model, outputs_of(model))


def constants_in(model: Model, known: Values) -> Array:
    return np.array([known[name] for name in constants_read(model)], dtype=float)
