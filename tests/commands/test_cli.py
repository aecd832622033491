import io
import json
import re
import socket
import subprocess
import sys

import pandas as pd
import pytest

import chagas
from chagas import Scenario, simulate
from chagas.commands import cli
from tests.tables.field_cases import CASES


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)

    def command(line, *more):
        monkeypatch.setattr(sys, "argv", ["chagas", *line.split(), *map(str, more)])
        try:
            cli.main()
        except SystemExit as stop:
            return stop.code, *capsys.readouterr()
        return 0, *capsys.readouterr()

    return command


def test_simulate_writes_csv_to_standard_output(run):
    table = pd.read_csv(io.StringIO(run("simulate village?d_h=0.02")[1]), index_col="day")
    pd.testing.assert_frame_equal(
        table, simulate(Scenario("village", d_h=0.02)), check_exact=True, check_index_type=False
    )


@pytest.mark.parametrize("output", ["-o a.csv", "-o a.csv --decimal-comma", "-o a.xlsx"])
def test_what_simulate_writes_fit_reads(run, output):
    assert run(f"simulate blowfly?d_h=0.01&years=9 {output}")[0] == 0
    found = json.loads(run(f"fit blowfly {output.split()[1]} --free d_h=0.005:0.05,tau --starts 1 --json")[1])
    assert found["estimates"] == pytest.approx({"d_h": 0.01, "tau": 20}, rel=1e-4)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.file)
def test_fit_tells_what_it_understood_of_a_field_file_and_the_flag_that_settles_it(run, case):
    line = f"fit {case.model} --free {case.free} --starts 1"
    code, _out, told = run(line, case.path)
    assert code == (2 if case.stops else 0)
    assert [words for words in (*case.says, *case.flags[:1]) if words not in told] == []
    if case.days:
        assert run(f"{line} -o fit.xlsx", case.path, *case.flags)[0] == 0
        residuals = pd.read_excel("fit.xlsx", "residuals")
        assert (residuals.day.tolist(), residuals.observed.tolist()) == (case.days, case.values)


def test_fit_takes_the_table_that_the_link_names_and_credits_it(run):
    _code, out, told = run("fit village?V_0=0&V_i_0=0&table=amama-dogs --free gamma_Di,D_i_0 --starts 2")
    assert out.startswith("gamma_Di = 0.000986")
    assert "Gürtler (1998)" in told


def test_analyse_prints_words_or_json(run):
    assert run("analyse village")[1].startswith("The bugs settle at 24,600")
    assert json.loads(run("analyse control --json")[1])["numbers"]["R_0"] == pytest.approx(5.81615783)
    assert re.search(r"last_year +min +max\n(.*\n)*V +25,\d+ +50,\d+\n", run("analyse stages")[1])


def test_an_analysis_prints_as_a_table_with_a_column_for_each_steady_state(run):
    lines = run("analyse village")[1].splitlines()
    rows = {name: cells for name, *cells in map(str.split, filter(None, lines))}
    assert rows["equilibria"] == ["vector-free", "disease-free", "endemic"]
    assert rows["stable"] == ["no", "no", "yes"]
    assert rows["V"] == ["0", "24,560", "24,560"]
    assert repr(chagas.analyse(chagas.Scenario("village"))).splitlines() == lines


def test_export_writes_the_view_of_a_link(run):
    assert run("export control?tab=explore&tool=elasticities")[1].startswith("parameter,elasticity\nb_t,1.097")


def test_reproduce_reports_every_paper(run):
    assert run("reproduce")[1].count("computed: ") == 40


def test_a_new_course_passes_its_check_until_it_has_a_mistake(run, tmp_path):
    assert run("course new mine")[0] == run("course check mine")[0] == 0
    (tmp_path / "mine/course.toml").write_text("\ncolour = 1")
    code, _out, error = run("course check mine")
    assert code == 2 and error.startswith("mine/course.toml:2: ")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("simulate village?dh=1", "Did you mean d_h"),
        ("simulate village -o none/a.csv", "Cannot write"),
        ("analyse", "LINK"),
        ("export village?tab=nowhere", "tab"),
        ("serve --port 0", "--port"),
        ("fit village none.csv --free d_h", "Cannot read"),
        ("fit village dates.csv", "--free"),
        ("fit village dates.csv --free d_h", "--date-order dmy"),
        ("fit village dates.csv --free d_h=1", "range"),
        ("fit village dates.csv --free d_h --column V", "HEADER=ROLE"),
        ("fit village --free d_h", "DATA"),
        ("fit village?table=none --free d_h", "amama-dogs"),
        ("fit village dates.csv --free d_h --sheet a", "Only a workbook"),
        ("course check none", "no folder"),
    ],
)
def test_bad_input_exits_2_with_one_clear_line(run, tmp_path, line, cause):
    (tmp_path / "dates.csv").write_text("date,V\n03/04/2020,1\n05/04/2020,2\n")
    code, out, error = run(line)
    assert (code, out, error.count("\n")) == (2, "", 1) and cause in error


def test_a_port_in_use_is_named(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        code, _out, error = run(f"serve --port {taken.getsockname()[1]}")
    assert code == 2 and "in use" in error


@pytest.mark.parametrize("line", ["--help", "--version", "fit --help", "course new --help", "simulate --no-such-flag"])
def test_help_does_not_import_the_science(line):
    command = [sys.executable, "-X", "importtime", "-m", "chagas", *line.split()]
    report = subprocess.run(command, capture_output=True, text=True).stderr
    imported = {entry.rpartition("|")[2].strip() for entry in report.splitlines()}
    assert "click" in imported
    assert not imported & {"numpy", "scipy", "pandas", "lark", "numba", "chagas.models"}


SURVEYS = "place,age,examined,positive\nNorth,0-9,50,2\nNorth,10-19,40,6\nNorth,20-29,30,9\nSouth,0-9,10,0\n"


def test_survey_asks_for_a_place_and_then_gives_the_librarys_numbers(run, tmp_path):
    (tmp_path / "a.csv").write_text(SURVEYS)
    code, _out, told = run("survey a.csv")
    assert code == 2 and "--place North" in told and told.count("\n") == 1
    code, out, told = run("survey a.csv --place North --year 2012 --sensitivity 98% --json -o a.xlsx")
    expected = chagas.force_of_infection("a.csv", 0.98, place="North", year=2012)
    assert code == 0 and "A survey by age, from 2012" in told
    assert json.loads(out) == expected.to_dict()
    assert pd.read_excel("a.xlsx")["constant"].tolist() == pytest.approx(expected.table()["constant"].tolist())
    assert "The survey shows no infection" in run("survey a.csv --place South")[1]
    assert "from 0 to 1" in run("survey a.csv --specificity 99")[2]


def test_fit_recognises_a_survey_and_takes_the_test_from_the_link_or_a_flag(run, tmp_path):
    (tmp_path / "a.csv").write_text(SURVEYS)
    line = "a.csv --place North --free P_VN --starts 1"
    expected = chagas.fit(Scenario("village"), "a.csv", ["P_VN"], place="North", starts=1, sensitivity=0.9)
    assert json.loads(run(f"fit village?sensitivity=0.9 {line} --json")[1])["estimates"] == expected.estimates
    assert expected.score in run(f"fit village?sensitivity=0.8 {line} --sensitivity 0.9")[1]


def test_export_gives_a_named_surveys_table(run):
    table = pd.read_csv(io.StringIO(run("export village?tab=fit&table=simulated-survey")[1]))
    assert len(table) == 30 and {"positive", "two_periods", "model"} <= set(table)
