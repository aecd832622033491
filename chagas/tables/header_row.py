"""Which row of a sheet names the columns, and whether a row of units follows it."""

from collections.abc import Sequence
from dataclasses import dataclass

from chagas.definition.model import Model
from chagas.tables.dates import could_be_time, is_date
from chagas.tables.headers import Guess, guess, is_observed, is_time
from chagas.tables.sheets import TOP_ROWS, Cell, Row, Uncomputed, has_value


@dataclass(frozen=True)
class Header:
    place: int  # among the sheet's rows
    has_units: bool = False
    surely_has_time: bool = False
    has_time: bool = False
    has_population: bool = False
    above_data: bool = True

    @property
    def merit(self) -> tuple[bool, ...]:
        return (
            self.has_time and self.has_population,
            self.surely_has_time,
            self.has_population,
            self.above_data,
            self.has_time,
        )


def _is_name(cell: Cell) -> bool:
    if not isinstance(cell, str) or is_date(cell):
        return False
    if cell[0].isdigit() and cell[-1] in "%0123456789":
        return False
    return any(letter.isalpha() or letter in "%#±" for letter in cell.lower().replace("e", "", 1)) or cell in "Ee"


def _filled(row: Row) -> list[Cell]:
    return [cell for cell in row.cells if has_value(cell) and not isinstance(cell, Uncomputed)]


class _Top:
    """The first rows of a sheet, with what their cells would mean as headers."""

    def __init__(self, model: Model, rows: Sequence[Row]) -> None:
        self.model = model
        self.rows = rows[: TOP_ROWS + 2]
        self.guesses: list[list[Guess]] = [
            [guess(model, str(cell)) for cell in row.cells if _is_name(cell)] for row in self.rows
        ]

    def has_time(self, place: int) -> bool:
        return any(is_time(each.role) for each in self.guesses[place])

    def has_population(self, place: int) -> bool:
        return any(is_observed(self.model, each.role) for each in self.guesses[place])

    def known(self, place: int) -> int:
        return sum(is_time(each.role) or is_observed(self.model, each.role) for each in self.guesses[place])

    def could_be_header(self, place: int) -> bool:
        row = self.rows[place]
        names = len(self.guesses[place])
        if names == len(_filled(row)) > 1:
            return True
        over_an_index = names == len(_filled(row)) == 1 and row.cells[0] is None  # as pandas writes
        return self.has_population(place) and (self.has_time(place) or over_an_index)

    def has_units(self, place: int) -> bool:
        """The next row holds only words, in brackets or no better as headers than these."""
        if place + 2 >= len(self.rows):
            return False
        cells = _filled(self.rows[place + 1])
        if not cells or not all(isinstance(cell, str) and not could_be_time(cell) for cell in cells):
            return False
        if str(cells[0]).startswith("# "):
            return False
        bracketed = all(str(cell)[0] in "([" for cell in cells)
        return bracketed or self.known(place) >= max(self.known(place + 1), 1)

    def header(self, place: int) -> Header:
        has_units = self.has_units(place)
        return Header(
            place=place,
            has_units=has_units,
            surely_has_time=any(is_time(each.role) and each.sure for each in self.guesses[place]),
            has_time=self.has_time(place),
            has_population=self.has_population(place),
            above_data=not self.could_be_header(place + 1 + has_units),
        )


def header_of(model: Model, rows: Sequence[Row]) -> Header | None:
    """The first of the best: it names a time and a population, and data follow it."""
    top = _Top(model, rows)
    found: list[Header] = []
    for place in range(min(len(top.rows) - 1, TOP_ROWS)):
        is_units = bool(found) and found[-1].has_units and found[-1].place == place - 1
        if top.could_be_header(place) and not is_units:
            found.append(top.header(place))
    return max(found, key=lambda header: header.merit, default=None)
