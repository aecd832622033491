"""The wild cycle in a community of mammals, from an untitled supplement. Rates are per week."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from chagas.arrays import Array
from chagas.definition.axes import Axis
from chagas.definition.community import Species
from chagas.definition.evaluation import ratio
from chagas.definition.model import Model
from chagas.definition.parameters import (
    PROBABILITY,
    SHARE,
    WEEKLY_RATE,
    WEEKLY_TURNOVER,
    Group,
    Limit,
    Origin,
    Parameter,
    Quantity,
    Values,
)
from chagas.definition.parts import Column, Focus, Lever, Number, Plane, Population, Preset, Route, State
from chagas.definition.theory import Equilibrium, MapView, Theory, on_boundary
from chagas.models import common, gauges
from chagas.models.common import starting
from chagas.models.sylvatic.species import COMMUNITY
from chagas.stability import verdicts
from chagas.stability.regions import threshold_chart
from chagas.stability.root_finding import largest_roots, root_between
from chagas.text.language import Text, _
from chagas.text.numerals import show_percent

OPOSSUM = Origin("published", Text("Table 1, for the opossum"))
NO_SOURCE = Origin("assumed", Text("The supplement gives no value, and we have no other source."))
TURNOVER = Text("Births balance deaths, so this is both rates.")

# fmt: off
GROUPS = (
    Group(Text("Hosts"), (
        Parameter("phi", 2, (0.001, 20), Quantity(Text("bugs a week"), 700), Text("Bugs eaten"),
            Text("The most bugs that one host eats in a week."), log=True, origin=OPOSSUM),
        Parameter("lambda_h", 0.102, (0.002, 1), WEEKLY_TURNOVER, Text("Host turnover"), TURNOVER,
            log=True, positive=True, origin=OPOSSUM),
        Parameter("alpha", 0.083, (0.01, 1), WEEKLY_RATE, Text("End of the acute phase"),
            Text("One over the length of the acute phase."), log=True, origin=OPOSSUM),
        Parameter("vertical", 0, (0, 1), SHARE, Text("Young born infected"),
            Text("The share of infected mothers' young that are born infected."),
            origin=Origin("published", Text("0 in the first model, and 1 in the second."))),
        Parameter("eta", 0.1, (0.0001, 1), PROBABILITY, Text("Bug infects host when eaten"),
            Text("The chance that eating one infected bug infects the host."), log=True),
        Parameter("sigma", 0.5, (0.01, 1), SHARE, Text("Infected bugs for half the meals"),
            Text("With this share of bugs infected, hosts eat infected bugs at half the highest rate."),
            positive=True, origin=NO_SOURCE),
    )),
    Group(common.BUG_GROUP, (
        Parameter("epsilon", 1.75, (0.01, 20), Quantity(Text("bites a week"), 700), Text("Bites per bug"),
            Text("The most hosts that one bug bites in a week."), log=True),
        Parameter("lambda_v", 0.035, (0.002, 5), WEEKLY_TURNOVER, Text("Bug turnover"), TURNOVER,
            log=True, positive=True),
        Parameter("beta", 0.49, (0, 1), PROBABILITY, Text("Acute case infects bug"),
            Text("The chance that one bite on an infected animal infects the bug.")),
        Parameter("gamma", 0.03, (0, 1), PROBABILITY, Text("Chronic case infects bug"),
            Text("The chance that one bite on an infected animal infects the bug.")),
        Parameter("rho", 0.5, (0.01, 1), SHARE, Text("Infected hosts for half the bites"),
            Text("With this share of hosts infected, bugs bite infected hosts at half the highest rate."),
            positive=True, origin=NO_SOURCE),
    )),
    Group(common.START_GROUP, (
        starting("I_v_0", 0.01, 1, SHARE, Text("Infected bugs"), origin=NO_SOURCE),
        starting("I_h_0", 0, 1, SHARE, Text("Acute cases"), origin=NO_SOURCE),
        starting("C_h_0", 0, 1, SHARE, Text("Chronic cases"), origin=NO_SOURCE),
        common.run_length(5, 100),
    )),
)

TERMS = {
    "S_v": "1 - I_v",
    "S_h": "1 - I_h - C_h",
    "r": "sqrt(phi * epsilon * eta * (beta * lambda_h + alpha * gamma)"
         " / (sigma * rho * lambda_v * lambda_h * (alpha + lambda_h)))",
    "R_0": "(vertical + sqrt(vertical^2 + 4 * r^2)) / 2",
}
STATES = (
    State("I_v", Text("Infected bugs"), "bugs-infected",
        "epsilon * (beta * I_h / (rho + I_h) + gamma * C_h / (rho + C_h)) * S_v - lambda_v * I_v", within="1"),
    State("I_h", Text("Acute cases"), "acute",
        "vertical * lambda_h * (I_h + C_h) + eta * phi * I_v / (sigma + I_v) * S_h - (alpha + lambda_h) * I_h",
        within="1"),
    State("C_h", Text("Chronic cases"), "mammals",
        "alpha * I_h - lambda_h * C_h", within="1"),
)
POPULATIONS = (
    Population("bugs", Text("Bugs"), SHARE.unit, ("S_v", "I_v"),
        role="bugs", infected="I_v", total="1", individuals=False),
    Population("hosts", Text("Hosts"), SHARE.unit, ("S_h", "I_h", "C_h"),
        role="animals", infected="I_h + C_h", total="1", lead="C_h", individuals=False),
)
# fmt: on


def next_generation_matrix(v: Values) -> Array:
    """F V⁻¹ over (I_v, I_h, C_h): the new infections of each row's kind that one of each column's kind causes."""
    bites = v["epsilon"] / v["rho"]
    births = v["vertical"] * v["lambda_h"]
    new = [[0, v["beta"] * bites, v["gamma"] * bites], [v["eta"] * v["phi"] / v["sigma"], births, births], [0, 0, 0]]
    moves = [[v["lambda_v"], 0, 0], [0, v["alpha"] + v["lambda_h"], 0], [0, -v["alpha"], v["lambda_h"]]]
    return np.array(new) @ np.linalg.inv(moves)


def _state_at(v: Values, I_v: Any) -> dict[str, Any]:
    """Every share, when the hosts are steady with this share of bugs infected."""
    force = v["eta"] * v["phi"] * I_v / (v["sigma"] + I_v)
    infected = ratio(force, force + (1 - v["vertical"]) * v["lambda_h"])
    acute = infected * v["lambda_h"] / (v["alpha"] + v["lambda_h"])
    return {"S_v": 1 - I_v, "I_v": I_v, "S_h": 1 - infected, "I_h": acute, "C_h": infected - acute}


def _surplus(v: Values, I_v: Any) -> Any:
    state = _state_at(v, I_v)
    bites = sum(v[chance] * state[x] / (v["rho"] + state[x]) for chance, x in (("beta", "I_h"), ("gamma", "C_h")))
    return v["epsilon"] * bites * (1 - I_v) / I_v - v["lambda_v"]


def last_state(v: Values) -> Values:
    return _state_at(v, largest_roots(partial(_surplus, v), np.ones_like(v["lambda_v"])))


def equilibria(v: Values) -> list[Equilibrium]:
    def steady(I_v: float) -> dict[str, float]:
        return {name: float(share) for name, share in _state_at(v, I_v).items()}

    found = [Equilibrium("disease-free", steady(0.0))]
    if v["R_0"] > 1 + 1e-12 and _surplus(v, 1e-100) > 0:
        found.append(Equilibrium("endemic", steady(root_between(partial(_surplus, v), 1e-100, 1))))
    return found


def verdict(v: Values, found: tuple[Equilibrium, ...]) -> tuple[str, ...]:
    if on_boundary(v["R_0"]):
        return (verdicts.undecided(),)
    if len(found) == 1:
        return (verdicts.dies_out(),)
    hosts = show_percent(1 - found[1].state["S_h"], 2)
    bugs = show_percent(found[1].state["I_v"], 2)
    sentence = _("The infection stays: {hosts} of hosts and {bugs} of bugs carry it in the long run.")
    return (sentence.format(hosts=hosts, bugs=bugs),)


_EATEN = Axis("phi", 0.001, 20, log=True)
CHART = threshold_chart(
    MapView(Text("Diet and turnover"), _EATEN, Axis("lambda_h", 0.002, 1, log=True)),
    MapView(Text("Diet and births"), _EATEN, Axis("vertical", 0, 1)),
)

SYLVATIC = Model(
    name="sylvatic",
    title=Text("Wild cycle"),
    summary=Text("In the wild, mammals catch the parasite by eating bugs. Most values here are assumed."),
    citation=Text("An untitled supplement, whose paper and authors we could not identify."),
    origin=Origin("assumed", Text("The supplement gives no value. This follows the domestic papers.")),
    groups=GROUPS,
    start_here=("phi", "lambda_h", "epsilon", "lambda_v", "vertical"),
    terms=TERMS,
    states=STATES,
    days_per_unit=7,
    sums=(Column("S_v", Text("Uninfected bugs"), "bugs"), Column("S_h", Text("Uninfected hosts"), "mammals-healthy")),
    populations=POPULATIONS,
    focus=Focus("lambda_v", "I_v", bifurcation=Plane("phi", "I_v"), phase=Plane("C_h", "I_v")),
    community=COMMUNITY,
    limits=(Limit("I_h_0", "1 - C_h_0", common.NO_MORE_INFECTED),),
    numbers=(Number("R_0", Text("Reproduction number"), threshold=True, key=True),),
    theory=Theory(equilibria, verdict, "R_0", (CHART,), last_state=last_state),
    levers=(
        Lever(Text("Vector turnover"), "lambda_v", gauge=replace(gauges.LIFE, factor=7)),
        Lever(Text("Fewer bugs eaten"), "phi", divides=True, gauge=gauges.BETWEEN_MEALS),
        Lever(common.FEWER_BITES, "epsilon", divides=True, gauge=replace(gauges.BETWEEN_BITES, factor=7)),
    ),
    routes=(
        Route("hosts", "bugs", "bite", "beta"),
        Route("bugs", "hosts", "meal", "eta"),
        Route("hosts", "hosts", "birth", "vertical"),
    ),
    presets=(
        Preset("baseline", Text("Opossum")),
        Preset("vertical", Text("With vertical transmission"), "vertical=1"),
        Preset("cattle", Text("Cattle"), "lambda_h=0.009&alpha=0.25&phi=0.1&years=20"),
        Preset("seldom", Text("Hosts that seldom eat bugs"), "phi=0.01"),
        Preset("fig1", Text("Fig. 1: what R₀ depends on"), "tab=explore&tool=sensitivity"),
        Preset("fig2", Text("Fig. 2: the same with vertical transmission"), "vertical=1&tab=explore&tool=sensitivity"),
    ),
    remarks=(
        Text("Table 1 gives $alpha$ = 0.025 for Potos flavus, where like species have 0.25. We keep it."),
        Text("We correct the spelling of Alouatta, Coendou and hoffmanni."),
        Text("That a community acts as the abundance-weighted mean of its species is our assumption."),
    ),
)


def ranking(values: Values) -> list[tuple[Species, float]]:
    """Each species with the R₀ it would sustain alone, highest first."""
    traits = np.transpose([species.traits for species in COMMUNITY.members])
    alone = SYLVATIC.derive({**values, **dict(zip(COMMUNITY.traits, traits, strict=True))})["R_0"]
    return [(COMMUNITY.members[place], float(alone[place])) for place in np.argsort(-alone, kind="stable")]
