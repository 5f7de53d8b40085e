"""Vertex cover and dominating set: the fewest vertices that meet every edge, or every ball."""

from __future__ import annotations

import random
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import combinations, count
from typing import TYPE_CHECKING, Any, Self

from ....definition import IndexedGraph, counted, edges_of, shortened
from ....errors import InputError
from ....graphs.building import from_edges, require_room
from ....graphs.classes import GraphClass
from ....graphs.codes import from_code
from ....io.formats import ReadOptions, graph_text, load_graphs
from .source import Source, Witness, meet_by_ilp, meet_by_sat

if TYPE_CHECKING:
    import networkx as nx

RANDOM_VERTICES = 7


@dataclass(frozen=True)
class _GraphInstance:
    """A graph on 0..order-1. `names` are those of its file, if it has one."""

    order: int
    edges: tuple[tuple[int, int], ...]
    optimum: int | None = field(default=None, compare=False)
    names: tuple[str, ...] | None = field(default=None, compare=False)
    remarks: tuple[str, ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        edges = {(min(edge), max(edge)) for edge in self.edges}
        object.__setattr__(self, "edges", tuple(sorted(edges)))
        if self.order < 1 or not all(0 <= u < v < self.order for u, v in edges):
            raise InputError("an instance needs a vertex, and edges only between its vertices")

    @classmethod
    def of(cls, graph: nx.Graph[Any]) -> Self:
        """From any networkx graph, with its vertices numbered in their order."""
        return cls(len(graph), tuple(edges_of(IndexedGraph.from_networkx(graph).adjacency)))

    @property
    def graph(self) -> nx.Graph[int]:
        return from_edges(self.order, self.edges).to_networkx()

    def rows(self) -> list[Collection[int]]:
        """A solution has a vertex of each."""
        raise NotImplementedError

    def smaller(self) -> Iterator[Self]:
        for gone in range(self.order if self.order > 1 else 0):
            edges = ((u - (u > gone), v - (v > gone)) for u, v in self.edges if gone not in (u, v))
            names = self.names and self.names[:gone] + self.names[gone + 1 :]
            yield type(self)(self.order - 1, tuple(edges), names=names)
        for at in range(len(self.edges)):
            yield type(self)(self.order, self.edges[:at] + self.edges[at + 1 :], names=self.names)

    def to_text(self) -> str:
        return graph_text(from_edges(self.order, self.edges), "pace")


class VertexCover(_GraphInstance):
    def rows(self) -> list[Collection[int]]:
        return list(self.edges)


class DominatingSet(_GraphInstance):
    def rows(self) -> list[Collection[int]]:
        return [[v, *near] for v, near in enumerate(from_edges(self.order, self.edges).adjacency)]


def _by_ilp(instance: _GraphInstance, ilp_solver: str | None) -> Witness | None:
    return meet_by_ilp(instance.rows(), ilp_solver)


def _by_sat(instance: _GraphInstance, _: str | None) -> Witness:
    return meet_by_sat(instance.rows())


def _value_of(instance: _GraphInstance, chosen: Witness) -> int | None:
    return None if any(map(set(chosen).isdisjoint, instance.rows())) else len(chosen)


def _keys(instance: _GraphInstance, chosen: Witness | None) -> dict[str, Any]:
    graph = {"vertices": instance.order, "edges": instance.edges, "names": instance.names}
    return {"graph": graph, "solution": chosen}


def _source(name: str, kind: type[_GraphInstance]) -> Source:
    def read(path: str, options: ReadOptions) -> Iterator[_GraphInstance | InputError]:
        for loaded in load_graphs(path, options):
            if isinstance(loaded, InputError):
                yield loaded
                continue
            if not loaded.graph.order:
                yield InputError("a graph with no vertex is no instance", source=loaded.label)
                continue
            graph, dropped = loaded.graph, [f"dropped {what}" for what in loaded.dropped]
            names, remarks = tuple(map(str, graph.names)), (*dropped, *loaded.remarks)
            yield kind(graph.order, tuple(edges_of(graph.adjacency)), None, names, remarks)

    def every(order: int, _: int | None) -> Iterator[_GraphInstance]:
        graphs = map(from_code, GraphClass("graphs", range(1, order + 1)).codes())
        return (kind(graph.order, tuple(edges_of(graph.adjacency))) for graph in graphs)

    def sample(order: int | None, _: int | None, rng: random.Random) -> Iterator[_GraphInstance]:
        order = order or RANDOM_VERTICES
        require_room(order, order * order // 2)
        densities = (rng.uniform(0.15, 0.7) for _ in count())
        pairs = list(combinations(range(order), 2))
        return (kind(order, tuple(e for e in pairs if rng.random() < p)) for p in densities)

    def describe(instance: _GraphInstance, chosen: Witness | None) -> list[str]:
        order, edges = instance.order, instance.edges
        lines = [
            f"a graph of {counted(order, 'vertex', 'vertices')} and {counted(len(edges), 'edge')}",
            f"edges: {shortened(f'{u}–{v}' for u, v in edges)}",
        ]
        if instance.names and instance.names != tuple(map(str, range(order))):
            lines.append(f"from 0, the vertices are the file's {shortened(instance.names)}")
        if chosen is not None:
            lines.append(f"a smallest {name.replace('-', ' ')}: {shortened(chosen)}")
        return lines

    methods = {"ilp": _by_ilp, "sat": _by_sat}
    ways = read, every, sample, methods, _value_of, _keys, describe
    return Source(name, kind, "optimum", "vertex or edge", ".gr", *ways)


VERTEX_COVER = _source("vertex-cover", VertexCover)
DOMINATING_SET = _source("dominating-set", DominatingSet)
