"""A model's people, bugs and animals, by the roles that its populations declare."""

from typing import Any

import numpy as np

from chagas.definition.model import Model
from chagas.definition.parameters import Values
from chagas.definition.parts import Population, Role


def whole_populations(model: Model) -> list[Population]:
    """Without those that only divide another into parts."""
    return [each for each in model.populations if not each.stacked]


def infectable(model: Model, role: Role | None = None) -> list[Population]:
    return [each for each in whole_populations(model) if each.infected and role in (None, each.role)]


def people(model: Model) -> Population | None:
    return next(iter(infectable(model, "people")), None)


def counted_people(model: Model) -> Population | None:
    found = people(model)
    return found if found and found.individuals else None


def main_hosts(model: Model) -> Population | None:
    """Those by whose infection a run is judged: the people, or else animals."""
    return people(model) or next(iter(infectable(model, "animals")), None)


def vectors(model: Model) -> Population | None:
    """Of the bugs that can be infected, the first that are declared."""
    return next(iter(infectable(model, "bugs")), None)


def counted_bugs(model: Model) -> list[Population]:
    return [each for each in whole_populations(model) if each.role == "bugs" and each.individuals]


def all_bugs_formula(model: Model) -> str:
    """Return the formula of the number of bugs in all populations, or "" if the model does not count them."""
    return " + ".join(each.total for each in counted_bugs(model))


def all_bugs(model: Model, known: Values) -> Any:
    """0 where the model has no bugs, or only shares of them."""
    return sum(model.value_of(each.total, known) for each in counted_bugs(model))


def all_infected(model: Model, known: Values) -> Any:
    """Bugs, people and animals together."""
    return sum(model.value_of(each.infected, known) for each in infectable(model))


def never_infected(model: Model, known: Values) -> bool:
    """Whether a run of a model with an infection has none on any day."""
    return bool(infectable(model)) and not np.any(all_infected(model, known))
