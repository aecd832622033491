"""The scenario as assets/live takes it, so that the browser never reads a number from a link."""

from collections.abc import Sequence
from typing import Any

from chagas.definition.expressions import Call, Expression, Name, Negative, Numeral, Operation
from chagas.definition.link_keys import link_key
from chagas.definition.model import Model
from chagas.definition.parameters import YEAR
from chagas.definition.parsing import parsed
from chagas.scenarios.clocks import clock_of
from chagas.sharing.address import Address
from layouts.parts import actions
from layouts.parts.changes import length_in_days, placed_changes, year_step
from layouts.parts.recipes import Reading


def _key_numbers(model: Model) -> list[str]:
    """Return the key numbers that are formulas of the parameters. Only the server can find the others."""
    return [each.name for each in model.numbers if each.key and each.name in model.constants]


def _postfix(expression: Expression) -> list[Any]:
    """Return a formula as numbers, names, and pairs of an operation and how many operands it takes."""
    match expression:
        case Numeral(value):
            return [value]
        case Name(name):
            return [name]
        case Negative(operand):
            return [*_postfix(operand), ["negative", 1]]
        case Operation(sign, left, right):
            return [*_postfix(left), *_postfix(right), [sign, 2]]
        case Call(function, arguments):
            return [*(part for each in arguments for part in _postfix(each)), [function, len(arguments)]]


def _described(model: Model) -> dict[str, Any]:
    """Return `DescribedModel` in scripts/live.d.ts. It is data, because no script is ever made of a user's text."""
    formulas = [*_key_numbers(model), *(limit.most for limit in model.limits)]
    needed = {name for formula in formulas for name in model.reached_by(formula)}
    return {
        "defaults": dict(model.defaults),
        "terms": [[name, _postfix(parsed(model.terms[name]))] for name in model.constants if name in needed],
        "requirements": [
            {
                "name": limit.name,
                "most": _postfix(parsed(limit.most)),
                "isStrict": limit.strict,
                "isAtStart": model.parameters[limit.name].start,
            }
            for limit in model.limits
        ],
    }


def _unusual_sliders(model: Model) -> list[dict[str, Any]]:
    """Return the sliders whose edit is not simply a parameter's name and its value."""
    renamed = [name for name in model.parameters if actions.edit_key(name) != name]
    sliders = [{"edit": actions.edit_key(name), "name": name, "divisor": 1} for name in renamed]
    if length_in_days(model):
        sliders.append({"edit": actions.SetDays().key, "name": "years", "divisor": YEAR})
    return sliders


def basis(address: Address, readings: Sequence[Reading], *, paced: bool) -> dict[str, Any]:
    """Return `Basis` in scripts/live.d.ts, without the values that earlier moves lowered."""
    model = address.model
    scenario = address.scenario
    clock = clock_of(scenario)
    values = {name: value for name, value in scenario.values.items() if value != model.defaults[name]}
    for name in values.keys() & model.choices.keys():
        values[name] = [option.name for option in model.choices[name].options].index(values[name])
    return {
        "model": model.name,
        "described": _described(model) if model.text else None,
        "values": values,
        "changes": [
            placed.change._asdict() | {"yearEdit": placed.key("year"), "valueEdit": placed.key("value")}
            for placed in placed_changes(scenario)
        ],
        "yearStep": clock.years_in(year_step(clock.of_years(scenario.values["years"]))),
        "timeUnitsInAYear": clock.of_years(1),
        "unusualSliders": _unusual_sliders(model),
        "linkKeys": [[name, link_key(name)] for name in model.parameters if link_key(name) != name],
        "keyNumbers": _key_numbers(model),
        "readings": [each._asdict() for each in readings],
        "isPaced": paced,
    }
