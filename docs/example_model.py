"""A sixth model, as an example: people and bugs that infect each other, with made-up values."""

from chagas.definition.axes import Axis
from chagas.definition.model import Model
from chagas.definition.parameters import DEATH_RATE, RATE, SHARE, Group, Origin, Parameter, Values
from chagas.definition.parts import Focus, Lever, Number, Population, Route, State
from chagas.definition.theory import Equilibrium, MapView, Theory
from chagas.models import common
from chagas.stability.regions import threshold_chart
from chagas.text.language import Text, _

# fmt: off
PARAMETERS = (
    Parameter("a", 0.002, (1e-5, 0.1), RATE, Text("Bugs infect people"), Text("If all bugs were infected."), log=True),
    Parameter("c", 0.02, (1e-4, 1), RATE, Text("People infect bugs"), Text("If all people were infected."), log=True),
    Parameter("r", 0.001, (1e-4, 0.1), RATE, Text("Recovery"), Text("By treatment."), log=True, positive=True),
    Parameter("mu", 0.005, (1e-3, 0.1), DEATH_RATE, Text("Bug deaths"), Text("Births balance them."), positive=True),
    common.starting("h_0", 0.01, 1, SHARE, Text("Infected people")),
    common.starting("w_0", 0, 1, SHARE, Text("Infected bugs")),
    common.run_length(20),
)
# fmt: on


def equilibria(v: Values) -> list[Equilibrium]:
    free, surplus = Equilibrium("disease-free", {"h": 0.0, "w": 0.0}), v["a"] * v["c"] - v["r"] * v["mu"]
    if surplus <= 0:
        return [free]
    state = {"h": surplus / (v["c"] * (v["a"] + v["r"])), "w": surplus / (v["a"] * (v["c"] + v["mu"]))}
    return [free, Equilibrium("endemic", state)]


def verdict(v: Values, found: tuple[Equilibrium, ...]) -> tuple[str, ...]:
    return (_("The infection stays.") if len(found) > 1 else _("The infection dies out."),)


CHART = threshold_chart(MapView(Text("Two measures"), Axis("mu", 1e-3, 0.1, log=True), Axis("r", 1e-4, 0.1, log=True)))

PAIR = Model(
    name="pair",
    title=Text("People and bugs"),
    summary=Text("Two shares that infect each other."),
    citation="An example from the manual.",
    origin=Origin("assumed", Text("Made up for the example.")),
    groups=(Group(Text("Rates"), PARAMETERS),),
    start_here=("mu", "r"),
    terms={"R_0": "sqrt(a * c / (r * mu))"},
    states=(
        State("h", Text("Infected people"), "people", "a * w * (1 - h) - r * h", within="1"),
        State("w", Text("Infected bugs"), "bugs-infected", "c * h * (1 - w) - mu * w", within="1"),
    ),
    populations=(
        Population(
            "people", Text("People"), SHARE.unit, ("h",), role="people", infected="h", total="1", individuals=False
        ),
        Population("bugs", Text("Bugs"), SHARE.unit, ("w",), role="bugs", infected="w", total="1", individuals=False),
    ),
    focus=Focus(parameter="mu", curve="h"),
    numbers=(Number("R_0", Text("Reproduction number"), threshold=True, key=True),),
    theory=Theory(equilibria, verdict, "R_0", (CHART,)),
    levers=(Lever(common.BUG_MORTALITY, "mu"), Lever(Text("Treatment"), "r")),
    routes=(Route("bugs", "people", "bite", "a"), Route("people", "bugs", "bite", "c")),
)
