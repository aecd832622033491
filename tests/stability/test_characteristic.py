import math

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import wrightomega

import chagas
from chagas import Scenario
from chagas.models.registry import MODELS
from chagas.stability.characteristic import characteristic_roots
from chagas.stability.collocation import rightmost_roots
from chagas.stability.jacobians import Jacobians, jacobians
from tests.other_models import ROSS
from tests.support import random_scenario


def by_lambert(present, delayed, delay):
    """The roots of λ = present + delayed e^(−λτ), for complex coefficients, rightmost first."""
    logarithm = np.log(delayed * delay + 0j) - present * delay
    nearest = round(-logarithm.imag / math.tau)
    branches = nearest + np.arange(-12, 13)
    roots = wrightomega(logarithm + 1j * math.tau * branches) / delay + present
    return sorted(roots, key=lambda root: -root.real)


def coupled(random, delay_scale):
    """A real mode and an oscillating pair, hidden by a change of variables that couples every state to every other."""
    present = -random.uniform(0.01, 1, 2) + [0, 1j * random.uniform(0, 1)]
    delayed = random.normal(size=2) + [0, 1j * random.normal()]
    mix = random.normal(size=(3, 3)) * 10 ** random.uniform(-2, 2, (3, 1))

    def matrix(real, pair):
        modes = [[real.real, 0, 0], [0, pair.real, pair.imag], [0, -pair.imag, pair.real]]
        return mix @ modes @ np.linalg.inv(mix)

    delay = delay_scale * random.uniform(0.3, 1)
    roots = [root for mode in zip(present, delayed, strict=True) for root in by_lambert(*mode, delay)]
    return Jacobians(matrix(*present), matrix(*delayed)), delay, roots


@pytest.mark.parametrize("delay_scale", [1e-9, 0.01, 1, 10, 100, 3650])
def test_collocation_finds_the_rightmost_root_that_lamberts_w_gives(delay_scale, effort):
    random = np.random.default_rng(6)
    for _ in range(12 * effort):
        system, delay, wanted = coupled(random, delay_scale)
        rightmost = max(wanted, key=lambda root: root.real)
        found = rightmost_roots(system, delay)[0]
        assert (found.real, found.imag) == pytest.approx((rightmost.real, abs(rightmost.imag)), rel=1e-5, abs=1e-9)


def test_the_further_roots_are_the_next_ones_too(effort):
    random = np.random.default_rng(7)
    for _ in range(12 * effort):
        system, delay, wanted = coupled(random, 3)
        found = rightmost_roots(system, delay, pairs=6)
        real_parts = sorted({round(root.real, 7) for root in wanted}, reverse=True)
        assert [root.real for root in found if root.imag >= 0] == pytest.approx(real_parts[:9], abs=1e-6)


@pytest.mark.parametrize("name", ["village", "blowfly"])
def test_the_fast_case_agrees_with_collocation_of_the_whole_system(name, effort):
    model, random = MODELS[name], np.random.default_rng(8)
    for _ in range(10 * effort):
        scenario = random_scenario(name, random, spread=8, tau=10 ** random.uniform(0, 3))
        known = model.derive(scenario.values)
        for each in chagas.analyse(scenario).equilibria:
            found = rightmost_roots(jacobians(model, known, each.state), known["tau"])[0]
            assert (found.real, found.imag) == pytest.approx((each.growth_rate, each.frequency), rel=1e-6, abs=1e-12)


def test_ross_and_macdonalds_state_with_no_infection_is_unstable(register):
    def characteristic(root):
        return (root + 0.01) * (root + 0.1) - 0.1 * 0.2 * math.exp(-1) * math.exp(-10 * root)

    register(ROSS)
    free, endemic = chagas.analyse(Scenario("ross")).equilibria
    assert free.growth_rate == pytest.approx(0.0311, abs=5e-5)
    assert (free.growth_rate, free.frequency) == (pytest.approx(brentq(characteristic, 0, 1), rel=1e-9), 0)
    assert endemic.stable


@pytest.mark.parametrize("values", [{"tau": 0}, {"c": 0}])
def test_with_nothing_delayed_the_roots_are_eigenvalues(values):
    known = ROSS.derive(ROSS.defaults | values)
    wanted = np.roots([1, 0.11, 0.001 - 0.1 * known["c"]])
    found = characteristic_roots(ROSS, known, {"h": 0, "w": 0}, pairs=6)
    assert sorted(root.real for root in found) == pytest.approx(sorted(wanted))
