"""The village with Nicholson's growth term: Clauson, Harrison, Shuman, Shillor and Spagnuolo (2012)."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from chagas.definition.axes import Axis
from chagas.definition.events import Event
from chagas.definition.model import Model
from chagas.definition.parameters import Dial, Group, Origin, Parameter, Values
from chagas.definition.parts import Lever, Number, Preset, Route, State
from chagas.definition.theory import Breeding, Chart, Equilibrium, MapView, Region, Theory, finite
from chagas.models import common, gauges, village
from chagas.models.common import BITES, BOUNDS_INFECTED, BUGS, CHICKENS, DOGS, PEOPLE, starting
from chagas.models.village import maps, verdicts
from chagas.models.village.infection import Host, endemic_state, invasion_number, last_state_among
from chagas.models.village.theorems import NO_INFECTION
from chagas.stability.scalar_delay import critical_delay
from chagas.text.language import Text

FIGURE_1 = Origin("published", Text("Section 4, the start from below"))

# fmt: off
GROUPS = (
    Group(common.BUG_GROUP, (
        replace(common.HATCHING, default=0.00613, slider=(0.001, 10)),
        replace(common.BUG_DEATH, slider=(0.0003, 1), positive=True),
        replace(common.DELAY, origin=Origin("borrowed", Text("Not in the table; from the village paper."))),
        Parameter("V_peak", 50000, (100, 500000), BUGS, Text("Bugs at peak laying"),
            Text("The population that lays the most eggs; a larger one lays fewer. It is the paper's 1/$a$."),
            log=True, positive=True),
    )),
    Group(common.HOST_GROUP, (
        Parameter("N", 400, (10, 2000), PEOPLE, Text("People"),
            Text("The number of people is constant: each death is balanced by a birth."), fixed=BOUNDS_INFECTED),
        replace(common.DOGS_PER_HOUSE, name="D", default=100, slider=(0, 500), quantity=DOGS),
        replace(common.CHICKENS_PER_HOUSE, name="C", default=100, slider=(1, 5000), quantity=CHICKENS),
        common.DOG_FACTOR,
        replace(common.CHICKEN_FACTOR, default=4.8),
        replace(common.INFECTED_PEOPLE_DIE, name="gamma_N", default=5.7715446173475186e-05, positive=True),
        replace(common.INFECTED_DOGS_DIE, name="gamma_D", default=math.log(2) / (4 * 365), positive=True),
    )),
    Group(common.TRANSMISSION_GROUP, (
        Parameter("b", 0.0241875, (0.001, 1), BITES, Text("Bites per bug"),
            Text("How often a bug bites, over all hosts."), log=True,
            origin=Origin("published", Text("Set to give the $b_i$ of Table 2."))),
        Dial(Parameter("b_i", 2.15e-5, (1e-6, 1e-3), BITES, Text("Biting rate"),
            Text("How often one bug bites one given person. Moving it sets $b$."), log=True),
            {"b": "wanted * b_supply"}),
        common.PERSON_TO_BUG,
        common.DOG_TO_BUG,
        replace(common.BUG_TO_PERSON, default=8e-5),
        replace(common.BUG_TO_DOG, name="P_VD"),
    )),
    Group(common.START_GROUP, (
        starting("V_0", 2, 200000, BUGS, Text("All bugs"), origin=FIGURE_1),
        starting("V_i_0", 2, 200000, BUGS, Text("Infected bugs"), origin=FIGURE_1),
        starting("N_i_0", 10, 500, PEOPLE, Text("Infected people"), origin=FIGURE_1),
        starting("D_i_0", 0, 500, DOGS, Text("Infected dogs"), origin=FIGURE_1),
        common.run_length(300),
    )),
)

TERMS = {"b_supply": "N + d_f * D + c_f * C", "b_i": "ratio(b, b_supply)", "R": "d_h / d_m"}
STATES = (
    State("V", Text("All bugs"), "bugs",
        "d_h * delay(V, tau) * exp(-delay(V, tau) / V_peak) - d_m * V"),
    State("V_i", Text("Infected bugs"), "bugs-infected",
        "b_i * (V - V_i) * (P_NV * N_i + P_DV * d_f * D_i) - d_m * V_i", within="V"),
    State("N_i", Text("Infected people"), "people",
        "b_i * P_VN * (N - N_i) * V_i - gamma_N * N_i", within="N"),
    State("D_i", Text("Infected dogs"), "dogs",
        "b_i * d_f * P_VD * (D - D_i) * V_i - gamma_D * D_i", within="D"),
)
EVENTS = (
    Event("d_h * V * exp(-V / V_peak)", {"V": 1}, delayed=True),
    Event("d_m * (V - V_i)", {"V": -1}),
    Event("d_m * V_i", {"V": -1, "V_i": -1}),
    Event("b_i * (V - V_i) * (P_NV * N_i + P_DV * d_f * D_i)", {"V_i": 1}),
    Event("b_i * P_VN * (N - N_i) * V_i", {"N_i": 1}),
    Event("gamma_N * N_i", {"N_i": -1}),
    Event("b_i * d_f * P_VD * (D - D_i) * V_i", {"D_i": 1}),
    Event("gamma_D * D_i", {"D_i": -1}),
)
# fmt: on


def log_offspring(v: Values) -> Any:
    """ln R, and 0 where the bugs die out. V̄ is V_peak times this."""
    return np.log(np.maximum(v["R"], 1.0))


def tau_crit(v: Values) -> Any:
    return critical_delay(v["d_m"] * (1 - log_offspring(v)), v["d_m"])


def overshoots(v: Values) -> Any:
    """Whether the approach to V̄ oscillates: d_m τ e^(d_m τ) (ln R − 1) > 1/e."""
    lag = v["d_m"] * v["tau"]
    return lag * (log_offspring(v) - 1) > np.exp(-1 - lag)


def hosts(v: Values) -> tuple[Host, Host]:
    on_dog = v["b_i"] * v["d_f"]
    return (
        Host("N_i", v["N"], v["b_i"] * v["P_VN"], v["b_i"] * v["P_NV"], v["gamma_N"]),
        Host("D_i", v["D"], on_dog * v["P_VD"], on_dog * v["P_DV"], v["gamma_D"]),
    )


def invasion(v: Values) -> Any:
    return invasion_number(v["V_peak"] * log_offspring(v), v["d_m"], hosts(v))


def equilibria(v: Values) -> list[Equilibrium]:
    found = [Equilibrium("vector-free", {"V": 0.0} | NO_INFECTION)]
    if bugs := float(v["V_peak"] * log_offspring(v)):
        details = {"tau_crit": finite(tau_crit(v)), "Pi_0": finite(invasion(v))}
        found.append(Equilibrium("disease-free", {"V": bugs} | NO_INFECTION, details))
        if state := endemic_state(bugs, v["d_m"], hosts(v)):
            found.append(Equilibrium("endemic", {"V": bugs} | state, details))
    return found


# fmt: off
CHARTS = (
    Chart("bugs", Text("The bugs"),
        (Region(maps.NO_BUGS, "none"), Region(maps.SETTLE, "calm"),
         Region(Text("Bugs overshoot, then settle"), "near"), Region(maps.CYCLE, "cycle")),
        lambda v: np.select([v["R"] <= 1, v["tau"] > tau_crit(v), overshoots(v)], [0, 3, 2], 1),
        (MapView(maps.CRITICAL_DELAY, maps.R_AXIS, maps.DELAY_AXIS),)),
    Chart("infection", Text("The infection"),
        (Region(maps.NO_BUGS, "none"), Region(maps.CLEAN, "calm"),
         Region(maps.ENDEMIC, "endemic"), Region(maps.CYCLE, "cycle")),
        lambda v: np.select([v["R"] <= 1, v["tau"] > tau_crit(v), invasion(v) > 1], [0, 3, 2], 1),
        (MapView(maps.BY_BITING, maps.R_AXIS, Axis("b", 0.001, 1, log=True)),),
        beside_curves=True),
)

ABOVE = "V_0=45000&V_i_0=10000&N_i_0=100&D_i_0=100"
PRESETS = (
    Preset("baseline", Text("Baseline")),
    Preset("fig1", Text("Fig. 1: from below and from above"), "", ABOVE, Text("From above")),
    Preset("above", Text("From above"), ABOVE),
    Preset("chickens", Text("Chickens that eliminate"), "C=400"),
    Preset("cycles", Text("Cycles"), "d_h=0.5&d_m=0.05&tau=120&V_0=1000&years=5"),
)
# fmt: on

BLOWFLY = Model(
    name="blowfly",
    title=Text("Blowfly growth"),
    summary=Text("The village again, with the growth law first written for Nicholson's blowflies."),
    citation="Clauson, Harrison, Shuman, Shillor and Spagnuolo (2012). "
    "Analysis of the steady states of a mathematical model for Chagas disease. Involve 5(3), 237.",
    origin=Origin("published", Text("Table 2")),
    groups=GROUPS,
    start_here=("d_h", "d_m", "tau", "C", "b"),
    terms=TERMS,
    states=STATES,
    engine="jitcdde",
    new_cases="b_i * P_VN * (N - N_i) * V_i",
    endings={"gamma_N": "death"},
    populations=village.POPULATIONS,
    focus=village.FOCUS,
    limits=village.STARTING_LIMITS,
    numbers=(village.OFFSPRING, village.INVASION, Number("b_i", Text("Biting rate"), BITES.unit)),
    axes=(replace(maps.OFFSPRING, sets={"d_h": "wanted * d_m"}),),
    theory=Theory(
        equilibria=equilibria,
        verdict=verdicts.bugs_and_infection,
        threshold="Pi_0",
        charts=CHARTS,
        numbers=lambda v: {"Pi_0": invasion(v)},
        last_state=lambda v: last_state_among(v["V_peak"] * log_offspring(v), v["d_m"], hosts(v)),
        breeding=Breeding("V", lambda v: v["tau"] > tau_crit(v), verdicts.bugs_and_infection),
    ),
    levers=(
        Lever(common.BUG_MORTALITY, "d_m", gauge=gauges.LIFE),
        Lever(common.ZOOPROPHYLAXIS, "C", gauge=gauges.CHICKENS),
        Lever(common.FEWER_BITES, "b", divides=True, gauge=gauges.BETWEEN_BITES),
    ),
    routes=(
        Route("bugs", "people", "bite", "P_VN"),
        Route("people", "bugs", "bite", "P_NV"),
        Route("bugs", "dogs", "bite", "P_VD"),
        Route("dogs", "bugs", "bite", "P_DV"),
    ),
    presets=PRESETS,
    events=EVENTS,
    remarks=(Text("The condition for oscillation prints its exponent as $tau$ $a$. It should be $tau$ $d_m$."),),
)
