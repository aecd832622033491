import csv
import io
from decimal import Decimal

import numpy as np
import openpyxl
import pandas as pd
import pytest

from chagas.models.registry import MODELS
from chagas.scenarios.scenario import Scenario
from chagas.sharing import exports
from chagas.sharing.address import Address, Pin, open_link
from chagas.sharing.snippets import snippet
from chagas.sharing.view_keys import TOOLS
from chagas.simulation.runs import run
from chagas.tables.observations import observed_days, predictions
from chagas.tables.options import Options
from chagas.tables.reading import read_table


@pytest.mark.parametrize("form", exports.FORMATS)
@pytest.mark.parametrize("name", MODELS)
def test_an_exported_trajectory_loads_back_as_data_that_its_scenario_fits_exactly(name, form):
    address = Address(Scenario(name), pins=(Pin(Scenario(name, years=2), "V"),) * (form == "csv"))
    data = exports.file_of(exports.view_table(address), address, "/", form)
    observations = read_table(address.model, data, Options()).observations
    assert [each.target for each in observations] == list(address.model.columns)
    for series, curve in zip(
        observations, predictions(observations, run(address.scenario, observed_days(observations))), strict=True
    ):
        np.testing.assert_allclose(series.values, curve, rtol=0, atol=2e-4 * curve.max())


@pytest.mark.parametrize(
    "link",
    [
        *(f"{name}?years={years}" for name in MODELS for years in (1, 7)),
        "village?years=0.1",
        "village?years=2.345&pin1=village?tau=3",
        "village?years=1000",
        "village?years=7&tab=explore&tool=ensemble&samples=3",
        "blowfly?d_h=0.4&tau=500&years=7&tab=explore&tool=ensemble&samples=3",
    ],
)
def test_exported_days_are_round_and_reach_the_end(link):
    address = open_link(link).address
    rows = exports.file_of(exports.view_table(address), address, "/", "csv").decode().splitlines()[1:]
    days = [Decimal(row.partition(",")[0]) for row in rows]
    assert days[1].normalize().as_tuple().digits in [(1,), (2,), (2, 5), (5,)]
    assert days[:-1] == [days[1] * i for i in range(len(days) - 1)]
    assert days[-1] == 365 * Decimal(str(address.scenario.values["years"]))


@pytest.mark.parametrize(
    "query",
    [
        "",
        "d_m@3=0.01&pin1=village?tau=3%26title=it's",
        "tab=stability&x=A&y=E",
        "tab=control",
        "tab=explore&outcome=bugs_die_out&grid=3&samples=4&seed=2",
        "tab=explore&tool=ages&survey_year=4&pin1=village?tau=3%26title=it's",
        "tab=control&goal=20",
        *(f"tab=explore&tool={tool}&samples=30&seed=4" for tool in TOOLS),
    ],
)
def test_the_snippet_runs_and_gives_the_same_numbers_as_the_workbook(query):
    address, problems = open_link(f"village?d_h=0.02&years=10&{query}")
    names, table = {}, exports.view_table(address)
    exec(snippet(address), names)
    pd.testing.assert_frame_equal(names["table"], table)
    saved = pd.read_excel(io.BytesIO(exports.file_of(table, address, "/", "xlsx"))).select_dtypes("number")
    column = saved.columns[-1]
    np.testing.assert_allclose(saved[column], table[column], rtol=1e-12)
    assert not problems


def test_the_workbook_holds_parameters_analysis_citation_and_link():
    address = open_link("sylvatic?phi=3").address
    sheets = pd.read_excel(
        io.BytesIO(exports.file_of(exports.view_table(address), address, "https://a.test/x", "xlsx")), None, index_col=0
    )
    assert sheets["parameters"].loc["phi", ["value", "unit", "origin of default"]].tolist() == [
        3,
        "bugs a week",
        "published",
    ]
    assert sheets["parameters"].loc["rho", "origin of default"] == "assumed"
    assert sheets["analysis"].loc["numbers R_0", "value"] == pytest.approx(10.5462868 * 1.5**0.5)
    assert (
        sheets["about"].loc["link", "value"] == "https://a.test/x"
        and "supplement" in sheets["about"].loc["citation", "value"]
    )


@pytest.mark.parametrize("title", ["=1+1", "+1", "-1", "@SUM(A1)", "a;=1", "a,=1", '"=1'])
def test_a_users_text_is_never_a_formula(title):
    address = Address(Scenario("village", years=1), pins=(Pin(Scenario("village"), title),))
    table = exports.view_table(address)
    header = next(openpyxl.load_workbook(io.BytesIO(exports.file_of(table, address, "/", "xlsx")))["data"].rows)
    assert (header[-1].value, header[-1].data_type) == (f"{title} pin1 D_i", "s")
    for form in ("csv", "csv-comma"):
        first = exports.file_of(table, address, "/", form).decode("utf-8-sig").splitlines()[0]
        assert not [cell for mark in ",;" for cell in next(csv.reader([first], delimiter=mark)) if cell[0] in "=+-@"]


def test_a_workbook_says_when_its_runs_are_too_sensitive():
    address = open_link("blowfly?d_h=2&d_m=0.1&tau=100&years=100&tab=explore&x=d_h&xrange=1.9:2&grid=2&outcome=end_V")[
        0
    ]
    data = exports.file_of(exports.view_table(address), address, "/", "xlsx")
    assert pd.read_excel(io.BytesIO(data), "too_sensitive")["value"].tolist() == [True]
