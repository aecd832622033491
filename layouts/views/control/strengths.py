"""Each control measure against its strength θ, as in the papers: a column of plots for each, and Table 2."""

from itertools import groupby

from dash import html
from dash.development.base_component import Component

from chagas.definition import roles
from chagas.definition.model import Model
from chagas.experiments.lever_curves import TABULATED
from chagas.experiments.levers import LeverResult, Levers
from chagas.experiments.maps import theory_of
from chagas.text.language import Text, _
from chagas.text.numerals import show
from layouts.parts.components import card
from layouts.parts.scene import Children, Scene, SlowPart, View
from layouts.parts.text import rich, table
from layouts.views.control.strength_plot import lever_plot
from layouts.views.control.toolbar import toolbar
from layouts.views.explore.common import too_sensitive_runs


def _falls(model: Model, result: LeverResult) -> Component | None:
    """The control paper's Table 2, for any model."""
    hosts = roles.main_hosts(model)
    outcome = next((each for each in result.outcomes if each.needs_run or hosts and each.out_of is hosts), None)
    if outcome is None:
        return None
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


def about_cycles(model: Model) -> Component:
    message = _(
        "Where the plots are hatched, the bugs cycle and {number} does not decide. "
        "There the long run is the mean over a simulated cycle.",
        number=f"${theory_of(model).threshold}$",
    )
    return rich(message, "p", "remark wide")


def draw(scene: Scene, result: LeverResult) -> Children:
    model = scene.address.model
    columns = []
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
            lever_plot(model, curves, list(kind))
            for _name, kind in groupby(result.outcomes, key=lambda each: each.kind)
        ]
        columns.append(
            html.Section(
                [html.Div([html.H2(str(lever.label)), *statements], className="statement"), *plots], className="lever"
            )
        )
    doubt = too_sensitive_runs() if result.too_sensitive else None
    cycles = about_cycles(model) if any(curve.cycling.any() for curve in result.curves) else None
    return [cycles, doubt, html.Div(columns, className="wide levers"), _falls(model, result)]


VIEW = View(
    title=Text("Control"),
    body=lambda scene: [],
    toolbar=toolbar,
    slow_part=SlowPart(draw, lambda scene: Levers(scene.address.scenario)),
    paced=False,
)
