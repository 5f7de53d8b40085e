"""Wait for engines with an eye on the clock, and run some at once although their pool is full."""

import time
from collections.abc import Iterable
from functools import cached_property

from ..processes import Failure, Job, Pool, Task
from .runner import Limits, Run

# A pool cannot be waited on together with another, so two are looked at in turn, this often.
POLL_SECONDS = 0.005
TICK_SECONDS = 0.05
MOST_EXTRA_ENGINES = 16


class _Alarm(Job):
    def __getattribute__(self, name: str) -> object:
        value = super().__getattribute__(name)
        return (value or time.monotonic() >= self.started) if name == "done" else value


def alarm(moment: float) -> Job:
    """A job that is never submitted, and is done from this moment on. It bounds `wait_any`."""
    return _Alarm(Task(time.monotonic, ()), started=moment)


class Overflow:
    """An `extra` pool beside the caller's. Leaving the `with` block stops whatever runs there."""

    def __init__(self, pool: Pool, limits: Limits) -> None:
        self._pool, self._limits = pool, limits
        self.stopped: str | None = None
        """Why the caller's pool was stopped, once that is noticed."""

    @cached_property
    def extra(self) -> Pool:
        return self._limits.pool(MOST_EXTRA_ENGINES)

    def __enter__(self) -> "Overflow":
        return self

    def __exit__(self, *_: object) -> None:
        if "extra" in vars(self):
            self.extra.stop("interrupted")

    def tick(self, runs: Iterable[Run]) -> None:
        """Let all jobs advance, until one of these runs is over or a moment has passed."""
        active = [run for run in runs if not run.job.done]
        tick = alarm(time.monotonic() + TICK_SECONDS)
        if all(run.pool is self._pool for run in active):
            # A pool that is stopped cancels the first job that it is asked to wait for.
            self._pool.wait_any([tick, *(run.job for run in active)])
        else:
            while not tick.done and not any(run.job.done for run in active):
                time.sleep(POLL_SECONDS)
                self.extra.wait_any([alarm(0)])
                self._pool.wait_any([tick, alarm(0)])
        if tick.outcome.failure is Failure.STOPPED:
            self.stopped = tick.outcome.message
            for run in active:
                run.pool.cancel(run.job, self.stopped)
