"""Within a worker, sliders go before long work. Every wait is bounded, so that neither can shut the other out."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

_changed = threading.Condition()
_batch = threading.Lock()
_moves = 0


@contextmanager
def in_foreground() -> Iterator[None]:
    global _moves
    with _changed:
        _moves += 1
    try:
        yield
    finally:
        with _changed:
            _moves -= 1
            _changed.notify_all()


@contextmanager
def in_background() -> Iterator[None]:
    """One batch at a time, unless another has run long."""
    mine = _batch.acquire(timeout=1)
    try:
        yield
    finally:
        if mine:
            _batch.release()


def give_way() -> None:
    with _changed:
        _changed.wait_for(lambda: _moves == 0, timeout=0.1)
