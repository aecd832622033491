"""Counts the solvers' work, so that a limit on it gives the same result on a busy server as on an idle one.

Work is counted from steps and evaluations. Its unit is about a microsecond of a slow processor.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from chagas.errors import InvalidInput
from chagas.simulation.priority import give_way
from chagas.text.language import _

SECOND = 1_000_000

# What each thing costs, as measured with `time.thread_time`.
KERNEL_STEP = 0.06  # for each equation
INTERPRETED_STEP = 0.02  # for each addition
SCIPY_EVALUATION = 5.0
JITCDDE_STEP = 5.0
RUN = 300.0  # to make its scenario and its plan
PIECE = 5.0
SAMPLE = 0.05  # one state on one day


class TooMuchWork(InvalidInput):
    """It is no `SolverError`, which an experiment would count as one failed run."""


@dataclass
class Meter:
    most: float
    spent: float = 0.0


_meters: ContextVar[tuple[Meter, ...]] = ContextVar("meters", default=())


@contextmanager
def counted(most: float = math.inf) -> Iterator[Meter]:
    """Count the work done inside. The run that takes it past `most` raises `TooMuchWork`."""
    meter = Meter(most)
    token = _meters.set((*_meters.get(), meter))
    try:
        yield meter
    finally:
        _meters.reset(token)


def present_limit() -> float:
    """Return the limit on work that this is inside, as a request to the server is, or else infinity."""
    return min((meter.most for meter in _meters.get()), default=math.inf)


def spend(work: float) -> None:
    for meter in _meters.get():
        meter.spent += work
        if meter.spent > meter.most:
            raise TooMuchWork(
                _("This needs more computing than the server gives one request. Try fewer years, or slower rates.")
            )
    give_way()
