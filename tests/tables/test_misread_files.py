"""Tables in layouts that headers alone would misread. Each gives the right numbers, or asks."""

from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

import chagas
from chagas import Scenario
from chagas.commands.cli import commands
from chagas.models.registry import MODELS
from chagas.tables.named import NamedTable
from chagas.tables.options import Ambiguous, Options
from chagas.tables.reading import read_table, try_reading

FILES = Path(__file__).with_name("misread")
VILLAGE = MODELS["village"]
SEXES_ACROSS = "age,examined men,examined women,positive women,positive men\n0-9,50,40,2,1\n10-19,50,40,5,4\n"


def data_of(table):
    return table.encode() if "\n" in table else (FILES / table).read_bytes()


def read(table, model=VILLAGE, **options):
    return read_table(model, data_of(table), Options(**options))


def question(table, **options):
    problem = try_reading(VILLAGE, data_of(table), Options(**options)).problem
    assert isinstance(problem, Ambiguous), problem
    return problem


def answered(table, label):
    (answer,) = [each for each in question(table).answers if label in each.label]
    return read_table(VILLAGE, data_of(table), Options().with_answer(answer))


def totals(reading):
    return reading.survey.positive.sum(), reading.survey.tested.sum()


def series(reading):
    return {each.target: each.values.tolist() for each in reading.observations}


def notes(reading):
    return " ".join(note.text for note in reading.notes)


@pytest.mark.parametrize(
    ("table", "options", "wanted"),
    [
        ("no-means-number.csv", {}, (92, 400)),
        ("Edad;Nº examinados;Nº reactivos\n0-4;100;2\n5-14;100;10\n", {}, (12, 200)),
        ("Edad;Infectados;No infectados\n0-4;2;98\n5-14;10;90\n", {}, (12, 200)),
        ("Edad;No reactivos;Total\n0-4;98;100\n5-14;90;100\n", {}, (12, 200)),
        ("age,not infected,tested\n0-4,98,100\n5-14,90,100\n", {}, (12, 200)),
        ("both-sexes-rows.csv", {}, (42, 300)),
        ("both-sexes-rows.csv", {"group": "mujeres"}, (21, 150)),
        ("both-sexes-rows.csv", {"group": "Ambos sexos"}, (42, 300)),
        ("subtotal-band.csv", {}, (92, 400)),
        ("merged-ages.xlsx", {}, (72, 600)),
        ("sexes-across.csv", {}, (46, 300)),
        ("sexes-across.csv", {"group": "Hombres"}, (21, 150)),
        ("anos-means-age.csv", {}, (42, 300)),
        ("Años;Examinados;Positivos\n2;100;2\n9;100;10\n", {"columns": {"Años": "age"}}, (12, 200)),
        ("words-as-counts.csv", {"place": "A"}, (8, 200)),
        ("blank-age.csv", {}, (2, 5)),
        ("age,place,n,pos\n0-4,A,10,1\n0-4,B,20,3\n0-4,Country,30,4\n5-9,A,10,2\n5-9,B,9,3\n5-9,Country,19,5\n10+,A,5,1\n10+,B,6,2\n10+,Country,11,3\n", {"place": "*"}, (12, 60)),
        ("place,age,examined,positive\nA,0-4,50,0\nA,5-9,50,1\nB,0-9,100,1\n", {"place": "*"}, (2, 200)),
        (SEXES_ACROSS, {"columns": {"examined women": "examined", "positive women": "positive"}}, (7, 80)),
        (SEXES_ACROSS, {"group": "examined men"}, (5, 100)),
        ("sex,age,examined,positive\nF,0-9,50,1\nF,10-19,50,5\nM,,30,9\nM,0-9,40,1\nM,10-19,40,4\n", {}, (11, 180)),
        ("age_min,age_max,sex,examined,positive\n0,19,M,50,1\n0,19,F,40,1\n20,,M,30,5\n20,,F,35,6\n", {}, (13, 155)),
        ("age_min,age_max,sex,examined,positive\n0,19,M,50,1\n,,F,40,1\n20,,M,30,5\n,,F,35,6\n", {}, (13, 155)),
        ("age,men,women,total,positive\n0-9,50,40,90,3\n10-19,50,40,90,9\n", {}, (12, 180)),
        ("age,men (n),women (n),examined,positive\n0-9,50,40,90,3\n10-19,50,40,90,9\n", {}, (12, 180)),
        ("age,households,n,positive\n0-9,50,90,3\n10-19,50,90,9\n", {}, (12, 180)),
        ("Edad;Población;Examinados;Positivos\n0-4;900;100;2\n5-14;1500;100;10\n", {}, (12, 200)),
    ],
)  # fmt: skip
def test_a_survey_is_read_rightly_with_no_question(table, options, wanted):
    assert totals(read(table, **options)) == wanted
    assert totals(read(table, model=None, **options)) == wanted


@pytest.mark.parametrize(
    ("table", "cause", "label", "wanted"),
    [
        ("no-means-not.csv", "falls steeply", "negatives", (92, 400)),
        ("Edad;No infectados;Total\n0-4;70;100\n5-14;68;100\n", "can mean", "negatives", (62, 200)),
        ("population-and-examined.csv", "could be the number examined", "Encuestados", (42, 300)),
        ("age,tested,positive,all\n0-4,98,2,100\n5-14,90,10,100\n", "could be the number examined", "all", (12, 200)),
        ("age,tested,positive\n0-4,2,100\n5-14,10,100\n", "There are more in", "Swap", (12, 200)),
        ("age,sex,n,pos\n0-9,M,50,1\n0-9,F,40,2\n0-9,Both,91,3\n10-19,M,50,4\n10-19,F,40,5\n10-19,Both,90,9\n", "seems to be a total", "Both", (12, 181)),
        ("age,kit,n,pos\n0-4,ELISA,90,2\n0-4,IFI,90,3\n5-9,ELISA,80,9\n5-9,IFI,80,8\n", "same people", "ELISA", (11, 170)),
    ],
)  # fmt: skip
def test_numbers_that_speak_against_a_surveys_headers_are_a_question_that_offers_the_repair(
    table, cause, label, wanted
):
    assert cause in str(question(table))
    assert totals(answered(table, label)) == wanted


def test_a_prevalence_that_falls_under_a_plain_header_is_read_with_a_note_that_offers_the_repair():
    reading = read("age,tested,positive\n0-4,100,90\n5-14,100,60\n15-39,100,30\n")
    assert totals(reading) == (180, 300)
    assert [answer.value for answer in reading.notes[-1].answers] == [{"positive": "negative"}]


def test_people_of_no_known_age_are_counted_as_such():
    assert "as the age is unknown: rows 7, 8" in notes(read("blank-age.csv"))


def test_rows_for_each_stage_are_added_chosen_or_repeats_as_the_user_says():
    file = "a-row-for-each-stage.xlsx"
    assert series(answered(file, "Add them"))["V"][:2] == [30000, 28500]
    assert series(answered(file, "Adults"))["V"][:2] == [6000, 5700]
    assert series(answered(file, "repeated counts"))["V"][:2] == [6000, 24000]
    with pytest.raises(chagas.InvalidInput, match=r"differ in Stage.*use group='\*'"):
        chagas.fit(Scenario("village"), FILES / file, ["d_m"])
    fit = chagas.fit(Scenario("village"), FILES / file, ["d_m"], group="*", starts=2)
    assert (fit.estimates["d_m"], fit.r_squared) == pytest.approx((0.00338, 0.995), rel=3e-3)


def test_the_command_line_names_the_flag_and_takes_it():
    command = ["fit", "village", str(FILES / "a-row-for-each-stage.xlsx"), "--free", "d_m", "--starts", "1"]
    assert "--group '*'" in str(CliRunner().invoke(commands, command).exception)
    assert "d_m = 0.0033" in CliRunner().invoke(commands, [*command, "--group", "*"]).output


VILLAGES = "day,village,V\n0,A,10\n0,B,21\n0,Both,31\n7,A,12\n7,B,22\n7,Both,34\n9,A,13\n9,B,\n9,Both,13\n"


def test_a_sum_of_groups_counts_no_subtotal_and_no_time_that_lacks_a_group():
    reading = read(VILLAGES, group="*")
    assert series(reading) == {"V": [31, 34]}
    assert "sums of other rows: rows 4, 7, 10" in notes(reading)
    assert "one row for each group were left out: 1" in notes(reading)


def test_a_group_that_comes_twice_does_not_stand_for_a_missing_one():
    assert series(read("day,site,V\n0,A,1\n0,B,2\n30,A,4\n30,A,2\n60,A,3\n60,B,4\n", group="*")) == {"V": [3, 7]}


def test_percents_are_not_added():
    assert "cannot be added" in str(question("day,site,N_i %\n0,A,10\n0,B,20\n7,A,12\n7,B,22\n", group="*"))


@pytest.mark.parametrize(
    "column",
    [
        ("replicate", 1, 2, 1, 2),
        ("temp", 25, 26, 25, 26),
        ("sample", "a", "b", "c", "d"),
        ("remark", "", "rain", "", ""),
    ],
)
def test_replicates_ids_and_remarks_are_no_groups(column):
    rows = zip(("day", 0, 0, 7, 7), column, ("V", 10, 12, 20, 22), strict=True)
    assert series(read("".join(",".join(map(str, row)) + "\n" for row in rows))) == {"V": [10, 12, 20, 22]}


def test_a_courses_table_still_opens_as_it_did_and_says_what_was_assumed():
    table = NamedTable("old", "", "", "/village", data_of("a-row-for-each-stage.xlsx"), "old.xlsx")
    reading = table.reading(VILLAGE)
    assert len(reading.observations[0].values) == 24
    assert "This answer was assumed: “Treat them as repeated counts”" in notes(reading)


def test_the_long_form_gives_a_series_for_each_name():
    assert series(read("variable-and-value.csv")) == {"V": [30000, 28000, 27000], "N_i": [100, 101, 103]}


def test_dates_that_a_spreadsheet_swapped_are_a_question_that_offers_the_repair():
    assert answered("half-swapped-dates.xlsx", "Swap them back").observations[0].days.tolist() == list(range(0, 78, 7))
    assert answered("half-swapped-dates.xlsx", "Keep them").observations[0].days.max() == 275


def test_dates_that_are_in_order_for_each_site_are_not_called_swapped():
    rows = "".join(f"2020-0{month}-0{day},{day},{month}\n" for day in (5, 6, 7) for month in (1, 2, 3))
    assert read(f"date,site,V\n{rows}").observations[0].days.max() == 62


def test_places_in_rows_count_against_the_limit_on_rows():
    assert series(read("many-places.csv", columns={"Total": "N_i"})) == {"N_i": [201, 402, 603]}
    places = "".join(f"Lugar {number};1;2;{number}\n" for number in range(5570))
    assert series(read(f"Município;2015;2016;2017\n{places}", columns={"Lugar 5000": "N_i"})) == {"N_i": [1, 2, 5000]}


def test_a_title_that_speaks_of_ages_makes_no_survey():
    assert "No column is named after a population" in str(question("age-in-the-title.csv"))
    assert series(read("age-in-the-title.csv", columns={"900007 Vila Nova 7": "N_i"})) == {"N_i": [10, 20, 30]}


def test_cases_of_unknown_month_are_counted_in_a_note():
    reading = read("unknown-month.csv", columns={"Total": "N_i"}, year="2020")
    assert series(reading) == {"N_i": [6, 8, 10]}
    assert "Left out of “Total”, as their time is unknown: 4." in notes(reading)


def test_de_between_words_is_no_standard_deviation():
    assert sum(map(len, series(read("capital-de.csv")).values())) == 8
    assert len(read("dia,Vinchucas,DE vinchucas\n0,10,2\n30,8,1\n").observations) == 1


@pytest.mark.parametrize("name", ["village", "control", "blowfly", "stages"])
def test_bugs_means_all_the_bugs_in_every_model_that_counts_them(name):
    (found,) = read("day,Bugs\n0,100\n7,90\n", MODELS[name]).observations
    wanted = {"village": ["V"], "blowfly": ["V"], "control": ["S_v", "I_v"], "stages": ["V", "W"]}[name]
    fit = chagas.fit(Scenario(name), b"day,Bugs\n0,100\n7,90\n9,80\n", [MODELS[name].focus.parameter], starts=1)
    assert found.kind == "count"
    assert fit.residuals["fitted"][0] == pytest.approx(np.sum(chagas.simulate(fit.scenario, [0])[wanted].to_numpy()))
