"""Whether what a model declares beside its equations adds up to them. This is found by trying numbers."""

import math
import random
from collections.abc import Callable, Iterator
from itertools import product
from typing import Any

from chagas.definition.declaration import Declaration
from chagas.definition.parameters import Values

Derive = Callable[[Values], dict[str, Any]]
ValueOf = Callable[[str, Values], Any]


def _trials(model: Declaration, derive: Derive, value_of: ValueOf) -> Iterator[Values]:
    """For each version of the equations, values at which no two parameters or states are alike."""
    draws = random.Random(0)
    for options in product(*(choice.options for choice in model.choices.values())):
        values: dict[str, Any] = {name: option.name for name, option in zip(model.choices, options, strict=True)}
        values |= {name: (each.default or 0.1) * draws.uniform(0.7, 1) for name, each in model.parameters.items()}
        known = derive(values)
        yield known | {each.name: (value_of(each.on_day_0, known) + 1) * draws.uniform(0.7, 1) for each in model.states}


def _claims(model: Declaration) -> dict[str, tuple[str, str]]:
    """Pairs of formulas that must be equal, each under the mistake that it is if they are not."""
    rates = {state.name: state.rate for state in model.states}
    claims = {}
    if cohort := model.cohort:
        for each in cohort.compartments:
            if each.total in rates:
                mistake = f"The cohort: Its flows do not add up to the rate of {each.total}."
                claims[mistake] = cohort.net_flow(each), rates[each.total]
    return claims


def flow_mistakes(model: Declaration, derive: Derive, value_of: ValueOf) -> list[str]:
    claims = _claims(model)
    trials = list(_trials(model, derive, value_of)) if claims else []
    return [
        mistake
        for mistake, (flows, rate) in claims.items()
        if not all(math.isclose(value_of(flows, known), value_of(rate, known), rel_tol=1e-9) for known in trials)
    ]
