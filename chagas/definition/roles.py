"""Which of a model's populations are its people and its bugs, and their sums."""

from typing import Any

from chagas.definition.model import Model, Population
from chagas.definition.parameters import Values
from chagas.text.language import Text


def counted(model: Model) -> list[Population]:
    """The populations of individuals, without those that only divide another into stages."""
    return [each for each in model.populations if each.individuals and not each.stacked]


def named(model: Model, name: str) -> Population | None:
    return next((each for each in model.populations if each.name == name), None)


def counted_people(model: Model) -> Population | None:
    people = named(model, "people")
    return people if people in counted(model) else None


def counted_bugs(model: Model) -> list[Population]:
    return [each for each in counted(model) if isinstance(each.unit, Text) and each.unit.message == "bugs"]


def all_bugs(model: Model, known: Values) -> Any:
    """0 where the model has only shares of bugs."""
    return sum(model.value_of(each.total or each.columns[0], known) for each in counted_bugs(model))


def all_infected(model: Model, known: Values) -> Any:
    """Bugs, people and animals together."""
    return sum(model.value_of(each.infected, known) for each in model.populations if each.infected)
