"""Every population through time, with its steady states, pins and timed changes."""

import numpy as np
from dash import html

from chagas.definition import roles
from chagas.definition.model import Population
from chagas.definition.parameters import YEAR
from chagas.definition.theory import Equilibrium
from chagas.experiments.phases import Phase
from chagas.experiments.remarks import remarks_on
from chagas.sharing.address import Address
from chagas.simulation.curves import curves_of, is_rough, worth_drawing
from chagas.teaching.steps import awaits_prediction
from chagas.text.language import Text, _
from chagas.text.numerals import show
from layouts.parts.components import Plot, attributes, button, switch
from layouts.parts.figures import Label, Part, axis, end_labels, label_of, line, plot, rule, span_of
from layouts.parts.scene import Children, Scene, View
from layouts.parts.text import plot_safe
from layouts.views import maps
from layouts.views.comparison import PIN_DASHES, campaign, comparison, pin_name


def _within_reach(scene: Scene, phase: Phase) -> list[Equilibrium]:
    found = phase.analysis.equilibria if phase.analysis else ()
    attracting = [each for each in found if each.stable or each.frequency and each.growth_rate > 0]
    if np.any(roles.all_infected(scene.address.model, scene.run.known())):
        return attracting
    return [each for each in attracting if each.kind != "endemic"]


def _steady_levels(scene: Scene, population: Population, percent: bool) -> dict[str, tuple[list[float], list[float]]]:
    """For each curve, a level through each phase at every state that this run could settle at.

    Cycling bugs keep the line of their unstable state, but the infection does not follow that state, so it has none.
    """
    model, levels = scene.address.model, dict[str, tuple[list[float], list[float]]]()
    predicting = awaits_prediction(scene.address)
    curves = curves_of(model, population, scene.run.known(), percent) if predicting else {}
    for phase in scene.phases:
        known = model.derive(phase.values)
        for state in _within_reach(scene, phase):
            for name, level in curves_of(model, population, {**known, **state.state}, percent).items():
                around = bool(model.delay) and state.frequency > 0 and state.growth_rate > 0
                gives_away = predicting and abs(level - curves[name][-1]) > 0.05 * curves[name].max()
                if around and name != model.states[0].name or gives_away:
                    continue
                xs, ys = levels.setdefault(name, ([], []))
                xs += [phase.first, phase.last, np.nan]
                ys += [float(level), float(level), np.nan]
    return levels


def _shading(scene: Scene, y_axis: Part) -> list[Part]:
    """It reaches far past the axis, which may be held at another range."""
    low, high = (1e-30, 10 ** (y_axis["range"][1] + 3)) if y_axis["type"] == "log" else (0, 30 * y_axis["range"][1])
    periods = [
        period
        for forcing in scene.address.model.forcings
        for phase in scene.phases
        for period in (forcing.periods(phase.values, phase.first * YEAR, phase.last * YEAR) if forcing.periods else ())
    ]
    xs, ys = np.repeat(np.ravel(periods), 2) / YEAR, np.tile([low, high, high, low], len(periods))
    return (
        [line(xs, ys, "muted", width=0, fill="toself", fillcolor="--spray/22")] if scene.address.model.forcings else []
    )


def change_marks(scene: Scene) -> list[Part]:
    changes, marks = scene.address.scenario.changes, []
    years = sorted({change.year for change in changes if change.year < scene.phases[-1].last})
    for i, year in enumerate(years):
        label = ", ".join(f"${change.name}$ → {show(change.value)}" for change in changes if change.year == year)
        marks.append(rule(year, label if len(years) <= 6 else "", row=i % 3))
    return marks


def population_plot(scene: Scene, population: Population) -> Plot:
    address, model, run = scene.address, scene.address.model, scene.run
    percent = bool(population.infected) and address.get("show") == "percent"
    log, stacked = address.get("scale") == "log", population.stacked and address.get("scale") != "log"
    curves, years = curves_of(model, population, run.known(), percent), run.days / YEAR
    total = [np.sum(list(curves.values()), axis=0)] if stacked else []
    kept = worth_drawing(total or list(curves.values()))
    traces, labels, heights = [], [], [*curves.values(), *total]
    for i, pinned in enumerate([] if stacked else scene.pinned_runs):
        if pinned:
            theirs = curves_of(model, population, pinned.known(), percent)
            shown = worth_drawing(list(theirs.values()))
            for name, curve in theirs.items():
                about = plot_safe(f"{pin_name(address, i)}: {model.columns[name].label}")
                traces.append(
                    line(
                        pinned.days[shown] / YEAR,
                        curve[shown],
                        f"{model.columns[name].colour}/60",
                        about,
                        1.5,
                        PIN_DASHES[i],
                        meta="pin",
                    )
                )
                heights.append(curve[pinned.days <= run.days[-1]])
    for name, (xs, ys) in _steady_levels(scene, population, percent).items():
        traces.append(line(xs, ys, model.columns[name].colour, width=0.8, dash="2px,3px"))
        heights.append(ys)
    # Labels cannot sit on fast cycles, so those get room above them.
    below, summary, rough = 0.0, [], is_rough(list(curves.values())) and not stacked
    heights += [1.15 * curve for curve in curves.values()] if rough else []
    for name, curve in curves.items():
        colour, label = model.columns[name].colour, _("Infected") if percent else str(model.columns[name].label)
        summary.append(
            _(
                "{name}: from {first} to {last}, at most {most}.",
                name=label,
                first=show(curve[0]),
                last=show(curve[-1]),
                most=show(curve.max()),
            )
        )
        if stacked:
            traces.append(
                line(years[kept], curve[kept], colour, plot_safe(label), 0, stackgroup="all", fillcolor=f"--{colour}")
            )
            labels.append(Label(below + curve[-1] / 2, plot_safe(label.rpartition("(")[2].rstrip(")")), "ink"))
            below += curve[-1]
            continue
        area = {"fill": "tozeroy", "fillcolor": f"--{colour}/13"} if name == population.columns[-1] and not log else {}
        traces.append(line(years[kept], curve[kept], colour, plot_safe(label), 1.1 if rough else 2.25, **area))
        text = f"{plot_safe(label)} <b>{show(curve[-1])}{'%' if percent else ''}</b>"
        labels.append(Label(np.inf, text, colour) if rough else label_of(curve, text, colour))
    unit = _("percent infected") if percent else population.unit
    whole_scale = percent and not log and not any((curve > 100.001).any() for curve in curves.values())
    y_axis = axis(unit, (0, 112) if whole_scale else span_of(heights, log), log)
    traces = [*_shading(scene, y_axis), *traces]
    traces.append(end_labels(years[-1], labels, y_axis, "middle right" if stacked else "top left"))
    absent = percent and np.isnan(curves[population.columns[-1]]).all()
    title = _("{population}: there are none", population=population.label) if absent else population.label
    layout = {"shapes": change_marks(scene), "hovermode": "x", **({"margin": {"r": 64}} if stacked else {})}
    x_axis = axis(_("years"), (0, years[-1]))
    return plot(
        f"{model.name}-{population.name}", title, " ".join(summary), traces, x_axis, y_axis, layout=layout, live=True
    )


def toolbar(address: Address) -> Children:
    held, model = bool(address.get("hold")), address.model
    key = [html.Span(_("predicted steady state"), className="key steady")] if model.theory else []
    key += [
        html.Span(str(forcing.periods_label), className="key shaded") for forcing in model.forcings if forcing.periods
    ]
    key += [html.Span(pin_name(address, i), className=f"key pin-{i}") for i in range(len(address.pins))]
    return [
        switch(_("Show"), "show", [("counts", _("Counts")), ("percent", _("% infected"))], address.get("show")),
        switch(_("Scale"), "scale", [("linear", _("Linear")), ("log", _("Log"))], address.get("scale")),
        button(_("Hold axes"), ("hold", "" if held else "1"), aria_pressed=str(held).lower()),
        button(
            _("Pin"),
            ("pin", ""),
            disabled=len(address.pins) == 3,
            title=_("Keep these curves as faint lines, to compare. Up to three."),
        ),
        html.Div(key, className="keys", **attributes(aria_hidden="true")),
    ]


def body(scene: Scene) -> Children:
    plots = [population_plot(scene, population) for population in scene.address.model.populations]
    remarks = " ".join([campaign(scene), *remarks_on(scene.run)]).strip()
    return [html.P(remarks, className="remark wide") if remarks else None, *plots, comparison(scene)]


VIEW = View(Text("Trajectories"), body, toolbar, maps.SMALL_MAP)
