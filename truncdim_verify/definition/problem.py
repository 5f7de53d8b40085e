"""What is asked: a graph, a range, a parameter, and where sensors must or cannot be."""

import hashlib
import marshal
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

from ..errors import InputError, UndecidedError
from .built_in import Kind
from .defining import Form, Range, range_to_json
from .graph import Adjacency, IndexedGraph, ball
from .parameter import DIM, USUAL_DEPTH, Parameter
from .table import Entries, Table

# Each row is taken for an item that its vertices reach.
_OF_ROWS = Table((1,), frozenset(), frozenset([1]), "none")


@dataclass(frozen=True)
class Problem:
    """A valid set holds every `required` vertex and no `forbidden` one. Both are sorted.

    Unless a test gives the parameter, engines get only problems for which `allowed` is valid.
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
    ) -> "Problem":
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
        return self.parameter.kind.form is not Form.GEODESICS or self.graph.component_count <= 1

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

    @cached_property
    def entries(self) -> Entries:
        """For each distance that occurs. `plain`, `brute` and certificates read just these."""
        return self.parameter.entries(self.range, self._greatest_distance())

    @cached_property
    def table(self) -> Table:
        kind = self.parameter.kind
        if kind.form is Form.ROWS:
            return _OF_ROWS
        depth = self.order if kind.is_built_in else self._greatest_distance()
        return self.parameter.table(self.range, depth)

    @cached_property
    def rows(self) -> list[tuple[int, ...]]:
        """Of a parameter that is given by them."""
        assert self.parameter.kind.form is Form.ROWS
        rows: list[tuple[int, ...]] = self.parameter.kind.evaluate(self.adjacency, self.range)
        return rows

    def passes(self, sensors: Iterable[int]) -> bool:
        """The test that gives the parameter."""
        assert self.parameter.kind.form is Form.TEST
        return bool(self.parameter.kind.evaluate(self.adjacency, self.range, list(sensors)))

    def _greatest_distance(self) -> int:
        """Or more. No two vertices are further apart than twice as far as a third is from any."""
        if self.k < USUAL_DEPTH:
            return self.k
        seen: set[int] = set()
        greatest = 0
        for centre in (vertex for vertex in range(self.order) if vertex not in seen):
            seen.update(component := ball(self.adjacency, centre, self.order))
            greatest = max(greatest, min(len(component), 2 * max(component.values())))
        return greatest

    @property
    def is_partition(self) -> bool:
        is_plain = self.parameter.times == 1 and self.parameter.kind.form is Form.DISTANCES
        return is_plain and self.table.is_partition

    @property
    def holes(self) -> int:
        """How many items may be left unreached, if it is a partition; otherwise 0."""
        return int(not self.parameter.must_reach and self.is_partition)

    @property
    def trivial_bound(self) -> int:
        """With no sensor all items look alike, and none is reached."""
        kind, graph = self.parameter.kind, self.graph
        items = self.order * kind.has_vertices + (kind.has_edges and graph.edge_count)
        has_pair = {"all": items > 1, "none": False}.get(kind.outline.pairs)
        if has_pair is None:
            has_pair = kind.has_vertices and graph.edge_count > 0
        has_row = has_pair or bool(items and self.parameter.must_reach)
        return max(len(self.required), self.parameter.times * has_row)

    @property
    def value_name(self) -> str:
        return self.parameter.value_name(self.range)

    def renamed(self, names: Sequence[Hashable]) -> "Problem":
        return replace(self, graph=IndexedGraph(names, self.adjacency))

    def plain(self) -> tuple[Any, ...]:
        """All but the names, in built-in types, which are by far the quickest to send.

        A user's table goes as its entries, so that an engine's worker runs none of their code.
        """
        parameter, kind = self.parameter, self.parameter.kind
        own = tuple(self.entries) if kind.has_table and not kind.is_built_in else None
        asked = kind.name, parameter.dominating, parameter.times, own
        return self.graph.adjacency, self.range, asked, self.required, self.forbidden

    @classmethod
    def from_plain(
        cls, plain: tuple[Any, ...], names: Any = None, recipe: Any = None, kind: Kind | None = None
    ) -> "Problem":
        """`kind` is needed for a user's parameter."""
        adjacency, k, (name, dominating, times, own), *conditions = plain
        if kind and own:
            kind = replace(kind, evaluate=partial(_sent_entries, k, Entries(*own)), role=repr(own))
        graph = IndexedGraph(names or range(len(adjacency)), adjacency, recipe)
        return cls(graph, k, Parameter(kind or name, dominating, times), *conditions)

    def digest(self) -> bytes:
        """Equal for equal problems, in any process, whatever the vertices are called."""
        # Later versions of marshal also write which objects are shared.
        return hashlib.sha256(marshal.dumps(self.plain(), 2)).digest()

    def to_json(self, briefly: bool = False) -> dict[str, Any]:
        """What is asked of the graph, in the keys that all stored files and reports use."""
        return {"k": range_to_json(self.range), **self.parameter.to_json(briefly)}


def _sent_entries(sent_range: Range, sent: Entries, k: Range, depth: int) -> Entries:
    if k != sent_range or depth > sent.depth:
        raise UndecidedError("this needs more of the parameter's table than its graph does")
    return sent
