import pytest

import chagas
from tests.browser.visitor import PHONE

MARKER = "(id) => document.querySelector(`#plot-${id} .graph`).data.find((t) => t.meta === 'marker').x[0]"


def area_of(user, plot):
    return user.page.locator(f"#plot-{plot} .nsewdrag").bounding_box()


@pytest.mark.parametrize("link", ["/control?tab=control", "/village?tab=control"])
def test_all_three_levers_are_on_the_first_screen(visit, link):
    frames = (
        visit(link)
        .page.locator(".measures .frame")
        .evaluate_all("(all) => all.map((it) => it.getBoundingClientRect())")
    )
    assert len(frames) == 6
    assert max(frame["bottom"] for frame in frames) <= 768
    assert min(frame["height"] for frame in frames) >= 160


def test_a_button_goes_to_the_least_that_is_enough(visit):
    user = visit("/control?tab=control").press("Go there: 34.3 days")
    assert user.values["mu_v"] == 0.029155
    assert "dies out" in user.text("#verdict")
    assert "The goal is met" in user.text(".statement")


def test_a_goal_is_typed_and_kept_in_the_link(visit):
    user = visit("/control?tab=control").press("At most…")
    user.enter(user.page.get_by_label("% of people infected"), "2,5 %")
    assert user.address.view["goal"] == "2.5"
    enough = chagas.measures(user.address.scenario, goal=2.5).attrs["needs"][0]["enough"]
    assert f"must live {1 / enough:.3g} days" in user.text(".statement")
    user.enter(user.page.get_by_label("% of people infected"), "200")
    assert "from 0 to 100" in user.text("#toolbar .error")


def test_the_marker_follows_its_slider_in_the_levers_own_units(visit):
    user = visit("/control?tab=control").type("mu_v", "0.02").type("q", "0.5")
    assert [user.page.evaluate(MARKER, plot) for plot in ("mu_v-number", "q-share", "mixes")] == [50, 50, 50]


def test_a_click_a_key_and_a_drag_in_a_plot_each_move_its_slider(visit):
    user = visit("/control?tab=control").click_plot("q-share", 0.7, 0.5)
    assert user.values["q"] == pytest.approx(0.7, abs=0.01)
    user.page.locator("#plot-q-share .frame").press("ArrowLeft")
    assert user.settled().values["q"] == pytest.approx(0.675, abs=0.01)
    box = area_of(user, "mu_v-number")
    entries = user.page.evaluate("history.length")
    user.page.mouse.move(box["x"] + 0.9 * box["width"], box["y"] + 40)
    user.page.mouse.down()
    user.page.mouse.move(box["x"] + 0.2 * box["width"], box["y"] + 400, steps=10)
    user.page.get_by_text("dies out").wait_for()
    user.page.mouse.up()
    assert 1 / user.settled().values["mu_v"] == pytest.approx(5 * 200**0.2, rel=0.03)
    assert user.page.evaluate("history.length") == entries


def test_a_click_on_the_map_moves_two_levers(visit):
    user = visit("/control?tab=control").press("Vector mortality + Treatment").click_plot("mixes", 0.5, 0.5)
    assert (1 / user.values["mu_v"], user.values["q"]) == pytest.approx((5 * 200**0.5, 0.5), rel=0.03)


def test_the_villages_chickens_are_a_switch_and_the_papers_table_is_one_click_away(visit):
    user = visit("/village?tab=control").press("Spread the bites")
    assert "Each house must keep" in user.text(".lever:nth-child(2)")
    assert "θ = 5" in user.press("Papers' θ").text("#later table")


def test_a_phone_shows_one_lever_at_a_time(visit):
    user = visit("/control?tab=control", **PHONE).press("Treatment")
    assert user.page.locator(".lever:visible h2").all_inner_texts() == ["Treatment"]
    assert user.curve("q-share", "People")["x"][-1] == 100
