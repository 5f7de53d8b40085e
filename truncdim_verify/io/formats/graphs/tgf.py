"""The Trivial Graph Format: `id label` for each node, a line `#`, then `id id label` for edges."""

import re
from collections.abc import Iterator

from ..builder import DeclaredGraph, LoadedGraph, numbered
from ..names import kind_of
from ..source import Source

_DIVIDER = re.compile(r"^[ \t]*#[ \t]*$", re.MULTILINE)


def recognises(source: Source) -> bool:
    """In an edge list a bare `#` is a comment, so the nodes above it must be those used below."""
    parts = _DIVIDER.split(source.text, maxsplit=2) if "#" in source.text else []
    if len(parts) != 2 or any(re.search(r"^\s*[#%]", part, re.MULTILINE) for part in parts):
        return False
    nodes, edges = ([line.split() for line in part.split("\n") if line.strip()] for part in parts)
    ids = {node[0] for node in nodes}
    if not nodes or len(ids) < len(nodes) or any(len(edge) < 2 for edge in edges):
        return False
    if source.suffix == ".tgf":
        return True
    if any(re.search("[,;|]", name) for name in ids) or _may_be_edges(nodes, edges):
        return False
    ends = {end for edge in edges for end in edge[:2]}
    labels = {node[1] for node in nodes if len(node) > 1 and node[1] != node[0]}
    # Writers count the ids from 1, whatever the labels are.
    is_counted = [node[0] for node in nodes] == numbered(len(nodes), 1) and len(nodes) > 2
    are_labels = labels.isdisjoint(ids) or [" ".join(n[1:]) for n in nodes] == numbered(len(ids), 0)
    if is_counted and are_labels and ends and ends <= ids:
        return True
    # Labels that are ids, or numbers, make the lines above edges.
    if not labels.isdisjoint(ids | ends) or (labels and all(map(str.isdigit, labels))):
        return False
    words_for_numbers = bool(labels) and all(map(str.isdigit, ids | ends))
    return words_for_numbers or (ends <= ids and bool(ends or not labels))


def _may_be_edges(nodes: list[list[str]], edges: list[list[str]]) -> bool:
    """Spokes above a rim: pairs of numbers, or of symbols. Labels that count from 0 are TGF's."""
    if any(len(row) != 2 for row in nodes + edges):
        return False
    ids, labels = ([node[at] for node in nodes] for at in (0, 1))
    if all(map(str.isdigit, ids)):
        return all(map(str.isdigit, labels)) and labels not in (ids, numbered(len(ids), 0))
    return labels != ids and "word" not in map(kind_of, labels)


def read(source: Source) -> Iterator[LoadedGraph]:
    graph = DeclaredGraph("tgf")
    labels: list[str | None] = []
    among_edges = False
    for number, line in source.lines():
        first, *rest = line.split(maxsplit=1 + among_edges)
        if line.startswith("#"):
            among_edges |= line == "#"
        elif among_edges:
            graph.add_edge(first, rest[0] if rest else None, number)
            graph.weighted |= len(rest) > 1
        else:
            graph.add_node(first, number)
            labels.append(rest[0].strip('"') if rest else None)
    yield graph.finish(labels)
