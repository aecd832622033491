"""Which sheet holds a survey, which row names its columns, and whether its ages run down or across."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from chagas.errors import InvalidInput
from chagas.tables.body import ABOVE, FOOTNOTE, Key
from chagas.tables.by_age.ages import could_be_age
from chagas.tables.by_age.headers import AGES, OUTCOMES, role_of
from chagas.tables.cells import number_in, text_of
from chagas.tables.columns import Column, Extent, listed
from chagas.tables.extent import notes_on, split_up
from chagas.tables.finding import MOST_SHEETS, sheet_named
from chagas.tables.header_row import Header
from chagas.tables.options import Note, Options
from chagas.tables.sheets import MOST_COLUMNS, TOP_ROWS, Cell, Row, Sheet, has_value, too_wide
from chagas.tables.vocabulary import folded
from chagas.text.language import Text, _

NO_AGE = Text("Passed over, as the age is unknown: {rows}.")


@dataclass(frozen=True)
class Found:
    sheet: Sheet
    place: int  # of the row of headers, or of ages, among the sheet's rows
    merit: int  # how much of a survey it names: the ages, the positives, and the number examined
    is_across: bool = False
    has_units: bool = False


def _roles(labels: Sequence[Cell], chosen: Mapping[str, str]) -> set[str]:
    """Only a first guess, by which a header is known."""
    picked = {folded(str(name)).strip(): str(role) for name, role in chosen.items()}
    names = [label.removeprefix("# ") for label in labels if isinstance(label, str)]
    return {picked.get(folded(name)) or role_of(name) for name in names}


def _merit(roles: set[str]) -> int:
    if not roles.intersection(AGES):
        return 0
    return 1 + bool(roles.intersection(OUTCOMES)) + bool(roles.intersection(("examined", "result", "negative")))


def _is_units(row: Row) -> bool:
    cells = [cell for cell in row.cells if has_value(cell)]
    is_hashed = str(row.cells[0]).startswith("# ")
    return not is_hashed and all(isinstance(cell, str) and not could_be_age(cell) for cell in cells)


def _down(sheet: Sheet, place: int, chosen: Mapping[str, str]) -> Found:
    rows = sheet.rows()
    cells = [cell for cell in rows[place].cells if has_value(cell)]
    if len(cells) < 2 or any(number_in(cell) is not None for cell in cells):
        return Found(sheet, place, 0)
    has_units = place + 2 < len(rows) and _is_units(rows[place + 1])
    below = rows[place + 1].cells if has_units else []
    if _merit(_roles(below, chosen)) > 1:  # that is the header, and this a title
        return Found(sheet, place, 0)
    has_units = has_units and (len(below) > 1 or str(below[0]).startswith(("(", "[")))
    return Found(sheet, place, _merit(_roles([*cells, *below], chosen)), has_units=has_units)


def _across(sheet: Sheet, place: int, chosen: Mapping[str, str]) -> Found:
    rows = sheet.rows()[place : place + TOP_ROWS]
    corner, *rest = rows[0].cells
    ages = [cell for cell in rest if could_be_age(cell)]
    if len(ages) < max(0.6 * sum(map(has_value, rest)), 1):
        return Found(sheet, place, 0)
    has_bands = any(number_in(cell) is None for cell in ages)
    own = {"age"} if corner is None and has_bands else _roles([corner], chosen)
    merit = _merit(own | _roles([row.cells[0] for row in rows[1:]], chosen)) if own.intersection(AGES) else 0
    return Found(sheet, place, merit if merit > 1 else 0, is_across=True)


def _best(sheets: Sequence[Sheet], options: Options) -> Found | None:
    ways = [_across] if options.layout == "across" else [_down] if options.layout else [_down, _across]
    best = None
    for sheet in sheets[:MOST_SHEETS]:
        for place in range(min(len(sheet.rows()) - 1, TOP_ROWS)):
            for found in (way(sheet, place, options.columns) for way in ways):
                if found.merit > (best.merit if best else 0):
                    best = found
        if best and best.merit > 1:
            break
    return best


def find_survey(sheets: Sequence[Sheet], options: Options) -> Found:
    searched = [sheet for sheet in sheets if not sheet.hidden]
    found = _best(searched if options.sheet is None else [sheet_named(sheets, options.sheet)], options)
    if found is None:
        raise InvalidInput(
            _("No survey by age was found. It needs columns such as age, examined and positive, with rows below.")
        )
    return found


def _age_key(options: Options, meanings: Sequence[str], headers: Sequence[str]) -> Key:
    picked = [place for place, header in enumerate(headers) if options.columns.get(header) in AGES]
    guessed = [place for place, meaning in enumerate(meanings) if role_of(meaning) in AGES]
    return Key(picked or guessed or [0], could_be_age, NO_AGE)


def _header(place: int, has_units: bool) -> Header:
    return Header(place, has_units, surely_has_time=False, has_time=False, has_population=False, above_data=True)


def _turned(rows: Sequence[Row], place: int, options: Options) -> Extent:
    """Rows become columns. A last column of totals is passed over, as a last row would be."""
    kept = [row for row in rows[place:] if any(map(has_value, row.cells[1:]))]
    if len(kept) > MOST_COLUMNS:
        raise too_wide()
    ages = kept[0]
    names: list[Cell] = [ages.cells[0] or "age", *(row.cells[0] or f"#{row.number}" for row in kept[1:])]
    turned = [Row(index, [row.cell(index) for row in kept]) for index in range(1, max(len(row.cells) for row in kept))]
    turned = [row for row in turned if any(map(has_value, row.cells))]
    columns, passed_over = split_up(partial(_age_key, options), [Row(0, names), *turned], _header(0, False), options)

    def placed(column: Column) -> Column:
        source = next(row for row in kept if [row.cell(index) for index in column.rows] == column.cells)
        above = [text_of(ages.cell(index)) for index in column.rows]
        return replace(column, rows=[source.number] * len(above), above=above)

    notes = [Note(_("Ages run along row {row}.", row=ages.number))]
    notes += notes_on({ABOVE: rows[:place], FOOTNOTE: [row for row in rows[place:] if row not in kept]})
    if unused := [text_of(row.cells[0]) or f"#{row.number + 1}" for each in passed_over.values() for row in each]:
        notes.append(Note(_("Columns not used: {names}.", names=listed(unused))))
    return Extent([placed(column) for column in columns], notes)


def extent_of(found: Found, options: Options) -> Extent:
    rows = found.sheet.rows()
    if found.is_across:
        return _turned(rows, found.place, options)
    header = _header(found.place, found.has_units)
    columns, passed_over = split_up(partial(_age_key, options), rows, header, options, found.sheet.delimiter)
    return Extent(columns, notes_on(passed_over))
