"""Fits in which some runs cannot be solved, and the limit on a start's work."""

import base64
import itertools
import time

import numpy as np
import pandas as pd
import pytest

import chagas
from chagas import Scenario, SolverError
from chagas.experiments import batches
from chagas.fitting import search
from chagas.fitting.api import reading_of
from chagas.scenarios.scenario import model_of
from chagas.simulation import work
from chagas.tables.hints import as_keyword
from chagas.tables.observations import packed
from chagas.tables.options import Options
from scripts.client import finish
from tests.support import components, words

EXPLOSIVE = Scenario.from_text("dV/dt = r*V^2 - d*V\nr = 0.05 in 0..0.06\nd = 0.1\nV(0) = 10\ndays = 40")
DAYS = np.arange(0, 40, 4)
TABLE = pd.DataFrame({"day": DAYS, "V": 1 / (0.05 + 0.05 * np.exp(0.1 * DAYS))})  # the solution for r = 0.005
LINK = f"{EXPLOSIVE.link}&tab=fit&free=r"


@pytest.fixture
def data(monkeypatch):
    """As the browser sends the table. Each batch is one start."""
    monkeypatch.setattr(batches, "BATCH_SECONDS", 0)
    return packed(reading_of(model_of(EXPLOSIVE), TABLE, Options(), as_keyword).observations)


def test_the_page_finishes_a_fit_whose_first_start_fails(call, data):
    fit = chagas.fit(EXPLOSIVE, TABLE, ["r"])
    assert fit.starts["failed"] >= 1
    assert fit.estimates["r"] == pytest.approx(0.005, rel=1e-3)
    answer, _rows = finish(call, LINK, data=data)
    assert f"{fit.starts['agreeing']} of {fit.starts['tried']} starts reached this fit" in words(answer)


def test_a_fit_that_is_stopped_after_a_failed_start_can_go_on(call, data):
    first = call("later", {"link": LINK, "data": data, "rows": ""})
    stopped = call("later", {"link": LINK, "data": data, "rows": first["rows"], "start": 1, "stop": True})
    assert (stopped["drawn"], stopped["done"], stopped["size"]) == (True, 1, 8)
    assert base64.b64decode(stopped["rows"]) == b""


def test_a_fit_whose_every_start_fails_says_so(call, data):
    answer, _rows = finish(call, f"{EXPLOSIVE.link}&tab=fit&free=r:0.04:0.06&samples=2", data=data)
    assert "No start gave a run" in words(answer)


def test_a_fit_can_be_started_where_the_sliders_run_fails(call, data):
    answer = call("page", {"link": LINK, "data": data})
    assert "Find the best fit" in words(components(answer["regions"]["view"], "Button"))
    assert "could not go past day" in words(answer["regions"]["view"])
    assert answer["later"]["onRequest"]


def test_a_fit_is_the_same_however_slowly_the_server_runs(monkeypatch):
    start = EXPLOSIVE.replace(r=0.001)
    wanted = chagas.fit(start, TABLE, ["r"], starts=2).to_dict()
    hours = itertools.count(time.monotonic(), 3600)
    for clock in ("monotonic", "perf_counter"):
        monkeypatch.setattr(time, clock, lambda: next(hours))
    assert chagas.fit(start, TABLE, ["r"], starts=2).to_dict() == wanted


def test_a_start_that_uses_up_its_work_counts_as_failed(monkeypatch):
    monkeypatch.setattr(search, "WORK_PER_START", 2 * work.RUN)
    with pytest.raises(SolverError, match="No start"):
        chagas.fit(EXPLOSIVE.replace(r=0.001), TABLE, ["r"], starts=1)
