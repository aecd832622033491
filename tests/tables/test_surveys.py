"""Surveys by age, in the forms in which people keep them. All values are made up."""

import datetime
import io

import openpyxl
import pandas as pd
import pytest

from chagas.errors import InvalidInput
from chagas.fitting.api import reading_of
from chagas.models.registry import MODELS
from chagas.tables.by_age.ages import band_in
from chagas.tables.hints import as_keyword
from chagas.tables.options import Options
from chagas.tables.survey import packed_survey, unpacked_survey

BANDS = [(0, 4, 50, 2), (5, 9, 40, 6), (10, 19, 30, 9)]
PLAIN = "age,examined,positive\n0-4,50,2\n5-9,40,6\n10-19,30,9\n"
PLACES = "Municipio,Año,Edad,Examinados,Positivos\nNorte,2001,0-4,10,1\nNorte,2011,0-4,20,2\nSur,2001,0-4,40,4\n"


def read(data, model="village", **options):
    data = data.encode() if isinstance(data, str) else data
    return reading_of(MODELS.get(model), data, Options.of(**options), as_keyword)


def rows(data, **options):
    survey = read(data, **options).survey
    return list(zip(survey.youngest, survey.oldest, survey.tested, survey.positive, strict=True))


def notes(data, **options):
    return " ".join(note.text for note in read(data, **options).notes)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, lines in sheets.items():
        sheet = book.create_sheet(name)
        for line in lines:
            sheet.append(line)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


@pytest.mark.parametrize(
    ("band", "spellings"),
    [
        ((7, 7), [7.0, 7.9, "7", "7 años", "7 years old", "7,5"]),
        (
            (5, 9),
            ["5-9", "5 – 9", "05-09", "5 a 9", "de 5 a 9 anos", "5 to 9", "[5,10)", "(4,9]", "5|-10", "'5-9", "5_9"],
        ),
        ((0, 0), ["<1", "< 1 año", "menor de 1 año", "Menor 1 ano", "under 1", "6-11 meses", "0"]),
        ((0, 5), ["<=5", "≤5", "hasta 5", "até 5 anos"]),
        ((60, float("inf")), ["60+", "≥60", ">=60", "60 y más", "60 anos e mais", "60 ou mais", "60 and over", ">59"]),
        (None, ["adults", "35%", "", "5-9-12"]),
    ],
)
def test_the_spellings_of_a_band(band, spellings):
    assert {each: band_in(each) for each in spellings} == dict.fromkeys(spellings, band)


FORMS = {
    "plain": PLAIN,
    "serofoi": "survey_year,age_min,age_max,n_sample,n_seropositive\n2012,0,4,50,2\n2012,5,9,40,6\n2012,10,19,30,9\n",
    "R's row names": '"","age_min","age_max","n_sample","n_seropositive"\n"1",0,4,50,2\n"2",5,9,40,6\n"3",10,19,30,9\n',
    "write.table": '"age" "tested" "positive"\n"1" "0-4" 50 2\n"2" "5-9" 40 6\n"3" "10-19" 30 9\n',
    "NumPy's header": "# age_min age_max n pos\n0 4 50 2\n5 9 40 6\n10 19 30 9\n",
    "Spanish, in Windows-1252": "Grupo de edad (años);Examinados;Positivos;Prevalencia\r\n0 a 4;50;2;4,0\r\n5 a 9;40;6;15,0\r\n10 a 19;30;9;30,0\r\n".encode("cp1252"),
    "Portuguese, in UTF-16": "Faixa etária\tAmostras\tReagentes\n0 a 4 anos\t50\t2\n5 a 9 anos\t40\t6\n10 a 19 anos\t30\t9\n".encode("utf-16"),
    "a report": "Table 2. Seroprevalence by age\n\n" + PLAIN + "Total,120,17\nSource: made up\n",
    "unsorted and repeated": "age,n,positive\n10-19,30,9\n0-4,20,1\n5-9,40,6\n0-4,30,1\n",
    "negatives": "edad,positivos,negativos\n0-4,2,48\n5-9,6,34\n10-19,9,21\n",
    "percents": "age,tested,seroprevalence (%)\n0-4,50,4\n5-9,40,15\n10-19,30,30\n",
    "counts with percents": "Age group,Tested,Positive n (%)\n0-4,50,2 (4.0)\n5-9,40,6 (15.0)\n10-19,30,9 (30.0)\n",
    "across": "Age,0-4,5-9,10-19,Total\nExamined,50,40,30,120\nPositive,2,6,9,17\n",
    "a workbook's second sheet": workbook(notes=[["About these data"]], data=[line.split(",") for line in PLAIN.split()]),
    "a DataFrame's index": pd.read_csv(io.StringIO(PLAIN)).set_index("age"),
    "pandas' intervals": pd.DataFrame({"age": pd.IntervalIndex.from_breaks([0, 5, 10, 20], closed="left"), "n": [50, 40, 30], "positive": [2, 6, 9]}),
    "one year, and the model's words": "year,age,people examined,people positive\n2012,0-4,50,2\n2012,5-9,40,6\n2012,10-19,30,9\n",
}  # fmt: skip


@pytest.mark.parametrize("model", ["village", "sylvatic", None])
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_survey(form, model):
    assert rows(FORMS[form], model=model) == BANDS


@pytest.mark.parametrize(
    ("header", "positive", "negative"),
    [
        ("id,age,result", "positive", "negative"),
        ("código,Edad,Resultado", "Reactivo", "No reactivo"),
        ("n,idade,sorologia", "Reagente", "Não reagente"),
        ("id,age,seropositive", "1", "0"),
        ("id,age,seropositive", "TRUE", "FALSE"),
        ("id,age,ELISA", "POS", "NEG"),
        ("id,age,result", "+", "-"),
    ],
)
def test_one_row_for_each_person(header, positive, negative):
    people = [(3, negative), (3.5, positive), (40, positive), (3, negative), (40, positive)]
    text = "\n".join([header, *(f"{number},{age},{result}" for number, (age, result) in enumerate(people, start=1))])
    assert rows(text) == [(3, 3, 3, 1), (40, 40, 2, 2)]
    assert "Each row was read as one person" in notes(text)


def test_every_row_that_is_not_used_and_every_assumption_is_told():
    text = "age,examined,positive\n0-4,50,2\n4-9,40,6\n10-59,0,0\n60+,10,5\nunknown,7,1\n20-29,5,\n"
    assert rows(text) == [(0, 4, 50, 2), (4, 9, 40, 6), (60, 79, 10, 5)]
    told = notes(text)
    for words in (
        "overlap, as at age 4",
        "none were examined: row 4",
        "assumed to end at 79",
        "age is unknown: row 6",
        "row 7",
    ):
        assert words in told
    assert "result is unclear: row 3" in notes("age,result\n5,positive\n6,indeterminate\n7,negative\n")


def test_ages_in_months_and_counts_with_a_thousands_mark():
    assert rows("edad (meses);examinados;positivos\n6;1.500;3\n30;2.250;12\n") == [(0, 0, 1500, 3), (2, 2, 2250, 12)]


@pytest.mark.parametrize("mangled", ["5-Sep", "09-May", "05-sept", "10/14/2020", "2020-05-09", "44079", "Oct-14"])
def test_a_band_that_became_a_date_is_named(mangled):
    with pytest.raises(InvalidInput, match="is a date. A spreadsheet turns a band") as refusal:
        read(PLAIN.replace("5-9", mangled))
    assert "3" in str(refusal.value) and mangled in str(refusal.value)


def test_a_band_that_became_a_date_in_a_workbook_is_named():
    lines = [["age", "examined", "positive"], ["0-4", 50, 2], [datetime.datetime(2020, 9, 5), 40, 6]]
    with pytest.raises(InvalidInput, match="is a date"):
        read(workbook(data=lines))


def test_a_place_and_a_year_are_chosen():
    with pytest.raises(InvalidInput, match="several surveys. Place: “Norte”, “Sur”.*place='Norte'"):
        read(PLACES)
    with pytest.raises(InvalidInput, match="year='2011'"):
        read(PLACES, place="norte")
    with pytest.raises(InvalidInput, match="no rows for “Nort”"):
        read(PLACES, place="Nort")
    assert rows(PLACES, place="Norte", year=2011) == [(0, 4, 20, 2)]
    assert read(PLACES, place="Sur").survey.year == 2001
    assert rows(PLACES, place="*", year=2001) == [(0, 4, 50, 5)]
    assert "were added together" in notes(PLACES, place="*", year="*")
    assert read(PLAIN, year=1999).survey.year == 1999


def test_any_role_can_be_given():
    text = "g,a,b\n0-4,50,2\n5-9,40,6\n10-19,30,9\n"
    assert rows(text, columns={"g": "age", "a": "examined", "b": "positive"}) == BANDS


def test_a_series_with_ages_beside_it_stays_a_series():
    series = read("day,age,V\n0,3,100\n30,4,120\n")
    assert series.survey is None and series.observations[0].values.tolist() == [100, 120]
    with pytest.raises(InvalidInput, match="'count': 'V'"):
        read("day,age,x\n0,3,100\n30,4,120\n")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PLAIN.replace("40,6", "40,41"), "“41” is more than were examined"),
        (PLAIN.replace("40,6", "40,-1"), "“-1”"),
        (PLAIN.replace("40,6", "40,2.5"), "not a whole number"),
        (PLAIN.replace("40,6", ",6"), "examined"),
        (PLAIN.replace("40,6", "2000000000,6"), "not between 0 and 1,000,000,000"),
        (PLAIN.replace("5-9", "9-5"), "ends before it begins"),
        (PLAIN.replace("5-9", "children"), "is not an age"),
        (PLAIN.replace("5-9", "130"), "not between 0 and 120"),
        ("age,positive\n0-4,2\n5-9,6\n", "needs the number examined"),
        ("age,examined\n0-4,50\n5-9,40\n", "no column holds the positives"),
        ("age,result\n4,positive\n5,perhaps\n", "is not a result"),
        ("age,examined,prevalence\n0-4,50,0.04\n5-9,40,0.15\n", "may be fractions"),
        ("age,n,IgG positive,IgM positive\n0-4,50,2,1\n", "seem to hold the same thing"),
        ("age_min,age_max,n,pos\n" + "".join(f"{a},{b},5,1\n" for a in range(30) for b in range(30, 41)), "300 bands"),
    ],
    ids=lambda value: value if len(value) < 40 else "",
)
def test_a_bad_survey_names_its_cause(text, cause):
    with pytest.raises(InvalidInput, match=cause):
        read(text)


def test_a_series_is_no_survey():
    with pytest.raises(InvalidInput, match="No survey by age was found"):
        read("day,V\n0,1\n1,2\n", model=None)


def test_the_browsers_copy_comes_back_whole_and_a_damaged_one_is_refused():
    survey = read(PLAIN, year=2012).survey
    (entry,) = packed_survey(survey)
    back = unpacked_survey([entry])
    assert (back.as_bytes(), back.year) == (survey.as_bytes(), 2012)
    survey.positive[0] = 51
    for damaged in ([entry, entry], [entry | {"year": "x"}], [entry | {"survey": "AAAA"}], [{}], packed_survey(survey)):
        with pytest.raises(InvalidInput, match="Load the file again"):
            unpacked_survey(damaged)


def test_spellings_of_one_place_are_one_survey_and_no_name_can_steer_a_terminal():
    header = "place,age,examined,positive\n"
    assert rows(f"{header}Cubará,0-4,50,2\nCUBARÁ,5-9,40,6\nCubara\u0301,10-19,30,9\n") == BANDS
    with pytest.raises(InvalidInput, match="several surveys") as question:
        read(f"{header}\x1b[32mNorte,0-4,50,2\nSur,5-9,40,6\n")
    assert str(question.value).isprintable()
