"""The table on a sheet whose time runs down: its header, its data, and what stands around them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from chagas.definition.model import Model
from chagas.errors import InvalidInput
from chagas.tables.body import ABOVE, FOOTNOTE, UNITS, Key, body_of, is_hashed
from chagas.tables.cells import number_in, text_of
from chagas.tables.columns import Column, Extent, listed, rows_named, unique_headers
from chagas.tables.dates import could_be_time
from chagas.tables.header_row import Header
from chagas.tables.headers import TIMES, guess, is_time
from chagas.tables.options import Ambiguous, Answer, Note, Options
from chagas.tables.sheets import MOST_ROWS, Cell, Row, has_value, too_long
from chagas.text.language import Text, _

KeyFinder = Callable[[Sequence[str], Sequence[str]], Key]  # from the columns' meanings and headers


def _width(row: Row) -> int:
    return max(i + 1 for i, cell in enumerate(row.cells) if cell is not None)


def _name(row: Row, index: int) -> str:
    return text_of(row.cell(index)) if has_value(row.cell(index)) else ""


def _shifted(row: Row) -> Row:
    return Row(row.number, [None, *row.cells])


def _without_hash(names: Row, rows: Sequence[Row]) -> Row:
    """NumPy begins its header with `# `, which is a cell of its own where spaces part the cells."""
    if names.cells[0] == "#" and _width(names) > max(map(_width, rows[:20])):
        return Row(names.number, names.cells[1:])
    return names


def _has_row_names(names: Row, rows: Sequence[Row], layout: str | None, delimiter: str) -> bool:
    """R writes a name before each row, and no header over those."""
    if layout is not None:
        return layout == "row-names"
    data = [row for row in rows[:200] if not is_hashed(row) and any(number_in(cell) is not None for cell in row.cells)]
    longer = [row for row in data if _width(row) == len(names.cells) + 1]
    if not longer or len(longer) < 0.6 * len(data) or data[0] is not longer[0]:
        return False
    firsts = [row.cells[0] for row in longer]
    if not any(map(could_be_time, firsts)):
        return all(number_in(row.cells[-1]) is not None or not has_value(row.cells[-1]) for row in longer)
    if not any(number_in(row.cell(len(names.cells))) is not None for row in longer):
        return False  # remarks without a header
    counts_rows = [number_in(cell) for cell in firsts] == list(range(1, len(firsts) + 1))
    if counts_rows and delimiter != "," and len(firsts) > 1:
        return True
    question = _("Row {row} has more cells than the header.", row=longer[0].number)
    raise Ambiguous(
        f"{question} {_('Is a comma inside a number?')}" if delimiter == "," else question,
        "layout",
        Answer(_("The first column only names the rows"), "layout", "row-names"),
        Answer(_("The last column has no header"), "layout", "down"),
    )


def _refuse_split_numbers(names: Row, rows: Sequence[Row]) -> None:
    for row in rows:
        if any(isinstance(cell, str) and cell.isdigit() for cell in row.cells[len(names.cells) :]):
            problem = _("Row {row} has more cells than the header.", row=row.number)
            raise InvalidInput(f"{problem} {_('Is a comma inside a number?')}")


def _meanings(names: Row, units: Row | None, width: int) -> list[str]:
    """Each header with its unit. A header merged over several columns stands in the first of them."""
    meanings: list[str] = []
    name = ""
    for index in range(width):
        unit = _name(units, index).strip("()[]") if units else ""
        name = _name(names, index) or (name if unit else "")
        meanings.append(f"{name} ({unit})" if name and unit else name or unit)
    return meanings


def time_key(model: Model, options: Options, meanings: Sequence[str], headers: Sequence[str]) -> Key:
    """Where the time seems to be. Failing all else, the first column."""
    picked = [i for i, header in enumerate(headers) if options.columns.get(header) in TIMES]
    return Key(picked or [i for i, meaning in enumerate(meanings) if is_time(guess(model, meaning).role)] or [0])


def notes_on(passed_over: Mapping[Text, Sequence[Row]]) -> list[Note]:
    return [
        Note(str(reason).format(rows=rows_named([row.number for row in rows])))
        for reason, rows in passed_over.items()
        if rows
    ]


def split_up(key_of: KeyFinder, rows: Sequence[Row], header: Header, options: Options, delimiter: str = "") -> Extent:
    """Return the columns that hold anything, and the rows that are not data."""
    below = rows[header.place + 1 + header.has_units :]
    units = rows[header.place + 1] if header.has_units else None
    written = names = _without_hash(rows[header.place], below)
    if delimiter and _has_row_names(names, below, options.layout, delimiter):
        names = _shifted(names)
        units = _shifted(units) if units and len(units.cells) == len(written.cells) else units
    width = max(len(row.cells) for row in (names, *below))
    meanings = _meanings(names, units, width)
    headers = unique_headers([_name(names, index) or meanings[index] for index in range(width)])
    body = body_of(written, below, key_of(meanings, headers))
    if len(body.rows) > MOST_ROWS:
        raise too_long()
    if delimiter == "," and options.layout is None:
        _refuse_split_numbers(names, body.rows)
    numbers = [row.number for row in body.rows]
    columns = [
        Column(headers[index], [row.cell(index) for row in body.rows], numbers, meanings[index])
        for index in range(width)
    ]
    kept = [index for index, column in enumerate(columns) if column.cells.count(None) < len(column.cells)]
    around = {ABOVE: list(rows[: header.place]), UNITS: [units] if units else []} | body.passed_over
    passed_over = {
        reason: [Row(row.number, [row.cell(index) for index in kept]) for row in own] for reason, own in around.items()
    }
    return Extent([columns[index] for index in kept], notes_on(around), passed_over)


def turned_extent(
    key_of: KeyFinder, rows: Sequence[Row], kept: Sequence[Row], names: list[Cell], first: int, options: Options
) -> Extent:
    """Make a column of each kept row, from its cell `first` on. The first of them holds the times or the ages."""
    width = max(len(row.cells) for row in kept)
    turned = [Row(index, [row.cell(index) for row in kept]) for index in range(first, width)]
    turned = [row for row in turned if row.cells.count(None) < len(row.cells)]
    extent = split_up(key_of, [Row(0, names), *turned], Header(0), options)
    sources = dict(zip(unique_headers([text_of(name) for name in names]), kept, strict=True))
    columns = [
        replace(
            column,
            rows=[sources[column.header].number] * len(column.rows),
            above=[text_of(kept[0].cell(index)) for index in column.rows],
        )
        for column in extent.columns
    ]
    used = {row.number for row in kept}
    above = [row for row in rows if row.number < kept[0].number]
    notes = notes_on({ABOVE: above, FOOTNOTE: [row for row in rows[len(above) :] if row.number not in used]})
    if unused := [text_of(row.cells[0]) or f"#{row.number + 1}" for own in extent.passed_over.values() for row in own]:
        notes.append(Note(_("Columns not used: {names}.", names=listed(unused))))
    return Extent(columns, notes, extent.passed_over)


def extent_down(model: Model, rows: Sequence[Row], header: Header, options: Options, delimiter: str) -> Extent:
    return split_up(partial(time_key, model, options), rows, header, options, delimiter)
