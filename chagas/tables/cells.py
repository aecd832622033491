"""Numbers and dates in a table's cells. What one cell leaves open, its column or the file may settle."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import datetime, timedelta
from functools import cache
from typing import Literal

from babel.dates import get_day_names, get_month_names

from chagas.errors import InvalidInput
from chagas.language import LANGUAGES
from chagas.numerals import read_exact, read_typed
from chagas.tables.sheets import Cell

_WIDTHS: tuple[Literal["wide", "abbreviated"], ...] = ("wide", "abbreviated")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_CLOCK = re.compile(
    r"(?:[t ]|, )(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([ap])?(?:\.? ?m\.?)? ?(?:z|utc|gmt|[+-]\d\d:?\d\d)?$"
)


def folded(text: str) -> str:
    """Without letter case and accents."""
    return "".join(c for c in unicodedata.normalize("NFKD", text.lower()) if not unicodedata.combining(c))


def could_be_thousands(cell: Cell) -> bool:
    return isinstance(cell, str) and _EITHER.fullmatch(cell) is not None


def decimal_mark_of(cells: Iterable[Cell]) -> str | None:
    """The mark that most of these cells prove to be the decimal one."""
    votes = {".": 0, ",": 0}
    for cell in cells:
        if isinstance(cell, str) and not could_be_thousands(cell) and re.fullmatch(r"[-+\d., 'eE%]+", cell):
            marks = re.findall("[.,]", cell)
            if marks:
                votes[marks[-1] if marks.count(marks[-1]) == 1 else ".,".replace(marks[-1], "")] += 1
    return max(votes, key=lambda mark: votes[mark]) if any(votes.values()) else None


def number_in(cell: Cell, decimal: str) -> float:
    if isinstance(cell, float):
        return cell
    text = str(cell).removeprefix("'").rstrip("% ")
    if could_be_thousands(text):
        return read_typed(text, count=decimal not in text)
    if "/" in text or isinstance(cell, datetime):
        raise InvalidInput(text)
    try:
        return read_exact(text)
    except InvalidInput:
        return read_typed(text)


@cache
def _calendar_words() -> dict[str, int]:
    """Each month's number by its names, and 0 for words that a date may hold besides."""
    words = dict.fromkeys(("de", "del", "of", "st", "nd", "rd", "th", "o", "feira"), 0)
    for language in LANGUAGES:
        for width in _WIDTHS:
            words |= {
                folded(name).split("-")[0].strip("."): 0 for name in get_day_names(width, locale=language).values()
            }
    for language in LANGUAGES:
        for width in _WIDTHS:
            words |= {folded(name).strip("."): month for month, name in get_month_names(width, locale=language).items()}
    return words


def _year(text: str) -> int:
    if len(text) not in (2, 4):
        raise ValueError(text)
    return int(text) if len(text) == 4 else int(text) + (1900 if int(text) >= 69 else 2000)  # as POSIX has it


def _day_of(text: str, order: str) -> datetime:
    if re.search(r"[^a-z0-9 ,./'-]", text):
        raise ValueError(text)
    months = [month for word in re.findall("[a-z]+", text) if (month := _calendar_words()[word])]
    match months[-1:], re.findall("[0-9]+", text):
        case [month], [year, day] if len(year) == 4:
            return datetime(int(year), month, int(day))
        case [month], [day, year]:
            return datetime(_year(year), month, int(day))
        case [month], [year]:
            return datetime(_year(year), month, 1)
        case [], [digits] if len(digits) == 8:
            return datetime(int(digits[:4]), int(digits[4:6]), int(digits[6:]))
        case [], ([year, month] | [month, year]) if len(year) == 4 and not re.search("[.,]", text):
            return datetime(int(year), int(month), 1)
        case [], [first, second, third]:
            parts = dict(zip("ymd" if len(first) == 4 else order, (first, second, third), strict=True))
            return datetime(_year(parts["y"]), int(parts["m"]), int(parts["d"]))
    raise ValueError(text)


def date_in(cell: Cell, order: str) -> datetime | None:
    """None if the cell is no date in this order of day, month and year. A time zone is ignored."""
    if isinstance(cell, datetime):
        return cell.replace(tzinfo=None)
    text, time = folded(f"{cell:.0f}" if isinstance(cell, float) else str(cell)[:80]), timedelta()
    if clock := _CLOCK.search(text):
        hours = int(clock[1]) % 12 + 12 * (clock[4] == "p") if clock[4] else int(clock[1])
        text, time = text[: clock.start()], timedelta(hours=hours, minutes=int(clock[2]), seconds=int(clock[3] or 0))
    try:
        return _day_of(text, order) + time
    except (ValueError, KeyError, OverflowError):
        return None
