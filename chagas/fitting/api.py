"""`fit`, and an example table to try it on."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from chagas.errors import InvalidInput
from chagas.experiments.batches import completed
from chagas.experiments.choices import Range, axis_of
from chagas.fitting.estimates import Fit
from chagas.fitting.search import Search
from chagas.language import _, quoted
from chagas.scenario import Scenario, model_of
from chagas.simulation.runs import last_day, run_one
from chagas.tables.reading import Options, Table
from chagas.tables.sheets import MOST_BYTES


def with_bounds(scenario: Scenario, free: Mapping[str, Range | None] | Iterable[str] | None) -> dict[str, Range]:
    """A parameter without bounds gets its slider's. By default the first lever's parameter is free."""
    if free is None:
        free = [model_of(scenario).levers[0].parameter]
    given = free if isinstance(free, Mapping) else dict.fromkeys([free] if isinstance(free, str) else free)
    axes = [axis_of(scenario, name, span) for name, span in given.items()]
    return {axis.name: (axis.low, axis.high, *["log"] * axis.log) for axis in axes}


def _bytes_of(data: Any) -> bytes:
    if isinstance(data, bytes):
        return data
    if hasattr(data, "to_csv"):
        return str(data.to_csv(index=data.index.name is not None, float_format="%.17e")).encode()
    try:
        with open(os.fspath(data), "rb") as file:
            return file.read(MOST_BYTES + 1)
    except (OSError, TypeError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InvalidInput(
            _("Cannot read {file}: {cause}.", file=quoted(os.path.basename(str(data))), cause=cause)
        ) from None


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
) -> Fit:
    """Fit the `free` parameters to a table, given as a path, a file's bytes or a DataFrame. See docs/data.md."""
    bounds = with_bounds(scenario, free)
    options = Options(columns or {}, None if start is None else str(start), date_order, decimal)
    table = Table(model_of(scenario), _bytes_of(data), options)
    found: Fit = completed(Search(scenario, table.observations(), bounds, starts, seed))
    return replace(found, warnings=(*table.notes, *found.warnings))


def example_table(scenario: Scenario, seed: int = 0) -> str:
    """CSV of the model's own curves with noise, under a title that says so."""
    model, days = model_of(scenario), np.unique(np.linspace(0, last_day(scenario), 31).round(2))
    columns, random = run_one(scenario, days).columns(), np.random.RandomState(seed)
    names = [population.columns[-1] for population in model.populations[:2]]
    noisy = [np.maximum(columns[name] + random.normal(0, 0.04 * columns[name].max(), len(days)), 0) for name in names]
    rows = [",".join(f"{value:.7g}" for value in row) for row in zip(days, *noisy, strict=True)]
    title = _("Simulated from the model, with noise added. These are not observations.")
    return "\n".join([f'"{title}"', ",".join(["day", *names]), *rows, ""])
