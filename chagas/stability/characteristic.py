"""The characteristic roots at a steady state, per day.

States that act on each other form a block, and the roots are those of all the blocks. A block with no delay has
eigenvalues, a lone state with a delay has Lambert's W, and any other needs collocation.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from chagas.definition.keeping import per_model
from chagas.definition.model import Model
from chagas.definition.parameters import Values
from chagas.definition.theory import on_boundary
from chagas.errors import SolverError
from chagas.stability.collocation import rightmost_roots
from chagas.stability.jacobians import Jacobians, jacobians, pattern_of
from chagas.stability.scalar_delay import characteristic_root
from chagas.text.language import _


class Blocks(NamedTuple):
    delayed: list[list[int]]
    others: list[int]  # all in one, as a single matrix is quicker


def blocks_in(pattern: Jacobians) -> Blocks:
    """`pattern` has 1 for each entry that is not 0."""
    size = len(pattern.present)
    reaches = np.linalg.matrix_power(np.eye(size) + pattern.present + pattern.delayed, size) > 0
    blocks = sorted({tuple(np.flatnonzero(row).tolist()) for row in reaches & reaches.T})
    delayed = [list(block) for block in blocks if pattern.delayed[np.ix_(block, block)].any()]
    return Blocks(delayed, [place for place in range(size) if not any(place in block for block in delayed)])


@per_model
def _blocks_of(model: Model) -> Blocks:
    return blocks_in(pattern_of(model))


def _of_one_state(gain: float, loss: float, delay: float, pairs: int) -> list[complex]:
    rightmost = 0j if on_boundary(gain, loss) else characteristic_root(gain, loss, delay)
    branches = range(-pairs - (gain < 0), pairs + 1) if pairs and gain and delay else ()
    return [rightmost, *(characteristic_root(gain, loss, delay, branch) for branch in branches if branch)]


def _of_block(whole: Jacobians, block: Sequence[int], delay: float, pairs: int) -> list[complex]:
    if len(block) == 1:
        (place,) = block
        return _of_one_state(float(whole.delayed[place, place]), float(-whole.present[place, place]), delay, pairs)
    system = Jacobians(*(matrix[block][:, block] for matrix in whole))
    if delay == 0 or not system.delayed.any():
        return np.linalg.eigvals(system.present + system.delayed).astype(complex).tolist()
    if roots := rightmost_roots(system, delay, pairs):
        return roots
    raise SolverError(_("No characteristic root was found. The likely cause is a delay too long for these rates."))


def roots_by_block(whole: Jacobians, blocks: Blocks, delay: float, pairs: int) -> list[complex]:
    roots = [root for block in blocks.delayed if block for root in _of_block(whole, block, delay, pairs)]
    return roots + np.linalg.eigvals(whole.present[blocks.others][:, blocks.others]).astype(complex).tolist()


def characteristic_roots(model: Model, known: Values, state: Values, pairs: int = 0) -> list[complex]:
    """Of a delay's endless roots, the rightmost and some more pairs. A state within a total of 0 has none."""
    whole = jacobians(model, known, state)
    present = {place for place, each in enumerate(model.states) if known.get(each.within) != 0}
    blocks = _blocks_of(model)
    delayed = [[place for place in block if place in present] for block in blocks.delayed]
    others = [place for place in blocks.others if place in present]
    return roots_by_block(whole, Blocks(delayed, others), float(model.lag(known)), pairs)


def root_of_lone_state(model: Model, known: Values, state: Values, name: str) -> complex:
    """The rightmost one of a state whose equation reads no other."""
    place = model.state_names.index(name)
    (root,) = _of_block(jacobians(model, known, state), [place], float(known[model.delay]), pairs=0)
    return root
