"""A queue of tasks over a few workers, with limits on time and memory."""

from __future__ import annotations

import math
import os
import pickle
import select
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, TypeVar

from . import child
from .memory import usable_bytes
from .worker import Worker, return_worker, take_worker

T = TypeVar("T")

MEMORY_CHECK_SECONDS = 0.1


class Failure(Enum):
    TIME = auto()
    MEMORY = auto()
    CRASH = auto()
    ERROR = auto()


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


@dataclass
class Job:
    task: Task
    outcome: Outcome = field(default_factory=Outcome)
    started: float = math.inf
    done: bool = False

    @property
    def deadline(self) -> float:
        return math.inf if self.task.time_limit is None else self.started + self.task.time_limit


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def look_ahead(items: Iterable[T], count: int) -> Iterator[T]:
    """The same items, drawn `count` early, so that jobs run while earlier ones are awaited."""
    drawn: deque[T] = deque()
    for item in items:
        drawn.append(item)
        if len(drawn) > count:
            yield drawn.popleft()
    yield from drawn


class Pool:
    """Jobs advance only inside `wait`. Leaving the `with` block kills those still running.

    `memory_limit` is in bytes for each worker; by default they share what is free.
    """

    def __init__(self, size: int | None = None, memory_limit: int | None = None) -> None:
        self.size = size or available_cores()
        self._memory_limit = memory_limit
        self._shared_memory: int | None = None
        self._next_memory_check = 0.0
        self._queue: deque[Job] = deque()
        self._running: dict[int, tuple[Worker, Job]] = {}
        self._poll = select.poll()

    def __enter__(self) -> Pool:
        return self

    def __exit__(self, *_: object) -> None:
        for worker, _job in self._running.values():
            worker.stop()

    def submit(self, task: Task) -> Job:
        job = Job(task)
        self._queue.append(job)
        return job

    def wait(self, job: Job) -> Outcome:
        self._advance(0)
        while not job.done:
            self._advance(MEMORY_CHECK_SECONDS)
        return job.outcome

    def run(self, task: Task) -> Outcome:
        return self.wait(self.submit(task))

    def _advance(self, seconds: float) -> None:
        self._start_jobs()
        ready = [channel for channel, _ in self._poll.poll(seconds * 1000)]
        for channel in ready:
            self._receive(channel)
        now = time.monotonic()
        for channel, (_, job) in list(self._running.items()):
            if now > job.deadline:
                self._time_out(channel)
        if now > self._next_memory_check:
            self._next_memory_check = now + MEMORY_CHECK_SECONDS
            self._check_memory(now)
        self._start_jobs()

    def _start_jobs(self) -> None:
        while self._queue and len(self._running) < self.size:
            job = self._queue.popleft()
            job.started = time.monotonic()
            worker = take_worker(job.task.role)
            channel = worker.connection.fileno()
            self._running[channel] = worker, job
            self._poll.register(channel, select.POLLIN)
            request = pickle.dumps((job.task.function, job.task.arguments, job.deadline))
            try:
                worker.connection.send_bytes(request)
            except OSError:
                self._finish(channel, Failure.CRASH, f"its process {worker.cause_of_death()}")

    def _receive(self, channel: int) -> None:
        worker, job = self._running[channel]
        try:
            kind, content = pickle.loads(worker.connection.recv_bytes())
        except (EOFError, OSError):
            self._finish(channel, Failure.CRASH, f"its process {worker.cause_of_death()}")
            return
        if kind == child.NOTE:
            job.outcome.notes[content[0]] = content[1]
        elif kind == child.RETURNED:
            job.outcome.value = content
            self._finish(channel)
        elif kind == child.RAISED:
            self._finish(channel, Failure.ERROR, content)
        else:
            self._finish(channel, Failure.MEMORY, "out of memory")

    def _time_out(self, channel: int) -> None:
        """Messages that arrived while the caller was busy elsewhere still count."""
        worker, job = self._running[channel]
        patience = time.monotonic() + MEMORY_CHECK_SECONDS
        while not job.done and worker.connection.poll() and time.monotonic() < patience:
            self._receive(channel)
        if not job.done:
            self._finish(channel, Failure.TIME, "time limit reached")

    def _check_memory(self, now: float) -> None:
        used = {
            channel: worker.resident_bytes()
            for channel, (worker, job) in self._running.items()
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

    def _finish(self, channel: int, failure: Failure | None = None, message: str = "") -> None:
        worker, job = self._running.pop(channel)
        self._poll.unregister(channel)
        job.done = True
        job.outcome.failure, job.outcome.message = failure, message
        job.outcome.seconds = time.monotonic() - job.started
        if failure in (None, Failure.ERROR):
            return_worker(job.task.role, worker)
        else:
            worker.stop()
