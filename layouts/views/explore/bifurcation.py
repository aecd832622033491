"""The bifurcation diagram."""

import numpy as np
from dash import html

from chagas.experiments.batches import status_counts
from chagas.experiments.bifurcations import Bifurcation, Diagram, usual_plane
from chagas.text.language import Text, _
from chagas.text.numerals import show
from layouts.parts.choosers import axis_chooser, column_chooser
from layouts.parts.figures import axis, click_key, dots, line, parameter_axis, plot, span_of
from layouts.parts.labels import words
from layouts.parts.recipes import plain_readings
from layouts.parts.scene import Children, Scene
from layouts.parts.text import plot_safe, rich
from layouts.views.explore.common import accounted, tool
from layouts.views.stability import KINDS

EVENTS = {"fold": Text("Fold"), "hopf": Text("Hopf point"), "exchange": Text("Exchange of stability")}
_SHAPES = {"fold": "square", "hopf": "diamond", "exchange": "circle"}


def settings(scene: Scene, diagram: Bifurcation) -> Children:
    model = scene.address.model
    curve = column_chooser(model, "curve", _("Up"), diagram.column.name)
    return [axis_chooser(model, "x", diagram.axis, starts=bool(model.text)), html.Div(curve, className="fields")]


def draw(scene: Scene, diagram: Diagram) -> Children:
    column = diagram.column
    at = diagram.at[: len(diagram.rows)]
    traces = []
    heights = [diagram.rows["minimum"], diagram.rows["maximum"]]
    for branch in sorted(diagram.branches, key=lambda branch: branch.stable):
        xs, ys = zip(*((value, state.state[column.name]) for value, state in branch.points), strict=True)
        name = plot_safe(f"{KINDS[branch.kind]}, {_('stable') if branch.stable else _('unstable')}")
        traces.append(
            line(
                xs,
                ys,
                column.colour,
                name,
                3 if branch.stable else 1.5,
                "solid" if branch.stable else "6px,5px",
                cliponaxis=False,
            )
        )
        heights.append(np.array(ys))
    for end, name in (("minimum", _("Cycle: lowest")), ("maximum", _("Cycle: highest"))):
        if np.isfinite(sizes := diagram.rows[end]).any():
            traces.append(dots(at, sizes, "people", name, 5))
    told = []
    for kind, value, state in diagram.events:
        point = [value], [state.state[column.name]]
        traces.append(
            dots(*point, "ink", str(EVENTS[kind]), 10 if kind != "exchange" else 7, _SHAPES[kind], cliponaxis=False)
        )
        if kind != "exchange":
            traces.append(words(*point, [f"{plot_safe(EVENTS[kind])} {show(value, 4)} "], ["ink"], "top left"))
        told.append(f"{EVENTS[kind]}: ${diagram.axis.name}$ = {show(value, 4)}.")
    summary = " ".join(told) or _("No steady state appears, vanishes or changes its stability in this range.")
    if scene.address.model.text:
        summary += " " + _("These are the steady states that a numerical search found. There may be more.")
    x = parameter_axis(scene.address.model, diagram.axis)
    y = axis(column.label, span_of(heights))
    picture = plot(
        "bifurcation",
        _("Steady states"),
        summary,
        traces,
        x,
        y,
        className="wide tall",
        clicks={"x": click_key(scene.address.scenario, diagram.axis.name)},
        marker="line",
    )
    return [picture, rich(summary, "p", "wide"), accounted(status_counts(diagram.rows))]


VIEW = tool(
    Text("Bifurcation"),
    Text(
        "Every steady state along one parameter: solid where stable, dashed where not. "
        "Dots are a simulated cycle's lowest and highest."
    ),
    "bifurcation",
    settings,
    draw,
    marker=lambda scene: plain_readings(
        scene.address.scenario, scene.address.get("x") or usual_plane(scene.address.model).across
    ),
)
