"""Long work as numbered rows, so that it can be cut anywhere and done by anyone."""

import math
import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

from chagas.arrays import Array

if TYPE_CHECKING:
    import pandas as pd

BATCH_SECONDS = 0.1
_STRETCH = 0.008
OK, INVALID, FAILED, UNDEFINED, TOO_SENSITIVE = range(5)
STATUSES = ("ok", "invalid", "failed", "undefined", "ok")  # a run that is too sensitive is used, under a warning


class Result(Protocol):
    def table(self) -> "pd.DataFrame": ...


class Experiment(Protocol):
    """Row n depends on n alone, never on which rows are computed with it. Its first column is its status."""

    @property
    def size(self) -> int: ...

    @property
    def width(self) -> int: ...

    def rows(self, start: int, stop: int) -> Array: ...

    def result(self, rows: Array) -> Any:
        """A `Result` from the first rows, however few."""


def next_rows(experiment: Experiment, start: int, between: Callable[[], None] = lambda: None) -> Array:
    """As many rows from `start` on as fit in a batch, and at least one. `between` is called every few milliseconds."""
    parts, done, count, spent = [], start, 1, 1e-9
    while done < experiment.size and count > 0:
        between()
        began = time.perf_counter()
        parts.append(experiment.rows(done, min(done + count, experiment.size)))
        done, spent = done + len(parts[-1]), spent + time.perf_counter() - began
        rate = (done - start) / spent
        count = min(8 * count, int(rate * (BATCH_SECONDS - spent)), math.ceil(rate * _STRETCH))
    return np.concatenate(parts)


def plausible(rows: Array) -> bool:
    """Whether rows from outside could have come from an experiment."""
    sizes = np.abs(rows[np.isfinite(rows)])
    return bool(np.isin(rows[:, 0], range(len(STATUSES))).all() and (sizes < 1e200).all())


def status_counts(rows: Array) -> dict[str, int]:
    counts = dict.fromkeys(STATUSES, 0)
    for status, name in enumerate(STATUSES):
        counts[name] += int((rows[:, 0] == status).sum())
    return counts


def any_too_sensitive(rows: Array) -> bool:
    return bool((rows[:, 0] == TOO_SENSITIVE).any())


def status_names(rows: Array) -> list[str]:
    return [STATUSES[int(status)] for status in rows[:, 0]]


def completed(experiment: Experiment) -> Any:
    parts: list[Array] = []
    while (done := sum(map(len, parts))) < experiment.size:
        parts.append(next_rows(experiment, done))
    return experiment.result(np.concatenate(parts))


def table_of(columns: Any, **facts: Any) -> "pd.DataFrame":
    """A result's public form: a table, with any other facts in its `attrs`."""
    import pandas as pd  # slow to import, and the page's sliders never need it

    table = pd.DataFrame(columns)
    table.attrs.update(facts)
    return table
