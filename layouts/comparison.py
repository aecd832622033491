"""Pins beside the current scenario, and the infections that timed changes avert."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from chagas.address import Address
from chagas.experiments.comparisons import (
    compared_outcomes,
    differences,
    new_cases_with_and_without,
    outcomes_side_by_side,
)
from chagas.language import _
from chagas.numerals import show
from layouts.components import Field, button, card
from layouts.scene import Scene
from layouts.text import named, nodes, table

PIN_DASHES = ("7px,4px", "1.5px,3px", "9px,3px,2px,3px")


def pin_name(address: Address, index: int) -> str:
    return address.pins[index].title or _("Pin {n}", n=index + 1)


def averted(scene: Scene) -> str:
    scenario = scene.address.scenario
    if not scenario.changes or not scene.address.model.new_cases:
        return ""
    with_changes, without = new_cases_with_and_without(scenario)
    fields = {
        "difference": show(float(f"{abs(without - with_changes):.2f}")),
        "now": show(with_changes),
        "without": show(without),
    }
    if with_changes > without + 0.005:
        return _(
            "The timed changes add {difference} new human infections: {now}, against {without} without them.", **fields
        )
    return _(
        "The timed changes avert {difference} new human infections: {now}, against {without} without them.", **fields
    )


def _setting(address: Address, key: str, values: list[Any]) -> list[Any]:
    name, _at, year = key.partition("@")
    if name in address.model.choices:
        choice = address.model.choices[name]
        labels = {option.name: str(option.label) for option in choice.options}
        return [str(choice.label), *(labels[value] for value in values)]
    label = named(address.model.parameters[name])
    digits = next(n for n in range(3, 18) if len({show(value, n) for value in values}) == len(set(values)))
    return [
        nodes(_("{name}, from year {year}", name=label, year=year) if year else label),
        *(show(value, digits) for value in values),
    ]


def comparison(scene: Scene) -> Component | None:
    address = scene.address
    if not address.pins:
        return None
    settings = differences([address.scenario, *(pin.scenario for pin in address.pins)])
    rows = [_setting(address, key, values) for key, values in settings.items()]
    results = outcomes_side_by_side([scene.run, *(run for run in scene.pinned_runs if run)])
    for outcome in compared_outcomes(address.model):
        values = iter(results[outcome.name])
        cells = [show(next(values)) if run else _("no run") for run in (scene.run, *scene.pinned_runs)]
        rows.append([[["b", {}, *nodes(outcome.label)]], *cells])
    pins = [
        html.Div(
            [
                Field(edit=f"pinned|name|{i}", label=_("Name of pin {n}", n=i + 1), value=pin.title, text=True),
                button(_("Go back to it"), (f"pinned|restore|{i}", ""), push=True),
                button(_("Remove"), (f"pinned|remove|{i}", "")),
            ],
            className="fields",
        )
        for i, pin in enumerate(address.pins)
    ]
    head = ["", _("Now"), *(pin_name(address, i) for i in range(len(address.pins)))]
    hint = None if settings else html.P(_("Nothing differs yet. Move a slider."), className="hint")
    return card(
        _("Compared with the pins"), hint, table(_("Compared with the pins"), head, rows), *pins, className="wide after"
    )
