"""The menus and boxes that choose what an experiment varies and measures."""

from collections.abc import Callable, Sequence
from functools import partial

from dash import html
from dash.development.base_component import Component

from chagas.definition.axes import Axis
from chagas.definition.model import Model
from chagas.experiments.outcomes import outcomes_of
from chagas.scenarios.ranges import range_of
from chagas.sharing.address import Address
from chagas.sharing.view_keys import write_range, write_ranges
from chagas.text.language import _
from chagas.text.numerals import show_in_box
from layouts.parts import actions
from layouts.parts.components import Field, button
from layouts.parts.text import bare, named, rich, with_unit


def parameter_menu(model: Model, starts: bool = True) -> list[tuple[str, str]]:
    rows = [each for each in model.variables.values() if each.name != "years" and (starts or not each.start)]
    return [(each.name, bare(each.label)) for each in rows]


def _ends(model: Model, axis: Axis, action: Callable[[str], actions.Action], quiet: bool = False) -> list[Component]:
    """`action` sets a part of the range."""
    parameter = model.variables[axis.name]
    low, high = (show_in_box(end, count=parameter.quantity.count) for end in (axis.low, axis.high))
    about = f"{bare(parameter.label)}: " if quiet else ""
    scales = [("linear", _("Linear")), ("log", _("Log"))]
    return [
        Field(edit=action("low").key, label=about + _("From"), quiet=quiet, value=low),
        Field(edit=action("high").key, label=about + _("To"), quiet=quiet, value=high),
        Field(
            edit=action("scale").key,
            label=about + _("Scale"),
            quiet=quiet,
            value="log" if axis.log else "linear",
            options=scales,
        ),
    ]


def axis_chooser(
    model: Model, which: str, axis: Axis | None, *, starts: bool = True, optional: bool = False
) -> Component:
    """The parameter on one axis, and its range."""
    menu = ([("", _("None"))] if optional else []) + parameter_menu(model, starts)
    label = _("Across") if which == "x" else _("Second parameter") if optional else _("Up")
    fields: list[Component] = [Field(edit=which, label=label, value=axis.name if axis else "", options=menu, push=True)]
    if axis:
        fields += _ends(model, axis, partial(actions.SetAxis, which, axis.name, write_range(range_of(axis))))
    return html.Div(fields, className="fields")


def ranges_chooser(model: Model, key: str, axes: Sequence[Axis], title: str) -> Component:
    shown = write_ranges({axis.name: range_of(axis) for axis in axes})
    rows = []
    for axis in axes:
        parameter = model.variables[axis.name]
        ends = _ends(model, axis, partial(actions.SetRange, key, shown, axis.name), quiet=True)
        remove = button(
            "×",
            actions.RemoveRange(key, shown, axis.name).edit(),
            disabled=len(axes) == 1,
            aria_label=_("Remove {name}", name=bare(parameter.label)),
        )
        label = rich(with_unit(named(parameter), parameter.quantity.unit))
        rows.append(html.Div([label, *ends, remove], className="range"))
    others = [entry for entry in parameter_menu(model) if entry[0] not in {axis.name for axis in axes}]
    add = Field(
        edit=actions.AddRange(key, shown).key,
        label=_("Add a parameter"),
        quiet=True,
        value="",
        options=[("", _("Add a parameter")), *others],
    )
    return html.Div([html.H3(title), html.Div(rows), add], className="ranges")


def outcome_chooser(model: Model, chosen: str, more: Sequence[tuple[str, str]] = ()) -> Component:
    menu = [(name, bare(each.label)) for name, each in outcomes_of(model).items()]
    return Field(edit="outcome", label=_("Outcome"), value=chosen, options=[*menu, *more])


def column_chooser(model: Model, key: str, label: str, name: str, first: Sequence[tuple[str, str]] = ()) -> Component:
    menu = [*first, *((each.name, str(each.label)) for each in model.columns.values())]
    return Field(edit=key, label=label, value=name, options=menu)


def count_field(address: Address, key: str, label: str, value: object) -> Component:
    return Field(edit=key, label=label, value=address.view.get(key, str(value)))
