"""Numbers and properties of a graph. A distance or a cycle that does not exist is infinite."""

import math

from ..definition import ball
from ..errors import InputError
from .building import Graph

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
    import networkx as nx

    if G.is_forest:
        return math.inf
    _require_time(G)
    return nx.girth(G.to_networkx())  # type: ignore[no-any-return, unused-ignore]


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
    import networkx as nx

    return bool(nx.is_bipartite(G.to_networkx()))


def is_planar(G: Graph) -> bool:
    import networkx as nx

    return bool(nx.is_planar(G.to_networkx()))


def is_regular(G: Graph) -> bool:
    return min_degree(G) == max_degree(G)


def is_twin_free(G: Graph) -> bool:
    """No two vertices have the same neighbours, apart from each other."""
    closed = {frozenset([v, *near]) for v, near in enumerate(G.adjacency)}
    return len(closed) == G.order == len(set(map(frozenset, G.adjacency)))


INVARIANTS = (
    *(order, size, diameter, radius, girth, min_degree, max_degree, leaves, components, cyclomatic),
    *(is_connected, is_tree, is_bipartite, is_planar, is_regular, is_twin_free),
)
