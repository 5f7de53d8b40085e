"""The worker's side: take a function and its arguments, send back notes and then a result."""

import fcntl
import gc
import math
import os
import pickle
import select
import signal
import threading
import time

from ... import clock
from ...errors import NO_ROOM, InputError, UndecidedError
from .wire import Kind, frame, take_message

READ_BYTES = 2**16

_channel: int | None = None
_token = b""
_deadline = math.inf
_lost_before = 0.0
_role: str | None = None
_sending = threading.Lock()


def post(key: str, value: object) -> None:
    """Leave a note that the caller gets even if this task is killed. A later one replaces it."""
    _send(frame(_token, Kind.NOTE, pickle.dumps((key, value))))


def seconds_left() -> float:
    """How long until this task is killed."""
    return _deadline - clock.now()


def current_role() -> str | None:
    """None unless this process is a worker."""
    return _role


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
    clock.listeners.append(_report_clock)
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
    global _deadline, _lost_before, _role
    try:
        function, arguments, deadline, _role = pickle.loads(request)
        # The monotonic clock is the same in all processes.
        _lost_before = time.monotonic() - clock.now()
        _deadline = deadline - _lost_before
        if cause := clock.cause():
            _report_clock(cause)
        return Kind.RETURNED, pickle.dumps(function(*arguments))
    except MemoryError:
        return Kind.OUT_OF_MEMORY, b""
    except Exception as error:  # Whatever went wrong is the caller's news, not the worker's end.
        # A user's own class of error may not exist in the caller's process.
        is_ours = type(error).__module__.startswith("truncdim_verify.")
        own = error if is_ours and isinstance(error, InputError | UndecidedError) else None
        return Kind.RAISED, pickle.dumps((describe_error(error), own))


def describe_error(error: Exception) -> str:
    """The only files that a task writes are temporary ones."""
    # The second is what tempfile raises when no folder takes a file.
    if getattr(error, "errno", None) in NO_ROOM or "No usable temporary" in str(error):
        import tempfile

        folder = tempfile.tempdir or os.environ.get("TMPDIR", "/tmp")
        cause = getattr(error, "strerror", error)
        return f"the temporary folder {folder} has no room ({cause}); TMPDIR chooses another"
    return str(error) if isinstance(error, UndecidedError) else f"{type(error).__name__}: {error}"


def _report_clock(cause: str | None) -> None:
    lost = time.monotonic() - clock.now() - _lost_before
    _send(frame(_token, Kind.CLOCK, pickle.dumps((cause, lost))))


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
        # Not by reading: the kernel may hold back the signal below while a read is waiting.
        poller = select.poll()
        poller.register(lifeline, select.POLLIN)
        poller.poll()
        os.killpg(0, signal.SIGKILL)

    threading.Thread(target=watch, daemon=True).start()
    # A solver may hold the interpreter lock and starve that thread. Linux can do it for us.
    if hasattr(fcntl, "F_SETSIG"):
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, -os.getpgrp())
        fcntl.fcntl(lifeline, fcntl.F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
