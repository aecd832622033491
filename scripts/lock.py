"""Writes the requirements files: what pyproject.toml needs, at the versions that are installed."""

import tomllib
from collections.abc import Iterable
from importlib.metadata import distribution
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
_HEAD = "# Written by `make lock` from pyproject.toml.\n"


def _pins(wanted: Iterable[str]) -> dict[str, str]:
    pins: dict[str, str] = {}
    waiting = [(Requirement(text), "") for text in wanted]
    while waiting:
        requirement, extra = waiting.pop(0)
        name = canonicalize_name(requirement.name)
        if requirement.marker and not requirement.marker.evaluate({"extra": extra}):
            continue
        installed = distribution(name)
        if not requirement.specifier.contains(installed.version, prereleases=True):
            raise SystemExit(f"{name} {installed.version} does not satisfy {requirement}")
        if name not in pins:
            marker = requirement.marker if "extra" not in str(requirement.marker) else None
            pins[name] = f"{name}=={installed.version}" + (f"; {marker}" if marker else "")
            waiting += [
                (Requirement(text), each) for text in installed.requires or () for each in ("", *requirement.extras)
            ]
    return pins


def files() -> dict[str, str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    runtime, tools = _pins(project["dependencies"]), _pins(project["optional-dependencies"]["dev"])
    return {
        "requirements.txt": _HEAD + "".join(f"{runtime[name]}\n" for name in sorted(runtime)),
        "requirements-dev.txt": _HEAD
        + "-r requirements.txt\n"
        + "".join(f"{tools[name]}\n" for name in sorted(tools.keys() - runtime)),
    }


if __name__ == "__main__":
    for file, text in files().items():
        (ROOT / file).write_text(text)
