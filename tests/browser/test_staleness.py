"""Whatever was computed for other values than the sliders' is pale, and the page says what the network does.

The limits in seconds are checked on the page's own clock, which the tests move, so a slow machine changes nothing.
"""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from chagas import Scenario, analyse
from chagas.text.numerals import show_against
from scripts.harness import wait_until
from tests.browser.cable import Cable
from tests.browser.dragging import ready, slide
from tests.browser.visitor import Visitor
from tests.own_models import SIR
from tests.support import views_of, views_of_text

AT_FULL_STRENGTH = Path(__file__).with_name("results.js").read_text("utf-8").rstrip().removesuffix(";")
# Holds up the answers on some channels, as a busy server does.
HOLD = """(channels) => { const send = (window.realFetch ??= fetch), released = new Promise((done) => (window.letGo = done));
    window.held = [];
    window.fetch = async (url, options) => {
        if (channels.some((name) => options?.body?.startsWith(`{"output":"${name}-`))) { held.push(options); await released; }
        return send(url, options); }; }"""
FAIL = """(times) => { const send = fetch;
    window.fetch = (...request) => (times-- > 0 ? Promise.reject(new TypeError('dropped')) : send(...request)); }"""
OWN = Scenario.from_text(SIR["ours"])


@pytest.fixture
def clocked(optimising, server):
    """Opens a link in a page whose clock the test can move."""
    context = optimising.browser.new_context(viewport={"width": 1366, "height": 768})
    context.clock.install()
    visitors = []

    def opened(link, site=server.url):
        visitors.append(Visitor(context, site))
        return ready(visitors[-1], link)

    yield opened
    context.close()
    assert [error for visitor in visitors for error in visitor.errors if "net::ERR_" not in error] == []


@pytest.fixture
def cable(server):
    relay = Cable(server.port)
    yield relay
    relay.close()


def stop_the_clock(page):
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 30)


def move(user, name, value):
    """As a slider does: it writes its box, and sends the number."""
    box = user.row(name).locator("input[type=text]")
    box.evaluate("(box, [name, value]) => { box.value = value; chagas.edit([[name, value]]); }", [name, value])
    return user


def not_in(shown, truth):
    texts = sorted(set(shown["texts"]) - set(truth["texts"]))
    true_ends = {name: pytest.approx(end, rel=0.02, abs=1e-6) for name, end in truth["ends"].items()}
    return texts + [name for name, end in shown["ends"].items() if end != true_ends.get(name)]


def stale_at_full_strength(user, link, name, channels):
    """Moves a slider away, and then back while the answers are held up. The first picture is then the truth."""
    page = user.go(link).page
    usual = user.values[name]
    truth = page.evaluate(AT_FULL_STRENGTH)
    assert not_in(move(user, name, usual * 3).settled().page.evaluate(AT_FULL_STRENGTH), truth), link
    page.evaluate(HOLD, channels)
    move(user, name, usual)
    if "page" not in channels:
        page.wait_for_function("() => chagas.state.pending.length === 0")
    page.clock.fast_forward(1000)
    try:  # The browser's own curves are drawn a moment later. Stale results would stay for ever.
        wait_until(lambda: not not_in(page.evaluate(AT_FULL_STRENGTH), truth), seconds=15)
        return []
    except TimeoutError:
        return not_in(page.evaluate(AT_FULL_STRENGTH), truth)
    finally:
        page.evaluate("letGo()")


def short(links):
    return [f"{link}&years=3" for link in links]


@pytest.mark.parametrize(
    ("links", "name"),
    [
        pytest.param(short(views_of("village")), "d_m", id="village"),
        pytest.param(short(views_of("control")), "mu_v", id="control", marks=pytest.mark.slow),
        pytest.param(short(views_of("blowfly")), "d_m", id="blowfly", marks=pytest.mark.slow),
        pytest.param(short(views_of("sylvatic")), "lambda_v", id="sylvatic", marks=pytest.mark.slow),
        pytest.param(short(views_of("stages")), "d_A", id="stages", marks=pytest.mark.slow),
        pytest.param(views_of_text(SIR["ours"]), "beta", id="own", marks=pytest.mark.slow),
        pytest.param(short(["/village?d_m@1=0.05&pin1=village?tau=3"]), "d_m", id="compared"),
        pytest.param(short(["/village?lesson=delay&reveal=1"]), "tau", id="lesson"),
    ],
)
def test_in_every_view_what_awaits_an_answer_is_pale_within_a_second(clocked, links, name):
    user = clocked(links[0])
    found = {link: stale_at_full_strength(user, link, name, ["page", "later"]) for link in links}
    assert {link: stale for link, stale in found.items() if stale} == {}


def test_a_slow_part_that_waits_alone_is_pale_and_the_rest_is_not(clocked):
    user = clocked("/village?tab=explore&grid=5&x=d_h")
    assert stale_at_full_strength(user, "/village?tab=explore&grid=5&x=d_h", "d_m", ["later"]) == []
    expect(user.page.locator("#verdict .sentence")).to_have_css("opacity", "1")


@pytest.mark.parametrize("seconds", [2, 30])
def test_a_hanging_connection_is_noticed_and_the_page_catches_up_within_five_seconds(clocked, cable, seconds):
    user = clocked("/village?tab=stability&d_h=0.04", cable.url)
    page = user.page
    stop_the_clock(page)
    cable.hang()
    move(user, "tau", 90)
    page.clock.run_for(min(seconds, 5) * 1000)
    if seconds > 5:
        expect(page.locator("#status")).to_contain_text("The server cannot be reached")
        page.clock.run_for((seconds - 5) * 1000)
    cable.mend()
    for _ in range(10):  # Each half second, whatever can be answered is.
        page.clock.run_for(500)
        cable.wait_until_quiet()
    page.wait_for_function("() => chagas.state.link.includes('tau=90')", polling=50)
    page.clock.resume()
    assert user.settled().text("#status") == ""
    assert page.evaluate("document.body.dataset.stale") == ""


@pytest.mark.parametrize("failures", [0, 1])
def test_a_slow_answer_is_waited_for_and_not_called_a_broken_connection(clocked, failures):
    user = clocked("/village?tab=equations")
    page = user.page
    stop_the_clock(page)
    page.evaluate(HOLD, ["page"])
    page.evaluate(FAIL, failures)
    move(user, "tau", 90)
    page.clock.run_for(400)
    for _ in range(14):
        with page.expect_request_finished(lambda request: "probe-answer" in (request.post_data or "")):
            page.clock.run_for(800)
    expect(page.locator("#status")).to_contain_text("still computing")
    assert page.evaluate("held[0].signal.aborted") is False
    page.evaluate("letGo()")
    page.clock.resume()
    assert user.settled().values["tau"] == 90


@pytest.mark.parametrize(("link", "name", "number"), [("/village", "d_m", "R"), (OWN.link, "beta", "R_0")])
def test_offline_the_key_numbers_the_address_and_share_follow_the_slider(clocked, link, name, number):
    user = clocked(link)
    page = user.page
    page.context.set_offline(True)
    value = slide(user, name, 0.5, 0.8)
    page.mouse.up()
    expect(page).to_have_url(re.compile(f"[?&]{name}={value}$"))
    wanted = show_against(analyse(user.address.scenario).numbers[number])
    expect(page.locator(".numbers .followed b").first).to_have_text(wanted)
    expect(page.locator("#verdict .sentence")).to_have_css("opacity", "0.4")
    expect(page.locator(".numbers .followed").first).to_have_css("opacity", "1")
    page.locator("[data-dialog=share]").click()
    expect(page.get_by_label("Link", exact=True)).to_have_value(page.url)


def test_a_plain_number_in_a_box_is_followed_without_the_server(clocked):
    user = clocked("/village")
    user.page.evaluate(HOLD, ["page"])
    for name, text in [("D_house", "5"), ("d_m", "0,005"), ("K_house", "1.500")]:
        user.row(name).locator("input[type=text]").fill(text)
        user.page.keyboard.press("Enter")
    expect(user.page).to_have_url(f"{user.site}/village?d_m=0.005&D_house=5")
    user.page.evaluate("letGo()")
    assert user.settled().values["K_house"] == 1500


def test_a_reload_keeps_the_moves_and_the_typed_values_that_had_no_answer(visit):
    user = ready(visit("/village"), "/village")
    user.page.evaluate(HOLD, ["page"])
    move(user, "tau", 90)
    box = user.row("d_m").locator("input[type=text]")
    box.fill("1/200")
    box.press("Enter")
    user.page.reload()
    assert user.settled().address.link == "/village?d_m=0.005&tau=90"


def test_a_reload_of_another_link_that_did_not_start_opens_that_link(visit):
    user = visit("/village?d_h=0.09")
    page = user.page
    page.route("**/control?*", lambda route: route.fulfill(body="Bad gateway", content_type="text/html"), times=1)
    page.goto(f"{user.site}/control?mu_v=0.004")
    page.reload()
    assert user.settled().address.link == "/control?mu_v=0.004"


def test_after_a_bad_value_a_good_move_of_another_slider_makes_the_picture_current(visit):
    user = visit("/village").type("d_m", "many")
    expect(user.page.locator("#plot-village-bugs .frame")).to_have_css("opacity", "0.4")
    assert "Out of date" in user.text("#status")
    move(user, "tau", 30).settled()
    expect(user.page.locator("#plot-village-bugs .frame")).to_have_css("opacity", "1")
    assert user.text("#status") == ""
    expect(user.row("d_m").get_by_role("alert")).to_be_visible()
