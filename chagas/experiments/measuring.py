"""Measuring outcomes over many settings at once."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from chagas.arrays import Array
from chagas.errors import InvalidInput, SolverError
from chagas.experiments.batches import FAILED, INVALID, OK, TOO_SENSITIVE, UNDEFINED, Rows, blank_rows, row_type
from chagas.experiments.outcomes import Outcome, days_for, read_outcomes
from chagas.scenarios.scenario import Draft, Scenario, model_of, values_on_day_0
from chagas.simulation.accuracy import Care, care_for, careful_runs
from chagas.simulation.runs import QUICK, Run, run_many
from chagas.stability.regions import known_at


def variants(scenario: Scenario, settings: Mapping[str, Array], drawn: bool) -> list[Scenario | None]:
    """One scenario for each setting, and None for an invalid one. A drawn value is never lowered to fit."""
    draft = Draft.from_scenario(scenario)
    found: list[Scenario | None] = []
    for values in zip(*(column.tolist() for column in settings.values()), strict=True):
        try:
            variant, lowered = draft.set_on_day_0(dict(zip(settings, values, strict=True))).settled()
            lowered_at_start = {key.removesuffix("@0") for key in lowered}
            found.append(None if drawn and lowered_at_start & settings.keys() else variant)
        except InvalidInput:
            found.append(None)
    return found


def care_over(scenario: Scenario, settings: Mapping[str, Array], drawn: bool = False) -> Care:
    """Judged by the first setting, and by those with the least and the most of each of the first three parameters."""
    columns = list(settings.values())[:3]
    places = sorted({0, *(int(end(column)) for column in columns for end in (np.argmin, np.argmax))})
    samples = variants(scenario, {name: column[places] for name, column in settings.items()}, drawn)
    return care_for([each for each in samples if each])


def runs_of(scenarios: Sequence[Scenario | None], days: Array, care: Care | float) -> list[Run | SolverError | None]:
    """A bare tolerance in place of `care` leaves the runs unchecked."""
    valid = [scenario for scenario in scenarios if scenario]
    finished = iter(careful_runs(valid, days, care) if isinstance(care, Care) else run_many(valid, days, care))
    return [next(finished) if scenario else None for scenario in scenarios]


def row_for(outcomes: Sequence[Outcome]) -> np.dtype[np.void]:
    return row_type(*(outcome.name for outcome in outcomes))


def row_of(scenario: Scenario | None, outcomes: Sequence[Outcome], run: Run | SolverError | None) -> tuple[float, ...]:
    """The status, and each outcome."""
    if scenario is None or isinstance(run, SolverError):
        return FAILED if scenario else INVALID, *[np.nan] * len(outcomes)
    values = read_outcomes(scenario, outcomes, run)
    if not np.isfinite(values).all():
        return UNDEFINED, *values
    return TOO_SENSITIVE if run and run.too_sensitive else OK, *values


def measure(
    scenario: Scenario,
    settings: Mapping[str, Array],
    outcomes: Sequence[Outcome],
    drawn: bool = False,
    care: Care | float = QUICK,
) -> Rows:
    """A row for each setting, with each outcome under its name."""
    if all(outcome.kind == "number" for outcome in outcomes):
        return _measure_numbers(scenario, settings, outcomes, drawn)
    scenarios = variants(scenario, settings, drawn)
    needs_run = any(outcome.needs_run for outcome in outcomes)
    runs = runs_of(scenarios, days_for(scenario, outcomes), care) if needs_run else [None] * len(scenarios)
    return np.array([row_of(each, outcomes, run) for each, run in zip(scenarios, runs, strict=True)], row_for(outcomes))


@np.errstate(all="ignore")
def numbers_at(scenario: Scenario, settings: Mapping[str, Any]) -> dict[str, Any]:
    """Every closed-form value on day 0, on arrays of settings."""
    model = model_of(scenario)
    return {**settings, **model.with_numbers(known_at(model, values_on_day_0(scenario), dict(settings)))}


@np.errstate(all="ignore")
def bugs_cycle(scenario: Scenario, settings: Mapping[str, Any]) -> Any:
    """Whether they do in the long run, at each setting."""
    breeding = model_of(scenario).breeding
    cycles = breeding.cycles(numbers_at(scenario, settings)) if breeding else False
    return np.broadcast_to(cycles, np.broadcast_shapes(*map(np.shape, settings.values())))


def _measure_numbers(
    scenario: Scenario, settings: Mapping[str, Array], outcomes: Sequence[Outcome], drawn: bool
) -> Rows:
    model = model_of(scenario)
    known = numbers_at(scenario, settings)
    rows = blank_rows(row_for(outcomes), max(map(len, settings.values())))
    invalid = np.zeros(len(rows), dtype=bool)
    for name in settings:
        for moved in model.moved_by(name):
            invalid |= ~(known[moved] <= model.parameters[moved].quantity.most)
        if drawn and any(limit.name == name for limit in model.limits):
            invalid |= known[name] < settings[name]
    undefined = np.zeros(len(rows), dtype=bool)
    for outcome in outcomes:
        rows[outcome.name] = np.where(invalid, np.nan, known[outcome.name])
        undefined |= ~np.isfinite(rows[outcome.name])
    rows["status"] = np.select([invalid, undefined], [INVALID, UNDEFINED], OK)
    return rows
