from datetime import datetime

import pandas as pd
import pytest

from chagas import InvalidInput
from chagas.models.registry import MODELS
from chagas.tables.files import bytes_of
from chagas.tables.options import Ambiguous, Options
from chagas.tables.reading import read_table

MONTH = 365 / 12


def reading(header, times, /, **options):
    """Rows are parted by bars, and each gets a count that keeps its place."""
    rows = [f"{time};{number}" for number, time in enumerate(times.split("|"), start=1)]
    return read_table(MODELS["village"], "\n".join([f"{header};V", *rows]).encode(), Options(**options))


def days(header, times, /, **options):
    (series,) = reading(header, times, **options).observations
    return series.days[series.values.argsort()].tolist()


@pytest.mark.parametrize(
    ("header", "times", "wanted"),
    [
        ("Año;Mes;Día", "2019;12;30|2020;1;2|2020;3;1", [0, 3, 62]),
        ("Dia;Mês;Ano", "30;dez;2019|2;janeiro;2020|1;Março;2020", [0, 3, 62]),
        ("Year;Month;Day", "2019;3;5|2019;3;12", [0, 7]),
        ("Year;Month", "2019;November|2019;Dec|2020;Feb.", [0, 30, 92]),
        ("Año;Mes", "2019;setiembre|2019;X|2020;enero", [0, 30, 122]),
        ("Ano;Mês de notificação", "2019;11|;12|2020;1|;2", [0, 30, 61, 92]),
        ("Year;Month", "1;11|2;2", [365 + 304, 730 + 31]),
        ("Year;Quarter", "2019;Q3|2019;Q4|2020;Q1", [0, 92, 184]),
        ("Año;Semestre", "2019;2|2020;1", [0, 184]),
        ("Año;Semana epidemiológica", "2014;52|2014;53|2015;1", [0, 7, 14]),  # the MMWR year 2014 had 53 weeks
        ("Year;Week", "2015;52|2015;53|2016;1", [0, 7, 14]),  # and so had the ISO year 2015
        ("Year;Day of year", "2019;365|2020;60", [0, 60]),
        ("Year;Date", "2019;15-Dec|2020;15-Jan", [0, 31]),
        ("Year;Collection date", "2019;2019-03-01|2019;2019-03-21", [0, 20]),
        ("Day;Date", "28;2019-02-28|3;2019-03-03", [0, 3]),
        ("Day;Date", "Monday;2019-03-04|Friday;2019-03-08", [0, 4]),
        ("Year;Month", "2019;0|2019;6|2020;12|2020;18", [0, 6 * MONTH, 365, 18 * MONTH]),
        ("Year;Month", "2019;2019-01|2019;2019-03", [0, 59]),
        ("semana", "201952|202001|202002", [0, 7, 14]),
        ("week", "2020-W52|2020-W53|2021-W01", [0, 7, 14]),
        ("semana", "SE 52/2019|SE 01/2020", [0, 7]),
        ("mes", "201912|202001", [0, 31]),
        ("period", "2019M12|2020M01", [0, 31]),
        ("periodo", "2019-Q4|1T2020|2º trimestre de 2020", [0, 92, 183]),
        ("year", "2019.11|2019.12|2020.01", [0, 30, 61]),
        ("Month", "Nov-19|Dec-19|Jan-20", [0, 30, 61]),
        ("Meses", "0|1,5|24", [0, 1.5 * MONTH, 730]),
        ("months since spraying", "3|12", [3 * MONTH, 365]),
        ("Tiempo (semanas)", "0|2", [0, 14]),
        ("tempo", "3 dias|2 semanas|12 meses|2 anos", [3, 14, 365, 730]),
        ("visit", "Week 1|Week 10", [7, 70]),
        ("Sampled on", "2019-03-01|2019-03-21", [0, 20]),
        ("Ano", "2018|2019*", [0, 365]),
    ],
)
def test_time_in_its_many_forms(header, times, wanted):
    assert days(header, times) == pytest.approx(wanted)


@pytest.mark.parametrize(
    ("header", "times", "wanted"),
    [
        ("year;day", "0;0|0;200|1;400", [0, 200, 400]),
        ("Year;Month;Day", "2019;1;0|2019;2;40|2020;1;370", [0, 40, 370]),
        ("day;date", "10;2019-01-25|20;2019-02-04", [10, 20]),
        ("year;month", "0;0|0.5;6|1;12", [0, 182.5, 365]),
        ("year;month", "2019;6|2020;6|2021;6", [0, 365, 730]),
        ("year", "2019.25|2019.5|2020", [0, 91.25, 273.75]),
        ("year", "0|25|50|75|99", [0, 9125, 18250, 27375, 36135]),
        ("year", "15|16|17", [5475, 5840, 6205]),
        ("date", "Jan-19|Jan-20|Jan-21", [0, 365, 731]),
        ("date", "Jan-98|Jul-03", [0, 2007]),
        ("year;Date of birth", "2019;2001-03-04|2019;2005-06-17|2020;2001-03-04", [0, 0, 365]),
    ],
)
def test_what_the_first_release_read_rightly_reads_the_same(header, times, wanted):
    assert days(header, times) == pytest.approx(wanted)


@pytest.mark.parametrize(
    ("header", "times", "answer", "wanted"),
    [
        ("fecha", "15-dic|12 de marzo", {"year": "2019"}, [0, 88]),
        ("date", "Jan 15|Mar 12|May 14", {"year": "2019"}, [0, 56, 119]),
        ("data", "15/01|12/03", {"year": "2020"}, [0, 57]),
        ("date", "Jan-10|Jan-15", {"date_order": "ymd"}, [0, 1826]),
        ("date", "19-Dec|20-Jan", {"date_order": "ymd"}, [0, 31]),
        ("Mes", "noviembre|diciembre|enero", {"year": "2019"}, [0, 30, 61]),
        ("Month;Day", "12;30|1;2", {"year": "2019"}, [0, 3]),
        ("month", "11|12|1", {"year": "2019"}, [0, 30, 61]),
        ("week", "51|52|1", {"year": "2019"}, [0, 7, 14]),
        ("week", "1|40|1|40", {"times": "elapsed"}, [7, 280, 7, 280]),
        ("año", "98|99|0|1", {"times": "calendar"}, [0, 365, 730, 1095]),
        ("ano", "07|08", {"times": "calendar"}, [0, 365]),
        ("year", "92|94", {"times": "elapsed"}, [33580, 34310]),
        ("year;month", "19;12|20;1", {"times": "calendar"}, [0, 31]),
        ("Year;Day", "2019;300|2020;10", {"columns": {"Day": "day_of_year"}}, [0, 75]),
        ("Year;Day", "2019;10|2020;300", {"columns": {"Day": "day"}}, [10, 300]),
        ("Year;Month;Day", "2019;1;5|2019;2;20", {"columns": {"Day": "day_of_month"}}, [0, 46]),
        ("Year;Month;Day", "2019;1;5|2019;2;20", {"columns": {"Day": "day"}}, [5, 20]),
        ("t", "0|3", {"columns": {"t": "week"}}, [0, 21]),
        (
            "Spray date;Survey date",
            "2019-01-01;2019-02-01|2019-01-01;2019-03-01",
            {"columns": {"Survey date": "date"}},
            [0, 28],
        ),
    ],
)
def test_a_time_that_can_be_read_in_two_ways_is_asked_about(header, times, answer, wanted):
    with pytest.raises(Ambiguous) as asked:
        days(header, times)
    assert set(answer) <= {asked.value.option, *(each.option for each in asked.value.answers)}
    assert days(header, times, **answer) == pytest.approx(wanted)


def test_columns_that_are_picked_make_one_date():
    picked = {"A": "year", "M": "month", "D": "day"}
    assert days("A;M;D", "2019;12;30|2020;1;2", columns=picked) == [0, 3]


def test_a_start_counts_for_a_date_in_several_columns():
    assert days("Year;Month", "2019;3|2020;3", start="2019") == [59, 425]


@pytest.mark.parametrize(
    ("header", "times", "options", "cause"),
    [
        ("Year;Month", "2019;11|2019;13|2020;1|2020;2", {}, "Row 3, column “Month”: “13” is not a date"),
        ("Year;Month", "2019;11|2019;Dicember|2020;1", {}, "Row 3, column “Month”"),
        ("Year;Month;Day", "2019;1;31|2019;2;30|2019;3;1", {}, "Row 3, column “Day”: “30” is not a date"),
        ("Year;Month", ";1|2019;2|2019;3", {}, "Row 2, column “Year” is empty"),
        ("Year;Week", "2019;52|2019;53|2020;1", {}, "Row 3, column “Week”"),
        ("date", "201912|201913|202001", {}, "Row 3"),
        ("date", "150119|120319", {}, "is not a date"),
        ("Mes", "enero|julio|enero|julio", {"year": "2019"}, "Add a column of years"),
        ("Mes", "enero|julio", {"year": "19"}, "four digits"),
        ("Edad (años)", "5|15", {}, "survey by age"),
        ("Faixa etária", "0-9|10-19", {}, "survey by age"),
        ("years old", "5|15", {}, "survey by age"),
    ],
)
def test_a_time_that_cannot_be_read_is_refused_by_its_cause(header, times, options, cause):
    with pytest.raises(InvalidInput, match=cause):
        days(header, times, **options)


def test_an_age_that_is_picked_as_the_time_is_warned_of():
    assert "seems to hold ages" in reading("age", "5|15", columns={"age": "year"}).notes[0].text


@pytest.mark.parametrize(
    "index",
    [
        pd.DatetimeIndex([datetime(2019, 12, 1), datetime(2020, 1, 1)]),
        pd.DatetimeIndex(["2019-12-01", "2020-01-01"], tz="America/Lima"),
        pd.period_range("2019-12", periods=2, freq="M"),
        pd.to_timedelta([0, 31], unit="D"),
        pd.MultiIndex.from_tuples([(2019, 12), (2020, 1)], names=["year", "month"]),
        pd.Index([201912.0, 202001.0], name="date"),
    ],
    ids=lambda index: type(index).__name__,
)
def test_the_index_of_a_data_frame_or_a_series_gives_the_time(index):
    frame = pd.DataFrame({"V": [1.125, 7]}, index)
    for data in (frame, frame.V):
        (series,) = read_table(MODELS["village"], bytes_of(data), Options()).observations
        assert (series.days.tolist(), series.values.tolist()) == ([0, 31], [1.125, 7])
