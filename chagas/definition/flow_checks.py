"""Whether what a model declares beside its equations adds up to them. This is found by trying numbers."""

import math
import random
from collections.abc import Callable, Iterator
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from chagas.definition.declaration import Declaration
from chagas.definition.evaluation import OPERATIONS, evaluate
from chagas.definition.events import mean_rate
from chagas.definition.expressions import Call, Expression, Name, Negative, Numeral, Operation
from chagas.definition.parameters import Values
from chagas.definition.parsing import parsed

Derive = Callable[[Values], dict[str, Any]]

_SIZES = (0.01, 1, 10)  # of the states over their starts, so that each side of a `pos` is tried


class _Trial(NamedTuple):
    now: Values
    past: Values


def _trials(model: Declaration, derive: Derive) -> Iterator[_Trial]:
    """For each version of the equations, values at which no two parameters or states are alike."""
    draws = random.Random(0)

    def at(known: Values, size: float) -> Values:
        states = {
            each.name: size * (evaluate(each.on_day_0, known) + 1) * draws.uniform(0.7, 1) for each in model.states
        }
        return {**known, **states, **{each.name: draws.random() for each in model.forcings}}

    for options in product(*(choice.options for choice in model.choices.values())):
        values: dict[str, Any] = {name: option.name for name, option in zip(model.choices, options, strict=True)}
        values |= {name: (each.default or 0.1) * draws.uniform(0.7, 1) for name, each in model.parameters.items()}
        known = derive(values)
        yield from (_Trial(at(known, size), at(known, size)) for size in _SIZES)


def _value(model: Declaration, expression: Expression, trial: _Trial) -> Any:
    match expression:
        case Numeral(value):
            return np.float64(value)
        case Name(name):
            return trial.now[name] if name in trial.now else _value(model, parsed(model.terms[name]), trial)
        case Negative(operand):
            return -_value(model, operand, trial)
        case Operation(sign, left, right):
            return OPERATIONS[sign](_value(model, left, trial), _value(model, right, trial))
        case Call("delay", (delayed, _lag)):
            return _value(model, delayed, _Trial(trial.past, trial.past))
        case Call(function, arguments):
            return OPERATIONS[function](*(_value(model, each, trial) for each in arguments))


def _claims(model: Declaration, lag: str) -> dict[str, tuple[str, str]]:
    """Pairs of formulas that must be equal, each under the mistake that it is if they are not."""
    rates = {state.name: state.rate for state in model.states}
    claims = {}
    if cohort := model.cohort:
        for each in cohort.compartments:
            if each.total in rates:
                mistake = f"The cohort: Its flows do not add up to the rate of {each.total}."
                claims[mistake] = cohort.net_flow(each), rates[each.total]
    for name, rate in rates.items() if model.events else ():
        claims[f"The events: Their mean is not the rate of {name}."] = mean_rate(model.events, name, lag or "0"), rate
    return claims


@np.errstate(all="ignore")
def flow_mistakes(model: Declaration, derive: Derive, lag: str) -> list[str]:
    claims = _claims(model, lag)
    trials = list(_trials(model, derive)) if claims else []

    def agree(flows: str, rate: str, trial: _Trial) -> bool:
        return math.isclose(_value(model, parsed(flows), trial), _value(model, parsed(rate), trial), rel_tol=1e-9)

    return [mistake for mistake, claim in claims.items() if not all(agree(*claim, trial) for trial in trials)]
