"""A survey's numbers, as a check of what its headers were taken to mean."""

from collections.abc import Mapping, Sequence

import numpy as np

from chagas.arrays import Array
from chagas.tables.by_age.headers import may_mean_everyone, may_mean_not
from chagas.tables.cells import number_in
from chagas.tables.columns import Column
from chagas.tables.groups import sex_in
from chagas.tables.options import Answer, Doubt, Note
from chagas.tables.survey import MOST_BANDS, Survey
from chagas.tables.vocabulary import SEXES
from chagas.text.language import _, quoted
from chagas.text.numerals import show_percent

_CLEAR_TREND = 4  # standard errors
_STEEP_FALL = 0.1  # of the share positive, from the youngest age to the oldest
_USUAL_SHARE = 0.2  # At or below this, a reading that is not against the trend needs no question.


def _counts_in(column: Column) -> Array | None:
    """Return None unless every cell with a value is a whole number."""
    numbers = np.array([number_in(cell, decimal="") for cell in column.cells], dtype=float)
    are_whole = np.count_nonzero(numbers % 1 == 0) == len(column.filled) > 0
    return numbers if are_whole else None


def _use(column: Column, role: str, instead_of: Column) -> Answer:
    label = _("The number examined is in {name}", name=quoted(column.header))
    return Answer(label, "columns", {instead_of.header: "ignore", column.header: role})


def check_examined(columns: Mapping[str, Column], unused: Sequence[Column]) -> None:
    """Ask where the columns are swapped, or where an unused one could as well be the number examined."""
    examined_column = columns.get("examined")
    outcome = "positive" if "positive" in columns else "negative"  # The same checks hold for either.
    positive_column = columns.get(outcome)
    if examined_column is None or positive_column is None:
        return
    examined = _counts_in(examined_column)
    positive = _counts_in(positive_column)
    if examined is None or positive is None:
        return
    names = {"examined": quoted(examined_column.header), "positive": quoted(positive_column.header)}
    if np.any(positive > examined) and not np.any(positive < examined):
        swap = {examined_column.header: outcome, positive_column.header: "examined"}
        raise Doubt(
            _("There are more in {positive} than in {examined}.", **names),
            Answer(_("Swap the two columns"), "columns", swap),
            as_written=Answer(_("Keep them as they are"), "columns", {examined_column.header: "examined"}),
        )
    for rival in unused:
        counts = _counts_in(rival)
        is_a_part_or_an_index = sex_in(rival.meaning) in SEXES or not rival.meaning
        if counts is None or is_a_part_or_an_index or not np.array_equal(np.isnan(counts), np.isnan(examined)):
            continue
        is_their_sum = np.any(positive > 0) and np.array_equal(counts, examined + positive, equal_nan=True)
        is_between = np.any(counts < examined) and not np.any((counts > examined) | (counts < positive))
        are_the_others = np.array_equal(counts + positive, examined, equal_nan=True)
        if is_their_sum or is_between and not are_the_others and may_mean_everyone(examined_column.meaning):
            raise Doubt(
                _("Either {examined} or {other} could be the number examined.", other=quoted(rival.header), **names),
                _use(rival, "examined", instead_of=examined_column),
                as_written=_use(examined_column, "examined", instead_of=rival),
            )


def _trend(survey: Survey) -> tuple[float, float]:
    """Return Cochran and Armitage's statistic, and the fitted change in the share positive over all the ages."""
    ages = survey.middles - np.average(survey.middles, weights=survey.tested)
    spread = survey.tested @ ages**2
    variance = survey.overall_share * (1 - survey.overall_share) * spread
    if variance == 0:
        return 0, 0
    excess = float(ages @ survey.positive)
    return excess / float(np.sqrt(variance)), excess / float(spread) * float(np.ptp(ages))


def check_positives(survey: Survey, columns: Sequence[Column], role: str) -> list[Note]:
    """Doubt positives that may be the negatives, or the reverse. Infection is for life, so prevalence should rise.

    Under a plain header a real survey may still fall, so there the doubt is only a note.
    """
    column = columns[0]  # There may be one for each sex.
    statistic, change = _trend(survey)
    fields = {"column": quoted(column.header), "share": show_percent(survey.overall_share)}
    if statistic < -_CLEAR_TREND and change < -_STEEP_FALL:
        question = _("As {column} was read, prevalence falls steeply with age, where it should rise.", **fields)
    elif may_mean_not(column.meaning) and statistic < _CLEAR_TREND and survey.overall_share > _USUAL_SHARE:
        question = _("In {column}, “no” can mean “number” or “not”. As it was read, {share} are positive.", **fields)
    else:
        return []
    labels = {"positive": _("It holds the positives"), "negative": _("It holds the negatives")}
    headers = [each.header for each in columns]
    answers = {each: Answer(label, "columns", dict.fromkeys(headers, each)) for each, label in labels.items()}
    as_written = answers.pop(role)
    if may_mean_not(column.meaning):
        raise Doubt(question, *answers.values(), as_written=as_written)
    return [Note(question, tuple(answers.values()))]


def subtotal_bands(youngest: Array, oldest: Array, counts: Array) -> list[int]:
    """Return the places of the rows whose band holds several others, and has the sums of their counts."""
    known = np.flatnonzero(~np.isnan(youngest + counts.sum(axis=1)))
    if len(known) < 3:
        return []
    bands, band_of = np.unique(np.column_stack([youngest, oldest])[known], axis=0, return_inverse=True)
    sums = np.array([np.bincount(band_of.ravel(), each) for each in counts[known].T]).T
    is_subtotal = np.zeros(len(bands), dtype=bool)
    if len(bands) > MOST_BANDS:
        return []  # The survey is about to be refused.
    for band in np.argsort(bands[:, 1] - bands[:, 0]):  # the narrowest first, as a subtotal may hold others
        is_within = (bands[:, 0] >= bands[band, 0]) & (bands[:, 1] <= bands[band, 1]) & ~is_subtotal
        is_within[band] = False
        is_subtotal[band] = is_within.sum() > 1 and np.array_equal(sums[is_within].sum(axis=0), sums[band])
    return [int(place) for place in known[is_subtotal[band_of.ravel()]]]
