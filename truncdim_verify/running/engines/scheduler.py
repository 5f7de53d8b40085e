"""The one loop that runs engines on a problem against the clock, and where their results meet."""

import logging
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from ...definition import Problem, Solution, Status, Verdict, Verification, infeasibility
from ...definition.results import Infeasible
from ...errors import InputError
from ..workers import Pool
from .catalogue import ENGINES, Engine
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
                stats = run.said.get("stats", {})
                _log.debug("%s, %s: %s", self.problem.value_name, run.engine.name, stats)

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


@dataclass(frozen=True)
class Bounds:
    """Checked sets are facts and lower bounds are claims, so a bound above any set is false."""

    results: Sequence[Solution]

    @property
    def smallest(self) -> Solution:
        return min(self.results, key=lambda result: result.size)

    @property
    def highest(self) -> Solution:
        return max(self.results, key=lambda result: (result.lower_bound, -result.size))

    @property
    def fault(self) -> str | None:
        """What an engine was caught in."""
        for result in self.results:
            if result.faulty:
                return f"{result.engine} failed: {result.message}"
        highest, smallest = self.highest, self.smallest
        if highest.lower_bound <= smallest.size:
            return None
        return (
            f"{highest.engine} says that at least {highest.lower_bound} vertices are needed, "
            f"but {smallest.engine} has a valid set of {smallest.size}"
        )

    def pooled(self, trivial_bound: int) -> Solution:
        """The best set and the best bound, in the name of the engine that has the bound."""
        if len(self.results) == 1:
            return self.results[0]
        if self.smallest.size == math.inf:
            return self.highest
        best = replace(
            Solution(**vars(self.highest)),
            vertices=self.smallest.vertices,
            seconds=max(result.seconds for result in self.results),
            message=self.fault or self.results[0].message,
            faulty=False,
            stats={name: x for r in reversed(self.results) for name, x in r.stats.items()},
        )
        if best.lower_bound > best.size:
            return replace(best, lower_bound=trivial_bound, faulty=True)
        return replace(best, message=None) if best.lower_bound == best.size else best

    def compared(self, claim: int | None = None) -> Verification:
        """Only an engine that proved the optimum by itself is a witness."""
        lower, upper = self.highest.lower_bound, self.smallest.size
        optimal = [r.engine for r in self.results if r.status is Status.OPTIMAL and r.size == upper]
        families = tuple(dict.fromkeys(ENGINES[name].family for name in optimal))
        size = upper if optimal and not self.fault else None
        known = f"is {upper}" if optimal else f"lies between {lower} and {upper}"

        def conclude(verdict: Verdict, message: str) -> Verification:
            return Verification(verdict, size, tuple(self.results), families, message)

        if self.fault:
            return conclude(Verdict.DISAGREE, self.fault)
        if claim is not None and not lower <= claim <= upper:
            proof = f", by {', '.join(optimal)}" if optimal else ""
            return conclude(
                Verdict.DISAGREE, f"the claim {claim} is false: the value {known}{proof}"
            )
        if not optimal:
            return conclude(Verdict.UNDECIDED, f"no engine finished; the value {known}")
        if len(optimal) == 1:
            return conclude(Verdict.UNDECIDED, f"only {optimal[0]} proved {upper}")
        message = (
            f"{len(optimal)} engines of {len(families)} families agree"
            if len(families) > 1
            else f"{' and '.join(optimal)} agree, but share a model"
        )
        return conclude(Verdict.AGREE, message + f"; the claim {claim} holds" * (claim is not None))
