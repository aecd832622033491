"""`simulate`: a run as a table."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from chagas.arrays import Array
from chagas.definition.parameters import LONGEST_RUN, YEAR
from chagas.errors import InvalidInput
from chagas.scenarios.scenario import Scenario, model_of
from chagas.simulation.round_days import round_days
from chagas.simulation.runs import last_day, resolving_days, run
from chagas.text.language import _
from chagas.text.numerals import show

if TYPE_CHECKING:
    import pandas as pd

MOST_DAYS = 400_000
_TABLE_CELLS = 80_000  # so that an exported table, unpacked, is within the limit on uploads


def table_days(scenario: Scenario, tables: int = 1) -> Array:
    """The rows of a table, or of several side by side."""
    most = _TABLE_CELLS // (tables * len(model_of(scenario).columns) + 1)
    return round_days(last_day(scenario), len(resolving_days(scenario, min(1001, most), most)), most)


def checked_days(days: ArrayLike) -> Array:
    try:
        found = np.atleast_1d(np.array(days, dtype=float))
    except (TypeError, ValueError, OverflowError):
        found = np.array([])
    if found.ndim != 1 or not 0 < found.size <= MOST_DAYS or not ((found >= 0) & (found <= LONGEST_RUN * YEAR)).all():
        fields = {"count": show(MOST_DAYS), "last": show(LONGEST_RUN * YEAR)}
        raise InvalidInput(_("days must be a list of 1 to {count} numbers, each from 0 to {last}.", **fields))
    return found


def simulate(scenario: Scenario, days: ArrayLike | None = None, *, engine: str | None = None) -> "pd.DataFrame":
    """A table indexed by day, with a column for each population.

    Without `days`, round days cover the scenario's years. `engine` is "jitcdde", "kernel" or "scipy".
    """
    import pandas as pd  # slow to import, and the page's sliders never need it

    wanted = table_days(scenario) if days is None else checked_days(days)
    rising, order = np.unique(wanted, return_inverse=True)
    columns = run(scenario, rising, engine=engine).columns()
    return pd.DataFrame({name: column[order] for name, column in columns.items()}, pd.Index(wanted, name="day"))
