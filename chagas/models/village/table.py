"""Table I of the village paper."""

from chagas.definition.parameters import DEATH_RATE, Choice, Group, Option, Parameter, Quantity
from chagas.models import common
from chagas.models.common import BOUNDS_INFECTED, BUGS, DOGS, PEOPLE, PER_HOUSE, starting
from chagas.text.language import Text

# fmt: off
BLOOD_SUPPLY = Choice("blood_supply", Text("What more hosts do"), (
    Option("fixed", Text("Nothing, as published"),
        Text("Hatching and biting are constants, so chickens change nothing.")),
    Option("dilutes", Text("Spread the bites"),
        Text("Each bug bites as often as before, over more hosts. This option is ours, not the paper's.")),
    Option("feeds", Text("Feed more bugs"),
        Text("More blood means more eggs. This option is ours, not the paper's.")),
))

GROUPS = (
    Group(common.BUG_GROUP, (
        common.HATCHING,
        common.BUG_DEATH,
        common.DELAY,
        Parameter("K_house", 500, (10, 5000), PER_HOUSE, Text("Room for bugs"),
            Text("The carrying capacity. Above it no eggs are laid."), log=True, positive=True),
        Parameter("V_min_house", 20, (1, 1000), PER_HOUSE, Text("Bugs safe in cracks"),
            Text("Dogs cannot reach this many bugs, deep in the walls."), log=True, positive=True),
        Parameter("d_k", 0.001635, (0.0001, 0.1), DEATH_RATE, Text("Deaths from crowding"),
            Text("The extra death rate at twice the carrying capacity. The paper takes half of $d_m$."), log=True),
        Parameter("E", 0.143, (0, 1), Quantity(Text("bugs a day"), 100), Text("A dog's appetite"),
            Text("The most bugs that one dog eats in a day.")),
        Parameter("A", 50000, (50, 200000), BUGS, Text("Bugs for half that appetite"),
            Text("With this many bugs in the open, dogs eat half as many as they could."), log=True, positive=True),
    )),
    Group(common.HOST_GROUP, (
        common.HOUSES,
        Parameter("N_house", 4, (1, 12), PER_HOUSE, Text("People"),
            Text("The number of people is constant: each death is balanced by a birth."), fixed=BOUNDS_INFECTED),
        common.DOGS_PER_HOUSE,
        common.CHICKENS_PER_HOUSE,
        BLOOD_SUPPLY,
        common.DOG_FACTOR,
        common.CHICKEN_FACTOR,
        common.HEALTHY_PEOPLE_DIE,
        common.INFECTED_PEOPLE_DIE,
        common.HEALTHY_DOGS_DIE,
        common.INFECTED_DOGS_DIE,
    )),
    Group(common.TRANSMISSION_GROUP, (
        Parameter("b_h", 3.55e-5, (1e-7, 1e-3), common.BITES, Text("Biting rate"),
            Text("How often one bug bites one given person."), log=True),
        common.PERSON_TO_BUG,
        common.DOG_TO_BUG,
        common.BUG_TO_PERSON,
        common.BUG_TO_DOG,
        common.EATEN_BY_DOG,
        common.BORN_INFECTED,
        common.PUP_INFECTED,
    )),
    Group(common.START_GROUP, (
        starting("V_0", 30000, 200000, BUGS, Text("All bugs")),
        starting("V_i_0", 12000, 200000, BUGS, Text("Infected bugs")),
        starting("N_i_0", 100, 500, PEOPLE, Text("Infected people")),
        starting("D_i_0", 35, 500, DOGS, Text("Infected dogs")),
        common.run_length(50),
    )),
)
