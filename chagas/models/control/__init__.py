"""Insecticide, treatment and zooprophylaxis: Cruz-Pacheco, Esteva and Vargas (2012)."""

from chagas.definition.cohort import Cohort, Compartment, Move
from chagas.definition.events import Event
from chagas.definition.model import Model
from chagas.definition.parameters import Limit, Origin
from chagas.definition.parts import Focus, Lever, Number, Plane, Population, Preset, Route, State
from chagas.models import common, gauges
from chagas.models.control.table import GROUPS
from chagas.models.control.theory import THEORY
from chagas.text.language import Text

TERMS = {
    "people": "S_h + I_a + I_c",
    "animals": "S_t + I_t",
    "N": "people + animals + N_nt",
    "born": "p * (mu_h * N_h / people) * I_c",
    "replaced": "case(humans, sigma * I_c, 0)",
    "human": "b_h * beta_h / N * I_v * S_h",
    "animal": "b_t * beta_t / N * I_v * S_t",
    "bug": "(b_h * alpha_a * I_a + b_h * alpha_c * I_c + b_t * alpha_t * I_t) / N * S_v",
    "b_f": "b_h + b_t + b_nt",
    "N_v": "(phi_h * b_h * N_h + phi_t * b_t * N_t + phi_nt * b_nt * N_nt) / mu_v",
    "K": "(gamma + mu_h) * (sigma + mu_h) - p * (1 - q) * gamma * mu_h",
    "h": "b_h^2 * beta_h * N_h * N_v * ((mu_h + sigma) * alpha_a + (1 - q) * gamma * alpha_c) / (mu_v * K)",
    "t": "b_t^2 * beta_t * alpha_t * N_t * N_v / (mu_v * mu_t)",
    "R_0": "sqrt(h + t) / (N_h + N_t + N_nt)",
    "R_h": "sqrt(h) / (N_h + N_nt)",
    "R_t": "ratio(sqrt(t), N_t + N_nt)",
}

# fmt: off
STATES = (  # system 2.2
    State("S_h", Text("Uninfected people"), "people-healthy",
        "mu_h * N_h + replaced - born - human - mu_h * S_h + q * gamma * I_a", start="pos(1 - i_a_0 - i_c_0) * N_h"),
    State("I_a", Text("Acute cases"), "acute",
        "born + human - (gamma + mu_h) * I_a", start="i_a_0 * N_h"),
    State("I_c", Text("Chronic cases"), "people",
        "(1 - q) * gamma * I_a - (mu_h + sigma) * I_c", start="i_c_0 * N_h"),
    State("S_t", Text("Uninfected transmitters"), "dogs-healthy",
        "mu_t * N_t - animal - mu_t * S_t", start="(1 - i_t_0) * N_t"),
    State("I_t", Text("Infected transmitters"), "dogs",
        "animal - mu_t * I_t", start="i_t_0 * N_t"),
    State("S_v", Text("Uninfected bugs"), "bugs",
        "phi_h * b_h * people + phi_t * b_t * animals + phi_nt * b_nt * N_nt - bug - mu_v * S_v",
        start="(1 - i_v_0) * N_v"),
    State("I_v", Text("Infected bugs"), "bugs-infected",
        "bug - mu_v * I_v", start="i_v_0 * N_v"),
)

POPULATIONS = (
    Population("people", Text("People"), Text("people"), ("S_h", "I_a", "I_c"),
        role="people", infected="I_a + I_c", total="people", lead="I_c"),
    Population("animals", Text("Transmitters"), Text("animals"), ("S_t", "I_t"),
        role="animals", infected="I_t", total="animals"),
    Population("bugs", Text("Bugs"), Text("bugs"), ("S_v", "I_v"), role="bugs", infected="I_v", total="S_v + I_v"),
)

COHORT = Cohort(
    compartments=(
        Compartment("S_h", births="mu_h * N_h + replaced - born", deaths="mu_h"),
        Compartment("I_a", births="born", deaths="mu_h", infected=True),
        Compartment("I_c", births="0", deaths="mu_h + sigma", infected=True),
    ),
    infection=Move("S_h", "I_a", "b_h * beta_h / N * I_v"),
    moves=(Move("I_a", "S_h", "q * gamma"), Move("I_a", "I_c", "(1 - q) * gamma")),
    fitted="beta_h",
    spraying="mu_v",
    assumptions=(common.REPLACED_BY_NEWBORNS, Text("The cured test negative at once.")),
)

EVENTS = (
    Event("mu_h * N_h * (1 - p * ratio(I_c, people))", {"S_h": 1}),
    Event("mu_h * N_h * p * ratio(I_c, people)", {"I_a": 1}),
    Event("human", {"S_h": -1, "I_a": 1}),
    Event("q * gamma * I_a", {"I_a": -1, "S_h": 1}),
    Event("(1 - q) * gamma * I_a", {"I_a": -1, "I_c": 1}),
    Event("replaced", {"I_c": -1, "S_h": 1}),
    Event("mu_h * S_h", {"S_h": -1}),
    Event("mu_h * I_a", {"I_a": -1}),
    Event("(mu_h + case(humans, 0, sigma)) * I_c", {"I_c": -1}),
    Event("mu_t * N_t", {"S_t": 1}),
    Event("animal", {"S_t": -1, "I_t": 1}),
    Event("mu_t * S_t", {"S_t": -1}),
    Event("mu_t * I_t", {"I_t": -1}),
    Event("phi_h * b_h * people + phi_t * b_t * animals + phi_nt * b_nt * N_nt", {"S_v": 1}),
    Event("bug", {"S_v": -1, "I_v": 1}),
    Event("mu_v * S_v", {"S_v": -1}),
    Event("mu_v * I_v", {"I_v": -1}),
)

PRESETS = (
    Preset("baseline", Text("Baseline")),
    Preset("insecticide", Text("Mortality that eliminates"), "mu_v=0.03"),
    Preset("treated", Text("Everyone treated"), "q=1"),
    Preset("chickens", Text("Chickens that eliminate"), "N_nt=525000"),
    Preset("backfire", Text("Fig. 2: chickens that backfire"), "b_nt=0.5"),
    Preset("peak", Text("The worst number of chickens"), "N_nt=333"),
    Preset("bistable", Text("R₀ below 1 is not enough"), "humans=dynamic&N_t=500&N_nt=500&mu_v=0.01634"),
    Preset("no-deaths", Text("No deaths from the disease"), "sigma=0"),
    Preset("table2", Text("Close to Table 2 (σ found by trial)"), "sigma=0.00009"),
    Preset("rebound", Text("Spray, and then stop"), "mu_v@20=0.03&mu_v@30=0.005"),
    Preset("both", Text("Treatment with and without insecticide"), "q@15=0.9&mu_v@15=0.03", "mu_v@15=0.005",
        Text("Treatment alone")),
)
# fmt: on

CONTROL = Model(
    name="control",
    title=Text("Control measures"),
    summary=Text("Insecticide, treatment or more chickens: which brings the reproduction number below 1?"),
    citation="Cruz-Pacheco, Esteva and Vargas (2012). Control measures for Chagas disease. "
    "Mathematical Biosciences 237, 49–60.",
    doi="10.1016/j.mbs.2012.03.005",
    origin=Origin("published", Text("Table 1")),
    groups=GROUPS,
    start_here=("mu_v", "q", "N_nt", "N_t", "b_h"),
    terms=TERMS,
    working_terms=("people", "animals", "born", "replaced", "human", "animal", "bug"),
    states=STATES,
    new_cases="human + born",
    endings={"q": "cure", "gamma": "cure", "sigma": "death", "mu_h": "death"},
    populations=POPULATIONS,
    focus=Focus("mu_v", "I_c", bifurcation=Plane("mu_v", "I_v"), phase=Plane("I_v", "I_c")),
    limits=(Limit("i_a_0", "1 - i_c_0", common.NO_MORE_INFECTED),),
    numbers=(
        Number("R_0", Text("Reproduction number"), threshold=True, key=True),
        Number("R_h", Text("Through people alone"), threshold=True, key=True),
        Number("R_t", Text("Through transmitters alone"), threshold=True, key=True),
        Number("N_v", Text("Number of bugs"), Text("bugs")),
    ),
    theory=THEORY,
    levers=(
        Lever(common.BUG_MORTALITY, "mu_v", gauge=gauges.LIFE),
        Lever(Text("Treatment"), "q", gauge=gauges.CURED),
        Lever(common.ZOOPROPHYLAXIS, "N_nt", gauge=gauges.CHICKENS),
    ),
    routes=(
        Route("bugs", "people", "bite", "beta_h"),
        Route("people", "bugs", "bite", "alpha_c"),
        Route("bugs", "animals", "bite", "beta_t"),
        Route("animals", "bugs", "bite", "alpha_t"),
        Route("people", "people", "birth", "p"),
    ),
    presets=PRESETS,
    cohort=COHORT,
    events=EVENTS,
    remarks=(
        Text("Table 1 prints $q$ as 0.04%. The text and the results use 0.04."),
        Text("The paper prints 3.28 for $phi$. We use 2500/760, which gives its 500,000 bugs exactly."),
        Text("The 5 × 10⁵ that the captions give for $N_nt$ is $N_v$."),
    ),
)
