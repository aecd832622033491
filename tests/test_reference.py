"""Cases from an independent implementation: SciPy alone, at a relative tolerance of 1e-9 or tighter."""

import json
from pathlib import Path

import numpy as np
import pytest

import chagas

FILES = {
    path.stem: json.loads(path.read_text()) for path in sorted(Path(__file__).with_name("reference").glob("*.json"))
}
CASES = {case["link"]: case for file in FILES.values() for case in file["cases"]}


def flattened(value, path=""):
    if isinstance(value, list):
        value = {"length": len(value), **dict(enumerate(value))}
    if not isinstance(value, dict):
        return {path: value}
    return {key: leaf for name, part in value.items() for key, leaf in flattened(part, f"{path}/{name}").items()}


@pytest.mark.parametrize("model", [name for name, file in FILES.items() if file["defaults"]])
def test_defaults_are_those_of_format_1(model):
    assert dict(chagas.Scenario(model).values) == FILES[model]["defaults"]


@pytest.mark.parametrize("engine", [None, "kernel"])
@pytest.mark.parametrize("link", CASES)
def test_trajectories(link, engine):
    table = chagas.simulate(chagas.Scenario.from_link(link), CASES[link]["days"], engine=engine)
    for name, wanted in CASES[link]["states"].items():
        np.testing.assert_allclose(table[name], wanted, rtol=0, atol=1e-3 * max(wanted) + 1e-6, err_msg=name)


@pytest.mark.parametrize("link", [link for link, case in CASES.items() if "analysis" in case])
def test_analysis(link):
    wanted = flattened(CASES[link]["analysis"])
    found = flattened(chagas.analyse(chagas.Scenario.from_link(link)).to_dict())
    for key, value in wanted.items():
        assert found[key] == (pytest.approx(value, rel=1e-5, abs=1e-12) if isinstance(value, float) else value), key
