"""From the bytes of an xlsx workbook to rows of cells."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import Any

from chagas.errors import InvalidInput
from chagas.tables.sheets import MOST_BYTES, MOST_COLUMNS, Row, Sheet, Uncomputed, not_a_table, tidy_rows, too_large

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_COMPUTE_ON_OPENING = re.compile(rb'fullCalcOnLoad="(?:1|true)"')


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InvalidInput:
        raise
    except Exception:  # openpyxl has no error of its own for a damaged file
        raise not_a_table() from None


def _cells(sheet: Any) -> Iterator[tuple[int, Any]]:
    sheet.reset_dimensions()  # some programs write them wrongly
    for number, row in enumerate(islice(sheet.iter_rows(), 2**20), start=1):
        if row:
            yield number, row[: MOST_COLUMNS + 50]


def _shown(cell: Any) -> Any:
    """A cell that the spreadsheet shows as 35% holds 0.35."""
    if isinstance(cell.value, int | float) and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or ""):
        return f"{100 * cell.value:.12e}%"
    return cell.value


class _Workbook:
    """openpyxl gives either the formulas or their results, so a workbook with formulas is opened twice."""

    def __init__(self, data: bytes) -> None:
        import openpyxl  # slow to import

        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(part.file_size for part in archive.infolist()) > MOST_BYTES:
            raise too_large()
        parts = [archive.read(name) for name in archive.namelist() if name.endswith(".xml")]
        load = partial(openpyxl.load_workbook, read_only=True)
        self.results = load(io.BytesIO(data), data_only=True)
        self.formulas = load(io.BytesIO(data)) if any(map(_FORMULA.search, parts)) else None
        self.asks_to_be_computed = any(map(_COMPUTE_ON_OPENING.search, parts))

    def _never_computed(self, name: str) -> set[str]:
        """The addresses of formulas with no result. XlsxWriter gives every formula a 0, and asks for computing."""
        if self.formulas is None:
            return set()
        formulas = {cell.coordinate for _n, row in _cells(self.formulas[name]) for cell in row if cell.data_type == "f"}
        results = {
            cell.coordinate: cell.value
            for _n, row in _cells(self.results[name])
            for cell in row
            if getattr(cell, "coordinate", None) in formulas and cell.data_type != "str"  # "str" is an empty text
        }
        if self.asks_to_be_computed and not any(results.values()):
            return set(results)
        return {address for address, value in results.items() if value is None}

    def rows(self, name: str) -> list[Row]:
        with _refusing_damage():
            uncomputed = self._never_computed(name)

            def value(cell: Any) -> Any:
                if uncomputed and getattr(cell, "coordinate", None) in uncomputed:
                    return Uncomputed(cell.coordinate)
                return _shown(cell)

            return tidy_rows((number, [value(cell) for cell in row]) for number, row in _cells(self.results[name]))


def workbook_sheets(data: bytes) -> list[Sheet]:
    with _refusing_damage():
        book = _Workbook(data)
        return [
            Sheet(partial(book.rows, each.title), name=each.title, hidden=each.sheet_state != "visible")
            for each in book.results.worksheets
        ]
