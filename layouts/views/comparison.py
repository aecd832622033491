"""Pins beside the current scenario, and what its timed changes achieve."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from chagas.definition.roles import counted_people
from chagas.errors import SolverError
from chagas.experiments.campaigns import balance, unchanged
from chagas.experiments.comparisons import (
    compared_outcomes,
    differences,
    have_same_equations,
    outcomes_side_by_side,
)
from chagas.scenarios.clocks import clock_of
from chagas.scenarios.scenario import model_of
from chagas.sharing.address import Address
from chagas.simulation.accuracy import doubt_about
from chagas.simulation.detailed import kept_run
from chagas.text.language import _
from chagas.text.numerals import show
from layouts.parts import actions
from layouts.parts.changes import from_then_on
from layouts.parts.components import Field, button, card
from layouts.parts.scene import Scene
from layouts.parts.text import named, nodes, table

PIN_DASHES = ("7px,4px", "1.5px,3px", "9px,3px,2px,3px")


def pin_name(address: Address, index: int) -> str:
    return address.pins[index].title or _("Pin {n}", n=index + 1)


def pin_button(address: Address) -> Component:
    about = _("Keep these curves as faint lines, to compare. Up to three.")
    return button(_("Pin"), actions.Pin().edit(), disabled=len(address.pins) == 3, title=about)


def pin_keys(address: Address) -> list[html.Span]:
    return [html.Span(pin_name(address, i), className=f"key pin-{i}") for i in range(len(address.pins))]


def pin_fields(address: Address) -> list[Component]:
    return [
        html.Div(
            [
                Field(
                    edit=actions.RenamePin(str(i)).key, label=_("Name of pin {n}", n=i + 1), value=pin.title, text=True
                ),
                button(_("Go back to it"), actions.RestorePin(str(i)).edit(), push=True),
                button(_("Remove"), actions.RemovePin(str(i)).edit()),
            ],
            className="fields",
        )
        for i, pin in enumerate(address.pins)
    ]


def campaign(scene: Scene) -> str:
    """What the timed changes achieve for people."""
    scenario = scene.address.scenario
    model = scene.address.model
    if not scenario.changes or not model.new_cases or not counted_people(model):
        return ""
    try:
        without = kept_run(unchanged(scenario), rough=scene.rough)
    except SolverError:  # of the run without the changes, which must not take the picture with it
        return ""
    told = balance(scene.run, without)
    return f"{told} {doubt_about(without)}" if told and without.too_costly and not scene.run.too_costly else told


def _setting(address: Address, key: str, values: list[Any]) -> list[Any]:
    name, _at, year = key.partition("@")
    if name in address.model.choices:
        choice = address.model.choices[name]
        labels = {option.name: str(option.label) for option in choice.options}
        return [str(choice.label), *(labels[value] for value in values)]
    models = [address.model, *(model_of(pin.scenario) for pin in address.pins)]
    label = named(next(model.parameters[name] for model in models if name in model.parameters))
    digits = next(n for n in range(3, 18) if len({show(value, n) for value in values}) == len(set(values)))
    return [
        nodes(from_then_on(label, float(year), clock_of(address.scenario)) if year else label),
        *(show(value, digits) for value in values),
    ]


def comparison(scene: Scene) -> Component | None:
    address = scene.address
    if not address.pins:
        return None
    settings = differences([address.scenario, *(pin.scenario for pin in address.pins)])
    rows = [_setting(address, key, values) for key, values in settings.items()]
    same = [have_same_equations(address.model, model_of(pin.scenario)) for pin in address.pins]
    if not all(same):
        rows.insert(0, [_("Equations"), "", *(_("the same") if each else _("different") for each in same)])
    results = outcomes_side_by_side([scene.run, *(run for run in scene.pinned_runs if run)])
    for outcome in compared_outcomes(address.model):
        values = iter(results[outcome.name])
        cells = [show(next(values)) if run else _("no run") for run in (scene.run, *scene.pinned_runs)]
        rows.append([[["b", {}, *nodes(outcome.label)]], *cells])
    head = ["", _("Now"), *(pin_name(address, i) for i in range(len(address.pins)))]
    hint = None if settings or not all(same) else html.P(_("Nothing differs yet. Move a slider."), className="hint")
    warnings = [
        html.P(f"{pin_name(address, i)}: {doubt_about(run)}", className="remark")
        for i, run in enumerate(scene.pinned_runs)
        if run and run.too_sensitive
    ]
    title = _("Compared with the pins")
    return card(title, hint, table(title, head, rows), *warnings, *pin_fields(address), className="wide after")
