"""A network that drops or holds back one of the page's files, and a browser that lacks what the page needs."""

import math

import numpy as np
import pytest
from playwright.sync_api import expect

from chagas import Scenario
from scripts.harness import fetch
from tests.browser.dragging import end_of, slide, wait_for_end
from tests.browser.visitor import PHONE
from tests.own_models import SIR

PLOTLY = "**/_plotly/*"
SOLVER = "**/_live/**"
# For each line of the stand-ins or of Plotly, points along it in the window's pixels; and the middle of each text.
DRAWING = """() => {
    const lines = {};
    for (const graph of document.querySelectorAll('#results .graph')) {
        const indexOf = (path) => path.dataset.trace ?? path.closest('.trace').__data__[0].trace.index;
        for (const path of graph.querySelectorAll('.stand-in [data-trace], .js-line')) {
            const matrix = path.getScreenCTM();
            for (const piece of path.getAttribute('d').split('M').slice(1)) {
                const points = piece.split('L').map((point) => new DOMPoint(...point.split(',').map(parseFloat)));
                const pixels = points.map((point) => point.matrixTransform(matrix)).map(({ x, y }) => [x, y]);
                (lines[`${graph.closest('figure').id} ${indexOf(path)}`] ??= []).push(pixels);
            }
        }
    }
    const texts = [...document.querySelectorAll('#results .graph text')]
        .filter((text) => text.textContent && text.getBoundingClientRect().width)
        .map((text) => [text.closest('figure').id, text.textContent.replaceAll('\\u200b', ''), text.getBoundingClientRect()])
        .map(([plot, words, box]) => [plot, words, box.x + box.width / 2, box.y + box.height / 2]);
    const frames = [...document.querySelectorAll('#results figure')]
        .map((figure) => [figure.id, figure.querySelector('.graph').getBoundingClientRect().toJSON()]);
    return { lines, texts, frames: Object.fromEntries(frames) };
}"""
# Whether the stand-in's last curve ends at a given height, read off its path.
STAND_IN_ENDS_AT = """(wanted) => {
    const graph = document.querySelector('#plot-village-bugs .graph');
    const index = graph.drawing.props.figure.data.findLastIndex((trace) => trace.meta === 'curve');
    const line = graph.querySelector(`.stand-in [data-trace="${index}"]`);
    const { area, yaxis } = graph.drawing.axes();
    const share = (area.bottom - line.getPointAtLength(line.getTotalLength()).y) / (area.bottom - area.top);
    return Math.abs((share * yaxis.range[1]) / wanted - 1) < 0.01;
}"""
STANDING_IN = """() => window.chagas?.state.link && chagas.idle() && document.querySelector('#later[aria-busy=false]')
    && [...document.querySelectorAll('.graph')].every((graph) => !graph.offsetParent || graph.querySelector('.stand-in'))"""
NOTE_FIRST_CURVES = """new MutationObserver(() => {
    if (document.querySelector('.stand-in')) window.firstCurves ??= performance.now();
}).observe(document, { childList: true, subtree: true })"""
FAULTS = {
    "dropped": lambda route: route.abort(),
    "refused by a proxy": lambda route: route.fulfill(status=502, body="Bad gateway"),
    "empty": lambda route: route.fulfill(content_type="text/javascript", body=""),
}


def hold_back(page, files):
    """Keep some downloads waiting. Return the function that lets them go."""
    held = []
    page.route(files, lambda route: held.append(route))

    def release():
        page.route(files, lambda route: route.continue_())
        for route in held:
            route.continue_()

    return release


@pytest.fixture
def arriving(visit):
    """A user who has not opened the page yet. What the browser says of a failed download is expected."""
    user = visit(None)
    yield user
    user.page.close()  # or a later attempt could fail after the errors are sifted
    user.errors[:] = [error for error in user.errors if "Failed to load resource" not in error]


def test_the_verdict_and_the_sliders_do_not_wait_for_plotly(arriving):
    page = arriving.page
    release = hold_back(page, PLOTLY)
    page.goto(f"{arriving.site}/village", wait_until="commit")
    arriving.row("d_h").locator("input[type=text]").fill("0.09")
    page.keyboard.press("Enter")
    expect(page.locator("#verdict")).to_contain_text("cycle around 35,500")
    page.evaluate("chagas.go('sylvatic')")
    expect(page.locator("#plot-species")).to_contain_text("Loading the plots")  # the stand-in draws no bars
    page.evaluate("chagas.go('village?d_h=0.09')")
    release()
    assert max(arriving.settled().curve("village-bugs", "All bugs")["y"]) > 35_500
    assert "Loading the plots" not in arriving.text("main")


def test_the_first_curves_come_with_the_verdict_after_at_most_25_requests(arriving):
    page = arriving.page
    page.add_init_script(NOTE_FIRST_CURVES)
    release = hold_back(page, PLOTLY)
    page.goto(f"{arriving.site}/village", wait_until="commit")
    expect(page.locator("#plot-village-bugs .stand-in")).to_contain_text("All bugs 24,600", timeout=30_000)
    release()
    starts = arriving.settled().page.evaluate("performance.getEntriesByType('resource').map((file) => file.startTime)")
    first_curves = page.evaluate("firstCurves")
    assert 1 + sum(start < first_curves for start in starts) <= 25  # with the page itself


def test_plotly_is_asked_for_after_what_a_drag_needs(arriving):
    page = arriving.page
    page.goto(f"{arriving.site}/village")
    files = arriving.settled().page.evaluate("performance.getEntriesByType('resource').map((file) => file.toJSON())")
    (plotly,) = [file for file in files if "/_plotly/" in file["name"]]
    for needed in ("/_dash-update-component", "/kernel.mjs", "/models/village.mjs"):
        assert min(file["responseEnd"] for file in files if needed in file["name"]) <= plotly["startTime"], needed


@pytest.mark.parametrize("drawn_by", ["browser", "server"])
def test_the_first_curves_follow_a_drag_and_plotly_takes_over_within_it(arriving, drawn_by):
    page = arriving.page
    release = hold_back(page, PLOTLY)
    if drawn_by == "server":
        page.route(SOLVER, FAULTS["dropped"])
    page.goto(f"{arriving.site}/village", wait_until="commit")
    page.locator("#plot-village-bugs .stand-in").wait_for()
    if drawn_by == "browser":
        page.wait_for_function("() => chagas.preview?.isReady()")
        answer = hold_back(page, "**/_dash-update-component")
    end = end_of("village", "V_i", K_house=slide(arriving, "K_house", 0.5, 0.8))
    assert end != pytest.approx(end_of("village", "V_i"), rel=0.03)
    page.wait_for_function(STAND_IN_ENDS_AT, arg=end)
    release()
    expect(page.locator("#plot-village-bugs .stand-in")).to_have_count(0, timeout=30_000)
    wait_for_end(arriving, "village-bugs", end)
    page.mouse.up()
    if drawn_by == "browser":
        answer()
    arriving.settled()


def furthest_from(pieces, others, frame):
    """The greatest distance from a visible corner of one broken line to the other, in pixels."""
    corners = np.concatenate(pieces)
    x, y = corners.T
    corners = corners[(frame["left"] < x) & (x < frame["right"]) & (frame["top"] < y) & (y < frame["bottom"])]
    starts = np.concatenate([piece[:-1] or piece for piece in others])
    steps = np.concatenate([piece[1:] or piece for piece in others]) - starts
    offsets = corners[:, None] - starts
    shares = ((offsets * steps).sum(axis=2) / np.maximum((steps**2).sum(axis=1), 1e-12)).clip(0, 1)
    return np.linalg.norm(offsets - shares[..., None] * steps, axis=2).min(axis=1).max(initial=0)


@pytest.mark.parametrize(
    ("link", "device"),
    [
        ("/village?d_h=0.09&d_m@30=0.01&d_m@35=0.00327&pin1=village", {}),
        ("/stages?years=2&lang=es", PHONE),
        pytest.param("/village?d_m@10=0.05&scale=log&K_house=900000", {}, marks=pytest.mark.slow),
        pytest.param("/control?tab=control&lang=pt", {}, marks=pytest.mark.slow),
        pytest.param(Scenario.from_text(SIR["ours"]).link, {"color_scheme": "dark"}, marks=pytest.mark.slow, id="own"),
        pytest.param("/blowfly", {"viewport": {"width": 1920, "height": 1080}}, marks=pytest.mark.slow),
    ],
)
def test_plotly_puts_the_curves_and_their_words_where_the_stand_in_had_them(visit, link, device):
    user = visit(None, **device)
    page = user.page
    release = hold_back(page, PLOTLY)
    page.goto(user.site + link, wait_until="commit")
    page.wait_for_function(STANDING_IN)
    before = page.evaluate(DRAWING)
    release()
    after = user.settled().page.evaluate(DRAWING)
    assert page.locator(".stand-in").count() == 0
    assert user.text("#notices") == ""
    assert before["lines"].keys() == after["lines"].keys() != set()
    for name, pieces in before["lines"].items():
        frame = after["frames"][name.split()[0]]
        assert furthest_from(after["lines"][name], pieces, frame) < 1, name
        assert furthest_from(pieces, after["lines"][name], frame) < 1, name
    assert sorted(text[:2] for text in before["texts"]) == sorted(text[:2] for text in after["texts"])
    for plot, words, *place in after["texts"]:
        assert min(math.dist(place, text[2:]) for text in before["texts"] if text[:2] == [plot, words]) < 3, words


def test_if_plotly_never_arrives_the_curves_and_the_map_still_work(arriving):
    page = arriving.page
    page.route(PLOTLY, FAULTS["dropped"])
    page.goto(f"{arriving.site}/village")
    expect(page.locator("#status")).to_contain_text("The plots could not be loaded", timeout=30_000)
    steady = page.locator('#plot-village-bugs .stand-in [class*="tracesteady"] path')
    expect(steady).to_have_count(2)
    expect(steady.first).to_have_attribute("stroke-dasharray", "2px,3px")
    page.locator("#plot-small-map .stand-in text", has_text="Bugs cycle").click()
    expect(page.locator("#verdict")).to_contain_text("cycle around")
    expect(page.locator("#plot-village-bugs")).not_to_contain_text("All bugs 24,600")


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


@pytest.mark.parametrize("file", ["**/react-dom@*", "**/_bundle/*.js", "**/_bundle/*.css", "**/_dash-layout"])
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
    page.route("**/_bundle/*.css", FAULTS["dropped"])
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
