"""What the page's controls do to an address. An edit is a key and a number or a text.

The key is a parameter, a view key, or an action with its arguments after bars: `unpin|0`.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from chagas.arguments import one_of
from chagas.definition.model import Preset
from chagas.definition.parameters import Limit, Parameter
from chagas.errors import InvalidInput
from chagas.models.sylvatic import species
from chagas.scenarios import links
from chagas.scenarios.ranges import range_around, variable
from chagas.scenarios.scenario import CHANGE_YEAR, Change, Draft, split_key
from chagas.sharing.address import Address, Pin, lowered_note, preset_address, preset_of
from chagas.sharing.view_keys import (
    LOCAL_KEYS,
    READERS,
    checked_title,
    read_range,
    read_ranges,
    write_range,
    write_ranges,
)
from chagas.text.language import _, plain
from chagas.text.numerals import read_exact, read_typed
from layouts.parts.components import Edit

_MULTIPLE = re.compile(r"[x×*]\s*(.+)|(.+?)\s*[x×]")
_KEPT_BY_PRESETS = ("tab", "tool", "show", "scale", "table", "lang", "embed")


def typed(parameter: Parameter, value: float | str) -> float:
    """A slider's number or a box's text. A refusal names the allowed values."""
    if not isinstance(value, str):
        return parameter.check(round(value) if parameter.quantity.whole else value)
    try:
        number = read_typed(value, count=parameter.quantity.count)
    except InvalidInput as error:
        raise InvalidInput(f"{error} {parameter.allowed}") from None
    try:
        return parameter.check(number)
    except InvalidInput as error:  # the page has words where a link has names
        raise InvalidInput(re.sub(rf"^{parameter.name}\b", f"“{plain(parameter.label)}”", str(error))) from None


@dataclass
class Editor:
    address: Address
    presets: Mapping[str, Preset]
    errors: dict[str, str] = field(default_factory=dict)  # by the key of the edit that was refused
    lowered: dict[str, Limit] = field(default_factory=dict)
    causes: list[str] = field(default_factory=list)

    def apply(self, edits: Sequence[Edit]) -> None:
        """A refused edit changes nothing, and the others still count. Dials come after what they depend on."""
        for key, value in sorted(edits, key=lambda edit: edit[0] in self.address.model.dials):
            model, (action, *arguments) = self.address.model, key.split("|")
            try:
                if key in model.variables:
                    self._set({key: typed(model.variables[key], value)})
                elif key in model.choices:
                    self._set({key: value})
                elif action in _ACTIONS and len(arguments) == _ACTIONS[action][1]:
                    _ACTIONS[action][0](self, str(value), *arguments)
                else:
                    self._view(one_of(key, READERS, "key"), str(value).strip())
            except InvalidInput as error:
                self.errors[key] = str(error)
            if self.lowered and key in model.variables:
                self.causes.append(key)

    def notes(self) -> dict[str, str]:
        """Why each dependent value was lowered: at its own row, and at the moved one, which is sure to be in sight."""
        scenario = self.address.scenario
        present = {*scenario.values, *(change.key for change in scenario.changes)}
        rows = self.address.model.parameters
        own = {
            why.name: lowered_note(scenario, key, why, f"“{rows[why.name].label}”")
            for key, why in self.lowered.items()
            if key in present
        }
        return dict.fromkeys(self.causes, " ".join(own.values())) | own

    @property
    def _draft(self) -> Draft:
        return Draft.from_scenario(self.address.scenario)

    def _set(self, settings: Mapping[str, float | str], draft: Draft | None = None) -> None:
        scenario, lowered = (draft or self._draft).updated(settings).settled()
        self.address = replace(self.address, scenario=scenario)
        self.lowered |= lowered

    def _view(self, key: str, text: str) -> None:
        leaves = key in ("tab", "tool", "map") and text != self.address.get(key)
        dropped = LOCAL_KEYS if leaves else [f"{key}range"] if key in ("x", "y") else []
        self.address = self.address.viewing(**dict.fromkeys(dropped, "") | {key: text})

    def clicked(self, text: str, name: str) -> None:
        """A click on an axis moves what the axis stands for, which may be a change at year 0."""
        value = typed(variable(self.address.model, name), read_exact(text))
        self._set({}, self._draft.set_on_day_0({name: value}))

    def preset(self, name: str) -> None:
        chosen = preset_address(self.address.model, self.presets[one_of(name, self.presets, "preset")])
        kept = {key: text for key, text in self.address.view.items() if key in _KEPT_BY_PRESETS}
        self.address = replace(chosen, view={**kept, **chosen.view})

    def reset(self, text: str) -> None:
        chosen = preset_address(self.address.model, preset_of(self.address, self.presets))
        self.address = replace(
            self.address.viewing(community=chosen.view.get("community", "")), scenario=chosen.scenario
        )

    def pin(self, text: str) -> None:
        if len(self.address.pins) == len(links.PINS):
            raise InvalidInput(_("There can be three pins at most. Remove one first."))
        self.address = replace(self.address, pins=(*self.address.pins, Pin(self.address.scenario)))

    def pinned(self, text: str, action: str, position: str) -> None:
        pins = list(self.address.pins)
        index = int(one_of(position, map(str, range(len(pins))), "pin"))
        if action == "restore":
            self.address = replace(self.address, scenario=pins[index].scenario)
            return
        pins[index : index + 1] = [replace(pins[index], title=checked_title(text.strip()))] if action == "name" else []
        self.address = replace(self.address, pins=tuple(pins))

    def _free_year(self, name: str, year: float) -> float:
        taken = {change.year for change in self._draft.changes if change.name == name}
        while year in taken:
            year += 1
        return year

    def add_change(self, text: str) -> None:
        lever, values = self.address.model.levers[0], self.address.scenario.values
        name, year = lever.parameter, float(f"{values['years'] / 5:.1g}")
        value = (
            values[name] / 3
            if lever.divides
            else min(values[name] * 3, self.address.model.parameters[name].quantity.most)
        )
        self._set({Change(self._free_year(name, year), name, 0).key: float(f"{value:.4g}")})

    def change(self, text: str, part: str, key: str) -> None:
        model, values = self.address.model, self.address.scenario.values
        by_key = {change.key: change for change in self._draft.changes}
        old = new = by_key[one_of(key, by_key, "change")]
        if part == "remove":
            return self._set({}, self._draft.without(key))
        if part == "stop":
            year = self._free_year(old.name, min(old.year + float(f"{values['years'] / 5:.1g}"), CHANGE_YEAR.slider[1]))
            return self._set({Change(year, old.name, 0).key: values[old.name]})
        if part == "name":
            name = split_key(model, f"{text}@0")[0]
            new = Change(old.year, name, values[name])
        elif part == "year":
            new = old._replace(year=typed(CHANGE_YEAR, text))
        elif multiple := _MULTIPLE.fullmatch(text.strip()):
            new = old._replace(value=float(f"{read_typed(multiple[1] or multiple[2]) * values[old.name]:.12g}"))
        else:
            new = old._replace(value=typed(model.parameters[old.name], text))
        if new.key != key and new.key in by_key:
            raise InvalidInput(_("{name} already changes in that year.", name=new.name))
        return self._set({new.key: new.value}, self._draft.without(key))

    def _moved(self, name: str, span: Sequence[object], part: str, text: str) -> Sequence[object]:
        if len(span) < 2:
            raise InvalidInput(_("A range is a low value and a high value, and then optionally log."))
        if part == "scale":
            return (*span[:2], *(["log"] if text == "log" else []))
        value = typed(variable(self.address.model, name), text)
        return (value, *span[1:]) if part == "low" else (span[0], value, *span[2:])

    def axis(self, text: str, part: str, which: str, name: str, shown: str) -> None:
        """One end or the scale of an axis. `shown` is its range while the link names none."""
        key = one_of(which, "xy", "axis") + "range"
        span = self._moved(name, read_range(self.address.view.get(key, shown)), part, text)
        self.address = self.address.viewing(**{which: name, key: write_range(span)})

    def ranges(self, text: str, part: str, key: str, name: str, shown: str) -> None:
        """One row of a table of ranges. `shown` is the table while the link holds none."""
        ranges = read_ranges(self.address.view.get(one_of(key, ("ranges", "free"), "key"), shown))
        if part == "add":
            ranges[variable(self.address.model, text).name] = range_around(self.address.scenario, text)
        elif part == "remove":
            ranges.pop(name, None)
        else:
            ranges[name] = self._moved(name, ranges[one_of(name, ranges, "parameter")], part, text)
        self.address = self.address.viewing(**{key: write_ranges(ranges)})

    def abundance(self, text: str, name: str) -> None:
        community = species.read_community(self.address.view.get("community", species.DEFAULT_COMMUNITY))
        community[one_of(name, species.SPECIES, "species")] = typed(species.ABUNDANCE, text.strip() or "0")
        self.address = self.address.viewing(community=species.write_community(community))
        self._set(species.mean_traits(community))


_ACTIONS: dict[str, tuple[Callable[..., None], int]] = {
    "clicked": (Editor.clicked, 1),
    "preset": (Editor.preset, 0),
    "reset": (Editor.reset, 0),
    "pin": (Editor.pin, 0),
    "pinned": (Editor.pinned, 2),
    "add_change": (Editor.add_change, 0),
    "change": (Editor.change, 2),
    "axis": (Editor.axis, 4),
    "range": (Editor.ranges, 4),
    "abundance": (Editor.abundance, 1),
}
