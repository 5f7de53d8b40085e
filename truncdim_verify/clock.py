"""The clock that time limits go by. It stands still during work that is done only once.

Otherwise a worker could be killed each time it compiles a kernel, and never get to save it. A
process that waits for a worker stops its own clock with the worker's.
"""

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

COMPILING, LOADING = "compiling", "loading"
LONGEST_TIMER = 10**8

listeners: list[Callable[[str | None], None]] = []
"""They hear why the clock has stopped, and None when it runs again."""

_causes: list[str] = []
_state = 0.0, 0.0
"""When it stopped, or 0 while it runs, and the time lost. As one value it needs no lock."""
_lock = threading.RLock()


class OutOfTimeError(Exception):
    """Work was cut short at its time limit."""


def now() -> float:
    stopped_at, lost = _state
    return (stopped_at or time.monotonic()) - lost


def cause() -> str | None:
    """Why it is standing still, if it is."""
    with _lock:
        return _causes[0] if _causes else None


def stop(why: str) -> None:
    global _state
    with _lock:
        _causes.append(why)
        if len(_causes) == 1:
            _state = time.monotonic(), _state[1]
            _announce()


def resume() -> None:
    global _state
    with _lock:
        _causes.pop()
        if not _causes:
            _state = 0.0, time.monotonic() - now()
            _announce()


@contextmanager
def stopped(why: str) -> Iterator[None]:
    stop(why)
    try:
        yield
    finally:
        resume()


@contextmanager
def limited(seconds: float) -> Iterator[None]:
    """Cut Python code short, unless this is another thread or the caller has a timer running."""
    is_main = threading.current_thread() is threading.main_thread()
    if seconds > LONGEST_TIMER or not is_main or signal.getitimer(signal.ITIMER_REAL)[0]:
        yield
        return
    before = signal.signal(signal.SIGALRM, _time_is_up)
    try:
        signal.setitimer(signal.ITIMER_REAL, max(seconds, 1e-3))
        yield
    finally:
        try:
            signal.setitimer(signal.ITIMER_REAL, 0)
        finally:
            signal.signal(signal.SIGALRM, before or signal.SIG_DFL)


def _time_is_up(*_: object) -> None:
    raise OutOfTimeError


def _announce() -> None:
    for listener in listeners:
        listener(cause())
