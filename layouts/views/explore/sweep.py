"""An outcome along one parameter, or over two."""

from typing import Any

import numpy as np
from contourpy import contour_generator
from dash import html

from chagas.experiments.batches import status_counts
from chagas.experiments.chance.sweeps import Chances, ChanceSweep, any_sweep, chance_outcomes
from chagas.experiments.sweeps import Sweep, SweepResult
from chagas.sharing.address import Address
from chagas.text.language import Text, _
from chagas.text.numerals import show
from layouts.parts.aims import about_the_aim, aim_contour, aim_line
from layouts.parts.choosers import axis_chooser, count_field, outcome_chooser
from layouts.parts.components import Plot
from layouts.parts.contours import (
    bands,
    diverging_shades,
    level_lines,
    levels_of,
    paths_at,
    rising_shades,
    threshold_words,
)
from layouts.parts.figures import (
    axis,
    click_key,
    hatched_stretches,
    hatching,
    line,
    outlined,
    packed,
    parameter_axis,
    plot,
    rule,
    span_of,
)
from layouts.parts.labels import words_at_top
from layouts.parts.recipes import Reading, plain_readings
from layouts.parts.scene import Children, Scene
from layouts.parts.text import in_plot, rich, with_unit
from layouts.views.explore.chance_sweep import draw_chances
from layouts.views.explore.common import accounted, caveats, tool


def settings(scene: Scene, sweep: Sweep | ChanceSweep) -> Children:
    address = scene.address
    model = address.model
    chances = {} if len(sweep.axes) > 1 else chance_outcomes(model)
    fields = [
        outcome_chooser(model, sweep.outcome.name, [(name, str(each.label)) for name, each in chances.items()]),
        count_field(address, "grid", _("Points"), sweep.grid),
    ]
    first = axis_chooser(model, "x", sweep.axes[0])
    if isinstance(sweep, ChanceSweep):
        fields += [
            count_field(address, "samples", _("Runs"), sweep.samples),
            count_field(address, "seed", _("Seed"), sweep.seed),
        ]
        return [html.Div(fields, className="fields"), first]
    second = sweep.axes[1] if len(sweep.axes) > 1 else None
    return [html.Div(fields, className="fields"), first, axis_chooser(model, "y", second, optional=True)]


def _is_hatched(scene: Scene, result: SweepResult) -> bool:
    """The bugs' own number holds in a cycle too."""
    theory = scene.address.model.theory
    return bool(theory and result.number == theory.threshold and np.any(result.cycling))


def _curve(scene: Scene, result: SweepResult, summary: str) -> Plot:
    outcome = result.outcome
    (along,) = result.axes
    shapes = [rule(1, across=True)] if outcome.threshold else []
    shapes += [rule(at) for at in result.thresholds]
    passes = words_at_top(result.thresholds, [in_plot(f"${result.number}$ = 1")] * len(result.thresholds))
    least_top = outcome.aim or outcome.threshold
    y_axis = axis(with_unit(outcome.label, outcome.unit), span_of([result.values], least_top=least_top))
    aim = aim_line(along.low, along.high, outcome.aim) if outcome.aim else []
    hatched = hatched_stretches(result.points[0], result.cycling, y_axis) if _is_hatched(scene, result) else []
    return plot(
        "sweep",
        outcome.label,
        summary,
        [*hatched, line(result.points[0], result.values, outcome.colour, in_plot(outcome.label)), *aim, passes],
        parameter_axis(scene.address.model, along),
        y_axis,
        layout={"shapes": shapes, "hovermode": "x"},
        className="wide tall",
        clicks={"x": click_key(scene.address.scenario, along.name)},
        marker="line",
    )


def _contours(scene: Scene, result: SweepResult, summary: str) -> Plot:
    model = scene.address.model
    outcome = result.outcome
    (xs, ys) = result.points
    levels = levels_of(result.values, outcome.threshold)
    colour = "bugs-infected" if outcome.colour == "ink" else outcome.colour
    shades = diverging_shades(result.values, levels) if outcome.threshold else rising_shades(colour, levels)
    # Unseen: it answers hovering, and fills the plot's table.
    grid = {"type": "contour", "x": packed(xs), "y": packed(ys), "z": [*map(packed, result.values)], "opacity": 0}
    traces = [
        grid | {"name": in_plot(outcome.label), "showscale": False},
        *bands(xs, ys, result.values, levels, shades),
    ]
    if result.levels is not None and (heavy := paths_at(xs, ys, result.levels, 1)):
        traces += [outlined(heavy, "ink", 2.5), threshold_words(result.number, heavy[0])]
        levels = [level for level in levels if level != 1 or outcome.name != result.number]
    if outcome.aim and (aimed := paths_at(xs, ys, result.values, outcome.aim)):
        traces += aim_contour(aimed, outcome.aim)
        levels = [level for level in levels if level != outcome.aim]
    traces += level_lines(xs, ys, result.values, levels)
    if _is_hatched(scene, result):
        cycling: Any = contour_generator(xs, ys, 1.0 * result.cycling.reshape(len(ys), -1)).filled(0.5, 2)
        traces += [hatching(*outline.T) for outline in cycling[0]]
    x, y = (parameter_axis(model, each, fixedrange=True) for each in result.axes)
    clicks = {key: click_key(scene.address.scenario, each.name) for key, each in zip("xy", result.axes, strict=True)}
    return plot(
        "contours",
        with_unit(outcome.label, outcome.unit),
        summary,
        traces,
        x,
        y,
        className="wide tall",
        clicks=clicks,
        marker="point",
    )


def draw(scene: Scene, result: SweepResult | Chances) -> Children:
    if isinstance(result, Chances):
        return draw_chances(scene, result)
    known = result.values[np.isfinite(result.values)]
    fields = {"least": show(known.min() if known.size else None), "most": show(known.max() if known.size else None)}
    summary = _("The outcome lies between {least} and {most}.", **fields)
    number = f"${result.number}$"
    name = f"${result.axes[0].name}$"
    if result.levels is not None:
        crosses = (result.levels < 1).any() and (result.levels > 1).any()
        summary += " " + (
            _("The heavy line is {number} = 1.", number=number)
            if crosses
            else _("{number} does not pass 1 here.", number=number)
        )
    elif result.thresholds:
        summary += " " + _(
            "{number} passes 1 at {name} = {values}.",
            number=number,
            name=name,
            values="; ".join(show(at, 4) for at in result.thresholds),
        )
    elif result.number:
        summary += " " + _("{number} does not pass 1 here.", number=number)
    if len(result.axes) == 2 and result.outcome.threshold:
        summary += " " + _("Blue is below 1, and red above.")
    if result.outcome.aim:
        summary += " " + about_the_aim()
    if _is_hatched(scene, result):
        summary += " " + _("Where it is hatched the bugs cycle, and {number} does not decide.", number=number)
    picture = (_curve if len(result.axes) == 1 else _contours)(scene, result, summary)
    cycling = _is_hatched(scene, result) and not result.outcome.threshold  # the summary has said so of a threshold
    warnings = caveats(scene, result.outcome, cycling=cycling, too_sensitive=result.too_sensitive)
    return [picture, rich(summary, "p", "wide"), *warnings, accounted(status_counts(result.rows))]


def marker(scene: Scene) -> list[Reading]:
    address = scene.address
    names = [address.get("x") or address.model.focus.parameter, address.get("y")]
    return plain_readings(address.scenario, *filter(None, names))


def _is_of_a_chance(address: Address) -> bool:
    return address.get("outcome") in chance_outcomes(address.model)


def _depends_on(scene: Scene) -> object:
    """Runs with chance take too long to repeat for a move along their own axis."""
    address = scene.address
    if not _is_of_a_chance(address):
        return address.scenario.link
    sweep = any_sweep(address.scenario, **address.options("x", "xrange", "outcome"))
    assert isinstance(sweep, ChanceSweep)
    return sweep.points.tolist(), sweep.at(0).link


VIEW = tool(
    Text("Sweep"),
    Text("How an outcome changes with one parameter, or with two, while the others stay at their sliders."),
    "sweep",
    settings,
    draw,
    marker=marker,
    depends_on=_depends_on,
    needs_events=_is_of_a_chance,
)
