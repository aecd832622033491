"""Bugs, people and dogs in a village: Coffield and Spagnuolo (2014)."""

from chagas.definition.cohort import Cohort, Compartment, Move
from chagas.definition.events import Event
from chagas.definition.model import Model
from chagas.definition.parameters import Limit, Origin, Values
from chagas.definition.parts import Focus, Lever, Number, Plane, Population, Preset, Route, State
from chagas.definition.theory import Breeding, Theory
from chagas.models import common, gauges
from chagas.models.common import NO_MORE_INFECTED
from chagas.models.village import maps, theorems, verdicts
from chagas.models.village.table import GROUPS
from chagas.text.language import Text, _

# 1210.27 is b_supply at the published values, at which every option of blood_supply gives the published equations.
TERMS = {
    "N": "H * N_house",
    "D": "H * D_house",
    "C": "H * C_house",
    "V_min": "H * V_min_house",
    "K": "H * K_house",
    "b_supply": "N + d_f * D + c_f * C",
    "blood": "case(blood_supply, 1, 1, b_supply / 1210.27)",
    "hatching": "d_h * blood",
    "biting": "b_h * case(blood_supply, 1, ratio(1210.27, b_supply), 1)",
    "R": "hatching / d_m",
    "shelter": "V_min_house / K_house",
    "G": "ratio(E * pos(V - V_min), (pos(V - V_min) + A) * V)",
    "loss": "d_k * pos(V / K - 1) + d_m",
    "bitten": "biting * P_VN * (N - N_i) * V_i",
    "born": "T_N * (gamma_Ns + (gamma_Ni - gamma_Ns) * ratio(N_i, N)) * N_i",
    "pups": "T_D * (gamma_Ds + (gamma_Di - gamma_Ds) * ratio(D_i, D)) * D_i",
}

# fmt: off
STATES = (
    State("V", Text("All bugs"), "bugs",
        "hatching * delay(V, tau) * pos(1 - delay(V, tau) / K) - loss * V - G * D * V", "II.1"),
    State("V_i", Text("Infected bugs"), "bugs-infected",
        "biting * (V - V_i) * (P_NV * N_i + P_DV * d_f * D_i) - loss * V_i - G * D * V_i", "II.2", within="V"),
    State("N_i", Text("Infected people"), "people",
        "bitten + born - gamma_Ni * N_i", "II.3", within="N"),
    State("D_i", Text("Infected dogs"), "dogs",
        "(biting * d_f * P_VD_b + P_VD_c * G) * (D - D_i) * V_i + pups - gamma_Di * D_i", "II.4", within="D"),
)

POPULATIONS = (
    Population("bugs", Text("Bugs"), Text("bugs"), ("V", "V_i"), role="bugs", infected="V_i", total="V"),
    Population("people", Text("People"), Text("people"), ("N_i",), role="people", infected="N_i", total="N"),
    Population("dogs", Text("Dogs"), Text("dogs"), ("D_i",), role="animals", infected="D_i", total="D"),
)
COHORT = Cohort(
    compartments=(
        Compartment("N - N_i", births="gamma_Ns * (N - N_i) + gamma_Ni * N_i - born", deaths="gamma_Ns"),
        Compartment("N_i", births="born", deaths="gamma_Ni", infected=True),
    ),
    infection=Move("N - N_i", "N_i", "biting * P_VN * V_i"),
    fitted="P_VN",
    spraying="d_m",
    assumptions=(common.REPLACED_BY_NEWBORNS,),
)
# A host's birth is paired with a death, or the infected could pass their total.
EVENTS = (
    Event("hatching * V * pos(1 - V / K)", {"V": 1}, delayed=True),
    Event("(loss + G * D) * (V - V_i)", {"V": -1}),
    Event("(loss + G * (D - P_VD_c * (D - D_i))) * V_i", {"V": -1, "V_i": -1}),
    Event("P_VD_c * G * (D - D_i) * V_i", {"V": -1, "V_i": -1, "D_i": 1}),  # eaten, and it infects the dog
    Event("biting * (V - V_i) * (P_NV * N_i + P_DV * d_f * D_i)", {"V_i": 1}),
    Event("bitten + gamma_Ns * (N - N_i) * T_N * ratio(N_i, N)", {"N_i": 1}),
    Event("gamma_Ni * N_i * (1 - T_N * ratio(N_i, N))", {"N_i": -1}),
    Event("(biting * d_f * P_VD_b * V_i + gamma_Ds * T_D * ratio(D_i, D)) * (D - D_i)", {"D_i": 1}),
    Event("gamma_Di * D_i * (1 - T_D * ratio(D_i, D))", {"D_i": -1}),
)
FOCUS = Focus("d_m", "V_i", bifurcation=Plane("d_h", "V"), phase=Plane("past", "V"))
CRACKS = Limit("V_min_house", "K_house", Text("the cracks must hold fewer bugs than the house"), strict=True)
STARTING_LIMITS = (
    Limit("V_i_0", "V_0", NO_MORE_INFECTED),
    Limit("N_i_0", "N", NO_MORE_INFECTED),
    Limit("D_i_0", "D", NO_MORE_INFECTED),
)
OFFSPRING = Number("R", maps.OFFSPRING.parameter.label, threshold=True, key=True)
INVASION = Number("Pi_0", Text("Infection threshold"), threshold=True, key=True)

SMALL_START = ("V_0=100&V_i_0=10&N_i_0=1&D_i_0=1", Text("Small start (assumed)"))
PRESETS = (
    Preset("baseline", Text("Baseline")),
    Preset("fig1", Text("Fig. 1: the bugs die out"), "d_h=0.0031065"),
    Preset("fig2", Text("Fig. 2: a few bugs in the cracks"), "d_h=0.0033681", *SMALL_START),
    Preset("fig3", Text("Fig. 3: deeper cracks"), "d_h=0.0099735&V_min_house=67.5676", *SMALL_START),
    Preset("fig4", Text("Fig. 4: deeper cracks, less room"), "d_h=0.0099735&V_min_house=67.5676&K_house=100"),
    Preset("fig5", Text("Fig. 5: less room"), "K_house=400"),
    Preset("fig6", Text("Fig. 6: the baseline from two starts"), "", *SMALL_START),
    Preset("cracks", Text("Cycles in the cracks"), "d_h=0.02&V_min_house=450&tau=200&years=10"),
    Preset("cycles", Text("Cycles"), "d_h=0.09&years=3"),
    Preset("futures", Text("Two possible futures"), "A=500&E=0.2", "V_0=5000&V_i_0=2000", Text("Smaller start")),
    Preset("rebound", Text("Spray, and then stop"), "d_m@10=0.012&d_m@20=0.00327"),
    Preset("luck", Text("Spray hard for one year"), "years=12&d_m@1=0.05&d_m@2=0.00327"),
)
# fmt: on


def hints(values: Values) -> dict[str, str]:
    if values["blood_supply"] != "fixed":
        return {}
    hint = _("Chickens have no effect in the published equations. To give them one, change “What more hosts do”.")
    return {"C_house": hint, "c_f": hint}


VILLAGE = Model(
    name="village",
    title=Text("Village"),
    summary=Text("Bugs hatch after a delay and pass the parasite between the people and dogs of a village."),
    citation="Coffield and Spagnuolo (2014). Steady State Stability Analysis of a Chagas Disease Model. Biomath 3(1).",
    doi="10.11145/j.biomath.2014.05.261",
    origin=Origin("published", Text("Table I")),
    groups=GROUPS,
    start_here=("d_h", "d_m", "tau", "K_house", "D_house", "b_h"),
    terms=TERMS,
    working_terms=("blood", "hatching", "biting", "loss", "bitten", "born", "pups"),
    states=STATES,
    engine="jitcdde",
    new_cases="bitten + born",
    endings={"gamma_Ni": "death"},
    populations=POPULATIONS,
    focus=FOCUS,
    limits=(CRACKS, *STARTING_LIMITS),
    numbers=(OFFSPRING, INVASION, Number("b_supply", Text("Blood supply"), common.HUMAN_FACTORS.unit)),
    axes=(maps.OFFSPRING, maps.SHELTER),
    theory=Theory(
        equilibria=theorems.equilibria,
        verdict=verdicts.bugs_and_infection,
        threshold="Pi_0",
        charts=(maps.THEOREM_1, maps.THEOREM_2),
        numbers=theorems.numbers,
        cases=theorems.cases,
        last_state=theorems.last_state,
        breeding=Breeding("V", theorems.cycles, verdicts.bugs_and_infection),
    ),
    levers=(
        Lever(common.BUG_MORTALITY, "d_m", gauge=gauges.LIFE),
        Lever(common.ZOOPROPHYLAXIS, "C_house", compare="blood_supply", gauge=gauges.CHICKENS_PER_HOUSE),
        Lever(common.FEWER_BITES, "b_h", divides=True, gauge=gauges.BITES_PER_THOUSAND),
    ),
    routes=(
        Route("bugs", "people", "bite", "P_VN"),
        Route("people", "bugs", "bite", "P_NV"),
        Route("bugs", "dogs", "bite", "P_VD_b"),
        Route("bugs", "dogs", "meal", "P_VD_c"),
        Route("dogs", "bugs", "bite", "P_DV"),
        Route("people", "people", "birth", "T_N"),
        Route("dogs", "dogs", "birth", "T_D"),
    ),
    presets=PRESETS,
    cohort=COHORT,
    events=EVENTS,
    hints=hints,
    remarks=(
        Text("Equation II.1 prints predation with $D_i$. Its derivation and the analysis use $D$, and so do we."),
        Text("The paper finds one positive bug population. Equation III.2 can have three, and we find them all."),
        Text("Theorem 2.3 also needs $Pi_0$ > 1, or there is no endemic state."),
        Text("Bugs that die only of crowding settle at $K$, where III.5 does not hold. We count that as case 1.3b."),
    ),
)
