"""Graphs whose nodes are declared by id, as in GML, GraphML and node-link JSON."""

from collections.abc import Sequence

from ....errors import InputError
from ..builder import LoadedGraph, build_graph

WEIGHT_KEYS = frozenset({"weight", "value", "length", "dist", "distance", "cost", "capacity"})


class DeclaredGraph:
    def __init__(self, format_name: str) -> None:
        self.format = format_name
        self.directed = self.weighted = False
        self.remarks: list[str] = []
        self._index: dict[str, int] = {}
        self._edges: list[tuple[str, str, int | None]] = []

    def add_node(self, node_id: str | None, line: int | None) -> None:
        if node_id is None:
            raise InputError("a node has no id", line=line)
        if node_id in self._index:
            raise InputError(f"two nodes have the id {node_id!r}", line=line)
        self._index[node_id] = len(self._index)

    def add_edge(self, source: str | None, target: str | None, line: int | None) -> None:
        if source is None or target is None:
            raise InputError("an edge needs a source and a target", line=line)
        self._edges.append((source, target, line))

    def finish(self, labels: Sequence[str | None] = ()) -> LoadedGraph:
        index = self._index
        for source, target, line in self._edges:
            for end in source, target:
                if end not in index:
                    raise InputError(f"an edge ends at {end!r}, which is not a node", line=line)
        names, remarks = names_from_labels(list(index), labels)
        return build_graph(
            self.format,
            names,
            ((index[source], index[target]) for source, target, _ in self._edges),
            directed=self.directed,
            weighted=self.weighted,
            remarks=self.remarks + remarks,
        )


def names_from_labels(ids: list[str], labels: Sequence[str | None]) -> tuple[list[str], list[str]]:
    """The labels if every node has one of its own. Otherwise the ids, with any remark on that."""
    names = [label for label in dict.fromkeys(labels) if label]
    if len(names) >= len(ids):
        return names, []
    return ids, ["some labels are missing or repeated, so ids are the names"] * bool(names)
