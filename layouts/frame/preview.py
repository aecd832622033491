"""The scenario as assets/live takes it, so that the browser never reads a link."""

from collections.abc import Sequence
from typing import Any

from chagas.sharing.address import Address
from layouts.parts.changes import placed_changes, year_step
from layouts.parts.recipes import Reading


def basis(address: Address, readings: Sequence[Reading], *, paced: bool) -> dict[str, Any] | None:
    """`Basis` in scripts/live.d.ts. No script is made of a user's text, so the server draws each of its moves."""
    model = address.model
    if model.text:
        return None
    scenario = address.scenario
    values = {name: value for name, value in scenario.values.items() if value != model.defaults[name]}
    for name in values.keys() & model.choices.keys():
        values[name] = [option.name for option in model.choices[name].options].index(values[name])
    return {
        "model": model.name,
        "values": values,
        "changes": [
            placed.change._asdict() | {"yearEdit": placed.key("year"), "valueEdit": placed.key("value")}
            for placed in placed_changes(scenario)
        ],
        "yearStep": year_step(scenario.values["years"]),
        "readings": [each._asdict() for each in readings],
        "isPaced": paced,
    }
