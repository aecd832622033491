"""Compiled models on disk. Each is a folder, built once under a lock and checked before it is loaded."""

import atexit
import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import Future
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from filelock import FileLock
from platformdirs import user_cache_path

from chagas.models.contract import Model
from chagas.simulation.source import fingerprint

_SEAL = "checksum"
_GENERATORS = ("simulation/source.py", "simulation/plan.py", "models/symbolic.py")


class BuildFailed(Exception):
    """The compiler's own words."""


@cache
def cache_folder() -> Path:
    """`CHAGAS_CACHE` or the user's cache. Numba cannot load from a read-only folder, so such a one is copied."""
    folder = Path(os.environ.get("CHAGAS_CACHE") or user_cache_path("chagas")).absolute()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        copy = Path(tempfile.mkdtemp(prefix="chagas-"))
        atexit.register(shutil.rmtree, copy, ignore_errors=True)
        if folder.is_dir():
            shutil.copytree(folder, copy, dirs_exist_ok=True)
        return copy
    return folder


def artefact_name(engine: str, model: Model, files: Iterable[str], packages: Iterable[str], *facts: str) -> str:
    """A name that changes whenever the compiled code could."""
    sources = [(Path(__file__).parents[1] / file).read_text("utf-8") for file in (*_GENERATORS, *files)]
    parts = [fingerprint(model), *sources, *map(version, packages), *facts, sys.version, sys.platform]
    return f"{engine}_{model.name}_{hashlib.sha256(repr(parts).encode()).hexdigest()[:16]}"


def _checksum(folder: Path) -> bytes:
    digest = hashlib.sha256()
    for path in sorted(folder.rglob("*")):
        if path.is_file() and path.name != _SEAL and path.suffix != ".pyc":
            digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest().encode()


def built(name: str, build: Callable[[Path], None]) -> Path:
    """The artefact's folder, built first if it is missing or damaged."""
    folder = cache_folder() / name
    with FileLock(f"{folder}.lock"):
        seal = folder / _SEAL
        if not seal.is_file() or seal.read_bytes() != _checksum(folder):
            shutil.rmtree(folder) if folder.is_dir() else folder.unlink(missing_ok=True)
            folder.mkdir()
            build(folder)
            seal.write_bytes(_checksum(folder))
    return folder


def run_python(folder: Path, *arguments: str) -> None:
    """Compilers run in a process of their own, so that they hold neither the server's GIL nor its memory."""
    environment = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    done = subprocess.run([sys.executable, "-B", *arguments], cwd=folder, env=environment, capture_output=True)
    if done.returncode:
        raise BuildFailed(done.stderr.decode(errors="replace")[-2000:])


_loading: dict[tuple[object, Model], Future[Any]] = {}


def in_background(load: Callable[[Model], Any], model: Model) -> Future[Any]:
    """Start loading a compiled model, once in each process."""
    mine: Future[Any] = Future()

    def work() -> None:
        try:
            mine.set_result(load(model))
        except Exception as error:
            mine.set_exception(error)

    if _loading.setdefault((load, model), mine) is mine:
        threading.Thread(target=work, daemon=True).start()
    return _loading[load, model]
