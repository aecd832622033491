"""Serves the page's scripts as one file and its style sheets as another, under names that change with their content.

On a slow network each request costs a round trip, and a browser makes only six at a time.
"""

import gzip
import hashlib
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import flask

from layouts.frame.index import INLINE_SCRIPT

ASSETS = Path(__file__).parents[1] / "assets"
ROUTE = "_bundle/<version>.<any(js, css):suffix>"

_MEDIA_TYPES = {"js": "text/javascript", "css": "text/css"}
# As with separate scripts, an error in one is reported and the rest still run.
_PARTS = {
    "js": "// {name}\ntry {{\n{source}\n}} catch (error) {{ reportError(error); }}\n",
    "css": "/* {name} */\n{source}\n",
}


class Bundle(NamedTuple):
    version: str
    gzipped: bytes


@lru_cache(maxsize=len(_PARTS))
def _joined(suffix: str, files: tuple[tuple[Path, int], ...]) -> Bundle:
    """Each file comes with the time of its last change, so that an edit shows without a restart."""
    parts = [_PARTS[suffix].format(name=path.name, source=path.read_text("utf-8")) for path, _changed in files]
    content = "".join(parts).encode()
    return Bundle(hashlib.blake2s(content, digest_size=6).hexdigest(), gzip.compress(content, mtime=0))


def _bundle(suffix: str) -> Bundle:
    paths = [path for path in ASSETS.glob(f"[!.]*.{suffix}") if path.name != INLINE_SCRIPT]
    paths.sort(key=lambda path: path.name)
    return _joined(suffix, tuple((path, path.stat().st_mtime_ns) for path in paths))


def path_of(suffix: str) -> str:
    """Return the path under the prefix. It depends on the content alone, so all replicas agree on it."""
    return f"_bundle/{_bundle(suffix).version}.{suffix}"


def immutable_response(gzipped: bytes, media_type: str) -> flask.Response:
    """Answer with a file that was compressed once for all visitors, and that browsers may keep for a year."""
    headers = {"Cache-Control": "public, max-age=31536000, immutable", "Vary": "Accept-Encoding"}
    if flask.request.accept_encodings.quality("gzip") > 0:
        return flask.Response(gzipped, headers=headers | {"Content-Encoding": "gzip"}, mimetype=media_type)
    return flask.Response(gzip.decompress(gzipped), headers=headers, mimetype=media_type)


def serve(version: str, suffix: str) -> flask.Response:
    bundle = _bundle(suffix)
    if version != bundle.version:
        flask.abort(404)
    return immutable_response(bundle.gzipped, _MEDIA_TYPES[suffix])
