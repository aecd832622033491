"""From a file to observations, in five steps: cells, the table's extent, the columns' roles, times and values.

Every cell is used, or counted in a note that says why not, or asked about.
A table that is no series in time may be a survey by age, which `by_age` reads.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from chagas.definition.model import Model
from chagas.errors import InvalidInput
from chagas.tables.by_age.headers import OUTCOMES
from chagas.tables.by_age.reading import survey_steps
from chagas.tables.clocks import Clock, clock_of
from chagas.tables.columns import Column, listed
from chagas.tables.files import sheets_of
from chagas.tables.finding import extent_of, find_table, other_sheets
from chagas.tables.headers import TIMES, is_observed
from chagas.tables.matching import Roles, match
from chagas.tables.numbers import Marks
from chagas.tables.observations import observed_days
from chagas.tables.options import Note, Options
from chagas.tables.sheets import Sheet
from chagas.tables.times import times_of
from chagas.tables.understood import Reading, check_options, furthest
from chagas.tables.values import observed_columns, values_of
from chagas.text.language import Text, _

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
    reading = replace(reading, columns=columns, roles=roles.roles)
    yield replace(reading, notes=notes)

    clock = clock_of(columns, roles, options)
    roles = _as_used(roles, clock)
    notes = notes + _unused(columns, roles) + _ages_as_times(columns, roles, clock)
    reading = replace(reading, roles=roles.roles, notes=notes)
    yield reading

    observed_columns(model, columns, roles)  # a table over the limit is refused before its times are read
    numeric = [column for column, role in zip(columns, roles.roles, strict=True) if role not in ("ignore", "date")]
    marks = Marks(options.decimal, found.sheet.delimiter, numeric)
    parts = {role: columns[place] for role, place in clock.places.items()}
    times = times_of(parts, options, marks)
    reading = replace(reading, times=times, notes=[*notes, *times.notes])
    yield reading

    finest = list(parts.values())[-1]
    values = values_of(model, columns, roles, days=times.days, clock=finest, options=options, marks=marks)
    yield replace(reading, observations=values.observations, notes=[*reading.notes, *values.notes])


def _is_a_series(reading: Reading, model: Model) -> bool:
    """Whether it has a time and a population, whatever else may be wrong with it."""
    return any(role in TIMES for role in reading.roles) and any(is_observed(model, role) for role in reading.roles)


def _has_one_time(reading: Reading) -> bool:
    return bool(reading.observations) and len(observed_days(reading.observations)) == 1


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
    if is_a_series and (options.columns or not _has_one_time(in_time)):
        return in_time
    by_age = furthest(Reading(), survey_steps(sheets, options))
    if is_a_series:
        return by_age if by_age.survey else in_time
    return by_age if _is_a_survey(by_age, in_time) else in_time


def read_table(model: Model | None, data: bytes, options: Options) -> Reading:
    reading = try_reading(model, data, options)
    if reading.problem:
        raise reading.problem
    return reading
