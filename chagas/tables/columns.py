"""A table as named columns, each of which knows where its cells are in the file."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from chagas.errors import InvalidInput
from chagas.properties import cached_property
from chagas.tables.cells import text_of
from chagas.tables.options import Note
from chagas.tables.sheets import Cell, Row, Uncomputed, has_value
from chagas.text.language import Text, _, quoted
from chagas.text.numerals import show

_MOST_LISTED = 12


@dataclass(frozen=True, eq=False)
class Column:
    header: str  # unique in its table
    cells: list[Cell]
    rows: Sequence[int]  # each cell's row in the file
    meaning: str = ""  # the header as it is written, with its unit
    above: Sequence[str] = ()  # what stands above each cell in the file, where that is not the header

    @cached_property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if has_value(cell)]

    def only(self, places: Sequence[int]) -> "Column":
        return replace(
            self,
            cells=[self.cells[place] for place in places],
            rows=[self.rows[place] for place in places],
            above=[self.above[place] for place in places] if self.above else (),
        )

    def passing_over(self, marked: Iterable[object], reason: Text) -> list[Note]:
        """Return a note on the rows that are marked, if any are."""
        rows = tuple(row for row, is_marked in zip(self.rows, marked, strict=True) if is_marked)
        return [Note(str(reason).format(rows=rows_named(rows)), left_out=rows)] if rows else []

    def refusal(self, place: int, problem: str) -> InvalidInput:
        cell = self.cells[place]
        if isinstance(cell, Uncomputed):
            return InvalidInput(
                _(
                    "Cell {cell} holds a formula that was never computed. Open the workbook in a spreadsheet program "
                    "and save it.",
                    cell=cell.address,
                )
            )
        where = {"row": self.rows[place], "column": quoted(self.above[place] if self.above else self.header)}
        if not has_value(cell):
            return InvalidInput(_("Row {row}, column {column} is empty, but the row has observations.", **where))
        text = quoted(text_of(cell))
        return InvalidInput(_("Row {row}, column {column}: {text} {problem}", text=text, problem=problem, **where))


@dataclass(frozen=True)
class Extent:
    """The table itself, and notes on what stands around it."""

    columns: list[Column]
    notes: list[Note]
    passed_over: Mapping[Text, Sequence[Row]] = field(default_factory=dict)  # by the reason; a cell for each column

    @property
    def rows_passed_over(self) -> list[Row]:
        return [row for rows in self.passed_over.values() for row in rows]


def listed(names: Sequence[str]) -> str:
    shown = ", ".join(map(quoted, names[:_MOST_LISTED]))
    if len(names) <= _MOST_LISTED:
        return shown
    return _("{names} and {count} more", names=shown, count=len(names) - _MOST_LISTED)


def rows_named(numbers: Sequence[int]) -> str:
    distinct = sorted(set(numbers))
    if len(distinct) == 1:
        return _("row {row}", row=distinct[0])
    if len(distinct) <= 6:
        return _("rows {rows}", rows=", ".join(map(str, distinct)))
    return _("{count} rows, from row {row} on", count=show(len(distinct), 9), row=distinct[0])


def unique_headers(names: Sequence[str]) -> list[str]:
    """An empty or repeated name gets its column's number."""
    headers: dict[str, None] = {}
    for number, name in enumerate(names, start=1):
        header = name
        while not header or header in headers:
            header = f"{header} #{number}".strip()
        headers[header] = None
    return list(headers)
