import base64
import gzip
import http.client
import io
import os
import re
import shutil
import subprocess
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import psutil
import pytest

from chagas.models.registry import MODELS
from chagas.simulation.cache import cache_folder
from scripts import model_pages
from scripts.client import caller
from scripts.harness import ROOT, Server, fetch, wait_until
from tests.support import words


def verdict_of(server, link="/village", prefix="/"):
    wait_until(lambda: not caller(server.port, prefix)("page", {"link": link}).get("again"), 300)
    return words(caller(server.port, prefix)("page", {"link": link})["regions"])


def assert_whole_dashboard(server):
    page = fetch(f"{server.url}/village").read().decode()
    (styles,) = re.findall(r'<link rel="stylesheet" href="(.+?)">', page)
    assert b"--bugs:" in fetch(server.url + styles).read()
    assert b"--bugs:" in fetch(f"{server.url}/assets/theme.css").read()
    assert "settle at 24,600" in verdict_of(server) and "vinchucas" in verdict_of(
        server, "/village?lesson=cycle&lang=es"
    )


@pytest.mark.served
def test_waitress_serves_it_as_on_windows():
    script = "import os, sys; sys.modules['gunicorn'] = None; from chagas.commands.serving import serve; serve('127.0.0.1', int(os.environ['PORT']), windows=True)"
    with Server([sys.executable, "-c", script]) as server:
        assert fetch(server.url).headers["Server"] == "waitress"
        assert_whole_dashboard(server)


@pytest.mark.served
@pytest.mark.parametrize("state", ["empty", pytest.param("damaged", marks=pytest.mark.slow)])
def test_several_workers_starting_together_all_come_up(tmp_path, client, state):
    if state == "damaged":
        for folder in cache_folder().glob("kernel_village_*/"):
            for path in shutil.copytree(folder, tmp_path / folder.name).rglob("*.nb?"):
                path.write_bytes(path.read_bytes()[:200])
    with Server(CHAGAS_WORKERS="3", CHAGAS_CACHE=str(tmp_path)) as server:

        def loaded():
            workers = psutil.Process(server.process.pid).children()
            return len(workers) == 3 and all(
                any("llvmlite" in each.path for each in worker.memory_maps()) for worker in workers
            )

        wait_until(loaded)
        wait_until(lambda: all("settle at 24,600" in verdict_of(server) for _ in range(12)))
        assert server.log().count("Booting worker") == 3 and "Traceback" not in server.log()


@pytest.mark.served
def test_the_environment_sets_the_prefix_the_public_address_and_who_may_embed():
    with Server(
        CHAGAS_WORKERS="1",
        CHAGAS_PREFIX="courses/chagas",
        CHAGAS_PUBLIC_URL="https://example.edu",
        CHAGAS_EMBED="https://a.example.edu",
    ) as server:
        page = fetch(f"{server.url}/courses/chagas")
        assert (
            page.headers["Content-Security-Policy"].endswith("frame-ancestors 'self' https://a.example.edu")
            and "X-Frame-Options" not in page.headers
        )
        shared = caller(server.port, "/courses/chagas/")("page", {"link": "control?q=1", "dialog": "share"})
        assert shared["publicUrl"] == "https://example.edu/courses/chagas/"
        assert "this computer only" not in words(shared["shareWindow"])
        assert fetch(f"{server.url}/courses/chagas).").url == f"{server.url}/courses/chagas/"
        assert server.stop() == 0


@pytest.mark.served
@pytest.mark.parametrize(
    "setting",
    [
        {"CHAGAS_WORKERS": "many"},
        {"CHAGAS_EMBED": "a; script-src *"},
        {"CHAGAS_PUBLIC_URL": "example.edu"},
        {"PORT": "http"},
    ],
)
def test_a_bad_setting_stops_the_start_with_one_line(setting):
    done = subprocess.run(
        [sys.executable, "-m", "chagas", "serve"],
        env=Server().environment | setting,
        capture_output=True,
        text=True,
        timeout=60,
    )
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1) and next(iter(setting)) in done.stderr


@pytest.mark.parametrize("name", MODELS)
def test_the_docs_tables_are_those_of_the_models(name):
    assert (ROOT / f"docs/models/{name}.md").read_text("utf-8") == model_pages.page(MODELS[name]), "run `make docs`"


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    subprocess.run([sys.executable, "-m", "build", "--outdir", folder, ROOT], check=True, capture_output=True)
    return next(folder.glob("*.whl"))


@pytest.mark.served
def test_the_wheel_holds_one_package_that_serves_the_whole_dashboard(wheel, tmp_path):
    zipfile.ZipFile(wheel).extractall(tmp_path)
    assert sorted(path.name.partition("-")[0] for path in tmp_path.iterdir()) == ["chagas", "chagas"]
    script = f"import sys; sys.path.remove({str(ROOT)!r}); from chagas.commands.cli import main; main()"
    with Server([sys.executable, "-c", script, "serve"], cwd=tmp_path, CHAGAS_WORKERS="1") as server:
        assert_whole_dashboard(server)


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installation_in_a_clean_environment_serves_the_whole_dashboard(wheel, tmp_path, source):
    subprocess.run([sys.executable, "-m", "venv", tmp_path], check=True)
    subprocess.run(
        [tmp_path / "bin/pip", "install", "-q", wheel if source == "wheel" else f"git+{ROOT.as_uri()}"], check=True
    )
    assert not {"app.py", "app", "layouts", "callbacks", "assets"} & set(
        os.listdir(next(tmp_path.glob("lib/*/site-packages")))
    )
    with Server([str(tmp_path / "bin/chagas"), "serve"], cwd=tmp_path, CHAGAS_CACHE=str(tmp_path / "cache")) as server:
        assert_whole_dashboard(server)


@pytest.mark.served
def test_refusals_come_under_a_cap_on_memory_and_time(client):
    bomb = io.BytesIO()
    with zipfile.ZipFile(bomb, "w", zipfile.ZIP_DEFLATED) as archive, archive.open("xl/sharedStrings.xml", "w") as part:
        for _ in range(600):
            part.write(b" " * 2**20)
    files = {"5 MB": bomb.getvalue(), "50,000 rows": b"day,V\n" + b"1,1\n" * 10**6, "200 columns": b"1," * 2_500_000}
    with Server(CHAGAS_WORKERS="1") as server:
        for name in MODELS:
            verdict_of(server, name)
        (worker,), call = psutil.Process(server.process.pid).children(), caller(server.port)
        worker.rlimit(psutil.RLIMIT_DATA, (worker.memory_info().data + 400 * 2**20,) * 2)
        worker.rlimit(psutil.RLIMIT_CPU, (int(sum(worker.cpu_times()[:2])) + 60,) * 2)
        for cause, data in files.items():
            assert cause in call("upload", {"link": "village", "file": base64.b64encode(data).decode()})["problem"]
        for query, cause in {
            "years=1e9": "up to 1,000",
            "samples=999999999": "100,000",
            "b_h=100&years=1000": "work limit",
        }.items():
            assert cause in words(call("page", {"link": f"village?{query}"}))
        assert "200" in words(call("later", {"link": "control?tab=explore&y=q&grid=1000"}))
        for length in (40_000, 90_000):  # refused by the app, and by gunicorn
            with pytest.raises(OSError, match="414"):
                fetch(f"{server.url}/village?title={'x' * length}")
        connection = http.client.HTTPConnection("127.0.0.1", server.port)
        packed = gzip.compress(b" " * 2**28, 1)
        with suppress(ConnectionError):  # The refusal may come before the whole body is sent.
            connection.request("POST", "/_dash-update-component", packed, {"Content-Encoding": "gzip"})
        assert connection.getresponse().status == 415
        assert worker.is_running() and "settle at 24,600" in verdict_of(server) and "Traceback" not in server.log()


@pytest.mark.skipif(sys.platform != "linux" or psutil.cpu_count() < 2, reason="it counts OpenBLAS's threads")
def test_the_server_multiplies_matrices_in_one_thread():
    script = """if True:
        import sys, types, psutil
        def serve(host, port):
            import numpy, scipy.linalg
            scipy.linalg.inv(numpy.eye(500) @ numpy.eye(500))
            print(psutil.Process().num_threads())
        sys.modules["chagas.commands.serving"] = types.SimpleNamespace(serve=serve)
        from chagas.commands.cli import commands
        commands(["serve"])
    """
    environment = {name: value for name, value in os.environ.items() if not name.endswith("_THREADS")}
    assert subprocess.check_output([sys.executable, "-c", script], env=environment, cwd=ROOT) == b"1\n"


HOLDS_ONE_LINK = """if True:
    import os, sys, time
    from chagas.commands.serving import serve
    from chagas.simulation.priority import expect_long_work
    from layouts.parts import scene
    solve = scene.detailed_run
    def held(scenario, **options):
        if scenario.values["years"] == 7:
            expect_long_work()
            print("held\\n", end="", flush=True)
            while not os.path.exists(sys.argv[1]):
                time.sleep(0.2)
        return solve(scenario, **options)
    scene.detailed_run = held
    serve("127.0.0.1", int(os.environ["PORT"]))
"""


@pytest.mark.served
def test_a_class_on_one_costly_link_leaves_threads_for_others(client, tmp_path):
    students = 70
    released = tmp_path / "released"
    command = [sys.executable, "-c", HOLDS_ONE_LINK, str(released)]
    with Server(command, CHAGAS_WORKERS="1") as server, ThreadPoolExecutor(students) as pool:
        try:
            for _student in range(students):
                pool.submit(caller(server.port), "page", {"link": "control?years=7"})
            wait_until(lambda: server.log().count("held") == students, 60)
            assert "settle at 24,600" in verdict_of(server)
        finally:
            released.touch()
