"""Tables whose time runs along a row, and those with years one way and months the other."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from chagas.definition.model import Model
from chagas.tables.body import ABOVE, FOOTNOTE
from chagas.tables.cells import number_in, text_of
from chagas.tables.columns import Column, Extent, listed
from chagas.tables.dates import could_be_time, month_named, spelled_unit
from chagas.tables.extent import notes_on, split_up, time_key
from chagas.tables.header_row import Header
from chagas.tables.headers import guess, is_observed, is_time
from chagas.tables.options import Note, Options
from chagas.tables.sheets import MOST_COLUMNS, TOP_ROWS, Cell, Row, has_value, too_wide
from chagas.text.language import _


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
    width = timed[0]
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


def _turned(model: Model, rows: Sequence[Row], times: TimeRow) -> list[Row]:
    """Rows become columns. Each new row is numbered by the place of its old column."""
    names: list[Cell] = [times.name, *(_row_label(model, row, times.labels) or None for row in rows[1:])]
    width = max(len(row.cells) for row in rows)
    turned = [Row(index, [row.cell(index) for row in rows]) for index in range(times.labels, width)]
    return [Row(0, names), *(row for row in turned if row.cells.count(None) < len(row.cells))]


def extent_across(model: Model, rows: Sequence[Row], times: TimeRow, options: Options) -> Extent:
    kept: list[Row] = []
    footnotes: list[Row] = []
    for row in rows[times.place :]:
        values = [cell for cell in row.cells[times.labels :] if cell is not None]
        is_data = any(not isinstance(cell, str) or could_be_time(cell) for cell in values)
        (kept if is_data else footnotes).append(row)
    if len(kept) > MOST_COLUMNS:
        raise too_wide()
    header = Header(0, has_units=False, surely_has_time=True, has_time=True, has_population=True, above_data=True)
    columns, passed_over = split_up(partial(time_key, model, options), _turned(model, kept, times), header, options)
    tops = kept[0]
    placed = []
    for column in columns:
        source = next(row for row in kept if [row.cell(index) for index in column.rows] == column.cells)
        above = [text_of(tops.cell(index)) for index in column.rows]
        placed.append(replace(column, rows=[source.number] * len(above), above=above))
    notes = [Note(_("Time runs along row {row}.", row=tops.number))]
    notes += notes_on({ABOVE: rows[: times.place], FOOTNOTE: footnotes})
    if unused := [text_of(row.cells[0]) or f"#{row.number + 1}" for each in passed_over.values() for row in each]:
        notes.append(Note(_("Columns not used: {names}.", names=listed(unused))))
    return Extent(placed, notes)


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
