"""Every smallest set. It uses the exact model, which fixes no twin and drops no column."""

import time
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from ...definition import Form, Problem, Solution, Status, find_flaw
from ...errors import FalseStatementError, InputError
from ...running.engines import Limits
from ...running.engines.runner import role_for
from ...running.workers import Job, Pool, Task, post

MAX_SETS = 100_000
SECONDS_BETWEEN_POSTS = 0.1

Names = tuple[Hashable, ...]


@dataclass(frozen=True)
class SmallestSets:
    """`sets` are all there are if `complete`; otherwise `message` says what cut them short.

    `in_every` and `in_none` are true of all smallest sets, listed or not, or else None.
    """

    solution: Solution
    sets: tuple[Names, ...] = ()
    complete: bool = False
    in_every: Names | None = None
    in_none: Names | None = None
    message: str | None = None

    @property
    def count(self) -> int:
        return len(self.sets)

    def to_json(self) -> dict[str, Any]:
        def texts(names: Names | None) -> list[str] | None:
            return None if names is None else list(map(str, names))

        return self.solution.to_json() | {
            "sets": list(map(texts, self.sets)),
            "count": self.count,
            "complete": self.complete,
            "in_every": texts(self.in_every),
            "in_none": texts(self.in_none),
            "message": self.message or self.solution.message,
        }


class Listing:
    """The sets as small as a solution, if that is optimal. It has a time limit of its own."""

    def __init__(
        self, pool: Pool, problem: Problem, solution: Solution, limits: Limits, most: int
    ) -> None:
        if most < 1:
            raise InputError(f"the most sets to list must be positive, not {most}")
        self._pool, self._problem, self._solution = pool, problem, solution
        self._job: Job | None = None
        if solution.status is Status.OPTIMAL:
            arguments = problem.renamed(range(problem.order)), solution.size, most
            self._job = pool.submit(Task(_list, arguments, limits.seconds, role_for(problem)))

    def result(self) -> SmallestSets:
        if self._job is None:
            return SmallestSets(self._solution, complete=self._solution.status is Status.INFEASIBLE)
        outcome, digest = self._pool.wait(self._job), self._problem.digest()
        if isinstance(outcome.error, FalseStatementError):
            raise outcome.error
        if any(seal != digest for seal, _ in outcome.notes.values()):
            raise FalseStatementError("the sets are those of another graph")

        def named(vertices: list[int]) -> Names:
            return tuple(self._problem.graph.names[vertex] for vertex in vertices)

        found = sorted(sensors for _, more in outcome.notes.values() for sensors in more)
        sets = tuple(map(named, found)) or (self._solution.vertices,)
        if outcome.failure:
            return SmallestSets(self._solution, sets, message=outcome.message)
        count, is_complete, in_every, in_none = outcome.value
        if count != len(found):
            return SmallestSets(self._solution, sets, message="some sets were lost on the way")
        message = None if is_complete else "there are more sets than were asked for"
        return SmallestSets(
            self._solution, sets, is_complete, named(in_every), named(in_none), message
        )


def _list(problem: Problem, size: int, most: int) -> tuple[int, bool, list[int], list[int]]:
    """Posts the sets as it goes. Returns their number, whether that is all, and the two lists."""
    from .encodings import Optima, TestedSets

    digest, waiting, posted_at = problem.digest(), list[list[int]](), time.monotonic()
    in_every, in_some, count = set(range(problem.order)), set[int](), 0
    is_tested = problem.parameter.kind.form is Form.TEST
    optima = TestedSets(problem, size) if is_tested else Optima(problem)
    while (sensors := optima.another()) is not None and count < most:
        if len(sensors) != size or find_flaw(problem, sensors):
            found = f"the listing has {len(sensors)} or a false set"
            raise FalseStatementError(f"the engines say {size}, and {found}")
        in_every.intersection_update(sensors)
        in_some.update(sensors)
        optima.exclude(sensors)
        waiting.append(sensors)
        count += 1
        if time.monotonic() > posted_at + SECONDS_BETWEEN_POSTS:
            post(str(count), (digest, waiting))
            waiting, posted_at = [], time.monotonic()
    post("last", (digest, waiting))
    is_complete = sensors is None
    # The sets that are not listed may still hold a vertex, or do without one.
    for vertex in range(0 if is_complete else problem.order):
        if vertex in in_every or vertex not in in_some:
            other = optima.another(vertex, is_held=vertex not in in_some)
            in_every.intersection_update(in_every if other is None else other)
            in_some.update(other or ())
    return count, is_complete, sorted(in_every), sorted(set(range(problem.order)) - in_some)
