"""The editor of timed changes. A drag alters only what its rows show, so the editor itself is seldom drawn again."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from chagas.definition.model import Model
from chagas.scenarios.clocks import clock_of
from chagas.scenarios.scenario import MOST_CHANGES
from chagas.sharing.address import Address
from chagas.text.language import _
from layouts.parts import actions
from layouts.parts.changes import Placed, placed_changes, time_of_a_change, year_step
from layouts.parts.components import Field, Sliders, attributes, button
from layouts.parts.rows import scale_of, shown, unit_of
from layouts.parts.text import bare


def change_states(address: Address) -> dict[str, dict[str, Any]]:
    """What the two rows of each change show now. A value's notch is at its parameter's own slider."""
    model = address.model
    values = address.scenario.values
    years = values["years"]
    clock = clock_of(address.scenario)
    last = clock.of_years(years)
    states: dict[str, dict[str, Any]] = {}
    for placed in placed_changes(address.scenario):
        change = placed.change
        states[placed.key("year")] = shown(time_of_a_change(clock), clock.of_years(change.year), True) | {
            "scale": {"ends": (0, last), "step": year_step(last)},
            "hint": _("This is after the run ends, so it does nothing.") if change.year >= years else None,
        }
        states[placed.key("value")] = shown(model.parameters[change.name], change.value, True) | {
            "notch": values[change.name],
            "hint": model.hints(values).get(change.name),
        }
    return states


def _card(address: Address, placed: Placed, states: dict[str, dict[str, Any]]) -> Component:
    parameters = address.model.parameters
    name = placed.change.name
    parameter = parameters[name]
    menu = [(key, bare(each.label)) for key, each in parameters.items() if not each.fixed]
    year = {"name": placed.key("year"), "label": str(time_of_a_change(clock_of(address.scenario)).label), "unit": ""}
    value = {
        "name": placed.key("value"),
        "label": _("Becomes"),
        "unit": unit_of(parameter),
        "scale": scale_of(parameter),
    }
    buttons = [
        button(_("Stop it later"), actions.StopChange(name, placed.place).edit()),
        button(_("Remove"), actions.RemoveChange(name, placed.place).edit()),
    ]
    return html.Div(
        [
            Field(edit=placed.key("name"), label=_("Change"), quiet=True, value=name, options=menu),
            Sliders(rows=[row | {"usual": states[str(row["name"])], "timed": True} for row in (year, value)]),
            html.Div(buttons, className="fields"),
        ],
        className="change",
        role="group",
        **attributes(data_change=name, aria_label=f"{bare(parameter.label)} {int(placed.place) + 1}"),
    )


def _campaigns(model: Model, disabled: bool) -> Component | None:
    buttons = [
        button(str(lever.label), actions.StartCampaign(lever.parameter).edit(), push=True, disabled=disabled)
        for lever in model.levers
        if not model.parameters[lever.parameter].fixed
    ]
    if not buttons:
        return None
    label = _("Start a campaign, with a start and a stop:")
    return html.Div(
        [html.P(label, className="hint"), *buttons],
        className="fields campaigns",
        role="group",
        **attributes(aria_label=label),
    )


def changes_editor(address: Address, in_lesson: bool = False) -> Component | None:
    if all(each.fixed for each in address.model.parameters.values()):
        return None
    changes = placed_changes(address.scenario)
    states = change_states(address)
    about = _(
        "Change a value from some year on. Type 3x for three times the slider's value. "
        "Starting values, the delay and totals of hosts cannot change during a run."
    )
    if address.model.text:
        about = _("Change a value from some time on. Type 3x for three times the slider's value.")
    return html.Details(
        [
            html.Summary(_("Timed changes") + (f" ({len(changes)})" if changes else "")),
            html.Div([_card(address, placed, states) for placed in changes]),
            None if in_lesson else _campaigns(address.model, disabled=len(changes) + 2 > MOST_CHANGES),
            html.P(about, className="hint"),
            button(_("Add a change"), actions.AddChange().edit(), disabled=len(changes) >= MOST_CHANGES),
        ],
        id="changes",
        open=bool(changes),
        className="group" if changes else "group empty",
    )
