"""Outcomes of one kind against one control measure's strength."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from chagas.definition.model import Model
from chagas.experiments.lever_curves import Curve
from chagas.experiments.outcomes import Outcome
from chagas.text.language import _
from chagas.text.numerals import show
from layouts.parts.components import Plot
from layouts.parts.figures import Part, axis, course_in_words, hatched_stretches, line, plot, rule, span_of
from layouts.parts.labels import EDGE, Label, Layer, end_labels, words, words_at_top
from layouts.parts.text import in_plot

_DASHES = ("solid", "7px,4px", "2px,3px")
_OPTION_COLOURS = ("ink", "people", "bugs-infected")
_NUMBER_COLOURS = ("ink", "people", "dogs")


class _Style(NamedTuple):
    colour: str
    dash: str


class _Titles(NamedTuple):
    plot: object
    axis: object


def _titles(outcomes: Sequence[Outcome]) -> _Titles:
    first, *_others = outcomes
    match first.kind:
        case "number":
            return _Titles(_("Can the infection spread?"), ", ".join(str(each.short) for each in outcomes))
        case "share":
            return _Titles(_("Infected in the long run"), _("percent infected"))
        case "steady":
            return _Titles(_("Bugs in the long run"), first.unit)
    return _Titles(first.label, first.unit)


def _style(outcome: Outcome, place: int, option_place: int | None) -> _Style:
    """Dashes tell options apart, and with no options they tell numbers apart."""
    if option_place is not None:
        return _Style(
            _OPTION_COLOURS[option_place % 3] if outcome.threshold else outcome.colour, _DASHES[option_place % 3]
        )
    if outcome.threshold:
        return _Style(_NUMBER_COLOURS[place % 3], _DASHES[place % 3])
    return _Style(outcome.colour, "solid")


def _name(curve: Curve, outcome: Outcome, *, alone: bool) -> str:
    if curve.option is None:
        return str(outcome.short)
    return str(curve.option.label) if alone else f"{outcome.short}: {curve.option.label}"


def _lines(model: Model, curves: Sequence[Curve], outcomes: Sequence[Outcome]) -> tuple[Layer, str]:
    """And the same in words."""
    alone = len(outcomes) == 1
    layer = Layer()
    sentences = []
    for option_place, curve in enumerate(curves):
        for place, outcome in enumerate(outcomes):
            values = curve.long_run(outcome.name) * (100 if outcome.kind == "share" else 1)
            name = _name(curve, outcome, alone=alone)
            style = _style(outcome, place, option_place if curve.option else None)
            mode = "lines+markers" if model.slow else "lines"
            layer.traces.append(
                line(curve.strengths, values, style.colour, in_plot(name), width=2, dash=style.dash, mode=mode)
            )
            layer.heights.append(values)
            if alone or option_place == 0:
                beside = np.max(values[curve.strengths > 0.7 * curve.lever.strongest])
                layer.labels.append(Label(beside, in_plot(name if alone else outcome.short), style.colour))
            sentences.append(course_in_words(name, values))
    return layer, " ".join(sentences)


def _eliminating(curves: Sequence[Curve]) -> list[float]:
    strengths = [curve.elimination.strength for curve in curves if curve.elimination]
    return [each for each in strengths if each and 1 < each <= curves[0].lever.strongest]


def _threshold_words(outcome: Outcome, strengths: Sequence[float]) -> list[Part]:
    if not outcome.threshold:
        return []
    return [
        words([-EDGE], [1], [in_plot(f"\u00a0{outcome.short} = 1")], ["muted"], "top right", 11),
        words_at_top(strengths, [f"θ = {show(each)}" for each in strengths]),
    ]


def lever_plot(model: Model, curves: Sequence[Curve], outcomes: Sequence[Outcome]) -> Plot:
    """There is a curve for each option that the lever is compared under."""
    outcome, *_others = outcomes
    curve, *_options = curves
    lever = curve.lever
    titles = _titles(outcomes)
    layer, summary = _lines(model, curves, outcomes)
    span = (0, 112) if outcome.kind == "share" else span_of(layer.heights, least_top=1.2 if outcome.threshold else 0)
    y_axis = axis(titles.axis, span)
    cycling = np.any([each.cycling for each in curves], axis=0)
    eliminating = _eliminating(curves)
    shapes = [*map(rule, eliminating), *([rule(1, across=True)] if outcome.threshold else [])]
    change = f"${lever.parameter}$ {'÷' if lever.divides else '×'} θ"
    return plot(
        name=f"{lever.parameter}-{outcome.kind}",
        title=titles.plot,
        summary=summary,
        traces=[
            *hatched_stretches(curve.strengths, cycling, y_axis),
            *layer.traces,
            end_labels(curve.strengths[-1], layer.labels, y_axis),
            *_threshold_words(outcome, eliminating),
        ],
        x=axis(_("strength θ ({change})", change=change), (1, lever.strongest)),
        y=y_axis,
        layout={"shapes": shapes, "hovermode": "x"},
        className="short",
    )
