"""The mistakes that lie between a text's lines: in its names, its chains of terms, its delays and its starts."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import islice
from typing import NamedTuple

from chagas.arguments import suggestion
from chagas.definition.declaration import TIME
from chagas.definition.expressions import Call, Expression, Name, calls_in, names_in, operands_of, parts_of
from chagas.definition.writing import written
from chagas.notation.definitions import Definition, Definitions
from chagas.notation.formulas import call_mistake
from chagas.notation.mistakes import LONGEST_CHAIN, MOST_MISTAKES, MOST_OPERATIONS, Mistake
from chagas.text.language import _, quoted

# Exported tables have columns of these names, beside those of the parameters and the curves.
_HEADERS = ("day", "status", "branch", "kind", "stable", "case", "region")


class Formula(NamedTuple):
    line: int
    expression: Expression


def bounding_formulas(found: Definitions) -> list[Formula]:
    return [
        Formula(each.line, end) for each in found.bounds.values() for end in (each.right.low, each.right.high) if end
    ]


def formulas_in(found: Definitions) -> list[Formula]:
    return [Formula(each.line, each.formula) for each in found.named.values()] + bounding_formulas(found)


class Reach:
    """What each formula depends on through terms. Where terms define each other, it knows only a part."""

    def __init__(self, found: Definitions) -> None:
        self.cycles: list[list[str]] = []
        self._varying = {*found.rates, TIME}
        self._names: dict[str, set[str]] = {}
        self._chains: dict[str, int] = {}
        self._delayed: set[str] = set()
        for name in self._in_order(found.terms):
            formula = found.terms[name].formula
            self._names[name] = self.names(formula)
            self._chains[name] = self.chain(formula) + 1
            if self.holds_a_delay(formula):
                self._delayed.add(name)

    def _in_order(self, terms: dict[str, Definition]) -> list[str]:
        graph = {name: sorted(names_in(each.formula) & terms.keys()) for name, each in terms.items()}
        while len(self.cycles) < MOST_MISTAKES:
            try:
                return list(TopologicalSorter(graph).static_order())
            except CycleError as error:
                _message, cycle = error.args
                self.cycles.append(cycle[::-1])
                graph |= {name: [] for name in cycle}
        return []

    def names(self, expression: Expression) -> set[str]:
        own = names_in(expression)
        return own.union(*(self._names.get(name, ()) for name in own))

    def varying(self, expression: Expression) -> list[str]:
        return sorted(self.names(expression) & self._varying)

    def chain(self, expression: Expression) -> int:
        if isinstance(expression, Name):
            return self._chains.get(expression.name, 0)
        return max(map(self.chain, operands_of(expression)), default=-1) + 1

    def holds_a_delay(self, expression: Expression) -> bool:
        return bool(delays_in(expression) or names_in(expression) & self._delayed)


def delays_in(expression: Expression) -> list[Call]:
    return [call for call in calls_in(expression) if call.function == "delay" and len(call.arguments) == 2]


def lag_of(found: Definitions, delay: Call) -> Expression:
    """Through terms that are only other names for it."""
    _delayed, lag = delay.arguments
    for _step in found.terms:
        if not (isinstance(lag, Name) and lag.name in found.terms and isinstance(found.terms[lag.name].formula, Name)):
            break
        lag = found.terms[lag.name].formula
    return lag


def _unknown(found: Definitions) -> Iterator[Mistake]:
    known = {*found.named, TIME}
    for line, expression in formulas_in(found):
        for name in sorted(names_in(expression) - known):
            yield Mistake(line, _("There is no {name}.", name=quoted(name)) + suggestion(name, sorted(known)))
        yield from (Mistake(line, message) for message in map(call_mistake, calls_in(expression)) if message)


def _of_terms(found: Definitions, reach: Reach) -> Iterator[Mistake]:
    for cycle in reach.cycles:
        line = min(found.terms[name].line for name in cycle)
        yield Mistake(line, _("These terms define each other: {names}.", names=" → ".join(cycle[:12])))
    for line, _expression in islice(
        (each for each in formulas_in(found) if reach.chain(each.expression) > LONGEST_CHAIN), 1
    ):
        message = _("With the terms that it uses, this has over {most} operations in a row.", most=LONGEST_CHAIN)
        yield Mistake(line, message)


def _of_size(found: Definitions) -> Iterator[Mistake]:
    if (
        sum(bool(operands_of(part)) for each in formulas_in(found) for part in parts_of(each.expression))
        > MOST_OPERATIONS
    ):
        yield Mistake(0, _("The formulas of a model can have at most {most} operations in all.", most=MOST_OPERATIONS))


def _of_delays(found: Definitions, reach: Reach) -> Iterator[Mistake]:
    first: Formula | None = None
    for line, expression in sorted(formulas_in(found), key=lambda each: each.line):
        for delay in delays_in(expression):
            lag = lag_of(found, delay)
            first = first or Formula(line, lag)
            if any(map(reach.holds_a_delay, delay.arguments)):
                yield Mistake(line, _("A delay cannot stand inside a delay."))
            elif varying := reach.varying(lag):
                yield Mistake(line, _("A lag must be constant, but this depends on {names}.", names=", ".join(varying)))
            elif written(lag) != written(first.expression):
                message = _("A model has one lag, but this is {lag}, and line {line} has {other}.")
                lags = {"lag": quoted(written(lag)), "other": quoted(written(first.expression))}
                yield Mistake(line, message.format(line=first.line, **lags))


def _of_states(found: Definitions, reach: Reach) -> Iterator[Mistake]:
    for start in (found.named[name] for name in found.starts.values()):
        if varying := reach.varying(start.formula):
            yield Mistake(start.line, _("A start cannot depend on {names} through a term.", names=", ".join(varying)))
    for line, expression in bounding_formulas(found):
        if TIME in reach.names(expression) or reach.holds_a_delay(expression):
            yield Mistake(line, _("A bound can hold no delay, and cannot depend on t."))
    for name, definition in (found.rates | found.parameters | found.outputs).items():
        if name in _HEADERS:
            yield Mistake(definition.line, _("{name} has a meaning of its own. Choose another name.", name=name))


def mistakes_between(found: Definitions, reach: Reach) -> list[Mistake]:
    checks = (
        _of_size(found),
        _unknown(found),
        _of_terms(found, reach),
        _of_delays(found, reach),
        _of_states(found, reach),
    )
    return [mistake for check in checks for mistake in islice(check, MOST_MISTAKES)]
