"""Rooted, ordered trees. One is the tuple of its children's trees, so a lone vertex is ()."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import product
from typing import Any

from ...definition import Adjacency
from ...solvers.trees.rooting import root_forest
from .case import Edge

Tree = tuple[Any, ...]
REPEATS = 4, 5, 6, 7, 8, 9, 10, 16, 17, 32, 33


def shape(tree: Tree) -> tuple[int, tuple[Edge, ...]]:
    """Vertices and edges come in preorder, so the root is 0 and children keep their order."""
    edges: list[Edge] = []
    waiting = [(0, child) for child in reversed(tree)]
    while waiting:
        parent, own = waiting.pop()
        edges.append((parent, len(edges) + 1))
        waiting += ((len(edges), child) for child in reversed(own))
    return len(edges) + 1, tuple(edges)


def tree_of(adjacency: Adjacency) -> Tree:
    """From vertex 0, with children in the order of the neighbours."""
    made: dict[int, Tree] = {}
    for vertex in reversed(root_forest(adjacency).trees[0]):
        made[vertex] = tuple(made[v] for v in adjacency[vertex] if v in made)
    return made[0]


def mirrored(tree: Tree) -> Tree:
    return tuple(map(mirrored, reversed(tree)))


def rooted_trees(order: int) -> Iterator[Tree]:
    """Once up to isomorphism, with smaller children first."""
    return _children(order - 1, 1, 0)


@cache
def _listed(order: int) -> list[Tree]:
    return list(rooted_trees(order))


def _children(total: int, least_order: int, least_at: int) -> Iterator[Tree]:
    """With `total` vertices in all, and no child before that place in the lists."""
    if not total:
        yield ()
    for order in range(least_order, total + 1):
        if order == total or 2 * order <= total:
            for at in range(least_at if order == least_order else 0, len(_listed(order))):
                rests = _children(total - order, order, at)
                yield from ((_listed(order)[at], *rest) for rest in rests)


def in_both_orders(order: int) -> Iterator[Tree]:
    for tree in rooted_trees(order):
        yield from dict.fromkeys([tree, mirrored(tree)])


def repeating(k: int) -> Iterator[Tree]:
    """One branch so many times that a small counter wraps; at the root, and below it."""
    legs: list[Tree] = [()]
    for _ in range(k + 1):
        legs.append((legs[-1],))
    branches = dict.fromkeys([*legs[:3], *legs[-2:], ((), ()), ((), ((),))])
    for at, (times, branch) in enumerate(product(REPEATS, branches)):
        hub = (branch,) * times
        yield [hub, (hub,), ((*hub, ()), ())][at % 3]


def rebuilt(tree: Tree, most: int) -> Iterator[Tree]:
    """With a part, or all that surrounds one, replaced by a tree of up to `most` vertices.

    A part is a vertex with its first children. Its own parts may take its place too.
    """
    spares = [x for order in range(1, most + 1) for x in in_both_orders(order)]
    for part, fill in _parts(tree):
        yield from map(fill, spares)
        yield from (fill(inner) for inner, _ in _parts(part))
        yield from (put(part) for x in spares for old, put in _parts(x) if not old)


def _parts(tree: Tree) -> Iterator[tuple[Tree, Callable[[Tree], Tree]]]:
    """Each with the way to make the whole tree with another in its place."""
    for at in range(len(tree) + 1):
        yield tree[:at], partial(lambda rest, new: (*new, *rest), tree[at:])
    for at, child in enumerate(tree):
        for part, fill in _parts(child):
            yield part, partial(lambda i, f, new: (*tree[:i], f(new), *tree[i + 1 :]), at, fill)
