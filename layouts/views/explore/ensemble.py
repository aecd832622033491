"""The spread of many runs, and each run's outcome against what was drawn."""

import numpy as np
from dash import html

from chagas.experiments.batches import status_counts
from chagas.experiments.ensembles import Spread
from chagas.scenarios.clocks import clock_of
from chagas.text.language import Text, _
from chagas.text.numerals import show
from layouts.parts.aims import aim_line
from layouts.parts.choosers import column_chooser
from layouts.parts.components import Plot
from layouts.parts.figures import axis, dots, line, plot, span_of
from layouts.parts.labels import Label, end_labels
from layouts.parts.scene import Children, Scene
from layouts.parts.text import in_plot, named, plot_safe, with_unit
from layouts.views.explore.common import accounted, caveats, tool
from layouts.views.explore.sensitivity import sampling_settings

_MOST_SCATTERS = 8


def _bands(scene: Scene, spread: Spread) -> Plot:
    clock = clock_of(scene.address.scenario)
    times = clock.of_days(spread.days)
    bands = spread.bands
    colour = spread.column.colour
    names = {"min": _("Lowest"), "max": _("Highest"), "p05": "5%", "p95": "95%", "median": _("Median")}
    fills = {
        "max": {"fill": "tonexty", "fillcolor": f"--{colour}/12"},
        "p95": {"fill": "tonexty", "fillcolor": f"--{colour}/25"},
    }
    widths = {"min": 0.6, "max": 0.6, "median": 1.25 if len(times) > 400 else 2.25}
    traces = [
        line(times, bands[key], colour, plot_safe(name), widths.get(key, 0), **fills.get(key, {}))
        for key, name in names.items()
    ]
    population = scene.address.model.population_of(spread.column.name)
    assert population is not None
    y_axis = axis(population.unit, span_of([bands["min"], bands["max"]]))
    labels = [Label(bands[key][-1], f"\u00a0{names[key]}", colour) for key in ("min", "median", "max")]
    traces.append(end_labels(times[-1], labels, y_axis, "middle right"))
    summary = _(
        "At the end the median is {median}, and 90% of runs lie between {p05} and {p95}.",
        **{key: show(band[-1]) for key, band in bands.items()},
    )
    title = _("{population}, in {count} runs", population=spread.column.label, count=show(len(spread.rows), 9))
    return plot(
        "ensemble",
        title,
        summary,
        traces,
        axis(clock.unit, (0, times[-1])),
        y_axis,
        layout={"hovermode": "x", "margin": {"r": 68}},
    )


def _scatter(scene: Scene, spread: Spread, name: str) -> Plot:
    outcome = spread.outcome
    parameter = scene.address.model.variables[name]
    values = spread.rows["outcome"]
    known = values[np.isfinite(values)]
    summary = _(
        "The outcome lies between {least} and {most}.",
        least=show(min(known, default=None)),
        most=show(max(known, default=None)),
    )
    log = "log" in (scene.address.get("ranges") or {}).get(name, ())
    trace = dots(spread.drawn[name], values, f"{outcome.colour}/65", in_plot(outcome.label), 5)
    x_axis = axis(with_unit(named(parameter), parameter.quantity.unit), log=log)
    aim = aim_line(spread.drawn[name].min(), spread.drawn[name].max(), outcome.aim) if outcome.aim else []
    return plot(f"scatter-{name}", outcome.label, summary, [trace, *aim], x_axis, axis(outcome.unit or outcome.label))


def draw(scene: Scene, spread: Spread) -> Children:
    account = accounted(status_counts(spread.rows))
    if not spread.bands:
        return [html.P(_("No sample gave a run. Narrow the ranges."), className="remark wide"), account]
    pooled = _(
        "These runs swing too often for each swing to be drawn, so each point covers {days} days. "
        "Fewer years or samples would show them.",
        days=show(spread.days[1]),
    )
    return [
        _bands(scene, spread),
        *(_scatter(scene, spread, name) for name in list(spread.drawn)[:_MOST_SCATTERS]),
        html.P(pooled, className="remark wide") if spread.pooled else None,
        *caveats(scene, spread.outcome, cycling=spread.cycling, too_sensitive=spread.too_sensitive),
        account,
    ]


VIEW = tool(
    Text("Ensemble"),
    Text(
        "Many runs, each with values drawn from the ranges below. "
        "The pale band holds all of them, and the darker one 90%."
    ),
    "ensemble",
    lambda scene, runs: sampling_settings(
        scene, runs, column_chooser(scene.address.model, "curve", _("Curve"), runs.column.name)
    ),
    draw,
)
