"""The pins, and the platforms on which they install."""

import os
import platform
import re
import subprocess
import sys
import tomllib
from importlib.metadata import requires

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from scripts import platforms
from scripts.harness import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def pins(file):
    lines = [line for line in (ROOT / file).read_text().splitlines() if not line.startswith("#")]
    found = map(Requirement, lines)
    return {canonicalize_name(pin.name): next(iter(pin.specifier)).version for pin in found}


def unmet(needs, file):
    pinned = pins(file)
    return [need for need in needs if not need.specifier.contains(pinned.get(canonicalize_name(need.name), "0"))]


@pytest.mark.parametrize("extra", ["", *PROJECT["optional-dependencies"]])
def test_the_pins_are_what_pyproject_asks_for(extra):
    file = f"requirements-{extra}.txt" if extra else "requirements.txt"
    needs = [Requirement(line) for line in PROJECT["dependencies"] + PROJECT["optional-dependencies"].get(extra, [])]
    assert {canonicalize_name(need.name) for need in needs} <= pins(file).keys(), "run `make lock`"
    assert unmet(needs, file) == [], "run `make lock`"
    assert pins(file).items() >= pins("requirements.txt").items()


def test_the_pins_hold_all_that_the_pinned_packages_need_here():
    def applies(need):
        return need.marker is None or need.marker.evaluate({"extra": ""})

    lines = (ROOT / "requirements.txt").read_text().splitlines()
    here = filter(applies, [Requirement(line) for line in lines if not line.startswith("#")])
    needs = [need for pin in here for need in map(Requirement, requires(pin.name) or []) if applies(need)]
    assert {canonicalize_name(need.name) for need in needs} <= pins("requirements.txt").keys()
    assert unmet(needs, "requirements.txt") == []


def test_the_locks_do_not_say_where_packages_came_from():
    for file in ROOT.glob("requirements*.txt"):
        assert "://" not in file.read_text()
    assert '"resolved"' not in (ROOT / "package-lock.json").read_text()


@pytest.mark.slow
@pytest.mark.parametrize("python", platforms.PYTHONS)
@pytest.mark.parametrize("listed", platforms.PLATFORMS, ids=lambda each: each.target)
def test_every_pin_has_a_wheel_on_every_listed_platform(listed, python):
    command = [sys.executable, "-m", "uv", "pip", "compile", "requirements.txt", "--no-annotate", "--no-header"]
    command += ["--only-binary", ":all:", "--python-platform", listed.target, "--python-version", python]
    environment = os.environ | {"MACOSX_DEPLOYMENT_TARGET": listed.oldest + ".0"}
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert set(re.findall(r"^(\S+)==", done.stdout, re.MULTILINE)) <= pins("requirements.txt").keys()


@pytest.fixture
def refusal_on(monkeypatch):
    def refusal(system, machine, version, python="3.12"):
        monkeypatch.setattr(platform, "system", lambda: system)
        monkeypatch.setattr(platform, "machine", lambda: machine)
        monkeypatch.setattr(platform, "python_version_tuple", lambda: (*python.split("."), "1"))
        monkeypatch.setattr(platform, "libc_ver", lambda: ("glibc" if version else "", version))
        monkeypatch.setattr(platform, "mac_ver", lambda: (version, (), machine))
        monkeypatch.setattr(platform, "version", lambda: version)
        return platforms.refusal()

    return refusal


@pytest.mark.parametrize(
    "computer",
    [
        ("Linux", "x86_64", "2.28", "3.11"),
        ("Linux", "aarch64", "2.41", "3.14"),
        ("Darwin", "arm64", "15.3.1"),
        ("Windows", "AMD64", "10.0.26100"),
    ],
)
def test_a_listed_platform_is_accepted(refusal_on, computer):
    assert refusal_on(*computer) == ""


@pytest.mark.parametrize(
    ("computer", "cause"),
    [
        (("Linux", "x86_64", "2.36", "3.10"), "this is Python 3.10"),
        (("Linux", "x86_64", "2.36", "3.15"), "this is Python 3.15"),
        (("Darwin", "x86_64", "14.1", "3.9"), "an Intel Mac"),
        (("Darwin", "arm64", "11.7"), "macOS 11.7"),
        (("Linux", "x86_64", "2.17"), "glibc 2.17"),
        (("Linux", "x86_64", ""), "a system without glibc"),
        (("Linux", "armv7l", "2.36"), "Linux on armv7l"),
        (("Windows", "ARM64", "10.0.26100"), "Windows on ARM64"),
    ],
)
def test_any_other_is_refused_in_a_line_that_points_to_the_container(refusal_on, computer, cause):
    line = refusal_on(*computer)
    assert cause in line
    assert "docker compose up" in line
    assert "\n" not in line


def test_make_refuses_before_it_installs_anything(tmp_path):
    for name in ("Makefile", "requirements.txt", "pyproject.toml", "scripts"):
        (tmp_path / name).symlink_to(ROOT / name)
    (tmp_path / "sitecustomize.py").write_text(
        "import platform; platform.python_version_tuple = lambda: ('3', '15', '0')"
    )
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    command = ["make", "--no-print-directory", "run", f"PYTHON={sys.executable}"]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith("Chagas needs Python 3.11 to 3.14, and this is Python 3.15.")
    assert not (tmp_path / ".venv").exists()


def test_the_manual_lists_the_platforms_that_make_accepts():
    section = (ROOT / "docs/deployment.md").read_text("utf-8").partition("## Platforms")[2].partition("\n## ")[0]
    rows = [line for line in section.splitlines() if line.startswith("|")][2:]
    assert f"Python {platforms.PYTHONS[0]} to {platforms.PYTHONS[-1]}" in section
    for row, listed in zip(rows, platforms.PLATFORMS, strict=True):
        assert f"`{listed.machine}`" in row
        assert f" {listed.oldest} " in row
