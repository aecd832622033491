"""Who infects whom, drawn from a model's routes."""

import cmath
import math

from chagas.definition.model import Model
from chagas.text.language import Text, _
from layouts.parts.components import Markup, Node
from layouts.parts.text import symbol_parts

WAYS = {
    "bite": Text("by a bite"),
    "meal": Text("by eating a bug"),
    "birth": Text("at birth"),
    "move": Text("bugs move"),
}
_DASHES = {"bite": None, "meal": "7 4", "birth": "2 3", "move": "10 3 2 3"}
_RADIUS = 46


def _places(model: Model) -> dict[str, complex]:
    """Round a circle, in an order that puts each population beside one it infects."""
    order = [model.routes[0].source]
    names = list(dict.fromkeys(name for route in model.routes for name in (route.source, route.target)))
    while len(order) < len(names):
        partners = [r.target for r in model.routes if r.source == order[-1] and r.target not in order]
        back = [r.source for r in model.routes if r.target == order[-1] and r.source not in order]
        order += (partners or back or [name for name in names if name not in order])[:1]
    if len(order) > 3:  # the first population's other partners follow it, and the rest close the ring
        order = [order[1], order[0], *order[2:]]
    turn, size = (-0.25, 125) if len(order) == 3 else (0.5, 120 if len(order) == 2 else 190)
    return {name: cmath.rect(size, math.tau * (turn + i / len(order))) for i, name in enumerate(order)}


def _text(at: complex, *content: Node, className: str | None = None) -> Node:
    return [
        "text",
        {"x": round(at.real), "y": round(at.imag), "textAnchor": "middle", "className": className},
        *content,
    ]


def _xy(*points: complex) -> str:
    return " ".join(f"{point.real:.0f},{point.imag:.0f}" for point in points)


def diagram(model: Model) -> Markup:
    places = _places(model)
    populations = {each.name: each for each in model.populations}
    shapes = []
    seen: list[tuple[str, str]] = []
    reach = list(places.values())
    for route in model.routes:
        start = places[route.source]
        end = places[route.target]
        earlier = seen.count((route.source, route.target))
        seen.append((route.source, route.target))
        if start == end:
            out = start / abs(start)
            side = cmath.rect(1, 0.45)
            loop = [start + out * point for point in (_RADIUS * side, 104 * side, 104 / side, (_RADIUS + 5) / side)]
            path = f"M{_xy(loop[0])} C{_xy(*loop[1:])}"
            label = start + 108 * out
        else:
            normal = (end - start) / abs(end - start) * -1j
            bend = (start + end) / 2 + normal * (30 + 62 * earlier)
            ends = [point + (_RADIUS + 4) * (bend - point) / abs(bend - point) for point in (start, end)]
            path = f"M{_xy(ends[0])} Q{_xy(bend, ends[1])}"
            label = (ends[0] + 2 * bend + ends[1]) / 4 + normal * 12
        base, subscript = symbol_parts(route.parameter)
        shapes.append(
            ["path", {"d": path, "markerEnd": "url(#tip)", "strokeDasharray": _DASHES[route.way], "className": "route"}]
        )
        shapes.append(
            _text(label + 4j, base, ["tspan", {"dy": 4, "fontSize": "75%"}, subscript], className="route-name")
        )
        reach.append(label)
    for name, at in places.items():
        colour = f"var(--{model.columns[populations[name].lead_column].colour})"
        words = str(populations[name].label).split(" ", 1)
        shapes.append(
            [
                "circle",
                {"cx": round(at.real), "cy": round(at.imag), "r": _RADIUS, "style": {"stroke": colour, "fill": colour}},
            ]
        )
        shapes += [_text(at + (5 + 15 * i - 7 * (len(words) - 1)) * 1j, word) for i, word in enumerate(words)]
    left = min(p.real for p in reach) - 56
    top = min(p.imag for p in reach) - 56
    box = (
        f"{left:.0f} {top:.0f} {max(p.real for p in reach) + 56 - left:.0f} {max(p.imag for p in reach) + 56 - top:.0f}"
    )
    tip = [
        "marker",
        {
            "id": "tip",
            "viewBox": "0 0 8 8",
            "refX": 6,
            "refY": 4,
            "markerWidth": 6,
            "markerHeight": 6,
            "orient": "auto",
        },
        ["path", {"d": "M0,0 8,4 0,8z"}],
    ]
    told = "; ".join(
        f"{populations[r.source].label} → {populations[r.target].label} ({WAYS[r.way]})" for r in model.routes
    )
    key = [
        ["span", {"className": f"key way-{way}"}, str(WAYS[way])] for way in dict.fromkeys(r.way for r in model.routes)
    ]
    svg = ["svg", {"viewBox": box, "role": "img", "aria-label": f"{_('Who infects whom')}: {told}"}, tip, *shapes]
    return Markup(node=["div", {"className": "diagram"}, svg, ["div", {"className": "keys"}, *key]])
