"""For any parameter, the items that too few sensors reach and the pairs that too few tell apart.

Two items that no sensor both reads are compared only if little is read of either, so the cost
follows the sensors' balls and not the number of pairs.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import pairwise

from .graph import ball, edges_of
from .parameter import Reading
from .readings import Readings

Vector = dict[int, int]


def shortfalls(readings: Readings, sensors: Collection[int]) -> Iterator[tuple[int, ...]]:
    """Some of them, and none only if the set is valid."""
    problem, parameter = readings.problem, readings.problem.parameter
    times, kind = parameter.times, parameter.kind
    if kind.reading is Reading.GEODESIC:
        yield from _off_geodesics(readings, sensors)
        return
    vectors: list[Vector] = [{} for _ in range(readings.count)]
    for sensor in sensors:
        for item, reading in readings.of_sensor(sensor).items():
            vectors[item][sensor] = reading
    for item, vector in enumerate(vectors if parameter.reach else ()):
        if len(vector) <= times and len(readings.reaching(item, vector)) < times:
            yield (item,)
    if times == 1 and not kind.adjacent_only:
        groups = defaultdict(list)
        for item, vector in enumerate(vectors):
            groups[tuple(vector.items())].append(item)
        yield from (pair for group in groups.values() for pair in pairwise(group))
        return
    for a, b in edges_of(problem.adjacency) if kind.adjacent_only else _suspects(vectors, times):
        if len(readings.telling(vectors[a], vectors[b])) < times:
            yield a, b


def _suspects(vectors: list[Vector], times: int) -> Iterator[tuple[int, int]]:
    """If any two vectors differ in fewer than `times` sensors, two of these do."""
    sharing, read_by = defaultdict(list), defaultdict(list)
    for item, vector in enumerate(vectors):
        for entry in vector.items():
            sharing[entry].append(item)
        for sensor in vector if len(vector) < times else ():
            read_by[sensor].append(item)
    for item, vector in enumerate(vectors):
        if len(vector) >= times:
            # Of any `times` entries, the other vector has one.
            lists = sorted((sharing[entry] for entry in vector.items()), key=len)[:times]
            others = {other for listed in lists for other in listed}
            yield from ((item, b) for b in others if b > item or len(vectors[b]) < times)
        else:
            yield from ((item, b) for b in {b for s in vector for b in read_by[s]} if b > item)
    # That leaves short vectors with no sensor in common. The shortest two differ least.
    short = (item for item, vector in enumerate(vectors) if len(vector) < times)
    yield from pairwise(sorted(short, key=lambda item: len(vectors[item])))


def _off_geodesics(readings: Readings, sensors: Collection[int]) -> Iterator[tuple[int, int]]:
    """A set of vertices is an integer here, with a bit for each."""
    problem = readings.problem
    order, times, adjacency = problem.order, problem.parameter.times, problem.adjacency
    # For each count and each vertex, the vertices that so many sensors tell from it.
    told = [[(1 << order) - 1] * order, *([0] * order for _ in range(min(times, len(sensors) + 1)))]
    for sensor in sensors:
        distances = ball(adjacency, sensor, order)
        nearer, farther = ({v: 1 << v for v in distances} for _ in range(2))
        for lined_up, step, vertices in (nearer, -1, distances), (farther, 1, reversed(distances)):
            for u in vertices:
                for v in adjacency[u]:
                    if distances[v] == distances[u] + step:
                        lined_up[u] |= lined_up[v]
        for more, fewer in pairwise(reversed(told)):
            for v in distances:
                more[v] |= fewer[v] & (nearer[v] | farther[v])
    for u, others in enumerate(told[-1]):
        if untold := ~others & (1 << u) - 1:
            yield u, untold.bit_length() - 1
