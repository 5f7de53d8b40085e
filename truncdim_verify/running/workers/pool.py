"""A queue of tasks over a few workers, with limits on time and memory."""

import math
import pickle
import select
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, TypeVar

from ... import clock
from ...errors import InputError, UndecidedError
from .resources import available_cores, usable_bytes
from .wire import Kind
from .worker import LostError, Worker, return_worker, take_worker

T = TypeVar("T")

MEMORY_CHECK_SECONDS = 0.1
# Pings come ever more rarely, since a busy worker lets them pile up.
FIRST_PING_SECONDS = 1.0


class Failure(Enum):
    TIME = auto()
    MEMORY = auto()
    CRASH = auto()
    ERROR = auto()
    STOPPED = auto()


@dataclass(frozen=True)
class Task:
    """The function must be importable by name, and its arguments and result picklable."""

    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    time_limit: float | None = None
    role: str = "engine"


@dataclass
class Outcome:
    value: Any = None
    failure: Failure | None = None
    message: str = ""
    notes: dict[str, Any] = field(default_factory=dict)
    seconds: float = 0.0
    error: InputError | UndecidedError | None = None
    """What the package raised on purpose, if that was the failure."""


@dataclass(eq=False)
class Job:
    task: Task
    outcome: Outcome = field(default_factory=Outcome)
    started: float = math.inf
    done: bool = False
    pings: int = 0
    lost: float = 0.0
    """How long its clock has stood still."""
    stopped_at: float | None = None

    @property
    def seconds(self) -> float:
        """How long it has run, by its own clock."""
        return (self.stopped_at or time.monotonic()) - self.started - self.lost

    @property
    def is_late(self) -> bool:
        return self.task.time_limit is not None and self.seconds > self.task.time_limit

    def set_clock(self, cause: str | None, lost: float) -> None:
        """This process's clock stands still whenever a job's does."""
        was_stopped, self.lost = self.stopped_at is not None, lost
        self.stopped_at = time.monotonic() if cause else None
        if cause and not was_stopped:
            clock.stop(cause)
        elif was_stopped and not cause:
            clock.resume()


def look_ahead(items: Iterable[T], count: int) -> Iterator[T]:
    """The same items, drawn `count` early, so that jobs run while earlier ones are awaited."""
    drawn: deque[T] = deque()
    for item in items:
        drawn.append(item)
        if len(drawn) > count:
            yield drawn.popleft()
    yield from drawn


class Pool:
    """Jobs advance only inside `wait` and `advance`. Leaving the `with` block kills them.

    `memory_limit` is in bytes for each worker; by default they share what is free.
    """

    def __init__(
        self,
        size: int | None = None,
        memory_limit: int | None = None,
        environment: Mapping[str, str] | None = None,
    ) -> None:
        self.size = size or available_cores()
        self._memory_limit = memory_limit
        self._environment = tuple(environment.items()) if environment else ()
        self._shared_memory: int | None = None
        self._next_check = time.monotonic() + MEMORY_CHECK_SECONDS
        self._queue: deque[Job] = deque()
        self._running: dict[Worker, Job] = {}
        self.stopped: str | None = None
        """Why every job is cancelled, once that is so."""

    def __enter__(self) -> "Pool":
        return self

    def __exit__(self, *_: object) -> None:
        for worker, job in self._running.items():
            worker.stop()
            job.set_clock(None, job.lost)

    def submit(self, task: Task) -> Job:
        job = Job(task)
        self._queue.append(job)
        if self.stopped:
            self.cancel(job, self.stopped)
        return job

    def hurry(self, job: Job) -> None:
        """Start a job that is waiting, even if the pool is full."""
        if job in self._queue:
            self._start(job)

    def wait(self, job: Job) -> Outcome:
        self.wait_any([job])
        return job.outcome

    def wait_any(self, jobs: Sequence[Job], seconds: float = math.inf) -> None:
        """Until one of these is done, or the time has passed."""
        enough = time.monotonic() + seconds
        patience = 0.0 if any(job.done for job in jobs) else min(MEMORY_CHECK_SECONDS, seconds)
        while patience >= 0:
            self.advance(patience)
            if any(job.done for job in jobs):
                return
            patience = min(MEMORY_CHECK_SECONDS, enough - time.monotonic())

    def run(self, task: Task) -> Outcome:
        return self.wait(self.submit(task))

    def cancel(self, job: Job, message: str) -> None:
        """End a job now. It keeps the notes, or the result, that it has sent by then."""
        for worker in [worker for worker, held in self._running.items() if held is job]:
            self._take_news(worker)
            if not job.done:
                self._finish(worker, Failure.STOPPED, message)
        if not job.done:
            if job in self._queue:
                self._queue.remove(job)
            job.outcome.failure, job.outcome.message, job.done = Failure.STOPPED, message, True

    def stop(self, message: str) -> None:
        """Cancel every job, those submitted later too."""
        self.stopped = message
        waiting, self._queue = self._queue, deque()
        for job in [*self._running.values(), *waiting]:
            self.cancel(job, message)

    def advance(self, seconds: float = MEMORY_CHECK_SECONDS) -> None:
        """Let the jobs run until one has news, or for a moment."""
        self._start_jobs()
        if not self._running:
            return
        poll = select.poll()
        for worker in self._running:
            poll.register(worker.descriptor, select.POLLIN)
        ready = dict(poll.poll(seconds * 1000))
        now = time.monotonic()
        for worker, job in list(self._running.items()):
            if worker.descriptor in ready:
                self._receive(worker)
            if job.is_late and not job.done:
                self._take_news(worker)
            if job.is_late and not job.done:
                self._finish(worker, Failure.TIME, "time limit reached")
        if now > self._next_check:
            self._next_check = now + MEMORY_CHECK_SECONDS
            self._check_memory(now)
            self._ping(now)
        self._start_jobs()

    def _start_jobs(self) -> None:
        while self._queue and len(self._running) < self.size:
            self._start(self._queue[0])

    def _start(self, job: Job) -> None:
        """A job is always in the queue or running, so that an interrupt cannot lose it."""
        job.started = time.monotonic()
        worker = take_worker(job.task.role, self._environment)
        self._running[worker] = job
        self._queue.remove(job)
        limit = job.task.time_limit
        deadline = math.inf if limit is None else job.started + limit
        request = job.task.function, job.task.arguments, deadline, job.task.role
        worker.request(pickle.dumps(request), deadline)

    def _receive(self, worker: Worker) -> None:
        outcome = self._running[worker].outcome
        try:
            for kind, payload in worker.replies():
                if kind == Kind.NOTE:
                    outcome.notes.update([pickle.loads(payload)])
                    continue
                if kind == Kind.CLOCK:
                    self._running[worker].set_clock(*pickle.loads(payload))
                    continue
                if kind == Kind.RETURNED:
                    outcome.value = pickle.loads(payload)
                    self._finish(worker)
                elif kind == Kind.RAISED:
                    message, outcome.error = pickle.loads(payload)
                    self._finish(worker, Failure.ERROR, message)
                else:
                    self._finish(worker, Failure.MEMORY, "out of memory")
                return
        except LostError as error:
            self._finish(worker, Failure.CRASH, str(error))

    def _take_news(self, worker: Worker) -> None:
        """Messages that arrived while the caller was busy elsewhere still count."""
        patience = time.monotonic() + MEMORY_CHECK_SECONDS
        while worker in self._running and time.monotonic() < patience and worker.has_news():
            self._receive(worker)

    def _ping(self, now: float) -> None:
        """With no time limit, a reply that got lost would be awaited for ever."""
        for worker, job in self._running.items():
            if now > job.started + FIRST_PING_SECONDS * 2**job.pings:
                job.pings += 1
                worker.ping()

    def _check_memory(self, now: float) -> None:
        used = {
            worker: worker.resident_bytes()
            for worker, job in self._running.items()
            if now > job.started + MEMORY_CHECK_SECONDS
        }
        if not used:
            return
        if self._shared_memory is None:
            self._shared_memory = usable_bytes() + sum(used.values())
        largest = max(used, key=used.__getitem__)
        too_large = self._memory_limit is not None and used[largest] > self._memory_limit
        if too_large or sum(used.values()) > self._shared_memory:
            message = f"out of memory: stopped at {used[largest] >> 20} MB, which is past the limit"
            self._finish(largest, Failure.MEMORY, message)

    def _finish(self, worker: Worker, failure: Failure | None = None, message: str = "") -> None:
        job = self._running[worker]
        job.outcome.failure, job.outcome.message = failure, message
        job.outcome.seconds = job.seconds
        job.set_clock(None, job.lost)
        job.done = True
        del self._running[worker]
        if failure in (None, Failure.ERROR):
            return_worker(job.task.role, self._environment, worker)
        else:
            worker.stop()
