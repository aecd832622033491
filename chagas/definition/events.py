"""What happens to whole individuals, one at a time. The mean of a model's events is its equations."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple


class Event(NamedTuple):
    rate: str  # per unit of time, from the present states
    change: Mapping[str, int]  # by state
    delayed: bool = False  # it takes effect one delay later, as an egg hatches


def mean_rate(events: Sequence[Event], state: str, lag: str) -> str:
    """The formula of a state's change by the events, on average."""
    terms = ["0"]
    for event in events:
        if state in event.change:
            rate = f"delay({event.rate}, {lag})" if event.delayed else f"({event.rate})"
            terms.append(f"({event.change[state]}) * {rate}")
    return " + ".join(terms)
