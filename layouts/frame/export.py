"""The Export window."""

from typing import Any

from dash import html

from chagas.sharing.address import Address
from chagas.sharing.snippets import snippet
from chagas.text.language import _
from layouts.frame.share import window
from layouts.parts.components import Copyable, Figures, attributes
from layouts.parts.scene import Children


def export(address: Address, fit_options: dict[str, Any] | None, *, by_age: bool) -> Children:
    forms = {"xlsx": _("Excel workbook"), "csv": "CSV", "csv-comma": _("CSV with decimal commas")}
    return window(
        _("Export"),
        html.H3(_("The numbers of this view")),
        html.Div(
            [html.Button(label, **attributes(data_export=form)) for form, label in forms.items()], className="fields"
        ),
        html.P(_("The workbook also holds the parameters, the analysis, the citation and the link."), className="hint"),
        html.H3(_("Figures")),
        Figures(),
        Copyable(
            label=_("Python that gives the same numbers"),
            text=snippet(address, fit_options, by_age=by_age),
            action=_("Copy"),
            lines=7,
        ),
    )
