"""The editor of timed changes."""

from dash import html
from dash.development.base_component import Component

from chagas.scenarios.scenario import MOST_CHANGES, Change
from chagas.sharing.address import Address
from chagas.text.language import _
from chagas.text.numerals import show_in_box
from layouts.parts import actions
from layouts.parts.components import Field, button
from layouts.parts.text import bare


def _row(address: Address, change: Change) -> Component:
    parameters = address.model.parameters
    key = change.key
    parameter = parameters[change.name]
    menu = [(name, bare(each.label)) for name, each in parameters.items() if not each.fixed]
    value = show_in_box(change.value, count=parameter.quantity.count)
    late = change.year >= address.scenario.values["years"]
    return html.Div(
        [
            Field(
                edit=actions.SetChange(key, "name").key, label=_("Change"), quiet=True, value=change.name, options=menu
            ),
            Field(edit=actions.SetChange(key, "year").key, label=_("From year"), value=show_in_box(change.year)),
            Field(
                edit=actions.SetChange(key, "value").key,
                label=_("Becomes ({unit})", unit=parameter.quantity.unit),
                value=value,
            ),
            button(_("Stop it later"), actions.StopChange(key).edit()),
            button(_("Remove"), actions.RemoveChange(key).edit()),
            html.P(_("This is after the run ends, so it does nothing."), className="hint") if late else None,
        ],
        className="change",
    )


def changes_editor(address: Address, is_open: bool = False) -> Component:
    changes = address.scenario.changes
    about = _(
        "Change a value from some year on. Type 3x for three times the slider's value. "
        "Starting values, the delay and totals of hosts cannot change during a run."
    )
    return html.Details(
        [
            html.Summary(_("Timed changes") + (f" ({len(changes)})" if changes else "")),
            html.P(about, className="hint"),
            html.Div([_row(address, change) for change in changes]),
            button(_("Add a change"), actions.AddChange().edit(), disabled=len(changes) >= MOST_CHANGES),
        ],
        id="changes",
        open=is_open,
        className="group" if changes else "group empty",
    )
