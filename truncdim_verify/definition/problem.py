"""What is asked: a graph, a range, a parameter, and where sensors must or cannot be."""

from __future__ import annotations

import hashlib
import marshal
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from ..errors import InputError
from .graph import Adjacency, IndexedGraph
from .parameter import DIM, Parameter, Range, range_to_json

_parameter = lru_cache(Parameter)


@dataclass(frozen=True)
class Problem:
    """A valid set holds every `required` vertex and no `forbidden` one. Both are sorted.

    Engines are given only problems that have a valid set, so `allowed` is one.
    """

    graph: IndexedGraph
    range: Range
    parameter: Parameter = DIM
    required: tuple[int, ...] = ()
    forbidden: tuple[int, ...] = ()

    @classmethod
    def of(
        cls,
        graph: IndexedGraph,
        k: Range | None,
        parameter: Parameter = DIM,
        require: Iterable[Hashable] = (),
        forbid: Iterable[Hashable] = (),
    ) -> Problem:
        """From what a user gives. An unknown name is an error, and so is one that is in both."""
        if isinstance(require, str) or isinstance(forbid, str):
            raise InputError("required and forbidden vertices are given as a list, not as text")
        named = list(require), list(forbid)
        must, cannot = (tuple(graph.indices(names)) if names else () for names in named)
        if both := set(must).intersection(cannot):
            raise InputError(f"{graph.names[min(both)]!r} is both required and forbidden")
        problem = cls(graph, parameter.checked_range(k), parameter, must, cannot)
        if not problem.is_meaningful:
            raise InputError(f"{parameter.name} needs a connected graph")
        return problem

    @property
    def is_meaningful(self) -> bool:
        return self.parameter.name != "strong" or self.graph.component_count <= 1

    @property
    def adjacency(self) -> Adjacency:
        return self.graph.adjacency

    @property
    def order(self) -> int:
        return len(self.graph.adjacency)

    @property
    def k(self) -> int:
        """No distance reaches n, so all ranges from n up, infinity too, ask the same."""
        return int(min(self.range, self.order or 1))

    @property
    def has_conditions(self) -> bool:
        return bool(self.required or self.forbidden)

    @property
    def allowed(self) -> Sequence[int]:
        """The vertices that may hold a sensor."""
        vertices = range(self.order)
        return sorted(set(vertices).difference(self.forbidden)) if self.forbidden else vertices

    @property
    def trivial_bound(self) -> int:
        """With no sensor all items look alike, and none is reached."""
        kind, graph = self.parameter.kind, self.graph
        items = self.order * kind.has_vertices + (kind.has_edges and graph.edge_count)
        has_pair = graph.edge_count > 0 if kind.adjacent_only else items > 1
        has_row = has_pair or bool(items and self.parameter.reach)
        return max(len(self.required), self.parameter.times * has_row)

    @property
    def value_name(self) -> str:
        return self.parameter.value_name(self.range)

    def renamed(self, names: Sequence[Hashable]) -> Problem:
        return replace(self, graph=IndexedGraph(names, self.adjacency))

    def plain(self) -> tuple[Any, ...]:
        """All but the names, in built-in types, which are by far the quickest to send."""
        asked = self.parameter.name, self.parameter.dominating, self.parameter.times
        return self.graph.adjacency, self.range, asked, self.required, self.forbidden

    @classmethod
    def from_plain(cls, plain: tuple[Any, ...], names: Any = None, recipe: Any = None) -> Problem:
        adjacency, k, asked, *conditions = plain
        graph = IndexedGraph(names or range(len(adjacency)), adjacency, recipe)
        return cls(graph, k, _parameter(*asked), *conditions)

    def digest(self) -> bytes:
        """Equal for equal problems, in any process, whatever the vertices are called."""
        # Later versions of marshal also write which objects are shared.
        return hashlib.sha256(marshal.dumps(self.plain(), 2)).digest()

    def to_json(self, briefly: bool = False) -> dict[str, Any]:
        """What is asked of the graph, in the keys that all stored files and reports use."""
        return {"k": range_to_json(self.range), **self.parameter.to_json(briefly)}
