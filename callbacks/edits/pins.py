"""Edits of the pins."""

from dataclasses import replace

from chagas.arguments import one_of
from chagas.definition.link_keys import PINS
from chagas.errors import InvalidInput
from chagas.sharing.address import Address, Pin
from chagas.sharing.view_keys import checked_title
from chagas.text.language import _


def _place(address: Address, position: str) -> int:
    return int(one_of(position, map(str, range(len(address.pins))), "pin"))


def pinned(address: Address) -> Address:
    if len(address.pins) == len(PINS):
        raise InvalidInput(_("There can be three pins at most. Remove one first."))
    return replace(address, pins=(*address.pins, Pin(address.scenario)))


def renamed(address: Address, position: str, title: str) -> Address:
    place = _place(address, position)
    pins = list(address.pins)
    pins[place] = replace(pins[place], title=checked_title(title.strip()))
    return replace(address, pins=tuple(pins))


def restored(address: Address, position: str) -> Address:
    return address.showing(address.pins[_place(address, position)].scenario)


def removed(address: Address, position: str) -> Address:
    pins = list(address.pins)
    del pins[_place(address, position)]
    return replace(address, pins=tuple(pins))
