"""A model with its values and timed changes: everything that decides a run."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from types import MappingProxyType
from typing import Any, NamedTuple, Self

from chagas.arguments import suggestion
from chagas.definition.limits import needed_lowering, require_limits
from chagas.definition.link_keys import PREFIX, TEXT, VIEW_KEYS, is_value, link_key
from chagas.definition.model import Model
from chagas.definition.parameters import LONGEST_RUN, YEAR, YEARS, Limit, Parameter, Value, Values
from chagas.errors import InvalidInput
from chagas.models.registry import MODELS, model_named
from chagas.notation.copies import copy_of
from chagas.notation.packing import packed
from chagas.notation.reading import model_from
from chagas.scenarios import links
from chagas.scenarios.linked_models import model_and_pairs
from chagas.text.language import Text, _, quoted
from chagas.text.numerals import read_exact, write_exact

MOST_CHANGES = 40
CHANGE_YEAR = Parameter("year", 0, (0, LONGEST_RUN), YEARS, Text("From year"), Text("From year"))


class Change(NamedTuple):
    """From day 365 × `year` on, `name` has `value`."""

    year: float
    name: str
    value: float

    @property
    def key(self) -> str:
        return f"{self.name}@{write_exact(self.year)}"


@dataclass(frozen=True, init=False, repr=False)
class Scenario:
    """`Scenario("village", d_h=0.09)`. A timed change is a keyword too: `**{"d_m@10": 0.012}`."""

    model: str
    values: Mapping[str, Any]
    changes: tuple[Change, ...]
    _text: str  # of a user's own model

    def __init__(self, model: str, /, **values: Value) -> None:
        self._become(Draft.of(model_named(model)).updated(values).checked())

    def _become(self, draft: "Draft") -> Self:
        object.__setattr__(self, "model", draft.model.name)
        object.__setattr__(self, "values", MappingProxyType(dict(draft.values)))
        object.__setattr__(self, "changes", draft.changes)
        object.__setattr__(self, "_text", draft.model.text)
        return self

    @classmethod
    def from_link(cls, link: str) -> Self:
        """Read `village?d_h=0.09` or a whole URL. Keys that only choose a view are passed over."""
        model, pairs = model_and_pairs(link)
        links.require_format(pairs)
        return cls.__new__(cls)._become(Draft.of(model).with_pairs(pairs).checked())

    @classmethod
    def from_text(cls, text: str, /, **values: Value) -> Self:
        """A model of one's own, in the notation of docs/own-models.md. Keywords set its parameters."""
        return cls.__new__(cls)._become(Draft.of(model_from(text)).updated(values).checked())

    @property
    def text(self) -> str:
        """What `from_text` was given. For a built-in model it is a copy, with the values but no timed change."""
        changes = [f"{change.key}={write_exact(change.value)}" for change in self.changes]
        return self._text or copy_of(model_of(self), self.values, changes)

    @property
    def link(self) -> str:
        """What differs from the defaults, such as `/village?d_h=0.09`."""
        return links.join(self.model, Draft.from_scenario(self).pairs())

    def replace(self, **values: Value) -> "Scenario":
        """A copy with other values."""
        return Draft.from_scenario(self).updated(values).scenario()

    def __hash__(self) -> int:
        return hash((self.model, tuple(self.values.values()), self.changes))

    def __repr__(self) -> str:
        return f"Scenario.from_link({self.link!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Scenario.from_link, (self.link,)


class Settled(NamedTuple):
    scenario: Scenario
    lowered: dict[str, Limit]  # by the key of each value that had to be


@dataclass(frozen=True)
class Draft:
    """Values that are each valid, but may still break a requirement between them."""

    model: Model
    values: Mapping[str, Any]
    changes: tuple[Change, ...] = ()

    @classmethod
    def of(cls, model: Model) -> "Draft":
        return cls(model, model.defaults)

    @classmethod
    def from_scenario(cls, scenario: Scenario) -> "Draft":
        return cls(model_of(scenario), scenario.values, scenario.changes)

    def checked(self) -> Self:
        for year, values in self.phases(with_base=True):
            try:
                require_limits(self.model, values, at_start=year is None)
            except InvalidInput as error:
                prefix = "" if year is None else _("From year {year}: ", year=write_exact(year))
                raise InvalidInput(f"{prefix}{error}") from None
        return self

    def scenario(self) -> Scenario:
        return Scenario.__new__(Scenario)._become(self.checked())

    def updated(self, settings: Mapping[str, Any]) -> "Draft":
        """Dials come last, as they scale the others."""
        model = self.model
        values = dict(self.values)
        changes = {(change.year, change.name): change for change in self.changes}
        for key in sorted(settings, key=lambda key: key in model.dials):
            name, year = split_key(model, key)
            if year is not None:
                changes[year, name] = Change(year, name, model.parameters[name].check(settings[key]))
            elif name in model.dials:
                turned = model.turned(values, name, model.variables[name].check(settings[key]))
                for moved in model.dials[name].moves:
                    values[moved] = model.parameters[moved].check(float(f"{turned[moved]:.14g}"))
            else:
                values[name] = model.inputs[name].check(settings[key])
        if len(changes) > MOST_CHANGES:
            raise InvalidInput(_("A scenario can hold at most {most} timed changes.", most=MOST_CHANGES))
        return Draft(model, values, tuple(sorted(changes.values())))

    def with_pairs(self, pairs: links.Pairs) -> "Draft":
        """Those of a link. Keys of the view are passed over."""
        values = [(key, text) for key, text in links.once_each(pairs) if is_value(key)]
        return self.updated({key: read_setting(self.model, key, text) for key, text in values})

    def set_on_day_0(self, settings: Mapping[str, Any]) -> "Draft":
        """As an axis, a range or a lever sets values: a change at year 0 is moved, and later ones stay."""
        timed = {change.name for change in self.changes if change.year == 0}
        if not timed:
            return self.updated(settings)
        model = self.model
        values = Draft(model, self.on_day_0()).updated(settings).values
        moved = [name for key in settings for name in model.moved_by(key)]
        return self.updated({f"{name}@0" if name in timed else name: values[name] for name in moved})

    def without(self, key: str) -> "Draft":
        return replace(self, changes=tuple(change for change in self.changes if change.key != key))

    def on_day_0(self) -> Values:
        return {**self.values, **{change.name: change.value for change in self.changes if change.year == 0}}

    def phases(self, *, with_base: bool = False) -> list[tuple[Any, Mapping[str, Any]]]:
        """The values in force from each year on. The base is what holds before any change, under the year None."""
        found: dict[float | None, Mapping[str, Any]] = {None if with_base else 0.0: self.values}
        values = self.values
        for change in self.changes:
            found[change.year] = values = {**values, change.name: change.value}
        return list(found.items())

    def settled(self) -> "Settled":
        """A valid scenario, by lowering dependent values."""
        draft = self
        lowered = {}
        for index in range(len(self.phases(with_base=True))):
            year, values = draft.phases(with_base=True)[index]
            for limit, value in needed_lowering(self.model, values, at_start=year is None).items():
                key = limit.name if year is None else Change(year, limit.name, value).key
                draft = draft.updated({key: value})
                lowered[key] = limit
        return Settled(Scenario.__new__(Scenario)._become(draft.checked() if lowered else draft), lowered)

    def pairs(self) -> list[tuple[str, str]]:
        differing = [(name, value) for name, value in self.values.items() if value != self.model.defaults[name]]
        differing += [(change.key, change.value) for change in self.changes]
        pairs = [(link_key(key), value if isinstance(value, str) else write_exact(value)) for key, value in differing]
        return [(TEXT, packed(self.model.text)), *pairs] if self.model.text else pairs


def model_of(scenario: Scenario) -> Model:
    if not isinstance(scenario, Scenario):
        raise InvalidInput(_("Expected a Scenario. Make one with Scenario.from_link."))
    return model_from(scenario._text) if scenario._text else MODELS[scenario.model]


def unknown_name(model: Model, name: str, known: Iterable[str]) -> InvalidInput:
    problem = _(
        "The model {model} has no {name}.", model=quoted(model.title) if model.text else model.name, name=quoted(name)
    )
    return InvalidInput(problem + suggestion(name, known))


def why_not_timed(model: Model, name: str) -> object:
    if name in model.choices:
        return _("it is a choice between equations")
    if name in model.dials:
        moved = [model.parameters[each].in_words for each in model.dials[name].moves]
        return _("it is derived, so change {names} instead", names=", ".join(moved))
    return model.parameters[name].fixed


def split_key(model: Model, key: str) -> tuple[str, float | None]:
    """The name in `d_m` or `d_m@10`, and the year if there is one."""
    name, timed, year = (key.removeprefix(PREFIX) if model.text else key).partition("@")
    if name not in model.inputs and name not in model.dials:
        raise unknown_name(model, name, [*model.inputs, *model.dials, *VIEW_KEYS])
    if not timed:
        return name, None
    if reason := why_not_timed(model, name):
        row = model.choices.get(name) or model.variables[name]
        raise InvalidInput(_("{name} cannot change during a run: {reason}.", name=row.in_words, reason=reason))
    try:
        return name, CHANGE_YEAR.check(read_exact(year))
    except InvalidInput as error:
        raise InvalidInput(f"{quoted(key)}: {error}") from None


def read_setting(model: Model, key: str, text: str) -> Value:
    name, _year = split_key(model, key)
    if name in model.choices:
        return text
    try:
        return read_exact(text)
    except InvalidInput as error:
        parameter = model.variables[name]
        raise InvalidInput(f"{parameter.in_words}: {error} {parameter.allowed}") from None


class InForce(NamedTuple):
    since: float  # a day
    values: Values


def phases_of(scenario: Scenario) -> list[InForce]:
    """The values in force from each day on, starting with day 0."""
    return [InForce(YEAR * year, values) for year, values in Draft.from_scenario(scenario).phases()]


def values_on_day_0(scenario: Scenario) -> Values:
    return Draft.from_scenario(scenario).on_day_0() if scenario.changes else scenario.values


def at_day_0(scenario: Scenario) -> Scenario:
    """The values in force on day 0, for good. Steady states describe these."""
    if not scenario.changes:
        return scenario
    return Draft(model_of(scenario), values_on_day_0(scenario)).settled().scenario


def varied(scenario: Scenario, settings: Mapping[str, Any]) -> Scenario:
    """The scenario with other values, and dependent ones lowered as on the page."""
    return Draft.from_scenario(scenario).updated(settings).settled().scenario
