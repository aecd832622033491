"""Presets, and a row for every parameter."""

from collections.abc import Collection, Mapping
from itertools import groupby
from typing import Any

from dash import html
from dash.development.base_component import Component

from chagas.definition.model import Model
from chagas.definition.parameters import Choice, Parameter
from chagas.definition.parts import Preset
from chagas.sharing.address import Address, preset_address, preset_of
from chagas.text.language import _
from chagas.text.numerals import show_in_box
from layouts.frame.timed_changes import changes_editor
from layouts.parts import actions
from layouts.parts.components import Field, Search, Sliders, attributes, button
from layouts.parts.scene import Children
from layouts.parts.text import bare, has_symbol, nodes, reading, symbol, unit_beside


def _shown(parameter: Parameter, value: float, exact: bool) -> dict[str, Any]:
    """A value that nobody typed, such as 1/14, is shown to five figures. The value itself is never rounded."""
    text = show_in_box(value if exact else float(f"{value:.5g}"), count=parameter.quantity.count)
    return {"value": value, "text": text, "reads": reading(parameter, value)}


def row_states(address: Address, notes: Mapping[str, str]) -> dict[str, dict[str, Any]]:
    """What each row shows now, for those that do not show their default."""
    model = address.model
    values = address.scenario.values
    rows: dict[str, dict[str, Any]] = {}
    for name, value in values.items():
        if value != model.defaults[name]:
            rows[name] = {"value": value} if name in model.choices else _shown(model.parameters[name], value, True)
    known = model.derive(values)
    for name in model.dials.keys() - {dial.name for dial in model.axes}:
        rows[name] = _shown(model.variables[name], float(f"{known[name]:.12g}"), False)
    for name, note in {**model.hints(values), **notes}.items():
        rows.setdefault(name, {})["warning" if name in notes else "hint"] = note
    return rows


def _slider(model: Model, parameter: Parameter, preset: float) -> dict[str, Any]:
    origin = model.origin_of(parameter)
    return dict(
        name=parameter.name,
        label=bare(parameter.label),
        symbol=symbol(parameter.name) if has_symbol(parameter) else "",
        unit="" if parameter.quantity.most == 1 else unit_beside(parameter.label, parameter.quantity.unit),
        help=[*nodes(parameter.help), " ", parameter.allowed, " ", _("In links: {name}.", name=parameter.name)],
        source=nodes(f"{origin.word.capitalize()}: {origin.source}"),
        assumed=origin.kind == "assumed" and parameter.name != "years",
        scale={
            "ends": parameter.slider,
            "log": parameter.log,
            "zero": not parameter.positive,
            "whole": parameter.quantity.whole,
        },
        usual=_shown(parameter, parameter.default, False),
        preset=float(f"{preset:.12g}") if parameter.name in model.dials else preset,
    )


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
                found.append(Sliders(rows=[_slider(model, model.variables[n], float(at_preset[n])) for n in alike]))
        return found

    if only is not None:
        editor = changes_editor(address, is_open=True) if address.scenario.changes else None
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
