"""Reads a table that the browser holds. Nothing of it stays on the server."""

import base64
from typing import Any

from dash import Dash
from werkzeug.exceptions import BadRequest

from callbacks.requests import Answer, Request, channel
from chagas.errors import InvalidInput, SolverError
from chagas.fitting.api import example_table
from chagas.fitting.observations import packed
from chagas.language import _
from chagas.tables.options import Ambiguous
from chagas.tables.reading import Options, Table
from layouts.upload import what_was_read


def options_of(request: Request) -> dict[str, Any]:
    """Those that are set, as keywords of `chagas.fit`."""
    sent = Request(request.get("options", dict, {}))
    options = {name: sent.get(name, str, "") for name in ("start", "date_order", "decimal")}
    options["columns"] = sent.get("columns", dict, {})
    return {name: value for name, value in options.items() if value}


def respond(request: Request) -> Answer:
    address, answer = request.address(), dict[str, Any]()
    try:
        data = base64.b64decode(request.get("file", str, ""), validate=True)
    except ValueError:
        raise BadRequest("The file is not in base 64.") from None
    try:
        if request.get("example", bool, False):
            data = example_table(address.scenario, address.get("seed") or 0).encode()
            answer = {
                "file": base64.b64encode(data).decode(),
                "name": _("simulated example, not observations") + ".csv",
            }
        table = Table(address.model, data, Options(**options_of(request)))
    except (InvalidInput, SolverError) as error:
        return {"problem": str(error)}
    try:
        observations = table.observations()
    except InvalidInput as error:
        asks = error.option if isinstance(error, Ambiguous) else None
        return answer | {"problem": str(error), "asks": asks, "read": what_was_read(table, ())}
    return answer | {"observations": packed(observations), "read": what_was_read(table, observations)}


def register(app: Dash) -> None:
    channel(app, "upload", respond)
