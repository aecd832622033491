"""The empty page, whose regions the callbacks fill."""

from dash import dcc, html
from dash.development.base_component import Component

from chagas.text.language import _
from chagas.text.numerals import marks
from layouts.parts import ids
from layouts.parts.components import Progress, Status


def skeleton() -> Component:
    results = [
        html.Div(id=ids.TOOLBAR),
        Progress(),
        html.Div(id=ids.EDITOR),
        html.Div(id=ids.VIEW),
        html.Div(id=ids.LATER),
    ]
    main = [
        html.Div(
            [
                html.Div(id=ids.NOTICES),
                Status(),
                html.Div(id=ids.VERDICT, className="fitted", tabIndex=0),
                html.Div(id=ids.TABS),
            ],
            id="top",
        ),
        html.Div([html.Div(results, id="results"), html.Div(id=ids.FOOTER)], id="scroller", tabIndex=0),
    ]
    return html.Div(
        [
            html.Header(id=ids.HEADER),
            html.Aside(
                [html.Div(id=ids.LESSON), html.Div(id=ids.SIDEBAR), html.Div(id=ids.AFTER_SLIDERS)], id="controls"
            ),
            html.Main(main),
            html.Dialog(html.Div(id=ids.DIALOG), id="window"),
            *(dcc.Store(id=store(channel)) for channel in ids.CHANNELS for store in (ids.request, ids.answer)),
        ],
        id="page",
    )


def script_words() -> dict[str, str]:
    """The texts that the scripts show by themselves."""
    return {
        "separators": "".join(marks()),
        "offline": _(
            "The server cannot be reached. Your values are kept, and pale results are out of date until it is back."
        ),
        "offlineButLive": _(
            "The server cannot be reached. The curves still follow the sliders, but the verdict and all other "
            "pale results are out of date until it is back."
        ),
        "slow": _("The server is still computing. Pale results are for earlier values."),
        "plotsLoading": _("Loading the plots…"),
        "plotsFailed": _(
            "The plots could not be loaded in full. The page keeps trying. The curves, sliders and numbers work."
        ),
        "refused": _("The server refused that request."),
        "stale": _("Out of date: this picture is from before the value that could not be used."),
        "about": _("About {name}"),
        "reset": _("Reset {name}"),
        "exact": _("{name}, exact value"),
        "assumed": _("assumed"),
        "noMatch": _("No parameter matches."),
        "menu": _("Table and downloads: {name}"),
        "svg": _("Download SVG"),
        "png": _("Download PNG"),
        "unzoom": _("Reset zoom"),
        "series": _("Series"),
        "keys": _("Click, or use the arrow keys, to move the sliders here."),
        "zoomKeys": _("+ and − zoom across, Page Up and Page Down upward, and Escape resets."),
        "zoomAndPanKeys": _("+ and − zoom across, Page Up and Page Down upward, arrows pan, and Escape resets."),
        "here": _("You are here"),
        "progress": _("{done} of {size} done"),
        "cancel": _("Cancel"),
        "resume": _("Carry on"),
        "copied": _("Copied."),
        "notCopied": _("Select the text and copy it."),
        "unfinished": _("The work is not finished. Export when it is."),
    }
