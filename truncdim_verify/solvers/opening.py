"""A valid set and a true bound in near-linear time, for dim_k or f_k if `solve` may be cut short.

This is plain Python, which waits for no compiler, and it shares no code with any engine.
"""

import random
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from itertools import count

from ..definition import Answer, Problem, Progress, ball

# The balls of the sensors may have this many vertices in all, and so many for each of the graph.
WORK, WORK_PER_VERTEX = 1_000_000, 12
# With less time than this left, the set is reported before it is pruned as well.
HASTE_SECONDS_PER_SENSOR = 2e-4


def solve(problem: Problem, progress: Progress, with_bound: bool = True) -> Answer:
    held = twin_sensors(problem)
    bound = first_bound(problem, held) if with_bound else 0
    progress.report_bound(bound)
    return Answer(first_set(problem, held, progress), bound)


def solve_after_opening(
    engine: Callable[[Problem, Progress], Answer],
    with_bound: bool,
    problem: Problem,
    progress: Progress,
) -> Answer:
    """Only improvements are reported. An engine that finishes has the last word."""
    best: Collection[int] = problem.allowed
    bound = 0

    def on_bound(lower_bound: int) -> None:
        nonlocal bound
        if lower_bound > bound:
            progress.report_bound(bound := lower_bound)

    def on_set(vertices: Collection[int]) -> None:
        nonlocal best
        if len(vertices) < len(best):
            progress.report_set(best := list(vertices))

    improving = progress.relayed(on_bound, on_set)
    with progress.phase("opening"):
        on_set(solve(problem, improving, with_bound).vertices)
    answer = engine(problem, improving)
    if answer.lower_bound >= len(answer.vertices):
        return answer
    return Answer(min(answer.vertices, best, key=len), max(answer.lower_bound, bound))


def twin_sensors(problem: Problem) -> list[int]:
    """Vertices that some smallest set holds: those required, and those with an earlier twin."""
    conditioned = {*problem.required, *problem.forbidden}
    seen: set[tuple[int, ...]] = set()
    sensors = list(problem.required)
    for vertex, near in enumerate(problem.adjacency):
        if vertex not in conditioned:
            keys = tuple(sorted(near)), tuple(sorted([vertex, *near]))
            if seen.isdisjoint(keys):
                seen.update(keys)
            else:
                sensors.append(vertex)
    return sensors


def first_bound(problem: Problem, held: list[int]) -> int:
    """Beside the sensors `held`, disjoint balls each need one, but for an unreached vertex's."""
    adjacency, k = problem.adjacency, problem.k
    # A centre is too near if something reaches it with 0 or more steps to spare.
    spare = [-1] * problem.order

    def rule_out(frontier: list[int], radius: int) -> None:
        for vertex in frontier:
            spare[vertex] = radius
        while frontier and (radius := radius - 1) >= 0:
            reached = []
            for u in frontier:
                for v in adjacency[u]:
                    if spare[v] < radius:
                        spare[v] = radius
                        reached.append(v)
            frontier = reached

    rule_out(held, k)
    degrees = list(map(len, adjacency))
    candidates = [vertex for vertex, steps in enumerate(spare) if steps < 0]
    balls = 0
    for centre in sorted(candidates, key=lambda v: sum(map(degrees.__getitem__, adjacency[v]))):
        if spare[centre] < 0:
            balls += 1
            rule_out([centre], 2 * k)
    vectors = problem.order + 1 - problem.holes
    counted = next(size for size in count() if (k + 1) ** size + size >= vectors)
    return max(len(held) + max(0, balls - problem.holes), counted)


def first_set(problem: Problem, held: list[int], progress: Progress) -> Collection[int]:
    """A set that is valid at a shorter range is valid at k, and takes less work to find."""
    order = list(_from_the_rim(problem))
    for radius in dict.fromkeys([problem.k, min(problem.k, 2), 1]):
        placing = _Placing(problem, radius)
        if placing.fill(held, order):
            if progress.seconds_left() < HASTE_SECONDS_PER_SENSOR * len(placing.sensors):
                progress.report_set(placing.sensors.keys())
            placing.prune()
            return sorted(placing.sensors)
    return problem.allowed


def _from_the_rim(problem: Problem) -> Iterator[int]:
    """Leaves, then each component in breadth-first order from a vertex of the least degree."""
    degrees = list(map(len, problem.adjacency))
    by_degree = sorted(range(problem.order), key=degrees.__getitem__)
    if problem.k <= 2:
        yield from by_degree
        return
    yield from (vertex for vertex in by_degree if degrees[vertex] == 1)
    seen: set[int] = set()
    for root in by_degree:
        if root not in seen:
            component = ball(problem.adjacency, root, problem.order)
            seen.update(component)
            yield from component


class _Placing:
    """A vertex's code is a sum of random numbers, one for each sensor and distance that it has.

    Different codes mean different vectors, so chance can cost a sensor but never validity.
    """

    def __init__(self, problem: Problem, radius: int) -> None:
        self._problem, self._radius = problem, radius
        self._forbidden = frozenset(problem.forbidden)
        self._random = random.Random(0)
        self._codes = [0] * problem.order
        # Where all must be reached, a ghost has the code 0 already.
        self._uses = Counter({0: problem.order + 1 - problem.holes})
        self._work = WORK + WORK_PER_VERTEX * problem.order + 2 * sum(map(len, problem.adjacency))
        self.sensors: dict[int, int] = {}
        """With the random number of each."""

    def fill(self, held: list[int], order: list[int]) -> bool:
        """False if it takes too long, or the vertices that are allowed do not suffice."""
        for sensor in held:
            if not self._add(sensor):
                return False
        for vertex in order:
            for sensor in self._choices(vertex) if self._is_confused(vertex) else ():
                is_free = sensor not in self.sensors and sensor not in self._forbidden
                if is_free and not self._add(sensor):
                    return False
                if not self._is_confused(vertex):
                    break
            if self._work < 0:
                return False
        return not any(map(self._is_confused, order))

    def prune(self) -> None:
        """Drop each sensor that later ones have made spare."""
        kept = set(self._problem.required)
        for sensor, number in list(self.sensors.items()):
            if sensor not in kept and not self._uses.get(self._codes[sensor] - number):
                near = ball(self._problem.adjacency, sensor, self._radius)
                self._shift(near, -number)
                if any(map(self._is_confused, near)):
                    self._shift(near, number)
                else:
                    del self.sensors[sensor]

    def _choices(self, vertex: int) -> Iterator[int]:
        """A busy neighbour serves many. The vertex itself is sure to do, unless forbidden."""
        adjacency = self._problem.adjacency
        if self._codes[vertex] == 0 or self._radius > 1:
            free = (v for v in adjacency[vertex] if v not in self.sensors)
            hub = max(free, key=lambda v: len(adjacency[v]), default=vertex)
            if len(adjacency[hub]) > max(2, len(adjacency[vertex])):
                yield hub
        yield vertex
        near = ball(adjacency, vertex, self._radius)
        self._work -= len(near)
        yield from near if self._work >= 0 else ()

    def _is_confused(self, vertex: int) -> bool:
        return self._uses[self._codes[vertex]] > 1

    def _add(self, sensor: int) -> bool:
        near = ball(self._problem.adjacency, sensor, self._radius)
        self.sensors[sensor] = self._random.getrandbits(48) + 1
        self._shift(near, self.sensors[sensor])
        self._work -= len(near)
        return self._work >= 0

    def _shift(self, near: dict[int, int], number: int) -> None:
        codes, uses = self._codes, self._uses
        for vertex, distance in near.items():
            code = codes[vertex]
            if others := uses.pop(code) - 1:
                uses[code] = others
            code = codes[vertex] = code + number * (distance + 1)
            uses[code] = uses.get(code, 0) + 1
