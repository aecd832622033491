"""The numbers and the steady states of a model at given values."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from chagas.definition.model import Model
from chagas.definition.parameters import Values
from chagas.definition.parts import Span
from chagas.definition.theory import Equilibrium, finite, on_boundary
from chagas.stability.characteristic import characteristic_roots
from chagas.text.columns import in_columns
from chagas.text.language import plain
from chagas.text.numerals import show


@dataclass(frozen=True, repr=False)
class Analysis:
    """The long-run behaviour of a scenario. `to_dict` is its public form."""

    model: str
    numbers: Mapping[str, float | None]
    equilibria: tuple[Equilibrium, ...]
    verdict: str
    notes: tuple[str, ...] = ()
    last_year: Mapping[str, Span] = field(default_factory=dict)  # of each column, for a model with no theory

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

    def __repr__(self) -> str:
        """What a notebook and the command line show. Its names are those of `to_dict`."""
        words = [plain(sentence) for sentence in (self.verdict, *self.notes)]
        numbers = in_columns([[name, _cell(number)] for name, number in self.numbers.items()])
        spans = [[name, *map(_cell, span)] for name, span in self.last_year.items()]
        last_year = in_columns([["last_year", "min", "max"], *spans]) if spans else []
        parts = [words, numbers, _table_of(self.equilibria), last_year]
        return "\n\n".join("\n".join(lines) for lines in parts if lines)


def _cell(value: float | str | None) -> str:
    return value if isinstance(value, str) else show(value, 5)


def _table_of(equilibria: tuple[Equilibrium, ...]) -> list[str]:
    """A column for each."""
    if not equilibria:
        return []
    columns = [
        {"stable": "yes" if each.stable else "no", **each.state, "growth_rate": each.growth_rate, **each.details}
        for each in equilibria
    ]
    names = dict.fromkeys(name for column in columns for name in column)
    rows = [[name, *(_cell(column.get(name, "")) for column in columns)] for name in names]
    return in_columns([["equilibria", *(each.kind for each in equilibria)], *rows])


def _completed(model: Model, known: Values, equilibrium: Equilibrium) -> Equilibrium:
    """With every column, and with its growth rate."""
    assert model.theory is not None
    state = dict(equilibrium.state)
    state |= {
        each.name: float(model.value_of(each.name, {**known, **state})) for each in model.sums if each.name not in state
    }
    rightmost = max(characteristic_roots(model, known, equilibrium.state), key=lambda root: root.real)
    threshold = equilibrium.details.get(model.theory.threshold, known[model.theory.threshold])
    undecided = equilibrium.kind != "vector-free" and on_boundary(threshold) and abs(rightmost) < 1e-9
    return replace(
        equilibrium, state=state, growth_rate=0.0 if undecided else rightmost.real, frequency=abs(rightmost.imag)
    )


@np.errstate(all="ignore")
def steady_states(model: Model, known: Values) -> tuple[Equilibrium, ...]:
    """`known` comes from `Model.with_numbers`."""
    assert model.theory and model.theory.equilibria
    return tuple(_completed(model, known, found) for found in model.theory.equilibria(known))


def attracting(found: tuple[Equilibrium, ...]) -> Equilibrium:
    """The most infected state that a run can end at, or cycle around. It stands for the scenario in sweeps."""
    return [each for each in found if each.stable or each.frequency or each is found[-1]][-1]


def analyse_values(model: Model, values: Values) -> Analysis:
    assert model.theory and model.theory.verdict
    known = model.with_numbers(model.derive(values))
    found = steady_states(model, known)
    with np.errstate(all="ignore"):
        verdict, *notes = model.theory.verdict(known, found)
    numbers = {number.name: float(known[number.name]) for number in model.numbers}
    return Analysis(model.name, numbers, found, verdict, tuple(notes))
