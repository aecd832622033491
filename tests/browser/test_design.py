"""Nothing jumps, what matters is in sight, and the keyboard zooms."""

from itertools import pairwise

import pytest
from playwright.sync_api import expect

from chagas.text.language import LANGUAGES
from tests.browser.visitor import SIZES, SMALL_PHONE

FRAMES = """() => [...document.querySelectorAll('.frame')].filter((it) => it.offsetParent)
    .map((it) => it.getBoundingClientRect()).map(({ top, height }) => [top, height])"""
X_RANGE = "(id) => document.querySelector(`#plot-${id} .graph`)._fullLayout.xaxis.range"


@pytest.mark.parametrize(
    ("link", "name", "size"),
    [
        ("/village?years=10", "d_h", "laptop"),
        ("/control", "mu_v", "phone"),
        ("/village?d_m@10=0.1&d_m@20=0.00327", "d_h", "laptop"),
        ("/village?tab=stability&years=10", "d_h", "laptop"),
        ("/control?tab=control", "mu_v", "laptop"),
    ],
)
def test_no_plot_moves_as_the_words_above_it_change(visit, link, name, size):
    user = visit(link, **SIZES[size])
    places = user.page.evaluate(FRAMES)
    verdicts = set()
    for position in (0, 60, 140, 200):
        user.row(name).get_by_role("slider").fill(str(position))
        verdicts.add(len(user.settled().text("#verdict")))
        assert user.page.evaluate(FRAMES) == places
    assert len(verdicts) > 1


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_small_phone_has_its_toolbar_plot_words_and_sliders_in_sight(visit, language):
    page = visit(f"/control?lang={language}", **SMALL_PHONE).page
    for selector in (".tools", ".frame", ".numbers .word", "[data-parameter=mu_v]", "[data-parameter=q]"):
        expect(page.locator(selector).first).to_be_in_viewport(ratio=0.99)
    tabs = [tab.bounding_box() for tab in page.locator("#tabs button:not(.export)").all()]
    assert len({tab["y"] for tab in tabs}) == 1
    assert min(second["x"] - first["x"] - first["width"] for first, second in pairwise(tabs)) >= 7


def test_a_lesson_leaves_its_plot_whole_on_a_small_phone(visit):
    page = visit("/village?lesson=cycle&step=2", **SMALL_PHONE).page
    expect(page.locator(".frame").first).to_be_in_viewport(ratio=0.99)


def test_a_thin_region_keeps_its_words(visit):
    names = visit("/village?tab=stability").page.locator("#plot-map .annotation-text").all_text_contents()
    assert "Cycle in cracks1.2c" in names
    assert len(names) == 7


def test_the_keyboard_zooms_pans_and_resets(visit):
    user = visit("/village")
    frame = user.page.locator("#plot-village-bugs .frame")

    def after(key):
        frame.press(key)
        user.page.evaluate("document.querySelector('#plot-village-bugs .graph').drawing.turn")
        return user.page.evaluate(X_RANGE, "village-bugs")

    assert after("+") == pytest.approx([10, 40])
    assert after("ArrowLeft") == pytest.approx([4, 34])
    assert after("ArrowLeft") == pytest.approx([0, 30])
    after("PageUp")
    assert user.y_range("village-bugs") == pytest.approx([8000, 32000])
    assert user.type("tau", "30").page.evaluate(X_RANGE, "village-bugs") == pytest.approx([0, 30])
    assert after("Escape") == [0, 50]
