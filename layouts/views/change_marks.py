"""A run's timed changes on its plots: a line, a few words and a handle for each."""

from typing import Any

import numpy as np

from chagas.experiments.gauged import able_to_read, gauge_of
from chagas.scenarios.clocks import clock_of
from chagas.scenarios.scenario import Change, Scenario, model_of
from chagas.text.numerals import show
from layouts.parts.changes import from_then_on, placed_changes, year_step
from layouts.parts.figures import Part, line
from layouts.parts.labels import words_at_top
from layouts.parts.recipes import in_role
from layouts.parts.text import bare, plot_safe
from layouts.views.run_marks import beyond

_MOST_LABELS = 6


def _within_the_run(scenario: Scenario) -> list[Change]:
    return [change for change in scenario.changes if change.year <= scenario.values["years"]]


def _times(scenario: Scenario) -> list[float]:
    return [clock_of(scenario).of_years(change.year) for change in _within_the_run(scenario)]


def change_in_words(scenario: Scenario, change: Change) -> str:
    """With its amount in bold, which is the part that a drag can rewrite in place."""
    model = model_of(scenario)
    gauge = able_to_read(gauge_of(model, change.name), model.parameters[change.name], change.value)
    amount = str(gauge.amount).format(n=show(gauge.reading(change.value)))
    return plot_safe(bare(gauge.state)).replace("{amount}", f"<b>{plot_safe(amount)}</b>")


def label_rows(scenario: Scenario) -> int:
    """For how many rows of words the plot leaves room above its curves."""
    count = len(_within_the_run(scenario))
    return min(count, 2) if count <= _MOST_LABELS else 0


def change_words(scenario: Scenario) -> list[Part]:
    if not label_rows(scenario):
        return []
    changes = _within_the_run(scenario)
    edits = {placed.change: placed.key("year") for placed in placed_changes(scenario)}
    trace = words_at_top(_times(scenario), [change_in_words(scenario, each) for each in changes], "ink")
    return [in_role("change-words", trace | {"customdata": [edits[each] for each in changes]})]


def change_marks(scenario: Scenario, y_axis: Part) -> list[Part]:
    if not scenario.changes:
        return []
    times = _times(scenario)
    heights = np.tile([*beyond(y_axis), np.nan], len(times))
    lines = line(np.repeat(times, 3), heights, "muted", width=1, dash="4px,4px")
    return [in_role("changes", lines), *change_words(scenario)]


def year_handles(scenario: Scenario, with_keys: bool) -> dict[str, Any] | None:
    """For assets/67-years.js. One plot's are enough for the keyboard."""
    parameters = model_of(scenario).parameters
    years = scenario.values["years"]
    clock = clock_of(scenario)
    handles = [
        {
            "edit": placed.key("year"),
            "year": clock.of_years(placed.change.year),
            "label": from_then_on(bare(parameters[placed.change.name].label), placed.change.year, clock),
        }
        for placed in placed_changes(scenario)
        if placed.change.year <= years
    ]
    last = clock.of_years(years)
    return {"handles": handles, "step": year_step(last), "last": last, "withKeys": with_keys} if handles else None
