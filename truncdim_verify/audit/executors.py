"""Where batches run: in local processes, or on a Dask cluster."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from ..errors import InputError, UndecidedError
from ..processes import Pool, Task, stop_idle_workers

CONNECT_SECONDS = 10


@dataclass(frozen=True)
class Executor:
    width: int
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

    try:
        with Pool(jobs) as pool:
            yield Executor(pool.size, start)
    finally:
        stop_idle_workers(role)


@contextmanager
def cluster_executor(address: str, subject_role: str) -> Iterator[Executor]:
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

    def start(function: Callable[..., Any], *arguments: Any) -> Callable[[], Any]:
        future = client.submit(function, *arguments, pure=False)

        def result() -> Any:
            try:
                return future.result()
            except InputError:
                raise
            except Exception as error:  # Dask passes on whatever any part of the cluster raised.
                raise UndecidedError(f"a batch of cases failed: {error!r}") from None

        return result

    with client:
        yield Executor(max(2, sum(client.nthreads().values())), start)
        client.run(stop_idle_workers, subject_role, on_error="ignore")
