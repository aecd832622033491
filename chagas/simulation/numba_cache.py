"""Lets Numba load compiled code from a folder that it cannot write to, as in a read-only container."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from numba.core import config
from numba.core.caching import InTreeCacheLocator

from chagas.simulation.cache import SEAL

_NUMBAS_OWN = "UserProvidedCacheLocator,InTreeCacheLocator,UserWideCacheLocator,IPythonCacheLocator,ZipCacheLocator"
_setting = threading.Lock()


class SealedLocator(InTreeCacheLocator):
    """For a finished folder of our cache. Numba's own locators pass over a folder unless they can write to it."""

    def ensure_cache_path(self) -> None:
        """It is there, and holds all that will be asked for."""

    @classmethod
    def from_function(cls, py_func: Any, py_file: str) -> Any:
        return cls(py_func, py_file) if Path(py_file).with_name(SEAL).is_file() else None


@contextmanager
def reading_in_place() -> Iterator[None]:
    """The setting is that of NUMBA_CACHE_LOCATOR_CLASSES. It is put back, as the process may be a user's notebook."""
    settings: Any = config  # the module makes its names at run time
    with _setting:
        before = settings.CACHE_LOCATOR_CLASSES
        settings.CACHE_LOCATOR_CLASSES = f"{__name__}.{SealedLocator.__name__},{before or _NUMBAS_OWN}"
        try:
            yield
        finally:
            settings.CACHE_LOCATOR_CLASSES = before
