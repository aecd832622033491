"""What was understood of a file, as far as its reading got."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from chagas.arguments import one_of
from chagas.definition.model import Model
from chagas.errors import InvalidInput
from chagas.tables.columns import Column
from chagas.tables.observations import Observations
from chagas.tables.options import CHOICES, Menu, Note, Options
from chagas.tables.sheets import Row
from chagas.tables.survey import Survey
from chagas.tables.times import Times
from chagas.text.language import _


@dataclass(frozen=True)
class Reading:
    """Up to the step that met a problem, if any did."""

    model: Model | None = None  # a survey is read without one
    sheet: str = ""
    columns: Sequence[Column] = ()
    roles: Sequence[str] = ()
    times: Times | None = None
    observations: Observations = ()
    survey: Survey | None = None
    passed_over: Sequence[Row] = ()  # the rows that are no data, with a cell for each column
    menus: Sequence[Menu] = ()  # of groups, and a survey's places and years
    notes: Sequence[Note] = field(default_factory=list)
    problem: InvalidInput | None = None

    @property
    def is_by_age(self) -> bool:
        return self.model is None

    @property
    def data(self) -> Observations | Survey:
        return self.survey or self.observations


def check_options(options: Options) -> None:
    if not isinstance(options.columns, Mapping):
        raise InvalidInput(_("The columns must map each header to its role."))
    for name, allowed in CHOICES.items():
        if (value := getattr(options, name)) is not None:
            one_of(value, allowed, name)


def furthest(reading: Reading, steps: Iterable[Reading]) -> Reading:
    """Never raises for a bad file, so that the page can show how far it got."""
    try:
        for known in steps:
            reading = known
    except InvalidInput as problem:
        return replace(reading, problem=problem)
    return reading
