"""A quick way to accept a set on a large forest, where one sensor is enough for each pair.

Each sensor and each reading gets a random number. An item's *code* is the sum, over the sensors, of
the product of the two. Items with different codes have different readings, and only that is relied
on. So chance can send a valid set on to the full check, but never lets an invalid one pass.
"""

from collections.abc import Collection, Iterator
from itertools import chain
from typing import Any

import numpy as np

from .defining import Form
from .problem import Problem
from .table import FAR


def is_surely_valid(problem: Problem, sensors: Collection[int]) -> bool:
    """False says nothing: the set may be valid, or the problem not of this kind."""
    kind, table = problem.parameter.kind, problem.table
    is_covered = kind.form is Form.DISTANCES and problem.parameter.times == 1 and table.told is None
    if not is_covered or (kind.has_edges and table.pairs != "all") or not problem.graph.is_forest:
        return False
    random, readings = np.random.default_rng(0), table.readings[: problem.k + 1]
    weights = np.zeros(problem.order, np.uint64)
    weights[list(sensors)] = random.integers(2**64, size=len(sensors), dtype=np.uint64)
    factors = random.integers(2**64, size=len(table.readings), dtype=np.uint64)
    u, v = _ends(problem)
    codes: Any = np.uint64(0)
    is_reached: Any = table.reaching is None
    # Beyond so many distances, a search from each sensor is the cheaper way.
    spheres = zip(readings[: len(sensors)], _spheres(weights, u, v), strict=False)
    for distance, (reading, (of_vertices, of_edges)) in enumerate(spheres):
        sphere = np.concatenate([of_vertices] * kind.has_vertices + [of_edges] * kind.has_edges)
        codes = codes + sphere * (0 if reading == FAR else factors[reading])
        if reading in (table.reaching or ()):
            is_reached = is_reached | (sphere != 0)
        # Where each distance has a reading of its own, the nearer sensors may do by themselves.
        is_due = table.reads_distance and distance.bit_count() == 1
        if (is_due or distance == len(readings) - 1) and np.all(is_reached):
            one, other = (codes[u], codes[v]) if table.pairs == "adjacent" else _sorted_pairs(codes)
            if np.all(one != other):
                return True
        if not of_vertices.any():
            break
    return False


def _ends(problem: Problem) -> tuple[Any, Any]:
    """Of each edge."""
    tails = np.repeat(np.arange(problem.order), list(map(len, problem.adjacency)))
    heads = np.fromiter(chain.from_iterable(problem.adjacency), np.int64)
    return tails[tails < heads], heads[tails < heads]


def _spheres(weights: Any, u: Any, v: Any) -> Iterator[tuple[Any, Any]]:
    """For each distance from 0 on, the total weight that far from each vertex and each edge.

    An edge parts its tree in two. What lies d from u on its own side lies d + 1 from v.
    """
    sphere, behind_u, behind_v = weights, weights[u], weights[v]
    while True:
        yield sphere, behind_u + behind_v
        sphere = np.zeros_like(weights)
        np.add.at(sphere, v, behind_u)
        np.add.at(sphere, u, behind_v)
        behind_u, behind_v = sphere[u] - behind_v, sphere[v] - behind_u


def _sorted_pairs(codes: Any) -> tuple[Any, Any]:
    ordered = np.sort(codes)
    return ordered[:-1], ordered[1:]
