"""The days on which a formula of `t` jumps or bends. The solver lands on each, so no window is stepped over."""

import math

import numpy as np

from chagas.arrays import Array
from chagas.definition.calculator import COMPARISONS
from chagas.definition.declaration import TIME
from chagas.definition.keeping import per_model
from chagas.definition.model import Model
from chagas.definition.program import ZERO, Builder, renumbered
from chagas.definition.rates import rates_of
from chagas.errors import SolverError
from chagas.simulation.interpreted.assembly import Code, assembled
from chagas.text.language import _
from chagas.text.numerals import show

MOST_SWITCHES = 20_000
_SAMPLES_A_DAY = 4
_MOST_WORK = 20_000_000  # additions in one round of samples
_PARTS = np.linspace(0, 1, 9)  # into which a stretch with a switch is cut


def _level(builder: Builder, operation: str, operands: tuple[int, ...], own: int) -> int | None:
    """A step that keeps one value between the switches of another."""
    if operation in (*COMPARISONS, "min", "max"):
        return builder.apply(">", *operands)
    if operation in ("abs", "sign", "pos"):
        return builder.apply(">", *operands, ZERO)
    if operation == "%%":
        return builder.apply("%/%", *operands)
    return own if operation in ("floor", "ceiling", "round", "%/%") else None


@per_model
def _levels_code(model: Model) -> Code:
    """For the steps that read the day and no state. A switch on a state is left to the control of errors."""
    builder = Builder()
    places: list[int] = []
    reads: list[set[bool]] = []  # True for the day, and False for a state
    levels = []
    for step in rates_of(model).steps:
        own = renumbered(step, places)
        places.append(builder.add(own))
        is_input = step.operation in ("now", "past")
        reads.append({step.which == TIME} if is_input else set().union(*(reads[each] for each in step.operands)))
        if reads[-1] == {True} and (level := _level(builder, step.operation, own.operands, places[-1])) is not None:
            levels.append(level)
    return assembled(model, builder.program(list(dict.fromkeys(levels))))


def switching_days(model: Model, constants: Array, lag: float, first: float, last: float) -> Array:
    """Each stretch between samples in which some level changes is cut up, until it is as short as digits allow."""
    code = _levels_code(model)
    if not code.results:
        return np.empty(0)
    registers = code.registers(constants, lag)
    samples = min(max(math.ceil(_SAMPLES_A_DAY * (last - first)), 1000), 100_000, _MOST_WORK // (code.cost + 50))
    days = np.linspace(first, last, samples + 1)[None, :]
    while True:
        no_states = np.empty((days.size, 0))
        levels = np.nan_to_num(code.values(registers, days.ravel(), no_states, no_states)).reshape(*days.shape, -1)
        stretch, part = np.nonzero((levels[:, 1:] != levels[:, :-1]).any(axis=2))
        low = days[stretch, part]
        high = days[stretch, part + 1]
        most = min(MOST_SWITCHES, _MOST_WORK // (len(_PARTS) * code.cost))
        if len(low) > most:
            message = _("The formulas switch over {most} times in this run. Try a shorter run.")
            raise SolverError(message.format(most=show(most)))
        if np.all(high - low < 1e-14 * high + 1e-13):
            return high
        days = low[:, None] + (high - low)[:, None] * _PARTS
        days[:, -1] = high
