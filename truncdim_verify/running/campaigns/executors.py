"""Where batches run: in local processes, or on a Dask cluster."""

import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

from ...errors import InputError, LostWorkError, UndecidedError
from ..workers import Failure, Outcome, Pool, Task, hash_seed, new_role, stop_idle_workers
from ..workers.child import describe_error

CONNECT_SECONDS = 10
PATIENCE_SECONDS = 2
# Its input closes when the maker ends. Workers die at the same moment, and may write once more.
_JANITOR = 'cat; rm -rf -- "$1"; sleep 1; rm -rf -- "$1"'


@dataclass(frozen=True)
class Executor:
    width: Callable[[], int]
    """How many batches run at once."""
    start: Callable[..., Callable[[], Any]]
    """Takes a function and its arguments, and returns a way to wait for the result."""


@contextmanager
def local_executor(jobs: int | None) -> Iterator[Executor]:
    role = new_role()

    def start(function: Callable[..., Any], *arguments: Any) -> Callable[[], Any]:
        job = pool.submit(Task(function, arguments, role=role))

        def result() -> Any:
            outcome = pool.wait(job)
            # A worker may be killed from outside, so its batch gets a second try.
            return _value(pool.run(job.task) if outcome.failure is Failure.CRASH else outcome)

        return result

    # Workers that are killed cannot clean up, so all their temporary files go in one place.
    with scratch_directory() as scratch:
        try:
            with Pool(jobs, environment={"TMPDIR": scratch}) as pool:
                yield Executor(lambda: pool.size, start)
        finally:
            stop_idle_workers(role)


@contextmanager
def cluster_executor(address: str, notify: Callable[[str], None]) -> Iterator[Executor]:
    """Dask runs a batch again if its worker is lost, and each result is counted once."""
    from asyncio import CancelledError

    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs the extra [cluster]: pip install '.[cluster]'"
        ) from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
    role = new_role()

    def failure(error: BaseException) -> UndecidedError:
        is_lost = client.status != "running" or isinstance(error, OSError)
        if is_lost or "scheduler-connection-lost" in str(error):
            return LostWorkError(f"the connection to the Dask scheduler at {address} was lost")
        return LostWorkError(f"a batch of cases failed: {error!r}")

    def asking(function: Callable[..., Any], *arguments: Any, **keywords: Any) -> Any:
        try:
            return function(*arguments, **keywords)
        # Dask passes on whatever any part of the cluster raised.
        except (Exception, CancelledError) as error:
            raise failure(error) from None

    def outcome_of(future: Any) -> Any:
        """A batch system may start workers late, so waiting is right, but not in silence."""
        had_workers = True
        while not future.done():
            with suppress(TimeoutError):
                return future.result(timeout=PATIENCE_SECONDS)
            has_workers = bool(client.nthreads())
            if had_workers and not has_workers:
                notify(f"{address} has no worker; waiting for one: dask worker {address}")
            had_workers = has_workers
        return future.result()

    def start(function: Callable[..., Any], *arguments: Any) -> Callable[[], Any]:
        task = Task(function, arguments, role=role)
        future = asking(client.submit, _in_own_worker, task, hash_seed(), pure=False)
        return lambda: _value(asking(outcome_of, future))

    with client:
        yield Executor(lambda: max(2, sum(asking(client.nthreads).values())), start)
        with suppress(UndecidedError):
            asking(client.run, stop_idle_workers, role, on_error="ignore")


def _in_own_worker(task: Task, seed: str) -> Outcome:
    """A user's code must not run in Dask's process, which has a hash seed of its own."""
    with Pool(1, environment={"PYTHONHASHSEED": seed}) as pool:
        return pool.run(task)


def _value(outcome: Outcome) -> Any:
    if outcome.failure:
        raise outcome.error or LostWorkError(f"a batch of cases failed: {outcome.message}")
    return outcome.value


@contextmanager
def scratch_directory() -> Iterator[str]:
    """A temporary directory that goes even if its maker is killed."""
    try:
        path = tempfile.mkdtemp(prefix="truncdim-")
    except OSError as error:
        raise UndecidedError(describe_error(error)) from None
    with subprocess.Popen(
        ["/bin/sh", "-c", _JANITOR, "janitor", path],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    ) as janitor:
        try:
            yield path
        finally:
            shutil.rmtree(path, ignore_errors=True)
            janitor.kill()
