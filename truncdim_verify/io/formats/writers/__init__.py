"""Graphs as text, in forms that the readers take back unchanged."""

import csv
import io
import json
from collections.abc import Callable
from functools import partial
from pathlib import PurePath

from ....definition import IndexedGraph, edges_of
from ....errors import InputError


def graph_text(graph: IndexedGraph, format_name: str) -> str:
    if format_name not in WRITERS:
        raise InputError(f"cannot write {format_name!r}; choose from {', '.join(WRITERS)}")
    return WRITERS[format_name](graph)


def format_for(path: str) -> str:
    """The format that a file's extension asks for."""
    suffix = PurePath(path).suffix.lower()
    if suffix not in _SUFFIXES:
        raise InputError(f"the extension must be one of {', '.join(_SUFFIXES)}", source=path)
    return _SUFFIXES[suffix]


def suffix_for(format_name: str) -> str:
    return next(suffix for suffix, name in _SUFFIXES.items() if name == format_name)


def _numbered(graph: IndexedGraph, kind: str, prefix: str) -> str:
    edges = "".join(f"{prefix}{u + 1} {v + 1}\n" for u, v in edges_of(graph.adjacency))
    return f"p {kind} {graph.order} {graph.edge_count}\n{edges}"


def _rows(graph: IndexedGraph, *padding: str) -> list[list[str]]:
    names = [str(name) for name in graph.names]
    isolated = [[names[v], *padding] for v, near in enumerate(graph.adjacency) if not near]
    return [[names[u], names[v]] for u, v in edges_of(graph.adjacency)] + isolated


def _table(rows: list[list[str]], delimiter: str) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(rows)
    return text.getvalue()


def _node_link(graph: IndexedGraph) -> str:
    names = [str(name) for name in graph.names]
    edges = [{"source": names[u], "target": names[v]} for u, v in edges_of(graph.adjacency)]
    nodes = [{"id": name} for name in names]
    return json.dumps({"directed": False, "nodes": nodes, "edges": edges}) + "\n"


def _through_networkx(format_name: str, graph: IndexedGraph) -> str:
    import networkx as nx

    named = IndexedGraph([str(name) for name in graph.names], graph.adjacency).to_networkx()
    if format_name == "graphml":
        return "\n".join(nx.generate_graphml(named)) + "\n"
    if format_name == "gml":
        return "\n".join(nx.generate_gml(named)) + "\n"
    encode = nx.to_graph6_bytes if format_name == "graph6" else nx.to_sparse6_bytes
    # sparse6 would sort the vertices by name.
    return bytes(encode(nx.convert_node_labels_to_integers(named), header=False)).decode()


WRITERS: dict[str, Callable[[IndexedGraph], str]] = {
    "pace": lambda graph: _numbered(graph, "tw", ""),
    "dimacs": lambda graph: _numbered(graph, "edge", "e "),
    "edgelist": lambda graph: _table(_rows(graph), " "),
    "csv": lambda graph: _table([["source", "target"], *_rows(graph, "")], ","),
    **{x: partial(_through_networkx, x) for x in ("graph6", "sparse6", "gml", "graphml")},
    "json": _node_link,
}
_SUFFIXES = {
    ".csv": "csv",
    ".edges": "edgelist",
    ".txt": "edgelist",
    ".gml": "gml",
    ".graphml": "graphml",
    ".json": "json",
    ".gr": "pace",
    ".col": "dimacs",
    ".g6": "graph6",
    ".s6": "sparse6",
}
