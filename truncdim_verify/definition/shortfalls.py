"""For any parameter, the items that too few sensors reach and the pairs that too few tell apart.

Two items that no sensor both reads are compared only if little is read of either, so the cost
follows the sensors' balls and not the number of pairs.
"""

from bisect import bisect
from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import islice, pairwise

from .defining import Form
from .graph import ball
from .readings import Readings
from .table import Table

Vector = dict[int, int]
Pair = tuple[int, int]


def shortfalls(readings: Readings, sensors: Collection[int]) -> Iterator[tuple[int, ...]]:
    """Some of them, and none only if the set is valid."""
    parameter, table = readings.problem.parameter, readings.table
    times = parameter.times
    if parameter.kind.form is Form.GEODESICS:
        yield from _off_geodesics(readings, sensors)
        return
    vectors: list[Vector] = [{} for _ in range(readings.count)]
    for sensor in sensors:
        for item, reading in readings.of_sensor(sensor).items():
            vectors[item][sensor] = reading
    for item, vector in enumerate(() if table.reaching is None else vectors):
        if len(readings.reaching(vector)) < times:
            yield (item,)
    if table.pairs == "none":
        return
    if times == 1 and table.pairs == "all" and table.told is None:
        groups = defaultdict(list)
        for item, vector in enumerate(vectors):
            groups[tuple(vector.items())].append(item)
        yield from (pair for group in groups.values() for pair in pairwise(group))
        return
    is_adjacent = table.pairs == "adjacent"
    for a, b in readings.adjacent_pairs() if is_adjacent else _suspects(vectors, times, table):
        if len(readings.telling(vectors[a], vectors[b])) < times:
            yield a, b


def _suspects(vectors: list[Vector], times: int, table: Table) -> Iterator[Pair]:
    """If fewer than `times` sensors tell any item from another, so it is with one of these pairs.

    An item's *side* holds the sensors that would serve it, in one place of a pair, if the other
    item were out of their range. It is *strong* if they are enough.
    """
    read_by: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for item, vector in enumerate(vectors):
        for sensor, reading in vector.items():
            read_by[sensor][reading].append(item)
    firsts, seconds = (
        [[s for s, x in vector.items() if x in side] for vector in vectors]
        for side in table.far_sides
    )

    def spoilers(item: int, sensors: list[int], is_first: bool, most: int | None) -> set[int]:
        """The items from which one of these sensors, or of the `most` least busy, fails it."""
        lists = []
        for sensor in sensors:
            own, read = vectors[item][sensor], read_by[sensor]
            if table.told is None:
                lists.append([read[own]])
                continue
            tells = ((table.tells(*(own, x) if is_first else (x, own)), x) for x in read)
            lists.append([read[x] for is_told, x in tells if not is_told])
        lists.sort(key=lambda groups: sum(map(len, groups)))
        return {other for groups in lists[:most] for group in groups for other in group} - {item}

    weak_seconds = defaultdict(list)
    for b, side in enumerate(seconds):
        if len(side) < times:
            weak_seconds[len(side)].append(b)
        elif not table.is_symmetric:
            yield from ((a, b) for a in spoilers(b, side, False, times) if len(firsts[a]) < times)
    for a, side in enumerate(firsts):
        if len(side) >= times:
            # Of any `times` of them, one must fail.
            others = spoilers(a, side, True, times)
            is_due = not table.is_symmetric
            yield from ((a, b) for b in others if is_due or b > a or len(seconds[b]) < times)
            continue
        sharing = {b for s in vectors[a] for group in read_by[s].values() for b in group} | {a}
        yield from ((a, b) for b in sharing if b != a and len(seconds[b]) < times)
        # Those that share no sensor with it differ only in the size of their side. Each item starts
        # at another place, so that no one sensor mends all the pairs that are reported.
        for group in weak_seconds.values():
            start = bisect(group, a)
            turned = (group[(start + at) % len(group)] for at in range(len(group)))
            yield from islice(((a, b) for b in turned if b not in sharing), 1)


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
