"""The tabs that lead to the views, and the toolbar of the one that is open."""

from dash import html

from chagas.sharing.address import Address
from chagas.sharing.view_keys import MODEL_TABS, SITE_TABS, offered
from chagas.text.language import _
from layouts.parts.components import Field, attributes, button, dialog_button
from layouts.parts.scene import Children
from layouts.views.explore import TOOLS
from layouts.views.registry import VIEWS, view_of

_EXPORT_ICON = "M12 4V15M7 10.5L12 15.5L17 10.5M5 20H19"


def tabs(address: Address) -> Children:
    current = address.get("tab")
    buttons = [
        button(str(VIEWS[name].title), ("tab", name), push=True, aria_current="page" if name == current else None)
        for name in offered(address.model, MODEL_TABS)
    ]
    export = dialog_button(_("Export"), "export", _EXPORT_ICON, "export")
    return [html.Nav([*buttons, export], **attributes(aria_label=_("Views")))]


def toolbar(address: Address) -> Children:
    if address.get("tab") in SITE_TABS:
        return [button("← " + _("Back to the model"), ("tab", ""), push=True)]
    if address.get("tab") != "explore":
        return view_of(address).toolbar(address)
    current = address.get("tool")
    tools = [(name, str(TOOLS[name].title)) for name in offered(address.model, TOOLS)]
    buttons = [
        button(title, ("tool", name), push=True, className="off-phone", aria_pressed=str(name == current).lower())
        for name, title in tools
    ]
    menu = Field(edit="tool", push=True, label=_("Tool"), value=current, options=tools, className="inline on-phone")
    return [*buttons, menu]
