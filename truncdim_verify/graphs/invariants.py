"""Numbers and properties of a graph. A distance or a cycle that does not exist is infinite."""

import math
from collections import Counter
from typing import Any

from ..definition import ball
from ..errors import InputError
from .building import Graph, from_edges
from .operations import join

# A search from every vertex visits about this many vertices and edges in a minute.
MAX_STEPS = 5 * 10**8


def order(G: Graph) -> int:
    return G.order


def size(G: Graph) -> int:
    return G.edge_count


def diameter(G: Graph) -> float:
    return max(_eccentricities(G))


def radius(G: Graph) -> float:
    return min(_eccentricities(G))


def _eccentricities(G: Graph) -> list[float]:
    if G.component_count != 1:
        return [math.inf if G.order else 0]
    _require_time(G)
    return [max(ball(G.adjacency, v, G.order).values()) for v in range(G.order)]


def girth(G: Graph) -> float:
    if G.is_forest:
        return math.inf
    _require_time(G)
    return _networkx("girth", G)  # type: ignore[no-any-return, unused-ignore]


def _require_time(G: Graph) -> None:
    if G.order * (G.order + 2 * G.edge_count) > MAX_STEPS:
        raise InputError("the graph is too large for a search from every vertex")


def min_degree(G: Graph) -> int:
    return min(map(len, G.adjacency), default=0)


def max_degree(G: Graph) -> int:
    return max(map(len, G.adjacency), default=0)


def leaves(G: Graph) -> int:
    return sum(len(near) == 1 for near in G.adjacency)


def components(G: Graph) -> int:
    return G.component_count


def cyclomatic(G: Graph) -> int:
    return G.edge_count - G.order + G.component_count


def is_connected(G: Graph) -> bool:
    return G.component_count == 1


def is_tree(G: Graph) -> bool:
    return is_connected(G) and G.is_forest


def is_bipartite(G: Graph) -> bool:
    return bool(_networkx("is_bipartite", G))


def is_planar(G: Graph) -> bool:
    return bool(_networkx("is_planar", G))


def is_regular(G: Graph) -> bool:
    return min_degree(G) == max_degree(G)


def is_twin_free(G: Graph) -> bool:
    """No two vertices have the same neighbours, apart from each other."""
    closed = {frozenset([v, *near]) for v, near in enumerate(G.adjacency)}
    return len(closed) == G.order == len(set(map(frozenset, G.adjacency)))


def is_open_twin_free(G: Graph) -> bool:
    return len(set(map(frozenset, G.adjacency))) == G.order


def degree(G: Graph, v: int) -> int:
    return len(G.adjacency[G.indices([v])[0]])


def supports(G: Graph) -> int:
    return len({near[0] for near in G.adjacency if len(near) == 1})


def strong_supports(G: Graph) -> int:
    """Vertices next to two or more leaves."""
    leaves_beside = Counter(near[0] for near in G.adjacency if len(near) == 1)
    return sum(count >= 2 for count in leaves_beside.values())


def with_degree(G: Graph, d: int) -> int:
    return sum(len(near) == d for near in G.adjacency)


def blocks(G: Graph) -> int:
    """A bridge is one, and a lone vertex is none."""
    return len(_blocks(G))


def exterior(G: Graph) -> int:
    """Vertices of degree 3 or more from which a bare path leads to a leaf."""
    ends = set()
    for previous, near in enumerate(G.adjacency):
        if len(near) == 1:
            vertex = near[0]
            while len(G.adjacency[vertex]) == 2:
                previous, vertex = vertex, sum(G.adjacency[vertex]) - previous
            ends.add(vertex)
    return sum(len(G.adjacency[vertex]) >= 3 for vertex in ends)


def clique(G: Graph) -> int:
    return int(_networkx("max_weight_clique", G, weight=None)[1])


def matching(G: Graph) -> int:
    return len(_networkx("max_weight_matching", G, maxcardinality=True))


def connectivity(G: Graph) -> int:
    return int(_networkx("node_connectivity", G)) if G.order > 1 else 0


def is_isomorphic(G: Graph, H: Graph) -> bool:
    return bool(_networkx("is_isomorphic", G, H.to_networkx()))


def is_outerplanar(G: Graph) -> bool:
    return is_planar(join(G, from_edges(1, ())))


def is_chordal(G: Graph) -> bool:
    return bool(_networkx("is_chordal", G))


def is_cactus(G: Graph) -> bool:
    return is_connected(G) and all(size <= order for order, size in _blocks(G))


def is_block_graph(G: Graph) -> bool:
    return all(size == math.comb(order, 2) for order, size in _blocks(G))


def _blocks(G: Graph) -> list[tuple[int, int]]:
    """The order and size of each."""
    blocks = _networkx("biconnected_component_edges", G)
    return [(len({end for edge in block for end in edge}), len(block)) for block in blocks]


def _networkx(function: str, G: Graph, *arguments: Any, **keywords: Any) -> Any:
    import networkx as nx

    try:
        return getattr(nx, function)(G.to_networkx(), *arguments, **keywords)
    except RecursionError:
        raise InputError("the graph is too large for this search") from None
