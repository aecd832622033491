"""The settings of the tabs, tools and maps that the user has left, so that each opens again as it was.

A link holds only the settings of its own view. The browser keeps the others, and sends them with each request.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field

from chagas.definition.link_keys import VIEW_KEYS
from chagas.errors import InvalidInput
from chagas.sharing.address import Address
from chagas.sharing.view_keys import LOCAL_KEYS

_MOST_VIEWS = 40  # the one that was seen longest ago is forgotten first
_KEYS = [key for key in VIEW_KEYS if key in LOCAL_KEYS]  # in this order, an axis comes before its range


def _view_name(address: Address, *, with_map: bool) -> str:
    tab = address.get("tab")
    tool = address.get("tool") if tab == "explore" else ""
    charts = address.model.theory.charts if address.model.theory else ()
    chart = (address.get("map") or charts[0].name) if with_map and charts else ""
    return f"{address.model.name}/{tab}/{tool}/{chart}"


@dataclass(frozen=True)
class ViewSettings:
    by_view: Mapping[str, Mapping[str, str]] = field(default_factory=dict)

    @classmethod
    def from_browser(cls, sent: object) -> "ViewSettings":
        """Read an earlier `by_view`. Anything else is passed over, as the link is whole without it."""
        if not isinstance(sent, dict) or len(sent) > _MOST_VIEWS:
            return cls()
        by_view = {
            name: {key: settings[key] for key in _KEYS if isinstance(settings.get(key), str)}
            for name, settings in sent.items()
            if isinstance(settings, dict)
        }
        return cls(by_view)

    def noting(self, address: Address) -> "ViewSettings":
        """Add the settings that are on the page. Those of Stability are noted for its map as well."""
        settings = {key: address.view[key] for key in _KEYS if key in address.view}
        names = [_view_name(address, with_map=False)]
        if address.get("tab") == "stability":
            names.append(_view_name(address, with_map=True))
        others = [(name, kept) for name, kept in self.by_view.items() if name not in names]
        own = [(name, settings) for name in names if settings]
        return ViewSettings(dict((others + own)[-_MOST_VIEWS:]))

    def restored(self, address: Address, *, with_map: bool) -> Address:
        """Give a view that has just been opened its earlier settings, as far as they suit the model."""
        for key, text in self.by_view.get(_view_name(address, with_map=with_map), {}).items():
            with suppress(InvalidInput):
                address = address.viewing(**{key: text})
        return address
