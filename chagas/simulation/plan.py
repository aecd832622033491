"""A run as the engines take it: numbers only, in pieces between which the equations may jump."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from chagas.arrays import Array
from chagas.definition.evaluation import evaluate
from chagas.definition.forcings import Forcing
from chagas.definition.keeping import per_model
from chagas.definition.model import Model
from chagas.definition.parameters import Values
from chagas.definition.rates import constants_read, read_in_the_past

# A piece's row: its last day, its row of constants, its middle day, 2 / its length, then each forcing's polynomial.
END, PHASE, MIDDLE, SCALE, COEFFICIENTS = range(5)
SHORTEST_PIECE = 1e-9


@dataclass(frozen=True)
class Plan:
    start: Array  # the states, then 0 for the count of new cases
    delay: float
    constants: Array  # a row for each phase
    pieces: Array


class Unfinished(Exception):
    """An engine stopped on this day, at its work limit or because the numbers overflowed."""

    def __init__(self, day: float) -> None:
        self.day = day


class Polynomial(NamedTuple):
    forcing: Forcing
    in_the_past: bool


@per_model
def polynomials(model: Model) -> list[Polynomial]:
    """Those in a piece's row, in order."""
    found = []
    for forcing in model.forcings:
        found.append(Polynomial(forcing, in_the_past=False))
        if forcing.name in read_in_the_past(model):
            found.append(Polynomial(forcing, in_the_past=True))
    return found


def plan_run(model: Model, base: Values, phases: Sequence[tuple[float, Values]], end: float) -> Plan:
    """`base` gives the starting state, and `phases` the values in force from each day on."""
    later = [(day, values) for (_, before), (day, values) in pairwise(phases) if day < end and values != before]
    phases = [phases[0], *later]
    first = model.derive(base)
    known = [first if values is base else model.derive(values) for _, values in phases]
    delay = float(first[model.delay]) if model.delay else 0.0
    start = [evaluate(state.on_day_0, first) for state in model.states]
    constants = [[each[name] for name in constants_read(model)] for each in known]
    bounds = [*(day for day, _ in phases), end]
    pieces = [_pieces(model, each, delay, bounds, phase) for phase, each in enumerate(known)]
    return Plan(np.array([*start, 0.0]), delay, np.array(constants, dtype=float), np.concatenate(pieces))


def _pieces(model: Model, known: Values, delay: float, bounds: list[float], phase: int) -> Array:
    first = bounds[phase]
    last = bounds[phase + 1]
    # A jump in the derivative comes back as a gentler corner after each delay.
    breaks = [[day + n * delay for day in bounds[: phase + 1] for n in (1, 2, 3)]]
    for forcing in model.forcings:
        days = forcing.breaks(known, first - delay, last)
        breaks += [days.tolist(), (days + delay).tolist()]
    edges = [first]
    for day in sorted(day for group in breaks for day in group):
        if edges[-1] + SHORTEST_PIECE < day < last - SHORTEST_PIECE:
            edges.append(day)
    rows = []
    for start, end in pairwise([*edges, last]):
        rows.append((end, phase, (start + end) / 2, 2 / max(end - start, SHORTEST_PIECE)))
    pieces = np.array(rows)
    for forcing, in_the_past in polynomials(model):
        nodes, to_coefficients = interpolation(forcing.degree)
        days = pieces[:, [MIDDLE]] + nodes / pieces[:, [SCALE]] - in_the_past * delay
        pieces = np.hstack([pieces, forcing.value(known, days) @ to_coefficients])
    return pieces


@cache
def interpolation(degree: int) -> tuple[Array, Array]:
    """Chebyshev's nodes, which avoid a piece's ends, and the matrix from values there to coefficients."""
    nodes = np.polynomial.chebyshev.chebpts1(degree + 1)
    return nodes, np.linalg.inv(np.vander(nodes, increasing=True)).T.astype(float)
