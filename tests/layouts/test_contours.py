"""Maps without gaps, and sweeps that diverge about their threshold."""

import numpy as np
import pytest

from chagas import Scenario
from chagas.definition.axes import share_of
from chagas.experiments.maps import RegionMap
from chagas.models.registry import MODELS
from layouts.parts.contours import diverging_shades, levels_of
from scripts.client import finish
from tests.support import components, words

CHARTS = [(name, chart.name) for name, model in MODELS.items() if model.theory for chart in model.theory.charts]


@pytest.mark.parametrize("grid", [23, 44, 140])
@pytest.mark.parametrize(("name", "chart"), CHARTS)
def test_the_regions_of_a_map_fill_it(name, chart, grid):
    drawn = RegionMap.of(Scenario(name), chart, grid=grid)
    covered = 0
    for ring in (ring for area in drawn.areas() for ring in area.outlines):
        x, y = (
            np.array([share_of(axis, each) for each in values])
            for axis, values in zip((drawn.x, drawn.y), ring.T, strict=True)
        )
        covered += (x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2
    assert covered == pytest.approx(1, abs=1e-9)


@pytest.mark.parametrize(("least", "most"), [(0.018, 30), (0, 4e7), (0.97, 1.02), (0.2, 1.9), (0, 1.5), (1e-20, 1e20)])
def test_each_side_of_a_threshold_has_its_own_colour(least, most):
    values = np.array([least, most])
    levels = levels_of(values, threshold=True)
    colours = [shade.partition("/")[0] for shade in diverging_shades(values, levels)]
    below = levels.index(1) + 1
    assert 3 <= len(levels) <= 12
    assert colours == ["accent"] * below + ["bugs-infected"] * (len(levels) + 1 - below)


@pytest.mark.parametrize(("values", "wanted"), [([0.2, 0.9], "accent"), ([2, 2], "bugs-infected"), ([0, 0], "accent")])
def test_a_sweep_on_one_side_has_that_sides_colour(values, wanted):
    values = np.array(values, dtype=float)
    assert {shade.partition("/")[0] for shade in diverging_shades(values, levels_of(values, True))} == {wanted}


@pytest.mark.parametrize("outcome", ["R_0", "share_people"])
def test_a_sweep_of_two_parameters_labels_its_threshold_on_the_plot(call, outcome):
    drawn = finish(call, f"control?tab=explore&x=mu_v&y=N_nt&grid=12&outcome={outcome}")[0]["regions"]["later"]
    (plot,) = components(drawn, "Plot")
    assert "<i>R</i><sub>0</sub> = 1" in words(plot["figure"])


def test_a_difference_within_the_solvers_error_is_not_given_digits(call):
    assert "Uninfected hosts <b>≈ 0</b>" in words(call("page", {"link": "sylvatic?vertical=1"})["regions"]["view"])
