"""Life stages, seasons, spraying and a wild focus: Anderson (2017)."""

from collections.abc import Mapping

from chagas.definition.model import Model
from chagas.definition.parameters import RATE, Limit, Origin, Values
from chagas.definition.parts import Column, Focus, Lever, Number, Plane, Population, Preset, Route, Span
from chagas.models import gauges
from chagas.models.common import NO_MORE_INFECTED
from chagas.models.stages.calendar import FORCINGS
from chagas.models.stages.equations import STATES, TERMS, WORKING_TERMS
from chagas.models.stages.table import BUG_LABELS, GROUPS
from chagas.models.stages.table import STAGES as LIFE_STAGES
from chagas.text.language import Text, _
from chagas.text.numerals import show

_BUGS = Text("bugs")
_EMPTY = [f"{X}_{s}{i}_0=0" for X in "VW" for i in ("", "_i") for s in "12345"]
REPOPULATION = "&".join(["S_0=24&N_s_0=400&N_i_0=0&D_i_0=0&M_i_0=0&V_A_0=2&V_A_i_0=1&W_A_0=2&W_A_i_0=1", *_EMPTY])
_ENSEMBLE = "S_0=24&tab=explore&tool=ensemble&curve=V&outcome=end_N_i&ranges="

# fmt: off
POPULATIONS = (
    Population("house", BUG_LABELS["V", ""], _BUGS, ("V", "V_i"), role="bugs", infected="V_i", total="V"),
    Population("people", Text("People"), Text("people"), ("N_s", "N_i"),
        role="people", infected="N_i", total="N_s + N_i"),
    Population("yard", BUG_LABELS["W", ""], _BUGS, ("W", "W_i"), role="bugs", infected="W_i", total="W"),
    Population("dogs", Text("Dogs"), Text("dogs"), ("D_i",), role="animals", infected="D_i", total="D"),
    Population("house-stages", Text("House bugs by stage"), _BUGS, tuple(f"V_{s}" for s in LIFE_STAGES),
        role="bugs", stacked=True),
    Population("yard-stages", Text("Yard bugs by stage"), _BUGS, tuple(f"W_{s}" for s in LIFE_STAGES),
        role="bugs", stacked=True),
    Population("mammals", Text("Yard mammals"), Text("animals"), ("M_i",), role="animals", infected="M_i", total="M"),
    Population("wild", Text("Wild focus"), _BUGS, ("S",), role="bugs", total="S"),
)

PRESETS = (
    Preset("baseline", Text("Baseline")),
    Preset("printed", Text("The equations as printed"), "moulting=printed"),
    Preset("nets", Text("Bed nets"), "a_N=0.1"),
    Preset("wild", Text("Fig. 8: a wild focus"), "S_0=24", "S_0=0", Text("No wild focus")),
    Preset("repopulation", Text("Figs. 9–10: repopulation (400 people assumed)"), REPOPULATION),
    Preset("fig11", Text("Fig. 11: bed nets at random"), _ENSEMBLE + "a_N:0:1"),
    Preset("fig12", Text("Fig. 12: crowding at random"), _ENSEMBLE + "crowding:0:10"),
)

REMARKS = (
    Text("The assumed values make this a close reconstruction, not a reproduction."),
    Text("The thesis does not let infected nymphs moult. We do, unless you choose the equations as printed."),
    Text("The equation of $W_1$ prints $V$/$K_W$ for $W$/$K_W$."),
    Text("Crowding has the wrong sign in the equation of infected yard nymphs."),
    Text("Where the equations of infected house bugs first appear, crowding lacks its negative part."),
    Text("Spraying has a stray factor $W_A_i$, and the final list of equations skips infected stage 1."),
    Text("Table 1's descriptions of $delta$ and $epsilon$ are out of place."),
    Text("The wild growth term needs a positive part, or $S$ turns negative."),
)
# fmt: on


def hints(values: Values) -> dict[str, str]:
    rates = (f"{stage}: {show(values['crowding'] * values[f'd_{s}'])}" for s, stage in LIFE_STAGES.items())
    return {"crowding": f"{'; '.join(rates)} ({RATE.unit})"}


def last_year(spans: Mapping[str, Span]) -> str:
    sizes = {"fewest": show(spans["V"].least), "most": show(spans["V"].most)}
    return _("In the last year the houses hold between {fewest} and {most} bugs.", **sizes)


STAGES = Model(
    name="stages",
    title=Text("Life stages"),
    summary=Text("Six life stages in house and yard, through the seasons, with spraying and a wild focus."),
    citation="Anderson (2017). A Model for Chagas Disease with Sylvatic Transmission and Vector Life Stages. "
    "Honors thesis, Oakland University.",
    origin=Origin("published", Text("Table 1")),
    groups=GROUPS,
    start_here=("spray_rate", "sprays_per_year", "spray_day", "spray_last_year", "a_N", "S_0"),
    terms=TERMS | WORKING_TERMS,
    working_terms=tuple(WORKING_TERMS),
    states=STATES,
    forcings=FORCINGS,
    slow=True,
    focus=Focus("a_N", "V_i", phase=Plane("past", "V")),
    last_year=last_year,
    new_cases="caught + growth * P_NN * N_i",
    endings={"gamma_Ni": "death"},
    sums=tuple(Column(X + i, label, "bugs-infected" if i else "bugs") for (X, i), label in BUG_LABELS.items()),
    populations=POPULATIONS,
    limits=(
        Limit("b_max", "beta", Text("biting would otherwise turn negative")),
        *(Limit(f"{X}_{s}_i_0", f"{X}_{s}_0", NO_MORE_INFECTED) for X in "VW" for s in LIFE_STAGES),
        Limit("D_i_0", "D", NO_MORE_INFECTED),
        Limit("M_i_0", "M", NO_MORE_INFECTED),
    ),
    numbers=tuple(
        Number(f"d_k{s}", Text("Deaths from crowding ({stage})", stage=stage), RATE.unit)
        for s, stage in LIFE_STAGES.items()
    ),
    levers=(
        Lever(Text("Bed nets"), "a_N", divides=True, gauge=gauges.percent(Text("People within reach"))),
        Lever(Text("Dogs kept outside"), "a_Dh", divides=True, gauge=gauges.percent(Text("Dogs in the house"))),
        Lever(Text("Sprays a year"), "sprays_per_year", strongest=12),
    ),
    routes=(
        Route("house", "people", "bite", "P_VN"),
        Route("people", "house", "bite", "P_NV"),
        Route("house", "dogs", "bite", "P_VD_b"),
        Route("dogs", "house", "bite", "P_DV"),
        Route("yard", "dogs", "bite", "P_VD_b"),
        Route("dogs", "yard", "bite", "P_DV"),
        Route("yard", "mammals", "bite", "P_VM_b"),
        Route("mammals", "yard", "bite", "P_MV"),
        Route("house", "yard", "move", "rho"),
        Route("yard", "house", "move", "rho"),
        Route("wild", "house", "move", "epsilon"),
        Route("wild", "yard", "move", "epsilon"),
        Route("people", "people", "birth", "P_NN"),
        Route("dogs", "dogs", "birth", "P_DD"),
        Route("mammals", "mammals", "birth", "P_MM"),
    ),
    presets=PRESETS,
    hints=hints,
    remarks=REMARKS,
)
