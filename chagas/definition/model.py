"""A model: a declaration that has passed its check, and the values that follow from it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from graphlib import TopologicalSorter
from typing import Any

import numpy as np

from chagas.definition.declaration import Declaration
from chagas.definition.evaluation import Evaluator, evaluate, evaluator_of
from chagas.definition.flow_checks import flow_mistakes
from chagas.definition.formula_checks import formula_mistakes, lags_of, term_graph
from chagas.definition.parameters import WANTED, Origin, Parameter, Value, Values
from chagas.definition.parsing import names_of
from chagas.definition.part_checks import part_mistakes, unknown_numbers
from chagas.definition.parts import Population
from chagas.definition.theory import Breeding
from chagas.errors import InvalidModel
from chagas.properties import cached_property


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Model(Declaration):
    """Its fields are explained in declaration.py. Making one raises `InvalidModel`, which names every mistake."""

    def __post_init__(self) -> None:
        if self.text:  # chagas/notation has checked it, line by line
            return
        mistakes = [*formula_mistakes(self), *part_mistakes(self)]
        if not mistakes:  # only now can anything be computed
            mistakes += unknown_numbers(self, self.with_numbers(self.derive(self.defaults)))
            mistakes += flow_mistakes(self, self.derive, self.delay)
        if mistakes:
            raise InvalidModel(self.name, mistakes)

    @cached_property
    def defaults(self) -> dict[str, Value]:
        return {name: row.check(row.default) for name, row in self.inputs.items()}

    @cached_property
    def delay(self) -> str:
        """The parameter, or the constant term, by which `delay` looks back, if any formula does."""
        return next(iter(lags_of(self)), "")

    def lag(self, values: Values) -> Any:
        """In days."""
        if not self.delay:
            return 0.0
        return values[self.delay] if self.delay in values else self.derive(values)[self.delay]

    @property
    def may_swing(self) -> bool:
        """Whether a run may cycle by itself, so that its errors may grow."""
        return bool(self.delay or self.text)

    @property
    def breeding(self) -> Breeding | None:
        return self.theory.breeding if self.theory else None

    @cached_property
    def _terms_in_order(self) -> list[str]:
        """Each after those that it uses."""
        return list(TopologicalSorter(term_graph(self)).static_order())

    @cached_property
    def constants(self) -> dict[str, Evaluator]:
        """The terms that depend on parameters alone."""
        found: dict[str, Evaluator] = {}
        for name in self._terms_in_order:
            if all(each in self.inputs or each in found for each in names_of(self.terms[name])):
                found[name] = evaluator_of(self.terms[name])
        return found

    def origin_of(self, parameter: Parameter) -> Origin:
        return parameter.origin or self.origin

    def derive(self, values: Values) -> dict[str, Any]:
        """The values, with each choice as its option's position, and every constant term."""
        given = tuple(map(values.__getitem__, self.inputs))
        try:
            return dict(self._lately_derived(given))
        except TypeError:  # an array is no key
            return self._derived(given)

    @cached_property
    def _lately_derived(self) -> Callable[[tuple[Any, ...]], dict[str, Any]]:
        """One move of a slider asks for the same values a dozen times."""
        return lru_cache(maxsize=32)(self._derived)

    @np.errstate(all="ignore")
    def _derived(self, given: tuple[Any, ...]) -> dict[str, Any]:
        known = dict(zip(self.inputs, given, strict=True))
        for name in self.parameters:
            known[name] = np.float64(known[name])
        for name, choice in self.choices.items():
            known[name] = [option.name for option in choice.options].index(known[name])
        for name, evaluator in self.constants.items():
            known[name] = evaluator(known)
        return known

    @np.errstate(all="ignore")
    def with_numbers(self, known: Values) -> dict[str, Any]:
        """Derived values together with the theory's own numbers. They may be arrays."""
        return {**known, **(self.theory.numbers(known) if self.theory else {})}

    def value_of(self, formula: str, known: Values) -> Any:
        """A formula of derived values and states, through whichever terms it needs."""
        if formula in known:
            return known[formula]
        formula = self.terms.get(formula, formula)
        if all(name in known for name in names_of(formula)):
            return evaluator_of(formula)(known)
        return self._with_terms(formula, dict(known))

    def _with_terms(self, formula: str, known: dict[str, Any]) -> Any:
        """Each term is added to `known`, and so computed once."""
        for name in names_of(formula):
            if name not in known:
                known[name] = self._with_terms(self.terms[name], known)
        return evaluator_of(formula)(known)

    def curve_of(self, column: str, known: Values) -> Any:
        """A column that cannot be negative may still be a difference of states, which has their error."""
        value = self.value_of(column, known)
        return value if self.columns[column].signed else np.maximum(value, 0.0)

    def turned(self, values: Values, name: str, value: Any) -> dict[str, Any]:
        """The values with one parameter or dial set, unchecked."""
        if name not in self.dials:
            return {**values, name: value}
        known = self.derive(values) | {WANTED: value}
        with np.errstate(all="ignore"):
            return {**values, **{moved: evaluate(formula, known) for moved, formula in self.dials[name].sets.items()}}

    def share_infected(self, population: Population, known: Values) -> Any:
        """NaN where the population is absent, or so nearly that the solvers no longer follow it."""
        total = np.asarray(self.value_of(population.total, known), dtype=float)
        return self.value_of(population.infected, known) / np.where(total > 1e-200, total, np.nan)
