"""Shares a worker among the page's calls: each has a limit on its work, and quick ones go before long ones."""

import flask
from dash import Dash
from flask.typing import ResponseReturnValue

from chagas.simulation.priority import as_a_request
from chagas.simulation.work import SECOND, counted

# In one request, by channel. A batch of a fit holds a whole start, and the last one the intervals too.
MOST_WORK = {"page": 15 * SECOND, "later": 60 * SECOND, "export": 60 * SECOND, "upload": 15 * SECOND}


def _channel() -> str | None:
    """The guards have read and checked the call by now, so a slow upload holds up nothing."""
    request = flask.request
    if request.method != "POST" or request.routing_exception is not None:
        return None
    return str(request.get_json()["output"]).removesuffix("-answer.data")


def register(app: Dash) -> None:
    server = app.server
    dispatch = server.dispatch_request

    def compressed_answer() -> flask.Response:
        """Compressing is a third of an ensemble's cost, so it gets the request's priority. Flask will not repeat it."""
        return server.process_response(server.make_response(dispatch()))

    def shared() -> ResponseReturnValue:
        channel = _channel()
        if channel not in MOST_WORK:  # pages, files, health checks and probes compute nothing, and join no queue
            return dispatch()
        with counted(MOST_WORK[channel]):
            return as_a_request(compressed_answer)

    server.dispatch_request = shared
