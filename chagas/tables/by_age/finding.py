"""Which sheet holds a survey, which row names its columns, and whether its ages run down or across."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from chagas.errors import InvalidInput
from chagas.tables.body import Key
from chagas.tables.by_age.ages import could_be_age, holds_bands
from chagas.tables.by_age.headers import AGES, OUTCOMES, role_of
from chagas.tables.cells import number_in
from chagas.tables.columns import Extent
from chagas.tables.extent import split_up, turned_extent
from chagas.tables.finding import MOST_SHEETS, sheet_named
from chagas.tables.header_row import Header
from chagas.tables.options import Note, Options
from chagas.tables.sheets import TOP_ROWS, Cell, Row, Sheet, has_value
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
    data = rows[place + 1 + has_units : place + TOP_ROWS]
    roles = _roles([*cells, *below], chosen)
    if roles.intersection(OUTCOMES) and any(
        holds_bands([row.cell(i) for row in data]) for i in range(len(rows[place].cells))
    ):
        roles.add("age")
    has_ages = any(
        could_be_age(row.cell(i))
        for i, name in enumerate(rows[place].cells)
        if _merit(_roles([name], chosen))
        for row in data
    )
    is_a_title = _merit(roles) == 1 and not has_ages  # one that speaks of ages, and that a comma splits
    return Found(sheet, place, 0 if is_a_title else _merit(roles), has_units=has_units)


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


def extent_of(found: Found, options: Options) -> Extent:
    rows = found.sheet.rows()
    key_of = partial(_age_key, options)
    if not found.is_across:
        return split_up(key_of, rows, Header(found.place, found.has_units), options, found.sheet.delimiter)
    kept = [row for row in rows[found.place :] if any(map(has_value, row.cells[1:]))]
    names: list[Cell] = [kept[0].cells[0] or "age", *(row.cells[0] or f"#{row.number}" for row in kept[1:])]
    extent = turned_extent(key_of, rows, kept, names, 1, options)
    return replace(extent, notes=[Note(_("Ages run along row {row}.", row=kept[0].number)), *extent.notes])
