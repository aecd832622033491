"""Which columns give the time: one alone, or a year with its months, weeks or days."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from chagas.arrays import Array
from chagas.errors import InvalidInput
from chagas.properties import cached_property
from chagas.tables.columns import Column
from chagas.tables.dates import PARTS_IN_A_YEAR, date_in, short_date_in, spelled_unit
from chagas.tables.headers import TIMES
from chagas.tables.matching import Roles
from chagas.tables.options import Ambiguous, Answer, Options
from chagas.tables.parts import carried_down, part_numbers, restarts, varies_within
from chagas.text.language import _, quoted

_FINEST_FIRST = ("day_of_year", "week", "month", "quarter", "semester")


@dataclass(frozen=True)
class Clock:
    places: Mapping[str, int]  # each part of the time, and its column's place
    doubt: Ambiguous | None = None  # to raise, unless the user picked these columns
    finer: bool = False  # it tells apart rows that the year does not


def _says(column: Column, role: str, label: str) -> Answer:
    return Answer(label, "columns", {column.header: role})


class _Candidates:
    """Every way in which the columns could give the time, the likeliest first."""

    def __init__(self, columns: Sequence[Column], places: Mapping[str, int], has_start: bool) -> None:
        self.places = places
        self.has_start = has_start
        self.columns = {role: columns[place] for role, place in places.items()}
        self.numbers = {role: part_numbers(column, role) for role, column in self.columns.items()}

    def of(self, *roles: str, doubt: Ambiguous | None = None) -> Clock:
        finer = self.years is not None and roles != ("year",) and varies_within(self.years, self.columns[roles[-1]])
        return Clock({role: self.places[role] for role in roles}, doubt, finer)

    @cached_property
    def years(self) -> Array | None:
        years = carried_down(self.numbers["year"]) if "year" in self.places else None
        return None if years is None or np.isnan(years).all() else years

    @cached_property
    def has_whole_years(self) -> bool:
        return self.years is not None and not (self.years % 1 > 0).any()

    def _counts_within(self, role: str, most: int, larger: Array | None) -> bool:
        """It stays in 1 to `most`, or starts again with each larger unit, and any other number is a mistake."""
        if role not in self.places:
            return False
        numbers = self.numbers[role]
        within = ((numbers >= 1) & (numbers <= most) & (numbers % 1 == 0)).sum()
        if within == len(self.columns[role].filled):
            return True
        mostly = within >= 0.6 * len(self.columns[role].filled)
        return bool(mostly and (larger is not None and restarts(larger, numbers) or not (numbers >= 0).all()))

    def _with_months(self) -> Iterator[Clock]:
        day = "day_of_month" if "day_of_month" in self.places else "day"
        if not self._counts_within("month", 12, self.years) or self.years is not None and not self.has_whole_years:
            return
        months = carried_down(self.numbers["month"]) + (0 if self.years is None else 12 * self.years)
        if not self._counts_within(day, 31, months):
            return
        span = np.ptp(months[~np.isnan(months)]) if not np.isnan(months).all() else 0
        places = {role: self.places[role] for role in ("year", "month") if role in self.places}
        if day == "day" and span == 0 and self.years is None:
            return
        could_be_elapsed = day == "day" and span == 1 and not restarts(months, self.numbers[day])
        doubt = self._which_day("day_of_month", _("Days of the month")) if could_be_elapsed else None
        yield Clock(places | {"day_of_month": self.places[day]}, doubt)

    def _which_day(self, role: str, label: str) -> Ambiguous:
        column = self.columns["day"]
        return Ambiguous(
            _("The days in column {column} can be counted in two ways.", column=quoted(column.header)),
            "columns",
            _says(column, role, label),
            _says(column, "day", _("Days since the start")),
        )

    def _day_is_part_of_the_date(self) -> bool:
        days = self.numbers["day"]
        if np.isnan(days).all():  # such as Monday
            return not spelled_unit(self.columns["day"].filled[0])
        dates = [date_in(cell, "dmy") or date_in(cell, "mdy") for cell in self.columns["date"].cells]
        ordinals = np.array([date.toordinal() if date else np.nan for date in dates])
        in_year = np.array([date.timetuple().tm_yday if date else np.nan for date in dates])
        calendar_like = np.nanmin(days) >= 1 and (np.nanmax(days) <= 31 or not (abs(days - in_year) > 0).any())
        offsets = (ordinals - days)[~np.isnan(ordinals - days)]
        return bool(calendar_like and len(offsets) and np.ptp(offsets) > 1)

    def _days(self) -> Iterator[Clock]:
        if "day" not in self.places or "date" in self.places and self._day_is_part_of_the_date():
            return
        days = self.numbers["day"]
        doubt = None
        if self.has_whole_years and self.years is not None and np.nanmax(self.years) > np.nanmin(self.years):
            in_a_year = not (days > 366).any() and not np.isnan(days).all()
            in_the_calendar = np.nanmin(self.years) > 1000 and not (days < 1).any()
            if in_a_year and (restarts(self.years, days) or in_the_calendar):
                doubt = self._which_day("day_of_year", _("Days of the year"))
        yield self.of("day", doubt=doubt)

    def _dates(self) -> Iterator[Clock]:
        if "date" in self.places:
            lacks_years = all(map(short_date_in, self.columns["date"].filled[:20]))
            yield self.of("year", "date") if lacks_years and self.has_whole_years else self.of("date")

    def _with_years(self) -> Iterator[Clock]:
        for role in _FINEST_FIRST:
            if self.has_whole_years and self._counts_within(role, PARTS_IN_A_YEAR[role], self.years):
                numbers = self.numbers[role]
                week_of_month = role == "week" and "month" in self.places and np.nanmax(numbers) <= 5
                always_the_same = len(set(self.columns[role].filled)) == 1 and not self.has_start
                if not week_of_month and not always_the_same:
                    yield self.of("year", role)

    def _alone(self) -> Iterator[Clock]:
        clocks = [self.of(role) for role in ("year", *_FINEST_FIRST) if role in self.places]
        yield from sorted(clocks, key=lambda clock: not clock.finer)

    def all(self) -> list[Clock]:
        return [*self._with_months(), *self._days(), *self._dates(), *self._with_years(), *self._alone()]


def _no_time(columns: Sequence[Column], roles: Roles) -> InvalidInput:
    named = {guess.role: column for column, guess in reversed(list(zip(columns, roles.guesses, strict=True)))}
    if column := named.get("age"):
        return Ambiguous(
            _(
                "Column {column} holds ages, so this is a survey by age. Say which columns hold the positives and the "
                "number examined.",
                column=quoted(column.header),
            ),
            "columns",
            Answer(_("Read it as a survey by age"), "columns", {column.header: "age"}),
        )
    if column := named.get("time"):
        labels = {"day": _("Days"), "week": _("Weeks"), "month": _("Months"), "year": _("Years")}
        answers = [_says(column, role, label) for role, label in labels.items()]
        return Ambiguous(_("Column {column} has no unit of time.", column=quoted(column.header)), "columns", *answers)
    return Ambiguous(
        _("No column holds the time. Name one day, week, month, year or date, or say which it is."), "columns"
    )


def _refuse_rivals(clock: Clock, columns: Sequence[Column], roles: Roles) -> None:
    """Of `Date of spraying` and `Date of survey`, neither is the obvious one."""
    for place in clock.places.values():
        role = roles.roles[place]
        rivals = [columns[i] for i, other in enumerate(roles.roles) if other == role]
        if len(rivals) > 1 and place not in roles.picked and not roles.guesses[place].sure:
            answers = [_says(each, role, _("The time is in {name}", name=quoted(each.header))) for each in rivals]
            raise Ambiguous(_("More than one column could hold the time."), "columns", *answers)


def clock_of(columns: Sequence[Column], roles: Roles, options: Options) -> Clock:
    def is_sure(place: int) -> bool:
        return place in roles.picked or roles.guesses[place].sure

    timed = [place for place, role in enumerate(roles.roles) if role in TIMES and columns[place].filled]
    places: dict[str, int] = {}
    for place in sorted(timed, key=lambda place: (place not in roles.picked, not is_sure(place))):
        places.setdefault(roles.roles[place], place)
    candidates = _Candidates(columns, places, options.start is not None).all()
    picked = roles.picked.intersection(places.values())
    if "day" in places and places["day"] in picked:
        as_said = Clock({"day": places["day"]})
        candidates = [each for each in candidates if each.doubt is None or len(picked) > 1] + [as_said]
    if not candidates:
        raise _no_time(columns, roles)

    def merit(clock: Clock) -> tuple[int, bool]:
        used = clock.places.values()
        return len(picked.intersection(used)), clock.finer or any(map(is_sure, used))

    best = max(candidates, key=merit)
    if best.doubt and places["day"] not in picked:
        raise best.doubt
    _refuse_rivals(best, columns, roles)
    return best
