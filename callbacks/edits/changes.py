"""Edits of the timed changes."""

import re
from typing import NamedTuple

from callbacks.edits.typed_numbers import typed
from chagas.arguments import one_of
from chagas.definition.parameters import LONGEST_RUN, SMALLEST
from chagas.errors import InvalidInput
from chagas.experiments.gauged import Gauged
from chagas.scenarios.clocks import Clock
from chagas.scenarios.scenario import Change, Draft, split_key
from chagas.text.language import _
from chagas.text.numerals import read_exact, read_typed
from layouts.parts.changes import time_of_a_change, year_step

_MULTIPLE = re.compile(r"[x×*]\s*(.+)|(.+?)\s*[x×]")
_IN_YEARS = Clock(in_days=False)


def _years_of(draft: Draft, name: str) -> list[float]:
    return [change.year for change in draft.changes if change.name == name]


def change_at(draft: Draft, name: str, place: str) -> Change:
    own = {str(place): change for place, change in enumerate(each for each in draft.changes if each.name == name)}
    return own[one_of(place, own, "change")]


def _with_new(draft: Draft, change: Change, clock: Clock = _IN_YEARS) -> Draft:
    """In its year or on its day, or at the next at which its parameter is free."""
    while change.year in _years_of(draft, change.name):
        change = change._replace(year=clock.years_in(clock.of_years(change.year) + 1))
    return draft.updated({change.key: change.value})


def _round_years(years: float) -> float:
    return max(float(f"{years:.1g}"), SMALLEST)


def _fifth_of_the_run(draft: Draft, clock: Clock = _IN_YEARS) -> float:
    return clock.years_in(_round_years(clock.of_years(draft.values["years"]) / 5))


def _later(year: float, by: float, clock: Clock = _IN_YEARS) -> float:
    return min(clock.years_in(float(f"{clock.of_years(year + by):.12g}")), LONGEST_RUN)


def added(draft: Draft, clock: Clock) -> Draft:
    """Three times as strong as the slider."""
    model = draft.model
    name = model.focus.parameter
    now = draft.values[name]
    if any(lever.divides and lever.parameter == name for lever in model.levers):
        value = now / 3
    else:
        quantity = model.parameters[name].quantity
        value = min(max(now * 3, quantity.least), quantity.most)
    return _with_new(draft, Change(_fifth_of_the_run(draft, clock), name, float(f"{value:.4g}")), clock)


def with_campaign(draft: Draft, lever: Gauged, text: str) -> Draft:
    """For a fifth of the run, after the lever's last change. Then the lever is as it was before."""
    earlier = [change for change in draft.changes if change.name == lever.name]
    last = earlier[-1] if earlier else Change(0, lever.name, draft.values[lever.name])
    length = _fifth_of_the_run(draft)
    if 0 < (left := draft.values["years"] - last.year) < 2.5 * length:
        length = _round_years(left / 4)
    start = Change(_later(last.year, length), lever.name, read_exact(text) if text else lever.strong_value())
    return _with_new(_with_new(draft, start), last._replace(year=_later(start.year, length)))


def stopped(draft: Draft, change: Change, clock: Clock) -> Draft:
    year = _later(change.year, _fifth_of_the_run(draft, clock), clock)
    return _with_new(draft, Change(year, change.name, draft.values[change.name]), clock)


def _replaced(draft: Draft, old: Change, new: Change) -> Draft:
    rest = draft.without(old.key)
    if new.year in _years_of(rest, new.name):
        raise InvalidInput(_("{name} already changes in that year.", name=draft.model.parameters[new.name].in_words))
    return rest.updated({new.key: new.value})


def renamed(draft: Draft, change: Change, text: str) -> Draft:
    name, _year = split_key(draft.model, f"{text}@0")
    return _replaced(draft, change, Change(change.year, name, draft.values[name]))


def with_value(draft: Draft, change: Change, value: float | str) -> Draft:
    if isinstance(value, str) and (multiple := _MULTIPLE.fullmatch(value.strip())):
        value = float(f"{read_typed(multiple[1] or multiple[2]) * draft.values[change.name]:.12g}")
    return draft.updated({change.key: typed(draft.model.parameters[change.name], value)})


class Moved(NamedTuple):
    draft: Draft
    held_back: bool


def _short_of_its_neighbours(draft: Draft, change: Change, year: float, clock: Clock) -> float:
    step = clock.years_in(year_step(clock.of_years(draft.values["years"])))
    for other in _years_of(draft, change.name):
        if change.year < other <= year:
            return max(_later(other, -step, clock), change.year)
    for other in reversed(_years_of(draft, change.name)):
        if year <= other < change.year:
            return min(_later(other, step, clock), change.year)
    return year


def with_year(draft: Draft, change: Change, value: float | str, clock: Clock) -> Moved:
    """A typed year may pass the parameter's other changes, but a dragged one stops short of them.

    A value that had to be lowered with it moves too, or a drag would leave one behind in every year.
    """
    wanted = clock.years_in(typed(time_of_a_change(clock), value))
    year = wanted if isinstance(value, str) else _short_of_its_neighbours(draft, change, wanted, clock)
    model = draft.model
    dependent = {limit.name for limit in model.limits if change.name in model.reached_by(limit.most)}
    followers = [each for each in draft.changes if each.year == change.year and each.name in dependent]
    draft = _replaced(draft, change, change._replace(year=year))
    for each in followers:
        draft = draft.without(each.key).updated({each._replace(year=year).key: each.value})
    return Moved(draft, held_back=year != wanted)
