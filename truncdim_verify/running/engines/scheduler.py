"""The one loop that runs engines on a problem against the clock."""

import logging
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from ...definition import Problem, Solution, Verdict, Verification, infeasibility
from ...definition.results import Infeasible
from ...errors import InputError
from ..workers import Pool
from .bounds import Bounds
from .catalogue import Engine
from .runner import Limits, Run, start_engine
from .tuning import TICK_SECONDS

Rule = Callable[["Schedule"], None]
"""Looks at a schedule again and again, and may let an engine join or stop one."""

_log = logging.getLogger("truncdim_verify")


class Schedule:
    """If it `shares`, it ends when one engine's set meets another's bound. Otherwise all finish.

    The first `engines` wait for their turn in the pool. Nothing passes between them either way.
    """

    def __init__(
        self,
        pool: Pool,
        problem: Problem,
        limits: Limits,
        engines: Sequence[Engine],
        shares: bool = False,
        rules: Iterable[Rule] = (),
    ) -> None:
        self.pool, self.problem, self.limits = pool, problem, limits
        self._shares, self._rules = shares, list(rules)
        for engine in engines:
            engine.require_parameter(problem.parameter)
            if not engine.supports(problem):
                raise InputError(engine.refusal(problem))
        # Of rows or a test, only the engines' workers can tell.
        self.infeasible = infeasibility(problem) if problem.parameter.kind.has_table else None
        self.runs = [start_engine(pool, e, problem, limits) for e in engines if not self.infeasible]

    @property
    def has_started(self) -> bool:
        return not self.runs or any(run.has_started for run in self.runs)

    @property
    def running(self) -> list[Run]:
        return [run for run in self.runs if not run.job.done]

    def run_of(self, engine: Engine) -> Run | None:
        return next((run for run in self.runs if run.engine == engine), None)

    def join(self, engine: Engine, cores: int = 1) -> None:
        """It starts now, even if the pool is full. In a race it has what is left of the time."""
        limits, elapsed = replace(self.limits, cores=max(1, cores)), self.runs[0].job.seconds
        if self._shares and limits.seconds:
            if elapsed >= limits.seconds:
                return
            limits = replace(limits, seconds=limits.seconds - elapsed)
        self.runs.append(start_engine(self.pool, engine, self.problem, limits))
        self.pool.hurry(self.runs[-1].job)

    def cancel(self, message: str) -> None:
        for run in self.running:
            self.pool.cancel(run.job, message)

    def hint(self, runs: Sequence[Run] = ()) -> tuple[int, int]:
        """The best bound and the size of the best set, before their seals are checked."""
        bound, size = 0, self.problem.order + 1
        for said in (run.said for run in runs or self.runs):
            bound = max(bound, said.get("bound", 0))
            size = min(size, len(said["set"])) if "set" in said else size
        return bound, size

    def is_over(self) -> bool:
        """It also applies the rules, so it is to be asked again and again."""
        if not self.runs or self.pool.stopped:
            return True
        if not self.has_started:
            return not self.running
        if self._shares and (hint := self.hint())[0] >= hint[1]:
            return True
        for rule in self._rules:
            rule(self)
        return not self.running

    def wait(self, on_bounds: Callable[[int, int], None] | None = None) -> None:
        while not self.is_over():
            if on_bounds:
                bound, size = self.hint()
                on_bounds(max(bound, self.problem.trivial_bound), min(size, self.problem.order))
            self.pool.wait_any([run.job for run in self.running], TICK_SECONDS)
        # A lone engine that has the answer is about to return, and its worker can be used again.
        if len(self.runs) > 1:
            self.cancel("another engine finished")
        for run in self.runs:
            self.pool.wait(run.job)
            if _log.isEnabledFor(logging.DEBUG):
                _log.debug(
                    "%s, %s: %s",
                    self.problem.value_name,
                    run.engine.name,
                    run.said.get("stats", {}),
                )

    def so_far(self) -> Solution:
        """Whatever became of the engines, the set is valid and the bound is true."""
        if self.infeasible:
            return Infeasible("checker", (), 0, 0.0, self.infeasible)
        results = [run.so_far() for run in self.runs]
        infeasible = (result for result in results if isinstance(result, Infeasible))
        return next(infeasible, None) or Bounds(results).pooled(self.problem.trivial_bound)

    def solution(self, on_bounds: Callable[[int, int], None] | None = None) -> Solution:
        self.wait(on_bounds)
        return self.so_far()

    def verification(self, claim: int | None = None) -> Verification:
        self.wait()
        results = [run.so_far() for run in self.runs]
        reasons = (result.message for result in results if isinstance(result, Infeasible))
        if reason := self.infeasible or next(reasons, None):
            return Verification(Verdict.INFEASIBLE, None, (), (), reason)
        return Bounds(results).compared(claim)
