"""Rows, units and wording that several papers share."""

from dataclasses import replace
from typing import Any

from chagas.definition.parameters import (
    DAYS,
    DEATH_RATE,
    LONGEST_RUN,
    PROBABILITY,
    RATE,
    YEARS,
    Origin,
    Parameter,
    Quantity,
    count_of,
)
from chagas.text.language import Text

BUGS, PEOPLE, DOGS, CHICKENS = (count_of(u) for u in (Text("bugs"), Text("people"), Text("dogs"), Text("chickens")))
PER_HOUSE = count_of(Text("per house"))
HUMAN_FACTORS = Quantity(Text("people's worth"), 1e4)
BITES = Quantity(Text("bites a day"), 100)

BUG_GROUP = Text("Bugs")
HOST_GROUP = Text("People and animals")
TRANSMISSION_GROUP = Text("Transmission")
START_GROUP = Text("At the start")
UNUSED_GROUP = Text("In the table, but in no equation")

BOUNDS_INFECTED = Text("it is the total that bounds an infected population")
NO_MORE_INFECTED = Text("there cannot be more infected than there are in all")

REPLACED_BY_NEWBORNS = Text("Where those who die of the disease are replaced, it is by newborns.")

BUG_MORTALITY = Text("Vector mortality")
ZOOPROPHYLAXIS = Text("Zooprophylaxis")
FEWER_BITES = Text("Fewer bites")

# fmt: off
HOUSES = Parameter("H", 74, (1, 500), count_of(Text("houses")), Text("Houses"),
    Text("Every figure given per house is multiplied by this."), positive=True, fixed=BOUNDS_INFECTED)
DOGS_PER_HOUSE = Parameter("D_house", 2.9, (0, 10), PER_HOUSE, Text("Dogs"),
    Text("Dogs stand for all domestic mammals. They infect bugs far more readily than people do."),
    fixed=BOUNDS_INFECTED)
CHICKENS_PER_HOUSE = Parameter("C_house", 15, (1, 2000), PER_HOUSE, Text("Chickens"),
    Text("Chickens feed the bugs but cannot be infected."), log=True)
HATCHING = Parameter("d_h", 0.0109, (0.001, 0.5), RATE, Text("Hatching rate"),
    Text("Young that hatch for each bug, where there is room for them."), log=True)
BUG_DEATH = Parameter("d_m", 0.00327, (0.0003, 0.1), DEATH_RATE, Text("Bug death rate"),
    Text("The share of bugs that die each day. Insecticide raises it."), log=True)
DELAY = Parameter("tau", 20, (1, 2000), DAYS, Text("Egg delay"),
    Text("The time from the laying of an egg to its hatching."), log=True,
    fixed=Text("it is the delay, and the past cannot be rewritten"))
PERSON_TO_BUG = Parameter("P_NV", 0.03, (0, 1), PROBABILITY, Text("Person infects bug"),
    Text("The chance that one bite on an infected person infects the bug."))
DOG_TO_BUG = Parameter("P_DV", 0.49, (0, 1), PROBABILITY, Text("Dog infects bug"),
    Text("The chance that one bite on an infected dog infects the bug."))
BUG_TO_PERSON = Parameter("P_VN", 0.0008, (1e-6, 0.1), PROBABILITY, Text("Bug infects person"),
    Text("The chance that one bite by an infected bug infects a person. The parasite is in its droppings."), log=True)
BUG_TO_DOG = Parameter("P_VD_b", 0.001, (1e-6, 0.1), PROBABILITY, Text("Bug infects dog by biting"),
    Text("The chance that one bite by an infected bug infects a dog."), log=True)
EATEN_BY_DOG = Parameter("P_VD_c", 0.1, (0, 1), PROBABILITY, Text("Bug infects dog when eaten"),
    Text("The chance that eating one infected bug infects a dog."))
BORN_INFECTED = Parameter("T_N", 0.073, (0, 1), PROBABILITY, Text("Mother infects baby"),
    Text("The share of infected mothers' babies that are born infected."))
PUP_INFECTED = Parameter("T_D", 0.1, (0, 1), PROBABILITY, Text("Dog infects pup"),
    Text("The share of infected dogs' pups that are born infected."))
DOG_FACTOR = Parameter("d_f", 2.45, (0, 10), HUMAN_FACTORS, Text("Appeal of a dog"),
    Text("A dog draws as many bites as this many people."))
CHICKEN_FACTOR = Parameter("c_f", 0.35, (0, 10), HUMAN_FACTORS, Text("Appeal of a chicken"),
    Text("A chicken draws as many bites as this many people."))
HEALTHY_PEOPLE_DIE = Parameter("gamma_Ns", 1 / (76.12 * 365), (1e-5, 1e-3), DEATH_RATE,
    Text("Death rate of uninfected people"), Text("One over the length of a life without the infection."), log=True)
INFECTED_PEOPLE_DIE = Parameter("gamma_Ni", 4.163289398858327e-05, (1e-5, 1e-3), DEATH_RATE,
    Text("Death rate of infected people"), Text("One over the length of a life with the infection."), log=True)
HEALTHY_DOGS_DIE = Parameter("gamma_Ds", 1 / (12 * 365), (5e-5, 5e-3), DEATH_RATE,
    Text("Death rate of uninfected dogs"), HEALTHY_PEOPLE_DIE.help, log=True)
INFECTED_DOGS_DIE = Parameter("gamma_Di", 1 / (8 * 365), (5e-5, 5e-3), DEATH_RATE,
    Text("Death rate of infected dogs"), INFECTED_PEOPLE_DIE.help, log=True)
# fmt: on


def starting(name: str, default: float, most: float, quantity: Quantity, label: Text, **more: Any) -> Parameter:
    """A starting value. A range that spans many decades is logarithmic."""
    row = Parameter(
        name,
        default,
        (1, most) if most >= 5000 else (0, most),
        quantity,
        Text("{population} at the start", population=label),
        Text("The value on day 0. It shapes the run, but not the steady states."),
        log=most >= 5000,
        fixed=Text("it is a starting value"),
        start=True,
    )
    return replace(row, **more)


def run_length(default: float, most: float = LONGEST_RUN, origin: Origin | None = None) -> Parameter:
    return Parameter(
        "years",
        default,
        (1, most),
        YEARS,
        Text("Length of the run"),
        Text("How long to follow the populations. A year is 365 days."),
        log=True,
        positive=True,
        fixed=Text("it is the length of the run"),
        origin=origin or Origin("assumed", Text("Chosen to show the whole approach.")),
        start=True,
    )
