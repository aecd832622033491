"""The year of a survey, from a column or from the user."""

from chagas.errors import InvalidInput
from chagas.tables.cells import number_in
from chagas.tables.columns import Column
from chagas.tables.dates import date_in
from chagas.tables.groups import filled_down
from chagas.tables.sheets import Cell, has_value
from chagas.tables.survey import LATEST_YEAR
from chagas.text.language import _, quoted


def _year_in(cell: Cell) -> str | None:
    number = number_in(cell)
    if number is not None and 1000 <= number <= LATEST_YEAR:
        return str(int(number))
    date = date_in(cell, "dmy") or date_in(cell, "mdy")
    return str(date.year) if date else None


def years_in(column: Column) -> list[str]:
    years = {cell: _year_in(cell) for cell in set(column.filled)}
    for place, cell in enumerate(column.cells):
        if has_value(cell) and years[cell] is None:
            raise column.refusal(place, _("is not a year of four digits, or a date."))
    return filled_down([years.get(cell) or "" for cell in column.cells])


def stated_year(text: str) -> int:
    """Of a survey whose file gives none."""
    year = _year_in(text)
    if year is None:
        raise InvalidInput(f"{quoted(text)} {_('is not a year of four digits, or a date.')}")
    return int(year)
