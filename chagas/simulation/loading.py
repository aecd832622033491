"""Loads a compiled model in the background. A success lasts as long as the process, and a failure is tried again."""

import logging
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from time import monotonic
from typing import Any

from chagas.simulation.cache import BuildFailed, Named
from chagas.simulation.priority import expect_to_wait

FIRST_PAUSE = 2.0  # seconds from a failure to the next attempt. It doubles each time
LONGEST_PAUSE = 60.0
_LONGEST_CAUSE = 200

_log = logging.getLogger(__name__)
_log.addHandler(logging.NullHandler())  # in a notebook, an engine that hands over does so in silence

Load = Callable[[Any], Any]


class Loader:
    """One engine of one model."""

    def __init__(self, load: Load, model: Named) -> None:
        self._load = load
        self._model = model
        self._lock = threading.Lock()
        self._attempt: Future[Any] | None = None
        self._pause = FIRST_PAUSE
        self._next_try: float | None = 0.0  # None during an attempt, and after a success
        self.failure: BaseException | None = None  # it stands until an attempt succeeds

    def attempt(self) -> Future[Any]:
        """The latest attempt, which is a new one if it is time for that."""
        with self._lock:
            if self._attempt is None or self._next_try is not None and monotonic() >= self._next_try:
                attempt: Future[Any] = Future()
                threading.Thread(target=self._work, args=[attempt], daemon=True).start()
                self._attempt = attempt
                self._next_try = None
            return self._attempt

    def _work(self, attempt: Future[Any]) -> None:
        try:
            loaded = self._load(self._model)
        except BaseException as error:  # build tools end with SystemExit, and someone is waiting for this thread
            _log.warning("%s could not load %s.", self._load.__module__, self._model.name, exc_info=error)
            with self._lock:
                self.failure = error
                self._next_try = monotonic() + self._pause
                self._pause = min(2 * self._pause, LONGEST_PAUSE)
            attempt.set_exception(error)
        else:
            self.failure = None
            attempt.set_result(loaded)

    def has_answered(self, patience: float) -> bool:
        """Whether the first attempt is over, after waiting some seconds at most."""
        attempt = self.attempt()
        if self.failure is not None or attempt.done():
            return True
        expect_to_wait()
        return bool(wait([attempt], patience).done)

    def works(self) -> bool:
        """Waits for the first attempt, but not for a later one: meanwhile another engine can do the work."""
        attempt = self.attempt()
        return self.failure is None and attempt.exception() is None

    def works_at_last(self) -> bool:
        """Waits for the latest attempt."""
        return self.attempt().exception() is None

    def loaded(self) -> Any:
        return self.attempt().result()

    def cause(self) -> str:
        """The failure in a line. The log has all of it."""
        error = self.failure
        if isinstance(error, OSError) and error.strerror:
            return error.strerror
        lines = str(error).strip().splitlines() or ["no reason was given"]
        words = lines[-1] if isinstance(error, BuildFailed) else f"{type(error).__name__}: {lines[0]}"
        return words[-_LONGEST_CAUSE:].rstrip(".")


_loaders: dict[tuple[Load, Named], Loader] = {}


def loader_of(load: Load, model: Named) -> Loader:
    return _loaders.get((load, model)) or _loaders.setdefault((load, model), Loader(load, model))
