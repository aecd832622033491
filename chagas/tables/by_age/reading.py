"""From sheets to a survey, in five steps: the table's extent, the columns' roles, the place and year, ages, counts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from chagas.tables.by_age.bands import bands_of, pooled
from chagas.tables.by_age.choosing import ALL, Grouping, places_in, rows_of, stated_year, years_in
from chagas.tables.by_age.counts import counts_of
from chagas.tables.by_age.finding import extent_of, find_survey
from chagas.tables.by_age.headers import OUTCOMES
from chagas.tables.by_age.roles import guessed_roles, settled_roles
from chagas.tables.columns import Column, listed
from chagas.tables.finding import other_sheets
from chagas.tables.numbers import Marks
from chagas.tables.options import Ambiguous, Note, Options
from chagas.tables.sheets import Sheet
from chagas.tables.understood import Reading
from chagas.text.language import _, quoted


def _with_role(wanted: str, columns: Sequence[Column], roles: Sequence[str]) -> list[Column]:
    return [column for column, role in zip(columns, roles, strict=True) if role == wanted]


def _grouping(option: str, columns: Sequence[Column], roles: Sequence[str]) -> Grouping | None:
    if option == "place":
        places = _with_role("place", columns, roles)
        return Grouping(option, _("Place"), places_in(places)) if places else None
    years = _with_role("survey_year", columns, roles)
    return Grouping(option, _("Year of the survey"), years_in(years[0])) if years else None


def _what_was_chosen(grouping: Grouping, wanted: str | None, rows: Sequence[int]) -> Note:
    if wanted == ALL:
        return Note(_("{label}: {names} were added together.", label=grouping.label, names=listed(grouping.names)))
    return Note(_("{label}: only {name} was read.", label=grouping.label, name=quoted(grouping.labels[rows[0]])))


def _year_of(columns: Sequence[Column], roles: Sequence[str], options: Options) -> int | None:
    """The latest, where several were added together."""
    grouping = _grouping("year", columns, roles)
    if grouping:
        return max((int(name) for name in grouping.names if name.isdigit()), default=None)
    return None if options.year in (None, ALL) else stated_year(str(options.year))


def survey_steps(sheets: Sequence[Sheet], options: Options) -> Iterator[Reading]:
    """All that is known, after each step."""
    found = find_survey(sheets, options)
    notes = other_sheets(sheets, found.sheet)
    extent = extent_of(found, options)
    columns = extent.columns
    notes = notes + extent.notes
    reading = Reading(sheet=found.sheet.name, columns=columns, roles=["ignore"] * len(columns), notes=notes)
    yield reading

    guessed, picked = guessed_roles(columns, options.columns)
    yield replace(reading, roles=guessed)

    roles = settled_roles(columns, guessed, picked)
    if unused := [column.header for column in _with_role("ignore", columns, roles)]:
        notes = [*notes, Note(_("Columns not used: {names}.", names=listed(unused)))]
    reading = replace(reading, roles=roles, notes=notes)
    yield reading

    if options.place is not None and "place" not in roles:
        raise Ambiguous(_("No column holds the place. Say which does."), "columns")
    for option, wanted in (("place", options.place), ("year", options.year)):
        if grouping := _grouping(option, columns, roles):
            if len(grouping.names) > 1 or wanted:
                reading = replace(reading, menus=[*reading.menus, grouping.menu])
                yield reading
            rows = grouping.chosen(wanted)
            notes = [*notes, _what_was_chosen(grouping, wanted, rows)] if len(grouping.names) > 1 else notes
            columns = [rows_of(column, rows) for column in columns]

    by_role = dict(zip(roles, columns, strict=True))
    bands = bands_of(by_role)
    numeric = [by_role[role] for role in ("examined", *OUTCOMES) if role in by_role]
    outcome = next(role for role in OUTCOMES if role in by_role)
    counts = counts_of(by_role, outcome, options, Marks(options.decimal, found.sheet.delimiter, numeric))
    survey, more = pooled(bands, counts, _year_of(columns, roles, options))
    yield replace(reading, survey=survey, notes=[*notes, *bands.notes, *counts.notes, *more])
