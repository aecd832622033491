"""Formulas as one list of steps, in which whatever they share is computed once.

A step has no name, so nothing that is made from a program can collide with a model's names.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

ZERO = 0  # the places of two steps that every builder starts with
ONE = 1


class Step(NamedTuple):
    operation: str  # one of `evaluation.OPERATIONS`; with no operands, "number" or the kind of input
    operands: tuple[int, ...] = ()  # the places of earlier steps
    which: float | str = ""  # the number, or the input's name or place


@dataclass(frozen=True)
class Program:
    steps: tuple[Step, ...]
    results: tuple[int, ...]  # the places of their steps

    def inputs(self, kind: str) -> set[float | str]:
        return {step.which for step in self.steps if step.operation == kind}

    def shared(self) -> list[int]:
        """The places of the steps that are used more than once."""
        uses = Counter([*self.results, *(place for step in self.steps for place in step.operands)])
        return sorted(place for place, count in uses.items() if count > 1 and self.steps[place].operation != "number")

    def written(self, write: Callable[[Step, list[str]], str]) -> tuple[dict[str, str], list[str]]:
        """In some language: a name and a text for each step that is used twice, and a text for each result."""
        shared = set(self.shared())
        named = {}
        texts: list[str] = []
        for place, step in enumerate(self.steps):
            text = write(step, [texts[operand] for operand in step.operands])
            if place in shared:
                named[f"step_{place}"] = text
            texts.append(f"step_{place}" if place in shared else text)
        return named, [texts[result] for result in self.results]


def _known_result(operation: str, operands: tuple[int, ...]) -> int | None:
    """Most entries of a Jacobian are sums and products of 0 and 1."""
    if operation == "case":
        _choice, *options = operands
        return options[0] if len(set(options)) == 1 else None
    if operation == "negative" and operands == (ZERO,):
        return ZERO
    if len(operands) != 2:
        return None
    left, right = operands
    if operation in ("*", "/", "ratio") and left == ZERO or operation == "*" and right == ZERO:
        return ZERO
    if operation in ("+", "-") and right == ZERO or operation in ("*", "/", "^") and right == ONE:
        return left
    if operation == "+" and left == ZERO or operation == "*" and left == ONE:
        return right
    return None


class Builder:
    """Each method returns the place of a step, which is an earlier one if that is the same."""

    def __init__(self) -> None:
        self._places: dict[Step, int] = {}
        self.number(0)
        self.number(1)

    def add(self, step: Step) -> int:
        known = _known_result(step.operation, step.operands)
        return self._places.setdefault(step, len(self._places)) if known is None else known

    def number(self, value: float) -> int:
        return self.add(Step("number", which=float(value)))

    def input(self, kind: str, which: int | str) -> int:
        return self.add(Step(kind, which=which))

    def apply(self, operation: str, *operands: int) -> int:
        return self.add(Step(operation, operands))

    def program(self, results: Sequence[int]) -> Program:
        """With only the steps that these results need."""
        steps = list(self._places)
        needed = set(results)
        for place in reversed(range(len(steps))):
            if place in needed:
                needed.update(steps[place].operands)
        new_places = {old: new for new, old in enumerate(sorted(needed))}
        kept = [renumbered(steps[old], new_places) for old in new_places]
        return Program(tuple(kept), tuple(new_places[old] for old in results))


def renumbered(step: Step, places: Sequence[int] | dict[int, int]) -> Step:
    return step._replace(operands=tuple(places[operand] for operand in step.operands))
