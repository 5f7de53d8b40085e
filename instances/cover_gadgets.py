"""Reductions to `f_1` from set cover, and from its special cases vertex cover and dominating set.

Each thing to be covered is a pair of vertices, which only a choice that covers it tells apart.
Each pair and each choice is joined to a 4-cycle, whose two sensors mark it off from all the rest.
"""

from collections.abc import Hashable, Iterable, Mapping

import networkx as nx

from truncdim_verify.reduction import AtLeast, DominatingSet, SetCover, Target, VertexCover


def set_cover(instance: SetCover) -> Target:
    """Right."""
    return _marked(dict(enumerate(instance.sets)), instance.elements, instance.optimum)


def set_cover_without_last(instance: SetCover) -> Target:
    """Wrong: a loop stops one element early."""
    return _marked(dict(enumerate(instance.sets)), instance.elements[:-1], instance.optimum)


def vertex_cover(instance: VertexCover) -> Target:
    """Right."""
    edges = list(instance.graph.edges)
    return _marked(
        {v: [e for e in edges if v in e] for v in instance.graph}, edges, instance.optimum
    )


def vertex_cover_one_end(instance: VertexCover) -> Target:
    """Wrong: an edge is joined to its first end alone."""
    edges = list(instance.graph.edges)
    covers = {v: [e for e in edges if v == e[0]] for v in instance.graph}
    return _marked(covers, edges, instance.optimum)


def dominating_set(instance: DominatingSet) -> Target:
    """Right."""
    graph = instance.graph
    return _marked({v: [v, *graph[v]] for v in graph}, graph, instance.optimum)


def dominating_set_open(instance: DominatingSet) -> Target:
    """Wrong: a vertex does not dominate itself."""
    graph = instance.graph
    return _marked({v: graph[v] for v in graph}, graph, instance.optimum)


def _marked(
    covers: Mapping[Hashable, Iterable[Hashable]], things: Iterable[Hashable], optimum: int
) -> Target:
    graph: nx.Graph[str] = nx.Graph()
    groups = [[f"{x}", f"{x}'"] for x in things] + [[f"choice {choice}"] for choice in covers]
    lemmas = []
    for number, group in enumerate(groups):
        marker = [f"marker {number}{letter}" for letter in "abcd"]
        nx.add_cycle(graph, marker)
        graph.add_edges_from((u, v) for u in marker for v in group)
        lemmas.append(AtLeast(2, marker, name="marker"))
    for choice, covered in covers.items():
        graph.add_edges_from((f"choice {choice}", f"{x}") for x in covered if f"{x}" in graph)
    return Target(graph, 1, f_k=2 * len(groups) + optimum, lemmas=lemmas)
