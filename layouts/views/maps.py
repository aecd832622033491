"""Region maps, large on the Stability tab and small beside the trajectories."""

from collections.abc import Callable
from typing import Any

import numpy as np
from contourpy import contour_generator

from chagas.definition.model import Model
from chagas.definition.theory import Chart
from chagas.experiments.maps import MAP_KEYS, RegionMap
from chagas.scenarios.scenario import values_on_day_0
from chagas.stability.regions import Area
from chagas.text.language import _
from chagas.text.numerals import show
from layouts.panels import PANELS
from layouts.parts.components import Plot
from layouts.parts.figures import Part, click_key, line, parameter_axis, plot, words
from layouts.parts.scene import Scene, SlowPart
from layouts.parts.text import in_plot, plot_safe

_LEVELS = (0.01, 0.03, 0.1, 0.3, 2, 5, 10, 20, 50, 100)


def chosen_map(scene: Scene) -> RegionMap:
    return RegionMap.of(scene.address.scenario, **scene.address.options(*MAP_KEYS), grid=140)


def _charts(model: Model) -> tuple[Chart, ...]:
    return model.theory.charts if model.theory else ()


def _small_chart(model: Model) -> str | None:
    return next((chart.name for chart in _charts(model) if chart.beside_curves), None)


def _small_map(scene: Scene) -> RegionMap:
    return RegionMap.of(scene.address.scenario, _small_chart(scene.address.model), grid=44)


def _depends_on(drawn: RegionMap, scene: Scene) -> object:
    """A map does not change when only its own axes or the starting values move."""
    model = scene.address.model
    values = values_on_day_0(drawn.scenario)
    moved = [model.moved_by(a.name) for a in (drawn.x, drawn.y)]
    own = {names[0] for names in moved if len(names) == 1}
    others = [v for name, v in values.items() if name not in own and not getattr(model.inputs[name], "start", False)]
    return drawn.chart.name, drawn.x, drawn.y, others


def wrapped(text: str, width: int) -> str:
    lines = [""]
    for word in text.split():
        if lines[-1] and len(lines[-1]) + len(word) >= width:
            lines.append("")
        lines[-1] += f" {word}"
    return "<br>".join(plot_safe(each.strip()) for each in lines)


def _label(area: Area, small: bool) -> str:
    """A region too thin for words keeps its case, and the key below the map has the words."""
    case = f"<b>{plot_safe(area.region.case)}</b>" if area.region.case else ""
    if area.room < 0.055 or len(str(area.region.words)) > 330 * area.room:
        return "" if small else case
    return wrapped(str(area.region.words), round(110 * area.room) if area.room < 0.18 else 20) + (
        f"<br>{case}" if case else ""
    )


def _level_lines(drawn: RegionMap) -> list[Part]:
    xs, ys, values = drawn.levels(60)
    generator = contour_generator(xs, ys, np.nan_to_num(values, posinf=1e30))
    traces = []
    marks = []
    for level in _LEVELS:
        found: Any = generator.lines(level)
        for points in found:
            traces.append(line(points[:, 0], points[:, 1], "ink/30", width=0.75))
            if len(points) > 24:
                marks.append((*points[len(points) // 6], show(level)))
    if marks:
        x, y, texts = zip(*marks, strict=True)
        traces.append(words(x, y, texts, ["muted"] * len(marks), "middle center", 10))
    return traces


def _large_classes(model: Model) -> str:
    """Without a panel beside it, the map takes both columns."""
    return "tall map" if (model.name, "stability") in PANELS else "tall map across"


def region_plot(scene: Scene, drawn: RegionMap, areas: list[Area], small: bool) -> Plot:
    model = scene.address.model
    traces = []
    for area in areas:
        # One path with its holes: out to each ring and back, which the even-odd rule leaves unfilled.
        path = np.concatenate([np.vstack([ring, area.outlines[0][:1]]) for ring in area.outlines])
        traces.append(
            line(path[:, 0], path[:, 1], "paper", width=0, fill="toself", fillcolor=f"--region-{area.region.colour}")
        )
    edges = np.concatenate([np.vstack([ring, [np.nan, np.nan]]) for area in areas for ring in area.outlines])
    traces.append(line(edges[:, 0], edges[:, 1], "region-edge", width=1))
    if drawn.chart.contours:
        traces += [] if small else _level_lines(drawn)
        inner = [
            each
            for each in areas[0].outlines[0]
            if drawn.x.low < each[0] < drawn.x.high and drawn.y.low < each[1] < drawn.y.high
        ]
        if len(areas) > 1 and inner:
            x, y = inner[len(inner) * 3 // 4]
            traces.append(
                words([x], [y], [f"<b>{in_plot(f'${drawn.chart.contours}$')} = 1</b>"], ["ink"], "middle center")
            )
    labels = [_label(area, small) for area in areas]
    xs, ys = zip(*(area.centre for area in areas), strict=True)
    traces.append(
        words(
            xs,
            ys,
            labels,
            ["ink"] * len(areas),
            "middle center",
            11 if small else 12,
        )
    )
    regions = "; ".join(f"{area.region.words} {area.region.case}".strip() for area in areas)
    frame = {"fixedrange": True, "showgrid": False}
    y_axis = parameter_axis(model, drawn.y, **frame)
    if small:
        y_axis["title"]["text"] = y_axis["title"]["text"].replace(" (", "<br>(", 1)
    return plot(
        "small-map" if small else "map",
        _("Where you are on the map") if small else drawn.chart.title,
        _("The regions on this map: {regions}.", regions=regions),
        traces,
        parameter_axis(model, drawn.x, **frame),
        y_axis,
        layout={"margin": {"l": 76}} if small else {},
        className="" if small else _large_classes(model),
        clicks={"x": click_key(drawn.scenario, drawn.x.name), "y": click_key(drawn.scenario, drawn.y.name)},
        marker="point",
        rows=[[str(area.region.words), *map(show, area.centre)] for area in areas],
        legend=[] if small else [[area.region.colour, area.region.case, str(area.region.words)] for area in areas],
    )


def _slow_part(which: Callable[[Scene], RegionMap], small: bool) -> SlowPart:
    def draw(scene: Scene, result: None) -> list[Plot]:
        drawn = which(scene)
        return [region_plot(scene, drawn, drawn.areas(), small)]

    return SlowPart(
        draw,
        depends_on=lambda scene: _depends_on(which(scene), scene),
        marker=lambda scene: which(scene).position(),
        waits=True,
        suits=lambda model: bool(_small_chart(model) if small else _charts(model)),
    )


LARGE_MAP = _slow_part(chosen_map, small=False)
SMALL_MAP = _slow_part(_small_map, small=True)
