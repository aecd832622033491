"""An outcome over two axes, as shaded bands between labelled lines."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from contourpy import FillType, contour_generator

from chagas.arrays import Array
from chagas.text.numerals import show
from layouts.parts.figures import Part, filled, outlined
from layouts.parts.labels import words_on_lines
from layouts.parts.text import in_plot

_MOST_LEVELS = 11
_PALEST = 14  # percent of a colour
_DEEPEST = 62


def _even_levels(least: float, most: float) -> list[float]:
    """Multiples of a round step."""
    unit = 10.0 ** math.floor(math.log10((most - least) / _MOST_LEVELS))
    step = next(size * unit for size in (1, 2, 5, 10) if (most - least) / (size * unit) <= _MOST_LEVELS)
    return [float(f"{count * step:.12g}") for count in range(math.ceil(least / step), math.floor(most / step) + 1)]


def _levels_by_ratio(least: float, most: float) -> list[float]:
    """Within a factor of 1,000 below 1, as a number that is 0 has no lowest decade."""
    powers = range(math.floor(math.log10(max(least, 1e-3))), math.ceil(math.log10(most)) + 1)
    for sizes in ((1, 2, 5), (1, 3), (1,)):
        levels = [float(f"{size}e{power}") for power in powers for size in sizes]
        levels = [level for level in levels if least < level < most]
        if len(levels) <= _MOST_LEVELS:
            return levels
    every = math.ceil(len(levels) / _MOST_LEVELS)
    return [level for level in levels if round(math.log10(level)) % every == 0]


def levels_of(values: Array, threshold: bool) -> list[float]:
    """Round values within the outcome's range. Those of a threshold hold 1 wherever it is passed."""
    known = values[np.isfinite(values)]
    if not known.size or np.ptp(known) <= 1e-9 * np.abs(known).max():
        return []
    least = float(known.min())
    most = float(known.max())
    by_ratio = _levels_by_ratio(least, most) if threshold and most > 20 * max(least, 0.1) else []
    levels = {*(by_ratio or _even_levels(least, most)), *([1.0] if threshold else [])}
    return sorted(level for level in levels if least < level < most)


def _generator(xs: Array, ys: Array, values: Array) -> Any:
    return contour_generator(xs, ys, np.clip(values, -1e30, 1e30), fill_type=FillType.OuterOffset)


def _shades(colour: str, count: int) -> list[str]:
    return [f"{colour}/{round(percent)}" for percent in np.linspace(_PALEST, _DEEPEST, max(count, 3))[:count]]


def rising_shades(colour: str, levels: Sequence[float]) -> list[str]:
    return _shades(colour, len(levels) + 1)


def diverging_shades(values: Array, levels: Sequence[float]) -> list[str]:
    """Blue below the threshold and red above it, each deeper further from it."""
    highest = np.nanmax(values, initial=0)
    below = sum(top <= 1 for top in [*levels, highest])
    return [*reversed(_shades("accent", below)), *_shades("bugs-infected", len(levels) + 1 - below)]


def bands(xs: Array, ys: Array, values: Array, levels: Sequence[float], shades: Sequence[str]) -> list[Part]:
    generator = _generator(xs, ys, values)
    traces = []
    for (low, high), shade in zip(pairwise([-1e31, *levels, 1e31]), shades, strict=True):
        pieces = zip(*generator.filled(low, high), strict=True)
        if rings := [ring for points, offsets in pieces for ring in np.split(points, offsets[1:-1])]:
            traces.append(filled(rings, shade))
    return traces


def paths_at(xs: Array, ys: Array, values: Array, level: float) -> list[Array]:
    """The longest first."""
    return sorted(_generator(xs, ys, values).lines(level), key=len, reverse=True)


def level_lines(xs: Array, ys: Array, values: Array, levels: Sequence[float]) -> list[Part]:
    lines = {level: paths for level in levels if (paths := paths_at(xs, ys, values, level))}
    if not lines:
        return []
    digits = next(count for count in range(3, 18) if len({show(level, count) for level in lines}) == len(lines))
    return [
        outlined([path for paths in lines.values() for path in paths], "ink/30", 0.75),
        words_on_lines([(show(level, digits), paths[0]) for level, paths in lines.items()], "ink", 10),
    ]


def threshold_words(number: str, path: Array) -> Part:
    return words_on_lines([(f"<b>{in_plot(f'${number}$')} = 1</b>", path)], "ink", 12)
