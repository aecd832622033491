"""Shares a worker among the page's calls: each has a limit on its work, and quick ones go before long ones."""

import hashlib
from collections.abc import Callable
from concurrent.futures import Future

import flask
from dash import Dash
from flask.typing import ResponseReturnValue

from chagas.simulation.priority import as_a_request
from chagas.simulation.work import SECOND, counted

# In one request, by channel. A batch of a fit holds a whole start, and the last one the intervals too.
MOST_WORK = {"page": 16 * SECOND, "later": 60 * SECOND, "export": 60 * SECOND, "upload": 16 * SECOND}

# The page sends a copy of a request that has had no answer for long, with the same value in this header.
COPY_HEADER = "Chagas-Request"
_being_answered: dict[tuple[str, bytes], Future[flask.Response]] = {}


def _channel() -> str | None:
    """The guards have read and checked the call by now, so a slow upload holds up nothing."""
    request = flask.request
    if request.method != "POST" or request.routing_exception is not None:
        return None
    return str(request.get_json()["output"]).removesuffix("-answer.data")


def _once_for_all_copies(respond: Callable[[], flask.Response]) -> flask.Response:
    """Give a copy the answer of the request that is still being computed, so that waiting adds no load."""
    request = flask.request
    if COPY_HEADER not in request.headers:
        return respond()
    key = (request.headers[COPY_HEADER], hashlib.blake2s(request.get_data()).digest())
    own: Future[flask.Response] = Future()
    answer = _being_answered.setdefault(key, own)
    if answer is own:
        try:
            own.set_result(respond())
        except BaseException as error:  # `result` raises it below, for each copy too
            own.set_exception(error)
        finally:
            del _being_answered[key]
    response = answer.result()
    return flask.Response(response.get_data(), response.status, response.headers.copy())


def register(app: Dash) -> None:
    server = app.server
    dispatch = server.dispatch_request

    def compressed_answer() -> flask.Response:
        """Compressing is a third of an ensemble's cost, so it gets the request's priority.

        Flask runs its `after_request` hooks again afterwards, and the compressing one then does nothing.
        """
        return server.process_response(server.make_response(dispatch()))

    def shared() -> ResponseReturnValue:
        channel = _channel()
        if channel not in MOST_WORK:  # pages, files, health checks and probes compute nothing, and join no queue
            return dispatch()
        with counted(MOST_WORK[channel]):
            return _once_for_all_copies(lambda: as_a_request(compressed_answer))

    server.dispatch_request = shared
