"""Follows docs/definition.md in a copy of the project, and then runs that copy's tests."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from scripts.harness import ROOT

MANUAL = (ROOT / "docs" / "definition.md").read_text("utf-8").partition("## Adding a model")[2]
COPIED = ("chagas", "layouts", "callbacks", "assets", "scripts", "tests", "docs", "benchmarks", "deploy")


def block(language):
    return re.findall(rf"```{language}\n(.*?)```", MANUAL, re.DOTALL)


def run(folder, *command):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-6000:] + done.stderr[-2000:]
    return done.stdout


def follow(folder, commands):
    for line in commands.splitlines():
        program, *arguments = shlex.split(line)
        if program == "make":  # with this environment, in place of a new one
            arguments += [f"BIN={Path(sys.executable).parent}", "-o", ".venv/installed", "-o", ".venv/installed-dev"]
        run(folder, program, *arguments)


def register_in(registry):
    text = registry.read_text("utf-8")
    (diff,) = block("diff")
    for hunk in diff.split("\n\n"):
        lines = hunk.splitlines()
        before, after = ("\n".join(line[1:] for line in lines if line[0] != sign) for sign in "+-")
        assert before in text
        text = text.replace(before, after)
    registry.write_text(text, "utf-8")


def translate(catalogue):
    text = catalogue.read_text("utf-8")
    catalogue.write_text(re.sub(r'msgid "(.+)"\nmsgstr ""\n', r'msgid "\1"\nmsgstr "¡\1!"\n', text), "utf-8")


@pytest.fixture
def project(tmp_path):
    for entry in ROOT.iterdir():
        if entry.is_file():
            shutil.copy(entry, tmp_path)
        elif entry.name in COPIED:
            shutil.copytree(entry, tmp_path / entry.name)
    (tmp_path / "node_modules").symlink_to(ROOT / "node_modules")
    copying, generating = block("sh")
    follow(tmp_path, copying)
    register_in(tmp_path / "chagas" / "models" / "registry.py")
    follow(tmp_path, generating)
    for catalogue in (tmp_path / "chagas" / "text" / "locales").glob("*.po"):
        translate(catalogue)
    return tmp_path


def passed(project, *selection):
    output = run(project, sys.executable, "-m", "pytest", "-v", "-p", "no:cacheprovider", *selection)
    return re.findall(r"(\S+::.*) PASSED", output)


@pytest.mark.slow
def test_the_tests_that_range_over_all_models_pass_with_the_manuals_example(project):
    names = "pair or promises or translations or test_links or test_cycles or all_models"
    tests = passed(project, "-m", "not (slow or other_browsers or served)", "-k", names)
    assert sum("pair" in name for name in tests) > 30
    run(project, sys.executable, "-m", "ruff", "check", "chagas")


@pytest.mark.slow
def test_every_quick_test_passes_with_it_also_in_the_browser(project):
    tests = passed(project, "-m", "not (slow or other_browsers)", "-k", "pair or not served")
    assert any("browser" in name and "pair" in name for name in tests)
