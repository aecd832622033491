"""The units and words in which the page shows levers and timed changes."""

from dataclasses import replace

from chagas.definition.parameters import YEAR, Parameter
from chagas.definition.parts import Gauge
from chagas.text.language import Text

_DAYS = Text("{n} days")
_CHICKENS = Text("{n} chickens")

LIFE = Gauge(
    title=Text("A bug's life (days)"),
    amount=_DAYS,
    demand=Text("A bug must live {need} instead of {now}."),
    state=Text("A bug lives {amount}"),
    inverse=True,
)
BETWEEN_BITES = Gauge(
    title=Text("Days between a bug's bites"),
    amount=_DAYS,
    demand=Text("A bug must bite once in {need} instead of {now}."),
    state=Text("One bite in {amount}"),
    inverse=True,
)
BETWEEN_MEALS = Gauge(
    title=Text("Days for a host to eat one bug"),
    amount=_DAYS,
    demand=Text("A host must eat at most one bug in {need} instead of {now}."),
    state=Text("One bug eaten in {amount}"),
    factor=7,
    inverse=True,
)
BITES_PER_THOUSAND = Gauge(
    title=Text("Bites a year from 1,000 bugs"),
    amount=Text("{n} bites"),
    demand=Text("A thousand bugs must give a person {need} a year instead of {now}."),
    state=Text("{amount} a year from 1,000 bugs"),
    factor=1000 * YEAR,
)
CHICKENS = Gauge(
    title=Text("Chickens"),
    amount=_CHICKENS,
    demand=Text("There must be {need} instead of {now}."),
    state=Text("There are {amount}"),
)
CHICKENS_PER_HOUSE = Gauge(
    title=Text("Chickens per house"),
    amount=_CHICKENS,
    demand=Text("Each house must keep {need} instead of {now}."),
    state=Text("{amount} a house"),
)


def _as_it_is(label: Text, amount: str) -> Gauge:
    return Gauge(
        title=label,
        amount=amount,
        demand=Text("“{name}” must be {need} instead of {now}.", name=label, need="{need}", now="{now}"),
        state=Text("{name}: {amount}", name=label, amount="{amount}"),
    )


def percent(label: Text) -> Gauge:
    return replace(_as_it_is(label, "{n}%"), title=Text("{name} (%)", name=label), brief="{n}%", factor=100)


def plain_gauge(parameter: Parameter) -> Gauge:
    """For a parameter that has no other. The label of a count says what is counted."""
    quantity = parameter.quantity
    if quantity.is_share:
        return percent(parameter.label)
    return _as_it_is(parameter.label, "{n}" if quantity.count or quantity.whole else f"{{n}} {quantity.unit}".strip())


CURED = replace(
    percent(Text("Acute cases cured")), demand=Text("Treatment must cure {need} of acute cases instead of {now}.")
)
