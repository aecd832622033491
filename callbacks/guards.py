"""Limits on what a request may be, and the headers of every answer."""

from pathlib import PurePosixPath

import flask
from dash import Dash
from werkzeug.exceptions import (
    BadRequest,
    HTTPException,
    RequestEntityTooLarge,
    RequestURITooLarge,
    UnsupportedMediaType,
)

from callbacks.requests import locale_for
from chagas.scenarios.links import LONGEST_LINK
from chagas.settings import settings
from chagas.text.language import _, speaking
from layouts.frame import index
from layouts.parts import ids

LARGEST_REQUEST = 8 * 1024 * 1024  # an upload of 5 MB in base 64, or an experiment's rows
_MOST_CONTAINERS = 20_000  # lists and objects, each of which takes far more memory than its two characters
_FILE_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".map": "application/json"}


def _require_a_call() -> None:
    """Dash trusts the envelope of a callback, and would answer a damaged one with a 500."""
    request = flask.request
    if request.content_encoding not in (None, "identity"):
        raise UnsupportedMediaType("A request must not be compressed.")
    body = request.get_data()
    try:
        if body.count(b"[") + body.count(b"{") > _MOST_CONTAINERS + 2 * LONGEST_LINK:
            raise ValueError
        call = request.get_json()
        name = call["output"].removesuffix("-answer.data")
        (value,) = call["inputs"]
        expected = {"id": ids.answer(name), "property": "data"}, {"id": ids.request(name), "property": "data"}
        sound = name in ids.CHANNELS and (call["output"], call["outputs"]) == (f"{ids.answer(name)}.data", expected[0])
        sound = (
            sound
            and value == {**expected[1], "value": value["value"]}
            and call.keys() <= {"output", "outputs", "inputs", "changedPropIds"}
        )
        if not sound or call.get("changedPropIds", []) not in ([], [f"{ids.request(name)}.data"]):
            raise ValueError
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        raise BadRequest("This is no call that the page makes.") from None


def before() -> None:
    if len(flask.request.query_string) > LONGEST_LINK:
        raise RequestURITooLarge
    if flask.request.method == "POST" and flask.request.routing_exception is None:
        _require_a_call()


def refusal(error: HTTPException) -> flask.Response:
    with speaking(locale_for("")):
        words = {
            RequestURITooLarge.code: _("A link can be at most {most} characters long.", most=LONGEST_LINK),
            RequestEntityTooLarge.code: _("A request can be at most 8 MB."),
        }.get(error.code or 0, str(error.description))
    return flask.Response(f"{words}\n", error.code, mimetype="text/plain")


def _name_the_type(response: flask.Response) -> None:
    """Flask and Dash ask the system, and Windows' registry may call a script plain text, which browsers refuse."""
    known = _FILE_TYPES.get(PurePosixPath(flask.request.path).suffix)
    if known and response.status_code in (200, 206, 304):
        response.mimetype = known


def register(app: Dash) -> None:
    policy = {
        "default-src": "'self'",
        "script-src": " ".join(["'self'", index.SCRIPT_HASH, *app.csp_hashes()]),
        "style-src": "'self' 'unsafe-inline'",  # Plotly writes styles
        "img-src": "'self' data: blob:",
        "object-src": "'none'",
        "base-uri": "'self'",
        "form-action": "'none'",
        "frame-ancestors": f"'self' {settings().embedders}".strip(),
    }
    headers = {
        "Content-Security-Policy": "; ".join(f"{name} {sources}" for name, sources in policy.items()),
        "X-Content-Type-Options": "nosniff",
        "Referrer-Policy": "no-referrer",  # a long link would not fit in a header
        "Permissions-Policy": "camera=(), microphone=(), geolocation=()",
    } | ({} if settings().embedders else {"X-Frame-Options": "SAMEORIGIN"})

    def after(response: flask.Response) -> flask.Response:
        response.headers.update(headers)
        _name_the_type(response)
        return response

    server = app.server
    server.config.update(MAX_CONTENT_LENGTH=LARGEST_REQUEST)
    server.before_request(before)
    server.after_request(after)
    server.register_error_handler(HTTPException, refusal)
