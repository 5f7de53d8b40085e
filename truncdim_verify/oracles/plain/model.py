"""The constraints of the definition, all of them."""

from collections.abc import Iterator
from itertools import combinations

from ...definition import Problem, ball


def constraints(problem: Problem) -> Iterator[list[int]]:
    """Lists of vertices. A set is valid exactly when it meets every list."""
    vertices, far = range(problem.order), problem.k + 1
    balls = [ball(problem.adjacency, v, problem.k) for v in vertices]
    if problem.dominating:
        yield from map(list, balls)
    distances = [[near.get(s, far) for s in vertices] for near in balls]
    for from_u, from_v in combinations(distances, 2):
        yield [s for s in vertices if from_u[s] != from_v[s]]
