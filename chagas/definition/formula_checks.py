"""The mistakes in a model's names and formulas."""

import re
from collections import Counter
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from typing import Literal, NamedTuple

from chagas.arguments import suggestion
from chagas.definition.declaration import Declaration
from chagas.definition.evaluation import FUNCTIONS
from chagas.definition.expressions import Call, Expression, Name, calls_in, names_in
from chagas.definition.forcings import AGE
from chagas.definition.link_keys import is_value
from chagas.definition.parameters import WANTED, Dial
from chagas.definition.parsing import NAME, names_of, parsed
from chagas.errors import InvalidInput


class _Formula(NamedTuple):
    where: str
    text: str
    reads: Literal["anything", "states", "constants"]  # a run's results hold no forcing and no past
    given: tuple[str, ...] = ()  # names that have a meaning in this formula alone


def _formulas(model: Declaration) -> list[_Formula]:
    found = [_Formula(f"The term {name}", text, "anything") for name, text in model.terms.items()]
    for state in model.states:
        found.append(_Formula(f"The rate of {state.name}", state.rate, "anything"))
        found.append(_Formula(f"The start of {state.name}", state.start, "constants"))
        found.append(_Formula(f"The total around {state.name}", state.within, "states"))
    for each in model.populations:
        found.append(_Formula(f"The infected of {each.name}", each.infected, "states"))
        found.append(_Formula(f"The total of {each.name}", each.total, "states"))
    found += [_Formula(f"The column {column.name}", column.name, "states") for column in model.sums]
    found += [_Formula(f"The limit on {limit.name}", limit.most, "constants") for limit in model.limits]
    for name, dial in model.dials.items():
        found.append(_Formula(f"The dial {name}", name, "constants"))
        found += [_Formula(f"The dial {name}", text, "constants", (WANTED,)) for text in dial.sets.values()]
    for forcing in model.forcings:
        where = f"The forcing {forcing.name}"
        for part in forcing.parts:
            found.append(_Formula(where, part.shape, "constants", (AGE,)))
            found += [_Formula(where, text, "constants") for text in (part.first, part.every, part.length, part.count)]
    if model.cohort:
        found += [_Formula("The cohort", text, "states") for text in model.cohort.formulas]
    found += [_Formula(f"Event {number}", each.rate, "states") for number, each in enumerate(model.events, start=1)]
    found.append(_Formula("new_cases", model.new_cases, "anything"))
    return [each for each in found if each.text or each.where.startswith(("The term", "The rate", "Event"))]


def _name_mistakes(model: Declaration) -> Iterator[str]:
    inputs = [row.name for group in model.groups for row in group.members if not isinstance(row, Dial)]
    names = [*inputs, *model.terms, *model.state_names, *(forcing.name for forcing in model.forcings)]
    for name, count in Counter(names).items():
        if count > 1:
            yield f"{name} is defined {count} times."
        if not re.fullmatch(NAME, name):
            yield f"{name!r} is no name. Use a letter, and then letters, digits and underscores."
    for name in (*model.inputs, *model.dials):
        if not is_value(name):
            yield f"The parameter {name} has the name of a key of the view, so no link could set it."
    for state in model.states:
        if not state.start and state.on_day_0 not in model.parameters and state.on_day_0 not in model.terms:
            yield f"The state {state.name} has no start. Add a parameter {state.on_day_0}, or give it a formula."


def _call_mistake(model: Declaration, call: Call) -> str:
    if call.function not in FUNCTIONS:
        return f"There is no function {call.function}.{suggestion(call.function, FUNCTIONS)}"
    wanted = FUNCTIONS[call.function]
    if call.function == "case":
        choice, *_options = call.arguments
        if not isinstance(choice, Name) or choice.name not in model.choices:
            return "case must begin with the name of a choice."
        wanted += len(model.choices[choice.name].options)
    if len(call.arguments) != wanted:
        return f"The number of arguments of {call.function} must be {wanted}, not {len(call.arguments)}."
    match call:
        case Call("delay", (_, Name(lag))) if lag in model.parameters:
            return "" if model.parameters[lag].fixed else f"The lag {lag} must be fixed: it cannot change during a run."
        case Call("delay", _):
            return "The lag of a delay must be the name of a parameter."
    return ""


def _mistakes_in(model: Declaration, formula: _Formula) -> Iterator[str]:
    try:
        expression = parsed(formula.text)
    except InvalidInput as error:
        yield str(error)
        return
    known = [*model.inputs, *model.terms, *model.varying]
    for name in names_in(expression).intersection(formula.given, known):
        yield f"{name} has a meaning of its own here, so the model's {name} needs another name."
    for name in sorted(names_in(expression).difference(known, formula.given)):
        yield f"There is no {name}.{suggestion(name, known)}"
    yield from filter(None, (_call_mistake(model, call) for call in calls_in(expression)))


def _parses(formula: str) -> bool:
    try:
        parsed(formula)
    except InvalidInput:
        return False
    return True


def term_graph(model: Declaration) -> dict[str, list[str]]:
    """The terms that each term uses."""
    return {
        name: sorted(names_of(formula) & model.terms.keys()) if _parses(formula) else []
        for name, formula in model.terms.items()
    }


def _cycles(model: Declaration) -> Iterator[str]:
    graph = term_graph(model)
    while True:
        try:
            return TopologicalSorter(graph).prepare()
        except CycleError as error:
            _message, cycle = error.args
            yield f"These terms define each other: {' → '.join(reversed(cycle))}."
            graph |= {name: [] for name in cycle}


def _delays_in(model: Declaration, expression: Expression) -> list[Call]:
    """Its own, and those of the terms that it reads."""
    terms = {term for name in names_in(expression) for term in model.reached_by(name) if term in model.terms}
    expressions = [expression, *(parsed(model.terms[name]) for name in terms)]
    return [call for each in expressions for call in calls_in(each) if call.function == "delay"]


def _own_delays(formula: str) -> list[Call]:
    return [call for call in calls_in(parsed(formula)) if call.function == "delay"]


def lags_of(model: Declaration) -> list[str]:
    calls = [call for each in _formulas(model) if each.reads == "anything" for call in _own_delays(each.text)]
    return sorted({name for call in calls for name in names_in(call.arguments[1])})


def _reading_mistakes(model: Declaration, formula: _Formula) -> Iterator[str]:
    for call in _own_delays(formula.text):
        delayed, _lag = call.arguments
        if _delays_in(model, delayed):
            yield "A delay stands inside a delay."
        if not any(model.reached_by(name) & model.varying for name in names_in(delayed)):
            yield "A delay must hold a state or a forcing."
    if formula.reads == "anything":
        return
    allowed = model.state_names if formula.reads == "states" else ()
    if varying := sorted((model.reached_by(formula.text) & model.varying).difference(allowed)):
        yield f"It cannot depend on {', '.join(varying)}, but only on {formula.reads}."
    elif _delays_in(model, parsed(formula.text)):
        yield "It cannot hold a delay."


def _breeding_mistakes(model: Declaration) -> Iterator[str]:
    if model.theory is None or model.theory.breeding is None:
        return
    for state in model.states:
        is_delayed = bool(_delays_in(model, parsed(state.rate)))
        if state.name != model.theory.breeding.state:
            if is_delayed or not state.within:
                yield f"Breeding: {state.name} must be within a total, and its rate can hold no delay."
        elif not is_delayed or model.reached_by(state.rate) & model.varying != {state.name}:
            yield f"Breeding: the rate of {state.name} must hold a delay, and read no other state."


def formula_mistakes(model: Declaration) -> list[str]:
    formulas = _formulas(model)
    unreadable = [f"{each.where}: {mistake}" for each in formulas for mistake in _mistakes_in(model, each)]
    found = [*_name_mistakes(model), *unreadable, *_cycles(model)]
    if unreadable:  # the rest follows names through formulas
        return found
    found += [f"{each.where}: {mistake}" for each in formulas for mistake in _reading_mistakes(model, each)]
    if len(lags := lags_of(model)) > 1:
        found.append(f"A model has one lag, but this has {' and '.join(lags)}.")
    return [*found, *_breeding_mistakes(model)]
