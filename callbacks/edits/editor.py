"""Applies a request's edits in turn. The key of each is a parameter, a key of the view, or an action's."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from callbacks.edits import changes, pins, ranges, tables, texts
from callbacks.edits.lowered_values import LoweredValues, restored, settings_of
from callbacks.edits.typed_numbers import typed
from callbacks.edits.view_settings import ViewSettings
from chagas.arguments import one_of
from chagas.definition.community import ABUNDANCE
from chagas.definition.link_keys import PINS, PREFIX
from chagas.definition.parameters import YEAR, Limit
from chagas.definition.parts import Preset
from chagas.errors import InvalidInput
from chagas.experiments.gauged import Gauged, gauged_levers
from chagas.experiments.goals import GOAL
from chagas.notation.mistakes import InvalidText
from chagas.scenarios.clocks import Clock, clock_of
from chagas.scenarios.links import LONGEST_LINK
from chagas.scenarios.ranges import variable
from chagas.scenarios.scenario import Draft
from chagas.sharing.address import Address, lowered_note, preset_address, preset_of
from chagas.sharing.view_keys import (
    ASSAY_KEYS,
    LOCAL_KEYS,
    NUMBER_KEYS,
    READERS,
    community_of,
)
from chagas.teaching.courses import current_course
from chagas.text.language import _
from chagas.text.numerals import read_exact, show, write_exact
from layouts.frame.editor import marks_of
from layouts.parts import actions
from layouts.parts.actions import Edit
from layouts.parts.changes import length_in_days

_VIEW_CHOICES = ("tab", "tool", "map")
_KEPT_BY_PRESETS = ("tab", "tool", "show", "scale", "goal", "units", "lever", "table", "lang", "embed", *ASSAY_KEYS)


def _within_the_limit(address: Address) -> Address:
    """Only texts can make a link so long."""
    if address.model.text and len(address.link) > LONGEST_LINK:
        raise InvalidInput(_("The link would be over {most} characters long. Remove a pin first.", most=LONGEST_LINK))
    return address


def _returned_note(address: Address, name: str) -> str:
    value = show(address.scenario.values[name], 6)
    return _("{name} is back at {value}.", name=address.model.parameters[name].in_words, value=value)


@dataclass
class Editor:
    address: Address
    presets: Mapping[str, Preset]
    lowered_earlier: LoweredValues = field(default_factory=LoweredValues)
    view_settings: ViewSettings = field(default_factory=ViewSettings)
    errors: dict[str, object] = field(default_factory=dict)  # by the key of a refused edit: words, or a text's marks
    lowered: dict[str, Limit] = field(default_factory=dict)
    returned: set[str] = field(default_factory=set)  # the keys of lowered values that are now as they were
    causes: list[str] = field(default_factory=list)
    remarks: dict[str, str] = field(default_factory=dict)  # by the key of an edit that did less than it was asked to

    def apply(self, edits: Sequence[Edit]) -> None:
        """A refused edit changes nothing, and the others still count. Dials come after what they depend on."""
        model = self.address.model
        others = [(key, value) for key, value in edits if key not in model.dials]
        dials = [(key, value) for key, value in edits if key in model.dials]
        for key, value in others + dials:
            try:
                edited = self._edited(key, value)
                if len(edits) == 1:  # a button that opens a view and also sets it up starts from the defaults
                    edited = self._as_it_was_left(key, edited)
                self.address = _within_the_limit(edited)
            except InvalidText as error:
                self.errors[key] = marks_of(error.mistakes)
            except InvalidInput as error:
                self.errors[key] = str(error)
            is_slider = key in model.variables or isinstance(actions.action_of(key), actions.SetChange)
            if is_slider and (self.lowered or self.returned):
                self.causes.append(key)
        self.view_settings = self.view_settings.noting(self.address)

    def notes(self) -> dict[str, str]:
        """Why each dependent value changed: at its own row, and at the moved one, which is sure to be in sight."""
        scenario = self.address.scenario
        present = {*scenario.values, *(change.key for change in scenario.changes)}
        own = {key: _returned_note(self.address, key) for key in self.returned if key in scenario.values}
        own |= {why.name: lowered_note(scenario, key, why) for key, why in self.lowered.items() if key in present}
        return dict.fromkeys(self.causes, " ".join(own.values())) | own | self.remarks

    @property
    def _draft(self) -> Draft:
        return Draft.from_scenario(self.address.scenario)

    @property
    def _clock(self) -> Clock:
        return clock_of(self.address.scenario)

    def _with(self, draft: Draft) -> Address:
        """Settle an edited draft. Values that earlier edits lowered return as far as they now can."""
        earlier = self.lowered_earlier.of(self.address.scenario)
        wanted = restored(draft, earlier)
        scenario, lowered = wanted.settled()
        if earlier or lowered:
            before = settings_of(draft)
            after = settings_of(Draft.from_scenario(scenario))
            changed = {key for key in after if after[key] != before.get(key)}
            self.returned |= changed - lowered.keys()
            self.lowered = {key: limit for key, limit in self.lowered.items() if key not in changed}
            self.lowered |= {key: limit for key, limit in lowered.items() if key in changed}
            self.lowered_earlier = LoweredValues.between(wanted, scenario, lowered)
        return replace(self.address, scenario=scenario)

    def _as_it_was_left(self, key: str, edited: Address) -> Address:
        if key not in _VIEW_CHOICES or edited.get(key) == self.address.get(key):
            return edited
        return self.view_settings.noting(self.address).restored(edited, with_map=key == "map")

    def _edited(self, key: str, value: float | str) -> Address:
        model = self.address.model
        name = key.removeprefix(PREFIX)
        if name in model.variables and key == actions.edit_key(name):
            draft = self._draft.updated({name: typed(model.variables[name], value)})
            self.lowered_earlier = self.lowered_earlier.without(name)
            return self._with(draft)
        if key in model.choices:
            return self._with(self._draft.updated({key: value}))
        if key in NUMBER_KEYS:
            return self._with_number(key, value)
        action = actions.action_of(key)
        if isinstance(action, actions.SetChange):
            return self._with(self._with_part(action, value))
        if isinstance(action, actions.SetDays) and (days := length_in_days(model)):
            return self._with(self._draft.updated({"years": typed(days, value) / YEAR}))
        if action:
            return self._after(action, str(value))
        return self._viewing(one_of(key, READERS, "key"), str(value).strip())

    def _after(self, action: actions.Action, text: str) -> Address:
        match action:
            case actions.Preset():
                return self._at_preset(text)
            case actions.Reset():
                return self._reset()
            case actions.Click(name):
                value = typed(variable(self.address.model, name), read_exact(text))
                return self._with(self._draft.set_on_day_0({name: value}))
            case actions.SetLever(name):
                return self._with_lever(name, read_exact(text))
            case actions.SetGoal():
                return self.address.viewing(goal=write_exact(typed(GOAL, text.strip().removesuffix("%"))))
            case actions.SetAbundance(species):
                return self._with_abundance(species, text)
            case actions.SetDays():
                raise InvalidInput(_("The length of this run is set in years."))
            case actions.EditCopy():
                return texts.copied(self.address)
            case actions.SetText():
                return texts.with_text(self.address, text)
            case actions.ReplaceText():
                return texts.replaced(self.address, text)
            case actions.Pin():
                return pins.pinned(self.address)
            case actions.RenamePin(position):
                return pins.renamed(self.address, position, text)
            case actions.RestorePin(position):
                return pins.restored(self.address, position)
            case actions.RemovePin(position):
                return pins.removed(self.address, position)
            case actions.AddChange():
                return self._with(changes.added(self._draft, self._clock))
            case actions.StartCampaign(name):
                return self._with(changes.with_campaign(self._draft, self._lever(name), text))
            case actions.StopChange(name, place):
                return self._with(
                    changes.stopped(self._draft, changes.change_at(self._draft, name, place), self._clock)
                )
            case actions.RemoveChange(name, place):
                return self._with(self._draft.without(changes.change_at(self._draft, name, place).key))
            case actions.SetAxis():
                return ranges.with_axis(self.address, action, text)
            case actions.AddRange() | actions.SetRange() | actions.RemoveRange():
                return ranges.with_table(self.address, action, text)
        raise AssertionError(action)

    def _viewing(self, key: str, text: str) -> Address:
        if key == "table" and not text and (table := current_course().tables.get(self.address.get("table"))):
            return tables.without_table(self.address, table)
        dropped: Sequence[str] = ()
        if key in _VIEW_CHOICES and text != self.address.get(key):
            dropped = LOCAL_KEYS
        elif key in ("x", "y"):
            dropped = [f"{key}range"]
        return self.address.viewing(**dict.fromkeys(dropped, "") | {key: text})

    def _with_number(self, key: str, value: float | str) -> Address:
        """An empty box gives the default. So does the run's last year, so that the survey then follows the end."""
        number = None if str(value).strip() == "" else typed(NUMBER_KEYS[key], value)
        is_the_end = key in ("survey_year", "fit-year") and number == self.address.scenario.values["years"]
        return self.address.viewing(**{key: "" if number is None or is_the_end else write_exact(number)})

    def _at_preset(self, name: str) -> Address:
        chosen = preset_address(self.address.model, self.presets[one_of(name, self.presets, "preset")])
        kept = {key: text for key, text in self.address.view.items() if key in _KEPT_BY_PRESETS}
        users_pins = pins.made_by_the_user(self.address, preset_of(self.address, self.presets))
        all_pins = (*users_pins, *(pin for pin in chosen.pins if pin not in users_pins))
        if len(all_pins) > len(PINS):
            message = _("This preset has a pin of its own, which was left out: there can be three pins at most.")
            self.errors[actions.Preset().key] = message
        return Address(chosen.scenario, {**kept, **chosen.view}, all_pins[: len(PINS)])

    def _reset(self) -> Address:
        chosen = preset_address(self.address.model, preset_of(self.address, self.presets))
        return replace(self.address.viewing(community=chosen.view.get("community", "")), scenario=chosen.scenario)

    def _with_part(self, action: actions.SetChange, value: float | str) -> Draft:
        change = changes.change_at(self._draft, action.parameter, action.place)
        if action.part == "name":
            return changes.renamed(self._draft, change, str(value))
        if action.part != "year":
            return changes.with_value(self._draft, change, value)
        moved = changes.with_year(self._draft, change, value, self._clock)
        if moved.held_back:
            self.remarks[action.key] = _("It stops short of this parameter's other change. Type a year to pass it.")
        return moved.draft

    def _lever(self, name: str) -> Gauged:
        levers = {each.name: each for each in gauged_levers(self.address.scenario)}
        return levers[one_of(name, levers, "lever")]

    def _with_lever(self, name: str, reading: float) -> Address:
        lever = self._lever(name)
        value = lever.value_at(reading)
        return self._with(self._draft.set_on_day_0({name: typed(lever.parameter, min(value, 1e300))}))

    def _with_abundance(self, species: str, text: str) -> Address:
        community = community_of(self.address.model)
        abundances = dict(self.address.get("community") or community.usual)
        abundances[one_of(species, community.species, "species")] = typed(ABUNDANCE, text.strip() or "0")
        written = community.write(abundances)
        return self._with(self._draft.updated(community.mean_traits(abundances))).viewing(community=written)
