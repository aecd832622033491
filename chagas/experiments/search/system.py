"""The equations of a steady state, with the totals that the model conserves and the states that only count."""

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import null_space, qr

from chagas.arrays import Array
from chagas.definition.keeping import per_model
from chagas.definition.model import Model
from chagas.definition.parameters import Values
from chagas.properties import cached_property
from chagas.simulation.interpreted.assembly import constants_in, rates_code
from chagas.stability.jacobians import Jacobians

_EXACT = 1e-11  # relative: a smaller part of a sum of rates is rounding


@per_model
def tallies_of(model: Model) -> frozenset[str]:
    """States that only count, as a running total does: no rate reads them, but that of another such state."""
    reads = {state.name: model.reached_by(state.rate) for state in model.states}
    while unread := reads.keys() - set().union(*reads.values()):
        reads = {name: names for name, names in reads.items() if name not in unread}
    return frozenset(model.state_names - reads.keys())


def _totals(rates: Array) -> Array:
    """A row of weights for each sum of the columns that is 0 in every row."""
    sizes = np.abs(rates).max(axis=0, initial=0)
    sizes[sizes == 0] = 1
    scaled = rates / sizes
    scaled /= np.abs(scaled).max(axis=1, keepdims=True, initial=1e-300)
    weights: Array = null_space(scaled, rcond=_EXACT).T
    return np.where(np.abs(weights) > 1e-9, weights, 0) / sizes


class System:
    """Points are rows of all the states. Only the `core`, which is without the tallies, is solved for."""

    def __init__(self, model: Model, known: Values, start: Array, scale: Array) -> None:
        self.model = model
        self.known = known
        self.start = start
        self.scale = scale  # each state's typical size
        self.size = len(model.states)
        self.lag = float(model.lag(known))
        self.is_tally = np.array([name in tallies_of(model) for name in model.state_names])
        self.core = np.flatnonzero(~self.is_tally)
        self._code = rates_code(model)
        self._registers = self._code.registers(constants_in(model, known), self.lag)

    def rates(self, now: Array, past: Array) -> tuple[Array, Jacobians]:
        values, slopes = self._code.slopes(self._registers, now, past)
        size = self.size
        return values[:, :size], Jacobians(slopes[:, :size, :size], slopes[:, :size, size:])

    def bounded(self, points: Array) -> Array:
        """A bound may read other states, so those above are moved first."""
        points = points.copy()
        known = {**self.known, **dict(zip(self.model.state_names, points.T, strict=True))}
        for state, column in zip(self.model.states, points.T, strict=True):
            low, high = state.bounds
            if high:
                np.fmin(column, self.model.value_of(high, known), out=column)
            if low:
                np.fmax(column, self.model.value_of(low, known), out=column)
        return points

    @cached_property
    def _sampled_rates(self) -> Array:
        random = np.random.RandomState(0)
        points = self.scale * 10 ** random.uniform(-2, 0.5, (2 * self.size + 20, self.size))
        points = np.vstack([self.start, points])
        rates = self._code.values(self._registers, np.zeros(len(points)), points, points)[:, : self.size]
        return rates[np.isfinite(rates).all(axis=1)]

    def _totals_among(self, states: NDArray[np.intp]) -> Array:
        rates = self._sampled_rates[:, states]
        weights = _totals(rates) if len(rates) > len(states) else np.empty((0, len(states)))
        whole = np.zeros((len(weights), self.size))
        whole[:, states] = weights
        return whole

    @cached_property
    def totals(self) -> Array:
        """The weights of each conserved total of the core."""
        return self._totals_among(self.core)

    @cached_property
    def _replaced(self) -> NDArray[np.intp]:
        """For each total, a state whose equation follows from the others."""
        _q, _r, order = qr(self.totals * self.scale, pivoting=True)
        return np.asarray(order[: len(self.totals)])

    def _drift(self, points: Array) -> tuple[Array, Array]:
        """How far each state is from its start, with what is on its way through the delay; and the slopes of that."""
        drift = points - self.start
        slopes = np.broadcast_to(np.eye(self.size), (len(points), self.size, self.size))
        if not self.lag:
            return drift, slopes
        rates, jacobians = self.rates(np.broadcast_to(self.start, points.shape).copy(), points)
        return drift + self.lag * rates, slopes + self.lag * jacobians.delayed

    def equations(self, points: Array) -> tuple[Array, Array]:
        """What is 0 at a steady state with the totals of the start, and its Jacobian. Both are of the core."""
        values, jacobians = self.rates(points, points)
        slopes = jacobians.present + jacobians.delayed
        if len(self.totals):
            drift, of_drift = self._drift(points)
            values[:, self._replaced] = drift @ self.totals.T
            slopes[:, self._replaced] = self.totals @ of_drift
        return values[:, self.core], slopes[:, self.core][:, :, self.core]

    def with_tallies(self, point: Array) -> Array:
        """Each has the value that a conserved total leaves for it, or else NaN."""
        if not self.is_tally.any():
            return point
        point = np.where(self.is_tally, self.start, point)
        totals = self._totals_among(np.arange(self.size))
        (drift,), _slopes = self._drift(point[None])
        inverse = np.linalg.pinv(totals[:, self.is_tally], rcond=1e-9)
        is_fixed = np.abs(np.diag(inverse @ totals[:, self.is_tally]) - 1) < 1e-6
        point[self.is_tally] = np.where(is_fixed, point[self.is_tally] - inverse @ totals @ drift, np.nan)
        return np.where(np.abs(point) < 1e-11 * self.scale, 0.0, point)
