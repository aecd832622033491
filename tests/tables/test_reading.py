import io
import zipfile
from datetime import datetime

import openpyxl
import pytest

from chagas import InvalidInput
from chagas.models.registry import MODELS
from chagas.tables.options import Ambiguous, Options
from chagas.tables.reading import read_table

CLEAN = "day,V,N_i\n0,30000,100.5\n40,1250.25,\n75,900,120\n"
WANTED = {"V:count": [(0, 30000), (40, 1250.25), (75, 900)], "N_i:count": [(0, 100.5), (75, 120)]}


def read(data, model="village", **options):
    table = read_table(MODELS[model], data.encode() if isinstance(data, str) else data, Options(**options))
    return {
        f"{s.target}:{s.kind}": list(zip(s.days.tolist(), s.shown.tolist(), strict=True)) for s in table.observations
    }


def workbook(*sheets, percent=None):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    if percent:
        sheet[percent].number_format = "0%"
    book.save(out)
    return out.getvalue()


FORMS = {
    "clean": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons and decimal commas": "day;V;N_i\n0;30.000;100,5\n40;1.250,25;\n75;900;120\n",
    "thousands": 'day,V,N_i\n0,"30,000",100.5\n40,"1,250.25",\n75,900,120\n',
    "thousands with spaces": "day;V;N_i\n0;30\u202f000;100,5\n40;1 250,25;\n75;900;120\n",
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "windows-1252": ("Población; año 2020\n" + CLEAN.replace("day", "día")).encode("cp1252"),
    "windows line ends": CLEAN.replace("\n", "\r\n"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "declared separator": "sep=;\n" + CLEAN.replace(",", ";"),
    "title": "Survey of bugs, by day\nDate,2020-01-01\n\n" + CLEAN,
    "empty rows and columns": ",,,,\n,day,,V,N_i\n,0,,30000,100.5\n,,,,\n,40,,1250.25,NA\n,75,,900,120,\n",
    "spaces, case and labels": " DAY , all bugs , Infected People \n 0 , 30000 , 100.5\n40,1250.25, n/a \n75,900,120",
    "unsorted": "day,v,n_i\n75,900,120\n0,30000,100.5\n40,1250.25,\n",
    "xlsx": workbook(
        [["notes"]],
        [
            ["Survey"],
            [],
            [None, "day", "V", "N_i"],
            [None, 0, 30000, 100.5],
            [None, 40, "1250.25"],
            [None, 75, 900, 120],
        ],
    ),
    "xlsx with dates": workbook(
        [
            ["date", "V", "N_i"],
            [datetime(2020, 1, 20), 30000, 100.5],
            [datetime(2020, 2, 29), 1250.25],
            [datetime(2020, 4, 4), 900, 120],
        ]
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_file_as_people_save_it_reads_like_a_clean_one(form):
    assert read(FORMS[form]) == WANTED


@pytest.mark.parametrize(
    "dates",
    [
        "2020-01-20|2020-02-29|2020-04-04",
        "20/01/2020|29/02/2020|04/04/2020",
        "1/20/20|2/29/20|4/4/20",
        "20.01.2020|29.02.2020|04.04.2020",
        "20-Jan-20|29-Feb-20|4-Apr-20",
        "January 20, 2020|Feb 29th, 2020|Saturday, April 4, 2020",
        "20 de enero de 2020|29 de fevereiro de 2020|4 abr. 2020",
        "2020-01-20T09:30:00Z|2020/02/29 09:30|2020-04-04 9:30 AM",
        "20200120|20200229|20200404",
        "43850|43890|43925",
    ],
)
def test_the_usual_spellings_of_dates(dates):
    assert read("date;V\n" + "".join(f"{date};1\n" for date in dates.split("|"))) == {
        "V:count": [(0, 1), (40, 1), (75, 1)]
    }


def test_calendar_time_counts_from_the_first_row_unless_a_start_is_set():
    assert read("year,V\n2001,5\n1999,4\n") == {"V:count": [(0, 4), (730, 5)]}
    assert read("year,V\n2001,5\n", start="1999") == read("year,V\n2,5\n") == {"V:count": [(730, 5)]}
    assert read("date,V\n2020-03-01,5\n", start="2020-02-01") == {"V:count": [(29, 5)]}


@pytest.mark.parametrize(
    ("text", "options", "wanted"),
    [
        ("date,V\n03/04/2020,1\n05/04/2020,2\n", {"date_order": "dmy"}, [(0, 1), (2, 2)]),
        ("date,V\n03/04/2020,1\n05/04/2020,2\n", {"date_order": "mdy"}, [(0, 1), (61, 2)]),
        ("day\tV\n0\t1,500\n", {"decimal": "point"}, [(0, 1500)]),
        ("day\tV\n0\t1,500\n", {"decimal": "comma"}, [(0, 1.5)]),
        ("day,count\n0,7\n", {"columns": {"COUNT": "v"}}, [(0, 7)]),
    ],
)
def test_an_ambiguous_file_is_a_question_that_an_option_settles(text, options, wanted):
    with pytest.raises(Ambiguous) as asked:
        read(text)
    assert [asked.value.option] == list(options) and read(text, **options) == {"V:count": wanted}


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("day,N_i (%)\n1,25\n", "N_i:percent"),
        ("day,Infected dogs\n1,25%\n", "D_i:percent"),
        ("day,People %\n1,25\n", "people:percent"),
        ("day,N_i,examined\n1,5,20\n2,0,0\n", "N_i:positive"),
        ("day,N_i examined,N_i positive\n1,20,5\n", "N_i:positive"),
        (workbook([["day", "V_i"], [1, 0.25]], percent="B2"), "V_i:percent"),
    ],
    ids=range(6),
)
def test_percents_and_positives(text, wanted):
    assert read(text) == {wanted: [(1, 25)]}


def test_repeated_times_are_all_kept():
    assert read("day,V\n1,5\n1,3\n") == {"V:count": [(1, 3), (1, 5)]}


def _unpacks_to_too_much():
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", " " * 6_000_000)
    return out.getvalue()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("title\nday,V\n0,1\n\n2,lots\n", "Row 5, column “V”: “lots” is not a number"),
        ("day,V\n0,-1\n", "Row 2, column “V”.*between 0"),
        ("day,V\n,1\n2,3\n", "Row 2, column “day”"),
        ("day,N_i %\n0,101\n", "between 0 and 100"),
        ("day,N_i,examined\n0,5,4\n", "more than were examined"),
        ("date,V\n2020-01-01,1\n2020-02-30,1\n2020-03-01,1\n", "Row 3, column “date”.*not a date"),
        ("day,V\n0,1,500\n", "comma inside a number"),
        ("0,1\n2,3\n", "column names"),
        ("", "No table"),
        (b"PK\x03\x04 damaged", "not a table"),
        ("day,V\n" + "1,1\n" * 50_001, "50,000 rows"),
        (b"x" * (5 * 2**20 + 1), "5 MB"),
        (_unpacks_to_too_much(), "5 MB"),
    ],
    ids=range(13),
)
def test_a_bad_file_is_refused_by_its_cause(data, cause):
    with pytest.raises(InvalidInput, match=cause):
        read(data)


def test_a_table_at_the_limit_is_read():
    assert len(read("day,V\n" + "1,1\n" * 50_000)["V:count"]) == 50_000
