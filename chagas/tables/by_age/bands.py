"""Each row's band of ages, and the rows of one band added together."""

import math
from collections.abc import Mapping
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from chagas.arrays import Array
from chagas.errors import InvalidInput
from chagas.tables.by_age.ages import Band, band_in, was_made_a_date
from chagas.tables.by_age.counts import Counts
from chagas.tables.by_age.finding import NO_AGE
from chagas.tables.by_age.headers import unit_of
from chagas.tables.cells import text_of
from chagas.tables.columns import Column
from chagas.tables.options import Note
from chagas.tables.parts import each_cell
from chagas.tables.sheets import has_value
from chagas.tables.survey import MOST_BANDS, OLDEST, Survey
from chagas.text.language import _

# An open band needs an end. Both are assumed.
_USUAL_END = 79
_LEAST_WIDTH = 10
_NO_END = ("+", "inf", "∞")


class Bands(NamedTuple):
    youngest: Array  # NaN in a row that has no age
    oldest: Array
    notes: list[Note]


def _problem_with(column: Column, place: int, band: Band | None) -> str:
    is_possible = (
        band is not None and 0 <= band.youngest <= OLDEST and (band.oldest <= OLDEST or math.isinf(band.oldest))
    )
    if not is_possible and was_made_a_date(column.cells[place]):
        return _(
            "is a date. A spreadsheet turns a band of ages such as 5-9 into one. Format the column as text and type "
            "the bands again, or write them as “5 to 9”."
        )
    if band is None:
        return _("is not an age, or a band such as 5-9, <1 or 60+.")
    if not is_possible:
        return _("is not between 0 and {most}.", most=OLDEST)
    return _("ends before it begins.") if band.oldest < band.youngest else ""


def _ends_in(column: Column, *, may_be_open: bool = False) -> tuple[Array, Array]:
    bands = each_cell(column, partial(band_in, unit=unit_of(column.meaning)))
    ends = np.full((len(bands), 2), np.nan)
    for place, (cell, band) in enumerate(zip(column.cells, bands, strict=True)):
        if may_be_open and (not has_value(cell) or text_of(cell).lower() in _NO_END):
            ends[place] = math.inf
        elif has_value(cell):
            if problem := _problem_with(column, place, band):
                raise column.refusal(place, problem)
            ends[place] = band
    youngest, oldest = ends.T
    return youngest, oldest


def bands_of(columns: Mapping[str, Column]) -> Bands:
    first = columns.get("age") or columns["age_min"]
    youngest, oldest = _ends_in(first)
    if last := columns.get("age_max"):
        _youngest, oldest = _ends_in(last, may_be_open=True)
        for place in np.flatnonzero(oldest < youngest)[:1]:
            raise last.refusal(place, _("ends before it begins."))
    notes = first.passing_over(np.isnan(youngest), NO_AGE)
    assumed = np.minimum(np.maximum(_USUAL_END, youngest + _LEAST_WIDTH - 1), OLDEST)
    is_open = np.isinf(oldest) & ~np.isnan(youngest)
    for age, end in sorted(set(zip(youngest[is_open], assumed[is_open], strict=True)))[:3]:
        told = _("The band from age {age} has no end. It is assumed to end at {end}.", age=int(age), end=int(end))
        notes.append(Note(told))
    return Bands(youngest, np.where(is_open, assumed, oldest), notes)


def pooled(bands: Bands, counts: Counts, used: NDArray[np.bool_], year: int | None) -> tuple[Survey, list[Note]]:
    if not used.any():
        raise InvalidInput(_("The table holds no observations."))
    distinct, which = np.unique(np.column_stack([bands.youngest, bands.oldest])[used], axis=0, return_inverse=True)
    if len(distinct) > MOST_BANDS:
        raise InvalidInput(_("The survey is over the limit of {most} bands of ages.", most=MOST_BANDS))
    youngest, oldest = distinct.T
    tested, positive = (
        np.bincount(which.ravel(), each[used]).astype(float) for each in (counts.tested, counts.positive)
    )
    notes = []
    if len(distinct) < used.sum() and not counts.are_single_people:
        notes.append(Note(_("Rows of the same ages were added together.")))
    if shared := [int(later[0]) for earlier, later in pairwise(distinct) if later[0] <= earlier[1]]:
        told = _(
            "Bands overlap, as at age {age}. Each was read as holding both its first and its last age.", age=shared[0]
        )
        notes.append(Note(told))
    return Survey(youngest, oldest, tested, positive, year), notes
