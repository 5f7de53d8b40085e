"""Run engines in workers. Their sets are checked there, so the time limit covers that too.

Whatever an engine reports is sealed with the digest of the problem that the worker holds. The
caller believes it only if that is the digest of the problem that it asked.
"""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from itertools import takewhile
from typing import Any

from ... import clock
from ...definition import Answer, IndexedGraph, Problem, Progress, Solution, Status, find_flaw
from ...errors import FalseStatementError, InputError
from ..workers import Job, Outcome, Pool, Task, available_cores, post, seconds_left
from .catalogue import Engine
from .tuning import GRACE_SECONDS, QUIET_VERTICES, TOGETHER_KILL_SECONDS, TOGETHER_SECONDS

VERIFY_SECONDS = 60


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

    def for_only_case(self, jobs: int | None = None) -> "Limits":
        """With no other case at work, this one may have all the cores, up to `jobs`."""
        cores = available_cores()
        return Limits(self.seconds, self.megabytes, self.ilp_solver, min(cores, jobs or cores))

    def pool(self, size: int | None = None) -> Pool:
        return Pool(size, None if self.megabytes is None else int(self.megabytes * 2**20))


@dataclass(frozen=True)
class Run:
    """An engine at work."""

    job: Job
    engine: Engine
    problem: Problem

    @property
    def has_started(self) -> bool:
        return math.isfinite(self.job.started)

    def said(self, key: str, default: Any = None) -> Any:
        """The latest word on something. Only `so_far` checks seals."""
        found = (said[key] for _, said in reversed(_statements(self.job.outcome)) if key in said)
        return next(found, default)

    def hint(self) -> tuple[int, int]:
        bound, size = 0, self.problem.order + 1
        for _, said in _statements(self.job.outcome):
            bound, size = said.get("bound", bound), len(said["set"]) if "set" in said else size
        return bound, size

    def stats(self) -> Any:
        return self.said("stats", {})

    def so_far(self) -> Solution:
        return _solution(self.job.outcome, self.engine.name, self.problem)


def start_engine(pool: Pool, engine: Engine, problem: Problem, limits: Limits) -> Run:
    task = Task(_work, (engine, _sendable(engine, problem), limits), limits.kill_after)
    return Run(pool.submit(task), engine, problem)


def _sendable(engine: Engine, problem: Problem) -> Problem:
    """The user's names may be any objects, and only a certificate needs them."""
    graph = problem.graph
    names = graph.text_names() if engine.keeps_proof else range(graph.order)
    recipe = graph.recipe if engine.family == "strip" else None
    sent = IndexedGraph(names, graph.adjacency, recipe)
    return Problem(sent, problem.range, problem.parameter, problem.required, problem.forbidden)


def prove_together(
    pool: Pool, questions: Sequence[tuple[Engine, Problem]], limits: Limits
) -> list[Solution]:
    """Proved answers to the first few of some quick questions, from one task.

    A crash or a slow question loses them all, and a run of its own then tells which is to blame.
    """
    problems = [(engine, _sendable(engine, problem)) for engine, problem in questions]
    outcome = pool.run(Task(_work_through, (problems, limits), TOGETHER_KILL_SECONDS))
    solutions = (
        _solution(Outcome(report), engine.name, problem)
        for report, (engine, problem) in zip(outcome.value or (), questions, strict=False)
    )
    return list(takewhile(lambda solution: solution.status is Status.OPTIMAL, solutions))


def _solution(outcome: Outcome, engine: str, problem: Problem) -> Solution:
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
        tuple(map(problem.graph.names.__getitem__, vertices)),
        bound,
        report.get("seconds", outcome.seconds),
        fault or stopped,
        faulty=bool(fault),
        stats={engine: report.get("stats", {})},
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
            self._post("bound", (self._seal, {"bound": lower_bound, "stats": dict(self.stats)}))

    def report_set(self, vertices: Collection[int]) -> None:
        if not self._quiet:
            checked = _checked(self._problem, vertices)
            self._post("set", (self._problem.digest(), {"set": checked}))


def _work(engine: Engine, problem: Problem, limits: Limits) -> Sealed:
    solve = engine.load()
    progress = _CheckedProgress(problem, seconds_left() - GRACE_SECONDS, limits)
    return _report(solve, problem, progress, engine.keeps_proof)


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
    solve: Callable[[Problem, Progress], Answer],
    problem: Problem,
    progress: Progress,
    keeps_proof: bool = False,
) -> Sealed:
    """The digest is taken after the check, so an engine that changed its graph is caught too."""
    started = clock.now()
    said: dict[str, Any]
    try:
        answer = solve(problem, progress)
        said = {"bound": answer.lower_bound, "seconds": clock.now() - started}
        with progress.phase("check"):
            said["set"] = _checked(problem, answer.vertices)
        said |= {"stats": dict(progress.stats), "proof": answer.proof if keeps_proof else None}
    except FalseStatementError as error:
        said = {"fault": str(error)}
    return problem.digest(), said


def _checked(problem: Problem, vertices: Collection[int]) -> list[int]:
    if find_flaw(problem, vertices):
        raise FalseStatementError(f"its set of {len(vertices)} vertices is not valid")
    return sorted(set(vertices))
