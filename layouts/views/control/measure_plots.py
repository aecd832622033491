"""The plots of one control measure in its own units, and the map of two."""

import math
from typing import Any

import numpy as np

from chagas.definition import roles
from chagas.definition.model import Model
from chagas.experiments.goals import Goal
from chagas.experiments.maps import theory_of
from chagas.experiments.measure_curves import MeasureCurve, Measures
from chagas.experiments.mixes import mixes_of
from chagas.experiments.outcomes import usual_outcome_of_a_run
from chagas.text.language import _
from chagas.text.numerals import show
from layouts.parts import actions
from layouts.parts.components import Plot
from layouts.parts.figures import (
    Part,
    axis,
    course_in_words,
    filled,
    hatched_stretches,
    hatching,
    line,
    outlined,
    plot,
    rule,
    span_of,
)
from layouts.parts.labels import Layer
from layouts.parts.text import in_plot, plot_safe

_SAFE = "region-calm/70"
_LOWEST_DECADE = -1  # that is drawn, so that the threshold stands well clear of the axis


def _own_axis(curve: MeasureCurve) -> Part:
    ends = (curve.axis.low, curve.axis.high)
    span = [math.log10(end) for end in ends] if curve.axis.log else ends
    return axis(curve.lever.gauge.title, span, curve.axis.log, fixedrange=True)


def _ground(curve: MeasureCurve, low: float, high: float) -> list[Part]:
    """Shaded where the goal is met, and hatched where the bugs cycle. A drag moves the shade, so it is always there."""
    changes = np.flatnonzero(np.diff(np.concatenate([[0], curve.met, [0]])))
    places = np.column_stack([changes[::2], changes[1::2] - 1]).ravel() if len(changes) else np.zeros(2, dtype=int)
    heights = np.tile([low, high, high, low], len(places) // 2)
    shade = line(np.repeat(curve.readings[places], 2), heights, "muted", width=0, fill="toself", fillcolor=f"--{_SAFE}")
    return [shade, *hatched_stretches(curve.readings, curve.cycling, {"range": (low, high)})]


def _plot(curve: MeasureCurve, place: int, name: str, title: object, layer: Layer, y_axis: Part, **more: Any) -> Plot:
    return plot(
        name=f"{curve.lever.name}-{name}",
        title=title,
        traces=layer.traces,
        x=_own_axis(curve),
        y=y_axis | {"fixedrange": True},
        clicks={"x": actions.SetLever(curve.lever.name).key, "drags": True},
        marker="line",
        markerAt=[place],
        live=True,
        **more,
    )


def _level(height: float | None) -> Part:
    shapes = [] if height is None else [rule(height, across=True, colour="ink")]
    return {"shapes": shapes, "hovermode": "x", "margin": {"l": 52, "r": 20}}


def number_plot(model: Model, curve: MeasureCurve, place: int) -> Plot:
    name = theory_of(model).threshold
    numbers = curve.outcomes[name]
    top = max(span_of([numbers], log=True).most, 1)
    trace = line(curve.readings, np.maximum(numbers, 1e-9), "ink", in_plot(f"${name}$"))
    layer = Layer([*_ground(curve, 10.0 ** (_LOWEST_DECADE - 1), 10.0 ** (top + 3)), trace])
    ticks = [10.0**power for power in range(_LOWEST_DECADE, int(top) + 1, math.ceil((top - _LOWEST_DECADE) / 5))]
    ticks = sorted({*ticks, 1.0} if top < 5 else {1.0, *(each for each in ticks if each > 10)})
    texts = ["<b>1</b>" if tick == 1 else show(tick) for tick in ticks]
    y_axis = axis(f"${name}$", (_LOWEST_DECADE, top), log=True, tickvals=ticks, ticktext=texts)
    title = _("Infection can spread if {number} is above 1", number=f"${name}$")
    return _plot(
        curve, place, "number", title, layer, y_axis, summary=course_in_words(f"${name}$", numbers), layout=_level(1)
    )


def share_plot(model: Model, goal: Goal, curve: MeasureCurve, place: int) -> Plot:
    layer = Layer(_ground(curve, -10, 110))
    sentences = []
    for population in roles.infectable(model):
        percents = 100 * curve.outcomes[f"share_{population.name}"]
        known = ~np.isnan(percents) | ~curve.cycling
        colour = model.columns[population.lead_column].colour
        width = 2.75 if population is goal.hosts else 1.5
        layer.traces.append(line(curve.readings[known], percents[known], colour, plot_safe(population.label), width))
        sentences += [course_in_words(population.label, percents[known])] if known.any() else []
    y_axis = axis(_("percent"), (-3, 103), tickvals=[0, 25, 50, 75, 100])
    layout = _level(goal.percent or None)
    return _plot(
        curve, place, "share", _("Infected in the long run"), layer, y_axis, summary=" ".join(sentences), layout=layout
    )


def end_plot(model: Model, curve: MeasureCurve, place: int) -> Plot:
    outcome = usual_outcome_of_a_run(model)
    ends = curve.outcomes[outcome.name]
    mode = "lines+markers" if model.slow else "lines"
    trace = line(curve.readings, ends, outcome.colour, plot_safe(outcome.short), mode=mode, cliponaxis=False)
    y_axis = axis(outcome.unit, span_of([ends]))
    summary = course_in_words(outcome.short, ends)
    return _plot(curve, place, "end", outcome.label, Layer([trace]), y_axis, summary=summary, layout=_level(None))


def mixes_plot(found: Measures, goal: Goal, places: tuple[int, int]) -> Plot:
    across, up = (found.curves[place] for place in places)
    mixes = mixes_of(found.scenario, goal, across, up)
    corner = [np.array([[across.axis.low, up.axis.low]] * 2)]
    outlines = mixes.met or corner
    traces = [
        filled(outlines, _SAFE),
        outlined(outlines, "region-edge", 1),
        *(hatching(*ring.T) for ring in mixes.cycling),
    ]
    return plot(
        name="mixes",
        title=_("Mixes that reach the goal") if mixes.met else _("No mix on this map is known to reach the goal"),
        summary=_("The goal is met in the shaded part."),
        traces=traces,
        x=_own_axis(across),
        y=_own_axis(up),
        layout={"margin": {"r": 20}},
        className="tall",
        clicks={"x": actions.SetLever(across.lever.name).key, "y": actions.SetLever(up.lever.name).key, "drags": True},
        marker="point",
        markerAt=places,
        rows=[[_("Goal met"), *map(show, point)] for ring in mixes.met for point in ring[:: len(ring) // 12 + 1]],
    )
