"""The 2% line: the share of positive children below which programmes take transmission to have stopped."""

from collections.abc import Sequence

from chagas.arrays import Array
from chagas.simulation.cohorts import STOPPED_BELOW
from chagas.text.language import _
from chagas.text.numerals import show_percent
from layouts.parts.figures import Part, line, outlined
from layouts.parts.labels import words, words_on_lines

_COLOUR = "dogs"


def about_the_aim() -> str:
    return _(
        "Programmes take under {aim} among children under five as the sign that transmission has stopped.",
        aim=show_percent(STOPPED_BELOW),
    )


def aim_line(first: float, last: float, height: float) -> list[Part]:
    """Level, with its label at its start."""
    return [
        line([first, last], [height, height], _COLOUR, width=1.75),
        words([first], [height], [f"\u00a0<b>{show_percent(STOPPED_BELOW)}</b>"], [_COLOUR], "top right"),
    ]


def aim_contour(paths: Sequence[Array], aim: float) -> list[Part]:
    return [outlined(paths, _COLOUR, 2.5), words_on_lines([(f"<b>{show_percent(aim)}</b>", paths[0])], _COLOUR, 12)]
