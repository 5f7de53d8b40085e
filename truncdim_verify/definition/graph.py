"""Simple undirected graphs on the vertices 0..n-1, with the user's names beside them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..errors import InputError

if TYPE_CHECKING:
    import networkx as nx

Adjacency = list[list[int]]


def adjacency_from_edges(order: int, edges: Iterable[tuple[int, int]]) -> Adjacency:
    """Neighbour lists for edges that are distinct and are not loops."""
    adjacency: Adjacency = [[] for _ in range(order)]
    for u, v in edges:
        adjacency[u].append(v)
        adjacency[v].append(u)
    return adjacency


def edges_of(adjacency: Adjacency) -> list[tuple[int, int]]:
    """Each edge once, its smaller end first."""
    return [(u, v) for u, neighbours in enumerate(adjacency) for v in neighbours if u < v]


def ball(adjacency: Adjacency, centre: int, radius: int) -> dict[int, int]:
    """The distance to each vertex within `radius` of `centre`, nearest first."""
    distances = {centre: 0}
    frontier = [centre]
    for distance in range(1, radius + 1):
        reached = []
        for u in frontier:
            for v in adjacency[u]:
                if v not in distances:
                    distances[v] = distance
                    reached.append(v)
        if not reached:
            break
        frontier = reached
    return distances


@dataclass(frozen=True)
class IndexedGraph:
    """Vertex i is called `names[i]`. Engines see the numbers alone."""

    names: Sequence[Hashable]
    adjacency: Adjacency
    recipe: tuple[str, Sequence[Any]] | None = field(default=None, compare=False, repr=False)
    """The family or operation that made it, with its arguments, from which its cell is found."""

    @classmethod
    def from_networkx(cls, graph: nx.Graph[Any]) -> IndexedGraph:
        """The simple undirected graph under any networkx graph."""
        if not hasattr(graph, "is_directed"):
            raise InputError(f"expected a networkx graph, not {type(graph).__name__}")
        if graph.is_directed():
            graph = graph.to_undirected(as_view=True)
        index = {name: i for i, name in enumerate(graph)}
        adjacency: Adjacency = [[]] * len(index)
        for name, neighbours in graph.adjacency():
            near = adjacency[index[name]] = sorted(map(index.__getitem__, neighbours))
            if name in neighbours:
                near.remove(index[name])
        return cls(list(index), adjacency, getattr(graph, "truncdim_recipe", None))

    def to_networkx(self) -> nx.Graph[Any]:
        import networkx as nx

        graph: nx.Graph[Any] = nx.Graph()
        graph.add_nodes_from(self.names)
        graph.add_edges_from((self.names[u], self.names[v]) for u, v in edges_of(self.adjacency))
        # Not in `graph.graph`, which networkx's writers would try to write.
        vars(graph).update({"truncdim_recipe": self.recipe} if self.recipe else {})
        return graph

    @property
    def order(self) -> int:
        return len(self.adjacency)

    @cached_property
    def edge_count(self) -> int:
        return sum(map(len, self.adjacency)) // 2

    @cached_property
    def component_count(self) -> int:
        seen = bytearray(self.order)
        count = 0
        for root in range(self.order):
            if seen[root]:
                continue
            count += 1
            seen[root] = True
            component = [root]
            for u in component:
                for v in self.adjacency[u]:
                    if not seen[v]:
                        seen[v] = True
                        component.append(v)
        return count

    @property
    def is_forest(self) -> bool:
        # The count spares most large networks a search, which no time limit covers.
        if self.edge_count > self.order:
            return False
        return self.edge_count == self.order - self.component_count

    def text_names(self) -> list[str]:
        """The names as they go into a file."""
        names = list(map(str, self.names))
        if len(set(names)) < len(names):
            raise InputError("two vertices have the same name when written as text")
        return names

    def indices(self, vertices: Iterable[Hashable]) -> list[int]:
        """The numbers of these named vertices. An unknown name is an error."""
        index = {name: i for i, name in enumerate(self.names)}
        try:
            return sorted({index[vertex] for vertex in vertices})
        except KeyError as unknown:
            raise InputError(f"the graph has no vertex {unknown.args[0]!r}") from None
