"""The units in which the Control view shows the levers."""

from dataclasses import replace

from chagas.definition.parameters import YEAR
from chagas.definition.parts import Gauge
from chagas.text.language import Text

_DAYS = Text("{n} days")
_CHICKENS = Text("{n} chickens")

LIFE = Gauge(Text("A bug's life (days)"), _DAYS, Text("A bug must live {need} instead of {now}."), inverse=True)
BETWEEN_BITES = Gauge(
    title=Text("Days between a bug's bites"),
    amount=_DAYS,
    demand=Text("A bug must bite once in {need} instead of {now}."),
    inverse=True,
)
BETWEEN_MEALS = Gauge(
    title=Text("Days for a host to eat one bug"),
    amount=_DAYS,
    demand=Text("A host must eat at most one bug in {need} instead of {now}."),
    factor=7,
    inverse=True,
)
BITES_PER_THOUSAND = Gauge(
    title=Text("Bites a year from 1,000 bugs"),
    amount=Text("{n} bites"),
    demand=Text("A thousand bugs must give a person {need} a year instead of {now}."),
    factor=1000 * YEAR,
)
CHICKENS = Gauge(Text("Chickens"), _CHICKENS, Text("There must be {need} instead of {now}."))
CHICKENS_PER_HOUSE = Gauge(Text("Chickens per house"), _CHICKENS, Text("Each house must keep {need} instead of {now}."))


def percent(label: Text) -> Gauge:
    demand = Text("“{name}” must be {need} instead of {now}.", name=label, need="{need}", now="{now}")
    return Gauge(Text("{name} (%)", name=label), "{n}%", demand, brief="{n}%", factor=100)


CURED = replace(
    percent(Text("Acute cases cured")), demand=Text("Treatment must cure {need} of acute cases instead of {now}.")
)
