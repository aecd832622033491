"""The best fit: its estimates, what to doubt, its curves with their bands, and its residuals."""

import numpy as np
from dash import html
from dash.development.base_component import Component

from chagas.arrays import Array
from chagas.definition.model import Model
from chagas.fitting.bands import Band
from chagas.fitting.estimates import Fit
from chagas.fitting.example import differences
from chagas.scenarios.clocks import Clock, clock_of
from chagas.scenarios.ranges import current_value
from chagas.scenarios.scenario import Scenario
from chagas.tables.observations import Series, targets_of
from chagas.text.language import _
from chagas.text.numerals import show, write_exact
from layouts.parts.actions import edit_key
from layouts.parts.components import button, card
from layouts.parts.figures import Part, axis, click_key, dots, line, plot, rule, span_of
from layouts.parts.scene import Children, Scene
from layouts.parts.text import named, nodes, plot_safe, rich, table

MOST_PLOTS = 6
_MOST_DOTS = 1000


def unit_of(model: Model, series: Series) -> object:
    return targets_of(model)[series.target].unit if series.kind == "count" else _("percent")


def _some(series: Series) -> slice:
    return slice(None, None, -(-len(series.days) // _MOST_DOTS))


def rings(series: Series, clock: Clock) -> Part:
    some = _some(series)
    return dots(
        clock.of_days(series.days[some]), series.shown[some], "ink/70", plot_safe(series.header), 6, "circle-open"
    )


def shaded_band(along: Array, band: Band, colour: str) -> list[Part]:
    """Nothing where it is not known."""
    if not np.isfinite(band.low).all():
        return []
    return [
        line(along, band.low, colour, _("Lower edge"), width=0),
        line(along, band.high, colour, _("Upper edge"), width=0, fill="tonexty", fillcolor=f"--{colour}/25"),
    ]


def about_the_band() -> Component:
    told = _(
        "The band shows where the model's curve could lie, if the model and the other sliders are right. "
        "Single observations scatter more widely."
    )
    return html.P(told, className="hint wide")


def _with_band(model: Model, clock: Clock, number: int, series: Series, band: Band) -> Component:
    target = targets_of(model)[series.target]
    times = clock.of_days(band.days)
    shading = shaded_band(times, band, target.colour)
    traces = [*shading, line(times, band.fitted, target.colour, _("Best fit")), rings(series, clock)]
    title = (
        _("Best fit and 95% band: {name}", name=target.label) if shading else _("Best fit: {name}", name=target.label)
    )
    about = _("Rings are observations, and the line is the model.")
    tallest = max(band.fitted.max(), series.shown.max())
    y = axis(unit_of(model, series), span_of([np.minimum(band.high, 2 * abs(tallest)), band.fitted, series.shown]))
    return plot(f"fitted-{number}", title, about, traces, axis(clock.unit, (-0.02 * times[-1], 1.02 * times[-1])), y)


def _residuals(model: Model, clock: Clock, number: int, series: Series, predicted: Array) -> Component:
    target = targets_of(model)[series.target]
    some = _some(series)
    misses = series.shown - predicted
    return plot(
        f"residuals-{number}",
        _("Residuals: {name}", name=target.label),
        _("Observed less fitted. A pattern here means that the model misses something."),
        [dots(clock.of_days(series.days[some]), misses[some], target.colour, plot_safe(series.header), 5)],
        axis(clock.unit),
        axis(unit_of(model, series)),
        layout={"shapes": [rule(0, across=True)]},
    )


def estimates_table(model: Model, fit: Fit) -> Component:
    rows = []
    for name, value in fit.estimates.items():
        parameter = model.variables[name]
        ends = fit.intervals[name]
        interval = _("{low} to {high}", low=show(ends[0], 4), high=show(ends[1], 4)) if ends else _("not determined")
        rows.append([nodes(named(parameter)), show(value, 4), interval, str(parameter.quantity.unit)])
    return table(_("The best fit"), [_("Parameter"), _("Estimate"), _("95% interval"), _("Unit")], rows)


def _revealed(fit: Fit, truth: Scenario) -> Component:
    sentences = []
    for name, ends in fit.intervals.items():
        value = current_value(truth, name)
        fields = {"name": f"${name}$", "value": show(value, 4)}
        if ends is None:
            sentences.append(_("The example was made with {name} = {value}.", **fields))
        elif ends[0] <= value <= ends[1]:
            sentences.append(_("The example was made with {name} = {value}, which is inside the interval.", **fields))
        else:
            sentences.append(_("The example was made with {name} = {value}, which is outside the interval.", **fields))
    others = [f"${name}$ = {show(value, 4)}" for name, value in differences(truth, fit).items()]
    if others:
        sentences.append(_("It also had {values}, which this fit held at other values.", values="; ".join(others[:10])))
    return rich(" ".join(sentences), "p", "lead")


def moving_the_sliders(scene: Scene, fit: Fit) -> Component:
    edits = []
    for name, value in fit.estimates.items():
        key = click_key(scene.address.scenario, name)
        rounded = float(f"{value:.6g}")
        edits.append((key, rounded if key == edit_key(name) else write_exact(rounded)))
    return button(_("Move the sliders to this fit"), *edits, push=True, className="primary")


def best_fit(scene: Scene, fit: Fit) -> Children:
    model = scene.address.model
    binomial = any(each.kind == "positive" for each in fit.observations)
    method = _("Positives are fitted by the binomial likelihood.") if binomial else _("The fit is by least squares.")
    told = _(
        "R² is {score}. {agreeing} of {tried} starts reached this fit.", score=show(fit.r_squared, 4), **fit.starts
    )
    children = [
        card(
            _("The best fit"),
            html.P(f"{told} {method}"),
            estimates_table(model, fit),
            *(rich(warning, "p", "remark") for warning in fit.warnings),
            _revealed(fit, scene.truth) if scene.truth else None,
            moving_the_sliders(scene, fit),
            className="wide estimates",
        )
    ]
    clock = clock_of(scene.address.scenario)
    for number, series in enumerate(fit.observations[:MOST_PLOTS]):
        children.append(_with_band(model, clock, number, series, fit.bands[number]))
        children.append(_residuals(model, clock, number, series, fit.predicted[number]))
    return [*children, about_the_band()]
