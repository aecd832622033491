"""A sheet's rows of cells, whatever file they came from, and the limits on their size."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, NamedTuple

from chagas.errors import InvalidInput
from chagas.text.language import _
from chagas.text.numerals import show

MOST_BYTES = 5 * 1024 * 1024
MOST_ROWS = 50_000
MOST_COLUMNS = 200
TOP_ROWS = 50  # within which the header must be

_DASHES = {"-", "--", "–", "—"}
_NO_VALUE = {"na", "n/a", "#n/a", "nan", "null", "none", "nd", "n/d", "#n/d", "s/d", "n.a.", ".", "..", "...", "…", "?"}
_INVISIBLE = re.compile("[\ufeff\u200b\x1a]")


@dataclass(frozen=True)
class Missing:
    """A cell that says there is no value, such as NA or a dash."""

    text: str

    @property
    def is_dash(self) -> bool:
        return self.text in _DASHES

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Uncomputed:
    """A formula that was saved without its result."""

    address: str

    def __str__(self) -> str:
        return "=…"


Cell = str | float | datetime | Missing | Uncomputed | None


class Row(NamedTuple):
    number: int  # in the file
    cells: list[Cell]

    def cell(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else None


@dataclass(frozen=True)
class Sheet:
    """Its rows are read on demand, as most sheets of a workbook are never needed."""

    rows: Callable[[], list[Row]]  # without the empty ones
    name: str = ""  # a text file's has none
    hidden: bool = False
    delimiter: str = ""


def has_value(cell: Cell) -> bool:
    return cell is not None and not isinstance(cell, Missing)


def too_large() -> InvalidInput:
    return InvalidInput(_("The file is over the limit of 5 MB, which also holds for a workbook once unpacked."))


def too_long() -> InvalidInput:
    return InvalidInput(_("The table is over the limit of {most} rows.", most=show(MOST_ROWS)))


def too_wide() -> InvalidInput:
    return InvalidInput(_("The table is over the limit of {most} columns.", most=MOST_COLUMNS))


def not_a_table() -> InvalidInput:
    return InvalidInput(_("This is not a table. Save it as CSV or as xlsx."))


def _tidy(value: Any) -> Cell:
    if value is None or isinstance(value, datetime | Uncomputed):
        return value
    if isinstance(value, date):
        return datetime(value.year, value.month, value.day)
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300:
        return float(value)
    text = " ".join(_INVISIBLE.sub("", str(value)).split())
    if text in _DASHES or text.lower() in _NO_VALUE:
        return Missing(text)
    return text or None


def tidy_rows(numbered: Iterable[tuple[int, Sequence[Any]]]) -> list[Row]:
    rows: list[Row] = []
    for number, values in numbered:
        if values.count(None) + values.count("") == len(values):
            continue
        if any(values[MOST_COLUMNS:]):
            raise too_wide()
        cells = [_tidy(value) for value in values[:MOST_COLUMNS]]
        if cells.count(None) < len(cells):
            rows.append(Row(number, cells))
        if len(rows) > MOST_ROWS + TOP_ROWS:
            raise too_long()
    return rows
