"""Everything the server answers besides callbacks: the page's addresses, its health, and the scripts that load last."""

import gzip
import html
from functools import cache
from importlib.metadata import version
from importlib.resources import files

import flask
from dash import Dash
from dash.exceptions import DependencyException
from flask_compress import Compress
from werkzeug import Response

from callbacks import bundles, live_scripts
from callbacks.requests import asked_language, locale_for
from chagas.arguments import suggestion
from chagas.models.registry import MODELS
from chagas.notation.examples import examples
from chagas.notation.reading import OWN
from chagas.scenarios.linked_models import with_texts
from chagas.scenarios.links import HOME
from chagas.scenarios.pasted import without_ending
from chagas.scenarios.scenario import Scenario
from chagas.settings import settings
from chagas.sharing.address import Address
from chagas.sharing.view_keys import SITE_TABS
from chagas.simulation.engines import kernel_failures
from chagas.teaching.courses import current_course
from chagas.text.language import _, speaking
from layouts.frame import index

PLOTLY = f"_plotly/{version('plotly')}.js"


@cache
def _plotly() -> bytes:
    """It is 5 MB, so it is compressed once and not for each visitor."""
    script = files("plotly").joinpath("package_data/plotly.min.js").read_bytes()
    return gzip.compress(script, 6, mtime=0)


def plotly() -> flask.Response:
    return bundles.immutable_response(_plotly(), "text/javascript")


def health() -> flask.Response:
    """Always 200: the server is alive and mends this by itself, so a restart would only take the other models away."""
    lines = [f"degraded: the kernel of {name} is not loaded: {cause}" for name, cause in kernel_failures().items()]
    return flask.Response("".join(f"{line}\n" for line in lines or ["ok"]), mimetype="text/plain")


def not_found() -> flask.Response:
    with speaking(locale := locale_for("")):
        title = _("There is no page at this address.") + suggestion(
            flask.request.path.rstrip("/").rpartition("/")[2], MODELS
        )
        items = [
            f'<li><a href="{settings().prefix}{model.name}">{html.escape(str(model.title))}</a></li>'
            for model in current_course().models
        ]
    head = '<meta charset="utf-8"><meta name="viewport" content="width=device-width">'
    head += '<meta name="color-scheme" content="light dark">'
    style = "font:18px/1.8 system-ui;margin:3em 1.5em"
    body = f'<main style="{style}"><h1>{html.escape(title)}</h1><ul>{"".join(items)}</ul></main>'
    return flask.Response(f'<!DOCTYPE html><html lang="{locale[:2]}">{head}<title>Chagas</title>{body}</html>', 404)


def _requested_link(path: str = HOME) -> str:
    query = flask.request.query_string.decode(errors="replace")
    return f"/{path}?{query}" if query else f"/{path}"


def _is_bare() -> bool:
    return flask.request.args.keys() <= {"lang"}


def _is_page(path: str) -> bool:
    return path.rstrip("/") in ("", *MODELS) or path.rstrip("/") == OWN and not _is_bare()


def _short_link(path: str) -> str | None:
    """What `papers`, `lessons`, `lessons/delay`, `lessons/delay/2`, `own` and a course's model stand for."""
    language = asked_language(_requested_link())
    view = {"lang": language} if language else {}
    match path.rstrip("/").split("/"):
        case [tab] if tab in SITE_TABS:
            return Address(Scenario(current_course().models[0].name)).viewing(tab=tab, **view).link
        case [name] if name == OWN:
            return Address(Scenario.from_text(examples()[0])).viewing(tab="equations", **view).link
        case [name] if name in current_course().own_models:
            return with_texts(_requested_link(name), current_course().own_models)
        case ["lessons", name, *step] if lesson := current_course().lesson(name):
            numbers = {str(n): n for n in range(1, len(lesson.steps) + 1)}
            number = numbers.get("/".join(step) or "1")
            return lesson.address(number).viewing(**view).link if number else None
    return None


def _page_files() -> index.PageFiles:
    return index.PageFiles(
        styles=bundles.path_of("css"),
        scripts=bundles.path_of("js"),
        plotly=PLOTLY,
        preview=live_scripts.first_script(),
        modules=live_scripts.written_scripts(),
    )


def _index(app: Dash, path: str) -> Response:
    """Dash itself would answer 200 for any path, in English."""
    prefix = settings().prefix
    if not _is_page(path):
        meant = without_ending(path)
        with speaking(locale_for(_requested_link())):  # a link may hold a text, which has its translations
            link = _requested_link(meant.rstrip("/")) if _is_page(meant) else _short_link(meant)
        return flask.redirect(prefix + link[1:]) if link else not_found()
    if not path and not flask.request.query_string and HOME in current_course().hidden:
        return flask.redirect(prefix + current_course().models[0].name)
    with speaking(locale_for(_requested_link())):
        page = index.completed(app.index(), prefix=prefix, files=_page_files())
    return flask.Response(page, headers={"Vary": "Accept-Language", "Cache-Control": "no-cache"})


def _no_route(error: object) -> Response:
    """The prefix alone, without its last slash, may end a sentence too."""
    prefix = settings().prefix
    if without_ending(flask.request.path) + "/" == prefix:
        return flask.redirect(prefix + _requested_link("")[1:])
    return not_found()


def _compress(server: flask.Flask) -> None:
    """Dash's own `compress` sends an unchanged asset again on every visit, since compressing alters its ETag."""
    assets = [name for name in server.view_functions if name.endswith("static")]
    server.config.update(COMPRESS_ALGORITHM=["gzip"], COMPRESS_STREAMING_ENDPOINT_CONDITIONAL=assets)
    Compress(server)


def register(app: Dash) -> None:
    server = app.server
    _compress(server)
    prefix = settings().prefix
    server.view_functions[prefix] = server.view_functions[f"{prefix}<path:path>"] = lambda path="": _index(app, path)
    server.add_url_rule(prefix + PLOTLY, view_func=plotly)
    server.add_url_rule(prefix + bundles.ROUTE, "bundle", bundles.serve)
    server.add_url_rule(prefix + live_scripts.ROUTE, view_func=live_scripts.serve)
    for path in {"/healthz", f"{prefix}healthz"}:
        server.add_url_rule(path, path, health)
    for error in (404, DependencyException):
        server.register_error_handler(error, _no_route)
