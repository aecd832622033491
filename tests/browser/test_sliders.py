import pytest
from playwright.sync_api import expect

from chagas import simulate
from chagas.models.registry import MODELS
from chagas.scenarios.ranges import current_value
from scripts.harness import CLASS_HOST, Server
from tests.browser.visitor import PHONE

# The height of the end of a drawn curve, read off the SVG and its axis.
DRAWN_END = """(id) => { const graph = document.querySelector(id), line = [...graph.querySelectorAll('.js-line')].at(-1);
    return graph._fullLayout.yaxis.p2c(line.getPointAtLength(line.getTotalLength()).y); }"""

SHAPES = """(id) => [...document.querySelectorAll(`${id} :is(.js-line, .point)`)]
    .map((shape) => shape.getAttribute('d') + shape.getAttribute('transform')).join()"""
WATCH_PLOTLY = """(id) => { window.redraws = 0; document.querySelector(id).on('plotly_react', () => redraws++); }"""


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.slow] if model.slow else []) for name, model in MODELS.items()]
)
def test_every_slider_reaches_the_scenario(visit, name):
    user = visit(f"/{name}?years=2&tab=fit")
    user.page.evaluate("document.querySelectorAll('details').forEach((group) => (group.open = true))")
    for key in MODELS[name].variables.keys() - {dial.name for dial in MODELS[name].axes}:
        slider, link = user.row(key).locator("input[type=range]"), user.page.evaluate("chagas.state.link")
        before = current_value(user.address.scenario.from_link(link), key)
        slider.press("ArrowRight" if slider.input_value() == "0" else "ArrowLeft")
        moved = user.page.wait_for_function(
            "(link) => chagas.state.link !== link && chagas.state.link", arg=link
        ).json_value()
        assert current_value(user.address.scenario.from_link(moved), key) != before, key
    assert user.settled().page.url.endswith(moved)


def test_a_drag_is_drawn_live_and_ends_with_its_last_values_curves_inside_the_axes(visit):
    user = visit("/village")
    page, entries = user.page, user.page.evaluate("history.length")
    box = user.row("K_house").locator("input[type=range]").bounding_box()
    page.mouse.move(box["x"] + 0.62 * box["width"], box["y"] + 10)
    page.mouse.down()
    for share in (0.55, 0.5, 0.95):
        page.mouse.move(box["x"] + share * box["width"], box["y"] + 10, steps=6)
        link = page.wait_for_function(
            "() => !chagas.state.unsent.size && !chagas.flying() && chagas.state.link"
        ).json_value()
        wanted = simulate(user.address.scenario.from_link(link))["V_i"].iloc[-1]
        page.wait_for_function(
            f"([id, y]) => Math.abs(({DRAWN_END})(id) / y - 1) < 0.02", arg=["#plot-village-bugs .graph", wanted]
        )
    page.mouse.up()
    table = simulate(user.settled().address.scenario)
    assert user.values["K_house"] > 3000 and page.evaluate("history.length") == entries
    assert user.curve("village-bugs", "All bugs")["y"][-1] == pytest.approx(table["V"].iloc[-1], rel=1e-4)
    assert table["V"].max() < user.y_range("village-bugs")[1] < 1.5 * table["V"].max()


@pytest.mark.parametrize(
    ("link", "name", "plot"),
    [
        ("/village", "b_h", "village-people"),
        ("/control", "mu_v", "control-bugs"),
        ("/village?tab=stability&x=tau&y=d_h", "tau", "map"),
    ],
)
def test_a_drag_moves_curves_and_markers_without_plotly(visit, link, name, plot):
    user = visit(f"{link}{'&' if '?' in link else '?'}hold=1")
    page, slider = user.page, user.row(name).get_by_role("slider")
    box, share = slider.bounding_box(), int(slider.input_value()) / int(slider.get_attribute("max"))
    x, y = box["x"] + 8 + share * (box["width"] - 16), box["y"] + 10
    page.mouse.move(x, y)
    page.mouse.down()
    page.evaluate(WATCH_PLOTLY, f"#plot-{plot} .graph")
    for step in range(1, 6):
        before = page.evaluate(SHAPES, f"#plot-{plot}")
        page.mouse.move(x - 2 * step, y)
        page.wait_for_function(f"([id, before]) => ({SHAPES})(id) !== before", arg=[f"#plot-{plot}", before])
    assert page.evaluate("redraws") == 0
    page.mouse.up()
    assert user.settled().page.evaluate("redraws") > 0


def test_the_rough_picture_of_a_drag_is_made_exact_on_release(visit):
    user, sent = visit("/village"), []
    user.page.on(
        "request", lambda request: request.post_data and sent.append(request.post_data_json["inputs"][0]["value"])
    )
    box = user.row("d_m").get_by_role("slider").bounding_box()
    user.page.mouse.move(box["x"] + 60, box["y"] + 10)
    user.page.mouse.down()
    user.page.wait_for_function("() => chagas.state.link.includes('d_m') && !chagas.state.unsent.size")
    user.page.mouse.up()
    user.settled()
    assert [request["rough"] for request in sent if "rough" in request] == [True, False]


def test_the_note_on_a_value_that_a_drag_lowered_outlasts_the_drag(visit):
    user = visit("/village")
    box = user.row("D_house").get_by_role("slider").bounding_box()
    user.page.mouse.move(box["x"] + 2, box["y"] + 10)
    user.page.mouse.down()
    expect(user.row("D_house")).to_contain_text("lowered to 0")
    user.page.mouse.up()
    assert "lowered to 0" in user.settled().row("D_house").inner_text()


def test_a_plot_keeps_its_clipping_and_fetches_nothing_when_the_address_changes(visit):
    user, fetched = visit("/village/?hold=1"), []
    user.page.on("request", lambda request: "/_live/" in request.url or fetched.append(request.method))
    user.type("K_house", "2000").type("d_m", "0.004")
    assert set(fetched) == {"POST"}
    assert user.page.locator(".graph [clip-path]").first.get_attribute("clip-path").startswith("url(#")
    assert user.press("Wild cycle", "link").page.url == f"{user.site}/sylvatic"


def test_a_link_escaped_by_a_course_site_opens_whole(visit):
    user = visit("/village?d_h=0.09&#038;years=3.")
    assert user.page.url.endswith("/village?d_h=0.09&years=3")
    assert user.text("#notices") == ""
    assert user.open("/lessons/delay/2?utm_source=x&#038;lang=es).").page.url.endswith("lesson=delay&step=2&lang=es")


def test_a_box_shows_what_it_understood_and_nothing_else_is_rounded(visit):
    user = visit("/village?d_h=0.0123456789012").type("b_h", "4,2 × 10⁻⁷").type("K_house", "90.000")
    assert user.page.url.endswith("?d_h=0.0123456789012&K_house=90000&b_h=4.2e-7")
    expect(user.row("K_house").locator("input[type=text]")).to_have_value("90000")
    expect(user.row("K_house").get_by_role("slider")).to_have_attribute("aria-valuetext", "90000 per house")
    user.press("Reset Room for bugs")
    assert user.values["K_house"] == 500


def test_a_bad_value_is_explained_at_its_row_and_the_picture_is_marked_out_of_date(visit):
    user = visit("/village?tau=30").type("d_m", "fast")
    assert "0 to 100" in user.row("d_m").inner_text() and "Out of date" in user.text("#status")
    assert user.page.url.endswith("?tau=30") and user.curve("village-bugs", "All bugs")
    assert user.type("d_m", "1/200").text("#status") == "" and user.values["d_m"] == 0.005


def test_a_lowered_value_is_said_at_its_row_and_beside_the_slider_that_caused_it(visit):
    user = visit("/village")
    user.row("D_house").get_by_role("slider").press("Home")
    assert user.settled().values["D_i_0"] == 0 and "lowered to 0" in user.row("D_house").inner_text()
    user.page.get_by_role("searchbox").fill("dogs start")
    assert "lowered to 0" in user.row("D_i_0").inner_text() and not user.row("d_h").is_visible()


def test_a_map_click_moves_the_sliders_and_so_do_the_arrow_keys(visit):
    user = visit("/village?tab=stability").press("The cusp").click_plot("map", 0.3, 0.4)
    assert (user.values["A"], user.values["E"]) == pytest.approx((489, 0.2), rel=0.04) and "Two futures" in user.text(
        "#verdict"
    )
    before = user.values["E"]
    user.page.locator("#plot-map .frame").press("ArrowUp")
    assert user.settled().values["E"] == pytest.approx(before + 0.0125, abs=0.001)


def test_reload_back_and_forward(visit):
    user = visit("/village").type("tau", "33")
    user.page.get_by_label("Preset").select_option("futures")
    user.settled().press("Stability").press("Control measures", "link")
    for wanted in ("preset=futures&tab=stability", "preset=futures&pin1", "/village?tau=33"):
        user.page.go_back()
        assert wanted in user.settled().page.evaluate("chagas.state.link")
    expect(user.row("tau").locator("input[type=text]")).to_have_value("33")
    user.page.go_forward()
    user.settled().page.reload()
    assert "Two futures" in user.settled().text("#verdict")


def test_share_works_on_plain_http_and_opens_the_same_picture_elsewhere(visit, server):
    user = visit("/control", site=f"http://{CLASS_HOST}:{server.port}").type("mu_v", "0,011").press("Pin").press("Log")
    assert user.page.evaluate("navigator.clipboard === undefined")
    user.press("Share")
    link = user.page.get_by_label("Link", exact=True).input_value()
    assert (
        link == user.page.url and "Copied." in user.text("#dialog") and "this computer only" not in user.text("#dialog")
    )
    assert user.page.get_by_alt_text("QR code").evaluate("(picture) => picture.complete && picture.width > 0")
    user.press("Close").page.get_by_role("searchbox").press("Control+v")
    assert user.page.get_by_role("searchbox").input_value() == link
    other = visit(link.removeprefix(user.site))
    assert other.curve("control-bugs", "Infected bugs") == user.curve("control-bugs", "Infected bugs")
    assert "this computer only" in other.press("Share").text("#dialog")


def test_a_bad_link_explains_itself(visit):
    user = visit("/village?d_h=0.09&tua=3&d_m=<b>x</b>")
    assert "Did you mean tau?" in user.text("#notices") and "<b>x</b>" in user.text("#notices")
    assert "cycle" in user.text("#verdict") and user.page.url.endswith("/village?d_h=0.09")


def test_zoom_and_held_axes_survive_a_slider_move(visit):
    user = visit("/village")
    box = user.page.locator("#plot-village-bugs .nsewdrag").bounding_box()
    user.page.mouse.move(box["x"] + 20, box["y"] + 30)
    user.page.mouse.down()
    user.page.mouse.move(box["x"] + 200, box["y"] + 120, steps=4)
    user.page.mouse.up()
    expect(user.page.get_by_role("button", name="Reset zoom")).to_be_visible()
    zoomed = user.settled().y_range("village-bugs")
    assert user.type("K_house", "2000").y_range("village-bugs") == zoomed
    held = user.press("Reset zoom").press("Hold axes").y_range("village-bugs")
    assert held[1] > 90000 and user.type("K_house", "500").y_range("village-bugs") == held


@pytest.mark.slow
def test_the_page_recovers_after_the_server_restarts(visit):
    with Server(CHAGAS_WORKERS="1") as own:
        user = visit("/village?tau=30", site=own.url)
        own.stop()
        user.row("d_h").locator("input[type=text]").fill("0.09")
        user.page.keyboard.press("Enter")
        expect(user.page.locator("#status")).to_contain_text("cannot be reached")
        own.start()
        assert "cycle" in user.settled().text("#verdict") and user.text("#status") == ""
        assert user.page.url.endswith("?d_h=0.09&tau=30")
    user.errors[:] = [error for error in user.errors if "net::ERR_" not in error]


def test_the_runs_length_is_beside_the_plots_and_follows_its_slider(visit):
    user = visit("/village")
    box = user.page.locator("#toolbar").get_by_label("Years")
    assert user.enter(box, "12").values["years"] == 12
    assert user.open("/village?years=7").page.locator("#toolbar").get_by_label("Years").input_value() == "7"


def test_a_phone_opens_on_sliders(visit):
    user = visit("/village", **PHONE)
    bottoms = [user.row(name).locator(".track").bounding_box() for name in ("d_h", "d_m", "tau")]
    assert max(box["y"] + box["height"] for box in bottoms) <= PHONE["viewport"]["height"]
