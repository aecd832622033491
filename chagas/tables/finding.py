"""Which sheet of a file holds the table, and which way its time runs."""

from collections.abc import Sequence
from dataclasses import dataclass

from chagas.definition.model import Model
from chagas.errors import InvalidInput
from chagas.tables.across import TimeRow, extent_across, time_row_of, unfolded, widened
from chagas.tables.columns import Extent, listed
from chagas.tables.extent import extent_down
from chagas.tables.header_row import Header, header_of
from chagas.tables.options import Ambiguous, Answer, Note, Options
from chagas.tables.sheets import Row, Sheet
from chagas.tables.vocabulary import folded
from chagas.text.language import _, quoted

MOST_SHEETS = 20  # that are searched. Any can be named.


@dataclass(frozen=True)
class Found:
    sheet: Sheet
    rows: list[Row]
    top: Header | TimeRow

    @property
    def has_time(self) -> bool:
        return isinstance(self.top, TimeRow) or self.top.has_time

    @property
    def merit(self) -> tuple[bool, bool]:
        return self.has_time, self.top.has_population


def _top_of(model: Model, rows: Sequence[Row], layout: str | None) -> Header | TimeRow | None:
    if layout == "across":
        return time_row_of(model, rows, insisted=True)
    header = header_of(model, rows)
    if layout is not None or header and header.has_population and header.has_time:
        return header
    times = time_row_of(model, rows, insisted=False)
    if header is None or times is None:
        return header or times
    if times.has_population:
        return times
    return times if times.place <= header.place and not header.has_population or not header.has_time else header


def _best(model: Model, sheets: Sequence[Sheet], layout: str | None) -> Found | None:
    """The first with a time and a population, or else the first that comes nearest."""
    best: Found | None = None
    for sheet in sheets[:MOST_SHEETS]:
        rows = sheet.rows()
        top = _top_of(model, rows, layout)
        if top and (best is None or Found(sheet, rows, top).merit > best.merit):
            best = Found(sheet, rows, top)
        if best and (all(best.merit) or not sheet.name and any(best.merit)):
            break
    return best


def sheet_named(sheets: Sequence[Sheet], name: str) -> Sheet:
    names = [sheet.name for sheet in sheets if sheet.name]
    if not names:
        raise InvalidInput(_("Only a workbook has sheets to choose from."))
    for same in (str, lambda text: folded(text).strip()):
        for sheet in sheets:
            if same(sheet.name) == same(name):
                return sheet
    raise InvalidInput(_("The workbook has no sheet {name}. It has {names}.", name=quoted(name), names=listed(names)))


def offers(sheets: Sequence[Sheet]) -> tuple[Answer, ...]:
    def label(sheet: Sheet) -> str:
        name = quoted(sheet.name)
        return _("Read the hidden sheet {name}", name=name) if sheet.hidden else _("Read sheet {name}", name=name)

    return tuple(Answer(label(sheet), "sheet", sheet.name) for sheet in sheets[:MOST_SHEETS] if sheet.name)


def _no_table() -> str:
    return _("No table was found. It needs a row of column names, such as day and V, and numbers below.")


def find_table(model: Model, sheets: Sequence[Sheet], options: Options) -> Found:
    if options.sheet is not None:
        chosen = sheet_named(sheets, options.sheet)
        if found := _best(model, [chosen], options.layout):
            return found
        raise Ambiguous(_no_table(), "sheet", *offers([sheet for sheet in sheets if sheet is not chosen]))
    found = _best(model, [sheet for sheet in sheets if not sheet.hidden], options.layout)
    if found is None or not any(found.merit):
        hidden = _best(model, [sheet for sheet in sheets if sheet.hidden], options.layout)
        if hidden and hidden.has_time:
            raise Ambiguous(_("Only a hidden sheet has a time column."), "sheet", *offers(sheets))
    if found is None:
        raise InvalidInput(_no_table())
    return found


def other_sheets(sheets: Sequence[Sheet], read: Sheet) -> list[Note]:
    others = [sheet for sheet in sheets if sheet.name and sheet is not read]
    if not others:
        return []
    return [Note(_("Sheets not read: {names}.", names=listed([sheet.name for sheet in others])), offers(others))]


def extent_of(model: Model, found: Found, options: Options) -> Extent:
    if isinstance(found.top, TimeRow):
        return unfolded(model, extent_across(model, found.rows, found.top, options))
    extent = extent_down(model, found.rows, found.top, options, found.sheet.delimiter)
    return widened(model, unfolded(model, extent), options)
