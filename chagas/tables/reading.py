"""From a file to observations."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

import numpy as np

from chagas.errors import InvalidInput
from chagas.experiments.choices import one_of
from chagas.fitting.observations import MOST_OBSERVATIONS, Observations, Series, targets_of
from chagas.language import _, quoted
from chagas.models.contract import Model
from chagas.models.parameters import LONGEST_RUN, YEAR
from chagas.numerals import show, write_exact
from chagas.stability.results import Array
from chagas.tables import cells
from chagas.tables.matching import TIMES, match, time_role
from chagas.tables.options import DATE_ORDERS, DECIMAL_MARKS, Ambiguous
from chagas.tables.sheets import MOST_ROWS, TOP_ROWS, Cell, Row, Sheet, sheets_of, too_long


@dataclass(frozen=True)
class Options:
    columns: Mapping[str, str] = field(default_factory=dict)  # header to role
    start: str | None = None  # the date or calendar year of day 0
    date_order: str | None = None
    decimal: str | None = None


def _is_header(row: Row) -> bool:
    texts = [cell for cell in row[1] if cell is not None]
    wordy = [isinstance(t, str) and any(c.isalpha() or c == "%" for c in t.lower().replace("e", "", 1)) for t in texts]
    return (
        len(texts) > 1
        and all(wordy)
        and not any(
            cells.date_in(text, "dmy") or str(text)[0].isdigit() and str(text)[-1] in "%0123456789" for text in texts
        )
    )


def _is_comment(row: Row) -> bool:
    """A spreadsheet's errors, such as #DIV/0!, begin alike but are bad cells."""
    return re.match(r"#(?![A-Z/0]+[!?]$|#)", str(row[1][0])) is not None


def _header_position(sheet: Sheet) -> tuple[int, int] | None:
    """How good the best header is, and where: it names a time, and data follows it."""
    top = [_is_header(row) for row in sheet.rows[: TOP_ROWS + 1]]
    ranked = [
        (-2 * any(time_role(str(cell)) for cell in sheet.rows[i][1] if cell) - (not top[i + 1]), i)
        for i in range(len(top) - 1)
        if top[i]
    ]
    return min(ranked, default=None)


class Table:
    """A sheet's header and data, with each column's role."""

    def __init__(self, model: Model, data: bytes, options: Options) -> None:
        self.model, self.options = model, options
        for value, allowed, option in (
            (options.date_order, DATE_ORDERS, "date_order"),
            (options.decimal, DECIMAL_MARKS, "decimal"),
        ):
            if value is not None:
                one_of(value, allowed, option)
        best: tuple[int, int, Sheet] | None = None
        for sheet in sheets_of(data):
            if (found := _header_position(sheet)) and (best is None or found[0] < best[0]):
                best = (*found, sheet)
            if best and best[0] <= -2:
                break
        if best is None:
            raise InvalidInput(
                _("No table was found. It needs a row of column names, such as day and V, and numbers below.")
            )
        _rank, top, sheet = best
        names, self.delimiter = sheet.rows[top][1], sheet.delimiter
        rows = [row for row in sheet.rows[top + 1 :] if row[1] != names and not _is_comment(row)]
        if len(rows) > MOST_ROWS:
            raise too_long()
        last = max(i for i, name in enumerate(names) if name is not None)
        for number, row in rows if self.delimiter == "," else ():
            if any(isinstance(cell, str) and cell.isdigit() for cell in row[max(last + 1, len(names)) :]):
                raise InvalidInput(
                    _("Row {row} has more cells than the header. Is a comma inside a number?", row=number)
                )
        self.numbers, self.headers, self.columns = [row[0] for row in rows], list[str](), list[list[Cell]]()
        for i in range(max(len(row[1]) for row in (sheet.rows[top], *rows))):
            name, column = names[i] if i < len(names) else None, [row[i] if i < len(row) else None for _n, row in rows]
            if column.count(None) < len(column):
                self.headers.append(
                    str(name) if name and name not in self.headers else f"{name or ''} #{i + 1}".strip()
                )
                self.columns.append(column)
        percents = [any(isinstance(cell, str) and cell.endswith("%") for cell in column) for column in self.columns]
        self.roles = match(model, self.headers, percents, options.columns)
        self.notes: list[str] = []

    def _bad(self, row: int, index: int, problem: str) -> InvalidInput:
        cell = self.columns[index][row]
        fields = {"row": self.numbers[row], "column": quoted(self.headers[index]), "problem": problem}
        if cell is None:
            return InvalidInput(_("Row {row}, column {column} is empty, but the row has observations.", **fields))
        text = write_exact(cell) if isinstance(cell, float) else cell
        return InvalidInput(_("Row {row}, column {column}: {text} {problem}", text=quoted(text), **fields))

    def _decimal_mark(self, index: int) -> str:
        column, role = self.columns[index], self.roles[index]
        open_cell = next((str(cell) for cell in column if cells.could_be_thousands(cell)), None)
        if open_cell is None:
            return "."
        if self.options.decimal:
            return DECIMAL_MARKS[self.options.decimal]
        used = [c for c, r in zip(self.columns, self.roles, strict=True) if r not in ("ignore", "date")]
        if proven := cells.decimal_mark_of(column) or cells.decimal_mark_of(cell for each in used for cell in each):
            return proven
        mark, other = (".", ",") if "." in open_cell else (",", ".")
        if role.endswith(":percent"):
            return mark
        whole = [len(cell) for cell in column if isinstance(cell, str) and cell.isdigit() and cell != "0"]
        beside_small_counts = role != "year" and bool(whole) and max(whole) == 3
        usual = {",": ".", ";": ","}.get(self.delimiter)
        if usual == mark == "." and not beside_small_counts or whole and max(whole) > 3:
            return mark
        if usual == other or beside_small_counts and usual != mark:
            self.notes.append(
                _("{text} was read as {number}.", text=quoted(open_cell), number=open_cell.replace(mark, ""))
            )
            return other
        question = _(
            "In column {column}, {text} can be a decimal or thousands.",
            column=quoted(self.headers[index]),
            text=quoted(open_cell),
        )
        raise Ambiguous(question, "decimal")

    def _values(self, index: int, most: float = 1e15) -> Array:
        """NaN where a cell is empty."""
        decimal, values = self._decimal_mark(index), np.full(len(self.numbers), np.nan)
        for row, cell in enumerate(self.columns[index]):
            if cell is not None:
                try:
                    values[row] = cells.number_in(cell, decimal)
                except InvalidInput:
                    raise self._bad(row, index, _("is not a number.")) from None
                if not 0 <= values[row] <= most:
                    raise self._bad(row, index, _("is not between 0 and {most}.", most=show(most)))
        return values

    def _dates(self, index: int) -> tuple[Array, str]:
        """Days since 1970, and the order in which they were read."""
        column, epoch, readings = self.columns[index], datetime(1970, 1, 1), {}
        for order in [self.options.date_order] if self.options.date_order else DATE_ORDERS[:2]:
            found = {cell: cells.date_in(cell, order) for cell in set(column) - {None}}
            readings[order] = [found.get(cell) for cell in column]
        order = min(readings, key=lambda order: readings[order].count(None))
        for row, (cell, date) in enumerate(zip(column, readings[order], strict=True)):
            if cell is not None and date is None:
                raise self._bad(row, index, _("is not a date."))
        for other in readings.values():
            if other != readings[order] and other.count(None) == readings[order].count(None):
                example = next(cell for cell, a, b in zip(column, other, readings[order], strict=True) if a != b)
                raise Ambiguous(
                    _("A date such as {text} can have its day or its month first.", text=quoted(example)), "date_order"
                )
        return np.array([(date - epoch).total_seconds() / 86400 if date else np.nan for date in readings[order]]), order

    def _start(self, order: str) -> datetime | None:
        if self.options.start is None:
            return None
        text = str(self.options.start).strip()
        found = cells.date_in(f"{text}-01-01" if len(text) == 4 else text, order)
        if found is None:
            raise InvalidInput(_("The start {text} is neither a date nor a calendar year.", text=quoted(text)))
        return found

    def _days(self, index: int) -> Array:
        role, filled = self.roles[index], [cell for cell in self.columns[index] if cell is not None]
        if 2 * sum(bool(cells.date_in(cell, "dmy") or cells.date_in(cell, "mdy")) for cell in filled[:20]) > len(
            filled[:20]
        ):
            days, order = self._dates(index)
            start = self._start(order)
            return days - ((start - datetime(1970, 1, 1)).total_seconds() / 86400 if start else np.nanmin(days))
        times, start = self._values(index), self._start(self.options.date_order or "dmy")
        earliest = np.nanmin(times)
        if role == "date" and earliest > 3000:  # a spreadsheet's own count of days
            return times - ((start - datetime(1899, 12, 30)).days if start else earliest)
        if role != "day" and earliest > LONGEST_RUN:
            return YEAR * (times - (start.year + (start.timetuple().tm_yday - 1) / YEAR if start else earliest))
        if role == "date":
            raise self._bad(int(np.nanargmin(times)), index, _("is not a date."))
        return times * (YEAR if role == "year" else 1)

    def _series(self, index: int, days: Array, clock: int) -> Series:
        target, _colon, kind = self.roles[index].partition(":")
        values, examined = self._values(index, 100 if kind == "percent" else 1e15), np.ones(len(days))
        if kind == "positive":
            if f"{target}:examined" not in self.roles:
                raise InvalidInput(
                    _(
                        "Column {column} holds positives, so another must hold the number examined.",
                        column=quoted(self.headers[index]),
                    )
                )
            examined = self._values(self.roles.index(f"{target}:examined"))
            for row in np.flatnonzero(~np.isnan(values) & ~(values <= examined))[:1]:
                raise self._bad(row, index, _("is more than were examined."))
        kept = ~np.isnan(values) & (examined > 0)
        for row in np.flatnonzero(kept & ~((days >= 0) & (days <= LONGEST_RUN * YEAR)))[:1]:
            raise self._bad(row, clock, _("is not a time from the start to 1,000 years after it."))
        order = np.flatnonzero(kept)[np.lexsort((examined[kept], values[kept], days[kept]))]
        checked: Any = kind or "count"
        return Series(self.headers[index], target, checked, days[order], values[order], examined[order])

    def observations(self) -> Observations:
        clock = next((i for i, role in enumerate(self.roles) if role in TIMES), None)
        if clock is None:
            raise Ambiguous(_("No column holds the time. Name one day, year or date, or say which it is."), "columns")
        targets = targets_of(self.model)
        used = [i for i, role in enumerate(self.roles) if role.partition(":")[0] in targets and "examined" not in role]
        if not used:
            names = ", ".join(list(self.model.columns)[-7:])
            raise Ambiguous(
                _("No column is named after a population, such as {names}. Say what each holds.", names=names),
                "columns",
            )
        if sum(len(self.numbers) - self.columns[i].count(None) for i in used) > MOST_OBSERVATIONS:
            raise InvalidInput(_("The table is over the limit of {most} observations.", most=show(MOST_OBSERVATIONS)))
        days = self._days(clock)
        if ignored := [
            quoted(header)
            for header, role in zip(self.headers, self.roles, strict=True)
            if role in ("ignore", "examined")
        ]:
            self.notes.append(_("Columns not used: {names}.", names=", ".join(ignored[:12])))
        found = tuple(series for series in (self._series(index, days, clock) for index in used) if len(series.days))
        if not found:
            raise InvalidInput(_("The table holds no observations."))
        return found
