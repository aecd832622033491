"""What is drawn beside a run's curves: its steady states, and the periods of a forcing."""

from typing import NamedTuple

import numpy as np

from chagas.definition.parameters import YEAR
from chagas.definition.parts import Population, Span
from chagas.definition.theory import Equilibrium
from chagas.experiments.phases import Phase
from chagas.scenarios.clocks import clock_of
from chagas.simulation.curves import curves_of
from chagas.teaching.steps import awaits_prediction
from layouts.parts.figures import Part, line
from layouts.parts.recipes import in_role
from layouts.parts.scene import Scene


class Level(NamedTuple):
    """Level lines through the phases of a run, with NaN between them."""

    times: list[float]
    heights: list[float]


def _within_reach(scene: Scene, phase: Phase) -> list[Equilibrium]:
    found = phase.analysis.equilibria if phase.analysis else ()
    attracting = [each for each in found if each.stable or each.is_centre]
    if scene.never_infected:
        return [each for each in attracting if each.kind != "endemic"]
    return attracting


def steady_levels(scene: Scene, population: Population, percent: bool) -> dict[str, Level]:
    """For each curve, a level through each phase at every state that this run could settle at.

    Cycling bugs keep the line of their unstable state, but the infection does not follow that state, so it has none.
    """
    model = scene.address.model
    predicting = awaits_prediction(scene.address)
    curves = curves_of(model, population, scene.run.known(), percent) if predicting else {}
    clock = clock_of(scene.address.scenario)
    levels: dict[str, Level] = {}
    for phase in scene.phases:
        known = model.derive(phase.values)
        for state in _within_reach(scene, phase):
            for name, height in curves_of(model, population, {**known, **state.state}, percent).items():
                misleads = model.breeding and state.is_centre and name != model.breeding.state
                gives_away = predicting and abs(height - curves[name][-1]) > 0.05 * curves[name].max()
                if not misleads and not gives_away and not (model.text and np.isnan(height)):
                    level = levels.setdefault(name, Level([], []))
                    level.times.extend([clock.of_years(phase.first), clock.of_years(phase.last), np.nan])
                    level.heights.extend([float(height), float(height), np.nan])
    return levels


def beyond(y_axis: Part) -> Span:
    """Heights far past the axis, which may be held at another range."""
    bottom, top = y_axis["range"]
    return Span(1e-30, 10 ** (top + 3)) if y_axis["type"] == "log" else Span(30 * bottom, 30 * top)


def shading(scene: Scene, y_axis: Part) -> list[Part]:
    model = scene.address.model
    shaded = [forcing for forcing in model.forcings if forcing.periods_label]
    if not shaded:
        return []
    low, high = beyond(y_axis)
    periods = [
        period
        for forcing in shaded
        for phase in scene.phases
        for period in forcing.periods(model.derive(phase.values), phase.first * YEAR, phase.last * YEAR)
    ]
    years = np.repeat(np.ravel(periods), 2) / YEAR
    heights = np.tile([low, high, high, low], len(periods))
    return [in_role("periods", line(years, heights, "muted", width=0, fill="toself", fillcolor="--spray/22"))]
