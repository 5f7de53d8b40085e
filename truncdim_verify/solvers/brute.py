"""The engine `brute`: try every set, smallest first. It shares nothing with any other engine.

A set of vertices is a bit mask. On a small graph all sets are tried at once: a family of sets is a
mask too, in which bit s stands for the set s.
"""

from functools import cache
from itertools import combinations, pairwise, permutations
from operator import mul, xor

from ..definition import Answer, Form, Problem, Progress, edges_of
from ..errors import InfeasibleError

ALL_AT_ONCE_VERTICES = 18


def solve(problem: Problem, progress: Progress) -> Answer:
    if problem.parameter.kind.form is Form.TEST:
        return _by_test(problem, progress)
    needs = _needs(problem)
    progress.stats["rows"] = len(needs)
    if problem.order <= ALL_AT_ONCE_VERTICES:
        best = _all_at_once(problem, needs)
    else:
        best = _one_by_one(problem, needs, progress)
    return Answer([v for v in range(problem.order) if best >> v & 1], best.bit_count())


def _by_test(problem: Problem, progress: Progress) -> Answer:
    free = [v for v in problem.allowed if v not in problem.required]
    for size in range(len(free) + 1):
        progress.report_bound(size + len(problem.required))
        for more in combinations(free, size):
            if problem.passes(sensors := [*problem.required, *more]):
                return Answer(sensors, len(sensors))
    raise InfeasibleError("every set was tried, and none passes the test")


def _needs(problem: Problem) -> set[int]:
    """The sets from each of which a valid set takes `times` vertices."""
    match problem.parameter.kind.form:
        case Form.ROWS:
            return set(map(_mask, problem.rows))
        case Form.GEODESICS:
            return _lined_up(_balls(problem))
        case Form.DISTANCES:
            return _by_distances(problem)
    raise AssertionError("a test has no rows")


def _by_distances(problem: Problem) -> set[int]:
    """An item's spheres stand side by side in one integer, so that one `&` compares them all."""
    outline, order = problem.parameter.kind.outline, problem.order
    tells, reaches = problem.entries
    items = [(v, v) for v in range(order) if outline.items != "edges"]
    items += edges_of(problem.adjacency) if outline.items != "vertices" else []
    layers = _balls(problem)
    distances = [*range(len(layers)), -1]
    places = [1 << at * (order + 1) for at in range(len(distances))]
    # For each distance to the second item, the places of the distances to the first that tell.
    telling = [
        sum(p for a, p in zip(distances, places, strict=True) if tells[a][b]) for b in distances
    ]
    needs, as_first, as_second = set(), [], []
    for u, v in items:
        balls = [0, *(ball[u] | ball[v] for ball in layers), (1 << order) - 1]
        spheres = list(map(xor, balls, balls[1:]))
        as_first.append(sum(map(mul, spheres, places)))
        as_second.append(sum(map(mul, spheres, telling)))
        if reaches:
            needs.add(sum(x for d, x in zip(distances, spheres, strict=True) if reaches[d]))
    pairs = permutations(range(len(items)), 2) if outline.pairs != "none" else iter(())
    if outline.pairs == "adjacent":
        pairs = ((a, b) for a, b in pairs if _are_adjacent(problem, items[a], items[b]))
    # The remainder lays the places on top of each other.
    fold = (2 << order) - 1
    return needs | {(as_first[a] & as_second[b]) % fold for a, b in pairs}


def _are_adjacent(problem: Problem, one: tuple[int, int], other: tuple[int, int]) -> bool:
    if one[0] == one[1] and other[0] == other[1]:
        return other[0] in problem.adjacency[one[0]]
    return not set(one).isdisjoint(other)


def _balls(problem: Problem) -> list[list[int]]:
    """For each radius from 0 to k, or until they stop growing, the ball of each vertex."""
    everything, neighbours = (1 << problem.order) - 1, list(map(_mask, problem.adjacency))
    layers = [[1 << v for v in range(problem.order)]]
    for radius in range(problem.k):
        balls, grown = layers[-1], []
        for ball, near, near_mask in zip(balls, problem.adjacency, neighbours, strict=True):
            ball |= near_mask
            for v in near if radius and ball != everything else ():
                ball |= balls[v]
            grown.append(ball)
        if grown == balls:
            break
        layers.append(grown)
    return layers


def _lined_up(layers: list[list[int]]) -> set[int]:
    """For each pair, the vertices whose distances to the two differ by as much as they can."""
    vertices = range(len(layers[0]))
    far = [[sum(not balls[u] >> v & 1 for balls in layers) for v in vertices] for u in vertices]
    return {
        _mask([s for s in vertices if abs(far[u][s] - far[v][s]) == far[u][v]])
        for u, v in combinations(vertices, 2)
    }


def _one_by_one(problem: Problem, needs: set[int], progress: Progress) -> int:
    shortest_first, times = sorted(needs, key=int.bit_count), problem.parameter.times
    held = _mask(problem.required)
    singles = [1 << v for v in problem.allowed if not held >> v & 1]
    for size in range(len(singles)):
        progress.report_bound(size + len(problem.required))
        for sensors in (sum(more, held) for more in combinations(singles, size)):
            if all(map(sensors.__and__, shortest_first)) and all(
                (sensors & need).bit_count() >= times for need in shortest_first
            ):
                return sensors
    return sum(singles, held)


def _all_at_once(problem: Problem, needs: set[int]) -> int:
    meeting_low, meeting_high, of_size = _families(problem.order)
    half, low, times = problem.order // 2, len(meeting_low) - 1, problem.parameter.times

    def meeting(vertices: int) -> int:
        return meeting_low[vertices & low] | meeting_high[vertices >> half]

    valid = ~meeting(_mask(problem.forbidden))
    for vertex in problem.required:
        valid &= meeting(1 << vertex)
    for need in needs:
        valid &= meeting_low[need & low] | meeting_high[need >> half]
    for need in needs if times > 1 else ():
        at_least = [valid] + [0] * times
        for holding in (meeting(1 << v) for v in range(problem.order) if need >> v & 1):
            at_least[1:] = [more | fewer & holding for fewer, more in pairwise(at_least)]
        valid = at_least[times]
    smallest = next(filter(None, map(valid.__and__, of_size)))
    return (smallest & -smallest).bit_length() - 1


@cache
def _families(order: int) -> tuple[list[int], list[int], list[int]]:
    """The sets that meet each set of low vertices, and of high ones; and the sets of each size."""
    holding: list[int] = []
    of_size = [1]
    for vertex in range(order):
        shift = 1 << vertex
        holding = [*(sets | sets << shift for sets in holding), (1 << shift) - 1 << shift]
        of_size = [a | b << shift for a, b in zip([*of_size, 0], [0, *of_size], strict=True)]
    low, high = [0], [0]
    for vertex, sets in enumerate(holding):
        meeting = low if vertex < order // 2 else high
        meeting += [sets | others for others in meeting]
    return low, high, of_size


def _mask(vertices: list[int] | tuple[int, ...]) -> int:
    return sum([1 << vertex for vertex in vertices])
