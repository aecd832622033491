"""Region maps: which behaviour holds where, over two parameters."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from contourpy import FillType, contour_generator
from scipy.ndimage import distance_transform_edt

from chagas.arrays import Array
from chagas.definition.axes import Axis, along, share_of
from chagas.definition.limits import lowered_arrays
from chagas.definition.model import Model
from chagas.definition.parameters import Values
from chagas.definition.theory import Chart, MapView, Region
from chagas.text.language import Text

_SAMPLES_PER_EDGE = 12


@dataclass(frozen=True)
class Area:
    region: Region
    outlines: tuple[Array, ...]  # closed rings of (x, y); a hole runs the other way
    centre: tuple[float, float]  # the point furthest inside


def threshold_chart(*views: MapView) -> Chart:
    """The map of a model that R₀ decides."""
    return Chart(
        name="infection",
        title=Text("Where the infection can invade"),
        regions=(
            Region(Text("Infection cannot invade"), "calm", "R₀ < 1"),
            Region(Text("Infection stays"), "endemic", "R₀ > 1"),
        ),
        classify=lambda known: 1 * (known["R_0"] > 1),
        views=views,
        contours="R_0",
        beside_curves=True,
    )


def known_at(model: Model, values: Values, settings: dict[str, Any]) -> dict[str, Any]:
    """The derived values with some variables set to arrays. Dials come last, so that each keeps its value."""
    for name in sorted(settings, key=lambda name: name in model.dials):
        values = model.turned(values, name, settings[name])
    return model.derive(lowered_arrays(model, values))


def region_grid(model: Model, values: Values, chart: Chart, x: Axis, y: Axis, size: int) -> Any:
    """Each point's position in `chart.regions`, with a row for each y."""
    shares = np.linspace(0, 1, size)
    return _classify(model, values, chart, x, y, shares[None, :], shares[:, None])


@np.errstate(all="ignore")
def _classify(model: Model, values: Values, chart: Chart, x: Axis, y: Axis, across: Array, up: Array) -> Any:
    known = known_at(model, values, {x.name: along(x, across), y.name: along(y, up)})
    return np.broadcast_to(chart.classify(known), np.broadcast_shapes(across.shape, up.shape))


def region_areas(model: Model, values: Values, chart: Chart, x: Axis, y: Axis, size: int) -> list[Area]:
    """Outlines of the regions, traced on a grid and then moved onto the true boundary."""
    grid = region_grid(model, values, chart, x, y, size)
    present = np.unique(grid)
    rows, columns = np.indices(grid.shape, dtype=float)
    rings = [(index, ring) for index in present for ring in _rings(columns, rows, grid == index)]
    traced = np.concatenate([ring for _owner, ring in rings])
    sharp = _sharpened(
        traced, grid, lambda at: _classify(model, values, chart, x, y, at[..., 0] / (size - 1), at[..., 1] / (size - 1))
    )
    ends = np.cumsum([len(ring) for _owner, ring in rings])
    outlines = [
        np.column_stack([along(x, ring[:, 0] / (size - 1)), along(y, ring[:, 1] / (size - 1))])
        for ring in _through_junctions(np.split(traced, ends[:-1]), np.split(sharp, ends[:-1]), grid)
    ]
    # A label keeps clear of the marker of the current values, where there is room elsewhere.
    known = model.derive(values)
    across = columns / (size - 1) - share_of(x, known[x.name])
    up = rows / (size - 1) - share_of(y, known[y.name])
    clearance = 0.5 + np.nan_to_num(np.minimum(np.hypot(across / 2, up) / 0.13, 1))
    framed = np.pad(grid.astype(int), 1, constant_values=-1)
    areas = []
    for index in present:
        row, column = _deepest(framed == index, clearance) / (size - 1)
        own = tuple(outline for outline, (owner, _) in zip(outlines, rings, strict=True) if owner == index)
        areas.append(Area(chart.regions[index], own, (along(x, column), along(y, row))))
    return areas


def _deepest(framed: Any, clearance: Array) -> Any:
    """The node furthest inside a region. Rows count for more, as a label is wider than it is tall."""
    score = distance_transform_edt(framed, sampling=(1.2, 1))[1:-1, 1:-1] * clearance
    best = np.argwhere(score >= score.max())
    return best[len(best) // 2]


def _rings(columns: Array, rows: Array, inside: Any) -> list[Array]:
    generator = contour_generator(columns, rows, inside.astype(float), fill_type=FillType.OuterOffset)
    filled: Any = generator.filled(0.5, 2)
    return [ring for points, offsets in zip(*filled, strict=True) for ring in np.split(points, offsets[1:-1])]


def _sharpened(points: Array, grid: Any, classify: Callable[[Array], Any]) -> Array:
    """Each traced point lies midway between two nodes; slide it to where their regions really meet.

    If a third lies between them, too thin for the grid, they share its width, so that no gap is left.
    """
    low = np.floor(points + 1e-6).astype(int)
    high = np.ceil(points - 1e-6).astype(int)
    crossing = (low != high).any(axis=1)
    if not crossing.any():
        return points
    # Two regions trace each edge between nodes, and it is sampled once.
    edges = 2 * (low[:, 1] * len(grid) + low[:, 0]) + (high[:, 1] - low[:, 1])
    _distinct, firsts, which = np.unique(edges[crossing], return_index=True, return_inverse=True)
    low = low[crossing][firsts]
    high = high[crossing][firsts]
    shares = (np.arange(_SAMPLES_PER_EDGE) + 0.5) / _SAMPLES_PER_EDGE
    samples = classify(low[:, None, :] + (high - low)[:, None, :] * shares[None, :, None])
    of_low, of_high = ((samples == grid[node[:, 1], node[:, 0], None]).mean(axis=1) for node in (low, high))
    moved = points.copy()
    moved[crossing] = (low + (high - low) * ((of_low + 1 - of_high) / 2)[:, None])[which]
    return moved


def _through_junctions(traced: list[Array], sharp: list[Array], grid: Any) -> list[Array]:
    """Where over two boundaries enter a cell, each region would cut its corner. They meet at one point instead."""
    across = grid[:, 1:] != grid[:, :-1]
    up = grid[1:] != grid[:-1]
    is_junction = 1 * across[1:] + across[:-1] + up[:, 1:] + up[:, :-1] > 2
    if not is_junction.any():
        return sharp
    entries: dict[tuple[int, int], list[Array]] = defaultdict(list)
    cuts = []
    for ring, moved in zip(traced, sharp, strict=True):
        middles = (ring[1:] + ring[:-1]) / 2
        columns, rows = np.minimum(middles.astype(int), len(is_junction) - 1).T
        inside = (np.abs(middles - middles.round()) > 1e-6).all(axis=1)  # and not along the map's edge
        cells = {place: (rows[place], columns[place]) for place in np.flatnonzero(inside & is_junction[rows, columns])}
        for place, cell in cells.items():
            entries[cell] += [moved[place], moved[place + 1]]
        cuts.append(cells)
    return [
        np.insert(moved, [place + 1 for place in cells], [np.mean(entries[cell], axis=0) for cell in cells.values()], 0)
        if cells
        else moved
        for moved, cells in zip(sharp, cuts, strict=True)
    ]
