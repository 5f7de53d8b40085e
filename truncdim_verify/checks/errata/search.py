"""Exhaustive comparison of the printed algorithm with brute force on small trees.

A tree is written as the depths of its vertices in preorder. Its vertices are numbered in that
order, so the root is 0 and an earlier child has a smaller number.
"""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from ...definition import DIM, F, Parameter, Problem, Progress, find_flaw
from ...errors import InputError
from ...graphs.building import from_edges
from ...solvers import brute
from ...solvers.trees.paper import Algorithm, Slip

Depths = tuple[int, ...]
Edges = tuple[tuple[int, int], ...]
SEARCHED_VERTICES = 8
SEARCHED_K = 4


def ordered_trees(order: int) -> list[Depths]:
    """Each rooted tree with this many vertices, once for each distinct order of the children."""
    trees: list[Depths] = [(0,)]
    for _ in range(order - 1):
        trees = [(*tree, depth) for tree in trees for depth in range(1, tree[-1] + 2)]
    return trees


def tree_edges(tree: Depths) -> Edges:
    """(parent, child) for each vertex but the root."""
    latest_at_depth = {}
    edges = []
    for vertex, depth in enumerate(tree):
        latest_at_depth[depth] = vertex
        if depth > 0:
            edges.append((latest_at_depth[depth - 1], vertex))
    return tuple(edges)


def deepest_first(tree: Depths) -> Depths:
    """The same rooted tree, its children in the order that gives the greatest depth sequence."""
    below: list[list[Depths]] = [[] for _ in tree]

    def subtree(vertex: int) -> Depths:
        return sum(sorted(below[vertex], reverse=True), (tree[vertex],))

    for parent, child in reversed(tree_edges(tree)):
        below[parent].append(subtree(child))
    return subtree(0)


class Case(NamedTuple):
    tree: Depths
    k: int
    parameter: Parameter


@dataclass(frozen=True)
class Failure:
    """A tree on which the algorithm gives the size `got`, or no set, for the optimum `expected`.

    `valid_set` says whether it gave a set that passes the checker.
    """

    order: int
    edges: Edges
    root: int
    k: int
    parameter: Parameter
    expected: int
    got: int | None
    valid_set: bool


def smallest_failure(
    slips: frozenset[Slip], max_vertices: int = SEARCHED_VERTICES, max_k: int = SEARCHED_K
) -> Failure | None:
    """The first wrong size or missing answer: fewest vertices, then least k, then f_k before dim_k.

    This covers every tree, root and order of children, which is all that f_k depends on. For
    dim_k the algorithm also re-roots the tree, and a former parent is then always the first child.
    """
    _check_positive(max_vertices=max_vertices, max_k=max_k)
    algorithms = {k: Algorithm(k, slips) for k in range(1, min(max_k, max_vertices) + 1)}
    for order in range(1, max_vertices + 1):
        trees = ordered_trees(order)
        for k in range(1, min(max_k, order) + 1):
            for parameter in (F, DIM):
                for tree in trees:
                    if failure := _failure(algorithms[k], tree, k, parameter):
                        return failure
    return None


def failure_on(slips: frozenset[Slip], case: Case) -> Failure | None:
    """None if the algorithm with these slips gives the right size."""
    return _failure(Algorithm(case.k, slips), *case)


def wrong_share(
    k: int,
    parameter: Parameter,
    max_vertices: int = 10,
    *,
    every_order: bool = False,
    slips: frozenset[Slip] = frozenset(Slip),
) -> tuple[int, int]:
    """On how many rooted trees the algorithm as printed is wrong, and how many there are.

    Each rooted tree counts once, with its deepest children first. With `every_order` it counts
    once for each distinct order of the children.
    """
    _check_positive(k=k, max_vertices=max_vertices)
    algorithm = Algorithm(k, slips)
    trees = [
        tree
        for order in range(1, max_vertices + 1)
        for tree in ordered_trees(order)
        if every_order or tree == deepest_first(tree)
    ]
    return sum(_failure(algorithm, tree, k, parameter) is not None for tree in trees), len(trees)


def _failure(algorithm: Algorithm, tree: Depths, k: int, parameter: Parameter) -> Failure | None:
    problem = Problem(from_edges(len(tree), tree_edges(tree)), k, parameter)
    expected = _optimum(deepest_first(tree), k, parameter)
    answer = algorithm.run(problem.adjacency, parameter == F)
    got = None if answer is None else answer.lower_bound
    if got == expected:
        return None
    valid_set = answer is not None and find_flaw(problem, answer.vertices) is None
    return Failure(len(tree), tree_edges(tree), 0, k, parameter, expected, got, valid_set)


@cache
def _optimum(tree: Depths, k: int, parameter: Parameter) -> int:
    graph = from_edges(len(tree), tree_edges(tree))
    return brute.solve(Problem(graph, k, parameter), Progress()).lower_bound


def _check_positive(**numbers: int) -> None:
    for name, number in numbers.items():
        if number < 1:
            raise InputError(f"{name} must be at least 1, not {number}")
