"""The ages that one cell spells: `7`, `0-4`, `5 a 9`, `<1`, `60+`, `[5,10)` or `6-11 meses`."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from chagas.tables.cells import number_in, text_of
from chagas.tables.dates import is_date, short_date_in
from chagas.tables.sheets import Cell, has_value
from chagas.tables.survey import OLDEST
from chagas.tables.vocabulary import TIME_UNITS, folded

PER_YEAR = {"year": 1, "month": 12, "week": 365 / 7, "day": 365}
_SERIAL_DATES = (30_000, 60_000)  # 1982 to 2064, as a spreadsheet counts days

_FILLER = re.compile(r"\b(?:de|del|from|entre|between|ages?|aged|old|of|edad|idade|than|que)\b")
_WORD = re.compile(r"[a-z]+\.?")
_UNITS = {word: unit for word, unit in TIME_UNITS.items() if unit in PER_YEAR} | {"m": "month", "mos": "month"}
_N = r"(\d{1,4}(?:[.,]\d+)?)"
_MORE = r"(?:\+|plus|(?:and|or|y|o|e|ou|&) ?(?:over|older|above|more|up|mas|mais|mayor(?:es)?|\+)|en adelante|-)"
_BETWEEN = re.compile(rf"{_N} ?(?:-+|_|a|to|al|ate|hasta|y|e|and) ?{_N}")
_SHORT_OF = re.compile(rf"{_N} ?(?:\|-+|⊢|(?:-|a|to) ?(?:<|menos|under)) ?{_N}")
_BRACKETS = re.compile(r"([\[(]) ?(-?\d+(?:\.\d+)?) ?[,;-] ?(\d+(?:\.\d+)?|inf) ?([\])])")
_UNDER = re.compile(rf"(?:<|under|below|less|younger|menor(?:es)?(?: a)?|menos) ?{_N}")
_AT_MOST = re.compile(rf"(?:<=|=<|≤|up to|hasta|ate) ?{_N}")
_OVER = re.compile(rf"(?:>|over|above|older|more|mayor(?:es)?(?: a)?|maior(?:es)?|mas|mais|acima) ?{_N}")
_AT_LEAST = re.compile(rf"(?:>=|=>|≥|\+) ?{_N}|{_N} ?{_MORE}")


class Band(NamedTuple):
    """In completed years."""

    youngest: float
    oldest: float  # infinite where the band has no end


def _numbers(found: re.Match[str]) -> list[float]:
    return [float(text.replace(",", ".")) for text in found.groups() if text]


def _in_brackets(found: re.Match[str]) -> tuple[float, float]:
    """As R's `cut` and pandas write them."""
    opening, low, high, closing = found.groups()
    first = math.floor(float(low)) + 1 if opening == "(" else float(low)
    last = float(high) if closing == "]" or high == "inf" else math.ceil(float(high)) - 1
    return max(first, 0), last


def _ends(text: str) -> tuple[float, float] | None:
    """The first and the last whole unit."""
    if found := _BRACKETS.fullmatch(text):
        return _in_brackets(found)
    if found := _BETWEEN.fullmatch(text):
        first, last = _numbers(found)
        return first, last
    if found := _SHORT_OF.fullmatch(text):
        first, last = _numbers(found)
        return first, math.ceil(last) - 1
    if found := _UNDER.fullmatch(text):
        return 0, math.ceil(_numbers(found)[0]) - 1
    if found := _AT_MOST.fullmatch(text):
        return 0, _numbers(found)[0]
    if found := _OVER.fullmatch(text):
        return _numbers(found)[0] + 1, math.inf
    if found := _AT_LEAST.fullmatch(text):
        return _numbers(found)[0], math.inf
    number = number_in(text, "," if "," in text else ".")
    return None if number is None else (number, number)


def _without_units(text: str) -> tuple[str, list[str]]:
    units = [_UNITS[word] for found in _WORD.findall(text) if (word := found.rstrip(".")) in _UNITS]
    rest = _WORD.sub(lambda found: " " if found[0].rstrip(".") in _UNITS else found[0], text)
    return re.sub(r"(?<=\d) ?[ya]$", "", " ".join(rest.split())), units


def _completed(amount: float, unit: str) -> float:
    return amount if math.isinf(amount) else math.floor(amount / PER_YEAR[unit])


def band_in(cell: Cell, unit: str = "year") -> Band | None:
    """`unit` is the column's, and holds unless the cell names its own."""
    if isinstance(cell, float):
        return Band(_completed(cell, unit), _completed(cell, unit))
    if not isinstance(cell, str) or len(cell) > 60:
        return None
    text = re.sub("[–—−‐‑]", "-", folded(cell)).removeprefix("'").removeprefix("=").strip('"* ')
    text, units = _without_units(_FILLER.sub(" ", text))
    ends = None if "%" in text else _ends(text)
    if ends is None:
        return None
    first_unit, last_unit = (units[0], units[-1]) if units else (unit, unit)
    return Band(_completed(ends[0], first_unit), _completed(ends[1], last_unit))


def was_made_a_date(cell: Cell) -> bool:
    """As a spreadsheet makes `5-Sep` of `5-9`, and then may show its serial number."""
    if not has_value(cell):
        return False
    number = number_in(cell)
    if number is not None:
        return _SERIAL_DATES[0] < number < _SERIAL_DATES[1]
    has_slash = "/" in text_of(cell)
    short = short_date_in(cell)
    return is_date(cell) or short is not None and (short.month_at is not None or has_slash)


def could_be_age(cell: Cell) -> bool:
    return band_in(cell) is not None or was_made_a_date(cell)


def holds_bands(cells: Sequence[Cell]) -> bool:
    """Tell whether most cells span several years of age, as under a header such as `Años` that names no age."""
    bands = [band_in(cell) for cell in cells[:20] if has_value(cell)]
    return 2 * sum(bool(band and band.youngest < min(band.oldest, OLDEST)) for band in bands) > len(bands)
