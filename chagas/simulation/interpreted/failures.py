"""Why a run of a user's own model stopped."""

import numpy as np

from chagas.arrays import Array
from chagas.definition.model import Model
from chagas.errors import SolverError
from chagas.simulation.interpreted.assembly import rates_code
from chagas.simulation.plan import END, PHASE, Plan, Unfinished
from chagas.text.language import _
from chagas.text.numerals import show

_STABLE_STEP = 3.3  # over the fastest rate: the longest step with which the kernel stays stable


class Stopped(Unfinished):
    """The kernel did, with this state at its last output, and this many steps allowed."""

    def __init__(self, day: float, state: Array, steps: int) -> None:
        super().__init__(day)
        self.state = state
        self.steps = steps


def require_a_start(model: Model, plan: Plan) -> None:
    for state, value in zip(model.states, plan.start, strict=False):
        if not np.isfinite(value):
            raise SolverError(_("The start of {name} has no value. Does it divide by 0?", name=state.name))


def stopped_on(day: float) -> SolverError:
    message = _(
        "The run could not go past day {day}. Perhaps a state grows without bound, a formula has no value there, "
        "an if switches back and forth, or the run is too long."
    )
    return SolverError(message.format(day=show(day)))


def explained(model: Model, plan: Plan, stop: Stopped, *, has_delay: bool) -> SolverError:
    size = len(model.states)
    code = rates_code(model)
    piece = plan.pieces[min(int(np.searchsorted(plan.pieces[:, END], stop.day, side="right")), len(plan.pieces) - 1)]
    registers = code.registers(plan.constants[int(piece[PHASE])], plan.delay)
    state = stop.state[None, :size]
    (rates,) = code.values(registers, np.array([stop.day + 1e-9]), state, state)
    for place in np.flatnonzero(~np.isfinite(rates))[:1]:
        message = _(
            "The rate of {name} has no value on day {day}. "
            "Does it divide by 0, or take the root or the logarithm of a negative number?"
        )
        return SolverError(message.format(name=model.state_names[place], day=show(stop.day)))
    _rates, (slopes,) = code.slopes(registers, state, state)
    decay = -np.linalg.eigvals(np.nan_to_num(slopes[:size, :size], posinf=0, neginf=0)).real.min()
    if has_delay and decay * stop.day > 0.1 * _STABLE_STEP * stop.steps:
        message = _(
            "This model is stiff: it has a rate of {rate} a day, which needs very short steps. "
            "Only a model with no delay can go to the stiff solver. Slow that rate, or shorten the run."
        )
        return SolverError(message.format(rate=show(float(decay))))
    return stopped_on(stop.day)
