"""What assets/50-slider.js needs to draw a slider's row."""

from typing import Any

from chagas.definition.link_keys import link_key
from chagas.definition.model import Model
from chagas.definition.parameters import Parameter
from chagas.text.language import _
from chagas.text.numerals import show_in_box
from layouts.parts.actions import edit_key
from layouts.parts.text import bare, has_symbol, is_unlabelled, nodes, reading, symbol, unit_beside


def shown(parameter: Parameter, value: float, exact: bool) -> dict[str, Any]:
    """A value that nobody typed, such as 1/14, is shown to five figures. The value itself is never rounded."""
    text = show_in_box(value if exact else float(f"{value:.5g}"), count=parameter.quantity.count)
    return {"value": value, "text": text, "reads": reading(parameter, value)}


def scale_of(parameter: Parameter) -> dict[str, Any]:
    """With a `step`, the slider stops only at its multiples."""
    return {
        "ends": parameter.slider,
        "log": parameter.log,
        "zero": not parameter.positive and parameter.quantity.least <= 0,
        "step": 1 if parameter.quantity.whole else None,
    }


def unit_of(parameter: Parameter) -> str:
    return "" if parameter.quantity.is_share else unit_beside(parameter.label, parameter.quantity.unit)


def parameter_row(model: Model, parameter: Parameter, preset: float) -> dict[str, Any]:
    origin = model.origin_of(parameter)
    return dict(
        name=edit_key(parameter.name),
        label=bare(parameter.label),
        unlabelled=is_unlabelled(parameter),
        symbol=symbol(parameter.name) if has_symbol(parameter) or is_unlabelled(parameter) else "",
        unit=unit_of(parameter),
        help=[
            *nodes(parameter.help),
            " ",
            parameter.allowed,
            " ",
            _("In links: {name}.", name=link_key(parameter.name)),
        ],
        source=nodes(f"{origin.word.capitalize()}: {origin.source}"),
        assumed=origin.kind == "assumed" and parameter.name != "years",
        derived=parameter.name in model.dials,
        scale=scale_of(parameter),
        usual=shown(parameter, parameter.default, False),
        preset=float(f"{preset:.12g}") if parameter.name in model.dials else preset,
    )
