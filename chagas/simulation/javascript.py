"""A model as a JavaScript module, for the solver in assets/live. scripts/live.d.ts describes what it exports.

A model's names stand in it only as quoted keys of `known`, which holds the values and the constant terms.
"""

import json
from collections.abc import Iterable, Mapping, Sequence
from functools import partial

from chagas.definition.forcings import AGE, Forcing, Pulses
from chagas.definition.model import Model
from chagas.definition.parameters import WANTED, Limit
from chagas.definition.program import Program, Step
from chagas.definition.rates import constants_read, program_of
from chagas.definition.roles import all_bugs_formula
from chagas.simulation.plan import Polynomial, interpolation, polynomials
from chagas.simulation.source import delayed_states, in_common_syntax, solver_program

_HEAD = """const { exp, log, pow, sqrt } = Math;
const pos = (x) => (x > 0 ? x : 0);
const ratio = (a, b) => (b !== 0 ? a / b : 0);
"""


def _in_javascript(varying: Mapping[str, str], step: Step, operands: list[str]) -> str:
    match step.operation, operands:
        case "number", []:
            return json.dumps(step.which)
        case "now", []:
            return varying[str(step.which)]
        case "constant", [] if isinstance(step.which, str):
            return f"known[{json.dumps(step.which)}]"
        case "case", [choice, *options, last]:
            earlier = "".join(f"{choice} === {place} ? {option} : " for place, option in enumerate(options))
            return f"({earlier}{last})"
    return in_common_syntax(step, operands)


def _written(program: Program, varying: Mapping[str, str]) -> tuple[str, list[str]]:
    """Its statements, and its results."""
    named, results = program.written(partial(_in_javascript, varying))
    return "".join(f"const {name} = {text}; " for name, text in named.items()), results


def _function(model: Model, formula: str, arguments: str = "known", varying: Mapping[str, str] = {}) -> str:
    statements, (result,) = _written(program_of(model, [formula]), varying)
    return f"({arguments}) => {{ {statements}return {result}; }}"


def _object(fields: Mapping[str, str]) -> str:
    return "{\n" + "".join(f"{json.dumps(name)}: {text},\n" for name, text in fields.items()) + "}"


def _list(items: Iterable[str]) -> str:
    return f"[{', '.join(items)}]"


def _rates(model: Model) -> str:
    statements, results = _written(solver_program(model), {})
    statements += "".join(f"out[{place}] = {text};\n" for place, text in enumerate(results))
    return f"(day, y, past, constant, piece, out) => {{ {statements}}}"


def _pulses(model: Model, pulses: Pulses) -> str:
    timing = {"first": pulses.first, "every": pulses.every, "length": pulses.length, "count": pulses.count}
    fields = {name: _function(model, formula) for name, formula in timing.items() if formula}
    return _object(fields | {"shape": _function(model, pulses.shape, "known, age", {AGE: "age"})})


def _forcing(model: Model, forcing: Forcing) -> str:
    parts = _list(_pulses(model, each) for each in forcing.parts)
    return _object({"parts": parts, "isShaded": json.dumps(bool(forcing.periods_label))})


def _polynomial(model: Model, polynomial: Polynomial) -> dict[str, object]:
    nodes, to_coefficients = interpolation(polynomial.forcing.degree)
    return {
        "forcing": model.forcings.index(polynomial.forcing),
        "inThePast": polynomial.in_the_past,
        "nodes": nodes.tolist(),
        "weights": to_coefficients.T.tolist(),
    }


def _dial(model: Model, sets: Mapping[str, str]) -> str:
    wanted = {WANTED: "wanted"}
    return _object({name: _function(model, formula, "known, wanted", wanted) for name, formula in sets.items()})


def _limit(model: Model, limit: Limit) -> str:
    return _object(
        {
            "name": json.dumps(limit.name),
            "most": _function(model, limit.most),
            "isStrict": json.dumps(limit.strict),
            "isAtStart": json.dumps(model.parameters[limit.name].start),
        }
    )


def _curve(model: Model, formula: str) -> str:
    states = {name: f"states[at + {place}]" for place, name in enumerate(model.state_names)}
    return _function(model, formula, "known, states, at", states)


def drawn_formulas(model: Model) -> Sequence[str]:
    """All that a curve, or the whole that it is a percent of, can be."""
    totals = [formula for each in model.populations for formula in (each.infected, each.total)]
    wholes = [state.within for state in model.states]
    return list(dict.fromkeys(filter(None, [*model.columns, *totals, all_bugs_formula(model), *wholes])))


def javascript_source(model: Model) -> str:
    defaults = model.derive(model.defaults)
    facts = {
        "name": model.name,
        "isSlow": model.slow,
        "defaults": {name: float(defaults[name]) for name in model.inputs},
        "delay": model.delay,
        "delayedStates": delayed_states(model),
        "constantsRead": constants_read(model),
        "polynomials": [_polynomial(model, each) for each in polynomials(model)],
    }
    functions = {
        "terms": _object({name: _function(model, model.terms[name]) for name in model.constants}),
        "starts": _list(_function(model, state.on_day_0) for state in model.states),
        "rates": _rates(model),
        "forcings": _list(_forcing(model, each) for each in model.forcings),
        "dials": _object({name: _dial(model, dial.sets) for name, dial in model.dials.items()}),
        "requirements": _list(_limit(model, each) for each in model.limits),
        "curves": _object({each: _curve(model, each) for each in drawn_formulas(model)}),
    }
    return f"{_HEAD}export default {_object({name: json.dumps(fact) for name, fact in facts.items()} | functions)};\n"
