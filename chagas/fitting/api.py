"""`fit` and `force_of_infection`: a table is read, and then searched for the best parameters."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from chagas.definition.model import Model
from chagas.errors import InvalidInput
from chagas.experiments.batches import completed
from chagas.fitting.by_age.force_of_infection import ForceOfInfection
from chagas.fitting.by_age.forces import forces_in
from chagas.fitting.by_age.model_fit import SurveySearch
from chagas.fitting.by_age.problem import SurveyProblem
from chagas.fitting.estimates import Fit
from chagas.fitting.problem import Problem
from chagas.fitting.search import Search
from chagas.scenarios.ranges import Range, Ranges, axis_of, range_of
from chagas.scenarios.scenario import Scenario, model_of
from chagas.tables.files import bytes_of
from chagas.tables.hints import Spelling, as_keyword, note_text, question_text
from chagas.tables.named import NamedTable
from chagas.tables.observations import Observations
from chagas.tables.options import Ambiguous, Options
from chagas.tables.reading import reading_as_written, try_reading
from chagas.tables.summary import as_data
from chagas.tables.survey import Assay, Survey
from chagas.tables.understood import Reading
from chagas.text.language import _


def with_bounds(
    scenario: Scenario, free: Mapping[str, Range | None] | Iterable[str] | None, *, by_age: bool = False
) -> dict[str, Range]:
    """Without bounds a parameter gets its slider's. By default the one in the model's focus or cohort is free."""
    model = model_of(scenario)
    if free is None:
        free = [model.cohort.fitted if by_age and model.cohort else model.focus.parameter]
    given = free if isinstance(free, Mapping) else dict.fromkeys([free] if isinstance(free, str) else free)
    axes = [axis_of(scenario, name, span) for name, span in given.items()]
    return {axis.name: range_of(axis) for axis in axes}


def reading_of(model: Model | None, data: Any, options: Options, spelling: Spelling) -> Reading:
    """With no model it must be a survey. A question says how to answer it, with flags or with keywords."""
    if isinstance(data, NamedTable):
        reading = reading_as_written(model, data.data, options.over(data.options))
    else:
        reading = try_reading(model, bytes_of(data), options)
    problem = reading.problem
    if isinstance(problem, Ambiguous):
        raise Ambiguous(question_text(problem, spelling, by_age=reading.is_by_age), problem.option, *problem.answers)
    if problem:
        raise problem
    if options.place is not None and not reading.survey:
        raise InvalidInput(_("A place can be chosen only in a survey by age, and this table is a series in time."))
    return reading


def search_of(
    scenario: Scenario,
    data: Observations | Survey,
    bounds: Ranges,
    *,
    assay: Assay,
    starts: int | None,
    seed: int,
) -> Search:
    if isinstance(data, Survey):
        return SurveySearch(SurveyProblem(scenario, data, assay, bounds), starts, seed)
    if assay != Assay():
        raise InvalidInput(
            _("Sensitivity and specificity apply only to a survey by age, and this table is a series in time.")
        )
    return Search(Problem(scenario, data, bounds), starts, seed)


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
    place: str | None = None,
    sensitivity: float = 1,
    specificity: float = 1,
    group: str | None = None,
) -> Fit:
    """Fit the `free` parameters to a path, a file's bytes, a DataFrame or a named table. See docs/data.md."""
    bounds = with_bounds(scenario, free)
    assay = Assay.of(sensitivity, specificity)
    options = Options.of(
        columns,
        start=start,
        date_order=date_order,
        decimal=decimal,
        sheet=sheet,
        layout=layout,
        times=times,
        year=year,
        dash=dash,
        place=place,
        group=group,
    )
    reading = reading_of(model_of(scenario), data, options, as_keyword)
    search = search_of(scenario, reading.data, bounds, assay=assay, starts=starts, seed=seed)
    return best_fit(search, reading, as_keyword)


def force_in(reading: Reading, assay: Assay, spelling: Spelling) -> ForceOfInfection:
    assert reading.survey is not None
    notes = tuple(note_text(note, spelling) for note in reading.notes)
    return ForceOfInfection(reading.survey, assay, forces_in(reading.survey, assay), notes, as_data(reading))


def force_of_infection(
    data: Any,
    sensitivity: float = 1,
    specificity: float = 1,
    *,
    columns: Mapping[str, str] | None = None,
    place: str | None = None,
    year: str | int | None = None,
    sheet: str | None = None,
    layout: str | None = None,
    decimal: str | None = None,
    dash: str | None = None,
    group: str | None = None,
) -> ForceOfInfection:
    """The yearly rate of infection that a survey by age shows, constant and in two periods. See docs/surveys.md."""
    assay = Assay.of(sensitivity, specificity)
    options = Options.of(
        columns, place=place, year=year, sheet=sheet, layout=layout, decimal=decimal, dash=dash, group=group
    )
    return force_in(reading_of(None, data, options, as_keyword), assay, as_keyword)
