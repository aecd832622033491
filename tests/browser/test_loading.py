"""A network that drops or holds back one of the page's files, and a browser that lacks what the page needs."""

import pytest
from playwright.sync_api import expect

from scripts.harness import fetch

PLOTLY = "**/_plotly/*"
FAULTS = {
    "dropped": lambda route: route.abort(),
    "refused by a proxy": lambda route: route.fulfill(status=502, body="Bad gateway"),
    "empty": lambda route: route.fulfill(content_type="text/javascript", body=""),
}


@pytest.fixture
def arriving(visit):
    """A user who has not opened the page yet. What the browser says of a failed download is expected."""
    user = visit(None)
    yield user
    user.errors[:] = [error for error in user.errors if "Failed to load resource" not in error]


def test_the_verdict_and_the_sliders_do_not_wait_for_plotly(arriving):
    held, page = [], arriving.page
    page.route(PLOTLY, lambda route: held.append(route))
    page.goto(f"{arriving.site}/village", wait_until="commit")
    arriving.row("d_h").locator("input[type=text]").fill("0.09")
    page.keyboard.press("Enter")
    expect(page.locator("#verdict")).to_contain_text("cycle around 35,500")
    expect(page.locator("#plot-village-bugs")).to_contain_text("Loading the plots")
    held[0].continue_()
    assert max(arriving.settled().curve("village-bugs", "All bugs")["y"]) > 35_500
    assert "Loading the plots" not in arriving.text("main")


@pytest.mark.parametrize("fault", FAULTS)
def test_when_plotly_fails_to_load_the_page_says_so_and_tries_again(arriving, fault):
    page = arriving.page
    page.route(PLOTLY, FAULTS[fault])
    page.goto(f"{arriving.site}/village")
    expect(page.locator("#status")).to_contain_text("The plots could not be loaded", timeout=30_000)
    page.get_by_role("button", name="Stability").click()  # this closes plots that were never drawn
    page.unroute(PLOTLY)
    assert arriving.settled().page.locator("#plot-map .main-svg").first.is_visible()
    assert arriving.text("#status") == ""


@pytest.mark.parametrize("file", ["**/react-dom@*", "**/50-slider.js*", "**/theme.css*", "**/_dash-layout"])
def test_when_any_other_file_fails_to_load_the_page_says_so_and_tries_again(arriving, file):
    page = arriving.page
    page.route(file, FAULTS["refused by a proxy"])
    page.goto(f"{arriving.site}/village?d_h=0.09&lang=es")
    expect(page.get_by_text("Una parte de la página no se cargó")).to_be_visible(timeout=30_000)
    with page.expect_navigation():
        page.unroute(file)
    arriving.errors.clear()  # scripts that needed the missing one have thrown
    assert "35.500" in arriving.settled().text("#verdict")
    expect(page.get_by_text("Una parte de la página no se cargó")).to_be_hidden()


def test_a_file_that_never_loads_is_tried_at_growing_intervals(arriving):
    page, pauses = arriving.page, []
    page.route("**/theme.css*", FAULTS["dropped"])
    page.expose_function("paused", lambda pause: pauses.append(pause))
    page.add_init_script("""const later = setTimeout;
        window.setTimeout = (act, time, ...more) =>
            String(act).includes('reload') ? paused(time).then(() => time < 30000 && act()) : later(act, time, ...more);""")
    page.goto(f"{arriving.site}/village", wait_until="commit")
    while len(pauses) < 5:
        page.wait_for_event("request")
    assert pauses == [2000, 4000, 8000, 16000, 32000]
    arriving.errors.clear()


@pytest.mark.parametrize("lacking", ["MathMLElement", "HTMLDialogElement", None])
def test_a_browser_below_the_floor_is_told_that_it_is_too_old(arriving, lacking):
    arriving.page.add_init_script(f"delete window.{lacking}")
    notice = arriving.open("/village").page.get_by_text("This browser is too old")
    assert notice.is_visible() == bool(lacking)


def test_the_notices_come_in_the_language_of_the_link(server):
    assert "Este navegador é antigo demais" in fetch(f"{server.url}/village?lang=pt").read().decode()
