"""From the bytes of a text file or a workbook to rows of cells."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from itertools import islice
from typing import Any

from chagas.errors import InvalidInput
from chagas.language import _
from chagas.numerals import show

MOST_BYTES = 5 * 1024 * 1024
MOST_ROWS = 50_000
MOST_COLUMNS = 200
TOP_ROWS = 50  # within which the header must be
_MISSING = {
    "",
    "na",
    "n/a",
    "#n/a",
    "nan",
    "null",
    "none",
    "nd",
    "n/d",
    "#n/d",
    "s/d",
    "n.a.",
    "-",
    "--",
    "–",
    "—",
    ".",
    "?",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

Cell = str | float | datetime | None
Row = tuple[int, list[Cell]]  # its number in the file, and its cells


@dataclass(frozen=True)
class Sheet:
    rows: list[Row]  # without the empty ones
    delimiter: str = ""


def too_large() -> InvalidInput:
    return InvalidInput(_("The file is over the limit of 5 MB, which also holds for a workbook once unpacked."))


def too_long() -> InvalidInput:
    return InvalidInput(_("The table is over the limit of {most} rows.", most=show(MOST_ROWS)))


def _tidy(value: Any) -> Cell:
    if value is None or isinstance(value, datetime):
        return value
    if isinstance(value, date):
        return datetime(value.year, value.month, value.day)
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300:
        return float(value)
    text = " ".join(re.sub("[\ufeff\u200b\x1a]", "", str(value)).split())
    return None if text.lower() in _MISSING else text


def _rows(numbered: Iterable[tuple[int, Sequence[Any]]]) -> list[Row]:
    rows: list[Row] = []
    for number, values in numbered:
        if values.count(None) + values.count("") == len(values):
            continue
        if any(values[MOST_COLUMNS:]):
            raise InvalidInput(_("The table is over the limit of {most} columns.", most=MOST_COLUMNS))
        cells = [_tidy(value) for value in values[:MOST_COLUMNS]]
        if cells.count(None) < len(cells):
            rows.append((number, cells))
        if len(rows) > MOST_ROWS + TOP_ROWS:
            raise too_long()
    return rows


def decoded(data: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else Windows-1252."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    if data[:400].count(0) > len(data[:400]) / 4:
        return data.decode(
            "utf-16-le" if data[1:400:2].count(0) > data[:400:2].count(0) else "utf-16-be", errors="replace"
        )
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def _delimiter(lines: list[str]) -> str:
    """The one that splits most lines alike. A comma comes last, as it may be a decimal mark."""
    sample = list(islice((line for line in lines if line.strip() and not line.startswith("#")), 200))

    def agreeing(delimiter: str) -> int:
        widths = Counter(
            len(next(csv.reader([line[:5000]], delimiter=delimiter, skipinitialspace=True))) for line in sample
        )
        return sum(count for width, count in widths.items() if width > 1)

    scores = {delimiter: agreeing(delimiter) for delimiter in "\t;|,"}
    return next((each for each, score in scores.items() if score > 0 and score >= 0.6 * max(scores.values())), " ")


def _text_sheet(data: bytes) -> Sheet:
    text = decoded(data).rstrip("\x00")
    if "\x00" in text:
        raise InvalidInput(_("This is not a table. Save it as CSV or as xlsx."))
    lines = re.split(r"\r\n|\r|\n", text)
    declared = re.fullmatch(r'"?sep=([\t;,|])"?', lines[0])
    lines[0] = "" if declared else lines[0]
    if sum(1 for line in lines if line.strip(" \t;,|")) > MOST_ROWS + TOP_ROWS:
        raise too_long()
    delimiter = declared[1] if declared else _delimiter(lines)
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    try:
        return Sheet(_rows((reader.line_num, row) for row in reader if row), delimiter)
    except csv.Error:
        raise InvalidInput(_("Row {row} has a quotation mark that is never closed.", row=reader.line_num)) from None


def _shown(cell: Any) -> Any:
    """A cell that the spreadsheet shows as 35% holds 0.35."""
    if isinstance(cell.value, int | float) and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or ""):
        return f"{100 * cell.value:.12e}%"
    return cell.value


def _workbook_sheets(data: bytes) -> Iterator[Sheet]:
    import openpyxl  # slow to import

    try:
        if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist()) > MOST_BYTES:
            raise too_large()
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        for sheet in book.worksheets[:20]:
            sheet.reset_dimensions()  # some programs write them wrongly
            cells = enumerate(islice(sheet.iter_rows(), 2**20), start=1)
            yield Sheet(
                _rows((number, [_shown(cell) for cell in row[: MOST_COLUMNS + 50]]) for number, row in cells if row)
            )
    except InvalidInput:
        raise
    except Exception:  # openpyxl has no error of its own for a damaged file
        raise InvalidInput(_("This is not a table. Save it as CSV or as xlsx.")) from None


def sheets_of(data: bytes) -> Iterator[Sheet]:
    if len(data) > MOST_BYTES:
        raise too_large()
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InvalidInput(_("This is an old Excel file, or one with a password. Save it as CSV or as xlsx."))
    return _workbook_sheets(data) if data.startswith(b"PK\x03\x04") else iter([_text_sheet(data)])
