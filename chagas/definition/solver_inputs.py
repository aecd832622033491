"""Which values a model's equations read, and in what order the solvers hold them."""

import ast
from dataclasses import dataclass
from functools import cache

from chagas.definition.formulas import names_in
from chagas.definition.model import Model


@dataclass(frozen=True)
class Layout:
    constants: tuple[str, ...]  # parameters, choices and constant terms
    delayed: tuple[str, ...]  # states and forcings that are also read one delay ago


def _reached(model: Model, formula: str) -> set[str]:
    """The names a formula reads, looking through the terms that vary."""
    names = names_in(formula)
    varying = {name for name in names if name in model.terms and name not in model.constants}
    return names.union(*(_reached(model, model.terms[name]) for name in varying))


@cache
def layout_of(model: Model) -> Layout:
    formulas = [state.rate for state in model.states] + [model.new_cases or "0"]
    read = set[str]().union(*(_reached(model, formula) for formula in formulas))
    formulas += [formula for name, formula in model.terms.items() if name in read]
    in_past = set[str]()
    for formula in formulas:
        for node in ast.walk(ast.parse(formula)):
            if isinstance(node, ast.Call) and ast.unparse(node.func) == "past":
                in_past |= _reached(model, ast.unparse(node.args[0]))
    varying = [state.name for state in model.states] + [forcing.name for forcing in model.forcings]
    return Layout(
        tuple(name for name in (*model.inputs, *model.constants) if name in read),
        tuple(name for name in varying if name in in_past),
    )
