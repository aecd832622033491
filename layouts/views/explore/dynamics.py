"""Two live views of how a run moves: the characteristic roots, and the phase plot."""

import numpy as np
from dash import html

from chagas.definition.model import Model
from chagas.definition.parts import Plane
from chagas.experiments.spectra import roots_of
from chagas.simulation.accuracy import too_sensitive
from chagas.simulation.curves import phase_curves
from chagas.stability.analysis import attracting
from chagas.text.language import Text, _
from chagas.text.numerals import show
from layouts.parts.choosers import column_chooser
from layouts.parts.components import card
from layouts.parts.figures import axis, course_in_words, dots, line, plot, rule, span_around, span_of
from layouts.parts.labels import words
from layouts.parts.scene import Children, Scene, View
from layouts.parts.text import plot_safe, table
from layouts.views.explore.common import lead
from layouts.views.stability import KINDS, behaviour


def roots(scene: Scene) -> Children:
    found = roots_of(scene.address.scenario)
    main = attracting(tuple(state for state, _roots in found))
    own = np.array(next(each for state, each in found if state is main))
    left, right, up = (
        span_of([part], least_top=np.abs(own.real).max() / 4).most for part in (-own.real, own.real, own.imag)
    )
    name = f"{KINDS[main.kind]}, {behaviour(main)}"
    unstable = {
        "type": "rect",
        "x0": 0,
        "x1": right,
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "fillcolor": "--bugs-infected/8",
        "line": {"width": 0},
    }
    summary = _("The rightmost root has the real part {rate} a day.", rate=show(main.growth_rate))
    picture = plot(
        "roots",
        _("Roots at the steady state: {state}", state=name),
        summary,
        [
            dots(own.real, own.imag, "people", plot_safe(name), 9),
            words(
                [-left * 0.98, right * 0.02],
                [up * 0.9] * 2,
                [_("stable"), _("unstable")],
                ["muted"] * 2,
                "middle right",
            ),
        ],
        axis(_("real part (a day)"), (-left, right)),
        axis(_("imaginary part (a day)"), (-up, up)),
        layout={"shapes": [unstable, rule(0)]},
        className="wide tall",
    )
    rows = [
        [str(KINDS[state.kind]), behaviour(state), show(each[0].real), show(abs(each[0].imag))] for state, each in found
    ]
    head = [_("Steady states"), _("Behaviour"), _("real part (a day)"), _("imaginary part (a day)")]
    about = _("A steady state is stable while all its roots lie left of zero. A pair that crosses starts a cycle.")
    return [
        lead(about),
        picture,
        card(_("The rightmost root of each"), table(_("The rightmost root of each"), head, rows), className="wide"),
    ]


def _usual_phase_plot(model: Model) -> Plane:
    focus = model.focus
    others = [name for name in model.columns if name != focus.curve]
    return focus.phase or Plane(next(iter(others), "past" if model.delay else focus.curve), focus.curve)


def phase(scene: Scene) -> Children:
    model = scene.address.model
    up = scene.address.get("curve") or _usual_phase_plot(model).up
    across = scene.address.get("against") or _usual_phase_plot(model).across
    xs, ys = phase_curves(scene.run, across, up)
    column = model.columns[up]
    earlier = _("The same, one delay earlier")
    x_label = str(model.columns[across].label) if across in model.columns else earlier
    traces = [
        line(xs, ys, column.colour, plot_safe(column.label), 1.5),
        dots(xs[[0, -1]], ys[[0, -1]], "ink", hoverinfo="skip"),
    ]
    traces.append(words(xs[[0, -1]], ys[[0, -1]], [_("start"), _("end")], ["ink"] * 2, ["top center", "bottom center"]))
    states = scene.phases[-1].analysis.equilibria if scene.phases[-1].analysis else ()
    # An unstable state far from the path would squeeze the path into a corner.
    near = [each for each in states if ys.min() - np.ptp(ys) / 2 <= each.state[up] <= ys.max() + np.ptp(ys) / 2]
    across_name = across if across in model.columns else up
    marked = [each.state for each in states if each.stable or each in near]
    for stable, name, shape in ((True, _("stable"), "star"), (False, _("unstable"), "circle-open")):
        own = [each.state for each in (states if stable else near) if each.stable == stable]
        traces.append(
            dots(
                [each[across_name] for each in own],
                [each[up] for each in own],
                "people",
                name,
                11,
                shape,
            )
        )
    summary = course_in_words(column.label, ys)
    x_axis = axis(x_label, span_around([*xs, *(each[across_name] for each in marked)]))
    y_axis = axis(column.label, span_around([*ys, *(each[up] for each in marked)]))
    picture = plot("phase", _("Phase plot"), summary, traces, x_axis, y_axis, className="wide tall")
    fields = [
        column_chooser(model, "against", _("Across"), across, [("past", earlier)] if model.delay else []),
        column_chooser(model, "curve", _("Up"), up),
    ]
    about = _(
        "One population against another, as time runs. A cycle is a loop. "
        "Stars are stable steady states, and rings unstable ones."
    )
    warning = html.P(too_sensitive(), className="remark wide") if scene.run.too_sensitive else None
    return [lead(about), picture, warning, card(_("Settings"), html.Div(fields, className="fields"), className="wide")]


ROOTS = View(Text("Roots"), roots)
PHASE = View(Text("Phase plot"), phase)
