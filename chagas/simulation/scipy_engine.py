"""Runs without a delay, on SciPy's LSODA, which switches to a stiff method where it must.

From SciPy 1.17 on, `odeint` is safe in threads: each call has its own state, and each thread its own callback.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.integrate import odeint

from chagas.arrays import Array
from chagas.definition.keeping import per_model
from chagas.definition.model import Model
from chagas.simulation.plan import END, PHASE, Plan, Unfinished
from chagas.simulation.source import delayed_states, python_source
from chagas.simulation.work import SCIPY_EVALUATION, spend

MOST_EVALUATIONS = 300_000
_COUNTED_TOGETHER = 100  # evaluations
_LEAKED = 1e-18  # a millionth of the error that is allowed in a state at 0


@per_model
def load(model: Model) -> Callable[..., None]:
    generated: dict[str, Any] = {}
    exec(python_source(model), generated)
    rates: Callable[..., None] = generated["rates"]
    return rates


def solve(model: Model, plan: Plan, days: Array, tolerance: float) -> Array:
    rates = load(model)
    delayed = delayed_states(model)
    slope = [0.0] * len(plan.start)
    evaluations = 0
    constants = plan.constants.tolist()

    def derivative(elapsed: float, state: Array, first: float, piece: list[float]) -> list[float]:
        nonlocal evaluations
        evaluations += 1
        y = state.tolist()
        if evaluations > MOST_EVALUATIONS:
            raise Unfinished(first + elapsed)
        try:
            rates(first + elapsed, y, [y[i] for i in delayed], constants[int(piece[PHASE])], piece, slope)
        except (ArithmeticError, ValueError):  # the second is for the root or the logarithm of a negative number
            raise Unfinished(first + elapsed) from None
        return slope

    # Errors are relative, but for a state that leaves exactly 0.
    states = integrated(derivative, plan, days, tolerance, floor=lambda state: np.where(state > 0, 1e-100, 1e-12))
    # The stiff method's linear algebra leaks rounding from the other states into one that should stay 0.
    states[:, (plan.start == 0) & (np.abs(states).max(axis=0) < _LEAKED)] = 0
    return states


def integrated(
    derivative: Callable[..., Any], plan: Plan, days: Array, tolerance: float, *, floor: Callable[[Array], Array]
) -> Array:
    """`derivative` takes the days since a piece began, the state, that first day, and the piece."""
    out = np.tile(plan.start, (len(days), 1))
    state = plan.start
    first = 0.0
    evaluations = 0

    def counted_derivative(*arguments: Any) -> Any:
        nonlocal evaluations
        evaluations += 1
        if evaluations % _COUNTED_TOGETHER == 0:
            spend(_COUNTED_TOGETHER * SCIPY_EVALUATION)
        return derivative(*arguments)

    for piece in plan.pieces.tolist():
        inside = (days > first + 1e-12) & (days <= piece[END] + 1e-12)
        times = np.concatenate([[0], np.minimum(days[inside], piece[END]) - first, [piece[END] - first]])
        states, report = odeint(
            counted_derivative,
            state,
            times,
            args=(first, piece),
            tfirst=True,
            rtol=tolerance / 10,
            atol=floor(state),
            mxstep=MOST_EVALUATIONS,
            full_output=True,
        )
        if "successful" not in report["message"] and times[-1] > 0:
            raise Unfinished(first)
        out[inside] = states[1:-1]
        state = states[-1]
        first = piece[END]
    return out
