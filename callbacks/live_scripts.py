"""Serves the browser's solver and each model's equations, in a folder whose name changes whenever any of them does."""

import hashlib
from functools import cache
from pathlib import Path

import flask

from chagas.definition.model import Model
from chagas.models.registry import MODELS
from chagas.simulation.javascript import javascript_source

_WRITTEN = Path(__file__).parents[1] / "assets" / "live"
ROUTE = "_live/<version>/<path:name>"


@cache
def _scripts(models: tuple[Model, ...]) -> tuple[str, dict[str, bytes]]:
    by_path = {path.name: path.read_bytes() for path in sorted(_WRITTEN.glob("*.mjs"))}
    by_path |= {f"models/{model.name}.mjs": javascript_source(model).encode() for model in models}
    return hashlib.blake2s(b"".join(by_path.values()), digest_size=6).hexdigest(), by_path


def scripts() -> tuple[str, dict[str, bytes]]:
    """Their version, and each by its path in the folder."""
    return _scripts(tuple(MODELS.values()))


def first_script() -> str:
    version, _by_path = scripts()
    return f"_live/{version}/preview.mjs"


def written_scripts() -> list[str]:
    """Return the paths of the modules that every model needs."""
    version, by_path = scripts()
    return [f"_live/{version}/{path}" for path in by_path if not path.startswith("models/")]


def serve(version: str, name: str) -> flask.Response:
    current, by_path = scripts()
    if version != current or name not in by_path:
        flask.abort(404)
    headers = {"Cache-Control": "public, max-age=31536000, immutable"}
    return flask.Response(by_path[name], headers=headers, mimetype="text/javascript")
