"""Caches that stay bounded, however many models users write."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, Protocol, TypeVar, cast

_SHORT = 120  # characters of a formula

Function = TypeVar("Function", bound=Callable[..., Any])
Result = TypeVar("Result")


class _Keeper(Protocol):
    @property
    def kept(self) -> dict[object, Any]: ...


def per_model(function: Function) -> Function:
    """For a function of a model, and perhaps of one of its names. The result lasts as long as the model."""

    @wraps(function)
    def kept(model: _Keeper, *arguments: str) -> Any:
        key = (function, arguments)
        try:
            return model.kept[key]
        except KeyError:
            return model.kept.setdefault(key, function(model, *arguments))

    return cast(Function, kept)


def per_formula(function: Callable[[str], Result]) -> Callable[[str], Result]:
    """Of long formulas, whose results are large, it keeps fewer."""
    of_short = lru_cache(maxsize=2048)(function)
    of_long = lru_cache(maxsize=256)(function)

    @wraps(function)
    def kept(formula: str) -> Result:
        return of_short(formula) if len(formula) <= _SHORT else of_long(formula)

    return kept
