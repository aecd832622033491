"""The right side of a statement: its formula in one spelling, and any range."""

import math
import re
from functools import reduce
from typing import NamedTuple

import numpy as np

from chagas.arguments import suggestion
from chagas.definition.calculator import ARGUMENTS
from chagas.definition.evaluation import FUNCTIONS, evaluate
from chagas.definition.expressions import (
    Call,
    Expression,
    Name,
    Numeral,
    Operation,
    names_in,
    operands_of,
    parts_of,
    rewritten,
)
from chagas.definition.parsing import Unreadable, parsed
from chagas.definition.writing import BINDING, written
from chagas.notation.mistakes import DEEPEST_NESTING, LONGEST_CHAIN, LONGEST_FORMULA, InvalidText, Mistake
from chagas.notation.statements import Statement
from chagas.text.language import _, quoted

_FUNCTIONS = {name: count for name, count in (FUNCTIONS | ARGUMENTS).items() if name != "case"}
_OTHER_NAMES = {"ln": "log", "ceil": "ceiling", "ifelse": "if"}
_USER = re.compile(r"\s*user\s*\((.*)\)\s*", re.DOTALL)
_IN = re.compile(r"(?<=[\s)])in\b")
_ENDLESS = re.compile(r"\s*[-+]?\s*(Inf|inf|∞|NULL)\s*")


class Right(NamedTuple):
    formula: Expression | None  # None for bounds alone, and after a mistake
    low: Expression | None = None
    high: Expression | None = None
    is_user: bool = False  # odin's, whose bounds are also what has meaning


def _refused(statement: Statement, message: str) -> InvalidText:
    return InvalidText([Mistake(statement.line, message)])


def _is_too_deep(expression: Expression) -> bool:
    """A long sum or product is not nested, though its tree is deep. Nor is a chain of `else if`."""
    waiting = [(expression, 0, 0)]
    while waiting:
        part, nesting, depth = waiting.pop()
        if nesting > DEEPEST_NESTING or depth > LONGEST_CHAIN:
            return True
        for place, operand in enumerate(operands_of(part)):
            match part, operand:
                case Operation(outer), Operation(inner) if place == 0 and "/" not in (outer, inner):
                    goes_on = BINDING[outer] == BINDING[inner] != BINDING["^"]
                case Call("if"), Call("if"):
                    goes_on = place == 2
                case _:
                    goes_on = False
            folded = len(part.arguments) if isinstance(part, Call) and part.function in ("min", "max") else 1
            waiting.append((operand, nesting + (not goes_on), depth + folded))
    return False


def _in_one_spelling(part: Expression) -> Expression:
    match part:
        case Call("min" | "max" as function, arguments):
            return reduce(lambda first, second: Call(function, (first, second)), arguments)
        case Call("log", (number, base)):
            return Operation("/", Call("log", (number,)), Call("log", (base,)))
        case Call(function, arguments) if function in _OTHER_NAMES:
            return Call(_OTHER_NAMES[function], arguments)
    return part


def call_mistake(call: Call) -> str:
    if call.function not in _FUNCTIONS:
        named = [name for name in _FUNCTIONS if name.isalnum()]
        return _("There is no function {name}.", name=quoted(call.function)) + suggestion(call.function, named)
    wanted = _FUNCTIONS[call.function]
    if len(call.arguments) == wanted:
        return ""
    message = _("The number of arguments of {name} must be {wanted}, not {found}.")
    return message.format(name=call.function, wanted=wanted, found=len(call.arguments))


def _unreadable(statement: Statement, text: str, error: Unreadable) -> Mistake:
    if error.found:
        line = statement.line_at(statement.right.find(text) + error.position)
        return Mistake(line, _("{text} is out of place.", text=quoted(error.found)))
    if text.count("(") > text.count(")"):
        return Mistake(statement.line, _("A bracket is never closed."))
    if re.search(r"\bif\b", text) and not re.search(r"\belse\b", text):
        return Mistake(statement.line, _("An if needs an else, as in if (t > 10) a else b."))
    return Mistake(statement.line, _("The formula ends too soon."))


def _formula(statement: Statement, text: str) -> Expression:
    try:
        expression = parsed(text)
    except Unreadable as error:
        raise InvalidText([_unreadable(statement, text, error)]) from None
    if _is_too_deep(expression):
        message = _("A formula can be nested at most {most} deep, with at most {chain} operations in a row.")
        raise _refused(statement, message.format(most=DEEPEST_NESTING, chain=LONGEST_CHAIN))
    if any(isinstance(part, Numeral) and math.isinf(part.value) for part in parts_of(expression)):
        raise _refused(statement, _("A number is too large."))
    return rewritten(expression, _in_one_spelling)


def _end(statement: Statement, text: str) -> Expression | None:
    return None if _ENDLESS.fullmatch(text) else _formula(statement, text)


def _range(statement: Statement, text: str) -> tuple[Expression | None, Expression | None]:
    low, points, high = text.partition("..")
    if not points or not low.strip() or not high.strip():
        raise _refused(statement, _("Write a range like 0..1, or 0..Inf."))
    return _end(statement, low), _end(statement, high)


def _of_user(statement: Statement, inside: str) -> Right:
    given = {}
    for argument in re.split(r",(?![^(]*\))", inside):
        name, equals, text = argument.rpartition("=")
        given[name.strip() if equals else "default"] = text
    if not given.get("default", "").strip() or given.keys() - {"default", "min", "max", "integer"}:
        raise _refused(statement, _("Give user a value, as in user(0.5) or user(0.5, min = 0, max = 1)."))
    low, high = (_end(statement, given.get(name, "Inf")) for name in ("min", "max"))
    return Right(_formula(statement, given["default"]), low, high, is_user=True)


def right_of(statement: Statement) -> Right:
    """Raises `InvalidText`."""
    if len(statement.right) > LONGEST_FORMULA:
        message = _("A formula can have at most {most} characters. Give its parts names of their own.")
        raise _refused(statement, message.format(most=LONGEST_FORMULA))
    if statement.kind == "bounds":
        return Right(None, *_range(statement, statement.right))
    if user := _USER.fullmatch(statement.right):
        return _of_user(statement, user[1])
    formula, *ranges = _IN.split(statement.right, maxsplit=1)
    return Right(_formula(statement, formula), *(_range(statement, *ranges) if ranges else (None, None)))


def with_names(expression: Expression, meanings: dict[str, Expression]) -> Expression:
    return rewritten(expression, lambda part: meanings.get(part.name, part) if isinstance(part, Name) else part)


@np.errstate(all="ignore")
def number_in(expression: Expression) -> float | None:
    """The value of arithmetic on numbers."""
    calls = [part for part in parts_of(expression) if isinstance(part, Call)]
    if names_in(expression) or any(call_mistake(call) or call.function == "delay" for call in calls):
        return None
    return float(evaluate(written(expression), {}))
