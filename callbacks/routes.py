"""Everything the server answers besides callbacks: the page's addresses, its health, and Plotly."""

import gzip
import html
from functools import cache
from importlib.metadata import version
from importlib.resources import files

import flask
from dash import Dash

from callbacks.requests import locale_for
from chagas.language import _, speaking
from chagas.links import HOME
from chagas.models.registry import MODELS, suggestion
from chagas.settings import settings

PLOTLY = f"_plotly/{version('plotly')}.js"


@cache
def _plotly() -> bytes:
    """It is 5 MB, so it is compressed once and not for each visitor."""
    script = files("plotly").joinpath("package_data/plotly.min.js").read_bytes()
    return gzip.compress(script, 6, mtime=0)


def plotly() -> flask.Response:
    packed = "gzip" in flask.request.accept_encodings
    headers = {"Cache-Control": "public, max-age=31536000, immutable", "Vary": "Accept-Encoding"}
    script = _plotly() if packed else gzip.decompress(_plotly())
    return flask.Response(
        script, headers=headers | ({"Content-Encoding": "gzip"} if packed else {}), mimetype="text/javascript"
    )


def not_found(error: object = None) -> flask.Response:
    with speaking(locale := locale_for("")):
        title = _("There is no page at this address.") + suggestion(
            flask.request.path.rstrip("/").rpartition("/")[2], MODELS
        )
        items = [
            f'<li><a href="{settings().prefix}{name}">{html.escape(str(model.title))}</a></li>'
            for name, model in MODELS.items()
        ]
    head = '<meta charset="utf-8"><meta name="viewport" content="width=device-width">'
    head += '<meta name="color-scheme" content="light dark">'
    style = "font:18px/1.8 system-ui;margin:3em 1.5em"
    body = f'<main style="{style}"><h1>{html.escape(title)}</h1><ul>{"".join(items)}</ul></main>'
    return flask.Response(f'<!DOCTYPE html><html lang="{locale[:2]}">{head}<title>Chagas</title>{body}</html>', 404)


def _index(app: Dash, path: str) -> flask.Response:
    """Dash itself would answer 200 for any path, in English."""
    prefix = settings().prefix
    if path.rstrip("/") not in ("", *MODELS):
        return not_found()
    with speaking(locale := locale_for(f"{HOME}?{flask.request.query_string.decode(errors='replace')}")):
        needs = html.escape(_("This page needs JavaScript."))
    head = f'<base href="{prefix}"><link rel="icon" href="{prefix}assets/icon.svg">'
    head += f'<script defer id="plotly" src="{prefix}{PLOTLY}"></script>'
    page = app.index().replace("<!--head-->", head).replace("<!--noscript-->", needs)
    headers = {"Vary": "Accept-Language", "Cache-Control": "no-cache"}
    return flask.Response(page.replace('<html lang="en">', f'<html lang="{locale[:2]}">'), headers=headers)


def register(app: Dash) -> None:
    server, prefix = app.server, settings().prefix
    server.view_functions[prefix] = server.view_functions[f"{prefix}<path:path>"] = lambda path="": _index(app, path)
    server.add_url_rule(prefix + PLOTLY, view_func=plotly)
    for path in {"/healthz", f"{prefix}healthz"}:
        server.add_url_rule(path, path, lambda: flask.Response("ok\n", mimetype="text/plain"))
    server.register_error_handler(404, not_found)
