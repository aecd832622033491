"""A user's words may be as long as the limits allow, with no space to break a line at."""

import re
from urllib.parse import quote

import pytest

from chagas import Scenario
from tests.browser.test_every_view import faults
from tests.browser.test_tables import choose
from tests.browser.visitor import SIZES
from tests.support import views_of_text

LABEL = ("Wolbachia" * 9)[:80]
HOSTS, CASES, CONTACT, RECOVERY, TOTAL = (f"{'Mammalian' * 3}{letter}" for letter in "SIbgN")
TEXT = f"""# {LABEL}
d{HOSTS}/dt = 10 - {CONTACT} * {HOSTS} * {CASES} / 1000 - 0.01 * {HOSTS}  # S{LABEL}
d{CASES}/dt = {CONTACT} * {HOSTS} * {CASES} / 1000 - {RECOVERY} * {CASES}
output({TOTAL}) = {HOSTS} + {CASES}  # N{LABEL}
R_0 = {CONTACT} / {RECOVERY}
{CONTACT} = 0.3  # b{LABEL}
{RECOVERY} = 0.1
{HOSTS}(0) = 990
{CASES}(0) = 10
"""
OWN = Scenario.from_text(TEXT).link
PINNED = f"/village?title={LABEL}&pin1={quote(f'village?tau=3&title={LABEL}', safe='')}"


def overflows(user):
    """A box of free text scrolls, as any does."""
    return [fault for fault in faults(user.page, with_axe=False) if fault != f"“{LABEL}” is cut off in its box"]


@pytest.mark.parametrize("size", SIZES)
def test_long_labels_stay_within_the_view(visit, size, effort):
    links = [f"{OWN}&{CONTACT}@0.5=0.1", f"{OWN}&tab=explore&tool=elasticities", PINNED]
    if effort > 1:
        links += [*views_of_text(TEXT), f"{PINNED}&tab=explore&tool=ages", f"/village?{LABEL}=1&d_h={LABEL}"]
    user = visit("/village?tab=fit", **SIZES[size])
    found = {"a table": overflows(choose(user, f"year,{LABEL},All bugs\n1,2,3\n2,3,4\n".encode(), f"{LABEL}.csv"))}
    found |= {link[-50:]: overflows(user.go(link)) for link in links}
    assert {place: each for place, each in found.items() if each} == {}


def test_a_curves_long_label_is_shortened_and_keeps_its_number(visit):
    label = visit(OWN).page.locator("#view .textpoint").first.text_content()
    assert re.fullmatch(r"SWolbachia\w*…\w+… 33\d", label)
