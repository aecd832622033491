"""Linear equations whose matrix is constant over each of many steps."""

import numpy as np

from chagas.arrays import Array

_SMALL = 0.1  # a norm at which the series is right to 10⁻¹²
_TERMS = 7


def _exponentials(matrices: Array) -> Array:
    """By scaling and squaring. SciPy's `expm` takes a stack one matrix at a time, which is too slow for a fit."""
    norms = np.abs(matrices).sum(axis=(1, 2))
    halvings = np.ceil(np.log2(np.maximum(norms / _SMALL, 1)))
    small = matrices / 2 ** halvings[:, None, None]
    identity = np.eye(matrices.shape[1])
    found = identity + small / _TERMS
    for term in reversed(range(1, _TERMS)):
        found = identity + small @ found / term
    for done in range(int(halvings.max(initial=0))):
        unfinished = halvings > done
        found[unfinished] = found[unfinished] @ found[unfinished]
    return found


def carried(exponents: Array, starts: Array) -> Array:
    """Where each start has come to at the end.

    `exponents` holds each step's matrix times its length, from the last step back to the first.
    Start n is n steps before the end, so there is one more start than there are steps.
    """
    products = np.concatenate([np.eye(starts.shape[1])[None], _exponentials(exponents)])
    reach = 1
    while reach < len(products):  # each round doubles the steps that a product spans
        products[reach:] = products[:-reach] @ products[reach:]
        reach *= 2
    return np.maximum(np.einsum("nij,nj->ni", products, starts), 0)
