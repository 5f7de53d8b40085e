"""The constraints of the definition, all of them."""

from collections.abc import Iterator
from itertools import combinations

from ...definition import Problem, ball


def constraints(problem: Problem) -> Iterator[list[int]]:
    """Lists of vertices. A set of allowed ones is valid exactly when it meets every list."""
    vertices, far = range(problem.order), problem.k + 1
    balls = [ball(problem.adjacency, v, problem.k) for v in vertices]
    allowed = problem.allowed
    yield from ([vertex] for vertex in problem.required)
    if problem.dominating:
        yield from ([s for s in allowed if s in near] for near in balls)
    distances = [[near.get(s, far) for s in vertices] for near in balls]
    for from_u, from_v in combinations(distances, 2):
        yield [s for s in allowed if from_u[s] != from_v[s]]
