"""Which rows under a header are data, and which are comments, totals or footnotes."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from chagas.properties import cached_property
from chagas.tables import vocabulary
from chagas.tables.cells import number_in
from chagas.tables.dates import could_be_time
from chagas.tables.sheets import Cell, Row, Uncomputed, has_value
from chagas.tables.vocabulary import folded
from chagas.text.language import Text

ABOVE = Text("Passed over above the table: {rows}.")
UNITS = Text("Read as units: {rows}.")
COMMENT = Text("Passed over as comments: {rows}.")
REPEATED = Text("Passed over as the header again: {rows}.")
TOTAL = Text("Passed over as totals: {rows}.")
NO_TIME = Text("Passed over, as the time is unknown: {rows}.")
NO_VALUES = Text("Passed over, with no values: {rows}.")
FOOTNOTE = Text("Passed over as sources or footnotes: {rows}.")

_HASH = re.compile(r"#(?![A-Z/0]+[!?]$|#+$)")  # a spreadsheet's errors, such as #DIV/0!, are bad cells


@dataclass(frozen=True)
class Key:
    """What tells a row of data from a footnote: its time, or in a survey its age."""

    columns: Sequence[int]
    could_be: Callable[[Cell], bool] = could_be_time
    unknown: Text = NO_TIME  # why a row is passed over that says that it has none


@dataclass(frozen=True)
class Body:
    rows: list[Row]
    passed_over: dict[Text, list[Row]]


def _begins(cell: Cell, pattern: re.Pattern[str]) -> bool:
    return isinstance(cell, str) and not cell[0].isdigit() and pattern.match(folded(cell[:80])) is not None


def is_hashed(row: Row) -> bool:
    return isinstance(row.cells[0], str) and _HASH.match(row.cells[0]) is not None


class _Sorter:
    def __init__(self, names: Row, rows: Sequence[Row], key: Key) -> None:
        self.names = names
        self.key = key
        plain = [row.cells[0] for row in rows if has_value(row.cells[0]) and not is_hashed(row)]
        self.begins_with_text = 0 not in key.columns and not (plain and all(map(key.could_be, plain[:50])))
        self.only_totals = all(self._says_total(row) for row in rows if self._has_key(row))
        self.rows = rows

    @cached_property
    def texts_in_data(self) -> set[tuple[int, Cell]]:
        return {(index, cell) for row in self.rows[:1000] if self._has_key(row) for index, cell in enumerate(row.cells)}

    def _has_key(self, row: Row) -> bool:
        return any(self.key.could_be(row.cell(i)) or isinstance(row.cell(i), Uncomputed) for i in self.key.columns)

    def _says_total(self, row: Row) -> bool:
        """A remark to the right of the numbers may speak of a total too."""
        labels = row.cells[: max(self.key.columns) + 2]
        return any(_begins(cell, vocabulary.TOTAL) for cell in labels)

    def reason(self, row: Row) -> Text | None:
        if row.cells == self.names.cells:
            return REPEATED
        if not any(map(has_value, row.cells)):
            return NO_VALUES
        if is_hashed(row) and not (self.begins_with_text and self._has_key(row)):
            return COMMENT
        if self._says_total(row) and not (self.only_totals and self._has_key(row)):
            return TOTAL
        if any(_begins(row.cell(i), vocabulary.NO_TIME) for i in self.key.columns):
            return self.key.unknown
        first = next(cell for cell in row.cells if has_value(cell))
        if _begins(first, vocabulary.SUMMARY) and not self._has_key(row):
            return TOTAL
        return None

    def is_footnote(self, row: Row) -> bool:
        """Numbers beside a time that cannot be read are a mistake to report, unless the row begins as notes do."""
        first, *rest = (cell for cell in row.cells if has_value(cell))
        if not isinstance(first, str) or self.key.could_be(first):
            return False
        if not has_value(row.cells[0]) and (row.cells.index(first), first) in self.texts_in_data:
            return False  # such as the result of someone whose age is unknown
        numbers = sum(number_in(cell) is not None for cell in rest)
        if self._has_key(row):
            return numbers < 2 and _begins(first, vocabulary.FOOTNOTE)
        return not numbers or _begins(first, vocabulary.FOOTNOTE)


def body_of(names: Row, rows: Sequence[Row], key: Key) -> Body:
    sorter = _Sorter(names, rows, key)
    kept: list[Row] = []
    passed_over: dict[Text, list[Row]] = {}
    for row in rows:
        if reason := sorter.reason(row):
            passed_over.setdefault(reason, []).append(row)
        else:
            kept.append(row)
    while len(kept) > 1 and sorter.is_footnote(kept[-1]):
        passed_over.setdefault(FOOTNOTE, []).append(kept.pop())
    return Body(kept, passed_over)
