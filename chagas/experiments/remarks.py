"""Where a run's curves return from less than one individual."""

import numpy as np

from chagas.arrays import Array
from chagas.definition import roles
from chagas.definition.parameters import YEAR
from chagas.scenarios.scenario import model_of
from chagas.simulation.runs import Run
from chagas.text.language import _
from chagas.text.numerals import show


def _gone_and_back(days: Array, sizes: Array, longer_than: float) -> float | None:
    """The first day of a stretch below one individual that lasts longer than some days, and then ends."""
    present = np.flatnonzero(sizes >= 1)
    gaps = np.flatnonzero((np.diff(present) > 1) & (days[present[1:] - 1] - days[present[:-1] + 1] >= longer_than))
    return float(days[present[gaps[0]] + 1]) if gaps.size else None


def return_from_nothing(run: Run) -> str:
    model = model_of(run.scenario)
    known = run.known()
    bugs = roles.counted_bugs(model)
    eggs_last = model.lag(run.scenario.values)
    if bugs and (day := _gone_and_back(run.days, roles.all_bugs(model, known), eggs_last)):
        message = _("The bugs fall below one in year {year}, and then return. Real ones would probably have died out.")
        return message.format(year=show(day / YEAR))
    infectable = roles.infectable(model)
    reservoir = any(np.any(model.value_of(each.total, known)) for each in bugs if not each.infected)
    if reservoir or not infectable or not all(each.individuals for each in infectable):
        return ""
    if not (day := _gone_and_back(run.days, roles.all_infected(model, known), 0)):
        return ""
    if bugs:
        message = _(
            "In year {year} less than one bug, person or animal is infected, and yet the infection returns. "
            "A real one would probably have died out."
        )
    else:
        message = _(
            "In year {year} less than one is infected, and yet the infection returns. A real one would probably have "
            "died out."
        )
    return message.format(year=show(day / YEAR))
