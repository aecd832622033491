"""Engines that cannot be built or loaded, broken as they really break: by a mount, or by a compiler that is killed."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from chagas import InvalidInput, Scenario, SolverError, bifurcation, ensemble, simulate
from chagas.models.registry import MODELS
from chagas.simulation import jitcdde_engine, kernel_engine, loading
from scripts.client import finish
from scripts.harness import wait_until
from tests.support import components, copy_of_cache, largest_gap, words

OWN_MOUNTS = ["unshare", "--mount", "--map-root-user"]
can_mount = pytest.mark.skipif(
    not shutil.which("unshare") or subprocess.run([*OWN_MOUNTS, "true"], capture_output=True).returncode != 0,
    reason="this system lets no process have mounts of its own",
)
RUN_BLOWFLY = """if True:
    import json, os, chagas
    def end(engine):
        try:
            return chagas.simulate(chagas.Scenario("blowfly"), [365], engine=engine)["V"].iloc[0]
        except chagas.InvalidInput as error:
            return str(error)
    found = {"default": end(None), "jitcdde": end("jitcdde"), "kernel": end("kernel")}
    print(json.dumps(found | {"written": os.listdir(os.environ["TMPDIR"])}))
"""


def blowfly_at_a_year(engine):
    return simulate(Scenario("blowfly"), [365], engine=engine)["V"].iloc[0]


@pytest.fixture
def under_mounts(tmp_path):
    """Runs blowfly with its cache mounted with some options, and with a temporary folder like Docker's /dev/shm."""
    for engine in ("jitcdde", "kernel"):
        blowfly_at_a_year(engine)

    def run(options, holding="*_blowfly"):
        (tmp_path / "cache").mkdir()
        (tmp_path / "shm").mkdir()
        cache = copy_of_cache(tmp_path / "cache", holding)
        mounts = f"""mount --bind "$CHAGAS_CACHE" "$CHAGAS_CACHE"; mount -o remount,bind,{options} "$CHAGAS_CACHE"
            mount -t tmpfs -o noexec,size=64m shm "$TMPDIR"; exec "$@" """
        environment = os.environ | {"CHAGAS_CACHE": str(cache), "TMPDIR": str(tmp_path / "shm"), "HOME": str(cache)}
        command = [*OWN_MOUNTS, "sh", "-ec", mounts, "sh", sys.executable, "-c", RUN_BLOWFLY]
        return json.loads(subprocess.check_output(command, env=environment))

    return run


@can_mount
def test_a_whole_read_only_cache_is_used_where_it_is(under_mounts):
    found = under_mounts("ro")
    assert found["written"] == []
    assert found["default"] == found["jitcdde"] == blowfly_at_a_year("jitcdde")
    assert found["kernel"] == blowfly_at_a_year("kernel")


@can_mount
def test_jitcdde_hands_over_where_its_module_may_not_be_executed(under_mounts):
    found = under_mounts("noexec")
    assert found["default"] == blowfly_at_a_year("kernel")
    assert "failed to map segment" in found["jitcdde"]


@can_mount
@pytest.mark.slow
def test_what_a_read_only_cache_lacks_is_built_in_the_temporary_folder(under_mounts):
    found = under_mounts("ro", holding="jitcdde_blowfly")
    assert len(found["written"]) == 1
    assert found["kernel"] == blowfly_at_a_year("kernel")


BUILD_IN_A_CHILD = """if True:
    from chagas.simulation.cache import built, run_python
    write = "open('compiled', 'wb').write(bytes(300_000))"
    print(built("artefact", lambda folder: run_python(folder, "-c", write)))
"""


def with_a_small_cache(tmp_path, options, script):
    """What a script prints, when its cache is a file system with these limits."""
    for name in ("cache", "temporary"):
        (tmp_path / name).mkdir()
    mounts = f"""mount -t tmpfs -o {options} small "$CHAGAS_CACHE"; exec "$@" """
    environment = os.environ | {"CHAGAS_CACHE": str(tmp_path / "cache"), "TMPDIR": str(tmp_path / "temporary")}
    command = [*OWN_MOUNTS, "sh", "-ec", mounts, "sh", sys.executable, "-c", script]
    return subprocess.check_output(command, env=environment, text=True)


@can_mount
@pytest.mark.parametrize(
    ("options", "place"),
    [("size=100k", "temporary"), ("nr_inodes=1", "temporary"), ("nr_inodes=3", "temporary"), ("size=1m", "cache")],
)
def test_what_does_not_fit_in_the_cache_is_built_in_the_temporary_folder(tmp_path, options, place):
    assert with_a_small_cache(tmp_path, options, BUILD_IN_A_CHILD).startswith(str(tmp_path / place))


@can_mount
@pytest.mark.slow
def test_both_real_compilers_get_past_a_full_cache(tmp_path):
    found = json.loads(with_a_small_cache(tmp_path, "size=32k", RUN_BLOWFLY))
    assert found["kernel"] == blowfly_at_a_year("kernel")
    assert found["jitcdde"] == blowfly_at_a_year("jitcdde")


@pytest.fixture
def killed_compilers(client, tmp_path, monkeypatch):
    """As in a new process with a cache of some artefacts alone. Every compiler is killed until the result is removed."""
    blowfly_at_a_year("jitcdde")

    def begin(*cached):
        killer = tmp_path / "sitecustomize.py"
        killer.write_text("import os; os.kill(os.getpid(), 9)")
        monkeypatch.setenv("CHAGAS_CACHE", str(copy_of_cache(tmp_path / "cache", *cached)))
        monkeypatch.setenv("PYTHONPATH", str(tmp_path))
        monkeypatch.setattr(loading, "_loaders", {})
        return killer

    return begin


@pytest.mark.parametrize("name", ["blowfly", "control"])
def test_without_the_kernel_another_engine_draws_the_page_and_runs_the_experiments(call, killed_compilers, name):
    scenario = Scenario(name, years=3)
    wanted = ensemble(scenario, samples=4)
    killed_compilers("jitcdde_blowfly")
    assert largest_gap(ensemble(scenario, samples=4), wanted) < 1e-3
    assert components(call("page", {"link": scenario.link})["regions"]["view"], "Plot")
    assert components(finish(call, f"{scenario.link}&tab=explore&tool=ensemble&samples=4")[0], "Plot")


def test_without_the_kernel_a_diagram_still_measures_its_cycles(killed_compilers):
    def diagram():
        return bifurcation(Scenario("blowfly", d_h=0.4), "tau", xrange=(500, 520)).select_dtypes("number")

    wanted = diagram()
    killed_compilers("jitcdde_blowfly")
    assert largest_gap(diagram(), wanted) < 1e-2


def test_a_failed_compilation_is_explained_everywhere_and_tried_again(client, call, killed_compilers):
    killer, link = killed_compilers(), "blowfly?years=3"
    with pytest.raises(SolverError, match="could not be compiled.*lack of memory"):
        simulate(Scenario("blowfly"))
    waiting = call("page", {"link": link})
    assert waiting["again"]
    assert "could not be compiled" in words(waiting["regions"]["verdict"])
    assert call("later", {"link": f"{link}&tab=explore&tool=ensemble"})["again"]
    assert "could not be compiled" in call("export", {"link": link, "form": "csv"})["problem"]
    health = client.get("/healthz")
    assert health.status_code == 200
    assert health.text.startswith("degraded: the kernel of blowfly is not loaded: the compiler was stopped")

    killer.unlink()
    wait_until(lambda: client.get("/healthz").text == "ok\n")
    assert components(call("page", {"link": link})["regions"]["view"], "Plot")


@pytest.mark.parametrize(
    "error", [ImportError("wrong ELF class"), SystemExit("error: no cc"), MemoryError(), OSError(28, "No space left")]
)
def test_jitcdde_hands_over_whatever_stops_it(monkeypatch, error):
    def load(model):
        raise error

    monkeypatch.setattr(jitcdde_engine, "load", load)
    assert blowfly_at_a_year(None) == blowfly_at_a_year("kernel")
    with pytest.raises(InvalidInput, match="Use the engine kernel"):
        blowfly_at_a_year("jitcdde")


def test_an_engine_that_keeps_failing_is_tried_at_growing_intervals(monkeypatch):
    now, tried = 0, []

    def load(model):
        tried.append(now)
        raise OSError

    monkeypatch.setattr(loading, "monotonic", lambda: now)
    loader = loading.Loader(load, MODELS["village"])
    while now < 200:
        loader.works_at_last()
        now += 1
    assert tried == [0, 2, 6, 14, 30, 62, 122, 182]


def test_loading_the_kernel_leaves_numbas_settings_as_they_were():
    from numba import config

    before = config.CACHE_LOCATOR_CLASSES
    assert sum(kernel_engine.load(MODELS["control"]).stats.cache_hits.values()) == 1
    assert before == config.CACHE_LOCATOR_CLASSES
