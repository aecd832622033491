"""Writes the public surface to tests/frozen/surface.txt, unless a line there would lose an entry."""

import inspect
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import click

import chagas
from chagas.commands import cli
from chagas.experiments.chance.sweeps import chance_outcomes
from chagas.experiments.outcomes import outcomes_of
from chagas.models.registry import MODELS
from chagas.teaching.courses import current_course

PINNED = Path(__file__).parents[1] / "tests" / "frozen" / "surface.txt"


def _signature(function: Callable[..., object]) -> str:
    found = inspect.signature(function)
    parameters = [each.replace(annotation=each.empty) for each in found.parameters.values()]
    return str(found.replace(parameters=parameters, return_annotation=found.empty))


def _options(command: click.Command, path: str) -> Iterator[str]:
    for name, inner in getattr(command, "commands", {}).items():
        yield from _options(inner, f"{path} {name}")
    for each in command.params:
        yield from (f"{path} {flag}" for flag in (each.opts if isinstance(each, click.Option) else [each.name]))


def surface() -> list[str]:
    lines = [
        f"chagas.{name}" + ("" if name.endswith(("Error", "Input")) else _signature(getattr(chagas, name)))
        for name in chagas.__all__
    ]
    lines += [f"Scenario.{name}" for name in dir(chagas.Scenario("village")) if not name.startswith("_")]
    lines += _options(cli.commands, "$ chagas")
    for name, model in MODELS.items():
        kinds: dict[str, Iterable[str]] = {
            "column": model.columns,
            "outcome": [*outcomes_of(model), *chance_outcomes(model)],
            "dial": model.dials,
            "preset": [preset.name for preset in model.presets],
        }
        lines += [f"{name} {kind}s: {' '.join(names)}".strip() for kind, names in kinds.items()]
    return lines + [f"lesson {each.name}: {len(each.steps)} steps" for each in current_course().lessons]


def lost(before: Iterable[str], after: Iterable[str]) -> list[str]:
    """The lines whose entries no new line holds."""

    def entries(line: str) -> set[str]:
        return set(re.findall(r"[^\s(),]+", line))

    new = [entries(line) for line in after]
    return [line for line in before if not any(entries(line) <= each for each in new)]


if __name__ == "__main__":
    if broken := lost(PINNED.read_text().splitlines(), surface()):
        sys.exit("\n".join(["These promises would be broken:", *broken]))
    PINNED.write_text("\n".join([*surface(), ""]))
