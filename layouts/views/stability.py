"""The region map, its axes, and the table of steady states."""

import math
from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from chagas.definition.axes import Axis
from chagas.definition.model import Model
from chagas.definition.theory import Equilibrium
from chagas.errors import InvalidInput
from chagas.experiments.maps import chart_named, theory_of
from chagas.scenarios.ranges import range_of
from chagas.sharing.address import Address
from chagas.sharing.view_keys import write_range
from chagas.text.language import Text, _
from chagas.text.numerals import show, show_against
from layouts.parts.choosers import axis_chooser
from layouts.parts.components import button, card, switch
from layouts.parts.scene import Children, Scene, View
from layouts.parts.text import nodes, rich, table, with_symbol
from layouts.views.maps import LARGE_MAP, chosen_map

KINDS = {
    "vector-free": Text("No bugs"),
    "disease-free": Text("No infection"),
    "endemic": Text("Endemic"),
    "found": Text("Steady state"),
}


def _axis_edits(which: str, axis: Axis) -> list[tuple[str, str]]:
    return [(which, axis.name), (f"{which}range", write_range(range_of(axis)))]


def toolbar(address: Address) -> Children:
    charts = theory_of(address.model).charts
    if not charts:
        return []
    chart = chart_named(address.model, address.get("map"))
    shown = (address.get("x") or chart.usual_view.x.name, address.get("y") or chart.usual_view.y.name)
    views = [
        button(
            str(title),
            *_axis_edits("x", x),
            *_axis_edits("y", y),
            push=True,
            aria_pressed=str((x.name, y.name) == shown).lower(),
        )
        for title, x, y in chart.views
    ]
    menu = [(each.name, str(each.title)) for each in charts]
    return [switch(_("Map"), "map", menu, chart.name, push=True) if len(charts) > 1 else None, *views]


def behaviour(state: Equilibrium) -> str:
    if not abs(state.growth_rate) > 0:
        return _("undecided")
    return _("stable") if state.stable else _("unstable: cycles") if state.frequency else _("unstable")


def kind_of(state: Equilibrium, found: Sequence[Equilibrium]) -> str:
    """Those of a search are told apart by number."""
    number = next(place for place, each in enumerate(found, start=1) if each is state)
    return f"{KINDS[state.kind]} {number}" if state.kind == "found" else str(KINDS[state.kind])


def _about_the_search(model: Model, found: Sequence[Equilibrium]) -> Component:
    told = [
        _(
            "These are the ones that Newton's method found, from the run's end and from many other starts. "
            "There may be more. A conserved total keeps its starting value, and its root at 0 is left out."
        )
    ]
    if any(math.isnan(each.state[name]) for each in found for name in model.state_names):
        told.append(_("A dash stands for a state that only counts, as a running total does, and need not settle."))
    if any(each.details for each in found):
        told.append(_("Of steady states that lie side by side, only one is shown."))
    if any(math.isnan(each.growth_rate) for each in found):
        told.append(_("Where there is no growth rate, a slope has no value or the roots would take too long to find."))
    return html.P(" ".join(told), className="hint")


def _steady_table(scene: Scene) -> Component:
    """A column for each steady state."""
    model = scene.address.model
    analysis = scene.first_phase.analysis
    assert analysis is not None
    found = analysis.equilibria
    if not found:
        return card(_("Steady states"), rich(analysis.verdict, "p"), className="wide after")
    rows: list[list[object]] = [[_("Behaviour"), *([["b", {}, behaviour(each)]] for each in found)]]
    rows += [[with_symbol(model.columns[name]), *(show(each.state[name]) for each in found)] for name in found[0].state]
    rows.append([_("Growth rate of a nudge (a day)"), *(show(each.growth_rate) for each in found)])
    details = {"case": _("Case"), "tau_crit": _("Critical delay (days)"), "Pi_0": "$Pi_0$", "Pi": "$Pi$"}
    for key, label in details.items():
        if any(key in each.details for each in found):
            values = [each.details.get(key) for each in found]
            rows.append([nodes(label), *(value if isinstance(value, str) else show_against(value) for value in values)])
    head = ["", *(kind_of(each, found) for each in found)]
    about = _about_the_search(model, found) if model.text else None
    return card(_("Steady states"), table(_("Steady states"), head, rows), about, className="wide after")


def body(scene: Scene) -> Children:
    model = scene.address.model
    try:
        drawn = chosen_map(scene)
        axes = [axis_chooser(model, "x", drawn.x, starts=False), axis_chooser(model, "y", drawn.y, starts=False)]
    except InvalidInput:  # the model has no map, or the map says why and its toolbar leads back
        axes = []
    return [html.Div(axes, className="wide after axes"), _steady_table(scene)]


VIEW = View(Text("Stability"), body, toolbar, LARGE_MAP)
