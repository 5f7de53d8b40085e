"""Several engines on one problem. The best set and the best bound count, whoever has them.

This is for `solve`. In `verify`, agreement means something only because nothing is pooled.
"""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from ..definition import IndexedGraph, Problem, Solution
from ..processes import Pool
from .catalogue import BRANCH, ENGINES, Engine, branch_has_chance, choose_engine
from .overflow import Overflow
from .runner import Limits, Run, start_engine


@dataclass(frozen=True)
class Entrant:
    """An engine that joins where it `suits`, and leaves if others prove more than `most_sensors`.

    Required sensors are not counted.
    """

    engine: str
    suits: Callable[[IndexedGraph, Problem], bool]
    most_sensors: float = math.inf


ENTRANTS = (Entrant(BRANCH, branch_has_chance, most_sensors=24),)


def start_solving(
    pool: Pool, graph: IndexedGraph, problem: Problem, limits: Limits, engine: str = "auto"
) -> "Race":
    """A named engine runs alone."""
    entrants = ENTRANTS if engine == "auto" else ()
    return Race(pool, choose_engine(engine, graph), entrants, graph, problem, limits)


class Race:
    """The leader runs in the pool. Entrants join while `result` waits, even if the pool is full."""

    def __init__(
        self,
        pool: Pool,
        leader: Engine,
        entrants: Sequence[Entrant],
        graph: IndexedGraph,
        problem: Problem,
        limits: Limits,
    ) -> None:
        self._leader = start_engine(pool, leader, graph, problem, limits)
        self._entrants, self._limits = entrants, limits
        self._joined: dict[Entrant, Run] = {}

    @property
    def has_started(self) -> bool:
        return self._leader.has_started

    def result(self) -> Solution:
        """Wait until a set meets a bound, or no engine is left."""
        if self._entrants or self._joined:
            with Overflow(self._leader.pool, self._limits) as overflow:
                self._run(overflow)
        return _combined([run.result() for run in self._runs], self._leader.problem)

    @property
    def _runs(self) -> list[Run]:
        return [self._leader, *self._joined.values()]

    def _run(self, overflow: Overflow) -> None:
        leader = self._leader.job
        while not self._is_settled():
            if not self._entrants and all(run.job.done for run in self._runs):
                return
            overflow.tick(self._runs)
            if overflow.stopped or self._is_settled():
                break
            if leader.done or time.monotonic() > leader.started + self._limits.head_start:
                self._admit(overflow.extra)
            for entrant, run in self._joined.items():
                if not run.job.done and self._is_hopeless(entrant):
                    run.pool.cancel(run.job, "too many sensors")
        for run in self._runs:
            # A leader that has the answer is about to return, and its worker can be used again.
            if overflow.stopped or self._joined:
                run.pool.cancel(run.job, overflow.stopped or "another engine finished")

    def _admit(self, pool: Pool) -> None:
        graph, problem = self._leader.graph, self._leader.problem
        entrants, self._entrants = self._entrants, ()
        suited = [e for e in entrants if not self._is_hopeless(e) and e.suits(graph, problem)]
        for entrant in suited:
            limits = self._limits.for_latecomer(beside=len(suited) - self._leader.job.done)
            engine = ENGINES[entrant.engine]
            self._joined[entrant] = start_engine(pool, engine, graph, problem, limits)

    def _is_settled(self) -> bool:
        bounds, sizes = zip(*(run.bounds() for run in self._runs), strict=True)
        return bool(max(bounds) >= min(sizes))

    def _is_hopeless(self, entrant: Entrant) -> bool:
        others = [run for run in self._runs if run is not self._joined.get(entrant)]
        needed = max(run.bounds()[0] for run in others) - len(self._leader.problem.required)
        return needed > entrant.most_sensors and not all(run.job.done for run in others)


def _combined(results: list[Solution], problem: Problem) -> Solution:
    """It bears the name of the engine with the best bound. The leader's result is the first."""
    if len(results) == 1:
        return results[0]
    smallest = min(results, key=lambda result: result.size)
    highest = max(results, key=lambda result: (result.lower_bound, -result.size))
    seconds = max(result.seconds for result in results)
    best = replace(highest, vertices=smallest.vertices, seconds=seconds, faulty=False)
    if best.lower_bound > best.size:
        fault = (
            f"it claimed a lower bound of {best.lower_bound}, "
            f"yet {smallest.engine} has a valid set of {best.size}"
        )
        return replace(best, lower_bound=problem.trivial_bound, message=fault, faulty=True)
    if best.lower_bound == best.size:
        return replace(best, message=None)
    for result in results:
        if result.faulty:
            return replace(best, message=f"{result.engine} failed: {result.message}")
    return replace(best, message=results[0].message)
