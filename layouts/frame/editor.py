"""What assets/75-editor.js needs to show the text of a user's own model."""

from collections.abc import Iterable
from typing import Any

from chagas.notation.examples import examples
from chagas.notation.mistakes import LONGEST_TEXT, Mistake, too_long
from chagas.notation.reading import warnings_of
from chagas.sharing.address import Address
from chagas.text.language import _
from layouts.parts import actions
from layouts.parts.components import TextEditor
from layouts.parts.scene import Children


def is_editing(address: Address) -> bool:
    return bool(address.model.text) and address.get("tab") == "equations"


def marks_of(mistakes: Iterable[Mistake]) -> list[dict[str, Any]]:
    return [{"line": each.line, "message": str(each)} for each in mistakes]


def editor_state(address: Address) -> dict[str, dict[str, Any]]:
    """It travels with the states of the sliders' rows, so that the editor is never drawn again while one types."""
    if not is_editing(address):
        return {}
    return {actions.SetText().key: {"text": address.model.text, "warnings": marks_of(warnings_of(address.model))}}


def _notation() -> list[tuple[str, str]]:
    return [
        ("dS/dt = -k * S", _("An equation. Time is in days, and is t.")),
        ("S(0) = 100", _("The start of a state.")),
        ("k = 0.5 in 0..1", _("A parameter. It gets a slider, over its range if it has one.")),
        ("loss = k * S", _("A term. One named R_0 gives a map.")),
        ("output(total) = S + I", _("A term that is drawn.")),
        ("delay(k * S, tau)", _("A formula as it was tau days ago.")),
        ("if (t > 10 && t < 20) a else b", _("A switch.")),
        ("S in 0..N", _("Bounds on a state.")),
        ("days = 200", _("The length of the run.")),
        ("# …", _("A label after a line, or the title on the first. Files in odin's notation open as they are.")),
    ]


def editor(address: Address) -> Children:
    if not is_editing(address):
        return []
    words = {
        "label": _("The text of your model"),
        "start": _("Start from…"),
        "examples": _("Examples, with made-up values"),
        "earlier": _("Earlier texts: this browser keeps the last {most}"),
        "untitled": _("Untitled"),
        "open": _("Open a file"),
        "download": _("Download"),
        "help": _("Notation"),
        "stale": _("The picture is of the last text with no mistake."),
        "revert": _("Return to that text"),
        "offer": _("This browser holds an unfinished draft of this text ({when})."),
        "resume": _("Open the draft"),
        "decline": _("No, thanks"),
        "notStored": _("This browser could not store your draft. Download it before you reload or leave the page."),
        "tooLong": str(too_long()),
        "notText": _("This file is not text."),
    }
    return [
        TextEditor(
            id="text-editor",
            edit=actions.SetText().key,
            replace=actions.ReplaceText().key,
            words=words,
            examples=examples(),
            notation=_notation(),
            mostBytes=LONGEST_TEXT,
        )
    ]
