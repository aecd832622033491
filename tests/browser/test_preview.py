"""While a slider moves the browser draws, and at rest the server's picture takes over."""

import random

import numpy as np
import pytest
from playwright.sync_api import expect

from chagas.models.registry import MODELS
from chagas.text.numerals import show
from tests.browser.dragging import DRAWN_END, end_of, ready, slide, wait_for_end

# Each of the page's requests waits until it is let through.
GATE = """() => { const send = fetch; window.gate = { isShut: true, waiting: [], answers: [] };
    window.fetch = async (...request) => { if (gate.isShut) await new Promise((done) => gate.waiting.push(done));
        const response = await send(...request);
        if (request[1].body.includes('page-request')) gate.answers.push(await response.clone().json());
        return response; }; }"""
OPEN = "() => { gate.isShut = false; gate.waiting.splice(0).forEach((done) => done()); }"
# A real pointer would pause on a busy machine, and a pause rightly asks for the map.
WITHOUT_PAUSE = """async (slider) => { const began = performance.now();
    slider.dispatchEvent(new PointerEvent('pointerdown', { bubbles: true }));
    let moves = 0;
    const move = () => { slider.value = 80 + (moves++ % 40); slider.dispatchEvent(new Event('input', { bubbles: true })); };
    await new Promise((done) => setInterval(() => (move(), gate.answers.length >= 3 && done()), 16));
    return (performance.now() - began) / 1000; }"""
PICTURE = """() => [verdict.innerText, document.getElementById('view').innerText, ...[...document.querySelectorAll('#view .graph')].map((graph) =>
    [graph._fullLayout.xaxis.range, graph._fullLayout.yaxis.range, [...graph.querySelectorAll('.js-line')].map((line) => line.getAttribute('d'))])]"""
MARKER = "(id) => document.querySelector(`#plot-${id} .graph`).data.find((trace) => trace.meta === 'marker').x[0]"


def assert_as_if_opened_afresh(user):
    after_the_drag = user.settled().page.evaluate(PICTURE)
    user.page.reload()
    user.page.locator("#view .graph").first.wait_for()  # a stored table is read after the first answer
    assert after_the_drag == user.settled().page.evaluate(PICTURE)


@pytest.mark.parametrize(
    ("link", "name", "plot", "column"),
    [
        ("/village?d_m@10=0.012&d_m@20=0.002&pin1=village?tau=3", "K_house", "village-bugs", "V_i"),
        ("/control?scale=log", "N_t", "control-bugs", "I_v"),
        ("/blowfly", "b", "blowfly-people", "N_i"),
        ("/stages?years=4&a_N=0.01", "a_N", "stages-people", "N_i"),
        ("/village?tab=explore&tool=phase", "K_house", "phase", "V"),
    ],
)
def test_curves_follow_a_drag_with_no_answer_and_the_servers_replace_them(user, link, name, plot, column):
    page = ready(user, link).page
    page.evaluate(GATE)
    value = slide(user, name, 0.5, 0.3, 0.85)
    end = end_of(link, column, **{name: value})
    assert end != pytest.approx(end_of(link, column), rel=0.03)
    wait_for_end(user, plot, end)
    if plot != "phase":
        expect(page.locator(f"#plot-{plot}")).to_contain_text(show(end))
    expect(page.locator("#verdict .sentence")).to_have_css("opacity", "0.4")
    page.evaluate(OPEN)
    page.wait_for_function("() => !chagas.state.unsent.size")
    expect(page.locator("#verdict .sentence")).to_have_css("opacity", "1")
    wait_for_end(user, plot, end)
    page.mouse.up()
    assert user.settled().values[name] == value
    assert_as_if_opened_afresh(user)


def test_the_curve_over_a_users_data_follows_and_the_score_comes_from_the_server(user):
    page = ready(user, "/village?years=9&tab=fit").page
    page.locator("#upload button").first.click()
    score = page.locator("#view .lead")
    expect(score).to_contain_text("R²")
    before = user.settled().text("#view .lead")
    year, _height = page.evaluate(DRAWN_END, "observed-0")
    (curve,) = page.evaluate("document.querySelector('#plot-observed-0 .graph').drawing.props.recipe.curves")
    page.evaluate(GATE)
    value = slide(user, "K_house", 0.5, 0.9)
    wait_for_end(user, "observed-0", end_of("village", curve["part"], K_house=value, years=year))
    assert score.inner_text() == before
    page.evaluate(OPEN)
    expect(score).not_to_have_text(before)
    page.mouse.up()
    assert_as_if_opened_afresh(user)


@pytest.mark.parametrize(
    ("link", "name", "plot", "reading"),
    [
        ("/village", "d_h", "small-map", lambda value: value / 0.00327),
        ("/control?tab=explore", "mu_v", "sweep", lambda value: value),
        ("/control?tab=control", "mu_v", "mu_v-share", lambda value: 1 / value),
    ],
    ids=["map", "sweep", "control"],
)
def test_markers_follow_a_drag_with_no_answer(user, link, name, plot, reading):
    ready(user, link).page.evaluate(GATE)
    wanted = reading(slide(user, name, 0.3, 0.6))
    user.page.wait_for_function(f"([id, x]) => Math.abs(({MARKER})(id) / x - 1) < 1e-9", arg=[plot, wanted])


def test_a_dragged_year_moves_its_handle_its_line_and_the_curves_with_no_answer(user):
    page = ready(user, "/control?mu_v@10=0.05").page
    page.evaluate(GATE)
    area = page.locator("#plot-control-people .nsewdrag").bounding_box()
    page.mouse.move(area["x"] + 0.2 * area["width"], area["y"] + 60)
    page.mouse.down()
    page.mouse.move(area["x"] + 0.6 * area["width"], area["y"] + 60, steps=6)
    handle = page.locator("#plot-control-people .handle").bounding_box()
    traces = {
        each.get("meta"): each for each in page.evaluate("document.querySelector('#plot-control-people .graph').data")
    }
    chronic = user.curve("control-people", "Chronic cases")
    assert handle["x"] + handle["width"] / 2 == pytest.approx(area["x"] + 0.6 * area["width"], abs=1.5)
    assert traces["changes"]["x"][0] == 30
    assert traces["change-words"]["x"][0] == pytest.approx(30, abs=0.1)
    assert chronic["y"][-1] == pytest.approx(end_of("control?mu_v@30=0.05", "I_c"), rel=1e-3)


def test_a_late_answer_never_draws_over_a_newer_position(user):
    page = ready(user, "/village?hold=1").page
    page.evaluate(GATE)
    slider = user.row("K_house").get_by_role("slider")
    slider.press("PageDown")
    slider.press("PageDown")
    newest = end_of("village", "V_i", K_house=float(user.row("K_house").locator("input[type=text]").input_value()))
    wait_for_end(user, "village-bugs", newest)
    verdict = user.text("#verdict")
    page.evaluate("gate.waiting.shift()()")
    expect(page.locator("#verdict")).not_to_have_text(verdict, use_inner_text=True)
    page.evaluate("document.querySelector('#plot-village-bugs .graph').drawing.turn")
    assert page.evaluate("chagas.state.unsent.size") == 1
    assert page.evaluate(DRAWN_END, "village-bugs")[1] == pytest.approx(newest, rel=0.01)


def test_a_drag_asks_a_few_times_a_second_for_no_curves_and_for_no_map(user):
    page = ready(user, "/village").page
    sent = []
    page.on("request", lambda request: request.post_data and sent.append(request.post_data_json["output"]))
    page.evaluate(GATE)
    page.evaluate(OPEN)
    seconds = user.row("K_house").get_by_role("slider").evaluate(WITHOUT_PAUSE)
    answers = page.evaluate("gate.answers.slice(0, 3)")
    assert set(sent) == {"page-answer.data"}
    assert len(answers) <= 4 * seconds
    assert "The bugs settle" in str(answers[-1])
    assert "'steady'" in str(answers[-1])
    assert "'figure'" not in str(answers)


@pytest.mark.parametrize(
    ("name", "cases"),
    [("village", 1), ("sylvatic", 1), *(pytest.param(name, 6, marks=pytest.mark.slow) for name in MODELS)],
)
def test_after_any_drag_the_picture_is_that_of_its_link(user, name, cases):
    draws = random.Random(name)
    model = MODELS[name]
    for _case in range(cases):
        view = draws.choice(["", "&show=percent", "&scale=log", "&tab=explore&tool=phase"])
        ready(user, f"/{name}?years=15{view}")
        for key in draws.sample([each for each in model.start_here if each in model.variables], 2):
            slide(user, key, *(draws.random() for _point in range(4)))
            user.page.mouse.up()
        assert_as_if_opened_afresh(user)


def test_a_curve_that_would_leave_its_axis_widens_it(user):
    ready(user, "/village").page.evaluate(GATE)
    wait_for_end(user, "village-bugs", end_of("village", "V_i", K_house=slide(user, "K_house", 0.6, 0.98)))
    assert np.max(user.curve("village-bugs", "All bugs")["y"]) < user.y_range("village-bugs")[1]
