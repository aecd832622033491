"""The place where a table is dropped or pasted, and what was read from it."""

from dash import html
from dash.development.base_component import Component

from chagas.scenarios.links import split
from chagas.tables.named import NamedTable
from chagas.tables.sheets import MOST_BYTES, too_large
from chagas.tables.summary import understood
from chagas.tables.understood import Reading
from chagas.teaching.courses import current_course
from chagas.text.language import _
from layouts.parts.components import Upload, attributes, button


def _menus() -> dict[str, list[tuple[str, str]]]:
    guess = ("", _("From the file"))
    return {
        "date_order": [
            guess,
            ("dmy", _("Day first")),
            ("mdy", _("Month first")),
            ("ymd", _("Year first")),
            ("swapped", _("Day and month were swapped")),
        ],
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
        "preview": _("Check what each column holds"),
        "row": _("Row"),
        "leftOut": _("left out"),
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
