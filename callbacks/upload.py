"""Reads a table that the browser holds. Nothing of it stays on the server."""

import base64
from typing import Any

from dash import Dash
from werkzeug.exceptions import BadRequest

from callbacks.requests import Answer, Request, channel
from chagas.errors import InvalidInput, SolverError
from chagas.fitting.api import with_bounds
from chagas.fitting.example import example_table
from chagas.sharing.address import Address
from chagas.tables.observations import packed
from chagas.tables.options import TEXT_OPTIONS, Options
from chagas.tables.reading import try_reading
from chagas.tables.survey import packed_survey
from chagas.text.language import _
from layouts.views.table_preview import what_was_read


def options_of(request: Request) -> dict[str, Any]:
    """Those that are set, as keywords of `chagas.fit`."""
    sent = Request(request.get("options", dict, {}))
    options = {name: sent.get(name, str, "") for name in TEXT_OPTIONS}
    options["columns"] = sent.get("columns", dict, {})
    return {name: value for name, value in options.items() if value}


def _read(address: Address, data: bytes, options: Options) -> Answer:
    reading = try_reading(address.model, data, options)
    told = what_was_read(address.model, reading)
    if reading.survey:
        return told | {"observations": packed_survey(reading.survey)}
    return told | ({"observations": packed(reading.observations)} if reading.observations else {})


def _example(address: Address) -> Answer:
    try:
        bounds = with_bounds(address.scenario, address.get("free"))
        example = example_table(address.scenario, bounds, address.get("seed") or 0)
    except (InvalidInput, SolverError) as error:
        return {"problem": str(error)}
    data = example.text.encode()
    return _read(address, data, Options()) | {
        "file": base64.b64encode(data).decode(),
        "name": _("simulated example, not observations") + ".csv",
        "truth": example.truth.link,
    }


def respond(request: Request) -> Answer:
    if request.get("example", bool, False):
        return _example(request.address())
    try:
        data = base64.b64decode(request.get("file", str, ""), validate=True)
    except ValueError:
        raise BadRequest("The file is not in base 64.") from None
    return _read(request.address(), data, Options(**options_of(request)))


def register(app: Dash) -> None:
    channel(app, "upload", respond)
