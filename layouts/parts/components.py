"""The Dash components written for this page. The scripts in assets/ draw them."""

import json
from collections.abc import Iterable, Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from layouts.parts.actions import Edit

Node = Any  # a text, or [tag, attributes, *children]


class _Own(Component):
    _namespace = "chagas"

    def __init__(self, **props: Any) -> None:
        self._type = type(self).__name__
        self._prop_names = list(props)
        self._valid_wildcard_attributes = []
        self.__dict__.update(props)


class Plot(_Own):
    """A Plotly figure that follows a drag without being rebuilt, with its summary, table and downloads."""


class Sliders(_Own):
    """Parameters' rows. Dash's own slider has no log scale or accessible name, and corrupts small values.

    Many rows are one component, because Dash visits every component on every move.
    """


class Field(_Own):
    """A text box, or with `options` a menu, whose value is sent as the edit `edit`."""


class Markup(_Own):
    """Elements from nested lists: MathML, SVG and tables. Its texts are never read as HTML."""


class Copyable(_Own):
    """A text to copy, in a box, since plain HTTP may have no clipboard."""


class ShareText(_Own):
    """The link or its embed code, with the sliders' present values, to copy."""


class QrCode(_Own):
    """The QR code of the link, while the server's last one is current."""


class ShareNotes(_Own):
    """Says what the link lacks: the user's table, or the text that is now in the editor. The browser alone knows."""


class Upload(_Own):
    """Takes a table and keeps it in the browser. Dash's own has no size limit, and ignores a file chosen twice."""


class TextEditor(_Own):
    """The text of a user's own model, with its mistakes marked. It keeps what is typed in the browser."""


class Figures(_Own):
    """Offers each plot on the page as SVG and PNG."""


class Offer(_Own):
    """Offers the first lesson, until this browser has taken or dismissed it."""


class WholeLink(_Own):
    """The current link, for a printed or an embedded page."""


class Search(_Own):
    """Filters the sliders."""


class Progress(_Own):
    """How far the slow work is, and a button to stop it."""


class Status(_Own):
    """Says when the server cannot be reached, or the picture is out of date."""


def attributes(**named: Any) -> dict[str, Any]:
    """`aria_label=…` as `aria-label`, without those that are None."""
    return {name.replace("_", "-"): value for name, value in named.items() if value is not None}


def editing(edits: Iterable[Edit], push: bool = False) -> dict[str, Any]:
    """The attributes of a button that makes these edits, and with `push` adds a history entry."""
    return attributes(data_edits=json.dumps(list(edits)), data_push="1" if push else None)


def button(
    label: Any, *edits: Edit, push: bool = False, className: str = "", disabled: bool = False, **more: Any
) -> Component:
    return html.Button(label, className=className, disabled=disabled, **editing(edits, push), **attributes(**more))


def switch(label: str, key: str, options: Sequence[tuple[str, Any]], current: str, push: bool = False) -> Component:
    """A row of buttons, one of which is on."""
    buttons = [
        button(text, (key, name), push=push, aria_pressed=str(name == current).lower()) for name, text in options
    ]
    return html.Div(buttons, className="switch", role="group", **attributes(aria_label=label))


def card(title: Any, *children: Any, className: str = "") -> Component:
    return html.Section([html.H2(title), *children], className=f"card {className}")


def toggle(label: str, key: str, value: str, is_on: bool, className: str = "") -> Component:
    """A button that sets a key of the view, or takes it away again."""
    return button(label, (key, "" if is_on else value), className=className, aria_pressed=str(is_on).lower())


def dialog_button(label: str, dialog: str, icon: str, className: str) -> Component:
    """A phone shows only its icon, which is a path on a square of 24."""
    picture = ["svg", {"viewBox": "0 0 24 24", "aria-hidden": "true"}, ["path", {"d": icon}]]
    about = {"className": f"iconic {className}", "data-dialog": dialog, "title": label}
    return Markup(node=["button", about, picture, ["span", {}, label]])
