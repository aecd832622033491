"""A model's events as tables. A pool is a count that can never be negative.

The pools are the states, then the rest of each total that a state is within, then all bugs and all infected.
"""

import numpy as np

from chagas.arrays import Array
from chagas.definition import roles
from chagas.definition.events import Event
from chagas.definition.keeping import per_model
from chagas.definition.model import Model
from chagas.definition.parameters import Values
from chagas.errors import InvalidInput
from chagas.text.language import _

WATCHED = ("bugs", "infection")  # what may die out: the last pools


def events_of(model: Model) -> tuple[Event, ...]:
    if not model.events:
        raise InvalidInput(_("The model {model} has no events, so it has no runs with chance.", model=model.name))
    return model.events


def ordered_events(model: Model) -> list[Event]:
    """The delayed one is last. A model without one gets one that never happens."""
    delayed = [event for event in events_of(model) if event.delayed] or [Event("0", {}, delayed=True)]
    return [event for event in model.events if not event.delayed] + delayed


def pools_at(model: Model, known: Values) -> Array:
    """`known` holds the states too."""
    rests = [model.value_of(each.within, known) - known[each.name] for each in model.states if each.within]
    watched = [roles.all_bugs(model, known), roles.all_infected(model, known)]
    return np.array([*(known[name] for name in model.state_names), *rests, *watched], dtype=float)


@per_model
def changes_of(model: Model) -> Array:
    """A row for each event, and a column for each pool."""
    empty = model.derive(model.defaults) | dict.fromkeys(model.state_names, 0.0)
    before = pools_at(model, empty)
    return np.round([pools_at(model, empty | dict(event.change)) - before for event in ordered_events(model)]) + 0.0
