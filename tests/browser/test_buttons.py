"""A button acts once for a double click, however fast the server answers, and on what was typed just before."""

import pytest
from playwright.sync_api import expect

CONTROL = "/village?years=20&tab=control"
PINNED = "/village?tau=5&pin1=village?tau=1&pin2=village?tau=2"


def click_twice(user, button, *, is_answered_between):
    button.scroll_into_view_if_needed()
    box = button.bounding_box()
    mouse = user.page.mouse
    mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    for count in (1, 2):
        mouse.down(click_count=count)
        mouse.up(click_count=count)
        if is_answered_between:
            user.settled()
    return user.settled().address


@pytest.mark.parametrize("is_answered_between", [False, True])
def test_a_double_click_pins_removes_or_starts_a_campaign_once(visit, is_answered_between):
    user = visit("/village?tau=5")
    pin = user.page.locator("[data-edits*='\"pin\"']").first
    assert len(click_twice(user, pin, is_answered_between=is_answered_between).pins) == 1

    remove = user.go(PINNED).page.locator("[data-edits*='remove_pin']").first
    assert len(click_twice(user, remove, is_answered_between=is_answered_between).pins) == 1

    campaign = user.go(CONTROL).page.get_by_role("button", name="Try a campaign").first
    campaign.click()
    once = user.settled().address.link
    user.go(CONTROL)
    assert click_twice(user, campaign, is_answered_between=is_answered_between).link == once


def test_after_a_title_is_typed_the_embeds_copy_gives_the_embed_with_that_title(visit):
    user = visit("/village?tau=5", permissions=["clipboard-read", "clipboard-write"])
    page = user.page
    page.locator("[data-dialog=share]").click()
    user.settled()
    page.get_by_label("A title to show with it").fill("Week 3")
    page.locator("#window").get_by_role("button", name="Copy").last.click()
    user.settled()
    expect(page.locator("#window .copyable").last).to_contain_text("Copied.")
    copied = page.evaluate("navigator.clipboard.readText()")
    assert copied.startswith(f'<iframe src="{user.site}/village?tau=5&amp;title=Week%203&amp;embed=1"')


def test_a_model_opens_again_as_it_was_left_in_the_present_language(visit):
    user = visit(f"{PINNED}&lang=en").press("Wild cycle", "link")
    assert user.address.link == "/sylvatic?lang=en"
    user.page.get_by_label("Language").select_option("es")
    user.settled().page.reload()
    user.settled().page.locator(".models a").first.click()
    assert user.settled().address.link == f"{PINNED}&lang=es"
