"""Which parameters can alter a curve at all, as read off the equations."""

from chagas.definition.keeping import per_model
from chagas.definition.model import Model
from chagas.definition.parsing import names_of


def _read_by(model: Model, name: str) -> set[str]:
    """The names on which one name depends directly."""
    formulas = [model.terms.get(name, "0"), *(limit.most for limit in model.limits if limit.name == name)]
    for state in (each for each in model.states if each.name == name):
        formulas += [state.rate, state.on_day_0]
    return {each for formula in formulas for each in names_of(formula)}


@per_model
def can_alter(model: Model, formula: str) -> frozenset[str]:
    """The parameters and dials on which a formula's curve may depend. A forcing may read any of them."""
    reached: set[str] = set()
    waiting = set(names_of(formula))
    while waiting:
        reached |= waiting
        waiting = {each for name in waiting for each in _read_by(model, name)} - reached
    if any(forcing.name in reached for forcing in model.forcings):
        return frozenset(model.variables)
    dials = [name for name, dial in model.dials.items() if reached.intersection(dial.moves)]
    return frozenset([*reached.intersection(model.parameters), *dials])
