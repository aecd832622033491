"""The place where a table is dropped or pasted, and what was read from it."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from dash import html
from dash.development.base_component import Component

from chagas.definition.model import Model
from chagas.scenarios.links import split
from chagas.tables.by_age.headers import ROLES
from chagas.tables.cells import text_of
from chagas.tables.matching import roles_of
from chagas.tables.named import NamedTable
from chagas.tables.observations import targets_of
from chagas.tables.options import Ambiguous
from chagas.tables.sheets import MOST_BYTES, Cell, too_large
from chagas.tables.summary import understood
from chagas.tables.understood import Reading
from chagas.teaching.courses import current_course
from chagas.text.language import _
from chagas.text.numerals import show
from layouts.parts.components import Upload, attributes, button

_PREVIEW_ROWS = 5


def _menus() -> dict[str, list[tuple[str, str]]]:
    guess = ("", _("From the file"))
    return {
        "date_order": [guess, ("dmy", _("Day first")), ("mdy", _("Month first")), ("ymd", _("Year first"))],
        "decimal": [guess, ("point", _("Point: 1.5")), ("comma", _("Comma: 1,5"))],
        "layout": [
            guess,
            ("down", _("Time runs down")),
            ("across", _("Time runs across")),
            ("row-names", _("The first column only names the rows")),
        ],
        "times": [guess, ("calendar", _("Of the calendar")), ("elapsed", _("Since the start"))],
        "dash": [("", _("No observation")), ("zero", "0")],
    }


def upload() -> Upload:
    words = {
        "title": _("Your observations"),
        "about": _(
            "A table with the time in days, weeks, months, years or dates, and columns named after populations: "
            "counts, percents, or positives beside a column examined."
        ),
        "aboutSurveys": _("Or a survey by age, with columns for the age, the number examined and the positives."),
        "private": _(
            "The table stays in this browser. The server reads it and keeps nothing, and a link does not carry it."
        ),
        "choose": _("Drop a CSV or xlsx file here, or choose one"),
        "paste": _("Or paste cells from a spreadsheet"),
        "pasted": _("pasted cells"),
        "read": _("Read these cells"),
        "example": _("Try a simulated example"),
        "offered": _("Or open a table that is ready to fit:"),
        "remove": _("Remove the data"),
        "save": _("Save the table"),
        "kept": _("Your earlier data is still in use."),
        "dismiss": _("Dismiss this table"),
        "earlier": _("Earlier tables in this browser"),
        "limits": _("This browser keeps the last {tables} tables and the last {examples} simulated examples."),
        "delete": _("Delete"),
        "deleteNamed": _("Delete {name}"),
        "missing": _(
            "This link was made with a table that is not in this browser. A link does not carry its table, "
            "so ask the sender for the file and open it here."
        ),
        "notLinked": _("This table did not come with the link. It is the one that was last used in this browser."),
        "notStored": _(
            "This browser could not store the table, so it may be lost when you reload or close the page. "
            "Keep a copy with “Save the table”."
        ),
        "tooLarge": str(too_large()),
        "start": _("Date or year of day 0"),
        "date_order": _("Order of dates"),
        "decimal": _("Decimal mark"),
        "layout": _("Layout"),
        "times": _("Numbers in the time column"),
        "year": _("Year of the first row"),
        "surveyYear": _("Year of the survey"),
        "dash": _("A dash means"),
    }
    course = current_course()
    offers = [
        {"title": str(table.title), "link": table.link}
        for table in course.tables.values()
        if split(table.link).model not in course.hidden
    ]
    return Upload(id="upload", words=words, menus=_menus(), offers=offers, mostBytes=MOST_BYTES)


def named_table(table: NamedTable, reading: Reading) -> Component:
    """Stands in for the place of upload, while the link names a table."""
    notes = [html.Li(note.text) for note in reading.notes]
    buttons = [
        button(_("Use a table of my own"), ("table", ""), push=True),
        html.Button(_("Save the table"), **attributes(data_export="table")),
    ]
    return html.Section(
        [
            html.H2(str(table.title)),
            html.P(str(table.credit)) if table.credit else None,
            html.P(str(reading.problem), className="remark", role="alert") if reading.problem else None,
            html.P("\n".join(understood(reading)), className="hint understood"),
            html.Ul(notes, className="table-notes") if notes else None,
            html.Div(buttons, className="fields"),
        ],
        id="named-table",
        className="card wide first",
    )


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
    }
    return [(role, labels[role]) for role in ROLES]


def _preview(cells: Sequence[Cell]) -> list[str]:
    def text(cell: Cell) -> str:
        is_fraction = isinstance(cell, float) and not cell.is_integer()  # a whole number may be a year
        return show(cell, 6) if isinstance(cell, float) and is_fraction else text_of(cell)[:40]

    return [text(cell) for cell in cells[:_PREVIEW_ROWS]]


def what_was_read(reading: Reading) -> dict[str, Any]:
    """For the script. `read` is there once the columns are known."""
    told: dict[str, Any] = {}
    if reading.problem:
        told["problem"] = str(reading.problem)
    if isinstance(reading.problem, Ambiguous):
        told["asks"] = reading.problem.option
        told["answers"] = [asdict(answer) for answer in reading.problem.answers]
    if reading.columns:
        told["read"] = {
            "columns": [
                {"header": column.header, "role": role, "cells": _preview(column.cells)}
                for column, role in zip(reading.columns, reading.roles, strict=True)
            ],
            "roles": _role_menu(reading.model) if reading.model else _survey_role_menu(),
            "byAge": reading.is_by_age,
            "menus": [asdict(menu) for menu in reading.menus],
            "summary": "\n".join(understood(reading)),
            "notes": [asdict(note) for note in reading.notes],
        }
    return told
