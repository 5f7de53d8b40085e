"""The caller's handle on one worker process, and the stock of idle ones."""

import atexit
import contextlib
import json
import os
import signal
import socket
import subprocess
import sys
from collections import defaultdict
from multiprocessing.connection import Connection

_START = (
    "import json, sys; sys.path[:] = json.loads(sys.argv[1]); "
    "from truncdim_verify.processes.child import serve; serve(*map(int, sys.argv[2:]))"
)


class Worker:
    """A process in a group of its own, so that whatever it starts is killed with it."""

    def __init__(self) -> None:
        ours, theirs = socket.socketpair()
        lifeline, self._lifeline = os.pipe()
        inherited = theirs.fileno(), lifeline
        search_path = json.dumps([str(entry) for entry in sys.path])
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, search_path, *map(str, inherited)],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            pass_fds=inherited,
            start_new_session=True,
            env={"OPENBLAS_NUM_THREADS": "1", "PYTHONHASHSEED": "0", **os.environ},
        )
        theirs.close()
        os.close(lifeline)
        ours.setblocking(True)
        self.connection = Connection(ours.detach())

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
        if self.connection.closed:
            return
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()
        self.connection.close()
        os.close(self._lifeline)

    def cause_of_death(self) -> str:
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(0.5)
        self.stop()
        return describe_exit(self._process.returncode)


def describe_exit(code: int) -> str:
    if code >= 0:
        return f"exited with code {code}"
    return f"was killed by signal {-code} ({signal.strsignal(-code)})"


_idle: dict[str, list[Worker]] = defaultdict(list)


def new_role() -> str:
    """A role whose workers serve nothing else."""
    return os.urandom(16).hex()


def take_worker(role: str) -> Worker:
    """An idle worker that has only ever served this role, or else a new one."""
    while True:
        try:
            worker = _idle[role].pop()
        except IndexError:
            return Worker()
        if worker.is_alive():
            return worker
        worker.stop()


def return_worker(role: str, worker: Worker) -> None:
    _idle[role].append(worker)


def stop_idle_workers(role: str | None = None) -> None:
    for name in list(_idle) if role is None else [role]:
        for worker in _idle.pop(name, []):
            worker.stop()


atexit.register(stop_idle_workers)
# A forked copy of the caller must not talk to the original's workers.
os.register_at_fork(after_in_child=_idle.clear)
