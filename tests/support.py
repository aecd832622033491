"""Scenarios that several test files draw on."""

import base64
import json
import shutil

import numpy as np

from chagas import Scenario
from chagas.definition.parts import BASELINE
from chagas.models.registry import MODELS
from chagas.scenarios.scenario import model_of, varied
from chagas.sharing.address import preset_address
from chagas.sharing.view_keys import MODEL_TABS, TOOLS, offered
from chagas.simulation.cache import cache_folder

STEADY = [name for name, model in MODELS.items() if model.theory]
DELAYED = [name for name, model in MODELS.items() if model.delay]
PRESETS = {f"{m.name}-{p.name}": preset_address(m, p) for m in MODELS.values() for p in m.presets or [BASELINE]}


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


def copy_of_cache(folder, *patterns):
    for pattern in patterns:
        for artefact in cache_folder().glob(f"{pattern}_*/"):
            shutil.copytree(artefact, folder / artefact.name)
    return folder


def _view_queries(model):
    tabs = [f"tab={tab}" for tab in offered(model, MODEL_TABS) if tab != "explore"]
    tabs += ["tab=control&units=theta"] if model.levers else []
    return tabs + [f"tab=explore&tool={tool}&samples=24&grid=9" for tool in offered(model, TOOLS)]


def views_of(name):
    """A link to every view of a model."""
    return [f"/{name}?{query}" for query in _view_queries(MODELS[name])]


def views_of_text(text):
    scenario = Scenario.from_text(text)
    return [f"{scenario.link}&{query}" for query in _view_queries(model_of(scenario))]


def components(tree, kind):
    """The props of each component of one kind in an answer."""
    if isinstance(tree, dict):
        own = [tree["props"]] if tree.get("type") == kind and "props" in tree else []
        return own + components(list(tree.values()), kind)
    return [each for part in tree for each in components(part, kind)] if isinstance(tree, list) else []


def loose_texts(regions):
    """The texts that a translator would freeze: those in a Dash component's list of children."""
    found = []
    for child in (child for children in regions for child in children):
        if isinstance(child, dict):
            inner = child["props"].get("children")
            if isinstance(inner, list | dict):
                found += loose_texts([inner if isinstance(inner, list) else [inner]])
        elif child:
            found.append(child)
    return found


def numbers(packed):
    return np.frombuffer(base64.b64decode(packed["packed"]), "<f4")


def text_of(tree):
    """What a reader sees of some regions, but for the plots."""
    if isinstance(tree, dict):
        props = tree["props"]
        return _text_of_markup(props["node"]) if "node" in props else f"{text_of(props.get('children'))} "
    return "".join(map(text_of, tree)) if isinstance(tree, list) else tree or ""


def _text_of_markup(node):
    return "".join(map(_text_of_markup, node[2:])) if isinstance(node, list) else node or ""


def words(tree):
    return json.dumps(tree, ensure_ascii=False)
