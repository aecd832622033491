"""The phase plot: one column against another, as time runs."""

from collections.abc import Sequence

import numpy as np
from dash import html

from chagas.arrays import Array
from chagas.definition.model import Model
from chagas.definition.parts import Plane
from chagas.definition.theory import Equilibrium
from chagas.simulation.accuracy import doubt_about
from chagas.simulation.curves import phase_curves
from chagas.text.language import Text, _
from layouts.parts.choosers import column_chooser
from layouts.parts.components import Plot, card
from layouts.parts.figures import Part, axis, course_in_words, dots, line, noise_of, plot, span_around
from layouts.parts.labels import words
from layouts.parts.recipes import in_role, path_of, without_curves
from layouts.parts.scene import Children, Scene, View
from layouts.parts.text import plot_safe
from layouts.views.explore.common import lead

_EARLIER = Text("The same, one delay earlier")


def _usual_plane(model: Model) -> Plane:
    focus = model.focus
    others = [name for name in model.columns if name != focus.curve]
    return focus.phase or Plane(next(iter(others), "past" if model.delay else focus.curve), focus.curve)


def _marked(scene: Scene, up: str, heights: Array) -> list[Equilibrium]:
    """An unstable state far from the path would squeeze the path into a corner."""
    analysis = scene.phases[-1].analysis
    lowest = heights.min() - np.ptp(heights) / 2
    highest = heights.max() + np.ptp(heights) / 2
    states = analysis.equilibria if analysis else ()
    return [each for each in states if each.stable or lowest <= each.state[up] <= highest]


def _marks(states: Sequence[Equilibrium], across: str, up: str) -> list[Part]:
    marks = []
    for stable, name, shape in ((True, _("stable"), "star"), (False, _("unstable"), "circle-open")):
        own = [each.state for each in states if each.stable == stable]
        trace = dots([each[across] for each in own], [each[up] for each in own], "people", name, size=11, shape=shape)
        marks.append(in_role("steady", trace))
    return marks


def _picture(scene: Scene, across: str, up: str) -> Plot:
    columns = scene.address.model.columns
    column = columns[up]
    other = across if across in columns else None
    xs, ys = phase_curves(scene.run, across, up)
    marked = _marked(scene, up, ys)
    marks = _marks(marked, other or up, up)
    if scene.previewed:
        return without_curves("phase", _("Phase plot"), marks)
    ends = (xs[[0, -1]], ys[[0, -1]])
    return plot(
        name="phase",
        title=_("Phase plot"),
        summary=course_in_words(column.label, ys, noise_of(scene.address.model, up) * ys.max()),
        traces=[
            in_role("curve", line(xs, ys, column.colour, plot_safe(column.label), width=1.5)),
            in_role("path-ends", dots(*ends, "ink", hoverinfo="skip")),
            in_role("path-ends", words(*ends, [_("start"), _("end")], ["ink"] * 2, ["top center", "bottom center"])),
            *marks,
        ],
        x=axis(
            columns[other].label if other else _EARLIER,
            span_around([*xs, *(each.state[other or up] for each in marked)]),
        ),
        y=axis(column.label, span_around([*ys, *(each.state[up] for each in marked)])),
        className="wide tall",
        recipe=path_of(up, other),
    )


def phase(scene: Scene) -> Children:
    model = scene.address.model
    up = scene.address.get("curve") or _usual_plane(model).up
    across = scene.address.get("against") or _usual_plane(model).across
    fields = [
        column_chooser(model, "against", _("Across"), across, [("past", str(_EARLIER))] if model.delay else []),
        column_chooser(model, "curve", _("Up"), up),
    ]
    about = _(
        "One population against another, as time runs. A cycle is a loop. "
        "Stars are stable steady states, and rings unstable ones."
    )
    return [
        lead(about),
        _picture(scene, across, up),
        html.P(doubt_about(scene.run), className="remark wide") if scene.run.too_sensitive else None,
        card(_("Settings"), html.Div(fields, className="fields"), className="wide"),
    ]


VIEW = View(Text("Phase plot"), phase)
