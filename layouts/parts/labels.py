"""Words in a plot. The server says where each belongs, and assets/65-labels.js keeps them apart in pixels."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from layouts.parts.figures import Part, packed

_ALONG = (0.7, 0.3, 0.5, 0.85, 0.15, 0.6, 0.4, 0.93, 0.07)
EDGE = 1e30


def words(x: Any, y: Any, texts: Sequence[str], colours: Sequence[str], position: Any, size: int = 12) -> Part:
    """Labels as a trace, so that they move with the curves."""
    font = {"color": [f"--{colour}" for colour in colours], "size": size}
    style = {"mode": "text", "textposition": position, "textfont": font, "hoverinfo": "skip", "cliponaxis": False}
    return {"x": packed(x), "y": packed(y), "text": list(texts), **style}


def words_at_top(x: Sequence[float], texts: Sequence[str], colour: str = "muted") -> Part:
    """For upright lines. assets/65-labels.js takes `EDGE` for the plot's edge, and stacks labels that would meet."""
    return words(x, [EDGE] * len(x), [f"\u00a0{text}" for text in texts], [colour] * len(x), "bottom right", 11)


def words_on_lines(lines: Sequence[tuple[str, Any]], colour: str, size: int) -> Part:
    """Each text has a path of points. It is offered several places along it, and the script uses one that is free."""
    spots = [(text, path[round(share * (len(path) - 1))]) for text, path in lines for share in _ALONG]
    x, y = np.reshape([point for _text, point in spots], (-1, 2)).T
    return words(x, y, [text for text, _point in spots], [colour] * len(spots), "middle center", size) | {
        "meta": "spots"
    }


class Label(NamedTuple):
    height: float  # the most that its line reaches beside it
    text: str
    colour: str
    falls_to: float | None = None  # for a line that comes down from the left, and so through a label above it
    curve: int = 0  # the place of its line in the plot's recipe


def label_of(curve: Any, text: str, colour: str) -> Label:
    """A label is a quarter of a wide plot long, and half of a narrow one."""
    quarter = curve[-len(curve) // 4 :]
    half = curve[-len(curve) // 2 :]
    falls = half.max() - quarter.max() > 0.04 * curve.max() and half.argmin() >= len(half) - len(quarter)
    return Label(quarter.max(), text, colour, half.min() if falls else None)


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
    trace = words([x] * len(known), ys, [each.text for each in known], [each.colour for each in known], positions)
    return trace | {"customdata": [each.curve for each in known]}
