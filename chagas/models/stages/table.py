"""Tables 1–3 of the thesis, and the spraying that its text describes."""

from dataclasses import replace

from chagas.definition.parameters import (
    DAYS,
    DEATH_RATE,
    FACTOR,
    LONGEST_RUN,
    PROBABILITY,
    RATE,
    SHARE,
    Choice,
    Group,
    Option,
    Origin,
    Parameter,
    Quantity,
    count_of,
)
from chagas.models import common
from chagas.models.common import BITES, BOUNDS_INFECTED, BUGS, DOGS, PEOPLE, PER_HOUSE, starting
from chagas.text.language import Text

STAGES = {str(n): Text("instar {n}", n=n) for n in range(1, 6)} | {"A": Text("adults")}
TABLE_2 = Origin("published", Text("Table 2"))
TABLE_3 = Origin("published", Text("Table 3"))
IN_TEXT = Origin("published", Text("The text of the thesis"))
UNSEEN = Origin("assumed", Text("The thesis takes it from a paper that we do not have."))
SEASONAL = Origin(
    "assumed", Text("Not printed. Of three shapes we tried, this is the closest to the thesis's results.")
)
YEAR_NUMBER = Quantity(Text("year"), LONGEST_RUN, whole=True)
MAMMALS = count_of(Text("animals"))

MOULTING = (1 / 31, 1 / 32, 1 / 17, 1 / 11, 1 / 49)
DEATHS = (0.03164, 0.014, 0.0357, 0.027, 0.00337, 0.0046)
AT_START = {
    ("V", ""): (12300, 7300, 2100, 900, 3300, 9000),
    ("V", "_i"): (4800, 4300, 800, 400, 2800, 7000),
    ("W", ""): (25800, 15300, 4300, 1900, 6500, 17000),
    ("W", "_i"): (16100, 12500, 2700, 1300, 6100, 16000),
}
BUG_LABELS = {
    ("V", ""): Text("House bugs"),
    ("V", "_i"): Text("Infected house bugs"),
    ("W", ""): Text("Yard bugs"),
    ("W", "_i"): Text("Infected yard bugs"),
}


def stage_label(habitat: str, infected: str, stage: str) -> Text:
    return Text("{bugs} ({stage})", bugs=BUG_LABELS[habitat, infected], stage=STAGES[stage])


def _bugs_at_start(habitat: str) -> tuple[Parameter, ...]:
    return tuple(
        starting(
            f"{habitat}_{stage}{infected}_0", size, 1e5, BUGS, stage_label(habitat, infected, stage), origin=TABLE_3
        )
        for infected in ("", "_i")
        for stage, size in zip(STAGES, AT_START[habitat, infected], strict=True)
    )


def _season(name: str, default: float, label: Text) -> Parameter:
    about = Text("Bites per bug as this season begins. That day 0 begins autumn is assumed too.")
    return Parameter(name, default, (0, 0.5), BITES, label, about, origin=SEASONAL)


def _within_reach(name: str, default: float, label: Text, origin: Origin | None = None) -> Parameter:
    return Parameter(name, default, (0, 1), SHARE, label, Text("The share that bugs there can bite."), origin=origin)


# fmt: off
GROUPS = (
    Group(Text("Spraying"), (
        Parameter("spray_rate", 1, (0, 3), RATE, Text("Strength of a spray"),
            Text("The extra death rate of exposed bugs on the day of spraying."), origin=IN_TEXT),
        Parameter("sprays_per_year", 1, (0, 12), Quantity(Text("a year"), 52, whole=True), Text("Sprays a year"),
            Text("They are evenly spaced through the year."),
            origin=Origin("assumed", Text("The thesis sprays once a year. The option of more is ours."))),
        Parameter("spray_day", 212.5, (0, 365), Quantity(DAYS.unit, 365), Text("Day of spraying"),
            Text("Days from the start of autumn to the year's first spray."), origin=IN_TEXT),
        Parameter("spray_first_year", 11, (1, 50), YEAR_NUMBER, Text("First year of spraying"),
            Text("Years count from 1."), positive=True, origin=IN_TEXT),
        Parameter("spray_last_year", 20, (1, 50), YEAR_NUMBER, Text("Last year of spraying"),
            Text("If this is before the first year, nothing is sprayed."), positive=True, origin=IN_TEXT),
        Parameter("spray_length", 91.25, (1, 365), Quantity(DAYS.unit, 730), Text("Life of a spray"),
            Text("The time in which a spray fades to nothing."), origin=IN_TEXT),
        Parameter("V_min_house", 20, (0, 500), PER_HOUSE, Text("House bugs safe in cracks"),
            Text("Spraying cannot reach this many bugs.")),
        Parameter("W_min_house", 20, (0, 1000), PER_HOUSE, Text("Yard bugs safe in cracks"),
            Text("Spraying cannot reach this many bugs.")),
    )),
    Group(Text("Seasons and biting"), (
        _season("b_autumn", 0.2, Text("Biting in autumn")),
        _season("b_winter", 0.05, Text("Biting in winter")),
        _season("b_spring", 0.2, Text("Biting in spring")),
        _season("b_summer", 0.34, Text("Biting in summer")),
        Parameter("beta", 0.47, (0.1, 1), BITES, Text("Most bites possible"),
            Text("How often a bug bites at the height of the season, with endless hosts."), positive=True),
        Parameter("b_max", 0.34, (0.1, 1), BITES, Text("Seasonal peak of biting"),
            Text("The table's highest seasonal rate. It scales the curve, and does not follow the four seasons."),
            positive=True),
        Parameter("b_fixed", 900, (10, 20000), count_of(common.HUMAN_FACTORS.unit), Text("Reference blood supply"),
            Text("The supply of hosts at which bugs bite at exactly the seasonal rate."), log=True, origin=UNSEEN),
    )),
    Group(Text("Eggs and crowding"), (
        Parameter("v", 0.417, (0, 1), SHARE, Text("Egg layers"), Text("The share of adult bugs that are female.")),
        Parameter("phi_l", 20, (0, 50), Quantity(Text("eggs per bite"), 1e4), Text("Eggs laid"),
            Text("The eggs that a female lays after one meal.")),
        Parameter("phi_h", 0.831, (0, 1), SHARE, Text("Eggs that hatch"), Text("The share of eggs that hatch.")),
        replace(common.DELAY, slider=(1, 365)),
        Parameter("K_V_house", 500, (50, 5000), PER_HOUSE, Text("Room for house bugs"),
            Text("The carrying capacity. Above it no eggs are laid."), log=True, positive=True),
        Parameter("K_W_house", 1000, (50, 5000), PER_HOUSE, Text("Room for yard bugs"),
            Text("The carrying capacity. Above it no eggs are laid."), log=True, positive=True),
        Parameter("crowding", 10, (0, 20), FACTOR, Text("Deaths from crowding"),
            Text("At twice the capacity, each stage has this many times its death rate added."), origin=TABLE_2),
    )),
    Group(Text("Life stages"), (
        *(Parameter(f"mu_{stage}", rate, (0.005, 0.5), RATE, Text("Moulting rate ({stage})", stage=STAGES[stage]),
            Text("One over the time that a nymph spends in this stage."), log=True, origin=TABLE_2)
          for stage, rate in zip(STAGES, MOULTING, strict=False)),
        *(Parameter(f"d_{stage}", rate, (0.0005, 0.2), DEATH_RATE, Text("Death rate ({stage})", stage=STAGES[stage]),
            Text("The share of this stage that dies each day, without crowding or spraying."), log=True, origin=TABLE_2)
          for stage, rate in zip(STAGES, DEATHS, strict=True)),
        Choice("moulting", Text("Infected nymphs"), (
            Option("carries", Text("Moult with their infection"),
                Text("Infected nymphs move on to the next stage, as all nymphs do.")),
            Option("printed", Text("Never moult, as printed"),
                Text("The thesis leaves these terms out, so a stage can hold more infected bugs than bugs.")),
        )),
    )),
    Group(Text("Wild focus and migration"), (
        starting("S_0", 0, 200, BUGS, Text("Wild bugs"), origin=TABLE_3),
        Parameter("K_S", 24, (1, 10000), BUGS, Text("Room for wild bugs"),
            Text("The carrying capacity. Above it no eggs are laid."), log=True, positive=True),
        Parameter("delta", 0.125, (0, 0.5), RATE, Text("Hatching rate in the wild"), common.HATCHING.help,
            origin=Origin("assumed", Text("The table's 0.00 is beside another description, and would end the focus."))),
        Parameter("alpha", 1 / 24, (0, 0.5), RATE, Text("Wild bugs that move in"),
            Text("The share of wild bugs that fly to the village each day.")),
        Parameter("epsilon", 0, (0, 1), SHARE, Text("Wild bugs infected"),
            Text("The share of arriving bugs that carry the parasite.")),
        Parameter("rho", 1, (0.1, 5000), Quantity(Text("bugs a day"), 1e6), Text("Moves between house and yard"),
            Text("Adults move toward the emptier habitat. The equations do not multiply this by the houses."),
            log=True),
    )),
    Group(common.HOST_GROUP, (
        replace(common.HOUSES, slider=(10, 500)),
        common.DOGS_PER_HOUSE,
        replace(common.CHICKENS_PER_HOUSE, slider=(1, 500)),
        Parameter("M", 800, (0, 3000), MAMMALS, Text("Yard mammals"),
            Text("Goats, pigs and other mammals that live outside."), fixed=BOUNDS_INFECTED, origin=UNSEEN),
        Parameter("K_N_house", 10, (1, 20), PER_HOUSE, Text("Room for people"),
            Text("Nobody is born while the village holds more than this."), positive=True),
        Parameter("G_N", 0.035 / 365, (1e-5, 1e-3), RATE, Text("Birth rate of people"),
            Text("Births for each person, where there is room."), log=True),
        common.HEALTHY_PEOPLE_DIE,
        common.INFECTED_PEOPLE_DIE,
        common.HEALTHY_DOGS_DIE,
        common.INFECTED_DOGS_DIE,
        replace(common.HEALTHY_DOGS_DIE, name="gamma_Ms", label=Text("Death rate of uninfected mammals")),
        replace(common.INFECTED_DOGS_DIE, name="gamma_Mi", label=Text("Death rate of infected mammals")),
    )),
    Group(Text("Who gets bitten"), (
        Parameter("a_N", 1, (0, 1), SHARE, Text("People within reach"),
            Text("The share of people that house bugs can bite. Bed nets lower it.")),
        _within_reach("a_Dh", 0.59, Text("Dogs in the house")),
        _within_reach("a_Dp", 0.13, Text("Dogs in the yard")),
        _within_reach("a_Ch", 0.25, Text("Chickens in the house"), UNSEEN),
        _within_reach("a_Cp", 0.75, Text("Chickens in the yard"), UNSEEN),
        _within_reach("a_M", 1, Text("Mammals in the yard"), UNSEEN),
        common.DOG_FACTOR,
        common.CHICKEN_FACTOR,
        replace(common.DOG_FACTOR, name="m_f", label=Text("Appeal of a mammal"),
            help=Text("A yard mammal draws as many bites as this many people.")),
    )),
    Group(common.TRANSMISSION_GROUP, (
        common.PERSON_TO_BUG,
        common.DOG_TO_BUG,
        Parameter("P_MV", 0.49, (0, 1), PROBABILITY, Text("Mammal infects bug"),
            Text("The chance that one bite on an infected animal infects the bug.")),
        replace(common.BUG_TO_PERSON, default=2e-5, slider=(1e-6, 0.01)),
        replace(common.BUG_TO_DOG, slider=(1e-6, 0.01)),
        Parameter("P_VM_b", 0.001, (1e-6, 0.01), PROBABILITY, Text("Bug infects mammal by biting"),
            Text("The chance that one bite by an infected bug infects the animal."), log=True),
        replace(common.BORN_INFECTED, name="P_NN"),
        replace(common.PUP_INFECTED, name="P_DD"),
        Parameter("P_MM", 0.1, (0, 1), PROBABILITY, Text("Mammal infects young"),
            Text("The share of infected mothers' young that are born infected.")),
    )),
    Group(common.START_GROUP, (
        starting("N_s_0", 110, 1000, PEOPLE, Text("Uninfected people"), origin=TABLE_3),
        starting("N_i_0", 290, 1000, PEOPLE, Text("Infected people"), origin=TABLE_3),
        starting("D_i_0", 35, 500, DOGS, Text("Infected dogs"), origin=TABLE_3),
        starting("M_i_0", 400, 3000, MAMMALS, Text("Infected mammals"), origin=TABLE_3),
        common.run_length(30, 100, IN_TEXT),
    )),
    Group(Text("House bugs at the start"), _bugs_at_start("V")),
    Group(Text("Yard bugs at the start"), _bugs_at_start("W")),
    Group(common.UNUSED_GROUP, (
        common.EATEN_BY_DOG,
        replace(common.EATEN_BY_DOG, name="P_VM_c", label=Text("Bug infects mammal when eaten"),
            help=Text("The chance that eating one infected bug infects the host.")),
    )),
)
