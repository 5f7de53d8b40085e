"""Is this set valid? Every set that leaves the package has passed here.

shortfalls.py serves any parameter, and forest_codes.py spares most large forests that. For dim_k
and f_k, whose graphs are largest, there is a short cut.

The *vector* of a vertex lists its distance to each sensor within k of it. Vertices that differ
in any part of their vectors differ, so cheap parts are compared first (the nearest sensor, the
adjacent ones, then those within a growing radius), and only vertices that still look alike go on.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable
from dataclasses import dataclass
from itertools import islice

from .defining import Form
from .graph import Adjacency, ball
from .problem import Problem
from .readings import readings_of
from .shortfalls import shortfalls

FIRST_RADIUS = 4
# From this order on, codes repay the loading of numpy.
CODED_VERTICES = 2000


@dataclass(frozen=True)
class Flaw:
    """Why a set is not valid: two items that look alike, an unreached one, or a condition.

    With none of these, it fails the test that gives the parameter.
    """

    collision: tuple[int, int] | None = None
    unreached: int | None = None
    misplaced: int | None = None
    """A required vertex with no sensor, or a forbidden one with a sensor."""


def find_flaw(problem: Problem, vertices: Iterable[int]) -> Flaw | None:
    """None if the vertices are a valid set for the problem."""
    # The given order is kept, since neighbouring sensors then find their balls in the cache.
    sensors = dict.fromkeys(vertices)
    if sensors and not 0 <= min(sensors) <= max(sensors) < problem.order:
        raise ValueError("the set holds a number that is not a vertex")
    for vertices, holds_sensor in (problem.required, True), (problem.forbidden, False):
        for vertex in vertices:
            if (vertex in sensors) != holds_sensor:
                return Flaw(misplaced=vertex)

    if problem.parameter.kind.form is Form.TEST:
        return None if problem.passes(sensors) else Flaw()
    if not problem.parameter.is_classical:
        for first, *other in _shortfalls(problem, sensors):
            return Flaw(collision=(first, other[0])) if other else Flaw(unreached=first)
        return None

    nearest = _nearest_sensors(problem, sensors)
    unreached = [v for v, entry in enumerate(nearest) if entry is None]
    if unreached and problem.parameter.dominating:
        return Flaw(unreached=unreached[0])
    if len(unreached) > 1:
        return Flaw(collision=(unreached[0], unreached[1]))

    adjacency, k = problem.adjacency, problem.k
    alike = _repeated(range(problem.order), nearest)
    holds_sensor_at = sensors.__contains__
    beside = [(alike[v], frozenset(filter(holds_sensor_at, adjacency[v]))) for v in alike]
    alike = _repeated(alike.keys(), beside)
    radius = 0
    while alike:
        label = next(iter(alike.values()))
        u, v = islice((vertex for vertex in alike if alike[vertex] == label), 2)
        if vector(adjacency, sensors, u, k) == vector(adjacency, sensors, v, k):
            return Flaw(collision=(u, v))
        radius = min(k, max(FIRST_RADIUS, 2 * radius))
        _refine(alike, adjacency, sensors, radius)
        alike = _repeated(alike.keys(), alike.values())
    return None


def _shortfalls(problem: Problem, sensors: Collection[int]) -> Iterable[tuple[int, ...]]:
    doubt: tuple[int, ...] | None = ()
    if problem.order >= CODED_VERTICES:
        from .forest_codes import first_doubt

        doubt = first_doubt(problem, sensors)
    if doubt is None:
        return []
    readings = readings_of(problem)
    if doubt:
        row = readings.row(*map(readings.of_item, doubt))
        if sum(s in sensors for s in row) < problem.parameter.times:
            return [tuple(sorted(doubt))]
    return shortfalls(readings, sensors)


def vector(
    adjacency: Adjacency, sensors: Collection[int], vertex: int, radius: int
) -> dict[int, int]:
    """The distance from a vertex to each sensor within `radius` of it."""
    return {s: d for s, d in ball(adjacency, vertex, radius).items() if s in sensors}


def _nearest_sensors(problem: Problem, sensors: Collection[int]) -> list[int | None]:
    """For each vertex, the first of its nearest sensors, as distance * n + sensor."""
    adjacency, order = problem.adjacency, problem.order
    nearest: list[int | None] = [None] * order
    # Each frontier stays in the sensors' order, so the first to arrive is the first of the nearest.
    frontier = list(sensors)
    for sensor in frontier:
        nearest[sensor] = sensor
    for _ in range(problem.k):
        reached = []
        for u in frontier:
            entry = nearest[u] + order  # type: ignore[operator]
            for v in adjacency[u]:
                if nearest[v] is None:
                    nearest[v] = entry
                    reached.append(v)
        if not reached:
            break
        frontier = reached
    return nearest


def _refine(
    labels: dict[int, Hashable], adjacency: Adjacency, sensors: Collection[int], radius: int
) -> None:
    """Give new labels, so that two vertices share one only if the sensors within `radius` agree."""
    # Distance is symmetric, so search from whichever side has fewer vertices.
    if len(labels) < len(sensors):
        for v in labels:
            labels[v] = labels[v], frozenset(vector(adjacency, sensors, v, radius).items())
        return
    for sensor in sensors:
        new_labels: dict[Hashable, object] = defaultdict(object)
        for v, distance in ball(adjacency, sensor, radius).items():
            if v in labels:
                labels[v] = new_labels[labels[v], distance]


def _repeated(vertices: Iterable[int], labels: Collection[Hashable]) -> dict[int, Hashable]:
    """The vertices that share their label with another, with that label."""
    uses = Counter(labels)
    return {v: label for v, label in zip(vertices, labels, strict=True) if uses[label] > 1}
