"""Applies a request's edits in turn. The key of each is a parameter, a key of the view, or an action's."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from callbacks.edits import changes, pins, ranges, texts
from callbacks.edits.typed_numbers import typed
from chagas.arguments import one_of
from chagas.definition.community import ABUNDANCE
from chagas.definition.link_keys import PREFIX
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
from chagas.text.language import _
from chagas.text.numerals import read_exact, write_exact
from layouts.frame.editor import marks_of
from layouts.parts import actions
from layouts.parts.actions import Edit
from layouts.parts.changes import length_in_days

_KEPT_BY_PRESETS = ("tab", "tool", "show", "scale", "goal", "units", "lever", "table", "lang", "embed", *ASSAY_KEYS)


def _within_the_limit(address: Address) -> Address:
    """Only texts can make a link so long."""
    if address.model.text and len(address.link) > LONGEST_LINK:
        raise InvalidInput(_("The link would be over {most} characters long. Remove a pin first.", most=LONGEST_LINK))
    return address


@dataclass
class Editor:
    address: Address
    presets: Mapping[str, Preset]
    errors: dict[str, object] = field(default_factory=dict)  # by the key of a refused edit: words, or a text's marks
    lowered: dict[str, Limit] = field(default_factory=dict)
    causes: list[str] = field(default_factory=list)
    remarks: dict[str, str] = field(default_factory=dict)  # by the key of an edit that did less than it was asked to

    def apply(self, edits: Sequence[Edit]) -> None:
        """A refused edit changes nothing, and the others still count. Dials come after what they depend on."""
        model = self.address.model
        others = [(key, value) for key, value in edits if key not in model.dials]
        dials = [(key, value) for key, value in edits if key in model.dials]
        for key, value in others + dials:
            try:
                self.address = _within_the_limit(self._edited(key, value))
            except InvalidText as error:
                self.errors[key] = marks_of(error.mistakes)
            except InvalidInput as error:
                self.errors[key] = str(error)
            if self.lowered and (key in model.variables or isinstance(actions.action_of(key), actions.SetChange)):
                self.causes.append(key)

    def notes(self) -> dict[str, str]:
        """Why each dependent value was lowered: at its own row, and at the moved one, which is sure to be in sight."""
        scenario = self.address.scenario
        present = {*scenario.values, *(change.key for change in scenario.changes)}
        own = {why.name: lowered_note(scenario, key, why) for key, why in self.lowered.items() if key in present}
        return dict.fromkeys(self.causes, " ".join(own.values())) | own | self.remarks

    @property
    def _draft(self) -> Draft:
        return Draft.from_scenario(self.address.scenario)

    @property
    def _clock(self) -> Clock:
        return clock_of(self.address.scenario)

    def _with(self, draft: Draft) -> Address:
        scenario, lowered = draft.settled()
        self.lowered |= lowered
        return replace(self.address, scenario=scenario)

    def _edited(self, key: str, value: float | str) -> Address:
        model = self.address.model
        name = key.removeprefix(PREFIX)
        if name in model.variables and key == actions.edit_key(name):
            return self._with(self._draft.updated({name: typed(model.variables[name], value)}))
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
        dropped: Sequence[str] = ()
        if key in ("tab", "tool", "map") and text != self.address.get(key):
            dropped = LOCAL_KEYS
        elif key in ("x", "y"):
            dropped = [f"{key}range"]
        return self.address.viewing(**dict.fromkeys(dropped, "") | {key: text})

    def _with_number(self, key: str, value: float | str) -> Address:
        """An empty box gives the default. So does the run's last year, so that the survey then follows the end."""
        number = None if str(value).strip() == "" else typed(NUMBER_KEYS[key], value)
        is_the_end = key == "survey_year" and number == self.address.scenario.values["years"]
        return self.address.viewing(**{key: "" if number is None or is_the_end else write_exact(number)})

    def _at_preset(self, name: str) -> Address:
        chosen = preset_address(self.address.model, self.presets[one_of(name, self.presets, "preset")])
        kept = {key: text for key, text in self.address.view.items() if key in _KEPT_BY_PRESETS}
        return replace(chosen, view={**kept, **chosen.view})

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
