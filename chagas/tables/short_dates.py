"""Times that leave their year open: `15-Jan`, `Jan-19`, `15/01`, and years of two digits."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from chagas.arrays import Array
from chagas.tables.calendars import Dates, days_of_months, refuse_unread, which_order, years_from_first
from chagas.tables.cells import text_of
from chagas.tables.columns import Column
from chagas.tables.dates import ShortDate, full_year, short_date_in
from chagas.tables.options import Ambiguous, Answer, Note, Options
from chagas.tables.parts import each_cell
from chagas.text.language import _, quoted


class Years(NamedTuple):
    years: Array
    notes: list[Note]


def _month_place(column: Column, shorts: Sequence[ShortDate], date_order: str | None) -> int:
    """In dates such as 15/01."""
    if date_order in ("dmy", "mdy"):
        return date_order.index("m")
    unnamed = [short for short in shorts if short.month_at is None]
    fitting = [place for place in (1, 0) if all(1 <= int(short[:2][place]) <= 12 for short in unnamed)]
    if len(fitting) == 2 and date_order is None and any(short.first != short.second for short in unnamed):
        raise which_order(column.filled[0])
    return fitting[0] if fitting else 1


def _in_order(times: Array) -> bool:
    steps = np.diff(times)
    return bool((steps >= 0).all() or (steps <= 0).all())


def _are_years(shorts: Sequence[ShortDate], months: Array, numbers: Array) -> bool:
    """Spreadsheets write a month as Jan-19. Those are told from days by following one another."""
    if ((numbers > 31) | (numbers == 0)).any():
        return True
    if any(short.month_at != 0 or len(short.second) != 2 for short in shorts):
        return False
    without_gaps = not (np.diff(np.unique(numbers)) > 1).any()
    over_a_year = len(np.unique(numbers)) > 1 and np.ptp(numbers * 12 + months) >= 12
    by_day = months * 32 + numbers
    return bool(without_gaps or over_a_year and _in_order(numbers * 12 + months) and (np.diff(by_day) < 0).sum() > 1)


def short_dates(column: Column, options: Options, years: Array | None = None) -> Dates:
    """`years` are those of a column beside it."""
    read = each_cell(column, short_date_in)
    refuse_unread(column, read)
    shorts = [short for short in read if short]
    usual = _month_place(column, shorts, options.date_order)
    months, numbers = np.full((2, len(read)), np.nan)
    for row, short in enumerate(read):
        if short:
            place = usual if short.month_at is None else short.month_at
            months[row] = int(short[:2][place])
            numbers[row] = int(short[:2][1 - place])
    known = ~np.isnan(months)
    says_years = options.date_order == "ymd" or _are_years(shorts, months[known], numbers[known])
    if options.year is None and says_years and (years is None or not (years % 100 != numbers)[known].any()):
        full = np.array([full_year(f"{number:02.0f}") if number >= 0 else np.nan for number in numbers], float)
        found = days_of_months(column, full, months, np.ones(len(read)))
        told = _("{text} was read as a month and a year.", text=quoted(text_of(column.filled[0])))
        return Dates(found.dates, [Note(told)])
    if years is None:
        as_years = Answer(_("The number is the year"), "date_order", "ymd")
        years = years_from_first(column, months * 32 + numbers, options, as_years)
    return days_of_months(column, years, months, numbers)


def _with_centuries(years: Array) -> Array:
    """The shortest run of years that ends in these digits."""
    distinct = np.unique(years[~np.isnan(years)])
    gaps = np.diff(distinct, prepend=distinct[-1] - 100)
    first = distinct[np.argmax(gaps)]
    return first + (1900 if first >= 50 else 2000) + (years - first) % 100


def _look_like_calendar_years(column: Column, distinct: Array) -> bool:
    gaps = np.sort(np.diff(distinct, prepend=distinct[-1] - 100))
    across_2000 = 100 + distinct[0] - distinct[-1]
    wraps = distinct[-1] >= 69 and across_2000 <= 10 and gaps[-1] >= max(40, 3 * gaps[-2:][0])
    padded = distinct[0] > 0 and any(text_of(cell)[0] in "0'" for cell in column.filled)
    return bool(distinct[0] >= 69 or wraps or padded)


def two_digit_years(column: Column, years: Array, options: Options, *, has_parts: bool) -> Years:
    """Calendar years in full, or else the same numbers, which are then years since the start."""
    distinct = np.unique(years[~np.isnan(years)])
    if options.times == "elapsed" or distinct[0] < 0 or distinct[-1] > 99 or (distinct % 1 > 0).any():
        return Years(years, [])
    full = _with_centuries(years)
    if options.times == "calendar":
        return Years(full, [])
    label = _("Calendar years, {first} to {last}", first=int(np.nanmin(full)), last=int(np.nanmax(full)))
    calendar = Answer(label, "times", "calendar")
    fields = {"column": quoted(column.header), "text": quoted(text_of(column.filled[0]))}
    late_start = distinct[0] >= max(10, np.ptp(distinct))
    if _look_like_calendar_years(column, distinct) or late_start and has_parts:
        question = _("In column {column}, {text} can be a calendar year, or years since the start.", **fields)
        raise Ambiguous(question, "times", calendar, Answer(_("Years since the start"), "times", "elapsed"))
    if late_start and len(distinct) > 2:
        return Years(
            years, [Note(_("In column {column}, {text} was read as years since the start.", **fields), (calendar,))]
        )
    return Years(years, [])
