"""A table that a link opens by name: a course's, or one that is built in."""

from dataclasses import dataclass, field
from functools import lru_cache

from chagas.definition.model import Model
from chagas.tables.options import Options
from chagas.tables.reading import reading_as_written
from chagas.tables.understood import Reading
from chagas.text.language import Text, current_locale


@dataclass(frozen=True, eq=False)
class NamedTable:
    """The public parts are `name`, `title`, `credit`, `link` and `data`."""

    name: str
    title: Text | str
    credit: Text | str
    link: str  # of the scenario that it is meant for
    data: bytes = field(repr=False)
    file: str
    options: Options = Options()

    def reading(self, model: Model) -> Reading:
        return _reading(self, model, current_locale())


@lru_cache(maxsize=8)
def _reading(table: NamedTable, model: Model, locale: str) -> Reading:
    """Every move of a slider needs it. Its notes are in the locale's language."""
    return reading_as_written(model, table.data, table.options)


AMAMA_DOGS = NamedTable(
    name="amama-dogs",
    title=Text("Infected dogs around Amamá, Argentina, 1992–1996"),
    credit=Text(
        "Real data, from five villages that were sprayed from 1992: {source}. That no bugs were left is assumed.",
        source="Castañera, Lauricella, Chuit, Gürtler (1998), “Evaluation of dogs as sentinels of the transmission of "
        "Trypanosoma cruzi in a rural area of north-western Argentina”",
    ),
    link="/village?V_0=0&V_i_0=0&years=4&tab=fit&free=gamma_Di:0.0001:0.01:log,D_i_0:0:215&table=amama-dogs",
    data=b"year,infected dogs,dogs examined\n1992,54,83\n1994,70,182\n1996,36,237\n",
    file="amama-dogs.csv",
)

# Binomial draws from `/village?P_VN=0.0001&years=100&d_m@88=0.05`. Links and a lesson count on these very numbers.
_SIMULATED_POSITIVES = (
    4, 5, 4, 4, 4, 5, 6, 14, 21, 17, 25, 25, 29, 32, 26, 43, 45, 52, 50, 51, 46, 49, 58, 54, 57, 56, 60, 64, 62, 62,
)  # fmt: skip

SIMULATED_SURVEY = NamedTable(
    name="simulated-survey",
    title=Text("A simulated survey by age"),
    credit=Text("Simulated from the village model with a hidden campaign. These are not observations."),
    link="/village?P_VN=0.0001&years=100&tab=fit&table=simulated-survey",
    data=b"survey_year,age_min,age_max,n_sample,n_seropositive\n"
    + b"".join(
        b"2020,%d,%d,100,%d\n" % (2 * row, 2 * row + 1, count) for row, count in enumerate(_SIMULATED_POSITIVES)
    ),
    file="simulated-survey.csv",
)

BUILT_IN_TABLES = {table.name: table for table in (AMAMA_DOGS, SIMULATED_SURVEY)}
