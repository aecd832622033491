"""Runs with whole individuals, beside the curve of the equations, and how many of them died out."""

import numpy as np
from dash import html
from dash.development.base_component import Component

from chagas.arrays import Array
from chagas.definition import roles
from chagas.definition.parameters import YEAR
from chagas.errors import SolverError
from chagas.experiments.chance.runs import Fates, RandomRuns, days_to_follow_cycles, died_out_in, mortal
from chagas.experiments.chance.sweeps import chance_outcomes
from chagas.simulation.chance.plan import rounded_numbers
from chagas.simulation.runs import run_one
from chagas.text.language import Text, _
from chagas.text.numerals import show, show_percent
from layouts.parts.choosers import column_chooser, count_field
from layouts.parts.components import Plot, button
from layouts.parts.figures import axis, line, outlined, plot, span_of
from layouts.parts.labels import Label, Layer, end_labels
from layouts.parts.scene import Children, Scene
from layouts.parts.text import plot_safe
from layouts.views.explore.common import tool

_RUNS_DRAWN = 20


def closed_village() -> str:
    return _("Nothing arrives from outside in these models, whereas real villages are reinfested.")


def _counted(name: str, days: Array) -> str:
    counted = died_out_in(days)
    low, high = counted.interval
    numbers = {
        "count": show(counted.runs, 9),
        "runs": show(counted.of, 9),
        "low": show_percent(low, 2),
        "high": show_percent(high, 2),
    }
    if name == "bugs":
        return _("The bugs died out in {count} of {runs} runs, so the chance is {low} to {high}.", **numbers)
    return _("The infection died out in {count} of {runs} runs, so the chance is {low} to {high}.", **numbers)


def _sentence(fates: Fates) -> str:
    watched = mortal(fates.model)
    told = [_counted(name, fates.rows[name]) for name in watched]
    if "bugs" not in watched and roles.counted_bugs(fates.model):
        told.append(_("In this model the hosts breed the bugs, so only the infection's end is counted."))
    return " ".join(told)


def _equations(scene: Scene, fates: Fates) -> Layer:
    try:
        curve = run_one(scene.address.scenario, fates.days, 1e-6).columns()[fates.column.name]
    except SolverError:  # it must not take the runs with it
        return Layer()
    name = plot_safe(_("Equations"))
    return Layer(
        [line(fates.days / YEAR, curve, "ink", name, dash="7px,4px")], [Label(curve[-1], name, "ink")], [curve]
    )


def _runs(scene: Scene, fates: Fates) -> Plot:
    years = fates.days / YEAR
    curves = fates.rows["curve"]
    colour = fates.column.colour
    equations = _equations(scene, fates)
    population = fates.model.population_of(fates.column.name)
    assert population is not None
    y_axis = axis(population.unit, span_of([curves, *equations.heights]))
    traces = [
        line(years, curves.min(axis=0), colour, _("Lowest"), width=0),
        line(years, curves.max(axis=0), colour, _("Highest"), width=0, fill="tonexty", fillcolor=f"--{colour}/16"),
        outlined([np.column_stack([years, curve]) for curve in curves[:_RUNS_DRAWN]], f"{colour}/70", 1),
        *equations.traces,
        *([end_labels(years[-1], equations.labels, y_axis)] if equations.labels else []),
    ]
    return plot(
        name="chance",
        title=_("{population}, in {count} runs", population=fates.column.label, count=show(len(curves), 9)),
        summary=_(
            "At the end the runs lie between {least} and {most}.",
            least=show(curves[:, -1].min()),
            most=show(curves[:, -1].max()),
        ),
        traces=traces,
        x=axis(_("years"), (0, years[-1])),
        y=y_axis,
    )


def _dying_out(fates: Fates) -> Plot:
    end = fates.days[-1] / YEAR
    names = {"bugs": _("The bugs"), "infection": _("The infection")}
    layer = Layer()
    for outcome in chance_outcomes(fates.model).values():
        days = fates.rows[outcome.watched]
        years = np.sort(days[np.isfinite(days)]) / YEAR
        percents = 100 * np.arange(len(years) + 1) / len(days)
        name = plot_safe(names[outcome.watched])
        layer.traces.append(line([0, *np.repeat(years, 2), end], np.repeat(percents, 2), outcome.colour, name))
        layer.labels.append(Label(percents[-1], f"{name} <b>{show(percents[-1])}%</b>", outcome.colour))
    y_axis = axis(_("percent of runs"), (-2, 112), tickvals=list(range(0, 101, 20)))
    return plot(
        name="dying-out",
        title=_("Died out by each year"),
        summary=_sentence(fates),
        traces=[*layer.traces, end_labels(end, layer.labels, y_axis)],
        x=axis(_("years"), (0, end)),
        y=y_axis,
    )


def _small_print(scene: Scene, fates: Fates) -> Component:
    address = scene.address
    told = [
        _("Thin lines are the first runs. Chances are 95% intervals, and for the length of the run."),
        closed_village(),
    ]
    if address.model.breeding:
        told.insert(1, _("The bugs have died out only once no egg is left."))
    if rounded := rounded_numbers(address.model, address.scenario.values):
        listed = "; ".join(f"{each.label}, {show(each.exact, 9)} → {show(each.whole, 12)}" for each in rounded)
        told.append(_("Rounded to whole numbers: {numbers}.", numbers=listed))
    if days_to_follow_cycles(address.scenario) > len(fates.days):
        told.append(_("The bugs swing too often for each swing to be drawn. Fewer years would show them."))
    return html.P(" ".join(told), className="wide")


def draw(scene: Scene, fates: Fates) -> Children:
    return [
        html.P(_sentence(fates), id="died-out", className="wide finding"),
        _runs(scene, fates),
        _dying_out(fates) if mortal(fates.model) else None,
        _small_print(scene, fates),
    ]


def settings(scene: Scene, runs: RandomRuns) -> Children:
    address = scene.address
    fields = [
        column_chooser(address.model, "curve", _("Curve"), runs.column.name),
        count_field(address, "samples", _("Runs"), runs.size),
        count_field(address, "seed", _("Seed"), runs.seed),
    ]
    for outcome in list(chance_outcomes(address.model))[:1]:
        fields.append(button(_("What would make it 95% sure?"), ("tool", "sweep"), ("outcome", outcome), push=True))
    return [html.Div(fields, className="fields")]


VIEW = tool(
    Text("Chance"),
    Text("Whole individuals, with every birth, death and infection left to chance. The band holds all the runs."),
    "chance",
    settings,
    draw,
    needs_events=lambda address: True,
)
