"""Makes the calls that the page makes, without a browser."""

import base64
import gzip
import http.client
import json
from collections.abc import Callable
from typing import Any

Call = Callable[[str, dict[str, Any]], Any]


def envelope(channel: str, request: Any) -> dict[str, Any]:
    """As assets/10-channel.js writes it."""
    return {
        "output": f"{channel}-answer.data",
        "outputs": {"id": f"{channel}-answer", "property": "data"},
        "inputs": [{"id": f"{channel}-request", "property": "data", "value": request}],
        "changedPropIds": [f"{channel}-request.data"],
    }


def answer_in(body: bytes) -> Any:
    (output,) = json.loads(body)["response"].values()
    return output["data"]


def caller(port: int, prefix: str = "/") -> Call:
    """One user's connection to a server on loopback."""
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=120)

    def call(channel: str, request: dict[str, Any]) -> Any:
        headers = {"Content-Type": "application/json", "Accept-Encoding": "gzip"}
        connection.request("POST", f"{prefix}_dash-update-component", json.dumps(envelope(channel, request)), headers)
        response = connection.getresponse()
        body = gzip.decompress(response.read()) if response.getheader("Content-Encoding") else response.read()
        if response.status != 200:
            raise OSError(f"{response.status}: {body[:200]!r}")
        return answer_in(body)

    return call


def finish(call: Call, link: str, **more: Any) -> tuple[Any, str]:
    """The slow part of a view, batch by batch as assets/30-later.js asks: its last answer, and all its rows."""
    rows, done, size, drawn = b"", 0, -1, -1
    while True:
        sent = base64.b64encode(rows).decode() if len(rows) < 100_000 or done >= 2 * drawn or done == size else None
        answer = call("later", {"link": link, "start": done, "rows": sent, **more})
        if not answer.get("again"):
            rows, done, size = rows + base64.b64decode(answer.get("rows", "")), answer["done"], answer["size"]
            drawn = done if answer.get("drawn") else drawn
            if drawn == size:
                return answer, base64.b64encode(rows).decode()
