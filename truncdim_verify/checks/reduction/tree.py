"""The tree of section 3 of Gutkovich and Yeoh, its sets, and the way back to a matching.

The root is `u`. Triple i, from 1, has the spine `w_i_1` … `w_i_2k` below it. For its c-th element
a, the branch `x_i_c_1` … `x_i_c_(a+1)` hangs from `w_i_a`.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Hashable, Iterable
from typing import TYPE_CHECKING

from ...definition import IndexedGraph, adjacency_from_edges
from ...errors import InputError
from ...io.formats.limits import MAX_VERTICES
from .instance import Instance

if TYPE_CHECKING:
    import networkx as nx

ROOT = "u"


def spine_vertex(position: int, depth: int) -> str:
    return f"w_{position + 1}_{depth}"


def branch_vertex(position: int, place: int, step: int) -> str:
    return f"x_{position + 1}_{place + 1}_{step}"


def paper_range(instance: Instance) -> int:
    """The paper's k."""
    return 2 * instance.m + 2


def paper_tree(instance: Instance) -> nx.Graph[str]:
    """The paper's tree, with vertices named `u`, `w_i_j` and `x_i_c_j`."""
    return indexed_tree(instance).to_networkx()


def indexed_tree(instance: Instance) -> IndexedGraph:
    k = paper_range(instance)
    order = 1 + sum(2 * k + sum(triple) + 3 for triple in instance.triples)
    if order > MAX_VERTICES:
        raise InputError(
            f"the tree would have {order:,} vertices, more than the limit of {MAX_VERTICES:,}; "
            "--renumber may make it smaller"
        )
    index = {ROOT: 0}
    edges = []

    def hang(top: str, path: Iterable[str]) -> None:
        for name in path:
            index[name] = len(index)
            edges.append((index[top], index[name]))
            top = name

    for position, triple in enumerate(instance.triples):
        hang(ROOT, (spine_vertex(position, depth) for depth in range(1, 2 * k + 1)))
        for place, element in enumerate(triple):
            branch = (branch_vertex(position, place, step) for step in range(1, element + 2))
            hang(spine_vertex(position, element), branch)
    return IndexedGraph(list(index), adjacency_from_edges(order, edges))


def paper_set(instance: Instance, matched: Collection[int]) -> set[str]:
    """The middle of every spine, and the top of each unmatched one."""
    middles = {spine_vertex(position, paper_range(instance)) for position in range(instance.r)}
    return middles | {spine_vertex(p, 1) for p in range(instance.r) if p not in matched}


def sharper_set(instance: Instance, matched: Collection[int]) -> set[str]:
    """The paper's set, with one sensor in place of the two of the last unmatched spine."""
    k = paper_range(instance)
    last = max(set(range(instance.r)).difference(matched))
    pair = {spine_vertex(last, 1), spine_vertex(last, k)}
    return (paper_set(instance, matched) - pair) | {spine_vertex(last, k - 1)}


def subtree_of(name: Hashable) -> int:
    """The position of the triple to which a vertex other than the root belongs."""
    return int(str(name).split("_")[1]) - 1


def decode(sensors: Iterable[Hashable]) -> list[int]:
    """The positions of the triples whose subtrees hold exactly one sensor."""
    counts = Counter(subtree_of(name) for name in sensors if name != ROOT)
    return sorted(position for position, count in counts.items() if count == 1)
