"""A cached property that no thread waits for.

Before Python 3.12, `functools.cached_property` has one lock for all instances of a class, so that one request's slow
run would hold up every other request. Ruff therefore bans it.
"""

from collections.abc import Callable
from typing import Any, Generic, Self, TypeVar, overload

Value = TypeVar("Value", covariant=True)


class cached_property(Generic[Value]):
    """Computes a value when it is first read, and keeps it in the instance, which may be frozen.

    Threads that read it at the same moment each compute it, and all get the value of the first to finish.
    """

    def __init__(self, compute: Callable[[Any], Value]) -> None:
        self._compute = compute
        self.__doc__ = compute.__doc__

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    @overload
    def __get__(self, instance: None, owner: type | None = None) -> Self: ...

    @overload
    def __get__(self, instance: object, owner: type | None = None) -> Value: ...

    def __get__(self, instance: object, owner: type | None = None) -> Self | Value:
        if instance is None:
            return self
        return vars(instance).setdefault(self._name, self._compute(instance))
