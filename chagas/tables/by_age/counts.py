"""How many were tested in each row of a survey, and how many were positive."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from chagas.arrays import Array
from chagas.tables.by_age.results import result_in
from chagas.tables.cells import number_in, without_spread
from chagas.tables.columns import Column
from chagas.tables.headers import says_percent
from chagas.tables.matching import has_percents
from chagas.tables.numbers import Marks
from chagas.tables.options import Ambiguous, Answer, Note, Options
from chagas.tables.parts import each_cell
from chagas.tables.sheets import Missing, has_value
from chagas.tables.survey import MOST_TESTED
from chagas.tables.values import NO_OBSERVATION, NONE_EXAMINED, observed_numbers
from chagas.text.language import Text, _, quoted
from chagas.text.numerals import show

_UNCLEAR = Text("Passed over, as the result is unclear: {rows}.")


class Counts(NamedTuple):
    tested: Array  # NaN in a row that has no observation
    positive: Array
    notes: list[Note]

    @property
    def are_single_people(self) -> bool:
        return not (self.tested > 1).any()


def _refuse_first(column: Column, wrong: NDArray[np.bool_], problem: str) -> None:
    for place in np.flatnonzero(wrong)[:1]:
        raise column.refusal(place, problem)


class _Counter:
    def __init__(self, columns: Mapping[str, Column], options: Options, marks: Marks) -> None:
        self.columns = columns
        self.options = options
        self.marks = marks
        self.notes: list[Note] = []

    def _numbers(self, role: str, marks: Marks) -> Array:
        column = self.columns[role]
        cells = [without_spread(cell, in_brackets=True) for cell in column.cells]  # `12 (4.5%)`
        if cells != column.cells:
            self.notes.append(
                Note(_("In {column}, only the first number of each cell was used.", column=quoted(column.header)))
            )
        values, notes = observed_numbers(replace(column, cells=cells), f"people:{role}", self.options, marks)
        self.notes += notes
        return values

    def people(self, role: str) -> Array:
        """People are whole, so 1,500 and 1.500 are both 1500 unless something says otherwise."""
        column = self.columns[role]
        marks = self.marks
        if not marks.chosen and not marks.proven:
            has_commas = any("," in cell for cell in column.cells if isinstance(cell, str))
            marks = replace(marks, chosen="point" if has_commas else "comma")
        values = self._numbers(role, marks)
        _refuse_first(column, values % 1 > 0, _("is not a whole number of people."))
        _refuse_first(column, values > MOST_TESTED, _("is not between 0 and {most}.", most=show(MOST_TESTED)))
        return values

    def results(self, role: str) -> Array:
        """1 for a positive and 0 for a negative."""
        column = self.columns[role]
        found = each_cell(column, result_in)
        if "+" in column.cells:
            for place, cell in enumerate(column.cells):
                if isinstance(cell, Missing) and cell.is_dash:
                    found[place] = "negative"
        is_unread = np.array(
            [has_value(cell) and result is None for cell, result in zip(column.cells, found, strict=True)]
        )
        _refuse_first(column, is_unread, _("is not a result, such as positive and negative, or 1 and 0."))
        self.notes += column.passing_over([result == "unclear" for result in found], _UNCLEAR)
        return np.array([{"positive": 1, "negative": 0}.get(result or "", np.nan) for result in found])

    def shares(self, role: str) -> Array:
        column = self.columns[role]
        values = self._numbers(role, self.marks)
        is_said = says_percent(column.meaning) or has_percents(column) or column.header in self.options.columns
        if role == "percent" and not is_said and 0 < np.nanmax(values, initial=0) <= 1:
            fields = {"value": show(np.nanmax(values)), "percent": show(100 * np.nanmax(values))}
            raise Ambiguous(
                _("No value in {column} is above 1, so they may be fractions.", column=quoted(column.header)),
                "columns",
                Answer(_("Fractions: {value} is {percent}%", **fields), "columns", {column.header: "fraction"}),
                Answer(_("Percents: {value} is {value}%", **fields), "columns", {column.header: "percent"}),
            )
        told = _("The positives were worked out from {column}, and rounded.", column=quoted(column.header))
        self.notes.append(Note(told))
        return values / 100 if role == "percent" else values

    def with_examined(self, role: str) -> tuple[Array, Array]:
        tested = self.people("examined")
        if role in ("positive", "negative"):
            counted = self.people(role)
            _refuse_first(self.columns[role], counted > tested, _("is more than were examined."))
        else:
            counted = self.results(role) if role == "result" else self.shares(role)
        _refuse_first(self.columns["examined"], np.isnan(tested) & ~np.isnan(counted), "")
        if role in ("positive", "negative"):
            return tested, counted if role == "positive" else tested - counted
        return tested, np.round(counted * tested)

    def without_examined(self, role: str) -> tuple[Array, Array]:
        column = self.columns[role]
        if role == "positive" and "negative" in self.columns:
            positive = self.people("positive")
            negative = self.people("negative")
            _refuse_first(self.columns["negative"], np.isnan(negative) & ~np.isnan(positive), "")
            return positive + negative, positive
        if role == "result" or role == "positive" and all(number_in(cell) in (None, 0, 1) for cell in column.filled):
            self.notes.append(Note(_("Each row was read as one person.")))
            return np.ones(len(column.cells)), self.results(role)
        problem = _(
            "A survey needs the number examined beside {column}. Say which column holds it.",
            column=quoted(column.header),
        )
        raise Ambiguous(problem, "columns")


def counts_of(columns: Mapping[str, Column], outcome: str, options: Options, marks: Marks) -> Counts:
    """`columns` are by role, and `outcome` is the role that tells the positives."""
    counter = _Counter(columns, options, marks)
    tested, positive = (counter.with_examined if "examined" in columns else counter.without_examined)(outcome)
    column = columns[outcome]
    is_empty = np.isnan(positive) & np.array([result_in(cell) is None for cell in column.cells])
    notes = (
        counter.notes + column.passing_over(is_empty, NO_OBSERVATION) + column.passing_over(tested == 0, NONE_EXAMINED)
    )
    return Counts(np.where(np.isnan(positive) | (tested == 0), np.nan, tested), positive, notes)
