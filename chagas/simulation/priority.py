"""In a server, quick requests go before long ones, so that a slider never waits for another student's run.

Every request starts as quick, and is long once it has used `QUICK_SECONDS` of processor. A long one pauses for quick
ones. Compiled code cannot pause, so on Linux a request that goes on computing also gets a lower priority.
Outside a server all of this does nothing.

Two queues keep an overloaded worker sound, and a quick request is never behind a long one in either.
"""

import os
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, suppress
from contextvars import ContextVar, copy_context
from typing import TypeVar

QUICK_SECONDS = 0.03  # of processor
QUICK_WALL_SECONDS = 1.0  # for a request that uses none, as when it waits for a compiler
LONGEST_PAUSE = 0.1  # seconds, so that long work goes on however many quick requests there are
_TURN = 0.005  # seconds of long work after a pause of that length
_LOOK_EVERY = 0.015  # seconds

_LOWERED_AFTER = 0.15  # seconds of processor, which is more than a move on any preset takes
_NICENESS = 10  # about a tenth of a quick request's share of a core

# More would pass the GIL to and fro, which with 16 doubled the processor time of each. With one, all would wait
# behind each long request until it is known as such.
_QUICK_AT_ONCE = 2
_LARGE_AT_ONCE = 4  # requests with a large run of one model, each of which takes tens of megabytes
_LARGE_RUN = 1_000_000  # days × states

Result = TypeVar("Result")


class _Request:
    """It runs outside the server's own threads, because a thread's priority can be lowered but not raised again."""

    def __init__(self) -> None:
        self.thread_id = threading.get_native_id()
        self.clock = time.pthread_getcpuclockid(threading.get_ident()) if sys.platform == "linux" else None
        self.niceness = os.nice(0) if sys.platform == "linux" else 0
        self.began = time.monotonic()
        self.used_before = time.thread_time()
        self.is_lowered = False
        self.turn_ends = 0.0
        self.is_large = False
        self.at_end = ExitStack()

    def review(self) -> None:
        """Only Linux tells another thread's processor time, and has a priority for each thread."""
        elapsed = time.monotonic() - self.began
        used = elapsed if self.clock is None else time.clock_gettime(self.clock) - self.used_before
        if used > QUICK_SECONDS or elapsed > QUICK_WALL_SECONDS:
            self.leave_the_quick()
        if used > _LOWERED_AFTER:
            self.lower()

    def lower(self) -> None:
        self.leave_the_quick()
        self.is_lowered = True
        if sys.platform == "linux":
            with suppress(OSError):  # a sandbox may forbid it
                os.setpriority(os.PRIO_PROCESS, self.thread_id, self.niceness + _NICENESS)

    def leave_the_quick(self) -> None:
        with _changed:
            if self in _quick:
                _quick.remove(self)
                _quick_places.release()
                if not _has_quick_work():
                    _changed.notify_all()

    def end(self) -> None:
        self.at_end.close()
        self.leave_the_quick()


_changed = threading.Condition()
_quick: set[_Request] = set()
_queued: set[object] = set()  # the quick requests that have not started yet
_quick_places = threading.Semaphore(_QUICK_AT_ONCE)
_large_places: dict[str, threading.Semaphore] = {}  # by the model's name, which all users' models share
_idle_runners: list[ThreadPoolExecutor] = []  # each of one thread. A new thread would add a fifth to a move's cost
_current: ContextVar[_Request | None] = ContextVar("request", default=None)


def _has_quick_work() -> bool:
    return bool(_quick or _queued)


def as_a_request(respond: Callable[[], Result]) -> Result:
    """Call `respond` in another thread, while this one watches how much processor it uses."""
    started: list[_Request] = []

    def work() -> Result:
        request = _Request()
        _current.set(request)
        with _changed:
            _quick.add(request)
            _queued.discard(work)
        started.append(request)
        try:
            return respond()
        finally:
            request.end()

    _queued.add(work)
    _quick_places.acquire()
    with _changed:
        runner = _idle_runners.pop() if _idle_runners else ThreadPoolExecutor(1)
    try:
        answer = runner.submit(copy_context().run, work)
    except RuntimeError:  # the system allows no more threads
        _queued.discard(work)
        _quick_places.release()
        raise
    while not wait([answer], None if started and started[0].is_lowered else _LOOK_EVERY).done:
        if started:
            started[0].review()
    if started[0].is_lowered:
        runner.shutdown(wait=False)
    else:
        _idle_runners.append(runner)
    return answer.result()


def expect_long_work() -> None:
    """Count this request as long from now on, and lower its priority at once."""
    if request := _current.get():
        request.lower()


def expect_to_wait() -> None:
    """Give up this request's place among the quick ones."""
    if request := _current.get():
        request.leave_the_quick()


def make_room_for(model_name: str, samples: int) -> None:
    """Call this before a run of so many days × states. A large one may wait for its like, so that memory is bounded."""
    request = _current.get()
    if request and samples > _LARGE_RUN and not request.is_large:
        request.is_large = True
        request.lower()
        request.at_end.enter_context(_large_places.setdefault(model_name, threading.Semaphore(_LARGE_AT_ONCE)))


def give_way() -> None:
    """Long work calls this every few milliseconds."""
    request = _current.get()
    if request and _has_quick_work() and request not in _quick and time.monotonic() >= request.turn_ends:
        with _changed:
            if not _changed.wait_for(lambda: not _has_quick_work(), LONGEST_PAUSE):
                request.turn_ends = time.monotonic() + _TURN
