"""A small graph in the terminal."""

from collections.abc import Mapping

from ..definition import IndexedGraph, edges_of
from ..dp.rooting import root_forest

LARGEST_DRAWN = 80


def printable(value: object) -> str:
    """Control characters are spelled out, so that a name cannot steer a terminal or break XML."""
    text = str(value)
    return (
        text
        if text.isprintable()
        else "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
    )


def tree_lines(graph: IndexedGraph, notes: Mapping[int, str]) -> list[str]:
    """A spanning forest with a note beside some vertices, then any edges that it leaves out."""
    if graph.order > LARGEST_DRAWN:
        return [f"({graph.order:,} vertices are too many to draw here)"]
    forest = root_forest(graph.adjacency)
    parent, names = forest.parent, graph.names
    lines = []
    waiting = [(tree[0], "", "") for tree in reversed(forest.trees)]
    while waiting:
        vertex, branch, indent = waiting.pop()
        lines.append(f"{branch}{names[vertex]}  {notes.get(vertex, '')}".rstrip())
        children = sorted(v for v in graph.adjacency[vertex] if parent[v] == vertex)
        for child in reversed(children):
            fork, gap = ("└─ ", "   ") if child == children[-1] else ("├─ ", "│  ")
            waiting.append((child, indent + fork, indent + gap))
    others = [
        f"{names[u]}–{names[v]}"
        for u, v in edges_of(graph.adjacency)
        if parent[u] != v and parent[v] != u
    ]
    return [*lines, f"and the edges {', '.join(others)}"] if others else lines
