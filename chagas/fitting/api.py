"""`fit`: a table is read, and then searched for the best parameters."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from chagas.experiments.batches import completed
from chagas.fitting.estimates import Fit
from chagas.fitting.search import Search
from chagas.scenarios.ranges import Range, axis_of, range_of
from chagas.scenarios.scenario import Scenario, model_of
from chagas.tables.files import bytes_of
from chagas.tables.hints import Spelling, as_keyword, note_text, question_text
from chagas.tables.named import NamedTable
from chagas.tables.options import Ambiguous, Options
from chagas.tables.reading import Reading, read_table
from chagas.tables.summary import as_data


def with_bounds(scenario: Scenario, free: Mapping[str, Range | None] | Iterable[str] | None) -> dict[str, Range]:
    """A parameter without bounds gets its slider's. By default the one in the model's focus is free."""
    if free is None:
        free = [model_of(scenario).focus.parameter]
    given = free if isinstance(free, Mapping) else dict.fromkeys([free] if isinstance(free, str) else free)
    axes = [axis_of(scenario, name, span) for name, span in given.items()]
    return {axis.name: range_of(axis) for axis in axes}


def reading_of(scenario: Scenario, data: Any, options: Options, spelling: Spelling) -> Reading:
    """A question says how to answer it, with flags or with keywords."""
    try:
        if isinstance(data, NamedTable):
            return read_table(model_of(scenario), data.data, options.over(data.options))
        return read_table(model_of(scenario), bytes_of(data), options)
    except Ambiguous as question:
        raise Ambiguous(question_text(question, spelling), question.option, *question.answers) from None


def best_fit(search: Search, reading: Reading, spelling: Spelling) -> Fit:
    found: Fit = completed(search)
    notes = [note_text(note, spelling) for note in reading.notes]
    return replace(found, warnings=(*notes, *found.warnings), read=as_data(reading))


def fit(
    scenario: Scenario,
    data: Any,
    free: Mapping[str, Range | None] | Iterable[str],
    *,
    columns: Mapping[str, str] | None = None,
    start: str | int | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    starts: int | None = None,
    seed: int = 0,
    sheet: str | None = None,
    layout: str | None = None,
    times: str | None = None,
    year: str | int | None = None,
    dash: str | None = None,
) -> Fit:
    """Fit the `free` parameters to a path, a file's bytes, a DataFrame or a named table. See docs/data.md."""
    bounds = with_bounds(scenario, free)
    options = Options(
        columns=columns or {},
        start=None if start is None else str(start),
        date_order=date_order,
        decimal=decimal,
        sheet=None if sheet is None else str(sheet),
        layout=layout,
        times=times,
        year=None if year is None else str(year),
        dash=dash,
    )
    reading = reading_of(scenario, data, options, as_keyword)
    return best_fit(Search(scenario, reading.observations, bounds, starts, seed), reading, as_keyword)
