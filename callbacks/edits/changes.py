"""Edits of the timed changes."""

import re

from callbacks.edits.typed_numbers import typed
from chagas.arguments import one_of
from chagas.definition.parameters import LONGEST_RUN
from chagas.errors import InvalidInput
from chagas.scenarios.scenario import CHANGE_YEAR, Change, Draft, split_key
from chagas.text.language import _
from chagas.text.numerals import read_typed

_MULTIPLE = re.compile(r"[x×*]\s*(.+)|(.+?)\s*[x×]")


def _change(draft: Draft, key: str) -> Change:
    by_key = {change.key: change for change in draft.changes}
    return by_key[one_of(key, by_key, "change")]


def _with_new(draft: Draft, change: Change) -> Draft:
    """In its year, or in the next in which its parameter is free."""
    taken = {each.year for each in draft.changes if each.name == change.name}
    while change.year in taken:
        change = change._replace(year=change.year + 1)
    return draft.updated({change.key: change.value})


def _fifth_of_the_run(draft: Draft) -> float:
    return float(f"{draft.values['years'] / 5:.1g}")


def added(draft: Draft) -> Draft:
    """Three times as strong as the slider."""
    model = draft.model
    name = model.focus.parameter
    now = draft.values[name]
    if any(lever.divides and lever.parameter == name for lever in model.levers):
        value = now / 3
    else:
        value = min(now * 3, model.parameters[name].quantity.most)
    return _with_new(draft, Change(_fifth_of_the_run(draft), name, float(f"{value:.4g}")))


def stopped(draft: Draft, key: str) -> Draft:
    change = _change(draft, key)
    year = min(change.year + _fifth_of_the_run(draft), LONGEST_RUN)
    return _with_new(draft, Change(year, change.name, draft.values[change.name]))


def removed(draft: Draft, key: str) -> Draft:
    return draft.without(_change(draft, key).key)


def _value(draft: Draft, name: str, text: str) -> float:
    if multiple := _MULTIPLE.fullmatch(text.strip()):
        return float(f"{read_typed(multiple[1] or multiple[2]) * draft.values[name]:.12g}")
    return typed(draft.model.parameters[name], text)


def with_part(draft: Draft, key: str, part: str, text: str) -> Draft:
    old = _change(draft, key)
    if part == "name":
        name, _year = split_key(draft.model, f"{text}@0")
        new = Change(old.year, name, draft.values[name])
    elif part == "year":
        new = old._replace(year=typed(CHANGE_YEAR, text))
    else:
        new = old._replace(value=_value(draft, old.name, text))
    rest = draft.without(key)
    if any(change.key == new.key for change in rest.changes):
        raise InvalidInput(_("{name} already changes in that year.", name=draft.model.parameters[new.name].in_words))
    return rest.updated({new.key: new.value})
