"""The rightmost roots of det(λ − A − B e^(−λτ)) = 0, for a delay in several states that act on each other.

They are estimated by Chebyshev collocation (Breda, Maset and Vermiglio, 2005), and polished by Newton's method.
"""

import math

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import eigvals

from chagas.arrays import Array
from chagas.stability.jacobians import Jacobians

Roots = NDArray[np.complex128]

_FEWEST_NODES = 10
_MOST_NODES = 48
_LARGEST_HISTORY = 400  # nodes × delayed states
_FREQUENCIES = 200
_NEWTON_STEPS = 60


def _differentiation(nodes: int) -> Array:
    """The matrix that differentiates a polynomial from its values at Chebyshev's points, from 1 down to −1."""
    points = np.cos(np.pi * np.arange(nodes + 1) / nodes)
    weights = (-1.0) ** np.arange(nodes + 1)
    weights[[0, -1]] *= 2
    matrix = np.outer(weights, 1 / weights) / (np.subtract.outer(points, points) + np.eye(nodes + 1))
    return matrix - np.diag(matrix.sum(axis=1))


def _collocated(system: Jacobians, delay: float, nodes: int) -> Roots:
    """The history of each delayed state is a polynomial. It shifts with time, and its newest point is the state."""
    size = len(system.present)
    lagging = np.eye(size)[system.delayed.any(axis=0)]
    shifting = 2 * _differentiation(nodes)[1:]
    generator = np.zeros((size + nodes * len(lagging),) * 2)
    generator[:size, :size] = delay * system.present
    generator[:size, -len(lagging) :] = delay * system.delayed @ lagging.T
    generator[size:, :size] = np.kron(shifting[:, :1], lagging)
    generator[size:, size:] = np.kron(shifting[:, 1:], np.eye(len(lagging)))
    scaled = np.linalg.eigvals(generator).astype(complex)
    return scaled[np.abs(scaled.imag) < 1.3 * nodes] / delay  # the polynomial cannot follow a faster swing


def _for_a_long_delay(system: Jacobians, delay: float, fastest: float, pairs: int) -> Roots:
    """Beyond the polynomial's reach, roots crowd along curves on which z = e^(−λτ) solves det(iω − A − B z) = 0."""
    resonant = np.abs(np.linalg.eigvals(system.present).imag)
    frequencies = np.concatenate([np.linspace(0, fastest, _FREQUENCIES), resonant])
    identity = np.eye(len(system.present))
    estimates = []
    for frequency in frequencies:
        factors = eigvals(1j * frequency * identity - system.present, system.delayed)
        for exponent in -np.log(factors[np.isfinite(factors) & (factors != 0)]):
            nearest_turn = round((frequency * delay - exponent.imag) / math.tau)
            estimates.append((exponent + 1j * math.tau * nearest_turn) / delay)
    best = np.array(sorted(estimates, key=lambda root: -root.real)[:3], dtype=complex)
    turns = np.arange(-pairs - 8, pairs + 9)
    return np.add.outer(best, 1j * math.tau * turns / delay).ravel()


def _newton_step(system: Jacobians, delay: float, roots: Roots) -> Roots:
    """The determinant over its derivative, by Jacobi's formula."""
    identity = np.eye(len(system.present))
    echo = system.delayed * np.exp(-delay * roots)[:, None, None]
    matrices = roots[:, None, None] * identity - system.present - echo
    slopes = identity + delay * echo
    is_root = np.linalg.slogdet(matrices).sign == 0
    matrices[is_root] = identity
    return np.where(is_root, 0, 1 / np.trace(np.linalg.solve(matrices, slopes), axis1=1, axis2=2))


def _polished(system: Jacobians, delay: float, roots: Roots, resolution: float) -> Roots:
    """Those from which Newton's method converges."""
    roots = roots.copy()
    moving = np.ones(len(roots), dtype=bool)
    step = np.zeros(len(roots), dtype=complex)
    for _ in range(_NEWTON_STEPS):
        step[moving] = _newton_step(system, delay, roots[moving])
        roots[moving] -= step[moving]
        moving = np.abs(step) > 1e-13 * np.abs(roots) + 1e-6 * resolution
        if not moving.any():
            break
    return roots[np.abs(step) <= 1e-7 * np.abs(roots) + resolution]  # a double root is found to half the digits


def _distinct(roots: Roots, resolution: float) -> list[complex]:
    """Of each conjugate pair the upper one, rightmost first."""
    found: list[complex] = []
    for root in sorted(roots.tolist(), key=lambda root: -root.real):
        near = 1e-6 * abs(root) + resolution
        upper = complex(root.real, abs(root.imag) if abs(root.imag) > near else 0)
        if all(abs(upper - other) > 2 * near for other in found):
            found.append(upper)
    return found


@np.errstate(all="ignore")
def rightmost_roots(system: Jacobians, delay: float, pairs: int = 0) -> list[complex]:
    """One root or conjugate pair for each state, and some more pairs, rightmost first."""
    wanted = len(system.present) + pairs
    # No root right of 0 is larger than this, whatever units the states have.
    fastest = float(np.abs(np.linalg.eigvals(np.abs(system.present) + np.abs(system.delayed))).max())
    nodes = _FEWEST_NODES + 4 * pairs + math.ceil(fastest * delay)
    most_nodes = min(_MOST_NODES, max(_LARGEST_HISTORY // int(system.delayed.any(axis=0).sum()), _FEWEST_NODES))
    collocated = _collocated(system, delay, min(nodes, most_nodes))
    estimates = [
        collocated[np.argsort(-collocated.real)[: 2 * wanted + 4]],
        np.linalg.eigvals(system.present + system.delayed),  # for a delay too short for the polynomial's digits
        np.linalg.eigvals(system.present),  # for growth so fast that the past is nothing beside it
    ]
    if nodes > most_nodes:
        estimates.append(_for_a_long_delay(system, delay, fastest, pairs))
    resolution = 1e-11 * min(fastest, 1 / delay)
    upper = _distinct(_polished(system, delay, np.concatenate(estimates), resolution), resolution)[:wanted]
    return [each for root in upper for each in ([root, root.conjugate()] if root.imag else [root])]
