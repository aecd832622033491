import pytest

from scripts.harness import Server, chromium
from tests.browser.visitor import Visitor


@pytest.fixture(scope="session")
def server():
    with Server() as running:
        yield running
    assert "Traceback" not in running.log()


@pytest.fixture(scope="session")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture
def visit(browser, server):
    """Opens a link, if one is given, in a browser of its own. Any console error, or request to another host, fails the test."""
    visitors = []

    def opened(link, site=server.url, **options):
        visitors.append(Visitor(browser.new_context(**{"viewport": {"width": 1366, "height": 768}, **options}), site))
        return visitors[-1].open(link) if link else visitors[-1]

    yield opened
    for visitor in visitors:
        visitor.page.context.close()
    assert [error for visitor in visitors for error in visitor.errors] == []
