"""Scenarios that several test files draw on."""

import numpy as np

from chagas import Scenario
from chagas.address import preset_address
from chagas.models.registry import MODELS
from chagas.scenario import varied

STEADY = [name for name, model in MODELS.items() if model.theory]
DELAYED = [name for name, model in MODELS.items() if model.delay]
PRESETS = {f"{m.name}-{p.name}": preset_address(m, p) for m in MODELS.values() for p in m.presets}


def slider_ends(parameter):
    low, high = parameter.slider
    return sorted({low, high, *([] if parameter.positive else [0])})


def random_scenario(name, random, spread=3.0, **fixed):
    """Each parameter within a factor of its default, and any option of each choice."""
    model = MODELS[name]
    values = {
        key: random.choice([option.name for option in choice.options]).item() for key, choice in model.choices.items()
    }
    for key, parameter in model.parameters.items():
        if key != "years" and not parameter.quantity.whole:
            values[key] = min(parameter.default * spread ** random.uniform(-1, 1), parameter.quantity.most)
    return varied(Scenario(name), values | fixed)


def largest_gap(a, b):
    """Between two tables, as a share of each column's largest value."""
    return float(np.max(np.abs(a - b).max() / (np.abs(b).max() + 1e-9)))
