"""The worker's side: take a function and its arguments, send back notes and then a result."""

import fcntl
import gc
import math
import os
import pickle
import signal
import threading
import time
from multiprocessing.connection import Connection

NOTE, RETURNED, RAISED, OUT_OF_MEMORY = range(4)

_parent: Connection | None = None
_deadline = math.inf


def post(key: str, value: object) -> None:
    """Leave a note that the caller gets even if this task is killed. A later one replaces it."""
    if _parent is not None:
        _parent.send((NOTE, (key, value)))


def seconds_left() -> float:
    """How long until this task is killed. The monotonic clock is the same in all processes."""
    return _deadline - time.monotonic()


def relax_garbage_collector() -> None:
    """Large graphs are millions of lists with no cycles, which the default keeps rescanning."""
    gc.set_threshold(200_000, 50, 100)


def serve(channel: int, lifeline: int) -> None:
    global _parent
    _die_with_parent(lifeline)
    relax_garbage_collector()
    _parent = Connection(channel)
    os.set_inheritable(channel, False)
    while True:
        _parent.send(_run(_parent))


def _run(parent: Connection) -> tuple[int, object]:
    global _deadline
    try:
        function, arguments, _deadline = pickle.loads(parent.recv_bytes())
        return RETURNED, function(*arguments)
    except MemoryError:
        return OUT_OF_MEMORY, None
    except Exception as error:  # Whatever went wrong is the caller's news, not the worker's end.
        return RAISED, f"{type(error).__name__}: {error}"


def _die_with_parent(lifeline: int) -> None:
    """The lifeline closes when the parent ends, however it ends. Then this whole group must go."""

    def watch() -> None:
        os.read(lifeline, 1)
        os.killpg(0, signal.SIGKILL)

    threading.Thread(target=watch, daemon=True).start()
    # A solver may hold the interpreter lock and starve that thread. Linux can do it for us.
    if hasattr(fcntl, "F_SETSIG"):
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, -os.getpgrp())
        fcntl.fcntl(lifeline, fcntl.F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
