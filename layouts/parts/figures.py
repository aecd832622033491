"""The parts that figures are made of. Colours are custom properties of the style sheet: `--bugs`, or `--bugs/20`."""

import base64
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from chagas.definition.axes import Axis
from chagas.definition.model import Model
from chagas.definition.parts import Span
from chagas.scenarios.scenario import Scenario
from chagas.text.language import _
from chagas.text.numerals import show
from layouts.parts import actions
from layouts.parts.components import Plot
from layouts.parts.text import bare, in_plot, named, with_unit

Part = dict[str, Any]  # a trace, an axis, a shape or an annotation
_STEPS = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)
_DECADES_SHOWN = 9


def packed(values: Any) -> Part:
    """Single precision is ample for drawing, and a tenth of the work of JSON."""
    return {"packed": base64.b64encode(np.clip(np.asarray(values, dtype=float), -1e37, 1e37).astype("<f4")).decode()}


def line(x: Any, y: Any, colour: str, name: str = "", width: float = 2.25, dash: str = "solid", **more: Any) -> Part:
    """A named line is data: it answers hovering and is in the plot's table. `name` must be safe for Plotly."""
    style = {"color": f"--{colour}", "width": width, "dash": dash}
    about = {"name": name} if name else {"hoverinfo": "skip"}
    return {"x": packed(x), "y": packed(y), "mode": "lines", "line": style, **about, **more}


def dots(x: Any, y: Any, colour: str, name: str = "", size: float = 7, shape: str = "circle", **more: Any) -> Part:
    marker = {"color": f"--{colour}", "size": size, "symbol": shape}
    return {"x": packed(x), "y": packed(y), "mode": "markers", "marker": marker, "name": name, **more}


def hatching(x: Any, y: Any) -> Part:
    """Over the closed paths given, where the bugs cycle."""
    pattern = {
        "shape": "/",
        "size": 9,
        "solidity": 0.1,
        "fgcolor": "--ink",
        "fgopacity": 0.45,
        "bgcolor": "--paper/0",
    }
    return line(x, y, "muted", width=0, fill="toself", fillcolor="--paper/0", fillpattern=pattern)


def hatched_stretches(points: Any, marked: Any, y_axis: Part) -> list[Part]:
    """From the bottom of a linear plot to its top, over each stretch of marked points."""
    edges = np.concatenate([points[:1], (points[1:] + points[:-1]) / 2, points[-1:]])
    ends = edges[np.flatnonzero(np.diff(np.concatenate([[0], marked, [0]])))]
    low, high = y_axis["range"]
    return [hatching(np.repeat(ends, 2), np.tile([low, high, high, low], len(ends) // 2))] if len(ends) else []


def click_key(scenario: Scenario, name: str) -> str:
    """The edit that a click along an axis makes."""
    return actions.Click(name).key if any(change.year == 0 for change in scenario.changes) else name


def words(x: Any, y: Any, texts: Sequence[str], colours: Sequence[str], position: Any, size: int = 12) -> Part:
    """Labels as a trace, so that they move with the curves."""
    font = {"color": [f"--{colour}" for colour in colours], "size": size}
    style = {"mode": "text", "textposition": position, "textfont": font, "hoverinfo": "skip", "cliponaxis": False}
    return {"x": packed(x), "y": packed(y), "text": list(texts), **style}


def span_of(curves: Sequence[Any], log: bool = False, least_top: float = 0) -> Span:
    """A round range that holds the curves, with room for a label above. It changes seldom in a drag."""
    values = np.concatenate([np.ravel(curve) for curve in curves] + [[least_top]])
    values = values[np.isfinite(values) & ((values > 1e-30) if log else True)]
    top = float(values.max()) if values.size else 0.0
    if log:
        high = math.ceil(math.log10(top) + 0.3) if top else 1
        low = math.floor(math.log10(values.min())) if top else 0
        return Span(max(min(low, high - 1), high - _DECADES_SHOWN), high)
    if top <= 1e-30:
        return Span(0, 1)
    unit = 10 ** math.floor(math.log10(top * 1.12))
    return Span(0, next(step * unit for step in _STEPS if step * unit >= top * 1.1199))


def axis(title: object, span: Sequence[float] | None = None, log: bool = False, **more: Any) -> Part:
    """For a log axis, `span` is in decades."""
    ranged = {"range": list(span)} if span else {}
    return {"title": {"text": in_plot(title)}, "type": "log" if log else "linear", **ranged, **more}


def parameter_axis(model: Model, along: Axis, **more: Any) -> Part:
    parameter = model.variables[along.name]
    ends = (along.low, along.high)
    span = [math.log10(end) for end in ends] if along.log else ends
    return axis(with_unit(named(parameter), parameter.quantity.unit), span, along.log, **more)


class Label(NamedTuple):
    height: float  # the most that its line reaches beside it
    text: str
    colour: str
    falls_to: float | None = None  # for a line that comes down from the left, and so through a label above it


def label_of(curve: Any, text: str, colour: str) -> Label:
    """A label is a quarter of a wide plot long, and half of a narrow one."""
    quarter = curve[-len(curve) // 4 :]
    half = curve[-len(curve) // 2 :]
    falls = half.max() - quarter.max() > 0.04 * curve.max() and half.argmin() >= len(half) - len(quarter)
    return Label(quarter.max(), text, colour, half.min() if falls else None)


def course_in_words(name: object, curve: Any) -> str:
    """For a reader who cannot see the plot."""
    sizes = {"first": show(curve[0]), "last": show(curve[-1]), "most": show(np.max(curve))}
    return _("{name}: from {first} to {last}, at most {most}.", name=name, **sizes)


@dataclass
class Layer:
    """Some of a plot's lines, with their labels, and the heights that its axis must hold."""

    traces: list[Part] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    heights: list[Any] = field(default_factory=list)


def end_labels(x: float, labels: Sequence[Label], y_axis: Part, position: str = "top left") -> Part:
    """Each label at the end of its line, and clear of the others."""
    log = y_axis["type"] == "log"
    low, high = y_axis["range"]
    gap = (high - low) * 0.085

    def on_axis(value: float) -> float:
        return math.log10(max(value, 1e-300)) if log else value

    known = sorted((each for each in reversed(labels) if not np.isnan(each.height)), key=lambda each: each.height)
    heights = [on_axis(each.height) for each in known]
    positions = [position] * len(known)
    floor = low
    for i, (label, height) in enumerate(zip(known, heights, strict=True)):
        crowded = position == "top left" and height + gap > min([*heights[i + 1 :], np.inf]) < np.inf
        under = height if label.falls_to is None else on_axis(label.falls_to)
        if (crowded or label.falls_to is not None) and under - gap > floor:  # there is room below
            heights[i] = under - gap / 6
            positions[i] = "bottom left"
            floor = under
        else:
            heights[i] = max(height + gap / 6 * (position == "top left"), floor)
            floor = heights[i] + gap
    heights = [min(height, high - gap * (len(known) - i - 0.3)) for i, height in enumerate(heights)]
    ys = [10**height for height in heights] if log else heights
    return words([x] * len(known), ys, [each.text for each in known], [each.colour for each in known], positions)


def rule(at: float, label: str = "", *, across: bool = False, colour: str = "muted", row: int = 0) -> Part:
    """A dashed line through the whole plot, upright unless `across`. `row` lowers its label."""
    own, other = ("y", "x") if across else ("x", "y")
    ends = {f"{own}0": at, f"{own}1": at, f"{other}ref": "paper", f"{other}0": 0, f"{other}1": 1}
    place = {"textposition": "start", "yanchor": "bottom"} if across else {"textposition": "end", "yanchor": "top"}
    text = {
        "text": "<br>" * row + f" {in_plot(label)}",
        "font": {"size": 11, "color": f"--{colour}"},
    }
    caption = {"label": {**text, **place, "xanchor": "left", "textangle": 0, "padding": 1}} if label else {}
    return {"type": "line", **ends, "line": {"color": f"--{colour}", "width": 1, "dash": "dash"}, **caption}


def plot(name: str, title: object, summary: object, traces: Sequence[Part], x: Part, y: Part, **more: Any) -> Plot:
    """`more` holds `layout` for Plotly, and `className`, `clicks` or `marker` for the component."""
    figure = {"data": list(traces), "layout": {"xaxis": x, "yaxis": y, **more.pop("layout", {})}}
    return Plot(
        id=f"plot-{name}", title=in_plot(title), label=bare(title), summary=bare(summary), figure=figure, **more
    )


def bars(names: Sequence[str], values: Sequence[float], colours: Sequence[str], **more: Any) -> Part:
    """Level bars, each with its value at its end."""
    style = {"type": "bar", "orientation": "h", "textposition": "outside", "cliponaxis": False, "hoverinfo": "skip"}
    marker = {"color": [f"--{colour}" for colour in colours]}
    return {
        "x": packed(values),
        "y": list(names),
        "text": [*map(show, values)],
        "marker": marker,
        "name": " ",
        **style,
        **more,
    }
