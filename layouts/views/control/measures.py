"""What would it take? A column for each control measure, and below them a map of two."""

from itertools import combinations

from dash import html
from dash.development.base_component import Component

from chagas.definition import roles
from chagas.definition.model import Model
from chagas.definition.parts import Lever
from chagas.experiments.gauged import gauged_levers
from chagas.experiments.measure_curves import MeasureCurve, Measures
from chagas.experiments.measures import measures_of
from chagas.sharing.address import Address
from chagas.sharing.exports import call_of
from chagas.text.language import Text, _
from chagas.text.numerals import write_exact
from layouts.parts import actions
from layouts.parts.components import button, card, switch
from layouts.parts.recipes import Reading
from layouts.parts.scene import Children, Scene, SlowPart, View
from layouts.parts.text import rich
from layouts.views.control.measure_plots import end_plot, mixes_plot, number_plot, share_plot
from layouts.views.control.strengths import about_cycles
from layouts.views.control.toolbar import toolbar
from layouts.views.explore.common import too_sensitive_runs


def _options(scene: Scene, lever: Lever) -> Component | None:
    """For a lever whose effect depends on a choice of equations."""
    if not lever.compare:
        return None
    choice = scene.address.model.choices[lever.compare]
    options = [(option.name, str(option.label)) for option in choice.options]
    return switch(str(choice.label), choice.name, options, scene.address.scenario.values[choice.name])


def _buttons(curve: MeasureCurve) -> Component:
    need = curve.need
    lever = curve.lever
    enough = ""
    buttons = []
    if need and need.enough is not None and not need.met_now:
        enough = write_exact(need.enough)
        spoken = f"{_('Go there')}: {lever.amount(need.enough, need.digits)}"
        buttons.append(button(_("Go there"), actions.Click(lever.name).edit(enough), push=True, aria_label=spoken))
    if not lever.parameter.fixed:
        label = _("Try a campaign")
        edits = [actions.StartCampaign(lever.name).edit(enough), ("tab", "trajectories")]
        buttons.append(button(label, *edits, push=True, aria_label=f"{label}: {lever.lever.label}"))
    return html.Div(buttons, className="buttons")


def _statement(scene: Scene, found: Measures, curve: MeasureCurve) -> Component:
    lever = curve.lever.lever
    words = html.Div(rich(found.statement(curve), "p"), className="fitted")
    return html.Div([html.H2(str(lever.label)), words, _buttons(curve), _options(scene, lever)], className="statement")


def _column(scene: Scene, found: Measures, place: int) -> Component:
    model = scene.address.model
    curve = found.curves[place]
    if found.goal:
        plots = [number_plot(model, curve, place), share_plot(model, found.goal, curve, place)]
    else:
        plots = [end_plot(model, curve, place)]
    return html.Section([_statement(scene, found, curve), *plots], className="lever")


def _key(model: Model, found: Measures) -> Component:
    keys = [html.Span(_("now"), className="key now")]
    if found.goal:
        keys.append(html.Span(_("Goal met"), className="key region", style={"--colour": "var(--region-calm)"}))
        for population in roles.infectable(model):
            colour = f"var(--{model.columns[population.lead_column].colour})"
            keys.append(html.Span(str(population.label), className="key", style={"color": colour}))
    keys.append(html.Span(_("Click or drag in a plot to move its slider.")))
    return html.Div(keys, className="wide keys")


def _mapped(address: Address) -> tuple[int, int]:
    """The places of the levers that `x` and `y` name, or else of the first and the last."""
    names = [lever.parameter for lever in address.model.levers]
    across = names.index(address.get("x")) if address.get("x") in names else 0
    others = [place for place in range(len(names)) if place != across]
    return across, next((place for place in others if names[place] == address.get("y")), others[-1])


def _map(scene: Scene, found: Measures) -> Component | None:
    if found.goal is None or len(found.curves) < 2:
        return None
    places = _mapped(scene.address)
    pairs = [
        button(
            f"{across.lever.lever.label} + {up.lever.lever.label}",
            ("x", across.lever.name),
            ("y", up.lever.name),
            aria_pressed=str({first, second} == set(places)).lower(),
        )
        for (first, across), (second, up) in combinations(enumerate(found.curves), 2)
    ]
    chooser = html.Div(pairs, className="fields") if len(pairs) > 1 else None
    return card(_("Two measures together"), chooser, mixes_plot(found, found.goal, places), className="wide mixes")


def draw(scene: Scene, found: Measures) -> Children:
    model = scene.address.model
    columns = [_column(scene, found, place) for place in range(len(found.curves))]
    cycling = any(curve.cycling.any() for curve in found.curves)
    return [
        html.Div(columns, className="wide levers measures" + ("" if found.goal else " one-row")),
        _key(model, found),
        about_cycles(model) if cycling else None,
        too_sensitive_runs() if found.too_sensitive else None,
        _map(scene, found),
    ]


def _readings(scene: Scene) -> list[Reading]:
    return [
        Reading(each.name, actions.SetLever(each.name).key, factor=each.gauge.factor, inverse=each.gauge.inverse)
        for each in gauged_levers(scene.address.scenario)
    ]


VIEW = View(
    title=Text("Control"),
    body=lambda scene: [],
    toolbar=toolbar,
    paced=False,
    slow_part=SlowPart(
        draw=draw,
        experiment=lambda scene: measures_of(scene.address.scenario, scene.address.get("goal")),
        depends_on=lambda scene: (scene.address.scenario.link, scene.address.get("goal")),
        marker=_readings,
        exported=lambda address: call_of(address).function == "measures",
    ),
)
