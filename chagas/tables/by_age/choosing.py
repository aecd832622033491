"""One survey out of a file that holds several places or years."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace

from chagas.arguments import suggestion
from chagas.errors import InvalidInput
from chagas.tables.cells import number_in, text_of
from chagas.tables.columns import Column, listed
from chagas.tables.dates import date_in
from chagas.tables.options import Ambiguous, Answer, Menu
from chagas.tables.sheets import Cell, has_value
from chagas.tables.survey import LATEST_YEAR
from chagas.tables.vocabulary import folded
from chagas.text.language import _, quoted

ALL = "*"
MOST_CHOICES = 500  # in a menu. Any can be named
_MOST_BUTTONS = 8


def _carried_down(labels: Sequence[str]) -> list[str]:
    """A cell merged over several rows has its value in the first of them."""
    filled: list[str] = []
    for label in labels:
        filled.append(label or (filled[-1] if filled else "?"))
    return filled


def _as_first_spelled(labels: Sequence[str]) -> list[str]:
    """Letter case, and how an accent is encoded, tell no places apart."""
    first: dict[str, str] = {}
    return [first.setdefault(unicodedata.normalize("NFKC", label).casefold(), label) for label in labels]


def places_in(columns: Sequence[Column]) -> list[str]:
    """Each row's, from those of these columns that tell any rows apart."""
    labels = [_as_first_spelled(_carried_down([text_of(cell)[:80] for cell in each.cells])) for each in columns]
    telling = [each for each in labels if len(set(each)) > 1] or labels[:1]
    return [" / ".join(parts) for parts in zip(*telling, strict=True)]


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
    return _carried_down([years.get(cell) or "" for cell in column.cells])


def rows_of(column: Column, places: Sequence[int]) -> Column:
    return replace(
        column,
        cells=[column.cells[place] for place in places],
        rows=[column.rows[place] for place in places],
        above=[column.above[place] for place in places] if column.above else (),
    )


@dataclass(frozen=True)
class Grouping:
    """The rows' places, or their years."""

    option: str
    label: str
    labels: Sequence[str]  # of each row

    @property
    def names(self) -> list[str]:
        return sorted(set(self.labels), key=folded)

    @property
    def menu(self) -> Menu:
        choices = [(name, name) for name in self.names[:MOST_CHOICES]]
        return Menu(self.option, self.label, (("", _("Choose one")), *choices, (ALL, _("All together"))))

    def _question(self, problem: str) -> Ambiguous:
        answers = [Answer(name, self.option, name) for name in self.names[:_MOST_BUTTONS]]
        return Ambiguous(problem, self.option, *answers, Answer(_("All together"), self.option, ALL))

    def chosen(self, wanted: str | None) -> list[int]:
        """The places of the rows that have the wanted label."""
        names = self.names
        if wanted == ALL or wanted is None and len(names) == 1:
            return list(range(len(self.labels)))
        if wanted is None:
            raise self._question(
                _("The file holds several surveys. {label}: {names}.", label=self.label, names=listed(names))
            )
        same = [name for name in names if name == wanted] or [n for n in names if folded(n) == folded(wanted).strip()]
        if not same:
            problem = _("The file has no survey for {name}. It has {names}.", name=quoted(wanted), names=listed(names))
            raise self._question(problem + suggestion(wanted, names[:MOST_CHOICES]))
        return [place for place, label in enumerate(self.labels) if label in same]


def stated_year(text: str) -> int:
    """Of a survey whose file gives none."""
    year = _year_in(text)
    if year is None:
        raise InvalidInput(f"{quoted(text)} {_('is not a year of four digits, or a date.')}")
    return int(year)
