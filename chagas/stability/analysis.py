"""The numbers and the steady states of a model at given values."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from chagas.definition.model import Model
from chagas.definition.parameters import Values
from chagas.definition.theory import Equilibrium, finite, on_boundary
from chagas.stability.characteristic import characteristic_roots
from chagas.text.language import plain


@dataclass(frozen=True)
class Analysis:
    """The long-run behaviour of a scenario. `to_dict` is its public form."""

    model: str
    numbers: Mapping[str, float | None]
    equilibria: tuple[Equilibrium, ...]
    verdict: str
    notes: tuple[str, ...] = ()
    last_year: Mapping[str, tuple[float, float]] = field(default_factory=dict)  # for models with no steady states

    def to_dict(self) -> dict[str, Any]:
        found = {
            "model": self.model,
            "verdict": plain(self.verdict),
            "notes": [plain(note) for note in self.notes],
            "numbers": {name: finite(number) for name, number in self.numbers.items()},
            "equilibria": [equilibrium.to_dict() for equilibrium in self.equilibria],
        }
        ranges = {name: {"min": low, "max": high} for name, (low, high) in self.last_year.items()}
        return found | ({"last_year": ranges} if ranges else {})


@np.errstate(all="ignore")
def with_numbers(model: Model, known: Values) -> dict[str, Any]:
    """Derived values together with the theory's own numbers. They may be arrays."""
    return {**known, **(model.theory.numbers(known) if model.theory else {})}


def _with_growth(model: Model, known: Values, equilibrium: Equilibrium) -> Equilibrium:
    assert model.theory is not None
    rightmost = max(characteristic_roots(model, known, equilibrium.state), key=lambda root: root.real)
    threshold = equilibrium.details.get(model.theory.threshold, known[model.theory.threshold])
    undecided = equilibrium.kind != "vector-free" and on_boundary(threshold) and abs(rightmost) < 1e-9
    return replace(equilibrium, growth_rate=0.0 if undecided else rightmost.real, frequency=abs(rightmost.imag))


@np.errstate(all="ignore")
def steady_states(model: Model, known: Values) -> tuple[Equilibrium, ...]:
    """`known` comes from `with_numbers`."""
    assert model.theory is not None
    return tuple(_with_growth(model, known, found) for found in model.theory.equilibria(known))


def attracting(found: tuple[Equilibrium, ...]) -> Equilibrium:
    """The most infected state that a run can end at, or cycle around. It stands for the scenario in sweeps."""
    return [each for each in found if each.stable or each.frequency or each is found[-1]][-1]


def analyse_values(model: Model, values: Values) -> Analysis:
    assert model.theory is not None
    known = with_numbers(model, model.derive(values))
    found = steady_states(model, known)
    with np.errstate(all="ignore"):
        verdict, *notes = model.theory.verdict(known, found)
    numbers = {number.name: float(known[number.name]) for number in model.numbers}
    return Analysis(model.name, numbers, found, verdict, tuple(notes))
