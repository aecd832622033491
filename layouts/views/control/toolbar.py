"""The goal, the units, and on a phone the lever that is shown."""

from dash import html

from chagas.definition import roles
from chagas.sharing.address import Address
from chagas.text.language import _
from chagas.text.numerals import show_in_box
from layouts.parts import actions
from layouts.parts.components import Field, attributes, button, switch
from layouts.parts.scene import Children

_FIRST_PERCENT = "10"


def _goal(address: Address) -> Children:
    hosts = roles.main_hosts(address.model)
    if address.model.theory is None or hosts is None:
        return []
    percent = address.get("goal")
    ways = [
        button(_("Eliminate"), ("goal", ""), aria_pressed=str(not percent).lower()),
        button(
            _("At most…"),
            ("goal", address.view["goal"] if percent else _FIRST_PERCENT),
            aria_pressed=str(bool(percent)).lower(),
        ),
    ]
    label = _("% of people infected") if hosts.role == "people" else _("% of hosts infected")
    return [
        html.Span(_("Goal"), className="hint"),
        html.Div(ways, className="switch", role="group", **attributes(aria_label=_("Goal"))),
        Field(edit=actions.SetGoal().key, label=label, value=show_in_box(percent)) if percent else None,
    ]


def toolbar(address: Address) -> Children:
    units = switch(
        _("Units"), "units", [("own", _("Own units")), ("theta", _("Papers' θ"))], address.get("units"), push=True
    )
    if address.get("units") == "theta":
        return [units]
    levers = [(str(number), str(lever.label)) for number, lever in enumerate(address.model.levers, start=1)]
    return [
        html.Div(switch(_("Measure"), "lever", levers, address.get("lever")), className="one-lever"),
        html.Div(_goal(address), className="goal"),
        html.Div(units, className="units"),
    ]
