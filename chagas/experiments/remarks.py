"""What a reader of a run's curves could mistake."""

import numpy as np

from chagas.arrays import Array
from chagas.definition import roles
from chagas.definition.parameters import YEAR
from chagas.scenarios.scenario import model_of
from chagas.simulation.accuracy import too_sensitive
from chagas.simulation.runs import Run
from chagas.text.language import _
from chagas.text.numerals import show


def _gone_and_back(days: Array, sizes: Array, longer_than: float) -> float | None:
    """The first day of a stretch below one individual that lasts longer than some days, and then ends."""
    present = np.flatnonzero(sizes >= 1)
    gaps = np.flatnonzero((np.diff(present) > 1) & (days[present[1:] - 1] - days[present[:-1] + 1] >= longer_than))
    return float(days[present[gaps[0]] + 1]) if gaps.size else None


def remarks_on(run: Run) -> list[str]:
    """What a reader could mistake: curves that are not exact, or a return from less than one individual."""
    model, known, remarks = model_of(run.scenario), run.known(), []
    if run.too_sensitive:
        remarks.append(too_sensitive())
    if not roles.counted_bugs(model):
        return remarks
    eggs_last = run.scenario.values[model.delay] if model.delay else 0
    reservoir = any(np.any(known[each.columns[0]]) for each in roles.counted_bugs(model) if not each.infected)
    if day := _gone_and_back(run.days, roles.all_bugs(model, known), eggs_last):
        message = _("The bugs fall below one in year {year}, and then return. Real ones would have died out.")
    elif not reservoir and (day := _gone_and_back(run.days, roles.all_infected(model, known), 0)):
        message = _(
            "In year {year} less than one bug, person or animal is infected, and yet the infection returns. "
            "A real one would have died out."
        )
    else:
        return remarks
    return [*remarks, message.format(year=show(day / YEAR))]
