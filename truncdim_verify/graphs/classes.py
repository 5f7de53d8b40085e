"""Every graph of a class, once up to isomorphism, fewest vertices first.

What can be listed without nauty always is, so that the cases are the same on every machine.
"""

import math
import re
import shutil
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from functools import cache, partial
from importlib.util import find_spec
from subprocess import DEVNULL, PIPE, Popen
from typing import Any

from ..errors import InputError, LostWorkError
from . import blockwise, invariants
from .building import Graph, from_edges
from .codes import to_code
from .counting import connected_count, graph_count, least_cubic_count, tree_count
from .invariants import cyclomatic, is_connected, is_tree

ATLAS_VERTICES = 7
# Smaller trees are listed at once, and the same on every machine.
GENTREEG_VERTICES = 13
READ_CHARACTERS = 4096
NO_SUCH_GRAPH = ">E geng: impossible mine,maxe,mindeg,maxdeg values"


@dataclass(frozen=True)
class _Kind:
    contains: Callable[[Graph], bool]
    most_vertices: int
    geng_options: tuple[str, ...] = ()
    own_list: Callable[[int], Iterator[Graph]] | None = None
    count: Callable[[int], int] | None = None
    """Only a class that can be counted is narrowed, since a report says how many were left out."""
    least_count: Callable[[int], int] = lambda _: 1


@dataclass(frozen=True)
class Narrowing:
    """What all wanted graphs of one order have in common."""

    is_connected: bool
    is_bipartite: bool
    least_girth: float
    least_degree: int
    greatest_degree: int
    sizes: tuple[int, int]

    def geng_arguments(self, order: int) -> list[str]:
        flags = "c" * self.is_connected + "b" * self.is_bipartite
        flags += "t" * (self.least_girth > 3) + "f" * (self.least_girth > 4)
        flags += f"d{self.least_degree}" * (self.least_degree > 0)
        flags += f"D{self.greatest_degree}" * (self.greatest_degree < order - 1)
        # To geng, a greatest size of 0 means no limit, which merely lists too many.
        sizes = ["{}:{}".format(*self.sizes)] * (self.sizes != (0, math.comb(order, 2)))
        return [f"-{flags}"] * bool(flags) + [str(order), *sizes]


@dataclass(frozen=True)
class GraphClass:
    name: str
    orders: range

    def __post_init__(self) -> None:
        kind = CLASSES[self.name]
        if self.orders and not 1 <= self.orders[0] <= self.orders[-1] <= kind.most_vertices:
            raise InputError(f"{self.name} takes from 1 to {kind.most_vertices} vertices")
        if self.orders and self.orders[-1] > ATLAS_VERTICES and not kind.own_list:
            find_geng()

    def __contains__(self, graph: Graph) -> bool:
        return graph.order in self.orders and CLASSES[self.name].contains(graph)

    def _greatest_degree(self, order: int, narrowing: Callable[[int], Narrowing] | None) -> int:
        """The bound that gentreeg is to be given, or 0 if it is not to list these graphs."""
        are_large_trees = self.name == "trees" and order >= GENTREEG_VERTICES
        if not (are_large_trees and narrowing and find_nauty("gentreeg")):
            return 0
        degree = max(2, narrowing(order).greatest_degree)
        return degree if degree < order - 1 else 0

    def least_count(self, narrowing: Callable[[int], Narrowing] | None) -> int:
        """Of the graphs that `codes` lists. How many a narrowing leaves is not known."""
        kind, total = CLASSES[self.name], 0
        for order in self.orders:
            if kind.count is None:
                total += 0 if self._greatest_degree(order, narrowing) else kind.least_count(order)
                continue
            arguments = narrowing(order).geng_arguments(order) if narrowing else [str(order)]
            if arguments == [str(order)]:
                total += kind.count(order)
            elif arguments == ["-c", str(order)]:
                total += connected_count(order)
        return total

    def codes(
        self,
        narrowing: Callable[[int], Narrowing] | None = None,
        on_omitted: Callable[[int], None] = lambda _: None,
    ) -> Iterator[str]:
        """A narrowing for each order lets some graphs be left out. Their number is then given."""
        kind = CLASSES[self.name]
        for order in self.orders:
            if degree := self._greatest_degree(order, narrowing):
                listed = yield from _listed_trees(order, degree)
                on_omitted(tree_count(order) - listed)
            elif kind.own_list:
                yield from map(to_code, kind.own_list(order))
            elif order <= ATLAS_VERTICES:
                yield from map(to_code, filter(kind.contains, _atlas(order)))
            elif narrowing and kind.count:
                arguments = narrowing(order).geng_arguments(order)
                listed = yield from _nauty(find_geng(), *kind.geng_options, *arguments)
                on_omitted(kind.count(order) - listed)
            elif self.name != "cubic" or order % 2 == 0:
                yield from _nauty(find_geng(), *kind.geng_options, str(order))


def trees(order: int) -> Iterator[Graph]:
    import networkx as nx

    if order == 1:
        return iter([from_edges(1, ())])
    listed: Iterator[Any] = nx.nonisomorphic_trees(order)
    return map(Graph.from_networkx, listed)


def _atlas(order: int) -> Iterator[Graph]:
    import networkx as nx

    return (Graph.from_networkx(graph) for graph in nx.graph_atlas_g() if len(graph) == order)


Rooted = tuple[int, tuple["Rooted", ...]]
"""A rooted tree: its order, and its subtrees from the greatest down."""


def _unicyclic(order: int) -> Iterator[Graph]:
    """A ring of rooted trees, in the greatest of its rotations and reflections."""
    for ring in _sequences(order, (order - 1, ()), falling=False):
        turns = (way[at:] + way[:at] for way in (ring, ring[::-1]) for at in range(len(ring)))
        if len(ring) >= 3 and ring == max(turns):
            edges = [(v, (v + 1) % len(ring)) for v in range(len(ring))]
            placed = list(ring)
            for parent, (_, subtrees) in enumerate(placed):
                edges += ((parent, len(placed) + at) for at in range(len(subtrees)))
                placed += subtrees
            yield from_edges(order, edges)


def _sequences(total: int, greatest: Rooted, falling: bool) -> Iterator[tuple[Rooted, ...]]:
    """Rooted trees of `total` vertices in all. None passes `greatest`, the first, or with
    `falling` the one before it."""

    def after(left: int, bound: Rooted, is_first: bool) -> Iterator[tuple[Rooted, ...]]:
        if not left:
            yield ()
        for order in range(1, min(left, bound[0]) + 1):
            for tree in _rooted(order):
                if tree <= bound:
                    tighter = tree if falling or is_first else bound
                    yield from ((tree, *rest) for rest in after(left - order, tighter, False))

    return after(total, greatest, True)


@cache
def _rooted(order: int) -> list[Rooted]:
    return [(order, subtrees) for subtrees in _sequences(order - 1, (order, ()), falling=True)]


def _of_blocks(blocks: blockwise.Blocks, order: int) -> Iterator[Graph]:
    return (from_edges(order, edges) for edges in blockwise.graphs(blocks, order))


def _triangulated(order: int) -> Iterator[Graph]:
    blocks = blockwise.dissections(order, are_triangles=True) if order > 1 else blockwise.cliques(1)
    return (from_edges(order, block.edges) for block in blocks)


def find_nauty(program: str) -> str | None:
    wheel = find_spec("sage_wheels")
    bundled = [f"{at}/bin/{program}" for at in (wheel and wheel.submodule_search_locations) or ()]
    return next(filter(None, map(shutil.which, [program, f"nauty-{program}", *bundled])), None)


def _listed_trees(order: int, degree: int) -> Generator[str, None, int]:
    count, lines = 0, _nauty(find_nauty("gentreeg") or "", f"-D{degree}", "-p", str(order))
    for count, line in enumerate(lines, 1):  # noqa: B007
        parents = [int(word) - 1 for word in line.split()]
        yield to_code(from_edges(order, list(enumerate(parents))[1:]))
    return count


def find_geng() -> str:
    if found := find_nauty("geng"):
        return found
    raise InputError(
        f"listing graphs of more than {ATLAS_VERTICES} vertices needs nauty's geng: install nauty, "
        "or the extra [nauty] with pip install '.[nauty]' in a checkout"
    )


def _nauty(*command: str) -> Generator[str, None, int]:
    # Its closing line, and not its exit code, shows that the list is whole: a caller that ignores
    # SIGCHLD sees every exit code as 0.
    with Popen(command, stdin=DEVNULL, stdout=PIPE, stderr=PIPE, text=True) as geng:
        assert geng.stdout and geng.stderr
        count = 0
        try:
            while text := geng.stdout.read(READ_CHARACTERS) + geng.stdout.readline():
                lines = text.splitlines()
                count += len(lines)
                yield from lines
            said = geng.stderr.read()
        finally:
            geng.kill()
    is_whole = re.search(rf">Z {count} (graphs|trees) generated", said)
    if not (is_whole or said.startswith(NO_SUCH_GRAPH)):
        cause = said.strip()[-200:] or "it ended without a word, as when it is killed"
        raise LostWorkError(f"geng stopped after {count:,} graphs: {cause}")
    return count


def _connected_and(test: Callable[[Graph], bool]) -> Callable[[Graph], bool]:
    return lambda graph: is_connected(graph) and test(graph)


_is_cubic = _connected_and(lambda graph: all(len(near) == 3 for near in graph.adjacency))
_is_block_graph = _connected_and(invariants.is_block_graph)
_is_outerplanar = _connected_and(invariants.is_outerplanar)


def _is_maximal_outerplanar(graph: Graph) -> bool:
    return graph.edge_count >= 2 * graph.order - 3 and _is_outerplanar(graph)


CLASSES = {
    "trees": _Kind(is_tree, 40, own_list=trees, least_count=tree_count),
    "unicyclic": _Kind(lambda g: is_connected(g) and cyclomatic(g) == 1, 18, own_list=_unicyclic),
    "cacti": _Kind(invariants.is_cactus, 19, own_list=partial(_of_blocks, blockwise.cycles)),
    "block_graphs": _Kind(_is_block_graph, 19, own_list=partial(_of_blocks, blockwise.cliques)),
    "outerplanar": _Kind(_is_outerplanar, 15, own_list=partial(_of_blocks, blockwise.dissections)),
    "maximal_outerplanar": _Kind(_is_maximal_outerplanar, 19, own_list=_triangulated),
    "connected": _Kind(is_connected, 32, ("-c",), count=connected_count),
    "graphs": _Kind(lambda _: True, 32, count=graph_count),
    "cubic": _Kind(_is_cubic, 32, ("-c", "-d3", "-D3"), least_count=least_cubic_count),
}
