"""A small graph in the terminal."""

from collections.abc import Mapping

from ...definition import IndexedGraph
from ...solvers.trees.rooting import root_forest

LARGEST_DRAWN = 80


def printable(value: object) -> str:
    """Control characters are spelled out, so that a name cannot steer a terminal or break XML."""
    text = str(value)
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def tree_lines(graph: IndexedGraph, notes: Mapping[int, str]) -> list[str]:
    """A forest with a note beside some vertices. Any other graph is a list of neighbours."""
    if graph.order > LARGEST_DRAWN:
        return [f"({graph.order:,} vertices are too many to draw here)"]
    if not graph.is_forest:
        return _neighbour_lines(graph, notes)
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
    return lines


def _neighbour_lines(graph: IndexedGraph, notes: Mapping[int, str]) -> list[str]:
    lines = ["a graph with a cycle; each vertex with its neighbours:"]
    for vertex, near in enumerate(graph.adjacency):
        listed = ", ".join(str(graph.names[v]) for v in sorted(near)) or "none"
        lines.append(f"{graph.names[vertex]}: {listed}  {notes.get(vertex, '')}".rstrip())
    return lines
