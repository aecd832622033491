"""Region maps, large on the Stability tab and small beside the trajectories."""

from collections.abc import Callable
from typing import Any

from chagas.definition.model import Model
from chagas.definition.theory import Chart
from chagas.experiments.maps import MAP_KEYS, RegionMap
from chagas.scenarios.scenario import values_on_day_0
from chagas.stability.regions import Area
from chagas.text.language import _
from chagas.text.numerals import show
from layouts.panels import PANELS
from layouts.parts.components import Plot
from layouts.parts.contours import level_lines, threshold_words
from layouts.parts.figures import Part, click_key, filled, outlined, parameter_axis, plot
from layouts.parts.recipes import Reading, plain_readings
from layouts.parts.scene import Scene, SlowPart
from layouts.parts.text import plot_safe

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


def _level_lines(drawn: RegionMap) -> list[Part]:
    xs, ys, values = drawn.levels(60)
    return level_lines(xs, ys, values, _LEVELS)


def _threshold_words(drawn: RegionMap, areas: list[Area]) -> list[Part]:
    x, y = areas[0].outlines[0].T
    inner = (drawn.x.low < x) & (x < drawn.x.high) & (drawn.y.low < y) & (y < drawn.y.high)
    if len(areas) == 1 or not inner.any():
        return []
    return [threshold_words(drawn.chart.contours, areas[0].outlines[0][inner])]


def _region_names(drawn: RegionMap, areas: list[Area], has_key: bool) -> dict[str, Any]:
    """For assets/66-regions.js. Each region's fill is the trace at its own place."""
    names = [
        {
            "words": plot_safe(area.region.words),
            "case": plot_safe(area.region.case),
            "at": area.centre,
            "color": f"--region-{area.region.colour}/88",
        }
        for area in areas
    ]
    return {
        "names": names,
        "marker": drawn.position(),
        "hasKey": has_key,
        "color": "--ink",
        "edgecolor": "--region-edge",
    }


def _large_classes(model: Model) -> str:
    """Without a panel beside it, the map takes both columns."""
    return "tall map" if (model.name, "stability") in PANELS else "tall map across"


def region_plot(scene: Scene, drawn: RegionMap, areas: list[Area], small: bool) -> Plot:
    model = scene.address.model
    traces = [filled(area.outlines, f"region-{area.region.colour}") for area in areas]
    traces.append(outlined([ring for area in areas for ring in area.outlines], "region-edge", 1))
    if drawn.chart.contours:
        traces += _threshold_words(drawn, areas)
        traces += [] if small else _level_lines(drawn)
    regions = "; ".join(f"{area.region.words} {area.region.case}".strip() for area in areas)
    frame = {"fixedrange": True, "showgrid": False}
    return plot(
        "small-map" if small else "map",
        _("Where you are on the map") if small else drawn.chart.title,
        _("The regions on this map: {regions}.", regions=regions),
        traces,
        parameter_axis(model, drawn.x, **frame),
        parameter_axis(model, drawn.y, **frame),
        layout={"regions": _region_names(drawn, areas, has_key=not small)},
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

    def marker(scene: Scene) -> list[Reading]:
        drawn = which(scene)
        return plain_readings(drawn.scenario, drawn.x.name, drawn.y.name)

    return SlowPart(
        draw,
        depends_on=lambda scene: _depends_on(which(scene), scene),
        marker=marker,
        waits=True,
        suits=lambda model: bool(_small_chart(model) if small else _charts(model)),
    )


LARGE_MAP = _slow_part(chosen_map, small=False)
SMALL_MAP = _slow_part(_small_map, small=True)
