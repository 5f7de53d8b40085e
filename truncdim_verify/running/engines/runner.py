"""Run engines in workers. Their sets are checked there, so the time limit covers that too.

Whatever an engine reports is sealed with the digest of the problem that the worker holds. The
caller believes it only if that is the digest of the problem that it asked.
"""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import takewhile
from typing import Any

from ... import clock
from ...definition import Form, Problem, Progress, Solution, Status, find_flaw, require_feasible
from ...definition.results import Infeasible, Unsettled
from ...errors import FalseStatementError, InfeasibleError, InputError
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

    @property
    def said(self) -> dict[str, Any]:
        """The latest word on each thing. Only `so_far` checks seals."""
        return {key: x for _, said in _statements(self.job.outcome) for key, x in said.items()}

    def so_far(self) -> Solution:
        return _solution(self.job.outcome, self.engine.name, self.problem)


def start_engine(pool: Pool, engine: Engine, problem: Problem, limits: Limits) -> Run:
    task = Task(_work, _question(engine, problem, limits), limits.kill_after, role_for(problem))
    return Run(pool.submit(task), engine, problem)


def role_for(problem: Problem) -> str:
    """Rows and tests are worked out beside the engine, and so under its limits."""
    kind = problem.parameter.kind
    return Task.role if kind.has_table else kind.role or Task.role


def _question(engine: Engine, problem: Problem, limits: Limits) -> tuple[Any, ...]:
    """The user's names may be any objects, and only a certificate needs them."""
    names = problem.graph.text_names() if engine.keeps_proof else None
    recipe = problem.graph.recipe if engine.family == "strip" else None
    kind = None if problem.parameter.kind.is_built_in else problem.parameter.kind
    return vars(engine), (problem.plain(), names, recipe, kind), (limits.ilp_solver, limits.cores)


def prove_together(
    pool: Pool, questions: Sequence[tuple[Engine, Problem]], limits: Limits
) -> list[Solution]:
    """Proved answers to the first few of some quick questions, from one task.

    A crash or a slow question loses them all, and a run of its own then tells which is to blame.
    """
    problems = [_question(engine, problem, limits) for engine, problem in questions]
    role = role_for(questions[0][1]) if questions else Task.role
    outcome = pool.run(Task(_work_through, (problems, limits.seconds), TOGETHER_KILL_SECONDS, role))
    solutions = (
        _solution(Outcome(report), engine.name, problem)
        for report, (engine, problem) in zip(outcome.value or (), questions, strict=False)
    )
    return list(takewhile(lambda solution: solution.status is Status.OPTIMAL, solutions))


def _solution(outcome: Outcome, engine: str, problem: Problem) -> Solution:
    report: dict[str, Any] = {}
    digest, is_coded = problem.digest(), not problem.parameter.kind.has_table
    if is_coded and isinstance(outcome.error, InputError):
        raise outcome.error
    for seal, said in _statements(outcome):
        if seal != digest:
            report = {"fault": "its answer is about another graph than the one that it was given"}
            break
        report |= said
    vertices = report.get("set", problem.allowed)
    bound = max(report.get("bound", 0), problem.trivial_bound)
    if "infeasible" in report:
        return Infeasible(engine, (), 0, outcome.seconds, report["infeasible"])
    if is_coded and "set" not in report:
        cause = report.get("fault") or outcome.message or "time limit reached"
        return Unsettled(engine, (), bound, outcome.seconds, cause, faulty="fault" in report)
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


def _work(
    fields: dict[str, Any],
    given: tuple[Any, ...],
    means: tuple[Any, ...],
    seconds: float | None = None,
    posts: bool = True,
) -> Sealed:
    """The digest is taken after the check, so an engine that changed its graph is caught too."""
    engine, problem = Engine(**fields), Problem.from_plain(*given)
    solve, started = engine.load(), clock.now()
    progress = Progress(seconds_left() - GRACE_SECONDS if posts else seconds, *means)
    if problem.order > QUIET_VERTICES:
        progress = _checking(problem, progress, post if posts else lambda key, value: None)
    said: dict[str, Any]
    try:
        if problem.parameter.kind.form is Form.ROWS:
            require_feasible(problem)
            progress.report_set(problem.allowed)
        answer, finished = solve(problem, progress), clock.now()
        said = {"bound": answer.lower_bound, "set": _checked(problem, answer.vertices)}
        said["stats"] = {**progress.stats, "check seconds": clock.now() - finished}
        said["seconds"], said["proof"] = finished - started, engine.keeps_proof and answer.proof
    except FalseStatementError as error:
        said = {"fault": str(error)}
    except InfeasibleError as error:
        said = {"infeasible": str(error)}
    return problem.digest(), said


def _work_through(questions: list[tuple[Any, Any, Any]], seconds: float | None) -> list[Sealed]:
    reports = []
    enough = clock.now() + TOGETHER_SECONDS
    for question in questions:
        reports.append(_work(*question, seconds, posts=False))
        if clock.now() > enough:
            break
    return reports


def _checking(problem: Problem, progress: Progress, post: Callable[..., None]) -> Progress:
    """A set is checked even if it goes nowhere, since a false one discredits the engine."""
    # Bounds come by the thousand, so they share a digest.
    seal = cache(problem.digest)

    def post_bound(lower_bound: int) -> None:
        post("bound", (seal(), {"bound": lower_bound, "stats": dict(progress.stats)}))

    def post_set(vertices: Collection[int]) -> None:
        checked = _checked(problem, vertices)
        post("set", (problem.digest(), {"set": checked}))

    return progress.relayed(post_bound, post_set)


def _checked(problem: Problem, vertices: Collection[int]) -> list[int]:
    if find_flaw(problem, vertices):
        raise FalseStatementError(f"its set of {len(vertices)} vertices is not valid")
    return sorted(set(vertices))
