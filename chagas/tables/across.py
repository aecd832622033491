"""Tables with no column for each population: time runs along a row, or months do, or the table is in long form."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from chagas.definition.model import Model
from chagas.tables import vocabulary
from chagas.tables.cells import number_in, text_of
from chagas.tables.columns import Column, Extent, listed
from chagas.tables.dates import could_be_time, month_named, spelled_unit
from chagas.tables.extent import time_key, turned_extent
from chagas.tables.headers import guess, is_observed, is_time
from chagas.tables.options import Note, Options
from chagas.tables.sheets import MOST_COLUMNS, TOP_ROWS, Cell, Row, has_value
from chagas.tables.vocabulary import folded, words_of
from chagas.text.language import _, quoted


@dataclass(frozen=True)
class TimeRow:
    place: int  # among the sheet's rows
    labels: int  # how many columns stand before the first time
    name: str  # what to call the times
    has_population: bool


def _is_calendar_year(cell: Cell) -> bool:
    number = number_in(cell.rstrip("*") if isinstance(cell, str) else cell)
    return number is not None and 1800 <= number <= 2200 and number.is_integer()


def _label(row: Row, width: int) -> str:
    return " ".join(text_of(cell) for cell in row.cells[:width] if has_value(cell))


def _name_of_times(model: Model, corner: str, times: Sequence[Cell]) -> str | None:
    """The corner cell may name the times, or the rows below it."""
    role = guess(model, corner).role
    if all(map(_is_calendar_year, times)) and role != "day":
        return corner if role == "year" else "year"
    if is_time(role):
        return corner
    units = [spelled_unit(cell) for cell in times]
    return units[0] if all(units) else None


def _time_row(model: Model, rows: Sequence[Row], place: int, *, insisted: bool) -> TimeRow | None:
    cells = rows[place].cells
    timed = [i for i, cell in enumerate(cells) if could_be_time(cell)]
    if len(timed) < 2 or timed[0] == 0 or len(timed) < 0.6 * sum(map(has_value, cells[timed[0] :])):
        return None
    unknown_times = (i for i in range(1, timed[0]) if vocabulary.NO_TIME.match(folded(text_of(cells[i]))))
    width = next(unknown_times, timed[0])
    corner = _label(rows[place], width)
    name = _name_of_times(model, corner, [cells[i] for i in timed]) or (insisted and (corner or "time"))
    labels = [_label(row, width) for row in rows[place + 1 : place + TOP_ROWS] if any(row.cells[width:])]
    if not name or not labels or number_in(labels[0]) is not None:
        return None
    has_population = any(is_observed(model, guess(model, label).role) for label in labels)
    return TimeRow(place, width, name, has_population)


def time_row_of(model: Model, rows: Sequence[Row], *, insisted: bool) -> TimeRow | None:
    """The first row that holds a label and then times, above rows that begin with labels."""
    found = (_time_row(model, rows, place, insisted=insisted) for place in range(min(len(rows), TOP_ROWS)))
    return next(filter(None, found), None)


def _row_label(model: Model, row: Row, width: int) -> str:
    """Of several labels, such as a place and a population, the one that says what the row holds comes first."""
    labels = [text_of(cell) for cell in row.cells[:width] if has_value(cell)]
    known = [label for label in labels if guess(model, label).role != "ignore"]
    if not known or len(labels) == 1:
        return " ".join(labels)
    labels.remove(known[0])
    return f"{known[0]} ({', '.join(labels)})"


def extent_across(model: Model, rows: Sequence[Row], times: TimeRow, options: Options) -> Extent:
    def is_data(row: Row) -> bool:
        values = [cell for cell in row.cells[times.labels :] if cell is not None]
        return any(not isinstance(cell, str) or could_be_time(cell) for cell in values)

    kept = list(filter(is_data, rows[times.place :]))
    names: list[Cell] = [times.name, *(_row_label(model, row, times.labels) or None for row in kept[1:])]
    extent = turned_extent(partial(time_key, model, options), rows, kept, names, times.labels, options)
    return replace(extent, notes=[Note(_("Time runs along row {row}.", row=kept[0].number)), *extent.notes])


def unfolded(model: Model, extent: Extent) -> Extent:
    """A column for each month beside a column of years becomes a row for each month."""
    months = [column for column in extent.columns if month_named(column.header)]
    years = next((column for column in extent.columns if guess(model, column.meaning).role == "year"), None)
    if len(months) < 2 or years is None:
        return extent
    places = [(place, month) for place in range(len(years.cells)) for month in months]
    rows = [month.rows[place] for place, month in places]
    above = [month.above[place] if month.above else month.header for place, month in places]
    columns = [
        Column("year", [years.cells[place] for place, _month in places], rows, "year"),
        Column("month", [month.header for _place, month in places], rows, "month"),
        Column("value", [month.cells[place] for place, month in places], rows, "value", above),
    ]
    notes = [Note(_("The table has years one way and months the other. Its cells were read as one column, “value”."))]
    if unused := [column.header for column in extent.columns if column is not years and column not in months]:
        notes.append(Note(_("Columns not used: {names}.", names=listed(unused))))
    return Extent(columns, extent.notes + notes)


def _long_form_in(model: Model, columns: Sequence[Column]) -> tuple[Column, Column] | None:
    """Return a column whose cells name populations, and the column of their values."""
    roles = [guess(model, column.meaning).role for column in columns]
    if any(is_observed(model, role) for role in roles):
        return None
    others = [column for column, role in zip(columns, roles, strict=True) if not is_time(role)]
    numeric = [column for column in others if column.filled and number_in(column.filled[0]) is not None]
    values = [column for column in numeric if vocabulary.VALUE.intersection(words_of(column.meaning))] or numeric
    for column in others if len(values) == 1 else ():
        names = set(column.cells)
        if len(names) <= MOST_COLUMNS and all(isinstance(name, str) for name in names):
            populations = [name for name in names if is_observed(model, guess(model, str(name)).role)]
            if 2 * len(populations) >= len(names):
                return column, values[0]
    return None


def widened(model: Model, extent: Extent, options: Options) -> Extent:
    """Give each name in R's and pandas' long form a column of its own, unless the user has said what the two hold."""
    found = None if options.layout else _long_form_in(model, extent.columns)
    if found is None or {folded(each.header) for each in found}.intersection(map(folded, map(str, options.columns))):
        return extent
    names, values = found
    shared = [column for column in extent.columns if column not in found]
    places_by_row: dict[tuple[object, ...], dict[Cell, int]] = {}
    repeats: Counter[tuple[object, ...]] = Counter()
    for place, (name, *cells) in enumerate(zip(names.cells, *(each.cells for each in shared), strict=True)):
        repeats[name, *cells] += 1
        places_by_row.setdefault((repeats[name, *cells], *cells), {})[name] = place
    firsts = [min(places.values()) for places in places_by_row.values()]
    columns = [column.only(firsts) for column in shared]
    for name in dict.fromkeys(names.cells):
        places = [each.get(name) for each in places_by_row.values()]
        cells = [None if place is None else values.cells[place] for place in places]
        rows = [values.rows[first if place is None else place] for place, first in zip(places, firsts, strict=True)]
        columns.append(Column(str(name), cells, rows, str(name), above=[values.header] * len(rows)))
    told = _(
        "Each name in {names} became a column of its {values}.",
        names=quoted(names.header),
        values=quoted(values.header),
    )
    return Extent(columns, [*extent.notes, Note(told)])
