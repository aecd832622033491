"""The regions of Theorems 1 and 2, and the axes on which they show best."""

from chagas.definition.axes import Axis
from chagas.definition.parameters import SHARE, Dial, Parameter, Quantity
from chagas.definition.theory import Chart, MapView, Region
from chagas.models.village import theorems
from chagas.text.language import Text

NO_BUGS = Text("Bugs die out")
SETTLE = Text("Bugs settle")
CYCLE = Text("Bugs cycle")
SETTLE_FOR_NOW = Text("Bugs settle: delay short enough")
CLEAN = Text("Bugs without infection")
ENDEMIC = Text("Infection stays")
CRITICAL_DELAY = Text("The critical delay")
BY_BITING = Text("Offspring and biting")
R_AXIS = Axis("R", 0.5, 100, log=True)
DELAY_AXIS = Axis("tau", 1, 2000, log=True)

# fmt: off
OFFSPRING = Dial(
    Parameter("R", 1, (0.5, 100), Quantity("", 1e4), Text("Offspring per bug"),
        Text("Young per bug in its life, with room to spare. It is about bugs, not infections: it is not $R_0$."),
        log=True),
    {"d_h": "wanted * d_m / blood"},
)
SHELTER = Dial(
    Parameter("shelter", 0.04, (0.001, 0.999), SHARE, Text("Room in cracks, $V_min$/$K$"),
        Text("The share of the carrying capacity that dogs cannot reach."), positive=True),
    {"V_min_house": "wanted * K_house"},
)

THEOREM_1 = Chart(
    "bugs",
    Text("Theorem 1: the bugs"),
    (
        Region(NO_BUGS, "none", "1.1"),
        Region(Text("Settle in cracks"), "calm-2", "1.2a"),
        Region(Text("Settle in cracks: delay short enough"), "near-2", "1.2b"),
        Region(Text("Cycle in cracks"), "cycle-2", "1.2c"),
        Region(Text("Two futures"), "split", "1.3a"),
        Region(SETTLE, "calm", "1.3b"),
        Region(SETTLE_FOR_NOW, "near", "1.3c"),
        Region(CYCLE, "cycle", "1.3d"),
    ),
    theorems.theorem_1_region,
    (
        MapView(Text("Seven cases"), R_AXIS, Axis("shelter", 0.001, 0.999)),
        MapView(CRITICAL_DELAY, R_AXIS, DELAY_AXIS),
        MapView(Text("The cusp"), Axis("A", 50, 100000, log=True), Axis("E", 0, 0.5)),
    ),
)
THEOREM_2 = Chart(
    "infection",
    Text("Theorem 2: the infection"),
    (
        Region(NO_BUGS, "none", "2.1"),
        Region(CLEAN, "calm", "2.2"),
        Region(ENDEMIC, "endemic", "2.3"),
        Region(CYCLE, "cycle", "1.2c, 1.3d"),
        Region(Text("Depends on the start"), "split", "2.2, 2.3"),
        Region(Text("Infection by birth alone"), "near"),
    ),
    theorems.theorem_2_region,
    (MapView(BY_BITING, R_AXIS, Axis("b_h", 1e-7, 1e-3, log=True)),),
    beside_curves=True,
)
