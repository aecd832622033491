"""When the browser cannot solve, the server draws; and when the server is away, the browser does."""

import pytest
from playwright.sync_api import expect

from tests.browser.dragging import end_of, ready, slide, wait_for_end

SLOW = pytest.mark.slow


def assert_the_server_draws(user, link, name, plot, column):
    value = slide(user, name, 0.5, 0.8)
    end = end_of(link, column, **{name: value})
    assert end != pytest.approx(end_of(link, column), rel=0.03)
    wait_for_end(user, plot, end)
    assert not user.page.evaluate("chagas.state.previews")
    assert user.text("#status") == ""
    user.page.mouse.up()
    assert user.settled().values[name] == value


def test_a_stiff_run_is_left_to_the_server_in_silence(user):
    link = "/control?b_t=100&alpha_t=1&beta_t=0.1&years=1000"
    assert_the_server_draws(ready(user, link), link, "N_t", "control-animals", "I_t")


@pytest.mark.parametrize(
    "worker",
    [
        "class { constructor() { throw new Error('forbidden'); } }",
        pytest.param("class extends Worker { constructor() { super('/healthz', { type: 'module' }); } }", marks=SLOW),
        pytest.param("class extends Worker { postMessage() {} }", marks=SLOW),
    ],
    ids=["forbidden", "not loaded", "silent"],
)
def test_without_a_worker_a_slow_model_is_left_to_the_server(user, worker):
    user.page.add_init_script(f"window.Worker = {worker}")
    assert_the_server_draws(
        ready(user, "/stages?years=4&a_N=0.01"), "stages?years=4&a_N=0.01", "a_N", "stages-people", "N_i"
    )
    user.errors[:] = [error for error in user.errors if "MIME type" not in error]


def test_a_worker_that_starts_late_takes_the_drag_back_from_the_server(user):
    late = "class extends Worker { postMessage(order) { window.started.then(() => super.postMessage(order)); } }"
    user.page.add_init_script(f"window.started = new Promise((start) => (window.start = start)); Worker = {late}")
    page = ready(user, "/stages?years=1").page
    slide(user, "a_N", 0.5, 0.8)
    page.wait_for_function("() => !chagas.state.previews")
    page.context.set_offline(True)
    try:
        page.mouse.move(100, user.row("a_N").get_by_role("slider").bounding_box()["y"] + 10)
        page.evaluate("start()")
        page.wait_for_function("() => chagas.state.previews", timeout=10_000)
    finally:
        page.context.set_offline(False)
    page.mouse.up()
    user.settled().errors[:] = [error for error in user.errors if "net::ERR_" not in error]


@pytest.mark.parametrize("lost", [pytest.param("preview.mjs", marks=SLOW), "kernel.mjs", "models/village.mjs"])
def test_without_one_of_its_scripts_the_server_draws(user, lost):
    user.page.route(f"**/_live/*/{lost}", lambda route: route.abort())
    assert_the_server_draws(user.open("/village"), "village", "K_house", "village-bugs", "V_i")
    user.errors[:] = [error for error in user.errors if "net::ERR_" not in error]


def test_with_the_server_away_the_curves_move_and_the_page_says_what_is_out_of_date(user):
    page = ready(user, "/village").page
    page.context.set_offline(True)
    try:
        value = slide(user, "K_house", 0.5, 0.8)
        page.mouse.up()
        expect(page.locator("#status")).to_contain_text("The curves still follow the sliders, but the verdict")
        wait_for_end(user, "village-bugs", end_of("village", "V_i", K_house=value))
        expect(page.locator("#plot-village-bugs .frame")).to_have_css("opacity", "1")
        expect(page.locator("#plot-small-map")).to_have_css("opacity", "0.4")
    finally:
        page.context.set_offline(False)
    assert user.settled().values["K_house"] == value
    assert user.text("#status") == ""
    user.errors[:] = [error for error in user.errors if "net::ERR_" not in error]
