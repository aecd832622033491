"""What was understood of the user's table, as data for assets/72-reading.js: its first rows, roles and questions."""

from dataclasses import asdict
from typing import Any

from chagas.definition.model import Model
from chagas.tables import vocabulary
from chagas.tables.by_age.headers import AGES, ROLES
from chagas.tables.cells import text_of
from chagas.tables.matching import roles_of
from chagas.tables.observations import targets_of
from chagas.tables.options import Ambiguous
from chagas.tables.sheets import MOST_COLUMNS, Cell, Row
from chagas.tables.summary import understood
from chagas.tables.understood import Reading
from chagas.text.language import _
from chagas.text.numerals import show

_FIRST_ROWS = 5
_ROWS_LEFT_OUT = 3  # that are shown besides those


def _role_menu(model: Model) -> list[tuple[str, str]]:
    plain = {
        "ignore": _("Not used"),
        "day": _("Time in days"),
        "week": _("Time in weeks"),
        "month": _("Time in months"),
        "quarter": _("Time in quarters"),
        "semester": _("Time in half-years"),
        "year": _("Time in years"),
        "date": _("Date"),
        "day_of_month": _("Days of the month"),
        "day_of_year": _("Days of the year"),
        "group": _("Group"),
        "examined": _("Number examined"),
    }
    kinds = {
        "": "{name}",
        "percent": _("{name}, percent"),
        "fraction": _("{name}, fraction"),
        "positive": _("{name}, positives"),
        "examined": _("{name}, number examined"),
    }

    def label(role: str) -> str:
        name, _colon, kind = role.partition(":")
        return plain.get(role) or kinds[kind].format(name=targets_of(model)[name].label)

    return [(role, label(role)) for role in roles_of(model)]


def _survey_role_menu() -> list[tuple[str, str]]:
    labels = {
        "ignore": _("Not used"),
        "age": _("Age, or band of ages"),
        "age_min": _("Youngest age"),
        "age_max": _("Oldest age"),
        "examined": _("Number examined"),
        "positive": _("Positives"),
        "result": _("One person's result"),
        "percent": _("Percent positive"),
        "fraction": _("Fraction positive"),
        "negative": _("Negatives"),
        "survey_year": _("Year of the survey"),
        "place": _("Place"),
        "group": _("Group"),
    }
    return [(role, labels[role]) for role in ROLES]


def _text(cell: Cell) -> str:
    is_fraction = isinstance(cell, float) and not cell.is_integer()  # a whole number may be a year
    return show(cell, 6) if isinstance(cell, float) and is_fraction else text_of(cell)[:40]


def _places_shown(reading: Reading) -> list[int]:
    """Where time runs across, each of thousands of places is a column. Those in use and their total are then kept."""

    def can_wait(place: int) -> bool:
        is_total = vocabulary.TOTAL.match(vocabulary.folded(reading.columns[place].header))
        return reading.roles[place] == "ignore" and not is_total

    places = range(len(reading.columns))
    return sorted(places, key=can_wait)[:MOST_COLUMNS] if len(places) > MOST_COLUMNS else list(places)


def _rows(reading: Reading, shown: list[int]) -> list[dict[str, Any]]:
    """Return the first rows, and the first that were left out. A table that was turned has no numbers for its rows."""
    numbers = reading.columns[0].rows
    is_turned = any(column.above for column in reading.columns)
    left_out = set() if is_turned else {number for note in reading.notes for number in note.left_out}

    def row_at(place: int) -> Row:
        return Row(numbers[place], [column.cells[place] for column in reading.columns])

    first = [row_at(place) for place in range(min(len(numbers), _FIRST_ROWS))]
    later = [place for place in range(len(first), len(numbers)) if numbers[place] in left_out][:_ROWS_LEFT_OUT]
    others = [*reading.passed_over, *map(row_at, later)][:_ROWS_LEFT_OUT]
    rows = [(row, row.number in left_out) for row in first] + [(row, True) for row in others]
    if not is_turned:
        rows.sort(key=lambda pair: pair[0].number)
    return [
        {
            "number": None if is_turned else row.number,
            "cells": [_text(row.cells[place]) for place in shown],
            "isLeftOut": is_left_out,
        }
        for row, is_left_out in rows
    ]


def _menus(model: Model, *, by_age: bool) -> dict[str, Any]:
    """Return the roles of this kind of table, and those that would make it the other kind."""
    if by_age:
        others = [(role, label) for role, label in _role_menu(model) if role not in ROLES]
        return {"roles": _survey_role_menu(), "otherKind": _("In a series in time"), "otherRoles": others}
    others = [(role, label) for role, label in _survey_role_menu() if role in AGES]
    return {"roles": _role_menu(model), "otherKind": _("In a survey by age"), "otherRoles": others}


def what_was_read(model: Model, reading: Reading) -> dict[str, Any]:
    """Return `TableAnswer` in scripts/page.d.ts. `read` is there once the columns are known."""
    told: dict[str, Any] = {}
    if reading.problem:
        told["problem"] = str(reading.problem)
    if isinstance(reading.problem, Ambiguous):
        told["asks"] = reading.problem.option
        told["answers"] = [asdict(answer) for answer in reading.problem.answers]
    if reading.columns:
        shown = _places_shown(reading)
        told["read"] = {
            "columns": [{"header": reading.columns[place].header, "role": reading.roles[place]} for place in shown],
            "rows": _rows(reading, shown),
            **_menus(model, by_age=reading.is_by_age),
            "byAge": reading.is_by_age,
            "menus": [asdict(menu) for menu in reading.menus],
            "summary": "\n".join(understood(reading)),
            "notes": [
                {"text": note.text, "answers": [*map(asdict, note.answers)], "asks": note.asks}
                for note in reading.notes
            ],
        }
    return told
