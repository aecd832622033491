"""A column's cells as numbers. The column, the file or the delimiter settles whether 1,500 is thousands."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from chagas.arrays import Array
from chagas.properties import cached_property
from chagas.tables.cells import could_be_thousands, decimal_mark_of, number_in
from chagas.tables.columns import Column
from chagas.tables.options import DECIMAL_MARKS, Ambiguous, Answer, Note
from chagas.tables.sheets import has_value
from chagas.text.language import _, quoted
from chagas.text.numerals import show

LARGEST = 1e15


class Numbers(NamedTuple):
    values: Array  # NaN where a cell has none
    notes: list[Note]


@dataclass(frozen=True)
class Marks:
    """What is known of the file's decimal mark."""

    chosen: str | None
    delimiter: str
    columns: Sequence[Column]  # of numbers, and in use

    @cached_property
    def proven(self) -> str | None:
        return decimal_mark_of(cell for column in self.columns for cell in column.cells)


def _answer(mark: str) -> Answer:
    if mark == ".":
        return Answer(_("The decimal mark is a point"), "decimal", "point")
    return Answer(_("The decimal mark is a comma"), "decimal", "comma")


def _likely_mark(column: Column, role: str, open_cell: str, delimiter: str) -> tuple[str, list[Note]]:
    """Where no cell proves it. Only thousands get a note, as they make a number a thousand times larger."""
    mark, other = (".", ",") if "." in open_cell else (",", ".")
    digits = [len(cell) for cell in column.cells if isinstance(cell, str) and cell.isdigit() and cell != "0"]
    longest = max(digits, default=0)
    beside_hundreds = role != "year" and longest == 3
    usual = {",": ".", ";": ","}.get(delimiter)
    if role.endswith((":percent", ":fraction")) or longest > 3 or usual == mark == "." and not beside_hundreds:
        return mark, []
    if usual == other or beside_hundreds and usual != mark:
        told = _("{text} was read as {number}.", text=quoted(open_cell), number=open_cell.replace(mark, ""))
        return other, [Note(told, (_answer(mark),))]
    question = _(
        "In column {column}, {text} can be a decimal or thousands.",
        column=quoted(column.header),
        text=quoted(open_cell),
    )
    raise Ambiguous(question, "decimal", _answer("."), _answer(","))


def _decimal_mark(column: Column, role: str, marks: Marks) -> tuple[str, list[Note]]:
    open_cell = next((str(cell) for cell in column.cells if could_be_thousands(cell)), None)
    if open_cell is None:
        return ".", []
    if marks.chosen:
        return DECIMAL_MARKS[marks.chosen], []
    if proven := decimal_mark_of(column.cells) or marks.proven:
        return proven, []
    return _likely_mark(column, role, open_cell, marks.delimiter)


def numbers_of(column: Column, role: str, marks: Marks, most: float = LARGEST, *, signed: bool = False) -> Numbers:
    mark, notes = _decimal_mark(column, role, marks)
    values = np.full(len(column.cells), np.nan)
    for place, cell in enumerate(column.cells):
        if has_value(cell):
            number = number_in(cell, mark)
            if number is None:
                raise column.refusal(place, _("is not a number."))
            if not 0 <= (abs(number) if signed else number) <= most:
                raise column.refusal(place, _("is not between 0 and {most}.", most=show(most)))
            values[place] = number
    return Numbers(values, notes)
