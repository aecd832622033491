"""Every view at both sizes: no text is crowded, nothing scrolls sideways, and axe finds no fault."""

from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from chagas import Scenario
from chagas.models.registry import MODELS
from chagas.text.language import LANGUAGES, catalogue
from tests.browser.visitor import SIZES, SMALL_PHONE
from tests.own_models import LORENZ, ROSS, SIR, WEEKLY, WINDOW
from tests.support import PRESETS, views_of, views_of_text

WCAG = {"runOnly": {"type": "tag", "values": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]}}
OTHER_VIEWS = [
    "/village?tab=lessons",
    "/village?tab=papers",
    "/village?d_m@10=0.012&pin1=village?tau=3&oops=1&title=A%20title",
    "/control?lesson=control",
    "/control?lesson=control&step=3",
    "/control?tab=explore&y=q",
    "/control?mu_v@20=0.03&q@20=0.9&mu_v@22=0.005&N_nt@48=90000",
    "/village?tab=stability&map=infection",
    "/control?mu_v@20=0.03&mu_v@30=0.005&tab=explore&tool=ensemble&samples=24",  # long numbers on its axes
    "/sylvatic?phi=0.01&tab=explore&tool=ensemble&samples=24",
    "/village?embed=1",  # last, since the links that follow would stay embedded
]
RARER_VIEWS = [
    "/village?years=5&d_m@1=0.05&d_m@2=0.00327",
    "/village?years=5&d_m@1=0.05&d_m@2=0.00327&tab=explore&outcome=bugs_die_out&grid=5&samples=10",
    "/village?d_m@10=0.012&d_m@40=0.003&tab=explore&tool=ages&pin1=village",
    "/village?years=200&tab=explore&x=P_VN&outcome=under_five&grid=9",
]
TOO_WIDE = """() => [document.documentElement, ...document.querySelectorAll('#scroller, #controls, #header, #top, #window[open]')]
    .filter((part) => part.scrollWidth > part.clientWidth + 1 || part.getBoundingClientRect().right > visualViewport.width + 1)
    .map((part) => part.id || part.tagName)"""
LOOK = Path(__file__).with_name("crowding.js").read_text("utf-8").rstrip().removesuffix(";")
LONGEST = max(LANGUAGES, key=lambda language: sum(map(len, catalogue(language).values())))
# The other models' views are of the same kinds as the village's, but for these.
OWN_PANELS = [
    "/sylvatic?tab=trajectories",
    "/sylvatic?tab=stability",
    "/stages?tab=trajectories",
    "/stages?tab=equations",
]
# Most of axe's time goes on the sliders, so it passes over those that it has seen just as they are.
AXE = """async (options) => {
    const seen = (window.seenSliders ??= new Set()), sliders = sidebar.innerHTML;
    const exclude = seen.has(sliders) ? ['#sidebar'] : [];
    if (!document.querySelector('dialog[open]') && sidebar.offsetParent) seen.add(sliders);
    return (await axe.run({ exclude }, options)).violations; }"""
SHOW_ALL = "(open) => document.querySelectorAll('details:not([open]), [data-shut]').forEach((it) => it.toggleAttribute('data-shut', it.open = open))"


def violations(page):
    """Axe is added to a page once, and describes only what fails."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(Axe().axe_script)
    found = page.evaluate(AXE, WCAG | {"resultTypes": ["violations"]})
    return [f"{violation['id']}: {node['html'][:160]}" for violation in found for node in violation["nodes"][:2]]


def faults(page, *, with_axe):
    """Closed groups are opened for the look at their text."""
    page.evaluate(SHOW_ALL, True)
    found = page.evaluate(LOOK) + page.evaluate(TOO_WIDE)
    page.evaluate(SHOW_ALL, False)
    return found + (violations(page) if with_axe else [])


def shortened(link):
    return f"{link}&years=1" if link.startswith("/stages?tab") else link


def faults_in(user, links, for_axe=()):
    found = {}
    for link in links:
        found[link] = faults(user.go(shortened(link)).page, with_axe=link in for_axe)
        assert "oops" in link or user.text("#notices") == ""
    return {link: each for link, each in found.items() if each}


def in_use(user):
    """Stops at a fit, at some help, and at each window."""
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


def device(size, effort):
    """The quick run has a light laptop in English and a dark phone in the longest language, and the slow one swaps."""
    is_plain = (size == "laptop") == (effort == 1)
    return SIZES[size] | ({} if is_plain else {"color_scheme": "dark", "locale": LONGEST})


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("name", MODELS)
def test_every_view_of_every_model(visit, name, size, effort):
    links = views_of(name)
    for_axe = links if (name, size) == ("village", "laptop") or effort > 1 else OWN_PANELS
    assert faults_in(visit("/village", **device(size, effort)), links, for_axe) == {}


@pytest.mark.parametrize("size", SIZES)
def test_the_other_pages_and_the_windows(visit, size, effort):
    user = visit("/village", **device(size, effort))
    links = RARER_VIEWS + OTHER_VIEWS if effort > 1 else OTHER_VIEWS
    with_axe = effort > 1 or size == "phone"
    assert faults_in(user, links, for_axe=[link for link in links if with_axe and "ensemble" not in link]) == {}
    for place in in_use(user):
        assert faults(user.page, with_axe=with_axe) == [], place


@pytest.mark.parametrize("size", SIZES)
def test_the_views_of_a_users_own_model(visit, size, effort):
    texts = [ROSS["ours"], SIR["ours"], LORENZ["odin"], WINDOW["ours"], WEEKLY, Scenario("village").text]
    links = [link for text in texts for link in views_of_text(text)]
    editors = [link for link in links if link.endswith("tab=equations")]
    if effort == 1:
        links = [links[0], editors[0]]
    assert faults_in(visit("/village", **device(size, effort)), links, for_axe=editors) == {}


@pytest.mark.slow
@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("name", MODELS)
def test_every_view_of_every_preset_in_the_longest_language(visit, name, size):
    views = [link.partition("?")[2] for link in views_of(name)]
    presets = [each.viewing(tab="", tool="", lang=LONGEST).link for each in PRESETS.values() if each.model.name == name]
    if MODELS[name].slow:  # its experiments would take most of the time
        views = [view if view == "tab=trajectories" else f"{view}&years=3" for view in views]
    links = [f"{preset}&{view}" for preset in presets for view in views]
    assert faults_in(visit("/village", **SIZES[size]), links) == {}


@pytest.mark.slow
@pytest.mark.parametrize("language", sorted(LANGUAGES.keys() - {"en", LONGEST}))
def test_every_view_on_a_phone_in_the_remaining_languages(visit, language):
    links = [link for name in MODELS for link in views_of(name)]
    assert faults_in(visit("/village", locale=language, **SMALL_PHONE), links + OTHER_VIEWS) == {}


@pytest.mark.slow
def test_nothing_scrolls_sideways_at_200_percent_zoom(visit):
    user = visit("/village", viewport={"width": 683, "height": 384}, locale="pt")
    for link in [*(link for name in MODELS for link in views_of(name)), *OWN_PANELS, *OTHER_VIEWS]:
        assert user.go(shortened(link)).page.evaluate(TOO_WIDE) == [], link
    for place in in_use(user):
        assert user.page.evaluate(TOO_WIDE) == [], place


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
