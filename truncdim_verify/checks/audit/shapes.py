"""The graphs that campaigns are made of, by family, each family small first."""

import random
from collections.abc import Iterable, Iterator
from typing import Any

import networkx as nx

from ...definition import IndexedGraph, edges_of
from ...graphs.classes import trees
from ..reduction.instance import Instance
from ..reduction.tree import indexed_tree, paper_range
from .case import Edge

Shape = tuple[int, tuple[Edge, ...]]

LARGEST_RANDOM_TREE = 300
LARGEST_RANDOM_GRAPH = 30
_SMALL_INSTANCES = (
    [(1, 2, 3)],
    [(1, 2, 3), (1, 2, 4)],
    [(4, 1, 2), (3, 1, 2)],
    [(1, 2, 4), (1, 3, 4), (1, 2, 5)],
    [(1, 3, 5), (2, 4, 6), (1, 4, 5), (2, 3, 5)],
    [(1, 2, 4), (1, 3, 4), (1, 2, 5), (1, 3, 5)],
)


def shuffled(shape: Shape, rng: random.Random) -> Shape:
    """With the vertices and edges in a random order, so that roots and orders of children vary."""
    order, edges = shape
    label = rng.sample(range(order), order)
    return order, tuple((label[u], label[v]) for u, v in rng.sample(edges, len(edges)))


def shape_of(graph: IndexedGraph) -> Shape:
    return graph.order, tuple(edges_of(graph.adjacency))


def _shape(graph: Any) -> Shape:
    return shape_of(IndexedGraph.from_networkx(graph))


def _with_legs(core: Shape, legs: Iterable[tuple[int, int]]) -> Shape:
    """Hang a path of each given length from each given vertex."""
    order, edges = core[0], list(core[1])
    for top, length in legs:
        for vertex in range(order, order + length):
            edges.append((top, vertex))
            top = vertex
        order += length
    return order, tuple(edges)


def _path(order: int) -> Shape:
    return _with_legs((1, ()), [(0, order - 1)])


def degenerate(forests: bool) -> list[Shape]:
    trees: list[Shape] = [(1, ()), (2, ((0, 1),))]
    return [(0, ()), *trees, (2, ()), (3, ()), (3, ((1, 2),))] if forests else trees


def all_trees(smallest: int, largest: int) -> Iterator[Shape]:
    for order in range(smallest, largest + 1):
        yield from map(shape_of, trees(order))


def other_small_graphs(largest: int) -> Iterator[Shape]:
    """All graphs that are not trees. networkx lists them up to 7 vertices."""
    for graph in nx.graph_atlas_g():
        if 1 < len(graph) <= largest and not nx.is_tree(graph):
            yield _shape(graph)


def structured(k: int) -> Iterator[tuple[str, Shape]]:
    """Lengths lie around k and its multiples, where off-by-one faults show."""
    for order in sorted({2 * k + 2, *range(3 * k + 1, 3 * k + 6), 4 * k + 5, 6 * k + 4, 6 * k + 5}):
        yield "paths", _path(order)
    for length in k - 1, k, k + 1, k + 2, 2 * k + 1, 2 * k + 2:
        yield "spiders", _with_legs(_path(1), [(0, length)] * 3)
        yield "spiders", _with_legs(_path(1), [(0, 1), (0, k), (0, k + 1), (0, length)])
        yield "brooms", _with_legs(_path(length + 1), [(0, 1)] * 3)
        yield "brooms", _with_legs(_path(length + 2), [(0, 1), (length + 1, 1)] * 2)
    yield "spiders", _with_legs(_path(1), [(0, length) for length in range(1, k + 3)])
    for gap, hair in (1, 1), (2, 1), (k + 1, 1), (1, k), (k, 2):
        spine = 3 * k + 6
        yield "caterpillars", _with_legs(_path(spine), [(v, hair) for v in range(0, spine, gap)])
    for children, height in (2, 3), (2, 4), (3, 3), (2, 5), (4, 3):
        yield "complete trees", _shape(nx.balanced_tree(children, height))
    for degree in 12, 20, 40, 70:
        yield "high degree", _with_legs(_path(1), [(0, 1)] * degree)
        yield "high degree", _with_legs(_path(1), [(0, 1 + i % (k + 1)) for i in range(degree)])


def random_tree(progress: float, k: int, rng: random.Random) -> Shape:
    """A random core with legs about k long. Sizes grow as `progress` goes from 0 to 1."""
    order = round(10 * (LARGEST_RANDOM_TREE / 10) ** progress**2) + rng.randrange(6)
    core_order = max(1, order // rng.choice([1, 2, k + 1, 2 * k + 2]))
    reach = rng.choice([2, 4, core_order])
    core = tuple((rng.randrange(max(0, v - reach), v), v) for v in range(1, core_order))
    legs, spare = [], order - core_order
    while spare:
        length = min(spare, max(1, rng.choice([1, 2, k - 1, k, k, k + 1, k + 1, k + 2, 2 * k + 1])))
        legs.append((rng.randrange(core_order), length))
        spare -= length
    return _with_legs((core_order, core), legs)


def random_graph(progress: float, rng: random.Random) -> Shape:
    order = 7 + round(progress * (LARGEST_RANDOM_GRAPH - 7))
    size = round(order * rng.choice([0.8, 1, 1.2, 1.5, 2.5]))
    return _shape(nx.gnm_random_graph(order, size, seed=rng))


def named_graphs() -> list[Shape]:
    cycles = map(nx.cycle_graph, range(7, 24, 2))
    others = nx.petersen_graph(), nx.wheel_graph(12), nx.hypercube_graph(4), nx.grid_2d_graph(4, 5)
    return list(map(_shape, [*cycles, *others]))


def reduction_trees() -> Iterator[tuple[Shape, int]]:
    for triples in _SMALL_INSTANCES:
        instance = Instance(tuple(triples))
        yield shape_of(indexed_tree(instance)), paper_range(instance)
