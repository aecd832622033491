"""Every steady state with its characteristic roots."""

from typing import NamedTuple

from chagas.definition.theory import Equilibrium
from chagas.experiments.maps import require_steady_states
from chagas.experiments.phases import equilibria_at_start
from chagas.experiments.search.states import found_in
from chagas.scenarios.scenario import Scenario, model_of, values_on_day_0
from chagas.stability.characteristic import characteristic_roots

_ROOT_PAIRS = 6


class Spectrum(NamedTuple):
    state: Equilibrium
    roots: list[complex]  # per day, rightmost first


def roots_of(scenario: Scenario) -> list[Spectrum]:
    model = model_of(scenario)
    require_steady_states(model)
    if model.text:
        return [Spectrum(*each) for each in found_in(scenario, pairs=_ROOT_PAIRS)]
    known = model.derive(values_on_day_0(scenario))

    def roots(each: Equilibrium) -> list[complex]:
        return sorted(characteristic_roots(model, known, each.state, _ROOT_PAIRS), key=lambda root: -root.real)

    return [Spectrum(each, roots(each)) for each in equilibria_at_start(scenario)]
