"""Run one engine in a worker. Its sets are checked there, so the time limit covers that too."""

import time
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from ..definition import IndexedGraph, Problem, Progress, Solution, find_flaw
from ..errors import FalseStatementError, InputError
from ..processes import Job, Pool, Task, post, seconds_left
from .catalogue import Engine

# A solver that watches the clock gets this long to hand in its result before it is killed.
GRACE_SECONDS = 0.6
# Up to this size every engine is done at once, and interim reports would only slow it.
QUIET_VERTICES = 10


@dataclass(frozen=True)
class Limits:
    """`seconds` and `megabytes` are for each engine. None is no time limit, or the free memory."""

    seconds: float | None = None
    megabytes: int | None = None
    ilp_solver: str | None = None

    def __post_init__(self) -> None:
        if self.seconds is not None and not self.seconds > 0:
            raise InputError(f"the time limit must be positive, not {self.seconds}")
        if self.megabytes is not None and not self.megabytes > 0:
            raise InputError(f"the memory limit must be positive, not {self.megabytes}")
        if self.ilp_solver is not None:
            from ..oracles.integer_program import check_solver

            check_solver(self.ilp_solver)

    @property
    def kill_after(self) -> float | None:
        return None if self.seconds is None else self.seconds + GRACE_SECONDS

    def pool(self, size: int | None = None) -> Pool:
        return Pool(size, None if self.megabytes is None else int(self.megabytes * 2**20))


@dataclass(frozen=True)
class Run:
    """An engine at work."""

    pool: Pool
    job: Job
    engine: str
    graph: IndexedGraph
    problem: Problem

    def result(self) -> Solution:
        """Wait for the engine. Whatever became of it, the set is valid and the bound is true."""
        outcome = self.pool.wait(self.job)
        report: dict[str, Any] = outcome.notes | (outcome.value or {})
        # All the vertices together are always a valid set.
        vertices = report.get("set", range(self.problem.order))
        bound = max(report.get("bound", 0), self.problem.trivial_bound)
        fault = report.get("fault")
        if not fault and bound > len(vertices):
            fault = f"it claimed a lower bound of {bound}, yet {len(vertices)} vertices are enough"
        if fault:
            bound = self.problem.trivial_bound
        stopped = None if bound == len(vertices) else outcome.message or "time limit reached"
        return Solution(
            self.engine,
            tuple(map(self.graph.names.__getitem__, vertices)),
            bound,
            report.get("seconds", outcome.seconds),
            fault or stopped,
            faulty=bool(fault),
        )


def start_engine(
    pool: Pool, engine: Engine, graph: IndexedGraph, problem: Problem, limits: Limits
) -> Run:
    engine.require_suitable(graph)
    task = Task(_work, (engine, problem, limits), limits.kill_after)
    return Run(pool, pool.submit(task), engine.name, graph, problem)


class _CheckedProgress(Progress):
    def __init__(self, problem: Problem, seconds: float | None, ilp_solver: str | None) -> None:
        super().__init__(seconds, ilp_solver)
        self._problem = problem
        self._quiet = problem.order <= QUIET_VERTICES

    def report_bound(self, lower_bound: int) -> None:
        if not self._quiet:
            post("bound", lower_bound)

    def report_set(self, vertices: Collection[int]) -> None:
        if not self._quiet:
            post("set", _checked(self._problem, vertices))


def _work(engine: Engine, problem: Problem, limits: Limits) -> dict[str, Any]:
    solve = engine.load()
    started = time.perf_counter()
    progress = _CheckedProgress(problem, seconds_left() - GRACE_SECONDS, limits.ilp_solver)
    try:
        answer = solve(problem, progress)
        seconds = time.perf_counter() - started
        vertices = _checked(problem, answer.vertices)
    except FalseStatementError as error:
        return {"fault": str(error)}
    return {"set": vertices, "bound": answer.lower_bound, "seconds": seconds}


def _checked(problem: Problem, vertices: Collection[int]) -> list[int]:
    if find_flaw(problem, vertices):
        raise FalseStatementError(f"its set of {len(vertices)} vertices is not valid")
    return sorted(set(vertices))
