"""A simulated table to try a fit on. It is made from hidden values, so there is something to find."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from chagas.arrays import Array
from chagas.definition import roles
from chagas.definition.axes import Axis, along, share_of
from chagas.definition.evaluation import ratio
from chagas.fitting.estimates import Fit
from chagas.fitting.problem import MOST_FREE
from chagas.scenarios.ranges import Range, checked_ranges, current_value
from chagas.scenarios.scenario import Draft, Scenario, at_day_0, model_of
from chagas.simulation.round_days import round_days
from chagas.simulation.runs import Run, last_day, run_one
from chagas.tables.observations import targets_of
from chagas.text.language import _
from chagas.text.numerals import write_exact

NOISE = 0.04  # of each curve's largest value
EXAMINED = 500
_FEW = 25


class Example(NamedTuple):
    text: str  # CSV, under a title that says what it is
    truth: Scenario


def _hidden_value(axis: Axis, now: float, random: np.random.RandomState) -> float:
    """About twice or half the slider's value. Where the bounds allow neither, it is well inside them."""
    factor = random.uniform(1.6, 2.4)
    inside = [value for value in (now * factor, now / factor) if axis.low * 1.05 < value < axis.high / 1.05]
    if inside:
        return float(f"{random.choice(inside):.3g}")
    share = random.uniform(0.55, 0.8)
    return float(f"{along(axis, np.array(1 - share if now and share_of(axis, now) > 0.5 else share)):.4g}")


def _counted(run: Run, name: str, random: np.random.RandomState) -> dict[str, Array]:
    """Whole counts with noise. A share, or a few individuals, would be lost in rounding, so those are sampled."""
    model = model_of(run.scenario)
    target = targets_of(model)[name]
    curve = run.columns()[name]
    if model.text:  # its values may be of any size
        curve = np.nan_to_num(curve)
        noisy = np.array([float(f"{each:.4g}") for each in random.normal(curve, NOISE * np.abs(curve).max())])
        return {name: noisy if target.signed else np.maximum(noisy, 0)}
    if curve.max() >= _FEW or not target.whole:
        return {name: np.maximum(np.round(random.normal(curve, NOISE * curve.max())), 0) + 0.0}
    share = np.clip(np.nan_to_num(ratio(curve, model.value_of(target.whole, run.known()) + 0.0)), 0, 1)
    return {f"{name} positive": random.binomial(EXAMINED, share), f"{name} examined": np.full(len(curve), EXAMINED)}


def example_table(scenario: Scenario, bounds: Mapping[str, Range], seed: int = 0) -> Example:
    """The parameters in `bounds` are the hidden ones."""
    model = model_of(scenario)
    random = np.random.RandomState(seed)
    hidden = {
        axis.name: _hidden_value(axis, current_value(scenario, axis.name), random)
        for axis in checked_ranges(model, bounds, MOST_FREE)
        if not model.variables[axis.name].quantity.whole
    }
    truth, _lowered = Draft.from_scenario(scenario).set_on_day_0(hidden).settled()
    days = round_days(last_day(scenario), 25, 50)
    run = run_one(truth, days)
    columns = {"day": days}
    for population in roles.whole_populations(model)[:2]:
        columns |= _counted(run, population.lead_column, random)
    rows = [",".join(map(write_exact, row)) for row in zip(*columns.values(), strict=True)]
    title = _("Simulated from the model with hidden values, and noise added. These are not observations.")
    return Example("\n".join([f'"{title}"', ",".join(columns), *rows, ""]), truth)


def differences(truth: Scenario, fit: Fit) -> dict[str, float]:
    """The true values of the parameters that the fit did not free, and held at other values."""
    model = model_of(truth)
    freed = {each for name in fit.estimates for each in model.moved_by(name)}
    true = at_day_0(truth).values
    held = at_day_0(fit.scenario).values
    return {name: true[name] for name in model.parameters if name not in {*freed, "years"} and true[name] != held[name]}
