"""Each control measure against its strength: a column of plots for each."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np
from dash import html
from dash.development.base_component import Component

from chagas.definition.model import Model
from chagas.experiments.levers import TABULATED, Curve, LeverResult, Levers
from chagas.experiments.outcomes import Outcome
from chagas.text.language import Text, _
from chagas.text.numerals import show
from layouts.parts.components import card
from layouts.parts.figures import Label, axis, end_labels, hatched_stretches, line, plot, rule, span_of
from layouts.parts.scene import Children, Scene, SlowPart, View
from layouts.parts.text import in_plot, rich, table
from layouts.views.explore.common import too_sensitive_runs

_DASHES = ("solid", "7px,4px", "2px,3px")
_OPTION_COLOURS = ("ink", "people", "bugs-infected")


def _short(model: Model, outcome: Outcome) -> str:
    if outcome.kind == "share":
        return str(outcome.source.label)
    if outcome.kind == "steady":
        return _("Infected bugs") if outcome.colour == "bugs-infected" else _("All bugs")
    return f"${outcome.name}$" if outcome.kind == "number" else str(model.columns[outcome.source].label)


def _lever_plot(model: Model, curves: Sequence[Curve], outcomes: Sequence[Outcome]) -> Component:
    kind, lever, compared = outcomes[0].kind, curves[0].lever, len(curves) > 1
    title, unit = {
        "number": (_("Can the infection spread?"), ", ".join(f"${each.name}$" for each in outcomes)),
        "share": (_("Infected in the long run"), _("percent infected")),
        "steady": (_("Bugs in the long run"), outcomes[0].unit),
    }.get(kind, (outcomes[0].label, outcomes[0].unit))
    traces, labels, heights, summary = [], [], [], []
    for i, curve in enumerate(curves):
        for j, outcome in enumerate(outcomes):
            values = curve.long_run(outcome.name) * (100 if kind == "share" else 1)
            name = _short(model, outcome)
            if curve.option:
                name = str(curve.option.label) if len(outcomes) == 1 else f"{name}: {curve.option.label}"
            colour = (
                _OPTION_COLOURS[i]
                if compared and kind == "number"
                else ("ink", "people", "dogs")[j % 3]
                if kind == "number"
                else outcome.colour
            )
            dash = _DASHES[i if compared else j % 3 if kind == "number" else 0]
            traces.append(
                line(
                    curve.strengths,
                    values,
                    colour,
                    in_plot(name),
                    2,
                    dash,
                    mode="lines+markers" if kind == "end" else "lines",
                )
            )
            if i == 0 or len(outcomes) == 1:
                labels.append(
                    Label(
                        np.max(values[curve.strengths > 0.7 * lever.strongest]),
                        in_plot(name if len(outcomes) == 1 else _short(model, outcome)),
                        colour,
                    )
                )
            heights.append(values)
            summary.append(
                _(
                    "{name}: from {first} to {last}, at most {most}.",
                    name=name,
                    first=show(values[0]),
                    last=show(values[-1]),
                    most=show(np.max(values)),
                )
            )
    y_axis = axis(unit, (0, 112) if kind == "share" else span_of(heights, least_top=1.2 if kind == "number" else 0))
    shapes = [rule(1, f"${outcomes[0].name}$ = 1", across=True)] if kind == "number" else []
    enough = [curve.elimination.strength for curve in curves if curve.elimination and curve.elimination.strength]
    shapes += [rule(at, f"θ = {show(at)}" if kind == "number" else "") for at in enough if 1 < at <= lever.strongest]
    x_title = _("strength θ ({change})", change=f"${lever.parameter}$ {'÷' if lever.divides else '×'} θ")
    traces.append(end_labels(curves[0].strengths[-1], labels, y_axis))
    cycling = np.any([curve.cycling for curve in curves], axis=0)
    traces = [*hatched_stretches(curves[0].strengths, cycling, y_axis), *traces]
    layout = {"shapes": shapes, "hovermode": "x"}
    return plot(
        f"{lever.parameter}-{kind}",
        title,
        " ".join(summary),
        traces,
        axis(x_title, (1, lever.strongest)),
        y_axis,
        layout=layout,
        className="short",
    )


def _falls(result: LeverResult) -> Component:
    """The control paper's Table 2, for any model."""
    shares = [each for each in result.outcomes if each.kind in ("share", "end")]
    outcome = next((each for each in shares if each.name == "share_people"), shares[-1])
    rows = [
        [
            f"{curve.lever.label}" + (f": {curve.option.label}" if curve.option else ""),
            *(show(curve.fall(outcome.name, at)) for at in TABULATED),
        ]
        for curve in result.curves
    ]
    title = _("How much each measure helps")
    about = rich(
        _("The relative fall $eta$ in this outcome: {outcome}. A negative number is a rise.", outcome=outcome.label),
        "p",
        "hint",
    )
    return card(title, about, table(title, [_("Measure"), *(f"θ = {at}" for at in TABULATED)], rows), className="wide")


def _about_cycles(model: Model, result: LeverResult) -> Component | None:
    if model.theory is None or not any(curve.cycling.any() for curve in result.curves):
        return None
    message = _(
        "Where the plots are hatched, the bugs cycle and {number} does not decide. "
        "There the long run is the mean over a simulated cycle.",
        number=f"${model.theory.threshold}$",
    )
    return rich(message, "p", "remark wide")


def draw(scene: Scene, result: LeverResult) -> Children:
    model, columns = scene.address.model, []
    for lever, group in groupby(result.curves, key=lambda curve: curve.lever):
        curves = list(group)
        statements = [
            html.P(
                [
                    html.Span(str(curve.option.label), className=f"key line-{i}") if curve.option else None,
                    rich(curve.statement()),
                ]
            )
            for i, curve in enumerate(curves)
        ]
        plots = [
            _lever_plot(model, curves, list(kind))
            for _name, kind in groupby(result.outcomes, key=lambda each: each.kind)
        ]
        columns.append(
            html.Section(
                [html.Div([html.H2(str(lever.label)), *statements], className="statement"), *plots], className="lever"
            )
        )
    doubt = too_sensitive_runs() if result.too_sensitive else None
    return [_about_cycles(model, result), doubt, html.Div(columns, className="wide levers"), _falls(result)]


VIEW = View(
    Text("Control"),
    lambda scene: [],
    slow_part=SlowPart(draw, lambda scene: Levers(scene.address.scenario)),
)
