import re

from playwright.sync_api import expect

from chagas.teaching.courses import current_course
from chagas.text.numerals import write_exact
from layouts.parts.changes import placed_changes
from tests.browser.visitor import PHONE


def test_on_a_phone_the_plot_stays_in_sight_while_a_slider_is_touched(visit):
    user = visit("/village", **PHONE)
    user.row("b_h").get_by_role("slider").tap(position={"x": 20, "y": 15})
    assert user.settled().values["b_h"] < 1e-6
    expect(user.page.locator("#plot-village-bugs .frame")).to_be_in_viewport(ratio=0.95)


def test_every_lesson_can_be_walked_to_its_end(visit, effort):
    """The quick run takes every sixth. tests/teaching checks what all of them say."""
    user = visit("/lessons")
    for lesson in current_course().lessons[:: 6 if effort == 1 else 1]:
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
            if step.address.model.text:
                user.write(step.solution.text)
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
