"""Everything a link holds: the scenario, the view and the pins. The page reads links with this, leniently."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from chagas.definition.link_keys import PINS, TEXT, VIEW_KEYS, is_value
from chagas.definition.model import Model
from chagas.definition.parameters import Limit, in_words
from chagas.definition.parts import Preset
from chagas.errors import InvalidInput
from chagas.scenarios import links
from chagas.scenarios.linked_models import link_to, model_and_pairs
from chagas.scenarios.scenario import Draft, Scenario, model_of, read_setting
from chagas.sharing.view_keys import DEFAULTS, READERS, assay_in, check_view_key, checked_title
from chagas.tables.survey import Assay
from chagas.text.language import _, quoted
from chagas.text.numerals import show

_MOST_PROBLEMS = 20


@dataclass(frozen=True)
class Pin:
    scenario: Scenario
    title: str = ""

    def link_beside(self, model: Model) -> str:
        """Without a text that is the model's too."""
        pairs = Draft.from_scenario(self.scenario).pairs() + ([("title", self.title)] if self.title else [])
        shares_text = model_of(self.scenario).text == model.text
        return links.join(self.scenario.model, [pair for pair in pairs if pair[0] != TEXT or not shares_text])[1:]


@dataclass(frozen=True)
class Address:
    scenario: Scenario
    view: Mapping[str, str] = field(default_factory=dict)
    pins: tuple[Pin, ...] = ()

    @property
    def model(self) -> Model:
        return model_of(self.scenario)

    @property
    def link(self) -> str:
        view = {**self.view, **{key: pin.link_beside(self.model) for key, pin in zip(PINS, self.pins, strict=False)}}
        pairs = [(key, view[key]) for key in VIEW_KEYS if key in view]
        return links.join(self.scenario.model, Draft.from_scenario(self.scenario).pairs() + pairs)

    @property
    def assay(self) -> Assay:
        return assay_in(self.view)

    @property
    def survey_year(self) -> float:
        """Of the run, in which ages are shown. By default its end."""
        year = self.get("survey_year")
        return float(self.scenario.values["years"] if year is None else year)

    @property
    def fit_year(self) -> float:
        """The year of the run in which the survey on Fit was made. By default it is the run's end."""
        year = self.get("fit-year")
        return float(self.scenario.values["years"] if year is None else year)

    @property
    def until_the_survey(self) -> Scenario:
        """The scenario that is fitted to a survey, since the library takes a survey at the end of the run."""
        return self.scenario.replace(years=self.fit_year)

    def get(self, key: str) -> Any:
        """A view key's value, or its default, or None."""
        text = self.view.get(key, DEFAULTS.get(key))
        return None if text is None else READERS[key](self.model, text)

    def options(self, *keys: str) -> dict[str, Any]:
        """The view keys that are set, as keywords for an experiment."""
        return {key: self.get(key) for key in keys if key in self.view}

    def viewing(self, **changes: str) -> "Address":
        """With other view keys. An empty text or a default removes a key."""
        view = {key: text for key, text in {**self.view, **changes}.items() if text not in ("", DEFAULTS.get(key))}
        for key in changes.keys() & view.keys():
            check_view_key(self.model, view, key)
        return replace(self, view=view)

    def showing(self, scenario: Scenario) -> "Address":
        """Perhaps of another text, without the view keys that name what it lacks."""
        address = Address(scenario, pins=self.pins)
        for key in (key for key in VIEW_KEYS if key in self.view):
            with suppress(InvalidInput):
                address = address.viewing(**{key: self.view[key]})
        return address


def lowered_note(scenario: Scenario, key: str, limit: Limit) -> str:
    value = {**scenario.values, **{change.key: change.value for change in scenario.changes}}[key]
    name = in_words(model_of(scenario).parameters[limit.name].label, key)
    return _("{name} was lowered to {value}: {reason}.", name=name, value=show(value, 6), reason=limit.reason)


def _read_pin(model: Model, text: str) -> Pin:
    pinned, pairs = model_and_pairs(text, usual=model)
    links.require_format(pairs)
    scenario = Draft.of(pinned).with_pairs(pairs).scenario()
    if scenario.model != model.name:
        raise InvalidInput(_("Only scenarios of one model can be compared."))
    return Pin(scenario, checked_title(dict(pairs).get("title", "")))


class Opened(NamedTuple):
    address: Address
    problems: list[str]


def open_link(link: str) -> Opened:
    """As much of a link as can be used, and a sentence on each part that cannot."""
    try:
        model, pairs = model_and_pairs(link)
    except InvalidInput as error:
        return Opened(Address(Scenario(links.HOME)), str(error).splitlines())
    draft = Draft.of(model)
    texts: dict[str, str] = {}
    pins: list[Pin] = []
    problems: list[str] = []
    address = Address(draft.scenario())
    order = {key: position for position, key in enumerate(VIEW_KEYS, start=2)} | dict.fromkeys(model.dials, 1)
    for key, text in sorted(pairs, key=lambda pair: order.get(pair[0], 0)):
        try:
            if key in texts:
                if texts[key] != text:
                    raise links.twice(key)
            elif is_value(key):
                draft = draft.updated({key: read_setting(model, key, text)})
            elif key in PINS:
                pins.append(_read_pin(model, text))
            elif key == "format":
                links.require_format([(key, text)])
            else:
                address = address.viewing(**{key: text})
            texts.setdefault(key, text)
        except InvalidInput as error:
            named = key[:20] in str(error)
            problems.append(str(error) if named else f"{quoted(key)}: {error}")
        if len(problems) == _MOST_PROBLEMS:
            problems.append(_("The link has too many mistakes, so the rest of it was not read."))
            break
    try:
        scenario, lowered = draft.settled()
    except InvalidInput as error:
        scenario = address.scenario
        lowered = {}
        problems.append(str(error))
    problems += [lowered_note(scenario, key, limit) for key, limit in lowered.items()]
    return Opened(Address(scenario, address.view, tuple(pins)), problems)


def preset_address(model: Model, preset: Preset) -> Address:
    address = open_link(link_to(model, links.split(f"?{preset.query}").pairs)).address.viewing(preset=preset.name)
    if not preset.pin:
        return address
    settings = {key: read_setting(model, key, text) for key, text in links.split(f"?{preset.pin}").pairs}
    return replace(address, pins=(Pin(address.scenario.replace(**settings), str(preset.pin_title)),))


def strictly(link: str) -> Address:
    """A link with its view and pins, refused if any part of it cannot be used."""
    Scenario.from_link(link)
    address, problems = open_link(link)
    if problems:
        raise InvalidInput(problems[0])
    return address


def preset_of(address: Address, presets: Mapping[str, Preset]) -> Preset:
    """What Reset returns to. A link may name a preset of another course; then it is the baseline."""
    return presets.get(address.get("preset")) or next(iter(presets.values()))
