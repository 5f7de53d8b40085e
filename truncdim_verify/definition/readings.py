"""What each sensor reads of each item. Vertices, if they are items, are numbered before edges."""

from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property
from itertools import combinations

from .defining import Form
from .graph import ball, edges_of
from .problem import Problem
from .results import shortened
from .table import FAR


def readings_of(problem: Problem) -> "Readings":
    return (RowReadings if problem.parameter.kind.form is Form.ROWS else Readings)(problem)


class Readings:
    """An item that a sensor says nothing of is left out."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self._k, kind = problem, problem.k, problem.parameter.kind
        self.table, self._is_geodesic = problem.table, kind.form is Form.GEODESICS
        self._all_reach = self.table.reaching in (None, self.table.near_readings)
        self.first_edge = problem.order if kind.has_vertices else 0
        self.edges = edges_of(problem.adjacency) if kind.has_edges else []
        self.count = self.first_edge + len(self.edges)
        self.are_vertices = self.count == self.first_edge == problem.order

    def ends(self, item: int) -> tuple[int, ...]:
        return (item,) if item < self.first_edge else self.edges[item - self.first_edge]

    @cached_property
    def at_vertex(self) -> list[list[int]]:
        """The items that have it as an end."""
        items: list[list[int]] = [[] for _ in self.problem.adjacency]
        for item in range(self.count):
            for end in self.ends(item):
                items[end].append(item)
        return items

    def adjacent_pairs(self) -> Iterator[tuple[int, int]]:
        """Two vertices that are joined, or two items that share an end."""
        joined = edges_of(self.problem.adjacency) if self.first_edge else []
        sharing = (
            [p for items in self.at_vertex for p in combinations(items, 2)] if self.edges else []
        )
        return self.ordered(joined + sharing)

    def ordered(self, pairs: Iterable[tuple[int, int]]) -> Iterator[tuple[int, int]]:
        """The pairs, and under a one-sided rule their reverses too."""
        if self.table.is_symmetric:
            return iter(pairs)
        return (pair for a, b in pairs for pair in ((a, b), (b, a)))

    def of_item(self, item: int) -> dict[int, int]:
        """By sensor. An edge is as far as its nearer end."""
        adjacency = self.problem.adjacency
        if item < self.first_edge:
            return self._read(ball(adjacency, item, self._k))
        one, other = (ball(adjacency, end, self._k) for end in self.ends(item))
        return self._read(other | {s: min(d, other.get(s, d)) for s, d in one.items()})

    def of_sensor(self, sensor: int) -> dict[int, int]:
        """By item."""
        near = ball(self.problem.adjacency, sensor, self._k)
        if not self.are_vertices:
            # The nearer end comes last, and has the last word.
            near = {item: d for v, d in reversed(near.items()) for item in self.at_vertex[v]}
        return self._read(near)

    def reaching(self, near: dict[int, int]) -> frozenset[int]:
        """The sensors that reach an item with these readings; or that read it, if none need."""
        if self._all_reach:
            return frozenset(near)
        return frozenset(s for s, x in near.items() if x in (self.table.reaching or ()))

    def telling(self, one: dict[int, int], other: dict[int, int]) -> frozenset[int]:
        """The sensors that tell the item with the first readings from that with the second."""
        if self._is_geodesic:
            apart = other[next(iter(one))]
            return frozenset(s for s, distance in one.items() if abs(distance - other[s]) == apart)
        if (told := self.table.told) is None:
            return frozenset(dict(one.items() ^ other.items()))
        return frozenset(s for s in one | other if (one.get(s, FAR), other.get(s, FAR)) in told)

    def row(self, *near: dict[int, int]) -> frozenset[int]:
        """By the readings of one item, what reaches it; by those of two, what tells them apart."""
        return self.telling(*near) if near[1:] else self.reaching(*near)

    def name(self, item: int) -> Hashable | list[Hashable]:
        names = [self.problem.graph.names[end] for end in self.ends(item)]
        return names[0] if item < self.first_edge else names

    def phrase(self, item: int) -> str:
        name = self.name(item)
        return f"the edge {name[0]}–{name[1]}" if isinstance(name, list) else str(name)

    def _read(self, distances: dict[int, int]) -> dict[int, int]:
        if self.table.reads_distance:
            return distances
        readings = self.table.readings
        return {key: readings[d] for key, d in distances.items() if readings[d] != FAR}


class RowReadings(Readings):
    """Each row of a parameter that is given by rows is an item, which its vertices reach."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.first_edge, self.count, self.are_vertices = 0, len(problem.rows), False

    def ends(self, item: int) -> tuple[int, ...]:
        return self.problem.rows[item]

    def of_item(self, item: int) -> dict[int, int]:
        return dict.fromkeys(self.ends(item), 1)

    def of_sensor(self, sensor: int) -> dict[int, int]:
        return dict.fromkeys(self.at_vertex[sensor], 1)

    def phrase(self, item: int) -> str:
        names = (self.problem.graph.names[vertex] for vertex in self.ends(item))
        return f"the row {{{shortened(names)}}}" if self.ends(item) else "an empty row"
