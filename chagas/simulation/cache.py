"""Compiled models on disk. Each is a folder, built once under a lock and checked before it is loaded."""

import atexit
import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Protocol

from filelock import FileLock
from platformdirs import user_cache_path

SEAL = "checksum"
_ROOM = 16_000_000  # bytes, which is more than any build writes


class Named(Protocol):
    """What is compiled: a model, or the interpreter of users' own."""

    @property
    def name(self) -> str: ...


class BuildFailed(Exception):
    """The compiler's own words."""


def cache_folder() -> Path:
    """`CHAGAS_CACHE` or the user's cache. It may be read-only, or missing."""
    return Path(os.environ.get("CHAGAS_CACHE") or user_cache_path("chagas")).absolute()


@cache
def _temporary_folder() -> Path:
    folder = Path(tempfile.mkdtemp(prefix="chagas-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def artefact_name(engine: str, model: Named, source: str, packages: Iterable[str], *facts: str) -> str:
    """A name that changes whenever the compiled code could. `source` is all that the compiler is given."""
    parts = [source, *map(version, packages), *facts, sys.version, sys.platform]
    return f"{engine}_{model.name}_{hashlib.sha256(repr(parts).encode()).hexdigest()[:16]}"


def _checksum(folder: Path) -> bytes:
    digest = hashlib.sha256()
    for path in sorted(folder.rglob("*")):
        if path.is_file() and path.name != SEAL and path.suffix != ".pyc":
            digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest().encode()


def _is_whole(folder: Path) -> bool:
    """The seal is written last, so this needs no lock."""
    try:
        return (folder / SEAL).read_bytes() == _checksum(folder)
    except OSError:
        return False


def _require_room(folder: Path) -> None:
    """Raise `OSError` if the disk or the user's quota is full. Each compiler has its own words for that, or none."""
    with tempfile.TemporaryFile(dir=folder) as probe:
        probe.write(os.urandom(_ROOM))  # a file system may compress anything else
        probe.flush()
        os.fsync(probe.fileno())


def _build_and_seal(folder: Path, build: Callable[[Path], None]) -> None:
    try:
        build(folder)
    except BuildFailed:
        _require_room(folder)
        raise
    (folder / SEAL).write_bytes(_checksum(folder))


def _built_at(folder: Path, build: Callable[[Path], None]) -> Path:
    folder.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(f"{folder}.lock"):
        if not _is_whole(folder):
            shutil.rmtree(folder) if folder.is_dir() else folder.unlink(missing_ok=True)
            folder.mkdir()
            try:
                _build_and_seal(folder, build)
            except OSError:
                shutil.rmtree(folder, ignore_errors=True)  # to give back its room
                raise
    return folder


def built(name: str, build: Callable[[Path], None]) -> Path:
    """The artefact's folder. A whole one is used where it is.

    One that is missing or damaged is built in the cache, or in a temporary folder if that is read-only or full.
    """
    folder = cache_folder() / name
    if _is_whole(folder):
        return folder
    try:
        return _built_at(folder, build)
    except OSError:
        return _built_at(_temporary_folder() / name, build)


def run_python(folder: Path, *arguments: str) -> None:
    """Compilers run in a process of their own, so that they hold neither the server's GIL nor its memory."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_CACHE_")}
    done = subprocess.run([sys.executable, "-B", *arguments], cwd=folder, env=environment, capture_output=True)
    if done.returncode < 0:
        raise BuildFailed(f"the compiler was stopped by signal {-done.returncode}, perhaps for lack of memory")
    if done.returncode:
        raise BuildFailed(done.stderr.decode(errors="replace")[-2000:])
