"""The time that one cell spells: a date, a part of one, or an amount such as `Week 5`."""

import re
from datetime import datetime, timedelta
from functools import cache
from typing import Literal, NamedTuple

from babel.dates import get_day_names, get_month_names

from chagas.tables.cells import number_in, text_of
from chagas.tables.sheets import Cell
from chagas.tables.vocabulary import ORDINALS, SHORT_UNITS, TIME_UNITS, folded
from chagas.text.language import LANGUAGES

PARTS_IN_A_YEAR = {"week": 53, "month": 12, "quarter": 4, "semester": 2, "day_of_year": 366}

_WIDTHS: tuple[Literal["wide", "abbreviated"], ...] = ("wide", "abbreviated")
_CLOCK = re.compile(
    r"(?:[t ]|, )(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([ap])?(?:\.? ?m\.?)? ?(?:z|utc|gmt|[+-]\d\d:?\d\d)?$"
)
_UNITS = {word: unit for word, unit in (TIME_UNITS | SHORT_UNITS).items() if unit != "date"}
_AMOUNT = re.compile(
    r"(?:([a-z]+)[ ._]*)?(\d+(?:[.,]\d+)?(?:e[+-]\d+)?)(?:\.?(?:st|nd|rd|th|er|[oa°]) )? ?([a-z]+)?\.?"
)


class Amount(NamedTuple):
    unit: str
    number: str


class Period(NamedTuple):
    unit: str
    year: int
    number: int


class ShortDate(NamedTuple):
    """A month and one number, which may be a day or a year. In `15/01` the month is not known either."""

    first: str
    second: str
    month_at: int | None  # the place of the month, if it is a name


def _plain(cell: Cell) -> str:
    """A star after a time points to a footnote."""
    return folded(text_of(cell)[:80]).rstrip("* ")


@cache
def _calendar_words() -> dict[str, int]:
    """Each month's number by its names, and 0 for words that a date may hold besides."""
    words = dict.fromkeys(("de", "del", "of", "st", "nd", "rd", "th", "o", "feira"), 0)
    for language in LANGUAGES:
        for width in _WIDTHS:
            days = get_day_names(width, locale=language).values()
            words |= {folded(name).split("-")[0].strip("."): 0 for name in days}
    for language in LANGUAGES:
        for width in _WIDTHS:
            words |= {folded(name).strip("."): month for month, name in get_month_names(width, locale=language).items()}
    return words | {"setiembre": 9}


def month_named(cell: Cell) -> int | None:
    return _calendar_words().get(_plain(cell).rstrip(".")) or None


def full_year(text: str) -> int:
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
            return datetime(full_year(year), month, int(day))
        case [month], [year]:
            return datetime(full_year(year), month, 1)
        case [], [digits] if len(digits) == 8 and digits == text:
            return datetime(int(digits[:4]), int(digits[4:6]), int(digits[6:]))
        case [], [first, second] if 4 in (len(first), len(second)) and not re.search("[.,]", text):
            month, year = sorted((first, second), key=len)
            return datetime(int(year), int(month), 1)
        case [], [first, second, third]:
            parts = dict(zip("ymd" if len(first) == 4 else order, (first, second, third), strict=True))
            return datetime(full_year(parts["y"]), int(parts["m"]), int(parts["d"]))
    raise ValueError(text)


def date_in(cell: Cell, order: str) -> datetime | None:
    """None if the cell is no date in this order of day, month and year. A time zone is ignored."""
    if isinstance(cell, datetime):
        return cell.replace(tzinfo=None)
    text = _plain(cell)
    time = timedelta()
    if clock := _CLOCK.search(text):
        hours = int(clock[1]) % 12 + 12 * (clock[4] == "p") if clock[4] else int(clock[1])
        time = timedelta(hours=hours, minutes=int(clock[2]), seconds=int(clock[3] or 0))
        text = text[: clock.start()]
    try:
        return _day_of(text, order) + time
    except (ValueError, KeyError, OverflowError):
        return None


def is_date(cell: Cell) -> bool:
    return bool(date_in(cell, "dmy") or date_in(cell, "mdy"))


def short_date_in(cell: Cell) -> ShortDate | None:
    text = _plain(cell)
    if numbers := re.fullmatch(r"([0-9]{1,2})[/-]([0-9]{1,2})", text):
        return ShortDate(numbers[1], numbers[2], None)
    pieces = [piece for piece in re.findall("[a-z]+|[0-9]+", text) if _calendar_words().get(piece) != 0]
    if len(pieces) != 2 or "'" in text:  # Jan '19 has a year
        return None
    for place in (0, 1):
        month = _calendar_words().get(pieces[place])
        if month and re.fullmatch("[0-9]{1,2}", pieces[1 - place]):
            pieces[place] = str(month)
            return ShortDate(pieces[0], pieces[1], place)
    return None


def amount_in(cell: Cell) -> Amount | None:
    """`Semana 01`, `6 months`, `Q3` or `2º trimestre`."""
    found = _AMOUNT.fullmatch(_plain(cell)) if isinstance(cell, str) else None
    if found is None or bool(found[1]) == bool(found[3]):
        return None
    unit = _UNITS.get(found[1] or found[3])
    return Amount(unit, found[2]) if unit else None


def period_in(cell: Cell, unit: str) -> Period | None:
    """A year and a part of it: `2019-W05`, `Q1 2019` or `201912`. The part is in `unit` unless the cell says."""
    text = _plain(cell)
    words = [word for word in re.findall("[a-z]+", text) if word not in ORDINALS]
    if words:
        letters = {"t": "quarter", "s": unit if unit == "week" else "semester"}
        unit = (_UNITS | letters).get(words[0], "") if len(words) == 1 else ""
    numbers = [text[:4], text[4:]] if re.fullmatch("[0-9]{6}", text) else re.findall("[0-9]+", text)
    if len(numbers) != 2:
        return None
    number, year = sorted(numbers, key=len)
    has_decimal_mark = re.search(r"\d[.,]\d", text)
    if len(number) > 2 or has_decimal_mark and not re.fullmatch(r"\d{4}[.,]\d\d", text):  # 2019.5 is half a year
        return None
    if 1800 <= int(year) <= 2200 and 1 <= int(number) <= PARTS_IN_A_YEAR.get(unit, 0):
        return Period(unit, int(year), int(number))
    return None


def spelled_unit(cell: Cell) -> str | None:
    """The unit of a time that shows itself to be one, as a bare number does not."""
    if number_in(cell) is not None:
        return None
    if is_date(cell) or short_date_in(cell) or period_in(cell, "month"):
        return "date"
    if month_named(cell):
        return "month"
    amount = amount_in(cell)
    return amount.unit if amount else None


def could_be_time(cell: Cell) -> bool:
    return number_in(_plain(cell)) is not None or spelled_unit(cell) is not None or period_in(cell, "week") is not None
