"""Compiles the kernel for a model, and runs batches on it."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from chagas.arrays import Array
from chagas.definition.model import Model
from chagas.simulation.loading import loader_of
from chagas.simulation.numba_build import compiled
from chagas.simulation.plan import Plan, Unfinished
from chagas.simulation.source import delayed_states, python_source
from chagas.simulation.work import KERNEL_STEP, spend

WORK = 40_000_000  # steps × equations in one run; a tolerance below 1e-6 gets as many more as it needs

_DECORATOR = '@njit(error_model="numpy", fastmath={"contract", "arcp"}, forceinline=True)'
_HEAD = """
import numpy as np
from numba import njit

DELAYED = np.array({delayed})

@njit(inline="always")
def size_of(start): return {size}

@njit(inline="always")
def delayed_of(lagging): return DELAYED
"""
_NO_CODE = (np.zeros((0, 5), np.uint32), np.zeros(0, np.int64))


def kernel_source() -> str:
    return Path(__file__).with_name("kernel.py").read_text("utf-8")


def _source(model: Model) -> str:
    head = _HEAD.format(size=len(model.states) + 1, delayed=delayed_states(model) or [0])
    return head + python_source(model, _DECORATOR) + kernel_source()


def load(model: Model) -> Any:
    return compiled("kernel", model, _source(model)).run_batch


def solve_batch(
    model: Model, plans: Sequence[Plan], days: Array, tolerance: float, work: int = WORK
) -> tuple[Array, Array]:
    """The states by run and day, and the day each run reached."""
    offsets = np.cumsum([(0, 0), *((len(plan.constants), len(plan.pieces)) for plan in plans)], axis=0, dtype=np.int64)
    starts = np.array([plan.start for plan in plans])
    out = np.empty((len(plans), len(days), starts.shape[1]))
    out[:, 0] = starts
    reached, steps = loader_of(load, model).loaded()(
        starts,
        np.array([plan.delay for plan in plans]),
        np.concatenate([plan.constants for plan in plans]),
        np.concatenate([plan.pieces for plan in plans]),
        offsets,
        days,
        tolerance,
        int(work * max(1e-6 / tolerance, 1) ** 0.2) // starts.shape[1],
        out,
        *_NO_CODE,
    )
    spend(steps * starts.shape[1] * KERNEL_STEP)
    return out, reached


def solve(model: Model, plan: Plan, days: Array, tolerance: float, work: int = WORK) -> Array:
    states, reached = solve_batch(model, [plan], days, tolerance, work)
    if reached[0] < days[-1]:
        raise Unfinished(reached[0])
    return states[0]
