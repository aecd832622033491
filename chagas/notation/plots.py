"""How a user's own model is drawn: its plots, the curve on which the tools open, and its map."""

import math
from collections.abc import Collection, Sequence
from itertools import cycle

from chagas.definition.axes import Axis
from chagas.definition.parameters import Parameter
from chagas.definition.parts import Column, Focus, Plane, Population, State
from chagas.definition.theory import Chart, MapView, Region
from chagas.models.registry import MODELS
from chagas.text.language import Text, Verbatim

THRESHOLD = "R_0"
_COLOURS = ("people", "bugs-infected", "dogs", "mammals", "acute", "wild", "bugs")
_MOST_PLOTS = 24


def colours_of(names: Sequence[str]) -> dict[str, str]:
    """A name of a built-in model keeps its colour, so that a copy looks like it. The others take what is left."""
    built_in = {
        name: each.colour for model in MODELS.values() if not model.forcings for name, each in model.columns.items()
    }
    kept = {name: built_in[name] for name in names if name in built_in}
    left = cycle(sorted(_COLOURS, key=lambda colour: colour in kept.values()))
    return {name: kept.get(name) or next(left) for name in names}


def populations_of(columns: Sequence[Column]) -> tuple[Population, ...]:
    """A state shares the plot of a state that bounds it. Nothing else says which columns have one scale."""
    totals = {each.name for each in columns if not getattr(each, "within", "")}
    plots: dict[str, list[Column]] = {}
    for column in columns:
        is_part = isinstance(column, State) and column.within in totals
        plots.setdefault(getattr(column, "within", "") if is_part else column.name, []).append(column)
    groups = list(plots.values())
    size = math.ceil(len(groups) / _MOST_PLOTS)
    populations = []
    for first in range(0, len(groups), size):
        drawn = [column for group in groups[first : first + size] for column in group]
        label = Verbatim(", ".join(each.label.message for each in drawn))
        names = tuple(each.name for each in drawn)
        populations.append(Population(names[0], label, "", names, role="other", lead=names[0]))
    return tuple(populations)


def focus_of(parameters: Sequence[Parameter], states: Sequence[str]) -> Focus:
    """By custom the infected are called I."""
    curve = next((name for name in states if name.startswith("I")), states[0])
    across = next((name for name in states if name != curve), None)
    first = min(parameters, key=lambda each: (each.name == "years", each.start, each.fixed is not None))
    return Focus(first.name, curve, phase=Plane(across, curve) if across else None)


def charts_of(parameters: Sequence[Parameter], read: Collection[str]) -> tuple[Chart, ...]:
    """The words claim nothing of an infection, as R_0 is whatever the text says. `read` holds what it depends on."""
    movable = sorted((each for each in parameters if not each.start), key=lambda each: each.name not in read)
    if len(movable) < 2:
        return ()
    x, y = (Axis(each.name, *each.slider, each.log) for each in movable[:2])
    chart = Chart(
        name="threshold",
        title=Text("Where R₀ is above 1"),
        regions=(Region(Text("R₀ is below 1"), "calm"), Region(Text("R₀ is above 1"), "endemic")),
        classify=lambda known: 1 * (known[THRESHOLD] > 1),
        views=(MapView(Text("The first two parameters"), x, y),),
        contours=THRESHOLD,
        beside_curves=True,
    )
    return (chart,)
