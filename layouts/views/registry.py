"""The table of views."""

from dataclasses import replace

from chagas.sharing.address import Address
from chagas.text.language import Text
from layouts.panels import PANELS
from layouts.parts.scene import Children, Scene, View
from layouts.views import equations, fit, lessons, papers, stability, trajectories
from layouts.views.control import measures, strengths
from layouts.views.explore import TOOLS

VIEWS = {
    "trajectories": trajectories.VIEW,
    "stability": stability.VIEW,
    "control": measures.VIEW,
    "explore": replace(TOOLS["sweep"], title=Text("Explore")),
    "fit": fit.VIEW,
    "equations": equations.VIEW,
    "lessons": lessons.VIEW,
    "papers": papers.VIEW,
}


def view_of(address: Address) -> View:
    tab = address.get("tab")
    view = TOOLS[address.get("tool")] if tab == "explore" else VIEWS[tab]
    if tab == "control" and address.get("units") == "theta":
        view = strengths.VIEW
    if view.slow_part and not view.slow_part.suits(address.model):
        return replace(view, slow_part=None)
    return view


def body(scene: Scene) -> Children:
    panel = PANELS.get((scene.address.model.name, scene.address.get("tab")))
    return [*view_of(scene.address).body(scene), *(panel(scene) if panel else ())]
