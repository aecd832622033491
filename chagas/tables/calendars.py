"""Dates from a column of them, or from years and their parts. What the cells leave open is asked."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from chagas.arrays import Array
from chagas.errors import InvalidInput
from chagas.tables.cells import text_of
from chagas.tables.columns import Column
from chagas.tables.dates import PARTS_IN_A_YEAR, Period, date_in
from chagas.tables.options import DATE_ORDERS, SWAPPED, Ambiguous, Answer, Doubt, Note, Options
from chagas.tables.parts import each_cell
from chagas.tables.sheets import Cell, has_value
from chagas.text.language import _, quoted

_MONTHS_IN = {"month": 1, "quarter": 3, "semester": 6}


class Dates(NamedTuple):
    dates: Sequence[datetime | None]
    notes: Sequence[Note] = ()
    order: str | None = None  # of day and month, where the cells showed it


def refuse_unread(column: Column, meanings: Sequence[object]) -> None:
    for place, (cell, meaning) in enumerate(zip(column.cells, meanings, strict=True)):
        if has_value(cell) and meaning is None:
            raise column.refusal(place, _("is not a date."))


def which_order(example: Cell) -> Ambiguous:
    return Ambiguous(
        _("A date such as {text} can have its day or its month first.", text=quoted(text_of(example))),
        "date_order",
        Answer(_("Day first"), "date_order", "dmy"),
        Answer(_("Month first"), "date_order", "mdy"),
    )


def _swapped(dates: Sequence[datetime | None]) -> list[datetime | None]:
    return [date.replace(day=date.month, month=date.day) if date and date.day <= 12 else date for date in dates]


def _steps_back(dates: Sequence[datetime | None]) -> int:
    """Count the rows that break the table's order, whether that is from the earliest or from the latest."""
    steps = list(pairwise(filter(None, dates)))
    return min(sum(later < earlier for earlier, later in steps), sum(later > earlier for earlier, later in steps))


def _check_order(column: Column, dates: Sequence[datetime | None], order: str) -> None:
    """A spreadsheet with the other order reads 8/6 as 6 August, and leaves 15/6 as text. A few rows could be chance."""
    forms = {re.sub(r"\d{1,2}", "0", cell) if isinstance(cell, str) else type(cell) for cell in column.filled}
    has_evidence = len(forms) > 1 or len(set(dates)) > 5 and any(date and date.day > 12 for date in dates)
    if has_evidence and 2 * _steps_back(_swapped(dates)) < _steps_back(dates):
        question = _(
            "The dates in {column} come into order if day and month are swapped where the day is 12 or less. "
            "A spreadsheet may have misread those.",
            column=quoted(column.header),
        )
        as_written = Answer(_("Keep them as they are"), "date_order", order)
        raise Doubt(question, Answer(_("Swap them back"), "date_order", SWAPPED), as_written=as_written)


def full_dates(column: Column, date_order: str | None) -> Dates:
    orders = [date_order] if date_order in DATE_ORDERS else ["dmy", "mdy"]
    readings = {order: each_cell(column, partial(date_in, order=order)) for order in orders}
    best = min(orders, key=lambda order: readings[order].count(None))
    dates = readings[best]
    refuse_unread(column, dates)
    for other in readings.values():
        if other != dates and other.count(None) == dates.count(None):
            raise which_order(next(cell for cell, a, b in zip(column.cells, other, dates, strict=True) if a != b))
    if date_order == SWAPPED:
        return Dates(_swapped(dates), [Note(_("Day and month were swapped where the day is 12 or less."))], best)
    if date_order is None:
        _check_order(column, dates, best)
    return Dates(dates, order=best)


def _first_week(year: int, *, iso: bool) -> datetime:
    """The week that holds 4 January. An epidemiological week begins on a Sunday, and an ISO week on a Monday."""
    fourth = datetime(year, 1, 4)
    return fourth - timedelta(days=fourth.weekday() if iso else fourth.isoweekday() % 7)


def _first_day(period: Period, *, iso: bool = False) -> datetime | None:
    unit, year, number = period
    if not (1 < year < 9999 and 1 <= number <= PARTS_IN_A_YEAR[unit]):
        return None
    if unit == "week":
        first = _first_week(year, iso=iso) + timedelta(weeks=number - 1)
        return first if first < _first_week(year + 1, iso=iso) else None
    if unit == "day_of_year":
        day = datetime(year, 1, 1) + timedelta(days=number - 1)
        return day if day.year == year else None
    return datetime(year, (number - 1) * _MONTHS_IN[unit] + 1, 1)


def first_days(column: Column, periods: Sequence[Period | None]) -> Dates:
    """The two calendars of weeks differ in which years have a week 53, so the data may show which is meant."""
    readings = {iso: [period and _first_day(period, iso=iso) for period in periods] for iso in (False, True)}
    says_iso = "W" in text_of(column.filled[0]).replace("We", "").replace("WE", "")
    iso = min((says_iso, not says_iso), key=lambda iso: readings[iso].count(None))
    refuse_unread(column, readings[iso])
    if not any(period and period.unit == "week" for period in periods):
        return Dates(readings[iso])
    if iso:
        return Dates(readings[iso], [Note(_("Weeks were read as ISO weeks, from their Mondays."))])
    return Dates(readings[iso], [Note(_("Weeks were read as epidemiological weeks, from their Sundays."))])


def periods_of(unit: str, years: Array, numbers: Array) -> list[Period | None]:
    pairs = zip(years.tolist(), numbers.tolist(), strict=True)
    return [Period(unit, int(year), int(n)) if year.is_integer() and n.is_integer() else None for year, n in pairs]


def days_of_months(column: Column, years: Array, months: Array, days: Array) -> Dates:
    def date(*parts: float) -> datetime | None:
        try:
            year, month, day = (int(part) for part in parts if part.is_integer())
            return datetime(year, month, day)
        except (ValueError, OverflowError):
            return None

    dates = [date(*parts) for parts in zip(years.tolist(), months.tolist(), days.tolist(), strict=True)]
    refuse_unread(column, dates)
    return Dates(dates)


def no_year(column: Column, *answers: Answer) -> Ambiguous:
    fields = {"column": quoted(column.header), "text": quoted(text_of(column.filled[0]))}
    return Ambiguous(_("In column {column}, {text} does not say its year.", **fields), "year", *answers)


def years_from_first(column: Column, within_year: Array, options: Options, *answers: Answer) -> Array:
    """The year of each row, from the first row's. Rows may run on into the next year, but no further."""
    if options.year is None:
        raise no_year(column, *answers)
    text = options.year.strip()
    if not (text.isascii() and text.isdigit() and len(text) == 4):
        raise InvalidInput(_("The year {text} must have four digits.", text=quoted(text)))
    known = ~np.isnan(within_year)
    times = within_year[known]
    falls = np.diff(times, prepend=times[:1]) < 0
    if falls.sum() > 1 or falls.any() and times[-1] >= times[0]:
        raise InvalidInput(
            _(
                "The times in column {column} have no year, and are out of order or span more than a year. "
                "Add a column of years.",
                column=quoted(column.header),
            )
        )
    years = np.full(len(within_year), np.nan)
    years[known] = int(text) + np.cumsum(falls)
    return years
