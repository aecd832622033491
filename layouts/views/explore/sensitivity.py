"""The tornado of elasticities, and partial rank correlations."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np
from dash import html

from chagas.experiments.elasticities import Tornado
from chagas.experiments.measuring import bugs_cycle
from chagas.experiments.sensitivity import Correlations
from chagas.text.language import Text, _
from chagas.text.numerals import show
from layouts.parts.choosers import count_field, outcome_chooser, ranges_chooser
from layouts.parts.components import Plot
from layouts.parts.figures import Part, axis, bars, packed, plot, span_of
from layouts.parts.scene import Children, Scene
from layouts.parts.text import in_plot, named, rich
from layouts.views.explore.common import accounted, caveats, tool

_MOST_BARS = 24


def _colour(value: float, is_grey: bool) -> str:
    if is_grey:
        return "edge"
    return "bugs-infected" if value > 0 else "people"


def _column(values: Sequence[float]) -> list[Part]:
    """The values stand beside the plot, where no bar, interval or name can reach them."""
    place = {"xref": "paper", "x": 1, "xanchor": "left", "showarrow": False, "font": {"color": "--ink"}}
    return [{**place, "y": row, "text": show(value)} for row, value in enumerate(values)]


def _bars(
    scene: Scene,
    name: str,
    title: object,
    values: Mapping[str, float],
    x_title: str,
    reach: float,
    *,
    grey: Collection[str] = (),
    **more: Any,
) -> Plot:
    variables = scene.address.model.variables
    names = [named(variables[each]) for each in values]
    colours = [_colour(value, each in grey) for each, value in values.items()]
    summary = "; ".join(f"{label} {show(value)}" for label, value in zip(names, values.values(), strict=True))
    y_axis = {"autorange": "reversed", "fixedrange": True, "showgrid": False, "dtick": 1, "automargin": True}
    trace = bars([in_plot(label) for label in names], list(values.values()), colours, textposition="none", **more)
    x_axis = axis(x_title, (-reach, reach), fixedrange=True, zeroline=True)
    narrow = [in_plot(f"${each}$") for each in values]
    return plot(
        name,
        title,
        summary,
        [trace],
        x_axis,
        y_axis,
        className="wide",
        height=max(90 + 24 * len(values), 200),
        narrowNames=narrow,
        layout={
            "annotations": _column(list(values.values())),
            "margin": {"r": 14 + 7 * max(len(show(value)) for value in values.values())},
        },
    )


def draw_tornado(scene: Scene, tornado: Tornado) -> Children:
    warnings = caveats(scene, tornado.outcome, cycling=bool(bugs_cycle(scene.address.scenario, {})))
    if tornado.problem:
        return [html.P(tornado.problem, className="remark wide"), *warnings]
    known = {name: value for name, value in tornado.elasticities.items() if np.isfinite(value)}
    shown = dict([(name, value) for name, value in known.items() if value][:_MOST_BARS])
    reach = span_of([np.abs([*shown.values(), 0])]).most
    notes = [
        (_("No effect that can be told from 0: {names}."), [name for name, value in known.items() if not value]),
        (_("Smaller still: {names}."), [name for name, value in known.items() if value and name not in shown]),
        (
            _("Too sensitive to give, or not computed: {names}."),
            [name for name in tornado.elasticities if name not in known],
        ),
    ]
    told = " ".join(message.format(names=", ".join(f"${name}$" for name in names)) for message, names in notes if names)
    picture = _bars(scene, "tornado", tornado.outcome.label, shown, _("% change for +1%"), reach) if shown else None
    return [
        *warnings,
        picture,
        rich(f"{told} {_('Starting values, whole numbers and values of 0 are left out.')}", "p", "hint wide"),
    ]


def draw_correlations(scene: Scene, found: Correlations) -> Children:
    if found.problem:
        return [html.P(found.problem, className="remark wide"), accounted(found.counts)]
    middle, low, high = np.array(list(found.coefficients.values())).T
    errors = {
        "array": packed(high - middle),
        "arrayminus": packed(middle - low),
        "color": "--ink",
        "thickness": 1.2,
        "width": 3,
    }
    title = _("{outcome}, from {count} samples", outcome=found.outcome.label, count=show(found.counts["ok"], 9))
    values = dict(zip(found.coefficients, middle.round(2).tolist(), strict=True))
    grey = found.unclear
    about = _(
        "Grey, as the effect cannot be told from 0: {names}. Among this many bars, chance could give one so long.",
        names=", ".join(f"${name}$" for name in grey),
    )
    x_title = _("PRCC, with its 95% interval")
    return [
        *caveats(scene, found.outcome, cycling=found.cycling, too_sensitive=found.too_sensitive),
        _bars(scene, "prcc", title, values, x_title, 1.05, grey=grey, error_x=errors),
        rich(about, "p", "hint wide") if grey else None,
        accounted(found.counts),
    ]


def sampling_settings(scene: Scene, experiment: Any, *first: Any) -> Children:
    address = scene.address
    fields = [
        *first,
        outcome_chooser(address.model, experiment.outcome.name),
        count_field(address, "samples", _("Samples"), experiment.size),
        count_field(address, "seed", _("Seed"), experiment.seed),
    ]
    return [
        html.Div(fields, className="fields"),
        ranges_chooser(address.model, "ranges", experiment.axes, _("Ranges to draw from")),
    ]


ELASTICITIES = tool(
    Text("Elasticities"),
    Text("By what percentage the outcome changes when one parameter rises by 1% from its slider."),
    "elasticities",
    lambda scene, experiment: [
        html.Div(outcome_chooser(scene.address.model, experiment.outcome.name), className="fields")
    ],
    draw_tornado,
)
CORRELATIONS = tool(
    Text("Sensitivity"),
    Text(
        "All the parameters below vary at once. A partial rank correlation (PRCC) near ±1 means that the outcome "
        "follows that one closely."
    ),
    "sensitivity",
    sampling_settings,
    draw_correlations,
)
