import pytest
from playwright.sync_api import sync_playwright

from scripts.harness import Server, launch_options
from tests.browser.visitor import Visitor

LAPTOP = {"viewport": {"width": 1366, "height": 768}}
# A test's page does not live long enough for optimised code to repay its compiling.
UNOPTIMISED = "--js-flags=--no-maglev --no-opt"


@pytest.fixture(scope="session")
def server():
    with Server(CHAGAS_WORKERS="1") as running:
        yield running
    assert "Traceback" not in running.log()


@pytest.fixture(scope="session")
def playwright():
    with sync_playwright() as running:
        yield running


@pytest.fixture(scope="session")
def browser(playwright):
    return playwright.chromium.launch(**launch_options(UNOPTIMISED))


@pytest.fixture(scope="session")
def returning(playwright, tmp_path_factory):
    """A laptop with a cache on disk, which opens the page in half the time."""
    folder = tmp_path_factory.mktemp("profile")
    return playwright.chromium.launch_persistent_context(folder, **launch_options(UNOPTIMISED), **LAPTOP)


@pytest.fixture
def visit(browser, returning, server):
    """Opens a link, if one is given, with nothing stored. Any console error, or request to another host, fails."""
    visitors = []

    def opened(link, site=server.url, **options):
        is_usual = link and site == server.url and not options and not visitors
        visitor = Visitor(returning if is_usual else browser.new_context(**LAPTOP | options), site)
        visitors.append(visitor)
        if is_usual:
            stored = {"origin": site, "storageTypes": "local_storage,indexeddb"}
            returning.new_cdp_session(visitor.page).send("Storage.clearDataForOrigin", stored)
        return visitor.open(link) if link else visitor

    yield opened
    for page in (visitor.page for visitor in visitors):
        (page if page.context is returning else page.context).close()
    assert [error for visitor in visitors for error in visitor.errors] == []


@pytest.fixture(scope="session")
def optimising(playwright):
    """The other tests' browser compiles no hot code, and would give up on `stages`."""
    return playwright.chromium.launch(**launch_options()).new_context(**LAPTOP)


@pytest.fixture
def user(optimising, server):
    """For the tests of the browser's own solver."""
    visitor = Visitor(optimising, server.url)
    yield visitor
    visitor.page.close()
    assert visitor.errors == []
