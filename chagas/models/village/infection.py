"""Theorem 2: the infection among a fixed number of bugs and hosts of fixed totals.

Each host follows y′ = catch (total − y) x − leave y + crowd y², where x counts infected bugs, and
x′ = (bugs − x) Σ give y − loss x. In the village paper, `leave` is Γ and `crowd` is Q.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from chagas.arrays import Array
from chagas.definition.evaluation import ratio
from chagas.stability.root_finding import largest_roots, root_between


@dataclass(frozen=True)
class Host:
    state: str
    total: Any
    catch: Any
    give: Any
    leave: Any
    crowd: Any = 0.0

    @property
    def by_birth(self) -> Any:
        """Whether births alone keep the infection going."""
        return (self.leave <= 0) & (self.total > 0)

    def infected(self, x: float) -> float:
        """The steady number of infected hosts: the paper's y⁻, in a form that loses no digits."""
        if self.total == 0:
            return 0.0
        inflow = self.catch * self.total * x
        middle = self.leave + self.catch * x
        root = math.sqrt(max(middle**2 - 4 * self.crowd * inflow, 0.0))
        found = 2 * inflow / (middle + root) if middle > 0 else ratio(middle - root, float(2 * self.crowd))
        return float(min(found, self.total))

    def infected_on_arrays(self, x: Array) -> Array:
        """The same, which NumPy makes ten times slower for one number."""
        inflow = self.catch * self.total * x
        middle = self.leave + self.catch * x
        root = np.sqrt(np.maximum(middle**2 - 4 * self.crowd * inflow, 0.0))
        found = np.where(middle > 0, 2 * inflow / (middle + root), ratio(middle - root, 2 * self.crowd))
        return np.minimum(found, self.total)


def invasion_number(bugs: Any, loss: Any, hosts: Sequence[Host]) -> Any:
    """Π₀ (III.10), and NaN where it has no meaning."""
    with np.errstate(all="ignore"):
        loops = sum(ratio(host.give * host.catch * host.total, host.leave) for host in hosts)
        number = np.where(bugs * loops > 0, bugs * loops / loss, 0.0)
    return np.where(sum(1 * host.by_birth for host in hosts) > 0, np.nan, number)


def endemic_state(bugs: float, loss: float, hosts: Sequence[Host]) -> dict[str, float] | None:
    """The state with infection, if there is one. It is unique, since y/x falls as x rises."""

    def surplus(x: float) -> float:
        return float((bugs - x) * sum(host.give * host.infected(x) for host in hosts) / x - loss)

    least = bugs * 1e-40
    number = float(invasion_number(bugs, loss, hosts))
    spreads = bugs > 0 and not number <= 1 + 1e-12 and surplus(least) > 0
    x = root_between(surplus, least, bugs) if spreads else 0.0
    state = {"V_i": x} | {host.state: host.infected(x) for host in hosts}
    return state if any(state.values()) else None


def last_state_among(bugs: Array, loss: Array, hosts: Sequence[Host]) -> dict[str, Array]:
    """On arrays: the state with infection, or where there is none the state without."""

    def surplus(x: Array) -> Array:
        return (bugs - x) * sum(host.give * host.infected_on_arrays(x) for host in hosts) / x - loss

    x = largest_roots(surplus, bugs)
    return {"V": bugs, "V_i": x} | {host.state: host.infected_on_arrays(x) for host in hosts}


def stability_number(bugs: float, loss: float, hosts: Sequence[Host], state: dict[str, float]) -> float:
    """Π (III.17), from the Jacobian at the endemic state."""
    x = state["V_i"]
    clearance = loss + sum(host.give * state[host.state] for host in hosts)
    loops = 0.0
    for host in hosts:
        y = state[host.state]
        recovery = host.leave + host.catch * x - 2 * host.crowd * y
        loops += ratio(host.give * (bugs - x) * host.catch * (host.total - y), float(recovery))
    return float(ratio(loops, float(clearance)))
