"""What the user can say about a table that could be read in two ways, and how the reader asks."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace

from chagas.errors import InvalidInput

DATE_ORDERS = ("dmy", "mdy", "ymd")
SWAPPED = "swapped"  # A spreadsheet has exchanged the day and the month wherever it could.
DECIMAL_MARKS = {"point": ".", "comma": ","}
CHOICES = {
    "date_order": (*DATE_ORDERS, SWAPPED),
    "decimal": tuple(DECIMAL_MARKS),
    "layout": ("down", "across", "row-names"),
    "times": ("calendar", "elapsed"),
    "dash": ("missing", "zero"),
}


@dataclass(frozen=True)
class Options:
    columns: Mapping[str, str] = field(default_factory=dict)  # header to role
    start: str | None = None  # the date or calendar year of day 0
    date_order: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    layout: str | None = None
    times: str | None = None  # whether 98 is a year of the calendar, or 98 years
    year: str | None = None  # of the first row, where dates have none; or of the survey to read
    dash: str | None = None
    place: str | None = None  # of the survey to read
    group: str | None = None  # to read, among rows of the same time or age

    @classmethod
    def of(cls, columns: Mapping[str, str] | None = None, **given: object) -> "Options":
        """From a caller's keywords, among which a year or a sheet's name may be a number."""
        return cls(columns or {}, **{name: None if value is None else str(value) for name, value in given.items()})

    def with_answer(self, answer: "Answer") -> "Options":
        if isinstance(answer.value, str):
            return Options.of(**{answer.option: answer.value}).over(self)  # type: ignore[arg-type]
        return Options(answer.value).over(self)

    def over(self, usual: "Options") -> "Options":
        """These options, with the usual ones wherever these say nothing."""
        given = {name: getattr(self, name) for name in TEXT_OPTIONS if getattr(self, name) is not None}
        return replace(usual, columns={**usual.columns, **self.columns}, **given)


TEXT_OPTIONS = tuple(each.name for each in fields(Options) if each.name != "columns")


@dataclass(frozen=True)
class Answer:
    """One way to settle a question: a button on the page, a flag, or a keyword."""

    label: str
    option: str
    value: str | Mapping[str, str]  # for `columns`, headers and their roles


@dataclass(frozen=True)
class Note:
    """What was passed over or assumed, with the other ways to read it."""

    text: str
    answers: tuple[Answer, ...] = ()
    asks: bool = False  # the page waits for an answer, where the library goes on and warns
    left_out: tuple[int, ...] = ()  # the rows of the file that it passes over


class Ambiguous(InvalidInput):
    """The file can be read in two ways, and `option` settles it."""

    def __init__(self, message: str, option: str, *answers: Answer) -> None:
        super().__init__(message)
        self.option = option
        self.answers = answers


class Doubt(Ambiguous):
    """The numbers speak against the reading that the headers give. `as_written` keeps that reading all the same."""

    def __init__(self, message: str, *repairs: Answer, as_written: Answer) -> None:
        super().__init__(message, repairs[0].option, repairs[0], as_written, *repairs[1:])
        self.as_written = as_written


@dataclass(frozen=True)
class Menu:
    """The values that an option can have in this file."""

    option: str
    label: str
    choices: tuple[tuple[str, str], ...]  # each with its words
