"""A model's formulas as SymPy expressions: the solvers' input and the Jacobians."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import sympy

from chagas.arrays import Array
from chagas.definition.formulas import FUNCTIONS
from chagas.definition.model import Model
from chagas.definition.parameters import Values
from chagas.definition.solver_inputs import layout_of


class step(sympy.Function):
    """1 where the argument is positive, and 0 elsewhere."""


class pos(sympy.Function):
    def fdiff(self, argindex: int = 1) -> sympy.Expr:
        return step(self.args[0])


class ratio(sympy.Function):
    def fdiff(self, argindex: int = 1) -> sympy.Expr:
        top, bottom = self.args
        return ratio(1, bottom) if argindex == 1 else -ratio(top, bottom**2)


def _case(choice: sympy.Symbol, *options: sympy.Expr) -> sympy.Expr:
    # step(½ − (choice − i)²) is 1 for option i alone, so one compiled function serves every option.
    return sympy.Add(*(step(0.5 - (choice - i) ** 2) * option for i, option in enumerate(options)))


@dataclass(frozen=True)
class System:
    """The derivatives per day, of the states and then of the running count of new cases."""

    steps: tuple[tuple[sympy.Symbol, sympy.Expr], ...]  # shared subexpressions, in order
    rates: tuple[sympy.Expr, ...]


def past_name(name: str) -> str:
    return f"{name}__past"


@cache
def rates_of(model: Model) -> tuple[sympy.Expr, ...]:
    """The derivatives with every term that varies written out."""
    varying = [state.name for state in model.states] + [forcing.name for forcing in model.forcings]
    known: dict[str, Any] = {name: sympy.Symbol(name) for name in (*model.inputs, *model.constants, *varying)}
    delayed = {known[name]: sympy.Symbol(past_name(name)) for name in varying}
    known |= {"pos": pos, "ratio": ratio, "case": _case, "exp": sympy.exp, "sqrt": sympy.sqrt, "log": sympy.log}
    known["past"] = lambda expression: expression.xreplace(delayed)
    for name, formula in model.terms.items():
        if name not in model.constants:
            known[name] = eval(formula, {}, known)
    formulas = [state.rate for state in model.states] + [model.new_cases or "0"]
    per_day = 1 / sympy.Rational(model.days_per_unit)
    return tuple(per_day * eval(formula, {}, known) for formula in formulas)


@cache
def system_of(model: Model) -> System:
    steps, rates = sympy.cse(rates_of(model), symbols=sympy.numbered_symbols("shared__"), order="none")
    return System(tuple(steps), tuple(rates))


def as_function(model: Model, expressions: Sequence[Any], functions: dict[str, Any]) -> Callable[..., list[Any]]:
    """A Python function of (constants, states, delayed states), each a sequence."""
    states = [state.name for state in model.states]
    groups = (layout_of(model).constants, states, [past_name(name) for name in states])
    arguments = [[sympy.Symbol(name) for name in group] for group in groups]
    return sympy.lambdify(arguments, list(expressions), modules=[functions], cse=True, docstring_limit=0)


@cache
def _jacobians(model: Model) -> Callable[..., list[Any]]:
    names = [state.name for state in model.states]
    rates = rates_of(model)[:-1]
    entries = [
        rate.diff(sympy.Symbol(name)) for group in (names, [*map(past_name, names)]) for rate in rates for name in group
    ]
    return as_function(model, entries, {name: f for name, f in FUNCTIONS.items() if callable(f)})


def jacobians(model: Model, known: Values, state: Values) -> tuple[Array, Array]:
    """At a steady state, the derivatives of the rates by the present states and by the delayed ones."""
    point = [np.float64(state[each.name]) for each in model.states]
    with np.errstate(all="ignore"):
        entries = _jacobians(model)([known[name] for name in layout_of(model).constants], point, point)
    present, delayed = np.array(entries, dtype=float).reshape(2, len(point), len(point))
    return present, delayed
