"""Turn what a reader found into a simple undirected graph, and keep count of what that drops."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain

from ...definition import IndexedGraph, adjacency_from_edges
from ...errors import InputError
from .limits import check_order

VERTEX_ATTRIBUTES = "vertex attributes"
WEIGHT_KEYS = frozenset({"weight", "value", "length", "dist", "distance", "cost", "capacity"})


@dataclass
class LoadedGraph:
    graph: IndexedGraph
    format: str
    dropped: list[str]
    remarks: list[str]
    """Choices that the reader made and that the user should know of."""
    label: str = ""

    def drop(self, *things: str) -> None:
        self.dropped = list(dict.fromkeys([*self.dropped, *things]))


@dataclass
class Draft:
    """What a reader has found so far."""

    format: str
    edges: list[tuple[int, int]] = field(default_factory=list)
    directed: bool = False
    weighted: bool = False
    has_vertex_attributes: bool = False
    remarks: list[str] = field(default_factory=list)

    def named(self, names: Sequence[str]) -> LoadedGraph:
        adjacency = adjacency_from_edges(check_order(len(names)), self.edges)
        loop_ends = repeated_ends = 0
        for vertex, neighbours in enumerate(adjacency):
            # A loop lists its vertex twice, so it shows as a repeat here too.
            if len(neighbours) > 1 and len(set(neighbours)) < len(neighbours):
                others = [v for v in neighbours if v != vertex]
                adjacency[vertex] = list(dict.fromkeys(others))
                loop_ends += len(neighbours) - len(others)
                repeated_ends += len(others) - len(adjacency[vertex])
        dropped = ["direction"] * self.directed + ["weights"] * self.weighted
        dropped += [VERTEX_ATTRIBUTES] * self.has_vertex_attributes
        for ends, noun in ((loop_ends, "loop"), (repeated_ends, "repeated edge")):
            if ends:
                dropped.append(f"{ends // 2} {noun}{'s' * (ends > 2)}")
        return LoadedGraph(IndexedGraph(names, adjacency), self.format, dropped, list(self.remarks))

    def labelled(self, ids: list[str], labels: Sequence[str | None]) -> LoadedGraph:
        """The labels are the names if every vertex has one of its own."""
        names = [label for label in dict.fromkeys(labels) if label]
        if 0 < len(names) < len(ids):
            self.remarks.append("some labels are missing or repeated, so ids are the names")
            self.has_vertex_attributes = True
        return self.named(ids if len(names) < len(ids) else names)


def numbered(order: int, first: int) -> list[str]:
    return list(map(str, range(first, first + order)))


def edges_of_arcs(arcs: list[tuple[int, int]]) -> tuple[list[tuple[int, int]], bool]:
    """A matrix's entries with each mirrored pair once, and whether any entry has no mirror."""
    present = set(arcs)
    edges = [(u, v) for u, v in arcs if u <= v or (v, u) not in present]
    return edges, any((v, u) not in present for u, v in arcs)


def graph_of_lists(
    format_name: str, lists: Mapping[str, Sequence[str]], weighted: bool = False
) -> LoadedGraph:
    """The graph in which each name has these neighbours. An edge may be listed at either end."""
    names = list(dict.fromkeys(chain(lists, *lists.values())))
    index = {name: at for at, name in enumerate(names)}
    arcs = [(index[u], index[v]) for u, neighbours in lists.items() for v in neighbours]
    edges, one_sided = edges_of_arcs(arcs)
    # With each edge at one end only, the lists are as likely to be undirected.
    directed = one_sided and len(edges) < len(arcs)
    return Draft(format_name, edges, directed, weighted).named(names)


def are_mutual(lists: Mapping[str, Sequence[str]]) -> bool:
    """Is this a simple graph with each edge listed at both ends? That is seldom an accident."""
    if not all(v in lists and v != u for u, neighbours in lists.items() for v in neighbours):
        return False
    arcs = {(u, v) for u, neighbours in lists.items() for v in neighbours}
    return 0 < len(arcs) == sum(map(len, lists.values())) and all((v, u) in arcs for u, v in arcs)


class DeclaredGraph(Draft):
    """Its nodes are declared by id, as in GML, GraphML and node-link JSON."""

    def __init__(self, format_name: str) -> None:
        super().__init__(format_name)
        self._index: dict[str, int] = {}
        self._ends: list[tuple[str, str, int | None]] = []

    def add_node(self, node_id: str | None, line: int | None) -> None:
        if node_id is None:
            raise InputError("a node has no id", line=line)
        if node_id in self._index:
            raise InputError(f"two nodes have the id {node_id!r}", line=line)
        self._index[node_id] = len(self._index)

    def add_edge(self, source: str | None, target: str | None, line: int | None) -> None:
        if source is None or target is None:
            raise InputError("an edge needs a source and a target", line=line)
        self._ends.append((source, target, line))

    def finish(self, labels: Sequence[str | None] = ()) -> LoadedGraph:
        index = self._index
        for source, target, line in self._ends:
            for end in source, target:
                if end not in index:
                    raise InputError(f"an edge ends at {end!r}, which is not a node", line=line)
            self.edges.append((index[source], index[target]))
        return self.labelled(list(index), labels)
