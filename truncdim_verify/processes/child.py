"""The worker's side: take a function and its arguments, send back notes and then a result."""

import fcntl
import gc
import math
import os
import pickle
import signal
import threading
import time

from .wire import Kind, frame, take_message

READ_BYTES = 2**16

_channel: int | None = None
_token = b""
_deadline = math.inf
_sending = threading.Lock()


def post(key: str, value: object) -> None:
    """Leave a note that the caller gets even if this task is killed. A later one replaces it."""
    _send(frame(_token, Kind.NOTE, pickle.dumps((key, value))))


def seconds_left() -> float:
    """How long until this task is killed. The monotonic clock is the same in all processes."""
    return _deadline - time.monotonic()


def relax_garbage_collector() -> None:
    """Large graphs are millions of lists with no cycles, which the default keeps rescanning."""
    gc.set_threshold(200_000, 50, 100)


def serve(channel: int, lifeline: int) -> None:
    """Any trouble with the channel ends the worker. Only a whole request ever gets a reply."""
    global _channel, _token
    _reset_signals()
    _die_with_parent(lifeline)
    relax_garbage_collector()
    os.set_blocking(channel, True)
    os.set_inheritable(channel, False)
    os.register_at_fork(after_in_child=_leave_channel)
    _channel = channel
    received = bytearray()
    try:
        while _channel is not None and (chunk := os.read(channel, READ_BYTES)):
            received += chunk
            while message := take_message(received):
                _token, kind, payload = message
                reply = _run(payload) if kind == Kind.REQUEST else (Kind.IDLE, b"")
                _send(frame(_token, *reply))
    except OSError:
        pass
    os._exit(1)


def _run(request: bytearray) -> tuple[Kind, bytes]:
    global _deadline
    try:
        function, arguments, _deadline = pickle.loads(request)
        return Kind.RETURNED, pickle.dumps(function(*arguments))
    except MemoryError:
        return Kind.OUT_OF_MEMORY, b""
    except Exception as error:  # Whatever went wrong is the caller's news, not the worker's end.
        return Kind.RAISED, pickle.dumps(f"{type(error).__name__}: {error}")


def _send(message: bytes) -> None:
    if _channel is None:
        return
    with _sending:
        rest = memoryview(message)
        while rest:
            rest = rest[os.write(_channel, rest) :]


def _leave_channel() -> None:
    """A copy that a task forks must not answer in the worker's name."""
    global _channel
    if _channel is not None:
        os.close(_channel)
        _channel = None


def _reset_signals() -> None:
    """Ignored and blocked signals are inherited. With SIGCHLD ignored, every exit code reads 0."""
    signal.pthread_sigmask(signal.SIG_SETMASK, [])
    for number in signal.SIGCHLD, signal.SIGALRM, signal.SIGTERM, signal.SIGINT:
        if signal.getsignal(number) is signal.SIG_IGN:
            signal.signal(number, signal.SIG_DFL)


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
