"""The keys of a link that choose what is shown: what each may hold, and its value."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from chagas.arguments import LARGEST_SEED, one_of, whole_number
from chagas.definition.community import Community
from chagas.definition.model import Model
from chagas.definition.rates import reads_the_day
from chagas.errors import InvalidInput
from chagas.experiments.ages import FIT_YEAR, SURVEY_YEAR
from chagas.experiments.chance.sweeps import chance_outcomes
from chagas.experiments.goals import Goal
from chagas.experiments.outcomes import outcomes_of
from chagas.experiments.sampling import MOST_RANGES
from chagas.experiments.sensitivity import MOST_SAMPLES
from chagas.experiments.sweeps import MOST_POINTS
from chagas.scenarios.links import LONGEST_TITLE
from chagas.scenarios.ranges import Range, checked_axis, checked_ranges, variable
from chagas.tables.survey import SENSITIVITY, SPECIFICITY, Assay
from chagas.text.language import LANGUAGES, _
from chagas.text.numerals import read_exact, write_exact

MODEL_TABS = ("trajectories", "stability", "control", "explore", "fit", "equations")
SITE_TABS = ("lessons", "papers")
TOOLS = (
    "sweep",
    "bifurcation",
    "roots",
    "phase",
    "elasticities",
    "sensitivity",
    "ensemble",
    "chance",
    "arrival",
    "ages",
)
ASSAY_KEYS = ("sensitivity", "specificity")
AXIS_KEYS = ("x", "y", "xrange", "yrange")
# These belong to one tab or tool, and are dropped on leaving it.
LOCAL_KEYS = (
    *AXIS_KEYS, "map", "outcome", "curve", "against", "ranges", "samples", "seed", "grid", "units", "survey_year",
)  # fmt: skip
# Their boxes read a number as a parameter's does.
NUMBER_KEYS = {each.name: each for each in (SURVEY_YEAR, FIT_YEAR, SENSITIVITY, SPECIFICITY)}


def offered(model: Model, names: Iterable[str]) -> list[str]:
    """Of these tabs or tools, those for which the model has what they need."""
    has_steady_states = model.theory and not (model.text and reads_the_day(model))
    needs = {
        "stability": has_steady_states or model.theory and model.theory.charts,
        "bifurcation": has_steady_states,
        "roots": has_steady_states,
        "phase": len(model.columns) > 1 or model.delay,
        "control": model.levers,
        "chance": model.events,
        "arrival": model.events and model.theory,
        "ages": model.cohort,
    }
    return [name for name in names if needs.get(name, True)]


def read_range(text: str) -> Range:
    """`0.5:100`, or `0.5:100:log`."""
    parts = text.split(":")
    return (*map(read_exact, parts[:2]), *parts[2:])


def write_range(span: Range) -> str:
    return ":".join([*map(write_exact, span[:2]), *span[2:]])


def read_ranges(text: str) -> dict[str, Range]:
    """`a_N:0:1,crowding:0:10`."""
    return {name: read_range(span) for name, _colon, span in (entry.partition(":") for entry in text.split(","))}


def write_ranges(ranges: Mapping[str, Range]) -> str:
    return ",".join(f"{name}:{write_range(span)}" for name, span in ranges.items())


def _ranges(model: Model, text: str) -> dict[str, Range]:
    checked_ranges(model, ranges := read_ranges(text), MOST_RANGES)
    return ranges


def _whole(key: str, least: int, most: int) -> Callable[[Model, str], int]:
    return lambda model, text: whole_number(int(text) if re.fullmatch("[0-9]{1,12}", text) else text, least, most, key)


def _among(key: str, names: Callable[[Model], Iterable[str]]) -> Callable[[Model, str], str]:
    return lambda model, text: one_of(text, names(model), key)


def _number(key: str) -> Callable[[Model, str], float]:
    return lambda model, text: NUMBER_KEYS[key].check(read_exact(text))


def checked_title(text: str) -> str:
    if len(text) > LONGEST_TITLE or not text.replace("\u00a0", " ").isprintable():
        raise InvalidInput(_("A name is one line of at most {most} characters.", most=LONGEST_TITLE))
    return text


def community_of(model: Model) -> Community:
    if model.community is None:
        raise InvalidInput(_("The model {model} has no community of species.", model=model.name))
    return model.community


READERS: dict[str, Callable[[Model, str], Any]] = {
    "tab": _among("tab", lambda model: offered(model, MODEL_TABS + SITE_TABS)),
    "tool": _among("tool", lambda model: offered(model, TOOLS)),
    "map": _among("map", lambda model: [chart.name for chart in model.theory.charts] if model.theory else []),
    "x": lambda model, text: variable(model, text).name,
    "y": lambda model, text: variable(model, text).name,
    "xrange": lambda model, text: read_range(text),
    "yrange": lambda model, text: read_range(text),
    "show": _among("show", lambda model: ("counts", "percent")),
    "scale": _among("scale", lambda model: ("linear", "log")),
    "hold": _among("hold", lambda model: "1"),
    "outcome": _among("outcome", lambda model: [*outcomes_of(model), *chance_outcomes(model)]),
    "curve": _among("curve", lambda model: model.columns),
    "against": _among("against", lambda model: [*model.columns, *(["past"] if model.delay else [])]),
    "ranges": _ranges,
    "free": _ranges,
    "samples": _whole("samples", 1, MOST_SAMPLES["formula"]),
    "seed": _whole("seed", 0, LARGEST_SEED),
    "grid": _whole("grid", 2, MOST_POINTS),
    "goal": lambda model, text: Goal.of(model, read_exact(text)).percent,
    "lever": _among("lever", lambda model: [str(number) for number in range(1, len(model.levers) + 1)]),
    "units": _among("units", lambda model: ("own", "theta")),
    **{key: _number(key) for key in NUMBER_KEYS},
    "community": lambda model, text: community_of(model).read(text),
    "preset": lambda model, text: checked_title(text),
    "table": lambda model, text: checked_title(text),
    "own-table": lambda model, text: checked_title(text),  # a random name, which only its maker's browser knows
    "lesson": lambda model, text: checked_title(text),
    "step": _whole("step", 1, 1000),
    "reveal": _whole("reveal", 1, 1000),
    "title": lambda model, text: checked_title(text),
    "lang": _among("lang", lambda model: LANGUAGES),
    "embed": _among("embed", lambda model: "1"),
}
DEFAULTS = {
    "tab": "trajectories",
    "tool": "sweep",
    "show": "counts",
    "scale": "linear",
    "preset": "baseline",
    "step": "1",
    "lever": "1",
    "units": "own",
    "sensitivity": "1",
    "specificity": "1",
}


def assay_in(view: Mapping[str, str]) -> Assay:
    return Assay.of(*(read_exact(view.get(key, DEFAULTS[key])) for key in ASSAY_KEYS))


def check_view_key(model: Model, view: Mapping[str, str], key: str) -> None:
    """A range must suit its axis, and a test's two shares each other, so a key is checked with the rest of the view."""
    value = READERS[key](model, view[key])
    if key in ASSAY_KEYS:
        assay_in(view)
    if key in ("xrange", "yrange"):
        if key[0] not in view:
            raise InvalidInput(_("{name} needs {axis} to name its parameter.", name=key, axis=key[0]))
        checked_axis(model, view[key[0]], value)
