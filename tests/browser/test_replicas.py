import os
import random
import shutil
from contextlib import ExitStack

import psutil
import pytest

import chagas
from chagas.models.registry import MODELS
from chagas.scenarios import links
from chagas.scenarios.links import LONGEST_TITLE
from chagas.scenarios.scenario import MOST_CHANGES, varied
from chagas.sharing.address import Address, Pin
from scripts.harness import ROOT, Server, free_port

PREFIX = "/courses/chagas"
NGINX = shutil.which("nginx", path=f"{os.environ['PATH']}:/usr/sbin")
pytestmark = pytest.mark.skipif(not NGINX and not os.environ.get("CI"), reason="nginx is not installed")


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """The shipped configuration, with its addresses on loopback, before two replicas under a URL prefix."""
    tmp_path = tmp_path_factory.mktemp("nginx")
    with ExitStack() as stack:
        replicas = [stack.enter_context(Server(CHAGAS_WORKERS="1", CHAGAS_PREFIX=PREFIX)) for _ in range(2)]
        port, site = free_port(), (ROOT / "deploy/nginx.conf").read_text()
        line = next(line for line in site.splitlines() if "server replica:8050" in line)
        site = site.replace(
            line, "\n".join(line.replace("replica:8050", f"127.0.0.1:{each.port}") for each in replicas)
        )
        site = site.replace("listen 8080", f"listen 127.0.0.1:{port}")
        folders = "".join(
            f"{kind}_temp_path {tmp_path};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        )
        top = f"daemon off; master_process off; pid {tmp_path}/pid; error_log stderr; events {{}}"
        (tmp_path / "nginx.conf").write_text(f"{top} http {{ access_log off; {folders}\n{site} }}")
        proxy = stack.enter_context(Server([NGINX, "-c", str(tmp_path / "nginx.conf")], port=port))
        yield proxy.url + PREFIX, replicas


def test_the_longest_link_opens_through_nginx_and_gunicorn(visit, cluster):
    draws, model, title = random.Random(0), MODELS["stages"], "𝕏" * LONGEST_TITLE

    def scenario():
        values = {
            name: (p.default or 1e-5) * draws.uniform(0.9, 0.99)
            for name, p in model.parameters.items()
            if not p.quantity.whole
        }
        values |= {
            f"spray_length@{draws.uniform(1e-5, 2e-5)!r}": draws.uniform(1e-5, 2e-5) for _ in range(MOST_CHANGES)
        }
        return varied(
            chagas.Scenario(
                "stages", moulting="printed", sprays_per_year=2, spray_first_year=1000, spray_last_year=1000
            ),
            values,
        )

    link = Address(scenario(), {"title": title}, tuple(Pin(scenario(), title) for _ in range(3))).link
    assert 25_000 < len(link) < links.LONGEST_LINK
    user = visit(link, site=cluster[0])
    assert (
        user.page.url == cluster[0] + link
        and len(user.address.pins) == 3
        and "people are infected" in user.text("#verdict")
    )


def test_losing_a_replica_loses_nobodys_scenario_or_picture(visit, cluster):
    """It comes last, as the replica stays lost."""
    site, replicas = cluster
    dragger, patient = visit("/village?tau=30", site=site), visit("/stages?years=20", site=site)
    patient.begin_held("stages?years=20&tab=explore&tool=ensemble&samples=150")
    box = dragger.row("d_m").get_by_role("slider").bounding_box()
    dragger.page.mouse.move(box["x"] + 80, box["y"] + 10)
    dragger.page.mouse.down()
    dragger.page.mouse.move(box["x"] + 50, box["y"] + 10, steps=10)
    patient.let_go()
    for worker in psutil.Process(replicas[0].process.pid).children():
        replicas[0].process.kill()
        worker.kill()
    assert patient.page.locator("progress").is_visible()
    dragger.page.mouse.move(box["x"] + 100, box["y"] + 10, steps=20)
    dragger.page.mouse.up()
    scenario = dragger.settled().address.scenario
    assert dragger.page.url.startswith(f"{site}/village?d_m=") and scenario.values["tau"] == 30
    assert dragger.curve("village-bugs", "All bugs")["y"][-1] == pytest.approx(
        chagas.simulate(scenario)["V"].iloc[-1], rel=1e-4
    )
    wanted = chagas.ensemble(patient.settled().address.scenario, samples=150)["median"]
    assert patient.curve("ensemble", "Median")["y"] == pytest.approx(wanted.tolist(), rel=1e-6)
    assert dragger.press("Control measures", "link").page.url == f"{site}/control"
