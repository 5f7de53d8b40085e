"""The engine `brute`: try every set, smallest first. It shares nothing with any other engine.

A set of vertices is a bit mask. On a small graph all sets are tried at once: a family of sets is a
mask too, in which bit s stands for the set s.
"""

from functools import cache
from itertools import combinations

from ..definition import Answer, Problem, Progress

ALL_AT_ONCE_VERTICES = 18


def solve(problem: Problem, progress: Progress) -> Answer:
    needs = _needs(problem)
    progress.stats["rows"] = len(needs)
    if problem.order <= ALL_AT_ONCE_VERTICES:
        best = _all_at_once(problem.order, needs, _mask(problem.forbidden))
    else:
        best = _one_by_one(problem, needs, progress)
    return Answer([v for v in range(problem.order) if best >> v & 1], best.bit_count())


def _needs(problem: Problem) -> set[int]:
    """The sets from each of which a valid set takes a vertex."""
    order, everything = problem.order, (1 << problem.order) - 1
    neighbours = list(map(_mask, problem.adjacency))
    balls = [1 << v for v in range(order)]
    pairs = list(combinations(range(order), 2))
    # A sensor tells two vertices apart if, for some radius up to k, it is in one ball of the two.
    differences = [balls[u] ^ balls[v] for u, v in pairs]
    for radius in range(problem.k):
        grown = []
        for ball, near, near_mask in zip(balls, problem.adjacency, neighbours, strict=True):
            ball |= near_mask
            for v in near if radius and ball != everything else ():
                ball |= balls[v]
            grown.append(ball)
        if grown == balls:
            break
        balls = grown
        differences = [
            d | balls[u] ^ balls[v] for d, (u, v) in zip(differences, pairs, strict=True)
        ]
    return {
        *differences,
        *(balls if problem.parameter.dominating else ()),
        *(1 << v for v in problem.required),
    }


def _one_by_one(problem: Problem, needs: set[int], progress: Progress) -> int:
    shortest_first = sorted(needs, key=int.bit_count)
    singles = [1 << v for v in problem.allowed]
    for size in range(len(singles)):
        progress.report_bound(size)
        for sensors in map(sum, combinations(singles, size)):
            if all(map(sensors.__and__, shortest_first)):
                return sensors
    return sum(singles)


def _all_at_once(order: int, needs: set[int], forbidden: int) -> int:
    meeting_low, meeting_high, of_size = _families(order)
    half, low = order // 2, len(meeting_low) - 1
    valid = ~(meeting_low[forbidden & low] | meeting_high[forbidden >> half])
    for need in needs:
        valid &= meeting_low[need & low] | meeting_high[need >> half]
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
