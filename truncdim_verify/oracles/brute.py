"""The engine `brute`: try every set, smallest first. It shares nothing with any other engine."""

from itertools import combinations

from ..definition import Answer, Problem, Progress


def solve(problem: Problem, progress: Progress) -> Answer:
    order, far = problem.order, problem.k + 1
    if order == 0:
        return Answer([], 0)
    distances = _truncated_distances(problem)
    # To dominate is to tell every vertex from an imaginary one that no sensor reaches.
    if problem.dominating:
        distances = [[*row, far] for row in distances]
    to_tell_apart = len(distances[0])
    if to_tell_apart == 1:
        return Answer([], 0)
    for size in range(1, order):
        progress.report_bound(size)
        for sensors in combinations(range(order), size):
            vectors = zip(*(distances[sensor] for sensor in sensors), strict=True)
            if len(set(vectors)) == to_tell_apart:
                return Answer(sensors, size)
    return Answer(range(order), order)


def _truncated_distances(problem: Problem) -> list[list[int]]:
    """Floyd–Warshall, started from k + 1 in place of infinity."""
    vertices = range(problem.order)
    distances = [[problem.k + 1] * problem.order for _ in vertices]
    for u in vertices:
        distances[u][u] = 0
        for v in problem.adjacency[u]:
            distances[u][v] = 1
    for via in vertices:
        for u in vertices:
            first_leg = distances[u][via]
            distances[u] = [
                min(direct, first_leg + second_leg)
                for direct, second_leg in zip(distances[u], distances[via], strict=True)
            ]
    return distances
