import io
import re
import zipfile

import openpyxl
import pytest

from chagas import InvalidInput
from chagas.models.registry import MODELS
from chagas.tables.options import Ambiguous, Options
from chagas.tables.reading import read_table
from tests.tables.test_reading import read, workbook

WANTED = {"V:count": [(0, 300), (365, 260), (730, 250)]}
ROWS = [["day", "V"], [0, 300], [365, 260], [730, 250]]


def notes(data, **options):
    data = data.encode() if isinstance(data, str) else data
    return " ".join(note.text for note in read_table(MODELS["village"], data, Options(**options)).notes)


@pytest.mark.parametrize(
    ("text", "noted"),
    [
        ('"day" "V"\n"1" 0 300\n"2" 365 260\n"3" 730 250\n', "“#1”"),
        ('"day" "V"\n"a" 0 300,0\n"b" 365 260,0\n"c" 730 250,0\n', "“#1”"),
        ('"","day","V"\n"1",0,300\n"2",365,260\n"3",730,250\n', "“#1”"),
        (",V\n2021-01-01,300\n2022-01-01,260\n2023-01-01,250\n", ""),
        ("# day V\n0.0e+00 3.0e+02\n3.65e+02 2.6e+02\n7.3e+02 2.5e+02\n", ""),
        ("# day,V\n0,300\n365,260\n730,250\n", ""),
        ("#,day,V\n1,0,300\n2,365,260\n3,730,250\n", "“#”"),
        ("day,V\n0,300\n#100,9\n# checked, twice\n365,260\n730,250\n", "comments: rows 3, 4"),
        ("house,day,V\n#1,0,300\n# counted by torch\n#2,365,260\n#3,730,250\n", "comments: row 3"),
        ("id,day,V\n1,0,300\n#2,100,9\n3,365,260\n4,730,250\n", "comments: row 3"),
        ("time,V\ndays,bugs\n0,300\n365,260\n730,250\n", "units: row 2"),
        ("Tiempo,V\n[años],\n0,300\n1,260\n2,250\n", "units: row 2"),
        ("year,Bugs,\n,mean,SD\n0,300,9\n1,260,9\n2,250,9\n", "no observation: “Bugs .SD.”"),
        ("day,V\n0,300\nday,V\n365,260\n730,250\n", "header again: row 3"),
        ("day,V\n0,300\n365,260\n730,250\nMean,270\nTOTAL GERAL,810\n", "totals: rows 5, 6"),
        ("site,day,V\nA,0,300\nSubtotal,,300\nB,365,260\nB,730,250\nTotal,730,810\n", "totals: rows 3, 6"),
        ("site,day,V\nTotal,0,300\nTotal,365,260\nTotal,730,250\n", "“site”"),
        ("day,V,remark\n0,300,total count\n365,260,\n730,250,\n", "“remark”"),
        ("Ano;V\nIgn/Em branco;4\n2015;300\n2016;260\n2017;250\n", "unknown: row 2"),
        (
            "day,V\n0,300\n365,260\n730,250\n\nFuente: Ministerio, 2019\n* provisional\n(1) by torch\n",
            "footnotes: rows 6, 7, 8",
        ),
        (
            "Ano;V\n2015;300\n2016;260\n2017;250\n" + "Notas: dados de 2015, 2016, e outros\n" * 12,
            "12 rows, from row 5",
        ),
        ("day,V\n0,300\n9,\n20,NA\nNA,NA\n365,260\n730,250\n", "row 5.*“NA”.*row 4.*row 3"),
        ("day,0,365,730\nV,300,260,250\n", "along row 1"),
        ("Title\n;2015;2016;2017;Total\nVinchucas;300;260;250;810\nFuente: x\n", "row 1.*row 4.*“Total”"),
        ("Site,Variable,Day 0,Day 365,Day 730\nAmamá,V,300,260,250\nAmamá,rain,1,2,3\n", "“Amamá rain”"),
        ("Mes,Ene-21,Ene-22,Ene-23\nV,300,260,250\n", "along row 1"),
        ("Year,2021,2022,2023\nMonth,Jan,Jan,Jan\nV,300,260,250\n", "along row 1"),
        ("day,V (mean ± SD)\n0,300 ± 12\n365,260±9\n730,250 +/- 8\n", "spread after each value"),
        ("day;V (95% CI)\n0;300 (280–320)\n365;260 (1–999)\n730;250 [2, 400]\n", "spread after each value"),
        ("day,V,age\n0,300,4\n365,260,5\n730,250,6\n", "an age is not a time"),
    ],
)
def test_a_layout_gives_the_same_observations_and_a_note_on_the_rest(text, noted):
    assert read(text) == WANTED
    assert re.search(noted, notes(text)) if noted else notes(text) == ""


@pytest.mark.parametrize(
    "header",
    [
        "V (SD)",
        "V_se",
        "V (DE)",
        "V (desvio padrão)",
        "V (error estándar)",
        "V (IC 95%)",
        "V (lower)",
        "V (máx)",
        "V (σ)",
        "V (±)",
        "97.5%",
        "V (2.5%)",
        "V (per 100 000)",
        "V (tasa)",
        "V (log10)",
        "V (x1000)",
        "V (miles)",
    ],
)
def test_a_spread_or_another_scale_is_no_second_count(header):
    text = f"day;V;{header}\n0;300;9\n365;260;9\n730;250;9\n"
    assert read(text) == WANTED
    assert re.fullmatch(rf"Not used, as a .*“{re.escape(header)}”\.", notes(text))


@pytest.mark.parametrize(
    ("header", "value"),
    [("N_i (proporción)", "0.25"), ("Prevalência N_i", "25"), ("N_i (por ciento)", "25"), ("N_i prevalence", "25%")],
)
def test_shares_by_their_headers(header, value):
    assert read(f"day,{header}\n1,{value}\n") == {"N_i:percent": [(1, 25)]}


@pytest.mark.parametrize(
    "text", ["day,N_i %\n1,0.5\n", "day,N_i prevalence\n1,0.5%\n", "day,N_i prevalence\n1,0.5\n2,3\n"]
)
def test_small_percents_that_say_so_are_not_asked_about(text):
    assert notes(text) == ""


def test_a_unit_can_make_a_column_percents():
    assert read("day,N_i\n(d),(%)\n1,25\n") == {"N_i:percent": [(1, 25)]}


@pytest.mark.parametrize("text", ["Año,Ene,Feb,Total\n2019,1,2,3\n2020,3,4,7\n", "Mes,2019,2020\nEne,1,3\nFeb,2,4\n"])
def test_years_one_way_and_months_the_other(text):
    assert read(text, columns={"value": "V"}) == {"V:count": [(0, 1), (31, 2), (365, 3), (396, 4)]}


@pytest.mark.parametrize(("layout", "wanted"), [("row-names", [(0, 300), (9, 260)]), ("down", [(3, 0), (7, 9)])])
def test_a_short_header_over_numbers_is_asked_about(layout, wanted):
    text = "day V\n3 0 300\n7 9 260\n"
    with pytest.raises(Ambiguous, match="more cells than the header"):
        read(text)
    assert read(text, layout=layout) == {"V:count": wanted}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x,2015,2016,2017\nV,300,many,250\n", "Row 2, column “2016”: “many” is not a number"),
        ("day,V\n0,300\n365,260\n73O,250\n", "Row 4, column “day”"),
        ("day,V\n0,300\n365,#DIV/0!\n", "Row 3, column “V”"),
        ("day,N_i,examined\n0,3,9\n1,3,\n", "Row 3, column “examined” is empty"),
        ("day,N_i fraction\n0,34\n", "between 0 and 1"),
    ],
)
def test_a_bad_cell_is_named_where_it_stands(text, cause):
    with pytest.raises(InvalidInput, match=cause):
        read(text)


def named_sheets(hidden=(), **sheets):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save(out)
    return out.getvalue()


def test_the_first_visible_sheet_with_data_is_read_unless_another_is_named():
    other = [["day", "V"], [0, 1]]
    data = named_sheets(["Old"], Old=other, Log=[["date", "by"], ["2019-01-01", "x"]], Data=ROWS, Año=other)
    assert read(data) == WANTED
    assert "Sheets not read: “Sheet”, “Old”, “Log”, “Año”" in notes(data)
    assert read(data, sheet="Old") == read(data, sheet="ano") == {"V:count": [(0, 1)]}
    with pytest.raises(InvalidInput, match="no sheet “New”. It has “Sheet”, “Old”"):
        read(data, sheet="New")


def test_a_hidden_sheet_is_read_only_when_asked_for():
    with pytest.raises(Ambiguous, match="Only a hidden sheet"):
        read(named_sheets(["Old"], Old=ROWS))


def with_results(rows, *results, asks_for_computing):
    """openpyxl saves a formula with no result. Other programs save one, in the same place."""
    source, out, left = zipfile.ZipFile(io.BytesIO(workbook(rows))), io.BytesIO(), iter(results)
    with zipfile.ZipFile(out, "w") as archive:
        for name in source.namelist():
            text = re.sub(r"</f><v ?/>|</f><v></v>", lambda _: f"</f><v>{next(left)}</v>", source.read(name).decode())
            archive.writestr(name, text if asks_for_computing else text.replace('fullCalcOnLoad="1"', ""))
    assert list(left) == []
    return out.getvalue()


FORMULAS = [["day", "V"], [0, 300], [365, "=B2-40"], [730, "=B3-10"]]


@pytest.mark.parametrize("asks_for_computing", [False, True])
def test_formulas_are_read_by_their_results(asks_for_computing):
    assert read(with_results(FORMULAS, 260, 250, asks_for_computing=asks_for_computing)) == WANTED


def test_the_zeros_that_xlsxwriter_saves_for_formulas_are_no_results():
    with pytest.raises(InvalidInput, match="Cell B3 holds a formula"):
        read(with_results(FORMULAS, 0, 0, asks_for_computing=True))


def test_a_formula_with_no_result_matters_only_where_it_is_used():
    rows = [["day", "V", "twice"], [0, 300, "=2*B2"], [365, 260], [730, 250], ["Total", "=SUM(B2:B4)"]]
    assert read(workbook(rows)) == WANTED
    with pytest.raises(InvalidInput, match="Cell A3"):
        read(workbook([["day", "V"], [0, 300], ["=A2+365", 260]]))
