"""Each row's day in the model, from the columns that give the time."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import partial

import numpy as np

from chagas.arrays import Array
from chagas.definition.parameters import LONGEST_RUN, YEAR
from chagas.errors import InvalidInput
from chagas.tables.calendars import Dates, days_of_months, first_days, full_dates, periods_of, years_from_first
from chagas.tables.cells import number_in
from chagas.tables.columns import Column, rows_named
from chagas.tables.dates import PARTS_IN_A_YEAR, amount_in, date_in, is_date, month_named, period_in, short_date_in
from chagas.tables.numbers import Marks, numbers_of
from chagas.tables.options import DATE_ORDERS, Answer, Note, Options
from chagas.tables.parts import carried_down, each_cell, part_numbers
from chagas.tables.sheets import Cell, has_value
from chagas.tables.short_dates import short_dates, two_digit_years
from chagas.text.language import Text, _, quoted
from chagas.text.numerals import show

DAYS_IN = {"day": 1, "week": 7, "month": YEAR / 12, "quarter": YEAR / 4, "semester": YEAR / 2, "year": YEAR}
_UNITS = {
    "day": Text("days"),
    "week": Text("weeks"),
    "month": Text("months"),
    "quarter": Text("quarters"),
    "semester": Text("half-years"),
    "year": Text("years"),
}
_SERIAL_ZERO = datetime(1899, 12, 30)  # of a spreadsheet's own count of days
_COMMON_YEAR = 2001


@dataclass(frozen=True)
class Times:
    days: Array  # NaN where a row has no time
    told: str  # the unit and the span
    notes: Sequence[Note] = ()


def _start(options: Options, order: str | None = None) -> datetime | None:
    if options.start is None:
        return None
    text = options.start.strip()
    given = options.date_order if options.date_order in DATE_ORDERS else "dmy"
    found = date_in(f"{text}-01-01" if len(text) == 4 else text, order or given)
    if found is None:
        raise InvalidInput(_("The start {text} is neither a date nor a calendar year.", text=quoted(text)))
    return found


def _of_dates(found: Dates, options: Options) -> Times:
    known = [date for date in found.dates if date]
    zero = _start(options, found.order) or min(known)
    days = np.array([(date - zero) / timedelta(days=1) if date else np.nan for date in found.dates])
    told = _(
        "dates from {first} to {last}. Day 0 is {zero}.",
        first=min(known).date(),
        last=max(known).date(),
        zero=zero.date(),
    )
    return Times(days, told, found.notes)


def _of_calendar_years(years: Array, options: Options) -> Times:
    start = _start(options)
    zero = start.year + (start.timetuple().tm_yday - 1) / YEAR if start else np.nanmin(years)
    told = _(
        "calendar years from {first} to {last}. Day 0 is {zero}.",
        first=f"{np.nanmin(years):.6g}",
        last=f"{np.nanmax(years):.6g}",
        zero=start.date() if start else f"{zero:.6g}",
    )
    return Times(YEAR * (years - zero), told)


def _elapsed(days: Array, unit: str, options: Options) -> Times:
    first, last = (show(end / DAYS_IN[unit], 5) for end in (np.nanmin(days), np.nanmax(days)))
    told = _("{unit} since the start, from {first} to {last}.", unit=_UNITS[unit], first=first, last=last)
    unused = [Note(_("The date of day 0 was not needed, as the times count from the start."))]
    return Times(days, told, unused if _start(options) else [])


def _noting(times: Times, notes: Sequence[Note]) -> Times:
    return replace(times, notes=[*notes, *times.notes])


def _mostly(column: Column, is_so: Callable[[Cell], object]) -> bool:
    sample = column.filled[:20]
    return 2 * sum(bool(is_so(cell)) for cell in sample) > len(sample)


def _whole_parts(column: Column, role: str) -> Array:
    numbers = part_numbers(column, role)
    for place, cell in enumerate(column.cells):
        if has_value(cell) and not numbers[place].is_integer():
            raise column.refusal(place, _("is not a date."))
    return numbers


def _wraps(numbers: Array, most: int) -> bool:
    """As months 11, 12, 1, 2 do."""
    known = numbers[~np.isnan(numbers)]
    steps = np.diff(known)
    in_range = ((known >= 1) & (known <= most) & (known % 1 == 0)).all()
    return bool(in_range and (steps <= -most / 2).any() and (len(steps) == 1 or (steps > 0).any()))


def _parts_without_years(column: Column, role: str, options: Options, *answers: Answer) -> Times:
    numbers = _whole_parts(column, role)
    years = years_from_first(column, numbers, options, *answers)
    return _of_dates(first_days(column, periods_of(role, years, numbers)), options)


def _of_amounts(column: Column, role: str, options: Options, marks: Marks) -> Times:
    """Numbers, in the column's unit or each in its own, as in `Week 5` or `6 months`."""
    amounts = each_cell(column, amount_in)
    pairs = zip(column.cells, amounts, strict=True)
    bare = [amount.number if amount else cell.rstrip("*") if isinstance(cell, str) else cell for cell, amount in pairs]
    numbers, notes = numbers_of(replace(column, cells=bare), role, marks)
    units = [amount.unit if amount else role for amount in amounts]
    spelled = {unit for unit, number in zip(units, numbers, strict=True) if number >= 0}
    unit = spelled.pop() if len(spelled) == 1 else "mixed"
    earliest = np.nanmin(numbers)
    if unit == "date" and earliest > 3000 and np.nanmax(numbers) < 100_000:
        dates = [_SERIAL_ZERO + timedelta(days=number) if number >= 0 else None for number in numbers.tolist()]
        return _noting(_of_dates(Dates(dates), options), notes)
    if unit == "year":
        numbers, more = two_digit_years(column, numbers, options, has_parts=False)
        notes += more
    if unit in ("year", "date") and np.nanmin(numbers) > LONGEST_RUN and np.nanmax(numbers) <= 3000:
        return _noting(_of_calendar_years(numbers, options), notes)
    for place in np.flatnonzero(~np.isnan(numbers) & (np.array(units) == "date"))[:1]:
        raise column.refusal(place, _("is not a date."))
    if unit in PARTS_IN_A_YEAR and options.times != "elapsed":
        in_calendar = options.year is not None or options.times == "calendar" or unit == "day_of_year"
        if in_calendar or _wraps(numbers, PARTS_IN_A_YEAR[unit]):
            elapsed = Answer(_("The numbers count from the start"), "times", "elapsed")
            return _parts_without_years(column, unit, options, elapsed)
    days = numbers * np.array([DAYS_IN.get(each, 1) for each in units])
    return _noting(_elapsed(days, unit if unit in DAYS_IN else "day", options), notes)


def _of_one_column(column: Column, role: str, options: Options, marks: Marks) -> Times:
    period = partial(period_in, unit=role if role in PARTS_IN_A_YEAR else "month")
    periods = each_cell(column, period)
    could_be_amounts = role in ("day", "year") and number_in(column.filled[0]) is not None
    if could_be_amounts:  # 2019.01 could be a year with a fraction, unless every row looks like a month
        are_periods = len(periods) - periods.count(None) == len(column.filled) and len(set(column.filled)) > 2
    else:
        are_periods = _mostly(column, period) and (role in PARTS_IN_A_YEAR or not _mostly(column, is_date))
    if are_periods:
        return _of_dates(first_days(column, periods), options)
    if all(map(short_date_in, column.filled)) or _mostly(column, short_date_in):
        return _of_dates(short_dates(column, options), options)
    if _mostly(column, is_date):
        return _of_dates(full_dates(column, options.date_order), options)
    if _mostly(column, month_named):
        return _parts_without_years(column, "month", options)
    return _of_amounts(column, role, options, marks)


def _filled_in(column: Column, role: str, finest: Column) -> tuple[Array, list[Note]]:
    """A year or a month that is written once stands for the rows below it too."""
    written = _whole_parts(column, role)
    blank = np.array([cell is None for cell in column.cells])
    numbers = np.where(blank, carried_down(written), written)
    timed = np.array([has_value(cell) for cell in finest.cells])
    for place in np.flatnonzero(timed & np.isnan(numbers))[:1]:
        raise column.refusal(place, "")
    if not (rows := [column.rows[place] for place in np.flatnonzero(timed & blank).tolist()]):
        return numbers, []
    told = _(
        "Empty cells in {column} took the value before them: {rows}.",
        column=quoted(column.header),
        rows=rows_named(rows),
    )
    return numbers, [Note(told)]


def _dates_in(parts: Mapping[str, Column], years: Array | None, options: Options) -> Dates:
    role, finest = list(parts.items())[-1]
    if role == "date":
        return short_dates(finest, options, years)
    numbers = _whole_parts(finest, role)
    if role != "day_of_month" and years is not None:
        return first_days(finest, periods_of(role, years, numbers))
    months, notes = _filled_in(parts["month"], "month", finest)
    for place in np.flatnonzero((months < 1) | (months > 12))[:1]:
        raise parts["month"].refusal(place, _("is not a date."))
    if years is None:
        years = years_from_first(parts["month"], months * 32 + numbers, options)
    return Dates(days_of_months(finest, years, months, numbers).dates, notes)


def _of_several_columns(parts: Mapping[str, Column], options: Options) -> Times:
    if "year" not in parts:
        return _of_dates(_dates_in(parts, None, options), options)
    written, notes = _filled_in(parts["year"], "year", finest=list(parts.values())[-1])
    years, more = two_digit_years(parts["year"], written, options, has_parts=True)
    if np.nanmin(years) > LONGEST_RUN:
        return _noting(_of_dates(_dates_in(parts, years, options), options), notes + more)
    if "week" in parts:
        within = 7 * (_whole_parts(parts["week"], "week") - 1)
    else:
        found = _dates_in(parts, np.full(len(years), float(_COMMON_YEAR)), options)
        within = _of_dates(found, Options(start=str(_COMMON_YEAR))).days
    return _noting(_elapsed(YEAR * years + within, "year", options), notes + more)


def times_of(parts: Mapping[str, Column], options: Options, marks: Marks) -> Times:
    """`parts` holds the columns by their roles, the finest last."""
    if len(parts) > 1:
        return _of_several_columns(parts, options)
    ((role, column),) = parts.items()
    return _of_one_column(column, role, options, marks)
