import re

import pytest

from scripts.harness import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize(
    ("page", "result", "wanted"),
    [
        ("api.md", "treated.link", "/control?mu_v=0.01&q@15=0.9"),
        ("data.md", "round(fit.estimates['d_m'], 5)", 0.005),
        ("chance.md", "round(chances['D_i'], 4)", 0.9817),
        ("own-models.md", "round(chagas.simulate(epidemic, days=[1000])['R'].item())", 797),
        ("surveys.md", "round(fit.estimates['P_VN'], 5)", 0.0001),
    ],
)
def test_the_examples_run(page, result, wanted):
    names = {}
    for code in re.findall(r"```python\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.DOTALL):
        exec(code, names)
    assert eval(result, names) == wanted
