"""Requirements between parameters: refusing values that break them, or lowering the dependent one."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from chagas.definition.evaluation import evaluate
from chagas.definition.model import Model
from chagas.definition.parameters import Limit, Values
from chagas.errors import InvalidInput
from chagas.text.language import _
from chagas.text.numerals import write_exact

_BELOW = 0.999  # how close to a strict limit a lowered value stays


def _broken(model: Model, values: Values, at_start: bool) -> Iterator[tuple[Limit, float]]:
    limits = [limit for limit in model.limits if at_start or not model.parameters[limit.name].start]
    known = values if all(limit.most in model.parameters for limit in limits) else model.derive(values)
    for limit in limits:
        most = float(f"{evaluate(limit.most, known):.14g}")
        if limit.broken(values[limit.name], most):
            yield limit, most


def require_limits(model: Model, values: Values, *, at_start: bool = True) -> None:
    for limit, most in _broken(model, values, at_start):
        name = model.parameters[limit.name].in_words
        fields = {"name": name, "value": write_exact(values[limit.name]), "most": write_exact(most)}
        if limit.strict:
            raise InvalidInput(
                _("{name} is {value} but must be below {most}: {reason}.", reason=limit.reason, **fields)
            )
        raise InvalidInput(_("{name} is {value} but must be at most {most}: {reason}.", reason=limit.reason, **fields))


def needed_lowering(model: Model, values: Values, *, at_start: bool = True) -> dict[Limit, float]:
    """The new value of each dependent parameter that is too high."""
    return {
        limit: float(f"{most * _BELOW:.12g}") if limit.strict else most
        for limit, most in _broken(model, values, at_start)
    }


def lowered_arrays(model: Model, values: Values) -> dict[str, Any]:
    """The same lowering over a whole map, which ignores starting values."""
    lowered = dict(values)
    for limit in model.limits:
        if not model.parameters[limit.name].start:
            value = values[limit.name]
            most = model.value_of(limit.most, values)
            lowered[limit.name] = np.where(limit.broken(value, most), most * (_BELOW if limit.strict else 1), value)[()]
    return lowered
