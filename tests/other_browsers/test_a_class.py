"""What a student does in a first class, in Firefox, WebKit and Chromium 109."""

import io
import subprocess

import numpy as np
import pandas as pd
import pytest

from chagas import Scenario, simulate
from scripts.harness import wait_until

pytestmark = pytest.mark.other_browsers

BUGS_INFECTED, PEOPLE, DOGS = (0xC2, 0x3B, 0x0C), (0x0B, 0x62, 0xA8), (0x00, 0x77, 0x5C)
ENDEMIC_REGION, KNOB = (0xF8, 0xCD, 0xB7), (0x5B, 0x61, 0x6B)


def pixels_of(path):
    from PIL import Image

    return np.array(Image.open(path).convert("RGB"), dtype=int)


def in_colour(pixels, colour):
    return np.abs(pixels - colour).max(axis=-1) < 25


def scenario_of(student):
    return Scenario.from_link(student.evaluate("location.href"))


def last_point(student, plot, name):
    return student.evaluate(f"{student.find(f'#plot-{plot} .graph')}.data.find((t) => t.name === {name!r}).y.at(-1)")


def test_the_first_screen_is_in_colour(student):
    pixels = pixels_of(student.open("/village").photograph("first-screen"))
    for selector, colour in {
        "#plot-village-bugs .graph": BUGS_INFECTED,
        "#plot-village-people .graph": PEOPLE,
        "#plot-village-dogs .graph": DOGS,
        "#plot-small-map .graph": ENDEMIC_REGION,
        "[data-parameter=d_h] .track": KNOB,
    }.items():
        box = {side: round(at) for side, at in student.box(selector).items()}
        assert box["bottom"] <= len(pixels), selector
        assert in_colour(pixels[box["top"] : box["bottom"], box["left"] : box["right"]], colour).sum() > 100, selector
    assert "settle at 24,600" in student.text("#verdict")
    assert "too old" not in student.text("body")


def test_a_drag_moves_the_curves(student):
    track = "[data-parameter=d_h] input[type=range]"
    student.open("/village").browser.press([student.point(track, share) for share in np.linspace(0.35, 0.9, 12)])
    scenario = scenario_of(student.settled())
    assert scenario.values["d_h"] > 0.09
    assert "cycle" in student.text("#verdict")
    assert last_point(student, "village-bugs", "All bugs") == pytest.approx(simulate(scenario)["V"].iloc[-1], rel=0.01)
    student.photograph("drag")


@pytest.mark.parametrize(
    ("link", "name", "value"),
    [("village?years=50", "K_house", 900), ("stages?years=3", "a_N", 0.1)],
    ids=["page", "worker"],
)
def test_the_browser_solves_with_no_answer(student, link, name, value):
    student.open(f"/{link}")
    wait_until(lambda: student.evaluate("chagas.preview?.isReady()"), 30)
    student.evaluate(f"void (window.fetch = () => new Promise(() => null), chagas.edit([['{name}', {value}]]))")
    scenario = Scenario.from_link(f"{link}&{name}={value}")
    wanted = pytest.approx(simulate(scenario)["N_i"].iloc[-1], rel=1e-3)
    assert simulate(Scenario.from_link(link))["N_i"].iloc[-1] != wanted
    wait_until(lambda: last_point(student, f"{scenario.model}-people", "Infected people") == wanted, 30)


def test_a_click_on_the_map_moves_the_sliders(student):
    student.open("/village?tab=stability&x=tau&y=d_h&xrange=0:100&yrange=0:0.2").click("#plot-map .nsewdrag", 0.6, 0.25)
    values = scenario_of(student).values
    assert (values["tau"], values["d_h"]) == pytest.approx((60, 0.15), rel=0.02)
    student.photograph("map")


def test_a_click_on_the_seasons_moves_the_nearest_one(student):
    student.open("/stages?years=3").evaluate(f"{student.find('#plot-seasons')}.scrollIntoView()")
    student.settled().click("#plot-seasons .nsewdrag", 0.26, 0.5)
    assert scenario_of(student).values["b_winter"] == pytest.approx(0.25, abs=0.01)


def test_a_typed_value_is_read(student):
    box = "[data-parameter=d_h] input[type=text]"
    student.open("/village").evaluate(f"{student.find(box)}.value = ''")
    student.browser.enter(box, "0,09")
    assert scenario_of(student.settled()) == Scenario("village", d_h=0.09)
    assert "cycle around 35,500" in student.text("#verdict")


def test_the_equations_are_typeset(student):
    student.open("/village").click("#tabs [data-edits*=equations]")
    top, bottom = (student.box(f".equation mfrac > :{which}-child") for which in ("first", "last"))
    assert top["bottom"] <= bottom["top"] + 1
    student.photograph("equations")


@pytest.mark.parametrize("units", ["theta", "own"])
def test_the_levers_stand_level(student, units):
    tops = student.open(f"/control?tab=control&units={units}").evaluate(
        "[...document.querySelectorAll('.lever .plot:last-child .frame')].map((it) => it.getBoundingClientRect().top)"
    )
    assert tops == pytest.approx([tops[0]] * 3, abs=1)
    student.photograph("levers")


def test_an_upload_is_drawn(student, tmp_path):
    (tmp_path / "counts.csv").write_text("day,V\n0,30000\n100,27000\n400,25000\n")
    student.open("/village?tab=fit").browser.choose_file("input[type=file]", tmp_path / "counts.csv")
    student.wait_for(student.find("#plot-observed-0")).settled()
    assert last_point(student, "observed-0", "V") == 25000
    student.photograph("upload")


def test_share_shows_the_link(student):
    student.open("/village?d_h=0.09").click("[data-dialog=share]").wait_for(student.find("#window[open] .qr"))
    assert student.evaluate(f"{student.find('#dialog input')}.value") == f"{student.site}/village?d_h=0.09"
    student.wait_for(f"{student.find('#dialog [role=status]')}.innerText === 'Copied.'")
    student.photograph("share")


def test_an_export_holds_the_trajectories(student):
    student.open("/village?years=3").click("[data-dialog=export]").wait_for(student.find("#window[open] [data-export]"))
    student.photograph("export")
    student.click("[data-export=csv]").wait_for("watched.saved.length")
    student.evaluate("void watched.saved[0].text().then((text) => (watched.text = text))")
    saved = pd.read_csv(io.StringIO(student.wait_for("watched.text").evaluate("watched.text")), index_col="day")
    assert saved["V"].tolist() == pytest.approx(simulate(Scenario("village", years=3))["V"].tolist())


@pytest.mark.parametrize("browser_and_name", ["firefox"], indirect=True)
def test_a_printed_page_gives_each_plot_its_own_place(student):
    printed = student.keep("printed.pdf", student.open("/village").browser.printed())
    subprocess.run(["pdftoppm", "-png", "-r", "96", "-singlefile", printed, printed.with_suffix("")], check=True)
    pixels = pixels_of(printed.with_suffix(".png"))
    left, right = np.array_split(pixels, 2, axis=1)
    for colour, own_half, other_half in [
        (BUGS_INFECTED, left, right),
        (DOGS, left, right),
        (ENDEMIC_REGION, right, left),
    ]:
        assert (own_half == colour).all(axis=-1).sum() > 100
        assert (other_half == colour).all(axis=-1).sum() == 0
    student.settled().wait_for(f"{student.find('.main-svg')}.clientWidth === {student.find('.graph')}.clientWidth")
