"""Turn what a reader found into a simple undirected graph, and keep count of what that drops."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..definition import IndexedGraph, adjacency_from_edges
from .limits import check_order


@dataclass
class LoadedGraph:
    graph: IndexedGraph
    format: str
    dropped: list[str]
    remarks: list[str]
    """Choices that the reader made and that the user should know of."""
    label: str = ""


def build_graph(
    format_name: str,
    names: Sequence[str],
    edges: Iterable[tuple[int, int]],
    *,
    directed: bool = False,
    weighted: bool = False,
    remarks: Iterable[str] = (),
) -> LoadedGraph:
    adjacency = adjacency_from_edges(check_order(len(names)), edges)
    loop_ends = repeated_ends = 0
    for vertex, neighbours in enumerate(adjacency):
        # A loop lists its vertex twice, so it shows as a repeat here too.
        if len(neighbours) > 1 and len(set(neighbours)) < len(neighbours):
            others = [v for v in neighbours if v != vertex]
            adjacency[vertex] = list(dict.fromkeys(others))
            loop_ends += len(neighbours) - len(others)
            repeated_ends += len(others) - len(adjacency[vertex])
    dropped = ["direction"] * directed + ["weights"] * weighted
    for ends, noun in ((loop_ends, "loop"), (repeated_ends, "repeated edge")):
        if ends:
            dropped.append(f"{ends // 2} {noun}{'s' * (ends > 2)}")
    return LoadedGraph(IndexedGraph(names, adjacency), format_name, dropped, list(remarks))


def numbered(order: int, first: int) -> list[str]:
    return list(map(str, range(first, first + order)))
