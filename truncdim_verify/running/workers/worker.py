"""The caller's handle on one worker process, and the stock of idle ones.

The caller is someone else's program. A signal handler of theirs may raise any error at any line,
`TimeoutError` among them, so nothing here catches `OSError` as a whole.
"""

import atexit
import contextlib
import fcntl
import json
import os
import select
import signal
import socket
import subprocess
import sys
import time
import weakref
from collections import defaultdict
from collections.abc import Iterator

from .child import READ_BYTES
from .wire import TOKEN_BYTES, DamagedError, Kind, frame, take_message

Environment = tuple[tuple[str, str], ...]
"""Variables that a worker gets in place of the caller's."""

_START = (
    "import json, sys; sys.path[:] = json.loads(sys.argv[1]); "
    "from truncdim_verify.running.workers.child import serve; serve(*map(int, sys.argv[2:]))"
)
MOST_IDLE_ROLES = 8
_FIRST_FREE_DESCRIPTOR = 3
# Scripts often let SIGPIPE kill them, and a dead worker must not do that.
_NO_SIGPIPE = getattr(socket, "MSG_NOSIGNAL", 0)


class LostError(Exception):
    """The worker can give no reply to the request. The message says why."""


class Worker:
    """A process in a group of its own, so that whatever it starts is killed with it."""

    def __init__(self, environment: Environment = ()) -> None:
        self._token = b""
        self._received = bytearray()
        self._channel, their_channel = _socket_pair()
        self._lifeline, their_lifeline = _socket_pair()
        _all_workers.add(self)
        inherited = their_channel.fileno(), their_lifeline.fileno()
        search_path = json.dumps([str(entry) for entry in sys.path])
        defaults = {"OPENBLAS_NUM_THREADS": "1", "PYTHONHASHSEED": hash_seed()}
        with their_channel, their_lifeline:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, search_path, *map(str, inherited)],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                pass_fds=inherited,
                start_new_session=True,
                env={**defaults, **os.environ, **dict(environment)},
            )
        self._channel.setblocking(False)
        self.descriptor = self._channel.fileno()

    def request(self, payload: bytes, deadline: float) -> None:
        """From now on, replies to earlier requests are passed over."""
        self._token = os.urandom(TOKEN_BYTES)
        self._send(frame(self._token, Kind.REQUEST, payload), deadline)

    def ping(self) -> None:
        """If the worker has nothing left to say, this makes `replies` raise."""
        self._send(frame(self._token, Kind.PING), 0)

    def replies(self) -> Iterator[tuple[int, bytearray]]:
        """The kind and payload of each whole reply to the current request that has come in."""
        self._received += self._read()
        # Looked for first, since a reply that was cut short would swallow it.
        is_idle = self._received.endswith(frame(self._token, Kind.IDLE))
        try:
            while message := take_message(self._received):
                if message[0] == self._token and message[1] != Kind.IDLE:
                    yield message[1:]
        except DamagedError:
            raise LostError("its reply was damaged on the way") from None
        if is_idle:
            raise LostError("its reply was lost on the way")

    def has_news(self) -> bool:
        return self._channel.fileno() >= 0 and self._is_ready(select.POLLIN, 0)

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def resident_bytes(self) -> int:
        import psutil

        try:
            process = psutil.Process(self._process.pid)
            return sum(p.memory_info().rss for p in [process, *process.children(recursive=True)])
        except psutil.Error:
            return 0

    def stop(self) -> None:
        if self._channel.fileno() < 0:
            return
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self.disown()
        self._process.wait()

    def disown(self) -> None:
        self._channel.close()
        self._lifeline.close()

    def _read(self) -> bytes:
        try:
            chunk = self._channel.recv(READ_BYTES)
        except BlockingIOError:
            return b""
        except ConnectionError:
            chunk = b""
        if not chunk:
            raise self._death()
        return chunk

    def _send(self, message: bytes, deadline: float) -> None:
        """Gives up at the deadline, and on a dead worker, whose last replies are still read."""
        rest = memoryview(message)
        while rest:
            try:
                rest = rest[self._channel.send(rest, _NO_SIGPIPE) :]
            except BlockingIOError:
                if time.monotonic() > deadline:
                    return
                self._is_ready(select.POLLOUT, 0.1)
            except ConnectionError:
                return

    def _is_ready(self, event: int, seconds: float) -> bool:
        poll = select.poll()
        poll.register(self._channel, event)
        return bool(poll.poll(seconds * 1000))

    def _death(self) -> LostError:
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(0.5)
        self.stop()
        if signal.getsignal(signal.SIGCHLD) is signal.SIG_IGN:
            return LostError("its process ended")
        return LostError(f"its process {describe_exit(self._process.returncode)}")


def _socket_pair() -> list[socket.socket]:
    """Blocking, and clear of the standard streams, which are free if the caller closed them."""
    pair = []
    for end in socket.socketpair():
        with end:
            raised = fcntl.fcntl(end, fcntl.F_DUPFD_CLOEXEC, _FIRST_FREE_DESCRIPTOR)
        pair.append(socket.socket(fileno=raised))
        pair[-1].setblocking(True)
    return pair


def hash_seed() -> str:
    """The caller's own if it has set one. A fixed seed makes a user's code repeat itself."""
    return os.environ.get("PYTHONHASHSEED", "0")


def describe_exit(code: int) -> str:
    if code >= 0:
        return f"exited with code {code}"
    return f"was killed by signal {-code} ({signal.strsignal(-code)})"


_all_workers: weakref.WeakSet[Worker] = weakref.WeakSet()
_idle: dict[tuple[str, Environment], list[Worker]] = defaultdict(list)


def new_role() -> str:
    """A role whose workers serve nothing else."""
    return os.urandom(16).hex()


def take_worker(role: str, environment: Environment) -> Worker:
    """An idle worker that has only ever served this role, or else a new one."""
    while True:
        try:
            worker = _idle[role, environment].pop()
        except IndexError:
            return Worker(environment)
        if worker.is_alive():
            return worker
        # It may have been reaped long ago, and its number given to another process.
        worker.disown()


def return_worker(role: str, environment: Environment, worker: Worker) -> None:
    """The roles that were used longest ago make way, since each user's parameter has its own."""
    _idle[role, environment] = [*_idle.pop((role, environment), []), worker]
    for old_role, _ in list(_idle)[:-MOST_IDLE_ROLES]:
        stop_idle_workers(old_role)


def stop_idle_workers(role: str | None = None) -> None:
    for key in list(_idle):
        for worker in _idle.pop(key, []) if role in (None, key[0]) else []:
            if worker.is_alive():
                worker.stop()
            worker.disown()


def _disown_all() -> None:
    """A forked copy of the caller must not talk to the original's workers, or keep them alive."""
    for worker in list(_all_workers):
        worker.disown()
    _idle.clear()


atexit.register(stop_idle_workers)
os.register_at_fork(after_in_child=_disown_all)
