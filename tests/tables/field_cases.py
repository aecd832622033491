"""The files in field/, whose values are made up, and what each must give in the library, the command and the page."""

from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

FOLDER = Path(__file__).with_name("field")
BUGS = [30000, 26300, 25100, 24800]
YEARLY = [0, 365, 730, 1095]


def days_from_first(*dates):
    return [(date(*each) - date(*dates[0])).days for each in dates]


@dataclass(frozen=True)
class Case:
    file: str
    days: list = field(default_factory=list)
    values: list = field(default_factory=list)
    says: tuple = ()  # before it is answered
    model: str = "village"
    stops: bool = False  # in the library and the command, until it is answered
    keywords: dict = field(default_factory=dict)  # the answer
    flags: tuple = ()
    button: str = ""

    @property
    def path(self):
        return FOLDER / self.file

    @property
    def free(self):
        return {"village": "d_m", "control": "mu_v"}[self.model]


CASES = [
    Case(
        "year-month-day-columns.csv",
        days_from_first((2019, 1, 15), (2019, 7, 12), (2020, 1, 14), (2020, 7, 10), (2021, 1, 13)),
        [30000, 27800, 26300, 25500, 25100],
        says=("“Year”, “Month”, “Day”: dates from 2019-01-15 to 2021-01-13",),
    ),
    Case(
        "year-month-columns.csv",
        days_from_first((2019, 1, 1), (2019, 4, 1), (2019, 7, 1), (2019, 10, 1), (2020, 1, 1), (2020, 4, 1)),
        [30000, 28800, 27800, 27000, 26300, 25900],
        says=("“Año”, “Mes”: dates",),
    ),
    Case("yyyymm.csv", [0, 31, 61, 92], [30000, 29600, 29200, 28800], says=("from 2019-10-01 to 2020-01-01",)),
    Case(
        "day-month-no-year.csv",
        days_from_first((2020, 1, 15), (2020, 3, 12), (2020, 5, 14), (2020, 7, 10)),
        [30000, 29200, 28500, 27800],
        says=("“15-Jan” does not say its year",),
        stops=True,
        keywords={"year": 2020},
        flags=("--year", "2020"),
    ),
    Case(
        "two-digit-years.csv",
        YEARLY,
        BUGS,
        says=("“98” can be a calendar year, or years since the start",),
        stops=True,
        keywords={"times": "calendar"},
        flags=("--times", "calendar"),
        button="Calendar years, 1998 to 2001",
    ),
    Case(
        "months-since-start.csv", [0, 182.5, 365, 547.5], [30000, 27800, 26300, 25500], says=("months since the start",)
    ),
    Case(
        "weeks-and-a-units-row.csv",
        [7, 35, 63, 91],
        [30000, 29600, 29200, 28800],
        says=("weeks since", "Read as units: row 2"),
    ),
    Case("r-write-table.tsv", YEARLY, BUGS, says=("Columns not used: “#1”",)),
    Case("mean-and-sd.csv", YEARLY, BUGS, says=("a spread, a bound or an error is no observation: “V (SD)”",)),
    Case(
        "prevalence-as-fraction.csv",
        [0, 1825, 3650, 5475],
        [34, 41, 48, 53],
        says=("they may be fractions",),
        keywords={"columns": {"N_i prevalence": "N_i:fraction"}},
        flags=("--column", "N_i prevalence=N_i:fraction"),
        button="Fractions: 0.53 is 53%",
    ),
    Case(
        "dash-means-zero.csv",
        [*YEARLY, 1460],
        [12, 0, 9, 0, 4],
        says=("Cells with “-” in “I_a” were read as no observation (2): rows 3, 5",),
        model="control",
        keywords={"dash": "zero"},
        flags=("--dash", "zero"),
        button="A dash means 0",
    ),
    Case(
        "total-and-source-rows.csv",
        YEARLY,
        [12, 7, 9, 14],
        says=("above the table: row 1", "totals: row 7", "sources or footnotes: row 8"),
        model="control",
    ),
    Case("time-across.csv", YEARLY, BUGS, says=("Time runs along row 1",)),
    Case("hash-in-an-id.csv", YEARLY, BUGS, says=("4 observations",)),
    Case("age-is-not-time.csv", says=("This is a survey by age", "Use “N_i”"), stops=True),
    Case(
        "formulas-never-computed.xlsx",
        says=("Cell B3", "Open the workbook in a spreadsheet program and save it"),
        stops=True,
    ),
    Case(
        "hidden-first-sheet.xlsx",
        YEARLY[:3],
        BUGS[:3],
        says=("Sheet “current” was read", "Read the hidden sheet “old”"),
    ),
]
