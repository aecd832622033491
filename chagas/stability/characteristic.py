"""The characteristic roots at a steady state."""

import numpy as np

from chagas.definition.model import Model
from chagas.definition.parameters import Values
from chagas.definition.theory import on_boundary
from chagas.stability.scalar_delay import characteristic_root


def characteristic_roots(model: Model, known: Values, state: Values, pairs: int = 0) -> list[complex]:
    """The roots at a steady state, per day: of the delay's endless roots, the rightmost and some more pairs.

    In a delay model the first state must follow an equation of its own, as the bugs do, with the only delay.
    """
    from chagas.definition.symbolic import jacobians

    present, delayed = jacobians(model, known, state)
    roots, kept = [], list(range(len(model.states)))
    if model.delay:
        gain, loss, delay = float(delayed[0, 0]), float(-present[0, 0]), float(known[model.delay])
        branches = range(-pairs - (gain < 0), pairs + 1) if pairs and gain and delay else ()
        roots = [0j if on_boundary(gain, loss) else characteristic_root(gain, loss, delay)]
        roots += [characteristic_root(gain, loss, delay, branch) for branch in branches if branch]
        kept = [i for i in kept[1:] if known.get(model.states[i].within) != 0]  # an absent host has no root
    return roots + np.linalg.eigvals(present[np.ix_(kept, kept)]).astype(complex).tolist()
