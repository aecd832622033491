"""The parts that figures are made of. Colours are custom properties of the style sheet: `--bugs`, or `--bugs/20`."""

import base64
import math
from collections.abc import Sequence
from typing import Any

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
_NOISE = 1e-6
_DECADES_SHOWN = 9


def packed(values: Any) -> Part:
    """Single precision is ample for drawing, and a tenth of the work of JSON."""
    singles = np.asarray(values, dtype=float).clip(-1e37, 1e37).astype("<f4")
    return {"packed": base64.b64encode(singles.tobytes()).decode()}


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
    return actions.Click(name).key if any(change.year == 0 for change in scenario.changes) else actions.edit_key(name)


def filled(rings: Sequence[Any], colour: str) -> Part:
    """One path with its holes: out to each ring and back, which the even-odd rule leaves unfilled."""
    path = np.concatenate([np.vstack([ring, rings[0][:1]]) for ring in rings])
    return line(path[:, 0], path[:, 1], "paper", width=0, fill="toself", fillcolor=f"--{colour}")


def outlined(paths: Sequence[Any], colour: str, width: float) -> Part:
    points = np.concatenate([np.vstack([path, [np.nan, np.nan]]) for path in paths])
    return line(points[:, 0], points[:, 1], colour, width=width)


def span_around(values: Any) -> Span:
    """With a little room at each end, and not from 0."""
    least = float(np.min(np.nan_to_num(values)))
    most = float(np.max(np.nan_to_num(values)))
    room = 0.07 * (most - least) or 0.05 * abs(most) or 1
    return Span(least - room, most + room)


def _round_above(size: float) -> float:
    unit = 10.0 ** math.floor(math.log10(size * 1.12))
    return next(step * unit for step in _STEPS if step * unit >= size * 1.1199)


def span_of(curves: Sequence[Any], log: bool = False, least_top: float = 0) -> Span:
    """A round range that holds the curves, with room for a label above. It changes seldom in a drag."""
    values = np.concatenate([np.ravel(curve) for curve in curves] + [[least_top]])
    values = values[np.isfinite(values) & ((values > 1e-30) if log else True)]
    top = float(values.max()) if values.size else 0.0
    if log:
        high = math.ceil(math.log10(top) + 0.3) if top else 1
        low = math.floor(math.log10(values.min())) if top else 0
        return Span(max(min(low, high - 1), high - _DECADES_SHOWN), high)
    depth = -float(values.min())
    if depth > max(1e-4 * top, 1e-30):
        return Span(-_round_above(depth), _round_above(top + depth / 8))
    return Span(0, _round_above(top) if top > 1e-30 else 1)


def axis(title: object, span: Sequence[float] | None = None, log: bool = False, **more: Any) -> Part:
    """For a log axis, `span` is in decades."""
    ranged = {"range": list(span)} if span else {}
    return {"title": {"text": in_plot(title)}, "type": "log" if log else "linear", **ranged, **more}


def parameter_axis(model: Model, along: Axis, **more: Any) -> Part:
    parameter = model.variables[along.name]
    ends = (along.low, along.high)
    span = [math.log10(end) for end in ends] if along.log else ends
    return axis(with_unit(named(parameter), parameter.quantity.unit), span, along.log, **more)


def noise_of(model: Model, column: str) -> float:
    """As a share of its plot's values. A column that is a difference of states has their error."""
    return 0 if column in model.state_names else _NOISE


def show_above(value: float, noise: float) -> str:
    """A value that is below the error of its computation gets no digits."""
    return "≈ 0" if 0 < value < noise else show(value)


def course_in_words(name: object, curve: Any, noise: float = 0) -> str:
    """For a reader who cannot see the plot."""
    sizes = {"first": show_above(curve[0], noise), "last": show_above(curve[-1], noise)}
    sizes["most"] = show_above(np.max(curve), noise)
    return _("{name}: from {first} to {last}, at most {most}.", name=name, **sizes)


def rule(at: float, *, across: bool = False, colour: str = "muted") -> Part:
    """A dashed line through the whole plot, upright unless `across`."""
    own, other = ("y", "x") if across else ("x", "y")
    ends = {f"{own}0": at, f"{own}1": at, f"{other}ref": "paper", f"{other}0": 0, f"{other}1": 1}
    return {"type": "line", **ends, "line": {"color": f"--{colour}", "width": 1, "dash": "dash"}}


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
