"""What a control can ask for, besides setting a parameter or a key of the view. callbacks/edits does it.

The scripts know an action only as a text, its `key`, which they send with the control's value.
"""

import re
from dataclasses import asdict, dataclass, fields
from urllib.parse import parse_qsl, urlencode

from chagas.definition.link_keys import PREFIX, link_key

Edit = tuple[str, float | str]  # a key, and the value for it


@dataclass(frozen=True)
class Action:
    """Its fields come back from a browser as texts, and are checked where they are used."""

    @classmethod
    def name(cls) -> str:
        return re.sub("(?<=[a-z])(?=[A-Z])", "_", cls.__name__).lower()

    @property
    def key(self) -> str:
        return f"{self.name()}?{urlencode(asdict(self))}".removesuffix("?")

    def edit(self, value: str = "") -> Edit:
        return self.key, value


@dataclass(frozen=True)
class Preset(Action):
    """Opens the one that the value names."""


@dataclass(frozen=True)
class Reset(Action):
    """Returns to the preset's values."""


@dataclass(frozen=True)
class Click(Action):
    """Sets what an axis stands for, which may be a change at year 0."""

    variable: str


@dataclass(frozen=True)
class SetLever(Action):
    """To a reading in the lever's own units, from day 0."""

    parameter: str


@dataclass(frozen=True)
class SetGoal(Action):
    """To a percent as it is typed."""


@dataclass(frozen=True)
class SetAbundance(Action):
    species: str


@dataclass(frozen=True)
class EditCopy(Action):
    """Opens the model as text."""


@dataclass(frozen=True)
class SetText(Action):
    """Of a user's own model. Sliders that were moved stay so, unless the text changes their values."""


@dataclass(frozen=True)
class ReplaceText(Action):
    """By another model's, with its own values."""


@dataclass(frozen=True)
class SetDays(Action):
    """The length of the run."""


@dataclass(frozen=True)
class Pin(Action):
    """Keeps the scenario, to compare."""


@dataclass(frozen=True)
class RenamePin(Action):
    position: str  # from 0


@dataclass(frozen=True)
class RestorePin(Action):
    position: str


@dataclass(frozen=True)
class RemovePin(Action):
    position: str


@dataclass(frozen=True)
class AddChange(Action):
    """Of the parameter in the model's focus."""


@dataclass(frozen=True)
class StartCampaign(Action):
    """A start and a stop. The value is the parameter's between them, or empty for a strong one."""

    parameter: str


@dataclass(frozen=True)
class SetChange(Action):
    """A change is known by its place among its parameter's, which stays the same while its year is dragged."""

    parameter: str
    place: str  # from 0
    part: str  # "name", "year" or "value"


@dataclass(frozen=True)
class StopChange(Action):
    """Adds a later one, back to the slider's value."""

    parameter: str
    place: str


@dataclass(frozen=True)
class RemoveChange(Action):
    parameter: str
    place: str


@dataclass(frozen=True)
class SetAxis(Action):
    axis: str  # "x" or "y"
    variable: str
    shown: str  # its range while the link names none
    part: str  # "low", "high" or "scale"


@dataclass(frozen=True)
class AddRange(Action):
    """For the variable that the value names."""

    table: str  # "ranges" or "free"
    shown: str  # the table while the link holds none


@dataclass(frozen=True)
class SetRange(Action):
    table: str
    shown: str
    variable: str
    part: str


@dataclass(frozen=True)
class RemoveRange(Action):
    table: str
    shown: str
    variable: str


_BY_NAME = {kind.name(): kind for kind in Action.__subclasses__()}


def action_of(key: str) -> Action | None:
    name, _mark, query = key.partition("?")
    arguments = dict(parse_qsl(query, keep_blank_values=True))
    kind = _BY_NAME.get(name)
    if kind is None or arguments.keys() != {field.name for field in fields(kind)}:
        return None
    return kind(**arguments)


def edit_key(name: str) -> str:
    """That sets a parameter. In a user's own model, its name may be an action's or a key's of the view."""
    return PREFIX + name if name in _BY_NAME else link_key(name)
