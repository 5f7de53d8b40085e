"""A long task in stages, each of which has the whole time limit."""

import math
from collections.abc import Callable
from itertools import count
from typing import Any

from .child import post
from .pool import Failure, Outcome, Pool, Task

# Such a task starts workers of its own, whose memory should count against no engine.
ROLE = "prover"

_stages = count()


def begin_stage(subject: str, least_seconds: float = 0) -> None:
    """In the worker. A stage that has limits of its own says how long it may take."""
    post("stage", (next(_stages), subject, least_seconds))
    note_progress("")


def note_progress(text: str) -> None:
    post("progress", text)


def run_in_stages(
    pool: Pool,
    function: Callable[..., Any],
    arguments: tuple[Any, ...],
    seconds: float | None,
    on_news: Callable[[dict[str, Any], str], None],
    role: str = ROLE,
) -> Outcome:
    """`on_news` gets the task's notes, and its progress in words, up to the very end."""
    job = pool.submit(Task(function, arguments, role=role))
    stage, began, outcome = (-1, "starting", 0.0), 0.0, job.outcome
    while not job.done:
        pool.advance()
        if outcome.notes.get("stage", stage) != stage:
            stage, began = outcome.notes["stage"], job.seconds
        _, subject, least_seconds = stage
        progress = outcome.notes.get("progress")
        if not job.done and job.seconds - began > max(seconds or math.inf, least_seconds):
            pool.cancel(job, "time limit reached")
        on_news(outcome.notes, f"{subject}: {progress}" if progress else subject)
    if outcome.failure not in (None, Failure.ERROR):
        outcome.message = f"{subject}: {outcome.message}" + (f" ({progress})" if progress else "")
    return outcome
