"""Observations over the curves, and the best fit to them."""

from collections.abc import Sequence

import numpy as np
from dash import html
from dash.development.base_component import Component

from chagas.experiments.choices import checked_ranges
from chagas.experiments.sampling import MOST_RANGES
from chagas.fitting.api import with_bounds
from chagas.fitting.estimates import Fit
from chagas.fitting.observations import Series, observed_days, predictions, r_squared, targets_of
from chagas.fitting.search import Search, usual_starts
from chagas.language import Text, _
from chagas.models.contract import Model
from chagas.models.parameters import YEAR
from chagas.numerals import show
from chagas.simulation.accuracy import checked_run
from chagas.simulation.runs import Run, resolving_days, run_one
from chagas.simulation.story import too_sensitive, worth_drawing
from layouts.choosers import ranges_chooser
from layouts.components import Field, attributes, button, card
from layouts.figures import axis, dots, line, plot, rule, span_of
from layouts.scene import Children, Later, Scene, View
from layouts.text import named, nodes, plot_safe, rich, table
from layouts.upload import upload

_MOST_PLOTS, _MOST_DOTS = 6, 1000


def _unit(model: Model, series: Series) -> object:
    return targets_of(model)[series.target].unit if series.kind == "count" else _("percent")


def _some(series: Series) -> slice:
    return slice(None, None, -(-len(series.days) // _MOST_DOTS))


def _span(observations: Sequence[Series]) -> str:
    """The class that gives a lone plot both columns."""
    return "across" if len(observations) == 1 else ""


def _over_curve(model: Model, run: Run, number: int, series: Series, predicted: np.ndarray, span: str) -> Component:
    target, curve, some = targets_of(model)[series.target], series.curve(model, run.known()), _some(series)
    kept, error = worth_drawing([curve]), show(np.sqrt(np.mean((series.shown - predicted) ** 2)))
    traces = [
        dots(series.days[some] / YEAR, series.shown[some], "ink/70", plot_safe(series.header), 6, "circle-open"),
        line(run.days[kept] / YEAR, curve[kept], target.colour, _("Model")),
    ]
    title = _("{name}: typical error {error}", name=target.label, error=error)
    x, y = axis(_("years"), (0, run.days[-1] / YEAR)), axis(_unit(model, series), span_of([curve, series.shown]))
    about = _("Rings are observations, and the line is the model.")
    return plot(f"observed-{number}", title, about, traces, x, y, live=True, className=span)


def body(scene: Scene) -> Children:
    address, observations = scene.address, scene.observations
    if not observations:
        return [upload()]
    seen = observed_days(observations)
    scenario = address.scenario.replace(years=min(max(seen[-1], 1) * 1.02 / YEAR, 1000))
    days = np.union1d(resolving_days(scenario, 500, 20_000), seen)
    run = (run_one if scene.rough else checked_run)(scenario, days, 1e-7)
    predicted = predictions(observations, run)
    score = _(
        "R² is {score} at the sliders' values, where 1 is a perfect fit. Move the sliders to improve it.",
        score=show(r_squared(observations, predicted), 4),
    )
    plots = [
        _over_curve(address.model, run, i, *pair, span=_span(observations))
        for i, pair in enumerate(zip(observations[:_MOST_PLOTS], predicted, strict=False))
    ]
    more = _("The first {shown} columns are drawn. All {count} are fitted.", shown=_MOST_PLOTS, count=len(observations))
    bounds = checked_ranges(address.model, with_bounds(address.scenario, address.get("free")), MOST_RANGES)
    fields = [
        Field(
            edit="samples",
            label=_("Starts"),
            value=address.view.get("samples", str(usual_starts(address.model, len(bounds)))),
        ),
        Field(edit="seed", label=_("Seed"), value=address.view.get("seed", "0")),
        html.Button(_("Find the best fit"), className="primary", **attributes(data_start="1")),
    ]
    chooser = ranges_chooser(address.model, "free", bounds, _("Parameters to fit, within bounds"))
    return [
        upload(),
        html.P(score + (f" {more}" if len(observations) > _MOST_PLOTS else ""), className="wide lead"),
        html.P(too_sensitive(), className="remark wide") if run.too_sensitive else None,
        *plots,
        card(_("Let the computer fit"), chooser, html.Div(fields, className="fields"), className="wide"),
    ]


def search(scene: Scene) -> Search:
    address = scene.address
    bounds = with_bounds(address.scenario, address.get("free"))
    return Search(address.scenario, scene.observations, bounds, address.get("samples"), address.get("seed") or 0)


def _residuals(model: Model, number: int, series: Series, predicted: np.ndarray, span: str) -> Component:
    target, misses, some = targets_of(model)[series.target], series.shown - predicted, _some(series)
    trace = dots(series.days[some] / YEAR, misses[some], target.colour, plot_safe(series.header), 5)
    title, about = (
        _("Residuals: {name}", name=target.label),
        _("Observed less fitted. A pattern here means that the model misses something."),
    )
    layout = {"shapes": [rule(0, across=True)]}
    return plot(
        f"residuals-{number}",
        title,
        about,
        [trace],
        axis(_("years")),
        axis(_unit(model, series)),
        layout=layout,
        className=f"short {span}",
    )


def draw(scene: Scene, fit: Fit) -> Children:
    model, rows = scene.address.model, []
    for name, value in fit.estimates.items():
        ends = fit.intervals[name]
        interval = _("{low} to {high}", low=show(ends[0], 4), high=show(ends[1], 4)) if ends else _("not determined")
        rows.append(
            [nodes(named(model.variables[name])), show(value, 4), interval, str(model.variables[name].quantity.unit)]
        )
    binomial = any(each.kind == "positive" for each in fit.observations)
    method = _("Positives are fitted by the binomial likelihood.") if binomial else _("The fit is by least squares.")
    told = _(
        "R² is {score}. {agreeing} of {tried} starts reached this fit.", score=show(fit.r_squared, 4), **fit.starts
    )
    move = button(
        _("Move the sliders to this fit"),
        *((name, float(f"{value:.6g}")) for name, value in fit.estimates.items()),
        push=True,
        className="primary",
    )
    estimates = table(_("The best fit"), [_("Parameter"), _("Estimate"), _("95% interval"), _("Unit")], rows)
    warnings = [rich(warning, "p", "remark") for warning in fit.warnings]
    pairs = zip(fit.observations[:_MOST_PLOTS], fit.predicted, strict=False)
    return [
        card(_("The best fit"), html.P(f"{told} {method}"), estimates, *warnings, move, className="wide estimates"),
        *(_residuals(model, i, *pair, span=_span(fit.observations)) for i, pair in enumerate(pairs)),
    ]


def _depends_on(scene: Scene) -> object:
    """Moving the sliders to a fit must not discard it."""
    address = scene.address
    free = with_bounds(address.scenario, address.get("free"))
    moved = {
        each for name in free for each in (address.model.dials[name].moves if name in address.model.dials else [name])
    }
    data = [
        (each.target, each.kind, each.days.sum(), each.values @ each.days, each.values.sum())
        for each in scene.observations
    ]
    return (
        free,
        [value for name, value in address.scenario.values.items() if name not in moved],
        address.scenario.changes,
        data,
    )


VIEW = View(Text("Fit"), body, later=Later(draw, search, _depends_on, on_request=True, needs_kernel=True))
