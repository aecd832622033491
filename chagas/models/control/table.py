"""Table 1 and section 4.1 of the control paper."""

from dataclasses import replace

from chagas.definition.parameters import (
    DEATH_RATE,
    PROBABILITY,
    RATE,
    SHARE,
    Choice,
    Dial,
    Group,
    Option,
    Origin,
    Parameter,
    Quantity,
    count_of,
)
from chagas.models import common
from chagas.models.common import BITES, BUGS, CHICKENS, PEOPLE, starting
from chagas.text.language import Text

HOSTS = ("h", "t", "nt")
PHI = 2500 / 760  # gives the paper's 500,000 bugs; it prints 3.28
YOUNG = Quantity(Text("bugs per bite"), 1e6)
IN_TEXT = Origin("published", Text("Section 4.1"))
NO_RUN = Origin("assumed", Text("The paper runs no trajectory."))


# Each scales three values together, or from equal values if they now give 0. `ratio(x, x)` is 1 unless x is 0.
_EQUAL_BIRTHS = "ratio(wanted * mu_v, b_h * N_h + b_t * N_t + b_nt * N_nt)"
SCALE_BUGS = {f"phi_{x}": f"phi_{x} * ratio(wanted, N_v) + (1 - ratio(N_v, N_v)) * {_EQUAL_BIRTHS}" for x in HOSTS}
SCALE_BITES = {f"b_{x}": f"b_{x} * ratio(wanted, b_f) + (1 - ratio(b_f, b_f)) * wanted / 3" for x in HOSTS}

# fmt: off
YOUNG_HELP = Text("New bugs for each bite. With the death rate, these set the number of bugs.")
BITES_HELP = Text("How often a bug would bite these hosts if there were no others.")

GROUPS = (
    Group(common.BUG_GROUP, (
        replace(common.BUG_DEATH, name="mu_v", default=0.005, slider=(0.001, 0.2), positive=True),
        Dial(Parameter("N_v", 500000, (1e4, 1e7), BUGS, Text("Number of bugs"),
            Text("It follows from births and deaths. Moving it scales the three birth factors together."), log=True),
            SCALE_BUGS),
        Parameter("phi_h", PHI, (0, 20), YOUNG, Text("Bug births from people"), YOUNG_HELP, origin=IN_TEXT),
        Parameter("phi_t", PHI, (0, 20), YOUNG, Text("Bug births from transmitters"), YOUNG_HELP, origin=IN_TEXT),
        Parameter("phi_nt", PHI, (0, 20), YOUNG, Text("Bug births from chickens"), YOUNG_HELP, origin=IN_TEXT),
    )),
    Group(common.HOST_GROUP, (
        Parameter("q", 0.04, (0, 1), SHARE, Text("Acute cases cured"),
            Text("The share of acute cases that treatment cures. The rest become chronic.")),
        Parameter("N_h", 5000, (100, 1e5), PEOPLE, Text("People"),
            Text("How many people there would be if there were no disease."), log=True, positive=True),
        Parameter("N_t", 2000, (10, 1e5), count_of(Text("animals")), Text("Transmitters (dogs, cats)"),
            Text("Animals that catch the parasite and pass it on."), log=True),
        Parameter("N_nt", 3000, (100, 1e6), CHICKENS, Text("Chickens"), common.CHICKENS_PER_HOUSE.help, log=True),
        Parameter("gamma", 0.02675, (0.005, 0.2), RATE, Text("End of the acute phase"),
            Text("One over the length of the acute phase, which lasts four to eight weeks."), log=True),
        replace(common.HEALTHY_PEOPLE_DIE, name="mu_h", default=4.2e-5, positive=True),
        Parameter("sigma", 0.00014, (1e-5, 0.005), DEATH_RATE, Text("Deaths from the disease"),
            Text("The extra death rate of people in the chronic phase."), log=True),
        Choice("humans", Text("People who die of it"), (
            Option("constant", Text("Are replaced"),
                Text("System 2.4, which the paper analyses: the village keeps its size.")),
            Option("dynamic", Text("Are not replaced"),
                Text("System 2.2: deaths from the disease shrink the village.")),
        )),
        Parameter("mu_t", 0.00027, (5e-5, 5e-3), DEATH_RATE, Text("Death rate of transmitters"),
            Text("One over the length of their life."), log=True, positive=True),
    )),
    Group(common.TRANSMISSION_GROUP, (
        Parameter("b_h", 0.04, (0, 0.5), BITES, Text("Bites on people"), BITES_HELP),
        Parameter("b_t", 0.1, (0, 0.5), BITES, Text("Bites on transmitters"), BITES_HELP),
        Parameter("b_nt", 0.12, (0, 1), BITES, Text("Bites on chickens"), BITES_HELP),
        Dial(Parameter("b_f", 0.26, (0, 1.5), BITES, Text("All bites"),
            Text("The sum of the three biting rates. Moving it scales them together.")),
            SCALE_BITES),
        replace(common.BUG_TO_PERSON, name="beta_h", default=0.0009),
        Parameter("beta_t", 0.0009, (1e-6, 0.1), PROBABILITY, Text("Bug infects transmitter"),
            Text("The chance that one bite by an infected bug infects the animal."), log=True),
        replace(common.PERSON_TO_BUG, name="alpha_a", label=Text("Acute case infects bug")),
        replace(common.PERSON_TO_BUG, name="alpha_c", label=Text("Chronic case infects bug")),
        Parameter("alpha_t", 0.49, (0, 1), PROBABILITY, Text("Transmitter infects bug"),
            Text("The chance that one bite on an infected animal infects the bug.")),
        replace(common.BORN_INFECTED, name="p", default=0.06),
    )),
    Group(common.START_GROUP, (
        starting("i_a_0", 0, 1, SHARE, Text("Acute cases"), origin=NO_RUN),
        starting("i_c_0", 0.01, 1, SHARE, Text("Chronic cases"), origin=NO_RUN),
        starting("i_t_0", 0.01, 1, SHARE, Text("Infected transmitters"), origin=NO_RUN),
        starting("i_v_0", 0.01, 1, SHARE, Text("Infected bugs"), origin=NO_RUN),
        common.run_length(50),
    )),
    Group(common.UNUSED_GROUP, (
        Parameter("mu_nt", 0.00039, (5e-5, 5e-3), DEATH_RATE, Text("Death rate of chickens"),
            Text("The number of chickens is constant, so this changes nothing."), log=True),
    )),
)
