"""Make a graph on 0..n-1, unless it is too large to be meant."""

from collections.abc import Iterable

from ..definition import IndexedGraph, adjacency_from_edges
from ..errors import InputError

Graph = IndexedGraph
Edges = Iterable[tuple[int, int]]

MAX_ORDER, MAX_SIZE = 250_000, 2_500_000


def require_room(order: int, size: int = 0) -> None:
    """Called with the counts before anything is built, so that a refusal is quick."""
    for count, limit, what in (order, MAX_ORDER, "vertices"), (size, MAX_SIZE, "edges"):
        if count > limit:
            raise InputError(f"the graph would have more than the limit of {limit:,} {what}")


def from_edges(order: int, edges: Edges) -> Graph:
    """An edge may be given twice, and in either direction."""
    distinct = {(u, v) if u < v else (v, u) for u, v in edges}
    return Graph(range(order), adjacency_from_edges(order, sorted(distinct)))
