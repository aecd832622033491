"""Columns that hold a part of a date, such as the year or the month, as numbers."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from chagas.arrays import Array
from chagas.tables.cells import number_in
from chagas.tables.columns import Column
from chagas.tables.dates import amount_in, month_named
from chagas.tables.sheets import Cell, has_value

Meaning = TypeVar("Meaning")

_ROMAN = {
    "I": 1,
    "II": 2,
    "III": 3,
    "IV": 4,
    "V": 5,
    "VI": 6,
    "VII": 7,
    "VIII": 8,
    "IX": 9,
    "X": 10,
    "XI": 11,
    "XII": 12,
}


def each_cell(column: Column, read: Callable[[Cell], Meaning | None]) -> list[Meaning | None]:
    """None for an empty cell. Times repeat, so each is read once."""
    meanings = {cell: read(cell) for cell in set(column.filled)}
    return [meanings.get(cell) for cell in column.cells]


def part_numbers(column: Column, role: str) -> Array:
    """NaN where a cell is empty or cannot be read."""

    def number(cell: Cell) -> float | None:
        if not isinstance(cell, str):
            return number_in(cell)
        amount = amount_in(cell)
        if amount and role.startswith(amount.unit):
            return number_in(amount.number)
        named = month_named(cell) if role == "month" else None
        return named or _ROMAN.get(cell) or number_in(cell.rstrip("*º°"))

    return np.array(each_cell(column, number), dtype=float)


def carried_down(numbers: Array) -> Array:
    """A cell merged over several rows has its value in the first of them."""
    sources = np.where(np.isnan(numbers), 0, np.arange(len(numbers)))
    return numbers[np.maximum.accumulate(sources)]


def restarts(larger: Array, smaller: Array) -> bool:
    """Whether the smaller unit ever falls as the larger one goes on."""
    known = ~np.isnan(larger + smaller)
    in_order = smaller[known][np.lexsort((smaller[known], larger[known]))]
    return bool((np.diff(in_order) < 0).any())


def varies_within(years: Array, column: Column) -> bool:
    pairs = {(year, cell) for year, cell in zip(years.tolist(), column.cells, strict=True) if has_value(cell)}
    return len(pairs) > len({year for year, _cell in pairs})
