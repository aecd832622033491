"""Where a run ends, in words."""

import numpy as np

from chagas.definition import roles
from chagas.definition.parameters import YEAR
from chagas.definition.parts import Population
from chagas.scenarios.scenario import model_of
from chagas.simulation.runs import Run
from chagas.text.language import _
from chagas.text.numerals import show, show_percent


def hosts_in(run: Run) -> Population | None:
    """The people, or where this run has none the last of the animals."""
    model = model_of(run.scenario)
    people = roles.people(model)
    if people and np.all(model.value_of(people.total, run.known()) > 0):
        return people
    return next(reversed(roles.infectable(model, "animals")), people)


def share_at_end(run: Run, population: Population) -> str:
    """To two decimals of a percent. A run only approaches 0, and a share such as 10⁻⁹% would say no more than that."""
    share = float(np.nan_to_num(model_of(run.scenario).share_infected(population, run.known())[-1]))
    return show_percent(round(share, 4) if share < 0.5 else share, 2)


def infected_at_end(run: Run) -> str:
    """As in “17% of people”. It is empty for a model with no hosts."""
    hosts = hosts_in(run)
    if hosts is None:
        return ""
    share = share_at_end(run, hosts)
    return _("{share} of people", share=share) if hosts.role == "people" else _("{share} of hosts", share=share)


def state_at_end(run: Run) -> str:
    """A sentence that suits any model."""
    years = show(run.days[-1] / YEAR)
    if infected := infected_at_end(run):
        return _("In year {years}, {infected} carry the infection.", years=years, infected=infected)
    model = model_of(run.scenario)
    column = model.columns[model.focus.curve]
    return _(
        "In year {years}, “{name}” is {value}.", years=years, name=column.label, value=show(run.at_end(column.name))
    )
