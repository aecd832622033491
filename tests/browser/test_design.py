"""No text overlaps or is cut off, nothing jumps, and what matters is in sight."""

from itertools import pairwise
from pathlib import Path

import pytest
from playwright.sync_api import expect

from chagas.models.registry import MODELS
from chagas.text.language import LANGUAGES, catalogue
from tests.browser.visitor import PHONE
from tests.support import PRESETS, views_of

LOOK = Path(__file__).with_name("crowding.js").read_text("utf-8").rstrip().removesuffix(";")
SMALL_PHONE = PHONE | {"viewport": {"width": 360, "height": 640}}
SIZES = {"laptop": {}, "phone": SMALL_PHONE}
LONGEST = max(LANGUAGES, key=lambda language: sum(map(len, catalogue(language).values())))
FRAMES = """() => [...document.querySelectorAll('.frame')].filter((it) => it.offsetParent)
    .map((it) => it.getBoundingClientRect()).map(({ top, height }) => [top, height])"""
X_RANGE = "(id) => document.querySelector(`#plot-${id} .graph`)._fullLayout.xaxis.range"


def go(user, link):
    user.page.evaluate("(link) => chagas.go(link)", link)
    return user.settled()


def crowding(user, links):
    found = {}
    for link in links:
        go(user, link).page.evaluate("document.querySelectorAll('details').forEach((it) => (it.open = true))")
        found[link] = user.page.evaluate(LOOK) + user.page.locator("#notices li").all_inner_texts()
    return {link: faults for link, faults in found.items() if faults}


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("name", MODELS)
def test_no_text_is_crowded_in_any_view(visit, name, size):
    short = "&years=1" if MODELS[name].slow else ""
    links = [link + short for link in views_of(name)]
    assert crowding(visit(links[0], **SIZES[size]), links) == {}


@pytest.mark.slow
@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("name", MODELS)
def test_no_text_is_crowded_in_any_view_of_any_preset_in_the_longest_language(visit, name, size):
    views = [link.partition("?")[2] for link in views_of(name)]
    presets = [each.viewing(tab="", tool="", lang=LONGEST).link for each in PRESETS.values() if each.model.name == name]
    links = [f"{preset}&{view}" for preset in presets for view in views]
    assert crowding(visit(links[0], **SIZES[size]), links) == {}


@pytest.mark.parametrize("size", SIZES)
def test_no_text_is_crowded_in_the_busiest_plots_or_on_the_other_pages(visit, size):
    links = [
        "/control?mu_v@20=0.03&q@20=0.9&mu_v@22=0.005&N_nt@48=90000",
        "/control?tab=explore&x=mu_v&y=N_nt&grid=20",
        "/village?tab=stability&map=infection",
        "/village?tab=lessons",
        "/village?lesson=spraying&step=2",
    ]
    assert crowding(visit(f"/village?lang={LONGEST}", **SIZES[size]), links) == {}


@pytest.mark.parametrize(
    ("change", "wanted"),
    [
        ("document.querySelector('.numbers').style.marginTop = '-1.4rem'", "meets"),
        ("document.querySelector('.sentence').style.width = '3000px'; verdict.style.width = '9rem'", "cut off"),
        ("document.querySelector('.textpoint text').setAttribute('x', 30)", "cut off"),
        ("document.querySelectorAll('.textpoint text').forEach((it) => it.setAttribute('y', 60))", "meets"),
    ],
)
def test_the_check_sees_crowding(visit, change, wanted):
    page = visit("/village").page
    page.evaluate(change)
    assert wanted in " ".join(page.evaluate(LOOK))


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
