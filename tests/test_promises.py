"""What programs and users rely on. Entries here may be added, but never changed or removed."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

import chagas
from chagas.models.registry import MODELS
from chagas.sharing.address import open_link
from chagas.teaching.courses import read_course
from scripts.surface import lost, surface

FROZEN = Path(__file__).with_name("frozen")
LINKS = json.loads((FROZEN / "links-format-1.json").read_text("utf-8"))


def test_a_line_may_gain_entries_but_not_lose_one():
    before = ["chagas.f(a, b=1)", "village presets: one two"]
    assert lost(before, ["chagas.f(a, b=1, *, c=2)", "village presets: one two three"]) == []
    assert lost(before, ["chagas.f(a, b=2)", "village presets: one"]) == before


def test_the_public_surface_is_the_pinned_one():
    assert surface() == (FROZEN / "surface.txt").read_text().splitlines()
    assert issubclass(chagas.InvalidInput, ValueError) and not issubclass(chagas.SolverError, ValueError)


@pytest.mark.parametrize("link", LINKS, ids=range(len(LINKS)))
def test_a_link_of_format_1_opens_whole(call, link):
    address, problems = open_link(link)
    settings = {
        **address.scenario.values,
        **{change.key: change.value for change in address.scenario.changes},
        **address.view,
    }
    settings |= {f"pin{n}": [pin.title, pin.scenario.link] for n, pin in enumerate(address.pins, 1)}
    assert problems == [] and settings.items() >= LINKS[link].items()
    assert "notices" not in call("page", {"link": link})["regions"]


@pytest.mark.parametrize("file", ["village.csv", "blowfly-comma.csv", "village-pinned.xlsx"])
def test_an_exported_table_of_format_1_opens_whole(file):
    scenario = chagas.Scenario(file[:7])
    found = chagas.fit(scenario, FROZEN / "exported-table-format-1" / file, ["d_m"], starts=1)
    assert found.residuals.column.value_counts().to_dict() == dict.fromkeys(MODELS[scenario.model].columns, 1001)
    assert found.estimates["d_m"] == pytest.approx(scenario.values["d_m"], rel=1e-4)


def test_a_course_of_format_1_opens_whole():
    course, mistakes = read_course(FROZEN / "course-format-1", compute=True)
    assert (mistakes, course.title, course.hidden) == ([], "Mathematical epidemiology", ("stages",))
    assert course.presets(MODELS["village"])["week-1"].query == "d_h=0.05&tau=60&years=5"
    first, second = course.translations["first"]["es"].steps
    assert (first.options[0], first.then.link, second.goal[0].name) == ("Baja a la mitad", "/control?mu_v=0.01", "R_0")


@pytest.mark.parametrize(
    ("path", "target"),
    [
        ("/papers", "/village?tab=papers"),
        ("/lessons?lang=es", "/village?tab=lessons&lang=es"),
        ("/lessons/control/3", "/control?lesson=control&step=3"),
    ],
)
def test_short_routes(client, path, target):
    assert client.get(path).location == target


def test_the_library_never_imports_the_page():
    script = "import sys, chagas.commands.cli; chagas.analyse(chagas.Scenario('control')); print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert "scipy" in loaded and not loaded & {"dash", "plotly", "flask", "layouts", "callbacks", "app"}
