"""The oldest supported browsers, and the check of scripts and styles against them."""

import json
import shutil
import subprocess
import sys
from importlib.resources import files
from pathlib import Path

import pytest

from layouts.frame.index import OLDEST_BROWSERS
from scripts.harness import ROOT

NODE = shutil.which("node", path=Path(sys.executable).parent)
TOO_NEW = {
    "AbortSignal.timeout(1)": "AbortSignal.timeout",
    "[].toSorted()": ".toSorted",
    "/(?<=a)b/": "a lookbehind",
    "class A { static {} }": "a static block",
    "new CompressionStream()": "CompressionStream",
    "a { color: light-dark(red, blue) }": "light-dark()",
    ":root { --a: color-mix(in srgb, red, blue) }": "color-mix()",
    "a:has(b) { top: 0 }": ":has",
    "a { top: 1cqh }": "the unit cqh",
    "a { grid-template-rows: subgrid }": "grid-template-rows: subgrid",
    "@container (width: 1px) { a { top: 0 } }": "@container",
}


def findings(*paths):
    command = [NODE, ROOT / "scripts/compatibility/check.mjs", *paths]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.stderr == ""
    assert done.returncode == bool(done.stdout)
    return [line.partition(": ")[2].partition(" is missing")[0] for line in done.stdout.splitlines()]


def test_the_check_names_what_is_too_new(tmp_path):
    lines = list(TOO_NEW)
    (tmp_path / "a.js").write_text(";\n".join(lines[:5]))
    (tmp_path / "a.css").write_text("\n".join(lines[5:]))
    assert findings(tmp_path / "a.js", tmp_path / "a.css") == list(TOO_NEW.values())


@pytest.mark.slow
def test_the_oldest_browsers_can_parse_dash_and_plotly():
    """What they call is another matter, which `make test-browsers` tries."""
    bundles = [files("plotly") / "package_data/plotly.min.js"]
    for bundle in (
        "dash-renderer/build/dash_renderer.min",
        "dcc/dash_core_components",
        "html/dash_html_components.min",
    ):
        bundles.append(files("dash") / f"{bundle}.js")
    assert not {"a static block", "a lookbehind"} & set(findings(*bundles))


def test_the_page_the_check_and_the_readme_have_one_floor():
    checked = json.loads((ROOT / "package.json").read_text())["oldestBrowsers"]
    assert checked == {name: OLDEST_BROWSERS[name.partition("_")[0]] for name in checked}
    assert (
        "Chrome {chrome}, Safari {safari} and Firefox {firefox}".format(**checked) in (ROOT / "README.md").read_text()
    )
