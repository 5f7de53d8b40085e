"""One question put to a subject."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ...definition import (
    DIM,
    IndexedGraph,
    Parameter,
    Problem,
    Range,
    adjacency_from_edges,
    check_range,
    infeasibility,
    range_to_json,
)
from ...errors import InputError
from ...io.formats.limits import check_order

if TYPE_CHECKING:
    import networkx as nx

Edge = tuple[int, int]

ONE_VERTEX, TWO_VERTICES = "at most one vertex", "at most two vertices"
NO_EDGE, DISCONNECTED = "no edge", "more than one component"
JOINS = "joins"
WITNESS = "proof"
"""The family of a tree that an attempt at a proof has given. It is smallest already."""


@dataclass(frozen=True)
class Case:
    """A graph on 0..order-1. The order of the edges is part of the case."""

    order: int
    edges: tuple[Edge, ...]
    k: Range
    parameter: Parameter = DIM
    family: str = ""
    recorded: int | None = None
    """The optimum according to the corpus, which the oracle must confirm."""
    position: int | None = field(default=None, compare=False)
    """Which graph of the user's file this is, or was shrunk from, counted from 1."""

    def graph(self, first: int = 0) -> IndexedGraph:
        names = range(first, first + self.order)
        return IndexedGraph(names, adjacency_from_edges(self.order, self.edges))

    def networkx_graph(self) -> nx.Graph[int]:
        import networkx as nx

        graph: nx.Graph[int] = nx.empty_graph(self.order)
        graph.add_edges_from(self.edges)
        return graph

    def problem(self, first: int = 0) -> Problem:
        return Problem(self.graph(first), self.k, self.parameter)

    @property
    def is_tree(self) -> bool:
        return len(self.edges) == self.order - 1 and self.graph().is_forest

    @property
    def has_answer(self) -> bool:
        if self.parameter.is_classical:
            return True
        return (problem := self.problem()).is_meaningful and not infeasibility(problem)

    @property
    def complexity(self) -> tuple[int, int, Range]:
        """What "smaller" means for cases."""
        return self.order, len(self.edges), self.k

    def oddities(self) -> list[str]:
        """What makes the case degenerate, the strongest statement first. Most have nothing."""
        found = {
            ONE_VERTEX: self.order <= 1,
            TWO_VERTICES: self.order <= 2,
            NO_EDGE: not self.edges,
            DISCONNECTED: self.graph().component_count > 1,
        }
        return [oddity for oddity, applies in found.items() if applies]

    def to_json(self, briefly: bool = False) -> dict[str, Any]:
        return {
            "k": range_to_json(self.k),
            **self.parameter.to_json(briefly),
            "vertices": self.order,
            "edges": [list(edge) for edge in self.edges],
            "family": self.family,
        }

    @classmethod
    def from_json(cls, record: Any, known: Iterable[Parameter] = ()) -> Case:
        match record:
            case {"vertices": int(order), "edges": list(edges), "k": k, "dominating": bool()}:
                family = str(record.get("family", ""))
                pairs, position = simple_edges(order, edges), record.get("position")
                asked = check_range(k), Parameter.from_json(record, known)
                return cls(order, pairs, *asked, family, position=position)
        raise InputError("expected a case with vertices, edges, k and dominating")


def simple_edges(order: int, pairs: list[Any]) -> tuple[Edge, ...]:
    """The pairs as edges, if they form a simple graph on 0..order-1."""
    if check_order(order) < 0:
        raise InputError("the number of vertices is negative")
    edges = []
    for pair in pairs:
        match pair:
            case [int(u), int(v)] if u != v and min(u, v) >= 0 and max(u, v) < order:
                edges.append((u, v))
            case _:
                raise InputError(f"{str(pair)[:40]} is not an edge on 0..{order - 1}")
    if len(set(map(frozenset, edges))) < len(edges):
        raise InputError("an edge is listed twice")
    return tuple(edges)
