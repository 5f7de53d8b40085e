"""Several engines on one problem. The best set and the best bound count, whoever has them.

This is for `solve`. In `verify`, agreement means something only because nothing is pooled.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from ...definition import IndexedGraph, Problem, Solution, infeasibility
from ..workers import Pool
from .catalogue import (
    BRANCH,
    ENGINES,
    OPENING_ALONE,
    SAT_FOR_SETS,
    Engine,
    Opening,
    branch_has_chance,
    choose_engine,
)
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
# Up to this range `dp` is near-linear itself, and needs an opening only if it may be cut off.
LINEAR_DP_RANGE = 8
# Local search takes a spare core once `sat` has had this long, with so much more for each vertex
# and edge. Until then it would repeat what `sat` is doing, in as much memory again.
SETS_AFTER_SECONDS, SETS_AFTER_SECONDS_EACH = 1.0, 4e-5
# From this many vertices and edges on, the opening is worth a spare core.
OPENING_APART_SIZE = 200_000


def start_solving(
    pool: Pool, graph: IndexedGraph, problem: Problem, limits: Limits, engine: str = "auto"
) -> "Race":
    """A named engine runs alone."""
    entrants = ENTRANTS if engine == "auto" else ()
    opening = Opening.SET_AND_BOUND if engine == "auto" else Opening.SET
    wants_sets = engine == "auto" and limits.cores > 1
    if engine == "auto" and problem.has_conditions and problem.k > CONDITIONED_DP_RANGE:
        engine = "sat"
    leader = choose_engine(engine, graph)
    if leader.name != "dp" or problem.k > LINEAR_DP_RANGE or limits.seconds is not None:
        leader = replace(leader, opening=opening)
    return Race(pool, leader, entrants, graph, problem, limits, wants_sets and leader.name == "sat")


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
        wants_sets: bool = False,
    ) -> None:
        self.pool, self.graph, self.problem, self._limits = pool, graph, problem, limits
        self._infeasible = infeasibility(graph, problem)
        self._opens_apart = wants_sets and graph.order + graph.edge_count >= OPENING_APART_SIZE
        if self._opens_apart:
            leader = replace(leader, opening=Opening.NOTHING)
        self._runs = [] if self._infeasible else [self._start(leader, limits)]
        self._entrants, self._wants_sets = entrants, wants_sets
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
        if len(self._runs) > 1:
            self.cancel("another engine finished")
        if self._runs:
            self.pool.wait(self._runs[0].job)
        return self.so_far()

    def so_far(self) -> Solution:
        return self._infeasible or _combined([run.so_far() for run in self._runs], self.problem)

    def cancel(self, message: str) -> None:
        for run in self._runs:
            self.pool.cancel(run.job, message)

    def is_over(self) -> bool:
        """It also lets entrants join and leave, so it is to be asked again and again."""
        if not self._runs or self.pool.stopped:
            return True
        if not self.has_started:
            return self._runs[0].job.done
        if self._is_settled():
            return True
        leader = self._runs[0].job
        if leader.done or leader.seconds > self._limits.head_start:
            self._admit()
        for entrant, run in self._joined.items():
            if not run.job.done and self._is_hopeless(entrant):
                self.pool.cancel(run.job, "too many sensors")
        if self._wants_sets and not leader.done:
            self._admit_sets(leader.seconds)
        return all(run.job.done for run in self._runs)

    def _start(self, engine: Engine, limits: Limits) -> Run:
        return start_engine(self.pool, engine, self.graph, self.problem, limits)

    def _join(self, engine: Engine, limits: Limits) -> Run:
        run = self._start(engine, limits)
        self._runs.append(run)
        self.pool.hurry(run.job)
        return run

    def _admit(self) -> None:
        entrants, self._entrants = self._entrants, ()
        hopeful = (entrant for entrant in entrants if not self._is_hopeless(entrant))
        suited = [entrant for entrant in hopeful if entrant.suits(self.graph, self.problem)]
        for entrant in suited:
            limits = self._limits.for_latecomer(beside=len(suited) - self._runs[0].job.done)
            self._joined[entrant] = self._join(ENGINES[entrant.engine], limits)

    def _admit_sets(self, elapsed: float) -> None:
        """A spare core goes to the opening of a large graph, and later to local search."""
        due = SETS_AFTER_SECONDS + SETS_AFTER_SECONDS_EACH * (
            self.graph.order + self.graph.edge_count
        )
        seconds = self._limits.seconds
        is_spare = sum(not run.job.done for run in self._runs) < self._limits.cores
        if not (is_spare and (0 if self._opens_apart else due) <= elapsed < (seconds or math.inf)):
            return
        engine = OPENING_ALONE if self._opens_apart else SAT_FOR_SETS
        self._wants_sets, self._opens_apart = self._opens_apart, False
        limits = replace(self._limits, seconds=seconds and seconds - elapsed, cores=1)
        self._join(engine, limits)

    def _bounds(self) -> tuple[int, int]:
        if len(self._runs) == 1:
            return self._runs[0].bounds()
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
