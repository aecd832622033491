"""The tags on a map, and the steady states beside the curves."""

import pytest

from chagas import Scenario
from chagas.experiments.maps import RegionMap
from tests.browser.visitor import PHONE

# The words and the box of each name that stands on a tag, and so has a pointer.
TAGS = """(id) => [...document.querySelectorAll(`#plot-${id} .annotation:has(.annotation-arrow-g)`)]
    .map((tag) => [tag.textContent, tag.querySelector('.bg').getBoundingClientRect().toJSON()])"""
# The roles of the traces that the style sheet takes for steady states, and the number of those that are.
STEADY = """() => [
    [...document.querySelectorAll('#view [class*="tracesteady"]')].map((group) => group.__data__[0].trace.meta),
    [...document.querySelectorAll('#view .graph')].flatMap((graph) => graph.data)
        .filter(({ meta, x }) => meta === 'steady' && x.length).length,
]"""


def case_at_the_sliders(scenario: Scenario) -> str:
    drawn = RegionMap.of(scenario)
    x, y = drawn.position()
    at_the_point = RegionMap.of(scenario, xrange=(x, 1.001 * x), yrange=(y, 1.001 * y), grid=2)
    return at_the_point.table()["case"][0]


@pytest.mark.parametrize("device", [{}, PHONE], ids=["laptop", "phone"])
def test_a_click_on_a_tag_selects_the_tags_own_region(visit, device):
    link = "/village?tab=stability&years=1"
    user = visit(link, **device)
    tags = user.page.evaluate(TAGS, "map")
    assert len(tags) >= 2
    for words, box in tags:
        for corner in ((box["left"] + 3, box["top"] + 3), (box["right"] - 3, box["bottom"] - 3)):
            user.go(link).page.mouse.click(*corner)
            assert words.endswith(case_at_the_sliders(user.settled().address.scenario))


def test_the_steady_states_and_no_other_traces_have_their_class(visit):
    user = visit("/village")
    # A pin takes the first place among the traces, where a steady state was.
    for link in ("/village", "/village?pin1=village?tau=3", "/village?tab=explore&tool=phase&d_h=0.09"):
        roles, count = user.go(link).page.evaluate(STEADY)
        assert set(roles) == {"steady"}
        assert len(roles) == count
