"""What each sensor reads of each item. Vertices, if they are items, are numbered before edges."""

from collections.abc import Hashable
from functools import cached_property

from .graph import ball, edges_of
from .parameter import Reach, Reading
from .problem import Problem


class Readings:
    """An item that a sensor says nothing of is left out."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self._k, kind = problem, problem.k, problem.parameter.kind
        self._reading, self._reaches_others_only = kind.reading, kind.reach is Reach.OPEN
        self._is_geodesic = kind.reading is Reading.GEODESIC
        self._reads_distance = self._is_geodesic or kind.reading is Reading.DISTANCE
        self.first_edge = problem.order if kind.has_vertices else 0
        self.edges = edges_of(problem.adjacency) if kind.has_edges else []
        self.count = self.first_edge + len(self.edges)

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

    def of_item(self, item: int) -> dict[int, int]:
        """By sensor. An edge is as far as its nearer end."""
        if item < self.first_edge:
            return self._around(item)
        one, other = map(self._around, self.ends(item))
        return other | {s: min(d, other.get(s, d)) for s, d in one.items()}

    def of_sensor(self, sensor: int) -> dict[int, int]:
        """By item."""
        near = self._around(sensor)
        if not self.edges:
            return near if self.first_edge else {}
        # The nearer end comes last, and has the last word.
        return {item: d for v, d in reversed(near.items()) for item in self.at_vertex[v]}

    def reaching(self, item: int, near: dict[int, int]) -> frozenset[int]:
        """The sensors that reach an item with these readings."""
        return frozenset(near.keys() - [item] if self._reaches_others_only else near)

    def telling(self, one: dict[int, int], other: dict[int, int]) -> frozenset[int]:
        """The sensors that tell apart two items with these readings."""
        if not self._is_geodesic:
            return frozenset(dict(one.items() ^ other.items()))
        apart = other[next(iter(one))]
        return frozenset(s for s, distance in one.items() if abs(distance - other[s]) == apart)

    def name(self, item: int) -> Hashable | list[Hashable]:
        names = [self.problem.graph.names[end] for end in self.ends(item)]
        return names[0] if len(names) == 1 else names

    def phrase(self, item: int) -> str:
        name = self.name(item)
        return f"the edge {name[0]}–{name[1]}" if isinstance(name, list) else str(name)

    def _around(self, vertex: int) -> dict[int, int]:
        """Nearest first."""
        near = ball(self.problem.adjacency, vertex, self._k)
        if self._reads_distance:
            return near
        near = dict.fromkeys(near, 1)
        if self._reading is Reading.LOCATION:
            near[vertex] = 0
        elif self._reading is Reading.OPEN_PRESENCE:
            del near[vertex]
        return near
