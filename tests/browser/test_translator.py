"""A page under a browser's own translator must go on saying what an untouched page says."""

import re
from pathlib import Path

from playwright.sync_api import expect

from chagas.models.registry import MODELS
from tests.browser.test_tables import TABLE, choose
from tests.support import views_of

TRANSLATOR = Path(__file__).with_name("translator.js").read_text("utf-8")
# Plotly's own text is left out, as its ticks depend on the order of the drawings.
TEXT = """() => { const page = document.getElementById('page').cloneNode(true);
    page.querySelectorAll('.graph').forEach((graph) => graph.remove());
    return page.textContent; }"""


def going(link):
    return lambda user: user.page.evaluate("(link) => chagas.go(link.slice(1))", link)


def clicking(selector):
    return lambda user: user.page.locator(selector).first.click()


def with_other_values(link):
    """The same view again, so that its texts are updated in place."""
    model = MODELS[link[1:].partition("?")[0]]
    return f"{link}&{model.focus.parameter}={3 * model.defaults[model.focus.parameter]}"


def steps(models, every):
    yield "another model", clicking("#header .models a[href=control]")
    for link in (f"{link}&years=3" for name in models for link in views_of(name)[::every]):
        yield link, going(link)
        yield f"{link} with other values", going(with_other_values(link))
    for link in ["/sylvatic?tab=stability", "/stages?years=3", "/village?tab=lessons", "/village?tab=papers"]:
        yield link, going(link)
    yield "a lesson", going("/control?lesson=control")
    yield "a prediction", clicking(".options a")
    yield "the next step", clicking(".next")
    yield "a bad link", going("/village?oops=1&d_m@10=0.012&pin1=village?tau=3&tab=stability")
    yield "a typed value", lambda user: user.type("d_h", "0.09")
    yield "a bad value", lambda user: user.type("d_m", "fast")
    yield "a lowered value", lambda user: user.type("D_house", "0")
    yield "help", clicking("[data-parameter=tau] [aria-expanded]")
    yield "a plot's table", clicking("#plot-map [aria-expanded]")
    yield "a click on the map", lambda user: user.click_plot("map", 0.3, 0.4)
    yield "another language", lambda user: user.page.locator("#header select").last.select_option("es")
    yield "the Fit tab", going("/village?years=3&tab=fit")
    yield "a table with a question", lambda user: choose(user, TABLE)
    yield "another table", lambda user: choose(user, b"day,V\n1,5\n2,7\n", "other.csv")
    yield "the export dialog", clicking("[data-dialog=export]")


def steps_in_the_editor():
    yield "the built-in equations", going("/village?tab=equations")
    yield "a copy", clicking("#toolbar .primary")
    yield "a mistake in a text", lambda user: user.write("dx/dt = -k * x")
    yield "another mistake", lambda user: user.write("dx/dt = -k * x\nx(0) = 1")
    yield "a new model", lambda user: user.write("# Decay\ndx/dt = -k * x\nx(0) = 1\nk = 0.1\nspare = 2 * x")


def text_of(user):
    """Without the translator's marks, and the random id of a table."""
    return re.sub(r"[⟦⟧]|own-table=\w+", "", user.settled().page.evaluate(TEXT))


def test_every_view_of_a_translated_page_says_what_an_untouched_one_says(visit, effort):
    translated, untouched = visit("/village"), visit("/village")
    translated.page.evaluate(TRANSLATOR)
    tour = [*steps_in_the_editor(), *steps(MODELS, every=1)] if effort > 1 else steps(["village"], every=4)
    for place, act in tour:
        act(translated)
        act(untouched)
        assert text_of(translated) == text_of(untouched), place
        assert translated.errors == [], place


def test_text_that_has_changed_is_translated_again(visit):
    user = visit("/village?tab=stability")
    user.page.evaluate(TRANSLATOR)
    user.type("d_h", "0.09")
    expect(user.page.locator("#verdict .sentence")).to_have_text(
        "⟦The bugs never settle: they cycle around 35,500 on average, between 33,800 and 37,200. In the long run the infection stays.⟧"
    )
    expect(user.page.locator("#verdict .numbers")).to_contain_text("⟦27.5⟧")
