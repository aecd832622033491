"""Values that a move had to lower, so that they can return when a later move leaves room for them.

A link holds only the lowered value. The browser keeps what was wanted, and sends it with each request.
"""

import hashlib
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from chagas.errors import InvalidInput
from chagas.scenarios.scenario import MOST_CHANGES, Draft, Scenario

_MOST = 2 * MOST_CHANGES + 100  # more than any scenario can have


class LoweredValue(NamedTuple):
    name: str
    timed: bool  # A timed change is known by its value, because a drag may move its year.
    value: float
    wanted: float | None  # None stands for a timed change that only the lowering added.


def settings_of(draft: Draft) -> dict[str, Any]:
    """Return every value and timed change by its key."""
    return {**draft.values, **{change.key: change.value for change in draft.changes}}


def _fingerprint(scenario: Scenario) -> str:
    return hashlib.blake2s(scenario.link.encode(), digest_size=6).hexdigest()


def _key_in(draft: Draft, lowered: LoweredValue) -> str | None:
    """Return the key that still has the lowered value, or None if an edit has set another."""
    if not lowered.timed:
        return lowered.name if draft.values.get(lowered.name) == lowered.value else None
    keys = (change.key for change in draft.changes if (change.name, change.value) == (lowered.name, lowered.value))
    return next(keys, None)


@dataclass(frozen=True)
class LoweredValues:
    fingerprint: str = ""  # of the one scenario to which they belong
    values: tuple[LoweredValue, ...] = ()

    @classmethod
    def from_browser(cls, sent: object) -> "LoweredValues":
        """Read what `for_browser` wrote. Anything else is passed over, as the link is whole without it."""
        match sent:
            case {"fingerprint": str(fingerprint), "values": list(entries)} if len(entries) <= _MOST:
                return cls(fingerprint, tuple(filter(None, map(_read_value, entries))))
        return cls()

    @classmethod
    def between(cls, wanted: Draft, settled: Scenario, keys: Iterable[str]) -> "LoweredValues":
        """Record how the values under these keys differ between a draft and the scenario that it settled to."""
        before = settings_of(wanted)
        after = settings_of(Draft.from_scenario(settled))
        values = tuple(LoweredValue(key.partition("@")[0], "@" in key, after[key], before.get(key)) for key in keys)
        return cls(_fingerprint(settled), values) if values else cls()

    def for_browser(self) -> dict[str, Any]:
        return {"fingerprint": self.fingerprint, "values": [each._asdict() for each in self.values]}

    def of(self, scenario: Scenario) -> tuple[LoweredValue, ...]:
        """Return none for another scenario, such as that of a preset or of another link."""
        return self.values if self.values and self.fingerprint == _fingerprint(scenario) else ()

    def without(self, name: str) -> "LoweredValues":
        """Forget a parameter that the user has now set, perhaps to the very value that it was lowered to."""
        return replace(self, values=tuple(each for each in self.values if each.timed or each.name != name))


def _read_value(entry: object) -> LoweredValue | None:
    match entry:
        case {
            "name": str(name),
            "timed": bool(timed),
            "value": int() | float() as value,
            "wanted": int() | float() | None as wanted,
        }:
            return LoweredValue(name, timed, value, wanted)
    return None


def restored(draft: Draft, values: Iterable[LoweredValue]) -> Draft:
    """Return the draft with the values that were wanted. Settling it lowers those that still do not fit."""
    for lowered in values:
        if key := _key_in(draft, lowered):
            with suppress(InvalidInput):
                draft = draft.without(key) if lowered.wanted is None else draft.updated({key: lowered.wanted})
    return draft
