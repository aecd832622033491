"""The place where a table is dropped or pasted, and what was read from it."""

from typing import Any

from chagas.fitting.observations import Observations, targets_of
from chagas.language import _
from chagas.models.contract import Model
from chagas.numerals import show
from chagas.tables.matching import roles_of
from chagas.tables.reading import Table
from chagas.tables.sheets import MOST_BYTES, too_large
from layouts.components import Upload

_PREVIEW_ROWS = 5


def upload() -> Upload:
    words = {
        "title": _("Your observations"),
        "about": _(
            "A table with a column day, year or date, and columns named after populations: counts, percents, or "
            "positives beside a column examined."
        ),
        "private": _(
            "The table stays in this browser. The server reads it and keeps nothing, and a link does not carry it."
        ),
        "choose": _("Drop a CSV or xlsx file here, or choose one"),
        "paste": _("Or paste cells from a spreadsheet"),
        "pasted": _("pasted cells"),
        "read": _("Read these cells"),
        "example": _("Try a simulated example"),
        "remove": _("Remove the data"),
        "save": _("Save the table"),
        "kept": _("Your earlier data is still in use."),
        "tooLarge": str(too_large()),
        "start": _("Date or year of day 0"),
        "date_order": _("Order of dates"),
        "decimal": _("Decimal mark"),
    }
    guess = ("", _("From the file"))
    menus = {
        "date_order": [guess, ("dmy", _("Day first")), ("mdy", _("Month first")), ("ymd", _("Year first"))],
        "decimal": [guess, ("point", _("Point: 1.5")), ("comma", _("Comma: 1,5"))],
    }
    return Upload(id="upload", words=words, menus=menus, mostBytes=MOST_BYTES)


def _role_menu(model: Model) -> list[tuple[str, str]]:
    plain = {
        "ignore": _("Not used"),
        "day": _("Time in days"),
        "year": _("Time in years"),
        "date": _("Date"),
        "examined": _("Number examined"),
    }
    kinds = {
        "": "{name}",
        "percent": _("{name}, percent"),
        "positive": _("{name}, positives"),
        "examined": _("{name}, number examined"),
    }

    def label(role: str) -> str:
        name, _colon, kind = role.partition(":")
        return plain.get(role) or kinds[kind].format(name=targets_of(model)[name].label)

    return [(role, label(role)) for role in roles_of(model)]


def what_was_read(table: Table, observations: Observations) -> dict[str, Any]:
    def text(cell: object) -> str:
        return show(cell, 6) if isinstance(cell, float) else str(cell or "").removesuffix(" 00:00:00")[:40]

    columns = [
        {"header": header, "role": role, "cells": [text(cell) for cell in column[:_PREVIEW_ROWS]]}
        for header, role, column in zip(table.headers, table.roles, table.columns, strict=True)
    ]
    summary = ""
    if observations:
        first, last = min(each.days[0] for each in observations), max(each.days[-1] for each in observations)
        count = show(sum(len(each.days) for each in observations), 9)
        summary = _(
            "{count} observations, from day {first} to day {last}.",
            count=count,
            first=show(first, 5),
            last=show(last, 5),
        )
    return {"columns": columns, "roles": _role_menu(table.model), "summary": " ".join([summary, *table.notes])}
