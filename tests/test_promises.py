"""What programs and users rely on. Entries here may be added, but never changed or removed."""

import inspect
import json
import subprocess
import sys
from pathlib import Path

import click
import pytest

import chagas
from chagas.commands import cli
from chagas.experiments.outcomes import outcomes_of
from chagas.models.registry import MODELS
from chagas.sharing.address import open_link
from chagas.teaching.courses import current_course, read_course

FROZEN = Path(__file__).with_name("frozen")
LINKS = json.loads((FROZEN / "links-format-1.json").read_text("utf-8"))


def surface():
    def signature(function):
        found = inspect.signature(function)
        return str(
            found.replace(
                parameters=[p.replace(annotation=p.empty) for p in found.parameters.values()],
                return_annotation=found.empty,
            )
        )

    def options(command, path):
        for name, inner in getattr(command, "commands", {}).items():
            yield from options(inner, f"{path} {name}")
        yield from (
            f"{path} {flag}"
            for each in command.params
            for flag in (each.opts if isinstance(each, click.Option) else [each.name])
        )

    lines = [
        f"chagas.{name}" + ("" if name.endswith(("Error", "Input")) else signature(getattr(chagas, name)))
        for name in chagas.__all__
    ]
    lines += [f"Scenario.{name}" for name in dir(chagas.Scenario("village")) if name[0] != "_"]
    lines += options(cli.commands, "$ chagas")
    for name, model in MODELS.items():
        kinds = {
            "column": model.columns,
            "outcome": outcomes_of(model),
            "dial": model.dials,
            "preset": [p.name for p in model.presets],
        }
        lines += [f"{name} {kind}s: {' '.join(names)}".strip() for kind, names in kinds.items()]
    return lines + [f"lesson {each.name}: {len(each.steps)} steps" for each in current_course().lessons]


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
