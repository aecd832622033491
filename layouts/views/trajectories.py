"""Every population through time, with its steady states, pins and timed changes."""

from dash import html

from chagas.definition import roles
from chagas.scenarios.clocks import Clock
from chagas.sharing.address import Address
from chagas.sharing.view_keys import offered
from chagas.text.language import Text, _
from chagas.text.numerals import show_in_box
from layouts.parts import actions
from layouts.parts.changes import length_in_days
from layouts.parts.components import Field, attributes, switch, toggle
from layouts.parts.scene import Children, Scene, View
from layouts.views import maps
from layouts.views.comparison import campaign, comparison, pin_button, pin_keys
from layouts.views.population_plot import population_plot


def _length(address: Address) -> Field:
    years = address.scenario.values["years"]
    if length_in_days(address.model):
        days = Clock(in_days=True).of_years(years)
        return Field(edit=actions.SetDays().key, label=_("Days"), value=show_in_box(days), className="inline")
    return Field(edit="years", label=_("Years"), value=show_in_box(years), className="inline")


def toolbar(address: Address) -> Children:
    model = address.model
    ways_to_show = [("counts", _("Counts")), ("percent", _("% infected"))]
    infectable = roles.infectable(model)
    switches = [
        switch(_("Show"), "show", ways_to_show, address.get("show")) if infectable else None,
        switch(_("Scale"), "scale", [("linear", _("Linear")), ("log", _("Log"))], address.get("scale")),
    ]
    key = [html.Span(_("predicted steady state"), className="key steady")] if offered(model, ["roots"]) else []
    key += [html.Span(str(each.periods_label), className="key shaded") for each in model.forcings if each.periods_label]
    key += pin_keys(address)
    tools = [
        _length(address),
        html.Div(switches, className="off-phone"),
        toggle(_("% infected"), "show", "percent", address.get("show") == "percent", "on-phone")
        if infectable
        else None,
        toggle(_("Log"), "scale", "log", address.get("scale") == "log", "on-phone"),
        toggle(_("Hold axes"), "hold", "1", bool(address.get("hold"))),
        pin_button(address),
    ]
    return [html.Div(tools, className="tools"), html.Div(key, className="keys", **attributes(aria_hidden="true"))]


def body(scene: Scene) -> Children:
    plots = [population_plot(scene, population) for population in scene.address.model.populations]
    balance = campaign(scene)
    remark = html.Div(html.P(balance), className="remark wide balance fitted", tabIndex=0) if balance else None
    return [remark, *plots, comparison(scene)]


VIEW = View(Text("Trajectories"), body, toolbar, maps.SMALL_MAP)
