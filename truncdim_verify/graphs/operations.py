"""Graphs made from graphs. In a product, the pair (g, h) is the vertex g · order(H) + h."""

from collections.abc import Iterator
from itertools import chain, combinations, product
from math import comb

from ..definition import ball, edges_of
from ..errors import InputError
from .building import Edges, Graph, from_edges, require_room


def cartesian(G: Graph, H: Graph) -> Graph:
    require_room(G.order * H.order, _cartesian_size(G, H))
    return from_edges(G.order * H.order, _cartesian_edges(G, H))


def tensor(G: Graph, H: Graph) -> Graph:
    require_room(G.order * H.order, 2 * G.edge_count * H.edge_count)
    return from_edges(G.order * H.order, _tensor_edges(G, H))


def strong(G: Graph, H: Graph) -> Graph:
    require_room(G.order * H.order, _cartesian_size(G, H) + 2 * G.edge_count * H.edge_count)
    return from_edges(G.order * H.order, chain(_cartesian_edges(G, H), _tensor_edges(G, H)))


def lexicographic(G: Graph, H: Graph) -> Graph:
    n = H.order
    require_room(G.order * n, G.edge_count * n * n + G.order * H.edge_count)
    across = ((u * n + a, v * n + b) for u, v in _edges(G) for a, b in product(range(n), repeat=2))
    return from_edges(G.order * n, chain(across, _copies(H, G.order)))


def corona(G: Graph, H: Graph) -> Graph:
    n = H.order
    require_room(G.order * (1 + n), G.edge_count + G.order * (H.edge_count + n))
    spokes = ((v, G.order + v * n + a) for v in range(G.order) for a in range(n))
    return from_edges(G.order * (1 + n), chain(_edges(G), spokes, _copies(H, G.order, G.order)))


def union(G: Graph, H: Graph) -> Graph:
    require_room(G.order + H.order, G.edge_count + H.edge_count)
    return from_edges(G.order + H.order, chain(_edges(G), _copies(H, 1, G.order)))


def join(G: Graph, H: Graph) -> Graph:
    order = G.order + H.order
    require_room(order, G.edge_count + H.edge_count + G.order * H.order)
    across = product(range(G.order), range(G.order, order))
    return from_edges(order, chain(_edges(union(G, H)), across))


def complement(G: Graph) -> Graph:
    require_room(G.order, comb(G.order, 2) - G.edge_count)
    return from_edges(G.order, set(combinations(range(G.order), 2)).difference(_edges(G)))


def line_graph(G: Graph) -> Graph:
    require_room(G.edge_count, sum(comb(len(near), 2) for near in G.adjacency))
    at_vertex: list[list[int]] = [[] for _ in G.adjacency]
    for number, edge in enumerate(_edges(G)):
        for end in edge:
            at_vertex[end].append(number)
    return from_edges(G.edge_count, (pair for at in at_vertex for pair in combinations(at, 2)))


def subdivision(G: Graph) -> Graph:
    require_room(G.order + G.edge_count, 2 * G.edge_count)
    halves = ((end, middle) for middle, edge in enumerate(_edges(G), G.order) for end in edge)
    return from_edges(G.order + G.edge_count, halves)


def power(G: Graph, r: int) -> Graph:
    if r < 1:
        raise InputError("r must be at least 1")
    edges: list[tuple[int, int]] = []
    for u in range(G.order):
        edges += ((u, v) for v in ball(G.adjacency, u, r) if u < v)
        require_room(G.order, len(edges))
    return from_edges(G.order, edges)


def middle(G: Graph) -> Graph:
    halves, lines = subdivision(G), line_graph(G)
    require_room(halves.order, halves.edge_count + lines.edge_count)
    return from_edges(halves.order, chain(_edges(halves), _copies(lines, 1, G.order)))


def total_graph(G: Graph) -> Graph:
    between = middle(G)
    require_room(between.order, between.edge_count + G.edge_count)
    return from_edges(between.order, chain(_edges(between), _edges(G)))


def mycielski(G: Graph) -> Graph:
    n = G.order
    require_room(2 * n + 1, 3 * G.edge_count + n)
    shadows = ((n + u, v) for u in range(n) for v in G.adjacency[u])
    return from_edges(2 * n + 1, chain(_edges(G), shadows, ((n + u, 2 * n) for u in range(n))))


def rooted(G: Graph, H: Graph, root: int) -> Graph:
    n, [at] = H.order, H.indices([root])
    require_room(G.order * n, G.edge_count + G.order * H.edge_count)
    across = ((u * n + at, v * n + at) for u, v in _edges(G))
    return from_edges(G.order * n, chain(across, _copies(H, G.order)))


def copies(n: int, G: Graph) -> Graph:
    if n < 1:
        raise InputError("n must be at least 1")
    require_room(n * max(1, G.order), n * G.edge_count)
    return from_edges(n * G.order, _copies(G, n))


def add_edge(G: Graph, e: list[int]) -> Graph:
    return _toggled(G, e, is_edge=False)


def delete_edge(G: Graph, e: list[int]) -> Graph:
    return _toggled(G, e, is_edge=True)


def delete_vertex(G: Graph, v: int) -> Graph:
    """The other vertices keep their names."""
    [gone] = G.indices([v])
    left = [[w - (w > gone) for w in near if w != gone] for near in G.adjacency]
    return Graph([*G.names[:gone], *G.names[gone + 1 :]], left[:gone] + left[gone + 1 :])


def _toggled(G: Graph, e: list[int], is_edge: bool) -> Graph:
    if len(e) != 2 or e[0] == e[1]:
        raise InputError("an edge is a pair of different vertices, such as (0, 1)")
    u, v = G.indices(e)
    if (v in G.adjacency[u]) != is_edge:
        raise InputError(f"that is {'not an edge' if is_edge else 'an edge already'}")
    adjacency = list(G.adjacency)
    adjacency[u], adjacency[v] = sorted({*adjacency[u]} ^ {v}), sorted({*adjacency[v]} ^ {u})
    return Graph(G.names, adjacency)


def _edges(graph: Graph) -> Edges:
    return edges_of(graph.adjacency)


def _copies(graph: Graph, count: int, first: int = 0) -> Iterator[tuple[int, int]]:
    edges = _edges(graph)
    for start in (first + copy * graph.order for copy in range(count)):
        yield from ((start + u, start + v) for u, v in edges)


def _cartesian_size(G: Graph, H: Graph) -> int:
    return G.edge_count * H.order + G.order * H.edge_count


def _cartesian_edges(G: Graph, H: Graph) -> Edges:
    n = H.order
    across = ((u * n + a, v * n + a) for u, v in _edges(G) for a in range(n))
    return chain(across, _copies(H, G.order))


def _tensor_edges(G: Graph, H: Graph) -> Edges:
    n, arcs = H.order, [(a, b) for a, near in enumerate(H.adjacency) for b in near]
    return ((u * n + a, v * n + b) for u, v in _edges(G) for a, b in arcs)
