"""What the plots by age share: their axes, a survey's points, and the marks of the run's past."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from chagas.arrays import Array
from chagas.experiments.ages import without_traces
from chagas.scenarios.scenario import Scenario
from chagas.simulation.cohorts import AgeProfile
from chagas.tables.survey import Survey
from chagas.text.language import _
from layouts.parts.figures import Part, axis, dots, line, span_of
from layouts.parts.labels import words_at_top
from layouts.parts.text import plot_safe
from layouts.views.change_marks import change_in_words

_EVERY = 4  # of a profile's steps, one is drawn
_MOST_LABELS = 4
_ROOM_FOR_WORDS = 1.12


def age_axis(oldest: float) -> Part:
    return axis(_("age (years)"), (0, float(oldest)))


def percent_axis(heights: Sequence[Any]) -> Part:
    low, high = span_of([_ROOM_FOR_WORDS * np.asarray(each) for each in heights])
    if high <= 100:
        return axis(_("percent positive"), (low, high))
    return axis(_("percent positive"), (0, 120), tickvals=list(range(0, 101, 20)))


def drawn(profile: AgeProfile, shares: Array) -> tuple[Array, Array]:
    """Ages and percents."""
    kept = np.append(np.arange(0, len(shares) - 1, _EVERY), len(shares) - 1)
    return profile.ages[kept], 100 * without_traces(shares[kept])


def _segments(starts: Array, ends: Array) -> Array:
    return np.column_stack([starts, ends, np.full(len(starts), np.nan)]).ravel()


def survey_points(survey: Survey) -> list[Part]:
    """A ring for each band, on a cross of its 95% interval and its ages."""
    low, high = survey.intervals()
    percents = 100 * survey.share
    upright = line(_segments(survey.middles, survey.middles), _segments(100 * low, 100 * high), "ink/28", width=1.25)
    level = line(_segments(survey.youngest, survey.ends), _segments(percents, percents), "ink/28", width=1.25)
    rings = dots(survey.middles, percents, "ink/80", _("Survey"), 6, "circle-open", cliponaxis=False)
    return [upright, level, rings]


def past_marks(scenario: Scenario, year: float, oldest: float, y_axis: Part) -> list[Part]:
    """An upright line at the age of those born at each timed change, and at the run's start."""
    marks = [(year - each.year, change_in_words(scenario, each)) for each in reversed(scenario.changes)]
    marks.append((year, plot_safe(_("Born before the run (assumed)"))))
    marks = [(age, text) for age, text in marks if 0 <= age < oldest]
    if not marks:
        return []
    ages = np.array([age for age, _text in marks])
    ends = np.full((2, len(ages)), np.reshape(y_axis["range"], (2, 1)))
    lines = line(_segments(ages, ages), _segments(*ends), "muted", width=1, dash="4px,4px")
    labelled = [*marks[:-1][: _MOST_LABELS - 1], marks[-1]]
    return [lines, words_at_top([age for age, _text in labelled], [text for _age, text in labelled], "ink")]
