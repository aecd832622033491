"""From the bytes of a text file to rows of cells."""

import codecs
import csv
import re
from functools import partial
from itertools import islice

from chagas.errors import InvalidInput
from chagas.tables.sheets import MOST_ROWS, TOP_ROWS, Row, Sheet, not_a_table, tidy_rows, too_long
from chagas.text.language import _

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DELIMITERS = "\t;|,"  # a comma comes last, as it may be a decimal mark
_NUMERIC = re.compile(r"[-+.,'\s]*\d[-+.,'\s\deE%±]*")


def decoded(data: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else Windows-1252."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    if data[:400].count(0) > len(data[:400]) / 4:
        little_endian = data[1:400:2].count(0) > data[:400:2].count(0)
        return data.decode("utf-16-le" if little_endian else "utf-16-be", errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def _lines_split(lines: list[str], delimiter: str) -> tuple[int, int]:
    """How many lines it splits, and in how many of those it sets a number apart."""
    rows = [next(csv.reader([line[:5000]], delimiter=delimiter, skipinitialspace=True)) for line in lines]
    split = [cells for cells in rows if len(cells) > 1 and '" "' not in "".join(cells)]  # as R parts quoted cells
    return len(split), sum(any(_NUMERIC.fullmatch(cell) for cell in cells) for cells in split)


def _delimiters(lines: list[str]) -> list[str]:
    """First the one that sets numbers apart in most lines, since the sentences around a table hold commas too."""
    sample = list(islice((line for line in lines if line.strip() and not line.startswith("# ")), 200))
    split, with_numbers = zip(*(_lines_split(sample, each) for each in _DELIMITERS), strict=True)
    scores = dict(zip(_DELIMITERS, with_numbers if any(with_numbers) else split, strict=True))
    present = [each for each in _DELIMITERS if scores[each]]
    return [*sorted(present, key=lambda each: scores[each] < 0.6 * max(scores.values())), " "]


def _rows(lines: list[str], delimiter: str) -> list[Row]:
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    try:
        return tidy_rows((reader.line_num, row) for row in reader if row)
    except csv.Error:
        raise InvalidInput(_("Row {row} has a quotation mark that is never closed.", row=reader.line_num)) from None


def _rows_if_any(lines: list[str], delimiter: str) -> list[Row]:
    """A second try, whose failure must not hide what was wrong with the first."""
    try:
        return _rows(lines, delimiter)
    except InvalidInput:
        return []


def text_sheets(data: bytes) -> list[Sheet]:
    """The file by its likeliest delimiter, then by the others, and last by spaces, as R and NumPy write."""
    text = decoded(data).rstrip("\x00")
    if "\x00" in text:
        raise not_a_table()
    lines = re.split(r"\r\n|\r|\n", text)
    declared = re.fullmatch(r'"?sep=([\t;,|])"?', lines[0])
    if declared:
        lines[0] = ""
    if sum(1 for line in lines if line.strip(" \t;,|")) > MOST_ROWS + TOP_ROWS:
        raise too_long()
    likeliest, *others = [declared[1]] if declared else _delimiters(lines)
    return [
        Sheet(partial(_rows, lines, likeliest), delimiter=likeliest),
        *(Sheet(partial(_rows_if_any, lines, each), delimiter=each) for each in others),
    ]
