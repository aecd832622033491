import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from chagas.models.registry import MODELS
from chagas.teaching.courses import current_course
from chagas.text.numerals import write_exact
from layouts.parts.changes import placed_changes
from tests.browser.visitor import PHONE
from tests.support import views_of

WCAG = {"runOnly": {"type": "tag", "values": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]}}
OTHER_VIEWS = [
    "/village?tab=lessons",
    "/village?tab=papers",
    "/village?d_m@10=0.012&pin1=village?tau=3&oops=1&title=A%20title",
    "/control?lesson=control",
    "/control?lesson=control&step=3",
    "/control?tab=explore&y=q",
    "/village?embed=1",
    "/sylvatic",
    "/sylvatic?tab=stability",
    "/stages?years=3",
    "/stages?years=3&tab=equations",
]
TOO_WIDE = """() => [document.documentElement, ...document.querySelectorAll('#scroller, #controls, #header, #top, #window[open]')]
    .filter((part) => part.scrollWidth > part.clientWidth + 1 || part.getBoundingClientRect().right > visualViewport.width + 1)
    .map((part) => part.id || part.tagName)"""


def tour(user, exhaustive):
    """Stops at every kind of view, or at every view of every model."""
    for link in [link for name in (MODELS if exhaustive else ["village"]) for link in views_of(name)] + OTHER_VIEWS:
        user.page.evaluate("(link) => chagas.go(link.slice(1))", link)
        yield user.settled() and link
    user.open("/village?years=9&tab=fit").page.locator("#upload button").first.click()
    user.page.locator("[data-start]").click()
    yield user.settled() and "a fit"
    user.page.locator("[data-parameter=tau] [aria-expanded]").click()
    user.page.locator("#plot-observed-0 [aria-expanded]").click()
    yield "help and a plot's table"
    for dialog in ("share", "export"):
        user.page.locator(f"[data-dialog={dialog}]").click()
        expect(user.page.locator("#window")).to_be_visible()
        yield user.settled() and dialog
        user.page.keyboard.press("Escape")


def violations(page):
    """Axe is added to a page once, and describes only what fails."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(Axe().axe_script)
    found = page.evaluate(
        "async (options) => (await axe.run(options)).violations", WCAG | {"resultTypes": ["violations"]}
    )
    return {violation["id"]: [node["html"][:160] for node in violation["nodes"][:2]] for violation in found}


@pytest.mark.parametrize(
    "options", [{"color_scheme": "light"}, {"color_scheme": "dark", **PHONE}], ids=["light laptop", "dark phone"]
)
def test_axe_finds_no_violation_and_nothing_scrolls_sideways(visit, options, effort):
    swapped = {"color_scheme": "dark" if options["color_scheme"] == "light" else "light"} if effort > 1 else {}
    user = visit("/village", **options | swapped)
    for place in tour(user, effort > 1):
        assert violations(user.page) == {}, place
        assert user.page.evaluate(TOO_WIDE) == [], place


@pytest.mark.parametrize(
    "options",
    [{"locale": "es", **PHONE}, {"locale": "pt", **PHONE}, {"viewport": {"width": 683, "height": 384}, "locale": "pt"}],
    ids=["es", "pt", "200% zoom"],
)
def test_no_view_scrolls_sideways_in_other_languages(visit, options, effort):
    user = visit("/village", **options)
    assert {place: wide for place in tour(user, effort > 1) if (wide := user.page.evaluate(TOO_WIDE))} == {}


def test_on_a_phone_the_plot_stays_in_sight_while_a_slider_is_touched(visit):
    user = visit("/village", **PHONE)
    user.row("b_h").get_by_role("slider").tap(position={"x": 20, "y": 15})
    assert user.settled().values["b_h"] < 1e-6
    expect(user.page.locator("#plot-village-bugs .frame")).to_be_in_viewport(ratio=0.95)


def test_every_lesson_can_be_walked_to_its_end(visit):
    user = visit("/lessons")
    for lesson in current_course().lessons:
        user.page.evaluate("chagas.go('village?tab=lessons')")
        walk(user.settled().press(lesson.title, "link"), lesson)


def walk(user, lesson):
    for number, step in enumerate(lesson.steps, start=1):
        assert user.address.link == lesson.address(number).link
        assert user.page.locator("[data-parameter]").evaluate_all(
            "(rows) => rows.map((row) => row.dataset.parameter)"
        ) == list(step.sliders)
        before = user.text("#controls")
        if step.question:
            user.page.locator(".options a").nth(step.order.index(step.answer)).click()
            assert "You were right" in user.settled().text("#lesson") and user.address.scenario == step.then.scenario
        if step.goal:
            assert "Not yet." in before
            for name in step.sliders:
                user.type(name, write_exact(step.solution.values[name]))
            for index, (change, _place) in enumerate(placed_changes(step.solution)):
                user.enter(user.page.get_by_label("From year, exact value").nth(index), write_exact(change.year))
                user.enter(user.page.get_by_label("Becomes, exact value").nth(index), write_exact(change.value))
            assert "Solved." in user.text("#after-sliders")
        last_words = max(re.findall(r"[a-z ,]+", step.afterwards), key=len).strip()
        assert last_words not in before and last_words in user.text("#controls") and "{{" not in user.text("#controls")
        user.page.locator(".next").click()
        user.settled()
    assert user.address.get("lesson") != lesson.name


def test_a_first_visit_is_offered_the_first_lesson_once(visit):
    user = visit("/")
    assert "step 1 of" in user.press("Take the first lesson", "link").text("#lesson")
    assert user.open("/").text("#lesson") == ""


def test_the_language_is_switched_without_losing_the_scenario(visit):
    user = visit("/village?d_h=0.02&tab=stability", locale="es-AR")
    assert "vinchucas" in user.text("#verdict") and user.row("d_h").locator("input[type=text]").input_value() == "0,02"
    user.page.locator("#header select").last.select_option("pt")
    assert "barbeiros" in user.settled().text("#verdict") and user.page.url.endswith("?d_h=0.02&tab=stability&lang=pt")
    assert user.page.locator("html").get_attribute("lang") == "pt"


def test_a_printed_page_has_its_parameters_and_link(visit):
    user = visit("/village?E=0.25")
    user.page.evaluate("dispatchEvent(new Event('beforeprint'))")
    user.page.emulate_media(media="print")
    expect(user.row("E").locator("input[type=text]")).to_be_visible()
    expect(user.page.get_by_text(user.page.url)).to_be_visible()
    expect(user.page.locator("#tabs")).to_be_hidden()
