"""The lists that a statement can run through. Vertices go by their names, which are numbers."""

from collections.abc import Callable, Iterable
from itertools import combinations, islice
from typing import Any

from ....definition import edges_of
from ....errors import InputError
from ....graphs.building import Graph
from ....graphs.classes import GraphClass
from ....graphs.codes import from_code

MAX_ITEMS = 100_000


class Vertex(int):
    """So that a report can give it the name that it has in the user's file."""


class Edge(list[Vertex]):
    """A pair that is the same either way round."""


def vertices(G: Graph) -> list[Vertex]:
    return limited(map(Vertex, G.names))  # type: ignore[arg-type]


def edges(G: Graph) -> list[Edge]:
    return _named(G, edges_of(G.adjacency))


def non_edges(G: Graph) -> list[Edge]:
    near = list(map(set, G.adjacency))
    return _named(G, ((u, v) for u, v in combinations(range(G.order), 2) if v not in near[u]))


def class_list(name: str) -> Callable[[int], list[Graph]]:
    def graphs(n: int) -> list[Graph]:
        return list(map(from_code, limited(GraphClass(name, range(n, n + 1)).codes())))

    return graphs


def _named(G: Graph, pairs: Iterable[tuple[int, int]]) -> list[Edge]:
    names: Any = G.names
    return limited(Edge([Vertex(names[u]), Vertex(names[v])]) for u, v in pairs)


def limited(items: Iterable[Any]) -> list[Any]:
    listed = list(islice(items, MAX_ITEMS + 1))
    if len(listed) > MAX_ITEMS:
        raise InputError(f"the list has more than the limit of {MAX_ITEMS:,} items")
    return listed
