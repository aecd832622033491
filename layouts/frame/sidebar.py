"""Presets, and a row for every parameter."""

from collections.abc import Collection, Mapping
from itertools import groupby
from typing import Any

from dash import html
from dash.development.base_component import Component

from chagas.definition.model import Model
from chagas.definition.parameters import Choice
from chagas.definition.parts import Preset
from chagas.scenarios.clocks import Clock
from chagas.sharing.address import Address, preset_address, preset_of
from chagas.text.language import _
from layouts.frame.timed_changes import change_states, changes_editor
from layouts.parts import actions
from layouts.parts.changes import length_in_days
from layouts.parts.components import Field, Search, Sliders, attributes, button
from layouts.parts.rows import parameter_row, shown
from layouts.parts.scene import Children

_IN_DAYS = Clock(in_days=True)


def row_states(address: Address, notes: Mapping[str, str]) -> dict[str, dict[str, Any]]:
    """What each row shows now, for those that do not show their default."""
    model = address.model
    values = address.scenario.values
    rows: dict[str, dict[str, Any]] = {}
    for name, value in values.items():
        if value != model.defaults[name]:
            rows[name] = {"value": value} if name in model.choices else shown(model.parameters[name], value, True)
    known = model.derive(values)
    for name in model.dials.keys() - {dial.name for dial in model.axes}:
        rows[name] = shown(model.variables[name], float(f"{known[name]:.12g}"), False)
    rows |= change_states(address)
    for name, note in {**model.hints(values), **notes}.items():
        rows.setdefault(name, {})["warning" if name in notes else "hint"] = note
    rows = {actions.edit_key(name) if name in values else name: row for name, row in rows.items()}
    if title := address.get("title"):
        rows["title"] = {"value": title}  # for its box in the Share window
    if days := length_in_days(model):
        rows[actions.SetDays().key] = shown(days, _IN_DAYS.of_years(values["years"]), True)
    return rows


def _slider(model: Model, name: str, at_preset: float) -> dict[str, Any]:
    if name == "years" and (days := length_in_days(model)):
        return parameter_row(model, days, _IN_DAYS.of_years(at_preset)) | {"name": actions.SetDays().key}
    return parameter_row(model, model.variables[name], at_preset)


def _choice(choice: Choice) -> Component:
    options = [(option.name, str(option.label), str(option.effect)) for option in choice.options]
    field = Field(edit=choice.name, label=str(choice.label), options=options, value=choice.default, follows=True)
    search = f"{choice.name} {choice.label}"
    return html.Div(
        field, id=f"row-{choice.name}", className="row", **attributes(data_choice=choice.name, data_search=search)
    )


def sidebar(address: Address, presets: Mapping[str, Preset], only: Collection[str] | None = None) -> Children:
    """With `only`, just those rows, as a lesson wants."""
    model = address.model
    preset = preset_of(address, presets)
    at_preset = model.derive(preset_address(model, preset).scenario.values)

    def rows(names: Collection[str]) -> list[Component]:
        found = []
        for is_choice, alike in groupby(names, key=lambda name: name in model.choices):
            if is_choice:
                found += [_choice(model.choices[name]) for name in alike]
            else:
                found.append(Sliders(rows=[_slider(model, n, float(at_preset[n])) for n in alike]))
        return found

    if only is not None:
        editor = changes_editor(address, in_lesson=True) if address.scenario.changes else None
        return [html.Div([*rows(only), editor], id=f"sliders-{model.name}-lesson")]

    def group(title: str, names: Collection[str], is_open: bool = False) -> Component:
        return html.Details([html.Summary(title), *rows(names)], open=is_open, className="group")

    others = [(str(g.title), [m.name for m in g.members if m.name not in model.start_here]) for g in model.groups]
    menu = [(name, str(each.title)) for name, each in presets.items()]
    chooser = Field(
        edit=actions.Preset().key, push=True, label=_("Preset"), quiet=True, value=preset.name, options=menu
    )
    top = [
        chooser if len(menu) > 1 else None,
        button(_("Reset"), actions.Reset().edit(), push=True),
    ]
    groups = [
        group(_("Start here"), model.start_here, True),
        changes_editor(address),
        *(group(*each) for each in others if each[1]),
    ]
    return [
        html.Div(top, className="presets"),
        html.Div(
            [Search(label=_("Search the parameters")), *groups],
            id=f"sliders-{model.name}-{list(presets).index(preset.name)}",
        ),
    ]
