"""Holds a slider, and reads what is drawn meanwhile."""

from chagas import Scenario, simulate
from chagas.scenarios.scenario import varied

# The end of a plot's last curve, read off the SVG and its axes.
DRAWN_END = """(id) => { const graph = document.querySelector(`#plot-${id} .graph`), { xaxis, yaxis } = graph._fullLayout;
    const { uid } = graph._fullData.findLast((trace) => trace.meta === 'curve'), line = graph.querySelector(`.trace${uid} .js-line`);
    const { x, y } = line.getPointAtLength(line.getTotalLength());
    return [xaxis.p2c(x), yaxis.p2c(y)]; }"""


def ready(user, link):
    user.open(link).page.wait_for_function("() => chagas.preview?.isReady()")
    return user


def slide(user, name, *shares):
    """Presses, moves, and holds on. Gives the value in the slider's box."""
    slider = user.row(name).get_by_role("slider")
    slider.scroll_into_view_if_needed()
    box = slider.bounding_box()
    first, *later = [(box["x"] + share * box["width"], box["y"] + 10) for share in shares]
    user.page.mouse.move(*first)
    user.page.mouse.down()
    for point in later:
        user.page.mouse.move(*point, steps=4)
    return float(user.row(name).locator("input[type=text]").input_value().replace(",", "."))


def wait_for_end(user, plot, height, axis=1):
    close = f"([id, wanted]) => Math.abs(({DRAWN_END})(id)[{axis}] / wanted - 1) < 0.01"
    user.page.wait_for_function(close, arg=[plot, float(height)], timeout=10_000)


def end_of(link, column, **values):
    return simulate(varied(Scenario.from_link(link), values))[column].iloc[-1]
