"""Long work as numbered rows, so that it can be cut anywhere and done by anyone."""

import math
import time
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np
from numpy.typing import NDArray

from chagas.simulation.priority import give_way

if TYPE_CHECKING:
    import pandas as pd

BATCH_SECONDS = 0.1
_STRETCH = 0.008
OK, INVALID, FAILED, UNDEFINED, TOO_SENSITIVE = range(5)
STATUSES = ("ok", "invalid", "failed", "undefined", "ok")  # a run that is too sensitive is used, under a warning


Rows = NDArray[np.void]  # every field holds doubles, so rows pass through a browser as their bytes


def row_type(*numbers: str, **arrays: int) -> np.dtype[np.void]:
    """A status, some single numbers, and some arrays of given lengths."""
    fields: list[Any] = [(name, "<f8") for name in ("status", *numbers)]
    return np.dtype(fields + [(name, "<f8", (length,)) for name, length in arrays.items()])


def blank_rows(row: np.dtype[np.void], count: int) -> Rows:
    return np.full(count * row.itemsize // 8, np.nan, dtype="<f8").view(row)


class Result(Protocol):
    def table(self) -> "pd.DataFrame": ...


class Experiment(Protocol):
    """Row n depends on n alone, never on which rows are computed with it."""

    @property
    def size(self) -> int: ...

    @property
    def row(self) -> np.dtype[np.void]: ...

    def rows(self, start: int, stop: int) -> Rows: ...

    def result(self, rows: Rows) -> Any:
        """A `Result` from the first rows, however few."""


def next_rows(experiment: Experiment, start: int) -> Rows:
    """As many rows from `start` on as fit in a batch, and at least one. The clock decides only where batches end."""
    parts = []
    done = start
    count = 1
    spent = 1e-9
    while done < experiment.size and count > 0:
        give_way()
        began = time.perf_counter()
        parts.append(experiment.rows(done, min(done + count, experiment.size)))
        done += len(parts[-1])
        spent += time.perf_counter() - began
        rate = (done - start) / spent
        count = min(8 * count, int(rate * (BATCH_SECONDS - spent)), math.ceil(rate * _STRETCH))
    return np.concatenate(parts)


def plausible(rows: Rows) -> bool:
    """Whether rows from outside could have come from an experiment."""
    numbers = np.frombuffer(rows.tobytes(), "<f8")
    sizes = np.abs(numbers[np.isfinite(numbers)])
    return bool(np.isin(rows["status"], range(len(STATUSES))).all() and (sizes < 1e200).all())


def status_counts(rows: Rows) -> dict[str, int]:
    counts = dict.fromkeys(STATUSES, 0)
    for status, name in enumerate(STATUSES):
        counts[name] += int((rows["status"] == status).sum())
    return counts


def any_too_sensitive(rows: Rows) -> bool:
    return bool((rows["status"] == TOO_SENSITIVE).any())


def status_names(rows: Rows) -> list[str]:
    return [STATUSES[int(status)] for status in rows["status"]]


def completed(experiment: Experiment) -> Any:
    parts = [blank_rows(experiment.row, 0)]
    while (done := sum(map(len, parts))) < experiment.size:
        parts.append(next_rows(experiment, done))
    return experiment.result(np.concatenate(parts))


def table_of(columns: Any, **facts: Any) -> "pd.DataFrame":
    """A result's public form: a table, with any other facts in its `attrs`."""
    import pandas as pd  # slow to import, and the page's sliders never need it

    table = pd.DataFrame(columns)
    table.attrs.update(facts)
    return table
