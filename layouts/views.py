"""The table of views, and the tabs that lead to them."""

from dataclasses import replace

from dash import html

from chagas.address import Address
from chagas.language import Text, _
from chagas.view_keys import MODEL_TABS, SITE_TABS, offered
from layouts import control, equations, fit, lessons, papers, stability, trajectories
from layouts.components import attributes, button
from layouts.explore import TOOLS
from layouts.panels import PANELS
from layouts.scene import Children, Scene, View

VIEWS = {
    "trajectories": trajectories.VIEW,
    "stability": stability.VIEW,
    "control": control.VIEW,
    "explore": replace(TOOLS["sweep"], title=Text("Explore")),
    "fit": fit.VIEW,
    "equations": equations.VIEW,
    "lessons": lessons.VIEW,
    "papers": papers.VIEW,
}


def view_of(address: Address) -> View:
    tab = address.get("tab")
    view = TOOLS[address.get("tool")] if tab == "explore" else VIEWS[tab]
    return replace(view, later=None) if view is trajectories.VIEW and not address.model.theory else view


def tabs(address: Address) -> Children:
    current = address.get("tab")
    buttons = [
        button(str(VIEWS[name].title), ("tab", name), push=True, aria_current="page" if name == current else None)
        for name in offered(address.model, MODEL_TABS)
    ]
    export = html.Button(_("Export"), className="export", **attributes(data_dialog="export"))
    return [html.Nav([*buttons, export], **attributes(aria_label=_("Views")))]


def toolbar(address: Address) -> Children:
    if address.get("tab") in SITE_TABS:
        return [button("← " + _("Back to the model"), ("tab", ""), push=True)]
    if address.get("tab") != "explore":
        return view_of(address).toolbar(address)
    current = address.get("tool")
    return [
        button(str(TOOLS[name].title), ("tool", name), push=True, aria_pressed=str(name == current).lower())
        for name in offered(address.model, TOOLS)
    ]


def body(scene: Scene) -> Children:
    panel = PANELS.get((scene.address.model.name, scene.address.get("tab")))
    return [*view_of(scene.address).body(scene), *(panel(scene) if panel else ())]
