"""From sheets to a survey, in steps: the extent, the columns' roles, the place and year, ages, counts and groups."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from chagas.tables.by_age.bands import Bands, bands_of, pooled
from chagas.tables.by_age.checks import check_examined, check_positives, subtotal_bands
from chagas.tables.by_age.counts import Counts, counts_of
from chagas.tables.by_age.finding import extent_of, find_survey
from chagas.tables.by_age.headers import AGES, OUTCOMES, role_of
from chagas.tables.by_age.roles import guessed_roles, has_sexes_across, settled_roles
from chagas.tables.by_age.years import stated_year, years_in
from chagas.tables.columns import Column, listed
from chagas.tables.finding import other_sheets
from chagas.tables.groups import (
    ALL,
    SUBTOTAL,
    Grouping,
    Keys,
    are_sexes,
    grouping_by,
    holds_groups,
    labels_in,
    no_groups,
    sex_in,
    subtotals,
    with_merged_cells,
)
from chagas.tables.numbers import Marks
from chagas.tables.options import Ambiguous, Doubt, Note, Options
from chagas.tables.sheets import Sheet
from chagas.tables.understood import Reading
from chagas.tables.vocabulary import EVERYONE, folded
from chagas.text.language import _


@dataclass(frozen=True)
class _Table:
    columns: Sequence[Column]
    roles: Sequence[str]
    picked: set[str]  # the headers whose roles the user chose

    def having(self, *roles: str) -> list[Column]:
        return [column for column, role in zip(self.columns, self.roles, strict=True) if role in roles]

    @property
    def by_role(self) -> dict[str, Column]:
        return dict(zip(self.roles, self.columns, strict=True))

    @property
    def unknown(self) -> list[Column]:
        """The columns that are not used only because nothing is known of them."""
        unused = self.having("ignore")
        return [each for each in unused if each.header not in self.picked and role_of(each.meaning) == "ignore"]

    def grouping(self, option: str) -> Grouping | None:
        if option == "place":
            places = self.having("place")
            return Grouping(option, _("Place"), labels_in(places)) if places else None
        years = self.having("survey_year")
        return Grouping(option, _("Year of the survey"), years_in(years[0])) if years else None


def _stacked(table: _Table) -> _Table:
    """Put each sex's columns below the first one's, with a new column that names the sex."""
    counted = {
        role: sorted(table.having(role), key=lambda column: sex_in(column.meaning))
        for role in ("examined", *OUTCOMES)
        if role in table.roles
    }
    firsts = next(iter(counted.values()))
    length = len(firsts[0].cells)
    every_row = [*range(length)] * len(firsts)
    roles = [role for role in table.roles if role not in counted]
    columns = [each.only(every_row) for each in table.having(*roles)]
    for parts in counted.values():
        cells = [cell for part in parts for cell in part.cells]
        above = [part.header for part in parts for _cell in part.cells]
        columns.append(replace(parts[0].only(every_row), cells=cells, above=above))
    sexes = Column(_("Sex"), [each.header for each in firsts for _row in range(length)], columns[0].rows)
    return _Table([*columns, sexes], [*roles, *counted, "group"], table.picked)


def _with_merged_ages(table: _Table) -> tuple[_Table, list[Note]]:
    """With a row for each person, an empty age is unknown."""
    if not table.having("examined", "negative"):
        return table, []
    (age,) = table.having("age", "age_min")
    merged, notes = with_merged_cells(age, [*table.unknown, *table.having("group", "place")])
    sources = list(range(len(age.cells)))
    for place in (place for place in sources if merged.cells[place] != age.cells[place]):
        sources[place] = sources[place - 1]
    columns = [
        replace(column, cells=[column.cells[source] for source in sources]) if role in AGES else column
        for column, role in zip(table.columns, table.roles, strict=True)
    ]
    return replace(table, columns=columns), notes


def _year_of(table: _Table, options: Options) -> int | None:
    """The latest, where several were added together."""
    if grouping := table.grouping("year"):
        return max((int(name) for name in grouping.names if name.isdigit()), default=None)
    return None if options.year in (None, ALL) else stated_year(str(options.year))


def _keys(bands: Bands, *labels: Sequence[str]) -> Keys:
    keys = zip(bands.youngest.tolist(), bands.oldest.tolist(), *labels, strict=True)
    return [None if np.isnan(key[0]) else key for key in keys]


def _check_other_people(grouping: Grouping, keys: Keys, tested: Sequence[float]) -> None:
    """Ask before adding groups that may hold the same people: a total that is not quite the sum, or two tests."""
    fields = {"label": grouping.label, "names": listed(grouping.names)}
    if any(EVERYONE.search(folded(name)) for name in grouping.names):
        question = _(
            "One of these in {label} seems to be a total, but is not the sum of the others: {names}.", **fields
        )
    elif not are_sexes(grouping.labels) and len(set(zip(keys, tested, strict=True))) == len(set(keys)):
        question = _(
            "Rows of the same ages differ in {label}: {names}. As many were examined in each, so they may be the "
            "same people.",
            **fields,
        )
    else:
        return
    adding, *choosing = grouping.answers
    raise Doubt(question, *choosing, as_written=adding)


def _group_columns(table: _Table, bands: Bands, counts: Counts) -> list[Column]:
    """With a row for each person, what else is known of them makes no groups."""
    surveys = [grouping.labels for option in ("place", "year") if (grouping := table.grouping(option))]
    keys = _keys(bands, *surveys)
    guessed = [] if counts.are_single_people else [each for each in table.unknown if holds_groups(each, keys)]
    return [*table.having("group"), *guessed]


def _subtotals(
    table: _Table, grouped: Sequence[Column], bands: Bands, counts: Counts, group: str | None
) -> NDArray[np.bool_]:
    if counts.are_single_people:
        return np.zeros(len(counts.tested), dtype=bool)
    amounts = [counts.tested, counts.positive]
    found = subtotals([*grouped, *table.having("place")], _keys(bands), amounts, unless=group)
    surveys = table.having("place", "survey_year")
    columns = np.column_stack(amounts)
    names, survey_of = np.unique(labels_in(surveys) if surveys else [""] * len(found), return_inverse=True)
    for survey in range(len(names)):
        own = np.flatnonzero((survey_of == survey) & ~found)
        found[own[subtotal_bands(bands.youngest[own], bands.oldest[own], columns[own])]] = True
    return found


def _with_roles(reading: Reading, roles: Sequence[str], notes: Sequence[Note]) -> Reading:
    unused = [column.header for column, role in zip(reading.columns, roles, strict=True) if role == "ignore"]
    about_unused = [Note(_("Columns not used: {names}.", names=listed(unused)))] if unused else []
    return replace(reading, roles=roles, notes=[*notes, *about_unused])


def _counted_steps(
    reading: Reading, table: _Table, notes: list[Note], options: Options, delimiter: str
) -> Iterator[Reading]:
    by_role = table.by_role
    bands = bands_of(by_role)
    outcome = next(role for role in OUTCOMES if role in by_role)
    if reading.roles.count("examined") == 1 and by_role["examined"].header not in table.picked:
        check_examined(by_role, table.unknown)
    counts = counts_of(
        by_role, outcome, options, Marks(options.decimal, delimiter, table.having("examined", *OUTCOMES))
    )
    grouped = _group_columns(table, bands, counts)
    is_subtotal = _subtotals(table, grouped, bands, counts, options.group)
    is_used = ~np.isnan(bands.youngest + counts.tested) & ~is_subtotal
    notes = [*notes, *bands.notes, *counts.notes, *by_role[outcome].passing_over(is_subtotal, SUBTOTAL)]
    headers = {column.header for column in grouped}
    roles = [
        "group" if column.header in headers else role
        for column, role in zip(reading.columns, reading.roles, strict=True)
    ]
    if grouped:
        grouping = grouping_by(grouped, is_used)
        places = np.flatnonzero(is_used)
        reading = replace(reading, menus=[*reading.menus, grouping.menu(adds_by_default=True)])
        yield _with_roles(reading, roles, notes)
        if options.group is None and len(grouping.names) > 1:
            _check_other_people(grouping, list(compress(_keys(bands), is_used)), counts.tested[is_used].tolist())
        is_used = np.isin(np.arange(len(is_used)), places[grouping.places_of(options.group or ALL)])
        notes.append(grouping.about_the_choice(options.group or ALL, grouped[0].only(places.tolist()).rows))
    elif options.group is not None:
        raise no_groups()
    survey, about_pooling = pooled(bands, counts, is_used, _year_of(table, options))
    reading = _with_roles(reading, roles, notes + about_pooling)
    yield reading
    doubts = []
    if outcome in ("positive", "negative") and by_role[outcome].header not in table.picked:
        doubts = check_positives(survey, replace(table, columns=reading.columns, roles=roles).having(outcome), outcome)
    yield replace(reading, survey=survey, notes=[*reading.notes, *doubts])


def survey_steps(sheets: Sequence[Sheet], options: Options) -> Iterator[Reading]:
    """All that is known, after each step."""
    found = find_survey(sheets, options)
    extent = extent_of(found, options)
    columns = extent.columns
    notes = other_sheets(sheets, found.sheet) + extent.notes
    reading = Reading(sheet=found.sheet.name, columns=columns, passed_over=extent.rows_passed_over, notes=notes)
    yield replace(reading, roles=["ignore"] * len(columns))

    guessed, picked = guessed_roles(columns, options.columns)
    yield replace(reading, roles=guessed)

    table = _Table(columns, settled_roles(columns, guessed, picked), {columns[place].header for place in picked})
    reading = _with_roles(reading, table.roles, notes)
    yield reading

    table, about_merging = _with_merged_ages(table)
    notes += about_merging
    if options.place is not None and "place" not in table.roles:
        raise Ambiguous(_("No column holds the place. Say which does."), "columns")
    for option, wanted in (("place", options.place), ("year", options.year)):
        grouping = table.grouping(option)
        if grouping and (len(grouping.names) > 1 or wanted):
            reading = replace(reading, menus=[*reading.menus, grouping.menu()])
            yield reading
            if wanted is None:
                several = _(
                    "The file holds several surveys. {label}: {names}.",
                    label=grouping.label,
                    names=listed(grouping.names),
                )
                raise Ambiguous(several, option, *grouping.answers)
            places = grouping.places_of(wanted)
            notes += [grouping.about_the_choice(wanted, table.columns[0].rows)] if len(grouping.names) > 1 else []
            table = replace(table, columns=[column.only(places) for column in table.columns])
    if has_sexes_across(table.columns, table.roles):
        table = _stacked(table)
    yield from _counted_steps(reading, table, notes, options, found.sheet.delimiter)
