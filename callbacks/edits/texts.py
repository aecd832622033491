"""Edits of a model's text."""

from contextlib import suppress

from chagas.definition.model import Model
from chagas.errors import InvalidInput
from chagas.notation.copies import copy_of
from chagas.notation.reading import model_from
from chagas.scenarios.scenario import Draft, Scenario, model_of
from chagas.sharing.address import Address, Pin
from chagas.text.language import _


def _carried_over(scenario: Scenario, model: Model) -> Scenario:
    """The timed changes and the moved sliders, as far as the new text allows them and has not set them itself."""
    old = model_of(scenario)
    moved = {name: value for name, value in scenario.values.items() if value != old.defaults[name]}
    kept = {name: value for name, value in moved.items() if model.defaults.get(name) == old.defaults[name]}
    draft = Draft.of(model)
    for key, value in (kept | {change.key: change.value for change in scenario.changes}).items():
        with suppress(InvalidInput):
            draft = Draft.from_scenario(draft.updated({key: value}).settled().scenario)
    return draft.scenario()


def _require_a_text(address: Address) -> None:
    """A late edit may find that its page has been left."""
    if not address.model.text:
        raise InvalidInput(_("Only a copy of this model can be edited."))


def with_text(address: Address, text: str) -> Address:
    _require_a_text(address)
    return address.showing(_carried_over(address.scenario, model_from(text)))


def replaced(address: Address, text: str) -> Address:
    _require_a_text(address)
    return address.showing(Scenario.from_text(text)).viewing(preset="", title="")


def _copy(scenario: Scenario) -> Scenario:
    model = model_of(scenario)
    if model.text:
        return scenario
    copy = model_from(copy_of(model, scenario.values))
    return Draft.of(copy).updated({change.key: change.value for change in scenario.changes}).settled().scenario


def copied(address: Address) -> Address:
    """With its timed changes and its pins, but not its title: the text has its own."""
    pins = tuple(Pin(_copy(pin.scenario), pin.title) for pin in address.pins)
    view = {key: text for key, text in address.view.items() if key in ("scale", "lang", "embed")}
    return Address(_copy(address.scenario), view, pins).viewing(tab="equations")
