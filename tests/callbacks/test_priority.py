"""No request waits for another's computation, and none may cost without limit."""

import base64
import gzip
import os
import sys
import threading
import time
import zlib
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import numpy as np
import pytest

from callbacks import priority as page_priority
from chagas import Scenario, ensemble, simulate
from chagas.experiments.ensembles import Ensemble
from chagas.scenarios.scenario import model_of
from chagas.simulation import accuracy, detailed, kernel_engine, priority, scipy_engine, work
from chagas.simulation.detailed import detailed_run
from chagas.simulation.engines import is_ready
from chagas.simulation.loading import Loader
from layouts.parts.actions import Pin
from scripts.client import answer_in, envelope, finish
from scripts.harness import wait_until
from tests.support import components, words

NEVER = 30  # seconds. Only a test that fails waits so long
STIFF = "dx/dt = y\ndy/dt = mu * (1 - x^2) * y - x\nmu = 1000\nx(0) = 2\ny(0) = 0\ndays = 2000"
ENSEMBLE = "village?tab=explore&tool=ensemble&samples=4"


@pytest.fixture(autouse=True)
def _interpreter():
    assert is_ready(model_of(Scenario.from_text(STIFF)), patience=600)


class Gate:
    """Holds the first call of a function until it is opened, as a very slow computation would."""

    def __init__(self, monkeypatch, owner, name):
        self.reached = threading.Event()
        self.opened = threading.Event()
        function = getattr(owner, name)

        def held(*arguments, **keywords):
            if not self.reached.is_set():
                self.reached.set()
                self.opened.wait()
            return function(*arguments, **keywords)

        monkeypatch.setattr(owner, name, held)


@pytest.mark.parametrize(
    ("owner", "name", "slow", "other"),
    [
        (kernel_engine, "solve_batch", ("page", "stages?years=2"), ("page", "village")),
        (scipy_engine, "odeint", ("page", Scenario.from_text(STIFF).link), ("page", "control")),
        (kernel_engine, "solve_batch", ("page", "village?years=3"), ("page", "village?years=3")),
        (
            detailed,
            "detailed_run",
            ("page", "village?pin1=village%3Fyears%3D7"),
            ("page", "village?pin1=village%3Fyears%3D7"),
        ),
        (Ensemble, "rows", ("later", ENSEMBLE), ("later", ENSEMBLE)),
        (kernel_engine, "solve_batch", ("page", "stages?years=2"), ("later", ENSEMBLE)),
    ],
    ids=[
        "move beside a run",
        "move beside a stiff run",
        "the same run",
        "the same pin",
        "batch beside a batch",
        "batch beside a run",
    ],
)
def test_a_request_is_answered_while_another_computes(call, monkeypatch, owner, name, slow, other):
    monkeypatch.setattr(priority, "LONGEST_PAUSE", 2 * NEVER)
    monkeypatch.setattr(priority, "_quick_places", threading.Semaphore(1))
    detailed.kept_run.cache_clear()
    gate = Gate(monkeypatch, owner, name)
    with ThreadPoolExecutor(2) as pool:
        try:
            monkeypatch.setattr(priority, "QUICK_SECONDS", -1)  # a held request uses no processor, but is long
            held = pool.submit(call, slow[0], {"link": slow[1]})
            assert gate.reached.wait(NEVER)
            answer = pool.submit(call, other[0], {"link": other[1], "rows": ""}).result(NEVER)
        finally:
            gate.opened.set()
    assert components(answer["regions"], "Plot")
    assert not held.result().get("failed")


def test_a_copy_of_a_request_shares_its_computation(client, monkeypatch):
    class Watched(dict):
        def setdefault(self, key, value):
            found = super().setdefault(key, value)
            if found is not value:
                has_joined.set()
            return found

    def post(request_id):
        request = envelope("page", {"link": "village?years=3"})
        headers = {page_priority.COPY_HEADER: request_id}
        return answer_in(
            client.application.test_client().post("/_dash-update-component", json=request, headers=headers).data
        )

    has_joined = threading.Event()
    monkeypatch.setattr(page_priority, "_being_answered", Watched())
    gate = Gate(monkeypatch, kernel_engine, "solve_batch")
    with ThreadPoolExecutor(3) as pool:
        try:
            first = pool.submit(post, "mine")
            assert gate.reached.wait(NEVER)
            anothers = pool.submit(post, "another's").result(NEVER)
            copy = pool.submit(post, "mine")
            assert has_joined.wait(NEVER)
        finally:
            gate.opened.set()
    assert first.result() == copy.result() == anothers
    assert page_priority._being_answered == {}


def test_a_probe_and_a_health_check_join_no_queue(call, client, monkeypatch):
    places = threading.Semaphore(0)
    monkeypatch.setattr(priority, "_quick_places", places)
    with ThreadPoolExecutor(1) as pool:
        try:
            assert pool.submit(call, "probe", {}).result(NEVER) == {}
            assert pool.submit(client.get, "/healthz").result(NEVER).status_code == 200
        finally:
            places.release(2)


def test_only_a_large_run_waits_for_memory_and_only_for_its_own_model(call, monkeypatch):
    monkeypatch.setattr(priority, "_LARGE_RUN", 200_000)
    waiting, has_room = threading.Event(), threading.Event()

    @contextmanager
    def room():
        waiting.set()
        has_room.wait()
        yield

    monkeypatch.setattr(priority, "_large_places", {"stages": room()})
    monkeypatch.setattr(priority, "_quick_places", threading.Semaphore(1))
    with ThreadPoolExecutor(2) as pool:
        try:
            large = pool.submit(call, "page", {"link": "stages?years=100", "rough": True})
            assert waiting.wait(NEVER)
            for link in ("stages?years=3", "village?years=1000&tau=10"):
                assert components(pool.submit(call, "page", {"link": link}).result(NEVER)["regions"], "Plot")
        finally:
            has_room.set()
    assert components(large.result()["regions"], "Plot")


def test_a_request_that_waits_for_a_compiler_holds_up_no_other(monkeypatch):
    monkeypatch.setattr(priority, "QUICK_WALL_SECONDS", 4 * NEVER)
    monkeypatch.setattr(priority, "_quick_places", threading.Semaphore(1))
    compiling, compiled = threading.Event(), threading.Event()
    loader = Loader(lambda model: (compiling.set(), compiled.wait()), model_of(Scenario("village")))
    with ThreadPoolExecutor(2) as pool:
        try:
            pool.submit(priority.as_a_request, lambda: loader.has_answered(4 * NEVER))
            assert compiling.wait(NEVER)
            assert pool.submit(priority.as_a_request, lambda: "answered").result(NEVER) == "answered"
        finally:
            compiled.set()


def test_a_request_that_fails_gives_back_its_places(monkeypatch):
    monkeypatch.setattr(priority, "_quick_places", threading.Semaphore(1))
    monkeypatch.setattr(priority, "_large_places", {"stages": threading.Semaphore(1)})
    with pytest.raises(ZeroDivisionError):
        priority.as_a_request(lambda: 1 / 0)
    assert priority._quick_places.acquire(blocking=False)
    priority._quick_places.release()
    with pytest.raises(ZeroDivisionError):
        priority.as_a_request(lambda: (priority.make_room_for("stages", 10**9), 1 / 0))
    assert priority._large_places["stages"].acquire(blocking=False)


def test_runs_on_scipy_in_many_threads_give_what_they_give_alone():
    scenarios = [Scenario("control", mu_v=rate) for rate in (0.003, 0.005, 0.008)] + [Scenario.from_text(STIFF)]

    def states(scenario):
        return simulate(scenario, engine="scipy").to_numpy()

    alone = list(map(states, scenarios))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(4) as pool:
            together = list(pool.map(states, scenarios))
    finally:
        sys.setswitchinterval(interval)
    for found, wanted in zip(together, alone, strict=True):
        np.testing.assert_array_equal(found, wanted)


def test_long_work_also_pauses_for_a_quick_request_that_waits_its_turn(monkeypatch):
    places = threading.Semaphore(0)
    monkeypatch.setattr(priority, "_quick_places", places)
    with ThreadPoolExecutor(1) as pool:
        try:
            pool.submit(priority.as_a_request, lambda: None)
            wait_until(priority._has_quick_work, NEVER)
        finally:
            places.release()
    assert not priority._has_quick_work()


def test_long_work_pauses_for_a_quick_request_and_a_quick_one_for_none(monkeypatch):
    monkeypatch.setattr(priority, "LONGEST_PAUSE", 2 * NEVER)
    monkeypatch.setattr(priority, "QUICK_WALL_SECONDS", 2 * NEVER)
    began, may_end, pausing = (threading.Event() for _ in range(3))
    ended = []
    wait_for = priority._changed.wait_for
    monkeypatch.setattr(priority._changed, "wait_for", lambda *arguments: (pausing.set(), wait_for(*arguments)))

    def quick():
        began.set()
        may_end.wait()
        ended.append("quick")

    def long():
        priority.expect_long_work()
        work.spend(1)
        ended.append("long")

    with ThreadPoolExecutor(3) as pool:
        try:
            pool.submit(priority.as_a_request, quick)
            assert began.wait(NEVER)
            pool.submit(priority.as_a_request, lambda: work.spend(1)).result(NEVER)
            pool.submit(priority.as_a_request, long)
            assert pausing.wait(NEVER)
        finally:
            may_end.set()
    assert ended == ["quick", "long"]


@pytest.mark.skipif(sys.platform != "linux" or os.nice(0) == 19, reason="threads have no priority to lower")
def test_a_request_that_keeps_computing_loses_its_priority_and_the_next_has_it_again():
    def niceness():
        return os.getpriority(os.PRIO_PROCESS, 0)

    def compute():
        for _ in range(10**8):
            if niceness() != usual:
                break
        return niceness()

    usual = niceness()
    assert priority.as_a_request(compute) > usual
    assert priority.as_a_request(niceness) == usual


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere the clock stands for processor time")
def test_a_request_is_not_charged_for_the_last_one_in_its_thread(monkeypatch):
    def compute():
        began = time.thread_time()
        while time.thread_time() - began < 2 * priority.QUICK_SECONDS:
            pass
        return threading.get_native_id()

    def reviewed():
        priority._current.get().review()
        return threading.get_native_id(), len(priority._quick)

    monkeypatch.setattr(priority, "QUICK_WALL_SECONDS", NEVER)
    monkeypatch.setattr(priority, "_idle_runners", [])
    thread = priority.as_a_request(compute)
    assert priority.as_a_request(reviewed) == (thread, 1)


@pytest.mark.skipif(sys.platform != "linux" or os.nice(0) == 19, reason="threads have no priority to lower")
def test_a_later_batch_is_compressed_once_and_at_its_low_priority(client, monkeypatch):
    monkeypatch.setattr(priority, "_LOWERED_AFTER", NEVER)
    nicenesses = []
    compress = zlib.compress

    def watched(*arguments, **keywords):
        nicenesses.append(os.nice(0))
        return compress(*arguments, **keywords)

    monkeypatch.setattr(zlib, "compress", watched)
    batch = envelope("later", {"link": ENSEMBLE, "start": 1})
    response = client.post("/_dash-update-component", json=batch, headers={"Accept-Encoding": "gzip"})
    assert answer_in(gzip.decompress(response.data))["done"] > 1
    assert nicenesses == [min(os.nice(0) + priority._NICENESS, 19)]


@pytest.mark.parametrize(
    ("channel", "link"),
    [
        ("page", "village"),
        ("page", "control"),
        ("page", Scenario.from_text(STIFF).link),
        ("later", ENSEMBLE),
        ("export", "blowfly"),
    ],
    ids=["kernel", "scipy", "own model", "batch", "export"],
)
def test_a_request_past_the_limit_of_work_is_told_what_to_do(call, monkeypatch, channel, link):
    monkeypatch.setitem(page_priority.MOST_WORK, channel, 1.5 * work.RUN)
    assert "Try fewer years, or slower rates" in words(call(channel, {"link": link, "form": "csv"}))


def test_a_run_that_is_too_costly_to_check_is_drawn_and_says_so(call, monkeypatch):
    monkeypatch.setattr(accuracy, "_SHARE_FOR_A_CHECK", 1e-7)
    data = call("upload", {"link": "stages", "file": base64.b64encode(b"year,N_i\n0,9\n3,20").decode()})["observations"]
    assert "too long for the page to check" in words(
        call("page", {"link": "stages?tab=fit", "data": data})["regions"]["view"]
    )
    regions = call("page", {"link": "stages?years=3&tab=explore&tool=phase"})["regions"]
    assert components(regions["view"], "Plot")
    assert "too long for the page to check" in words(regions)
    assert "too long for the page to check" in words(call("page", {"link": "stages?years=3"})["regions"]["verdict"])
    assert not detailed_run(Scenario("stages", years=3)).too_sensitive


def test_an_experiment_that_is_too_costly_to_check_says_so_on_the_page_and_is_checked_in_the_library(call, monkeypatch):
    monkeypatch.setattr(accuracy, "_SAMPLE_ALLOWANCE", 1)
    answer, _rows = finish(call, "stages?years=3&tab=explore&tool=ensemble&samples=2")
    assert "too long" in words(answer)
    assert not ensemble(Scenario("stages", years=3), samples=2).attrs["too_sensitive"]


def test_a_pin_is_solved_once_for_a_drag_and_its_end(call, monkeypatch):
    link = call("page", {"link": "stages?years=3", "edits": [Pin().edit()]})["link"]
    monkeypatch.setattr(detailed, "_KEPT_ALLOWANCE", 1)
    detailed.kept_run.cache_clear()
    try:
        assert "Pin 1: This run is too long" in words(call("page", {"link": link, "rough": True}))
        call("page", {"link": link})
        assert len(detailed.kept_run.cache) == 1
    finally:
        detailed.kept_run.cache_clear()
