"""From a file to observations, in steps: cells, the table's extent, the columns' roles, times, groups and values.

Every cell is used, or counted in a note that says why not, or asked about.
A table that is no series in time may be a survey by age, which `by_age` reads.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from chagas.definition.model import Model
from chagas.errors import InvalidInput
from chagas.tables.body import NO_TIME
from chagas.tables.by_age.headers import OUTCOMES, ROLES
from chagas.tables.by_age.reading import survey_steps
from chagas.tables.cells import number_in
from chagas.tables.clocks import Clock, clock_of
from chagas.tables.columns import Column, Extent, listed
from chagas.tables.files import sheets_of
from chagas.tables.finding import extent_of, find_table, other_sheets
from chagas.tables.groups import (
    ALL,
    SUBTOTAL,
    Grouping,
    grouping_by,
    holds_groups,
    no_groups,
    subtotals,
    with_merged_cells,
)
from chagas.tables.headers import TIMES, is_observed
from chagas.tables.matching import Roles, match
from chagas.tables.numbers import Marks
from chagas.tables.observations import observed_days
from chagas.tables.options import Answer, Doubt, Note, Options
from chagas.tables.sheets import Sheet
from chagas.tables.times import times_of
from chagas.tables.understood import Reading, check_options, furthest
from chagas.tables.values import Rows, Values
from chagas.text.language import Text, _, quoted
from chagas.text.numerals import show

_ALSO_IN_SURVEYS = {*ROLES, "year", "date"}
_NOT_NUMBERS = ("ignore", "date", "group")
_WHY_NOT_USED = {
    "spread": Text("Not used, as a spread, a bound or an error is no observation: {names}."),
    "scaled": Text("Not used, as a rate, a logarithm or a number of thousands is no count: {names}."),
    "age": Text("Not used, as an age is not a time: {names}."),
    "other": Text("Columns not used: {names}."),
}


def _as_used(roles: Roles, clock: Clock) -> Roles:
    """A column of times that the clock does not need is not used."""
    parts = {place: role for role, place in clock.places.items()}
    used = [parts.get(place, "ignore" if role in TIMES else role) for place, role in enumerate(roles.roles)]
    return replace(roles, roles=used)


def _unused(columns: Sequence[Column], roles: Roles) -> list[Note]:
    headers: dict[str, list[str]] = {}
    for place, role in enumerate(roles.roles):
        guessed = roles.guesses[place].role
        is_spare = role.endswith("examined") and (
            role.replace(":examined", ":positive") not in roles.roles
            or role == "examined"
            or role in roles.roles[:place]
        )
        if role == "ignore" or is_spare:
            headers.setdefault(guessed if guessed in _WHY_NOT_USED else "other", []).append(columns[place].header)
    return [Note(str(_WHY_NOT_USED[reason]).format(names=listed(names))) for reason, names in headers.items()]


def _ages_as_times(columns: Sequence[Column], roles: Roles, clock: Clock) -> list[Note]:
    names = [columns[place].header for place in clock.places.values() if roles.guesses[place].role == "age"]
    told = _(
        "{names} seems to hold ages. It was read as time, as you said, but an age is not one.", names=listed(names)
    )
    return [Note(told)] if names else []


def _of_unknown_time(extent: Extent, values: Values) -> list[Note]:
    notes = []
    for index in values.observed if NO_TIME in extent.passed_over else ():
        lost = sum(number_in(row.cells[index]) or 0 for row in extent.passed_over[NO_TIME])
        if lost and ":" not in values.roles.roles[index]:
            fields = {"count": show(lost, 9), "column": quoted(extent.columns[index].header)}
            notes.append(Note(_("Left out of {column}, as their time is unknown: {count}.", **fields)))
    return notes


def _may_be_groups(roles: Roles, place: int) -> bool:
    if place in roles.picked:
        return roles.roles[place] == "group"
    return roles.roles[place] == "ignore" and roles.guesses[place].role in ("ignore", "age")


def _rows_to_read(grouping: Grouping, columns: Sequence[Column], rows: Rows, wanted: str | None) -> tuple[Rows, Note]:
    """`grouping` has a label for each row that is still read."""
    if wanted is None:
        question = _(
            "Rows of the same time differ in {label}: {names}.", label=grouping.label, names=listed(grouping.names)
        )
        unused = {column.header: "ignore" for column in columns}
        raise Doubt(
            question, *grouping.answers, as_written=Answer(_("Treat them as repeated counts"), "columns", unused)
        )
    places = np.flatnonzero(rows.is_read)
    is_read = np.isin(np.arange(len(rows.days)), places[grouping.places_of(wanted)])
    note = grouping.about_the_choice(wanted, columns[0].only(places.tolist()).rows)
    return Rows(rows.days, is_read, labels=grouping.labels if wanted == ALL else ()), note


def _steps(model: Model, sheets: Sequence[Sheet], options: Options) -> Iterator[Reading]:
    """All that is known, after each step."""
    found = find_table(model, sheets, options)
    notes = other_sheets(sheets, found.sheet)
    reading = Reading(model, sheet=found.sheet.name, notes=notes)
    yield reading

    extent = extent_of(model, found, options)
    columns = extent.columns
    roles = match(model, columns, options.columns)
    notes = notes + extent.notes
    reading = replace(reading, columns=columns, passed_over=extent.rows_passed_over, roles=roles.roles, notes=notes)
    yield reading

    clock = clock_of(columns, roles, options)
    roles = _as_used(roles, clock)
    notes = notes + _ages_as_times(columns, roles, clock)
    reading = replace(reading, roles=roles.roles, notes=notes + _unused(columns, roles))
    yield reading

    numeric = [column for column, role in zip(columns, roles.roles, strict=True) if role not in _NOT_NUMBERS]
    marks = Marks(options.decimal, found.sheet.delimiter, numeric)
    values = Values(
        model, columns, roles, options, marks
    )  # a table over the limit is refused before its times are read
    spare = [place for place in range(len(columns)) if _may_be_groups(roles, place) and not columns[place].above]
    parts = {role: columns[place] for role, place in clock.places.items()}
    finest = list(parts)[-1]
    parts[finest], about_merging = with_merged_cells(parts[finest], [columns[place] for place in spare])
    times = times_of(parts, options, marks)
    keys = [None if math.isnan(day) else day for day in times.days.tolist()]
    grouped = [place for place in spare if place in roles.picked or holds_groups(columns[place], keys)]
    roles = replace(roles, roles=["group" if place in grouped else role for place, role in enumerate(roles.roles)])
    notes = [*notes, *_unused(columns, roles), *about_merging, *times.notes, *_of_unknown_time(extent, values)]
    reading = replace(reading, roles=roles.roles, times=times, notes=notes)
    yield reading

    rows = Rows(times.days, is_read=np.ones(len(keys), dtype=bool))
    if grouped:
        labelled = [columns[place] for place in grouped]
        is_subtotal = subtotals(labelled, keys, values.counts(), unless=options.group)
        rows = rows._replace(is_read=~is_subtotal)
        grouping = grouping_by(labelled, rows.is_read)
        notes = notes + labelled[0].passing_over(is_subtotal, SUBTOTAL)
        reading = replace(reading, menus=[grouping.menu()], notes=notes)
        yield reading
        rows, about_the_choice = _rows_to_read(grouping, labelled, rows, options.group)
        notes = [*notes, about_the_choice]
    elif options.group is not None:
        raise no_groups()
    observed = values.read(rows, clock=parts[finest])
    yield replace(reading, observations=observed.observations, notes=notes + observed.notes)


def _is_a_series(reading: Reading, model: Model) -> bool:
    """Whether it has a time and a population, whatever else may be wrong with it."""
    return any(role in TIMES for role in reading.roles) and any(is_observed(model, role) for role in reading.roles)


def _has_one_time(reading: Reading) -> bool:
    if reading.observations or not reading.times:
        return bool(reading.observations) and len(observed_days(reading.observations)) == 1
    return bool(
        np.nanmin(reading.times.days) == np.nanmax(reading.times.days)
    )  # as when it asks about its ages as groups


def _is_a_survey(by_age: Reading, in_time: Reading) -> bool:
    """An age alone may be a remark beside a series whose population is not known yet."""
    if not by_age.columns:
        return False
    has_time = any(role in TIMES for role in in_time.roles)
    return not has_time or bool(set(by_age.roles).intersection([*OUTCOMES, "examined", "age_min"]))


def try_reading(model: Model | None, data: bytes, options: Options) -> Reading:
    """With no model it must be a survey. A bad file's problem is in the reading."""
    try:
        check_options(options)
        sheets = sheets_of(data)
    except InvalidInput as problem:
        return Reading(model, problem=problem)
    if model is None:
        return furthest(Reading(), survey_steps(sheets, options))
    in_time = furthest(Reading(model), _steps(model, sheets, options))
    is_a_series = _is_a_series(in_time, model)
    chosen = {str(role).lower().strip().rpartition(":")[2] for role in options.columns.values()}
    is_said_to_be_one = bool(in_time.columns and chosen - _ALSO_IN_SURVEYS)
    if is_said_to_be_one or is_a_series and (options.columns or not _has_one_time(in_time)):
        return in_time
    by_age = furthest(Reading(), survey_steps(sheets, options))
    if is_a_series:
        return by_age if by_age.survey else in_time
    return by_age if _is_a_survey(by_age, in_time) else in_time


def reading_as_written(model: Model | None, data: bytes, options: Options) -> Reading:
    """Nobody can be asked about a course's table, and it must always open. So a doubt becomes a note."""
    reading = try_reading(model, data, options)
    doubt = reading.problem
    if not isinstance(doubt, Doubt):
        return reading
    reading = reading_as_written(model, data, options.with_answer(doubt.as_written))
    told = _("{doubt} This answer was assumed: “{answer}”.", doubt=str(doubt), answer=doubt.as_written.label)
    return replace(reading, notes=[*reading.notes, Note(told)])


def read_table(model: Model | None, data: bytes, options: Options) -> Reading:
    reading = try_reading(model, data, options)
    if reading.problem:
        raise reading.problem
    return reading
