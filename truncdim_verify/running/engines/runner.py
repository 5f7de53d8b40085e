"""Run engines in workers. Their sets are checked there, so the time limit covers that too.

Whatever an engine reports is sealed with the digest of the problem that the worker holds. The
caller believes it only if that is the digest of the problem that it asked.
"""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Any

from ... import clock
from ...definition import Answer, IndexedGraph, Problem, Progress, Solution, Status, find_flaw
from ...errors import FalseStatementError, InputError
from ..workers import Job, Outcome, Pool, Task, available_cores, post, seconds_left
from .catalogue import Engine

# A solver that watches the clock gets this long to hand in its result before it is killed.
GRACE_SECONDS = 0.6
# Up to this size every engine is done at once, and interim reports would only slow it.
QUIET_VERTICES = 10
# A task of several questions starts none after the first time, and is killed at the second.
TOGETHER_SECONDS = 0.1
TOGETHER_KILL_SECONDS = 3
# How often a caller that waits for several engines looks at their bounds and the clock.
TICK_SECONDS = 0.05
# Most cases are over by then, and are spared a second process.
HEAD_START_SECONDS = 0.5


@dataclass(frozen=True)
class Limits:
    """`seconds` and `megabytes` are for each engine. None is no time limit, or the free memory.

    `cores` is for one case: the number of threads that its engines may keep busy.
    """

    seconds: float | None = None
    megabytes: int | None = None
    ilp_solver: str | None = None
    cores: int = 1

    def __post_init__(self) -> None:
        if self.seconds is not None and not self.seconds > 0:
            raise InputError(f"the time limit must be positive, not {self.seconds}")
        if self.megabytes is not None and not self.megabytes > 0:
            raise InputError(f"the memory limit must be positive, not {self.megabytes}")
        if self.ilp_solver is not None:
            from ...solvers.hitting_set.integer_program import check_solver

            check_solver(self.ilp_solver)

    @property
    def kill_after(self) -> float | None:
        return None if self.seconds is None else self.seconds + GRACE_SECONDS

    @property
    def head_start(self) -> float:
        """How long the first engine on a case has it to itself."""
        return min(HEAD_START_SECONDS, (self.seconds or math.inf) / 4)

    def for_latecomer(self, beside: int) -> "Limits":
        """What is left after the head start, with this many other engines at work."""
        seconds = None if self.seconds is None else self.seconds - self.head_start
        return replace(self, seconds=seconds, cores=max(1, self.cores - beside))

    def for_only_case(self, jobs: int | None = None) -> "Limits":
        """With no other case at work, this one may have all the cores, up to `jobs`."""
        cores = available_cores()
        return Limits(self.seconds, self.megabytes, self.ilp_solver, min(cores, jobs or cores))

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

    @property
    def has_started(self) -> bool:
        return math.isfinite(self.job.started)

    def bounds(self) -> tuple[int, int]:
        """The bound and the size of the set so far. A cheap hint: only `result` checks seals."""
        report: dict[str, Any] = {}
        for _, said in _statements(self.job.outcome):
            report |= said
        return report.get("bound", 0), len(report.get("set", range(self.problem.order + 1)))

    def so_far(self) -> Solution:
        return _solution(self.job.outcome, self.engine, self.graph, self.problem)

    def result(self) -> Solution:
        """Wait for the engine. Whatever became of it, the set is valid and the bound is true."""
        self.pool.wait(self.job)
        return self.so_far()


def start_engine(
    pool: Pool, engine: Engine, graph: IndexedGraph, problem: Problem, limits: Limits
) -> Run:
    engine.require_suitable(graph, problem)
    task = Task(_work, (engine, problem, limits), limits.kill_after)
    return Run(pool, pool.submit(task), engine.name, graph, problem)


def prove_together(
    pool: Pool, questions: Sequence[tuple[Engine, IndexedGraph, Problem]], limits: Limits
) -> list[Solution]:
    """Proved answers to the first few of some quick questions, from one task.

    A crash or a slow question loses them all, and `start_engine` then tells which is to blame.
    """
    for engine, graph, problem in questions:
        engine.require_suitable(graph, problem)
    problems = [(engine, problem) for engine, _, problem in questions]
    outcome = pool.run(Task(_work_through, (problems, limits), TOGETHER_KILL_SECONDS))
    solutions = (
        _solution(Outcome(report), engine.name, graph, problem)
        for report, (engine, graph, problem) in zip(outcome.value or (), questions, strict=False)
    )
    return list(takewhile(lambda solution: solution.status is Status.OPTIMAL, solutions))


def _solution(outcome: Outcome, engine: str, graph: IndexedGraph, problem: Problem) -> Solution:
    report: dict[str, Any] = {}
    digest = problem.digest()
    for seal, said in _statements(outcome):
        if seal != digest:
            report = {"fault": "its answer is about another graph than the one that it was given"}
            break
        report |= said
    vertices = report.get("set", problem.allowed)
    bound = max(report.get("bound", 0), problem.trivial_bound)
    fault = report.get("fault")
    if not fault and bound > len(vertices):
        fault = f"it claimed a lower bound of {bound}, yet {len(vertices)} vertices are enough"
    if fault:
        bound = problem.trivial_bound
    stopped = None if bound == len(vertices) else outcome.message or "time limit reached"
    return Solution(
        engine,
        tuple(map(graph.names.__getitem__, vertices)),
        bound,
        report.get("seconds", outcome.seconds),
        fault or stopped,
        faulty=bool(fault),
    )


Sealed = tuple[bytes, dict[str, Any]]


def _statements(outcome: Outcome) -> list[Sealed]:
    return list(filter(None, [*map(outcome.notes.get, ("bound", "set")), outcome.value]))


class _CheckedProgress(Progress):
    def __init__(
        self, problem: Problem, seconds: float | None, limits: Limits, *, posts: bool = True
    ) -> None:
        super().__init__(seconds, limits.ilp_solver, limits.cores)
        self._problem = problem
        self._quiet = problem.order <= QUIET_VERTICES
        self._post = post if posts else lambda key, value: None
        self._seal = b""

    def report_bound(self, lower_bound: int) -> None:
        if not self._quiet:
            # Bounds come by the thousand, so they share a digest.
            self._seal = self._seal or self._problem.digest()
            self._post("bound", (self._seal, {"bound": lower_bound}))

    def report_set(self, vertices: Collection[int]) -> None:
        if not self._quiet:
            checked = _checked(self._problem, vertices)
            self._post("set", (self._problem.digest(), {"set": checked}))


def _work(engine: Engine, problem: Problem, limits: Limits) -> Sealed:
    solve = engine.load()
    progress = _CheckedProgress(problem, seconds_left() - GRACE_SECONDS, limits)
    return _report(solve, problem, progress)


def _work_through(problems: list[tuple[Engine, Problem]], limits: Limits) -> list[Sealed]:
    reports = []
    enough = clock.now() + TOGETHER_SECONDS
    for engine, problem in problems:
        solve = engine.load()
        progress = _CheckedProgress(problem, limits.seconds, limits, posts=False)
        reports.append(_report(solve, problem, progress))
        if clock.now() > enough:
            break
    return reports


def _report(
    solve: Callable[[Problem, Progress], Answer], problem: Problem, progress: Progress
) -> Sealed:
    """The digest is taken after the check, so an engine that changed its graph is caught too."""
    started = clock.now()
    said: dict[str, Any]
    try:
        answer = solve(problem, progress)
        said = {"bound": answer.lower_bound, "seconds": clock.now() - started}
        said["set"] = _checked(problem, answer.vertices)
    except FalseStatementError as error:
        said = {"fault": str(error)}
    return problem.digest(), said


def _checked(problem: Problem, vertices: Collection[int]) -> list[int]:
    if find_flaw(problem, vertices):
        raise FalseStatementError(f"its set of {len(vertices)} vertices is not valid")
    return sorted(set(vertices))
