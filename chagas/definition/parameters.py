"""What a row of a paper's parameter table declares."""

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal, cast

from chagas.errors import InvalidInput
from chagas.text.language import Text, _, plain, quoted
from chagas.text.numerals import show, write_exact

YEAR = 365.0
LONGEST_RUN = 1000
SMALLEST = 1e-30  # products of smaller values underflow, and would turn a ratio into 0/0
WANTED = "wanted"  # in a dial's formulas: the value that it is turned to

Value = float | str
Values = Mapping[str, Any]  # numbers, names of options, or arrays of numbers that broadcast together


@dataclass(frozen=True)
class Quantity:
    """A unit, and the values that have meaning in it."""

    unit: Text | str
    most: float
    count: bool = False  # 1,500 is typed for 1500
    whole: bool = False
    days: float = 0  # for a rate per head: the days in its unit of time
    lasts: str = ""  # how one over such a rate reads: "life" or "wait"
    least: float = 0

    @property
    def is_share(self) -> bool:
        return self.most == 1 and bool(self.unit)


RATE = Quantity(Text("a day"), 100, days=1, lasts="wait")
DEATH_RATE = Quantity(Text("a day"), 100, days=1, lasts="life")
WEEKLY_RATE = Quantity(Text("a week"), 700, days=7, lasts="wait")
WEEKLY_TURNOVER = Quantity(Text("a week"), 700, days=7, lasts="life")
PROBABILITY = Quantity(Text("probability"), 1)
SHARE = Quantity(Text("share"), 1)
FACTOR = Quantity(Text("times"), 1e4)
DAYS = Quantity(Text("days"), 3650)
YEARS = Quantity(Text("years"), LONGEST_RUN)


def count_of(unit: Text | str) -> Quantity:
    return Quantity(unit, 1e9, count=True)


@dataclass(frozen=True)
class Origin:
    kind: Literal["published", "borrowed", "assumed", "own"]
    source: Text

    @property
    def word(self) -> str:
        words = {"published": _("published"), "borrowed": _("borrowed"), "assumed": _("assumed"), "own": _("your own")}
        return words[self.kind]


def in_words(label: Text, name: str) -> str:
    """How a message names a row: as the page does, and then as a link does."""
    return name if label.message == name else f"“{plain(label)}” ({name})"


@dataclass(frozen=True)
class Parameter:
    name: str
    default: float
    slider: tuple[float, float]
    quantity: Quantity
    label: Text
    help: Text
    log: bool = False
    positive: bool = False  # zero has no meaning
    fixed: Text | None = None  # why it cannot change during a run
    origin: Origin | None = None  # where it differs from its model's
    start: bool = False  # a starting value or the run's length: steady states and maps ignore it

    @property
    def in_words(self) -> str:
        return in_words(self.label, self.name)

    @property
    def allowed(self) -> str:
        most = show(self.quantity.most, 4)
        if self.quantity.whole:
            return _("Use a whole number from {least} to {most}.", least=int(self.positive), most=most)
        if self.positive:
            return _("Use a number above 0 and up to {most}.", most=most)
        if self.quantity.least:
            return _("Use a number from {least} to {most}.", least=show(self.quantity.least, 4), most=most)
        return _("Use a number from 0 to {most}.", most=most)

    def check(self, value: object) -> float:
        if isinstance(value, bool) or not isinstance(value, Real):
            shown = quoted(value)
        elif not -1e300 < cast(float, value) < 1e300:
            shown = "NaN" if value != value else "∞"
        else:
            number = float(value) + 0.0
            if 0 < number < SMALLEST:
                raise InvalidInput(
                    _("{name} cannot be between 0 and {least}.", name=self.in_words, least=show(SMALLEST))
                )
            inside = self.quantity.least <= number <= self.quantity.most and (number > 0 or not self.positive)
            if inside and (number.is_integer() or not self.quantity.whole):
                return number
            shown = write_exact(number)
        raise InvalidInput(_("{name} cannot be {value}.", name=self.in_words, value=shown) + " " + self.allowed)


@dataclass(frozen=True)
class Option:
    name: str
    label: Text
    effect: Text


@dataclass(frozen=True)
class Choice:
    """A switch between versions of the equations. The first option is the default."""

    name: str
    label: Text
    options: tuple[Option, ...]

    @property
    def in_words(self) -> str:
        return in_words(self.label, self.name)

    @property
    def default(self) -> str:
        return self.options[0].name

    def check(self, value: object) -> str:
        names = [option.name for option in self.options]
        if isinstance(value, str) and value in names:
            return value
        refusal = _("{name} cannot be {value}.", name=self.in_words, value=quoted(value))
        raise InvalidInput(refusal + " " + _("Use one of: {names}.", names=", ".join(names)))


@dataclass(frozen=True)
class Dial:
    """A derived value that can be turned like a parameter, by moving those it is made from."""

    parameter: Parameter  # its name is that of a term
    sets: Mapping[str, str]  # the formula of each parameter that it moves: of the present values, and `wanted`

    @property
    def moves(self) -> tuple[str, ...]:
        return tuple(self.sets)

    @property
    def name(self) -> str:
        return self.parameter.name


@dataclass(frozen=True)
class Group:
    title: Text
    members: tuple[Parameter | Choice | Dial, ...]


@dataclass(frozen=True)
class Limit:
    """A requirement between parameters. The page keeps it by lowering `name`."""

    name: str
    most: str  # a formula
    reason: Text
    strict: bool = False

    def broken(self, value: Any, most: Any) -> Any:
        return value >= most if self.strict else value > most * (1 + 1e-12)
