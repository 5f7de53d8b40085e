"""Several engines on one problem. The best set and the best bound count, whoever has them.

This is for `solve`. In `verify`, agreement means something only because nothing is pooled.
"""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from ..definition import IndexedGraph, Problem, Solution, infeasibility
from ..processes import Pool
from .catalogue import BRANCH, ENGINES, Engine, branch_has_chance, choose_engine
from .runner import TICK_SECONDS, Limits, Run, start_engine


@dataclass(frozen=True)
class Entrant:
    """An engine that joins where it `suits`, and leaves if others prove more than `most_sensors`.

    Required sensors are not counted.
    """

    engine: str
    suits: Callable[[IndexedGraph, Problem], bool]
    most_sensors: float = math.inf


ENTRANTS = (Entrant(BRANCH, branch_has_chance, most_sensors=24),)
# With conditions `dp` has no short cut for a long range, and its tables grow exponentially.
CONDITIONED_DP_RANGE = 12


def start_solving(
    pool: Pool, graph: IndexedGraph, problem: Problem, limits: Limits, engine: str = "auto"
) -> "Race":
    """A named engine runs alone."""
    entrants = ENTRANTS if engine == "auto" else ()
    if engine == "auto" and problem.has_conditions and problem.k > CONDITIONED_DP_RANGE:
        engine = "sat"
    return Race(pool, choose_engine(engine, graph), entrants, graph, problem, limits)


class Race:
    """The leader waits for its turn. Entrants join in `is_over`, even if the pool is full."""

    def __init__(
        self,
        pool: Pool,
        leader: Engine,
        entrants: Sequence[Entrant],
        graph: IndexedGraph,
        problem: Problem,
        limits: Limits,
    ) -> None:
        self.pool, self.graph, self.problem, self._limits = pool, graph, problem, limits
        self._infeasible = infeasibility(graph, problem)
        self._runs = [] if self._infeasible else [self._start(leader, limits)]
        self._entrants = entrants
        self._joined: dict[Entrant, Run] = {}

    @property
    def has_started(self) -> bool:
        return not self._runs or self._runs[0].has_started

    def result(self, on_bounds: Callable[[int, int], None] | None = None) -> Solution:
        """Wait until a set meets a bound, or no engine is left."""
        while not self.is_over():
            if on_bounds:
                bound, size = self._bounds()
                on_bounds(max(bound, self.problem.trivial_bound), min(size, self.problem.order))
            self.pool.wait_any([run.job for run in self._runs if not run.job.done], TICK_SECONDS)
        # A leader that has the answer is about to return, and its worker can be used again.
        if self._joined:
            self.cancel("another engine finished")
        for run in self._runs:
            self.pool.wait(run.job)
        return self.so_far()

    def so_far(self) -> Solution:
        return self._infeasible or _combined([run.so_far() for run in self._runs], self.problem)

    def cancel(self, message: str) -> None:
        for run in self._runs:
            self.pool.cancel(run.job, message)

    def is_over(self) -> bool:
        """It also lets entrants join and leave, so it is to be asked again and again."""
        if not self._runs or self.pool.stopped or self._is_settled():
            return True
        leader = self._runs[0].job
        if leader.done or time.monotonic() > leader.started + self._limits.head_start:
            self._admit()
        for entrant, run in self._joined.items():
            if not run.job.done and self._is_hopeless(entrant):
                self.pool.cancel(run.job, "too many sensors")
        return all(run.job.done for run in self._runs)

    def _start(self, engine: Engine, limits: Limits) -> Run:
        return start_engine(self.pool, engine, self.graph, self.problem, limits)

    def _admit(self) -> None:
        entrants, self._entrants = self._entrants, ()
        hopeful = (entrant for entrant in entrants if not self._is_hopeless(entrant))
        suited = [entrant for entrant in hopeful if entrant.suits(self.graph, self.problem)]
        for entrant in suited:
            limits = self._limits.for_latecomer(beside=len(suited) - self._runs[0].job.done)
            self._joined[entrant] = self._start(ENGINES[entrant.engine], limits)
            self._runs.append(self._joined[entrant])
            self.pool.hurry(self._runs[-1].job)

    def _bounds(self) -> tuple[int, int]:
        bounds, sizes = zip(*(run.bounds() for run in self._runs), strict=True)
        return max(bounds), min(sizes)

    def _is_settled(self) -> bool:
        bound, size = self._bounds()
        return bound >= size

    def _is_hopeless(self, entrant: Entrant) -> bool:
        others = [run for run in self._runs if run is not self._joined.get(entrant)]
        needed = max(run.bounds()[0] for run in others) - len(self.problem.required)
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
