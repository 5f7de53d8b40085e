"""Where batches run: in local processes, or on a Dask cluster."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

from ..errors import InputError, UndecidedError
from ..processes import Pool, Task, stop_idle_workers
from ..processes.scratch import scratch_directory

CONNECT_SECONDS = 10
PATIENCE_SECONDS = 2


@dataclass(frozen=True)
class Executor:
    width: Callable[[], int]
    """How many batches run at once. A cluster may grow."""
    start: Callable[..., Callable[[], Any]]
    """Takes a function and its arguments, and returns a way to wait for the result."""


@contextmanager
def local_executor(jobs: int | None, subject_role: str) -> Iterator[Executor]:
    role = f"batches of {subject_role}"

    def start(function: Callable[..., Any], *arguments: Any) -> Callable[[], Any]:
        job = pool.submit(Task(function, arguments, role=role))

        def result() -> Any:
            outcome = pool.wait(job)
            if outcome.failure:
                raise UndecidedError(f"a batch of cases failed: {outcome.message}")
            return outcome.value

        return result

    # Workers that are killed cannot clean up, so all their temporary files go in one place.
    with scratch_directory() as scratch:
        try:
            with Pool(jobs, environment={"TMPDIR": scratch}) as pool:
                yield Executor(lambda: pool.size, start)
        finally:
            stop_idle_workers(role)


@contextmanager
def cluster_executor(
    address: str, subject_role: str, notify: Callable[[str], None]
) -> Iterator[Executor]:
    """Dask runs a batch again if its worker is lost, and each result is counted once."""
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

    def await_workers(future: Any) -> None:
        """A batch system may start them late, so waiting is right, but not in silence."""
        had_workers = True
        while not future.done():
            with suppress(TimeoutError):
                future.exception(timeout=PATIENCE_SECONDS)
                return
            has_workers = bool(client.nthreads())
            if had_workers and not has_workers:
                notify(f"{address} has no worker; waiting for one, as from: dask worker {address}")
            had_workers = has_workers

    def start(function: Callable[..., Any], *arguments: Any) -> Callable[[], Any]:
        future = client.submit(function, *arguments, pure=False)

        def result() -> Any:
            try:
                await_workers(future)
                return future.result()
            except InputError:
                raise
            except Exception as error:  # Dask passes on whatever any part of the cluster raised.
                raise UndecidedError(f"a batch of cases failed: {error!r}") from None

        return result

    with client:
        yield Executor(lambda: max(2, sum(client.nthreads().values())), start)
        client.run(stop_idle_workers, subject_role, on_error="ignore")
