"""The chance of dying out, along one parameter."""

import numpy as np
from dash import html

from chagas.experiments.batches import OK
from chagas.experiments.chance.sweeps import SURE, Chances
from chagas.text.language import _
from chagas.text.numerals import show, show_percent
from layouts.parts.changes import placed_changes
from layouts.parts.components import Plot
from layouts.parts.figures import Part, axis, click_key, line, parameter_axis, plot
from layouts.parts.labels import words
from layouts.parts.scene import Children, Scene
from layouts.parts.text import in_plot, named, rich, with_unit
from layouts.views.explore.chance import closed_village


def _axis_name(scene: Scene, chances: Chances) -> str:
    name = named(scene.address.model.variables[chances.axis.name])
    return _("{name}, from year {year}", name=name, year=show(chances.campaign.year)) if chances.campaign else name


def _enough(chances: Chances) -> str:
    """Of the values that were tried, those at one end where the share is high enough."""
    is_sure = chances.shares >= SURE
    fields = {"sure": show_percent(SURE), "name": f"${chances.axis.name}$"}
    if is_sure.all():
        return _("The share is {sure} or more at every value tried.", **fields)
    short = np.flatnonzero(~is_sure)
    if is_sure[-1]:
        least = show(chances.points[short[-1] + 1])
        return _("The share is {sure} or more from {name} = {value} upward.", value=least, **fields)
    if is_sure[0]:
        most = show(chances.points[short[0] - 1])
        return _("The share is {sure} or more up to {name} = {value}.", value=most, **fields)
    if is_sure.any():
        return _("The share is {sure} or more only at some values in between.", **fields)
    return _("The share stays under {sure} at every value tried.", **fields)


def _picture(scene: Scene, chances: Chances, summary: str) -> Plot:
    model = scene.address.model
    scenario = scene.address.scenario
    along = chances.axis
    colour = chances.outcome.colour
    known = chances.runs > 0
    points = chances.points[known]
    low, high = 100 * chances.intervals[:, known]
    dotted: Part = {"mode": "lines+markers", "marker": {"size": 6}, "cliponaxis": False}
    traces = [
        line(points, low, colour, _("Lower edge"), width=0),
        line(points, high, colour, _("Upper edge"), width=0, fill="tonexty", fillcolor=f"--{colour}/20"),
        line([along.low, along.high], [100 * SURE] * 2, "dogs", width=1.75),
        line(chances.points, 100 * chances.shares, colour, in_plot(chances.outcome.label), **dotted),
        words([along.low], [100 * SURE], [f"\u00a0<b>{show_percent(SURE)}</b>"], ["dogs"], "top right"),
    ]
    unit = model.variables[along.name].quantity.unit
    x_axis = parameter_axis(model, along) | {"title": {"text": in_plot(with_unit(_axis_name(scene, chances), unit))}}
    timed = [each.key("value") for each in placed_changes(scenario) if each.change == chances.campaign]
    return plot(
        name="sweep",
        title=_("{name}, within {years} years", name=chances.outcome.label, years=show(scenario.values["years"])),
        summary=summary,
        traces=traces,
        x=x_axis,
        y=axis(_("percent of runs"), (0, 108), tickvals=list(range(0, 101, 20))),
        layout={"hovermode": "x"},
        className="wide tall",
        clicks={"x": timed[0] if timed else click_key(scenario, along.name)},
        marker=None if timed else "line",
    )


def draw_chances(scene: Scene, chances: Chances) -> Children:
    summary = _enough(chances)
    about = _("Each point has up to {runs} runs, and the band is its 95% interval.", runs=show(chances.runs.max(), 9))
    missing = int((chances.statuses != OK).sum())
    left_out = _(
        "Values left out, as they break a requirement or a run reached its work limit: {count}.", count=missing
    )
    return [
        _picture(scene, chances, summary),
        rich(f"{summary} {about} {closed_village()}", "p", "wide"),
        html.P(left_out, className="remark wide") if missing else None,
    ]
