"""Graphs whose nodes are declared by id, as in GML, GraphML and node-link JSON."""

from collections.abc import Sequence

from ....errors import InputError
from ..builder import Draft, LoadedGraph

WEIGHT_KEYS = frozenset({"weight", "value", "length", "dist", "distance", "cost", "capacity"})


class DeclaredGraph(Draft):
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
