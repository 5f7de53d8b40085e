"""Is this set resolving? Every set that leaves the package has passed here.

The *vector* of a vertex lists its distance to each sensor within k of it. A set is resolving
when all vectors differ, and dominating when none is empty. Vertices that differ in any part of
their vectors differ, so the checker compares cheap parts first (the nearest sensor, then the
sensors within a growing radius) and goes on only with the vertices that still look alike.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass

from .graph import Adjacency, ball
from .problem import Problem

FIRST_RADIUS = 4


@dataclass(frozen=True)
class Flaw:
    """Why a set is not valid: two vertices with one vector, or a vertex that is not reached."""

    collision: tuple[int, int] | None = None
    unreached: int | None = None


def find_flaw(problem: Problem, vertices: Iterable[int]) -> Flaw | None:
    """None if the vertices are a valid set for the problem."""
    sensors = set(vertices)
    if sensors and not 0 <= min(sensors) <= max(sensors) < problem.order:
        raise ValueError("the set holds a number that is not a vertex")

    nearest = _nearest_sensors(problem, sensors)
    unreached = [v for v, entry in enumerate(nearest) if entry is None]
    if unreached and problem.dominating:
        return Flaw(unreached=unreached[0])
    if len(unreached) > 1:
        return Flaw(collision=(unreached[0], unreached[1]))

    alike = _groups(enumerate(nearest))
    radius = 0
    while alike:
        u, v = alike[0][:2]
        if vector(problem.adjacency, sensors, u, problem.k) == vector(
            problem.adjacency, sensors, v, problem.k
        ):
            return Flaw(collision=(u, v))
        radius = min(problem.k, max(FIRST_RADIUS, 2 * radius))
        alike = _split(problem.adjacency, sensors, alike, radius)
    return None


def vector(adjacency: Adjacency, sensors: set[int], vertex: int, radius: int) -> dict[int, int]:
    """The distance from a vertex to each sensor within `radius` of it."""
    return {s: d for s, d in ball(adjacency, vertex, radius).items() if s in sensors}


def _nearest_sensors(problem: Problem, sensors: set[int]) -> list[int | None]:
    """For each vertex the least (distance, sensor) of its vector, as distance * n + sensor."""
    adjacency, order = problem.adjacency, problem.order
    nearest: list[int | None] = [None] * order
    # Each frontier stays sorted by sensor, so the first to arrive is the least.
    frontier = sorted(sensors)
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


def _split(
    adjacency: Adjacency, sensors: set[int], alike: list[list[int]], radius: int
) -> list[list[int]]:
    """The parts of these groups that the sensors within `radius` do not tell apart."""
    label = {v: number for number, group in enumerate(alike) for v in group}
    # Distance is symmetric, so search from whichever side has fewer vertices.
    if len(label) < len(sensors):
        return [
            part
            for group in alike
            for part in _groups(
                (v, frozenset(vector(adjacency, sensors, v, radius).items())) for v in group
            )
        ]
    unused = len(alike)
    for sensor in sensors:
        relabel: dict[tuple[int, int], int] = {}
        for v, distance in ball(adjacency, sensor, radius).items():
            if v in label:
                label[v] = relabel.setdefault((label[v], distance), unused + len(relabel))
        unused += len(relabel)
    return _groups(label.items())


def _groups(labelled: Iterable[tuple[int, Hashable]]) -> list[list[int]]:
    """The groups of two or more vertices that share a label."""
    members = defaultdict(list)
    for vertex, label in labelled:
        members[label].append(vertex)
    return [group for group in members.values() if len(group) > 1]
