"""The control model's steady states, and what they mean."""

from functools import partial
from typing import Any

import numpy as np

from chagas.definition.axes import Axis
from chagas.definition.evaluation import ratio
from chagas.definition.parameters import Values
from chagas.definition.theory import Equilibrium, MapView, Theory, on_boundary
from chagas.stability import verdicts
from chagas.stability.regions import threshold_chart
from chagas.stability.root_finding import every_root, largest_roots
from chagas.text.language import Text, _
from chagas.text.numerals import show_percent

_GRID = np.concatenate([[1e-30], np.geomspace(1e-9, 1, 150)])


def state_at(v: Values, pressure: Any) -> dict[str, Any]:
    """Every population, when the hosts are steady under `pressure` infected bugs per host."""
    force = v["b_h"] * v["beta_h"] * pressure
    chronic = (1 - v["q"]) * v["gamma"] / (v["mu_h"] + v["sigma"])
    unreplaced = v["sigma"] * v["humans"]
    # The share of people in the acute phase is the smaller root of a quadratic.
    middle = force * (1 + chronic) + v["gamma"] + v["mu_h"] * (1 - v["p"] * chronic)
    acute = 2 * force / (middle + np.sqrt(np.maximum(middle**2 - 4 * force * v["p"] * unreplaced * chronic**2, 0)))
    people = v["N_h"] / (1 + unreplaced * chronic * acute / v["mu_h"])
    I_a = acute * people
    I_c = chronic * acute * people
    on_animals = v["b_t"] * v["beta_t"] * pressure
    I_t = v["N_t"] * on_animals / (on_animals + v["mu_t"])
    hosts = people + v["N_t"] + v["N_nt"]
    bugs = v["N_v"] - v["phi_h"] * v["b_h"] * (v["N_h"] - people) / v["mu_v"]
    on_bugs = (v["b_h"] * (v["alpha_a"] * I_a + v["alpha_c"] * I_c) + v["b_t"] * v["alpha_t"] * I_t) / hosts
    I_v = bugs * on_bugs / (on_bugs + v["mu_v"])
    return {
        "S_h": people - I_a - I_c, "I_a": I_a, "I_c": I_c,
        "S_t": v["N_t"] - I_t, "I_t": I_t,
        "S_v": bugs - I_v, "I_v": I_v,
    }  # fmt: skip


def _people(state: Values) -> Any:
    return state["S_h"] + state["I_a"] + state["I_c"]


def _surplus(v: Values, pressure: Any) -> Any:
    """An endemic state is a pressure that reproduces itself. With constant people this is equation 3.12."""
    state = state_at(v, pressure)
    return state["I_v"] / (_people(state) + v["N_t"] + v["N_nt"]) / pressure - 1


def _above_any_pressure(v: Values) -> Any:
    fewest_hosts = v["N_h"] * v["mu_h"] / (v["mu_h"] + v["sigma"]) + v["N_t"] + v["N_nt"]
    return 2 * v["N_v"] / fewest_hosts


def last_state(v: Values) -> Values:
    return state_at(v, largest_roots(partial(_surplus, v), _above_any_pressure(v)))


def equilibria(v: Values) -> list[Equilibrium]:
    grid = _above_any_pressure(v) * _GRID[1 if on_boundary(v["R_0"]) else 0 :]
    pressures = every_root(partial(_surplus, v), grid) if v["N_v"] > 0 else []
    states = [{name: float(size) for name, size in state_at(v, x).items()} for x in (0.0, *pressures)]
    return [Equilibrium("endemic" if i else "disease-free", state) for i, state in enumerate(states)]


def verdict(v: Values, found: tuple[Equilibrium, ...]) -> tuple[str, ...]:
    if on_boundary(v["R_0"]):
        return (verdicts.undecided(),)
    if len(found) == 1:
        return (verdicts.dies_out(),)
    state = found[-1].state
    shares = {
        "people": show_percent(1 - state["S_h"] / _people(state), 2),
        "bugs": show_percent(ratio(state["I_v"], state["S_v"] + state["I_v"]), 2),
    }
    if not found[-1].stable:
        return (_("The infection does not settle: its steady state, at {people} of people, is unstable.", **shares),)
    if v["R_0"] < 1:
        return (
            _(
                "Two futures: in the long run a small outbreak dies out, but a large one stays, in {people} of people.",
                **shares,
            ),
            _("$R_0$ below 1 is not enough here, because deaths leave more bugs for each host."),
        )
    return (_("The infection stays: {people} of people and {bugs} of bugs carry it in the long run.", **shares),)


_MORTALITY = Axis("mu_v", 0.001, 0.2, log=True)
THEORY = Theory(
    equilibria,
    verdict,
    "R_0",
    (
        threshold_chart(
            MapView(Text("Insecticide and chickens"), _MORTALITY, Axis("N_nt", 100, 1e6, log=True)),
            MapView(Text("Insecticide and treatment"), _MORTALITY, Axis("q", 0, 1)),
            MapView(Text("Insecticide and transmitters"), _MORTALITY, Axis("N_t", 10, 1e5, log=True)),
        ),
    ),
    last_state=last_state,
)
