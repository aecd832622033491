"""The seasons and the spraying calendar. Day 0 is the start of autumn."""

from itertools import pairwise

from chagas.definition.forcings import Forcing, Pulses
from chagas.definition.parameters import YEAR
from chagas.text.language import Text

SEASONS = ("b_autumn", "b_winter", "b_spring", "b_summer")
QUARTER = YEAR / 4

BITING = Forcing(
    "b",
    Text("The seasonal biting rate: straight lines through its four values, repeated each year."),
    tuple(
        Pulses(
            shape=f"{season} + ({following} - {season}) * age / {QUARTER}",
            first=f"{place * QUARTER}",
            every=f"{YEAR}",
            length=f"{QUARTER}",
        )
        for place, (season, following) in enumerate(pairwise([*SEASONS, SEASONS[0]]))
    ),
    degree=1,
)

_HAS_EFFECT = "ratio(spray_rate * spray_length, spray_rate * spray_length)"  # 1, or else 0
SPRAYING = Forcing(
    "r",
    Text("The death rate from one spray, while its age is under $spray_length$. Overlapping sprays add up."),
    (
        Pulses(
            shape="spray_rate * (exp(-(age / spray_length)^2 / 2) - exp(-1 / 2)) / (1 - exp(-1 / 2))",
            first=f"{YEAR} * (spray_first_year - 1) + spray_day",
            every=f"ratio({YEAR}, sprays_per_year)",
            length="spray_length",
            count=f"{_HAS_EFFECT} * sprays_per_year * pos(spray_last_year - spray_first_year + 1)",
        ),
    ),
    degree=8,  # within 1e-8 of the pulse
    periods_label=Text("Spraying"),
)

FORCINGS = (BITING, SPRAYING)
