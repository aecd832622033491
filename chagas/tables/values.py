"""The observations in the columns that hold populations."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from chagas.arrays import Array
from chagas.definition.model import Model
from chagas.definition.parameters import LONGEST_RUN, YEAR
from chagas.errors import InvalidInput
from chagas.tables.cells import without_spread
from chagas.tables.columns import Column, rows_named
from chagas.tables.headers import is_observed, names_a_spread, says_percent
from chagas.tables.matching import Roles, has_percents
from chagas.tables.numbers import LARGEST, Marks, Numbers, numbers_of
from chagas.tables.observations import MOST_OBSERVATIONS, Observations, Series, targets_of
from chagas.tables.options import Ambiguous, Answer, Note, Options
from chagas.tables.sheets import Missing
from chagas.text.language import Text, _, quoted
from chagas.text.numerals import show

NONE_EXAMINED = Text("Passed over, as none were examined: {rows}.")
NO_OBSERVATION = Text("No observation was found in {rows}.")

_KINDS: dict[str, Literal["count", "percent", "positive"]] = {
    "": "count",
    "percent": "percent",
    "fraction": "percent",
    "positive": "positive",
}


@dataclass(frozen=True)
class Observed:
    observations: Observations
    notes: list[Note]


def _without_values(column: Column, dash: str | None) -> list[Note]:
    missing = [(row, cell) for row, cell in zip(column.rows, column.cells, strict=True) if isinstance(cell, Missing)]
    notes = []
    for is_dash in (True, False):
        if not (alike := [(row, cell) for row, cell in missing if cell.is_dash == is_dash]):
            continue
        fields = {
            "text": quoted(alike[0][1]),
            "column": quoted(column.header),
            "count": show(len(alike), 9),
            "rows": rows_named([row for row, _cell in alike]),
        }
        if is_dash and dash == "zero":
            told = _("Cells with {text} in {column} were read as 0 ({count}): {rows}.", **fields)
            notes.append(Note(told, (Answer(_("A dash means no observation"), "dash", "missing"),)))
        else:
            told = _("Cells with {text} in {column} were read as no observation ({count}): {rows}.", **fields)
            notes.append(Note(told, (Answer(_("A dash means 0"), "dash", "zero"),) if is_dash else ()))
    return notes


def observed_numbers(column: Column, role: str, options: Options, marks: Marks, *, signed: bool = False) -> Numbers:
    in_brackets = names_a_spread(column.meaning)
    cells = [without_spread(cell, in_brackets=in_brackets) for cell in column.cells]
    notes = _without_values(column, options.dash)
    if cells != column.cells:
        notes.append(Note(_("In {column}, the spread after each value was not used.", column=quoted(column.header))))
    if options.dash == "zero":
        cells = [0.0 if isinstance(cell, Missing) and cell.is_dash else cell for cell in cells]
    most = {"percent": 100, "fraction": 1}.get(role.partition(":")[2], LARGEST)
    found = numbers_of(replace(column, cells=cells), role, marks, most, signed=signed)
    return Numbers(found.values, found.notes + notes)


def _fractions_perhaps(model: Model, column: Column, series: Series) -> list[Note]:
    """For a column whose role was guessed."""
    between = ((series.values > 0) & (series.values < 1)).any()
    if (
        series.kind == "positive"
        or series.values.max() > 1
        or not between
        or not targets_of(model)[series.target].whole
    ):
        return []
    if says_percent(column.meaning) or has_percents(column):
        return []
    example = series.values.max()
    fields = {"column": quoted(column.header), "value": show(example), "percent": show(100 * example)}
    fraction = Answer(
        _("Fractions: {value} is {percent}%", **fields), "columns", {column.header: f"{series.target}:fraction"}
    )
    if series.kind == "count" and not targets_of(model)[series.target].individuals:
        return []
    if series.kind == "count":
        return [Note(_("No value in {column} is above 1, and they were read as counts.", **fields), (fraction,))]
    percent = Answer(
        _("Percents: {value} is {value}%", **fields), "columns", {column.header: f"{series.target}:percent"}
    )
    told = _("No value in {column} is above 1, so they may be fractions. As it stands, {value} is {value}%.", **fields)
    return [Note(told, (fraction, percent), asks=True)]


class Rows(NamedTuple):
    """Which rows are read, and how."""

    days: Array
    is_read: NDArray[np.bool_]
    labels: Sequence[str] = ()  # of each row that is read, if the groups are added together at each time


def _added(series: Series, labels: Sequence[str], groups: int) -> tuple[Series, list[Note]]:
    """A sum that lacks a group would be too small, so its time is left out. A share of those examined is not."""
    column = quoted(series.header)
    if series.kind == "percent":
        problem = _("The percents in {column} cannot be added. Choose one group.", column=column)
        raise Ambiguous(problem, "group")
    days, time_of, rows = np.unique(series.days, return_inverse=True, return_counts=True)
    values = np.bincount(time_of, series.values).astype(float)
    if series.kind == "positive":
        examined = np.bincount(time_of, series.examined).astype(float)
        return replace(series, days=days, values=values, examined=examined), []
    times_of_labels = [time for time, _label in set(zip(time_of.tolist(), labels, strict=True))]
    is_whole = (rows == groups) & (np.bincount(times_of_labels) == groups)
    told = _(
        "In {column}, the times that do not have one row for each group were left out: {count}.",
        column=column,
        count=int((~is_whole).sum()),
    )
    added = replace(series, days=days[is_whole], values=values[is_whole], examined=np.ones(is_whole.sum()))
    return added, [] if is_whole.all() else [Note(told)]


class Values:
    """The numbers in the columns that hold populations."""

    def __init__(self, model: Model, columns: Sequence[Column], roles: Roles, options: Options, marks: Marks) -> None:
        self.model = model
        self.columns = columns
        self.roles = roles
        self.options = options
        self.marks = marks
        self.observed = observed_columns(model, columns, roles)

    def _numbers(self, index: int) -> Numbers:
        role = self.roles.roles[index]
        target = targets_of(self.model).get(role)
        return observed_numbers(
            self.columns[index], role, self.options, self.marks, signed=bool(target and target.signed)
        )

    def counts(self) -> list[Array]:
        """Return the columns whose numbers can be added up."""
        roles = self.roles.roles
        return [
            self._numbers(index).values
            for index in self.observed
            if _KINDS[roles[index].partition(":")[2]] != "percent"
        ]

    def _examined(self, index: int, positives: Array) -> Numbers:
        column = self.columns[index]
        roles = self.roles.roles
        role = roles[index].replace(":positive", ":examined")
        if role not in roles:
            problem = _(
                "Column {column} holds positives, so another must hold the number examined.",
                column=quoted(column.header),
            )
            raise InvalidInput(problem)
        examined, notes = self._numbers(roles.index(role))
        for place in np.flatnonzero(~np.isnan(positives) & np.isnan(examined))[:1]:
            raise self.columns[roles.index(role)].refusal(place, "")
        for place in np.flatnonzero(positives > examined)[:1]:
            raise column.refusal(place, _("is more than were examined."))
        return Numbers(examined, notes + column.passing_over(examined == 0, NONE_EXAMINED))

    def _series(self, index: int, rows: Rows, clock: Column) -> tuple[Series, list[Note]]:
        days = rows.days
        target, _colon, kind = self.roles.roles[index].partition(":")
        values, notes = self._numbers(index)
        examined, more = self._examined(index, values) if kind == "positive" else (np.ones(len(days)), [])
        if kind == "fraction":
            values = np.round(100 * values, 13)
        kept = rows.is_read & ~np.isnan(values) & (examined > 0)
        for place in np.flatnonzero(kept & ~((days >= 0) & (days <= LONGEST_RUN * YEAR)))[:1]:
            raise clock.refusal(place, _("is not a time from the start to 1,000 years after it."))
        order = np.flatnonzero(kept)[np.lexsort((examined[kept], values[kept], days[kept]))]
        series = Series(self.columns[index].header, target, _KINDS[kind], days[order], values[order], examined[order])
        if not rows.labels or not kept.any():
            return series, notes + more
        label_of = dict(zip(np.flatnonzero(rows.is_read).tolist(), rows.labels, strict=True))
        series, about_sums = _added(series, [label_of[place] for place in order.tolist()], len(set(rows.labels)))
        return series, notes + more + about_sums

    def read(self, rows: Rows, clock: Column) -> Observed:
        """`clock` is the column to blame for a bad time."""
        found: list[Series] = []
        notes: list[Note] = []
        for index in self.observed:
            series, more = self._series(index, rows, clock)
            notes += more
            if len(series.days):
                found.append(series)
                if index not in self.roles.picked and not self.roles.roles[index].endswith(":fraction"):
                    notes += _fractions_perhaps(self.model, self.columns[index], series)
        if not found:
            raise InvalidInput(_("The table holds no observations."))
        columns = [self.columns[index] for index in self.observed]
        is_empty = [cells.count(None) == len(cells) for cells in zip(*(each.cells for each in columns), strict=True)]
        return Observed(
            tuple(found), notes + ([] if columns[0].above else clock.passing_over(is_empty, NO_OBSERVATION))
        )


def observed_columns(model: Model, columns: Sequence[Column], roles: Roles) -> list[int]:
    observed = [index for index, role in enumerate(roles.roles) if is_observed(model, role)]
    if not observed:
        names = ", ".join(list(model.columns)[-7:])
        problem = _("No column is named after a population, such as {names}. Say what each holds.", names=names)
        raise Ambiguous(problem, "columns")
    if sum(len(columns[index].cells) - columns[index].cells.count(None) for index in observed) > MOST_OBSERVATIONS:
        raise InvalidInput(_("The table is over the limit of {most} observations.", most=show(MOST_OBSERVATIONS)))
    return observed
