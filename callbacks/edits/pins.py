"""Edits of the pins."""

from dataclasses import replace

from chagas.arguments import one_of
from chagas.definition.link_keys import PINS
from chagas.definition.parts import Preset
from chagas.errors import InvalidInput
from chagas.sharing.address import Address, Pin, preset_address
from chagas.sharing.view_keys import checked_title
from chagas.text.language import LANGUAGES, _, speaking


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


def made_by_the_user(address: Address, preset: Preset) -> tuple[Pin, ...]:
    """Return the pins without the one that came with the preset, which may have been chosen in any language."""
    presets_own: list[Pin] = []
    for language in LANGUAGES:
        with speaking(language):
            presets_own += preset_address(address.model, preset).pins
    return tuple(pin for pin in address.pins if pin not in presets_own)
