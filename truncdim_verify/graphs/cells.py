"""Graphs made of copies of one piece, in a row or round a ring. docs/all-n.md has the terms."""

from dataclasses import dataclass
from typing import Any

from ..errors import InputError
from .building import Graph, from_edges, require_room

Triple = tuple[int, int, int]


@dataclass(frozen=True)
class Cell:
    """The triple (a, b, s) joins vertex a of each copy to vertex b of the copy s further on."""

    is_ring: bool
    edges: tuple[Triple, ...]
    twist: tuple[int, ...]
    short: tuple[int, ...]
    """For each vertex, how many of a strip's last copies lack it."""

    @classmethod
    def of(cls, is_ring: bool, triples: list[list[int]], twist: list[int] | None = None) -> "Cell":
        if not triples or any(len(triple) != 3 or min(triple[:2]) < 0 for triple in triples):
            raise InputError("a cell is a list of triples (a, b, s), with its vertices from 0")
        if any(a == b and not s for a, b, s in triples):
            raise InputError("(a, a, 0) would join a vertex to itself")
        width = max(len(twist or ()), *(max(triple[:2]) + 1 for triple in triples))
        require_room(width)
        if twist is not None and sorted(twist) != [*range(width)]:
            raise InputError(f"the twist must list each of the vertices 0 to {width - 1} once")
        edges = tuple(sorted({forwards(*triple) for triple in triples}))
        return cls(is_ring, edges, tuple(twist or range(width)), (0,) * width)

    @property
    def width(self) -> int:
        return len(self.twist)

    @property
    def step(self) -> int:
        return max([1, *(s for _, _, s in self.edges)])

    @property
    def has_seam(self) -> bool:
        """Whether the twist makes one place on the ring unlike the others."""
        twisted = {forwards(self.twist[a], self.twist[b], s) for a, b, s in self.edges}
        return twisted != set(self.edges)

    def span(self, k: int) -> int:
        """A row at this range lies within one more than so many copies."""
        return (4 * k + 2) * self.step

    def opened(self) -> "Cell":
        return Cell(False, self.edges, tuple(range(self.width)), self.short)

    def places(self, n: int) -> list[tuple[int, int]]:
        """Each vertex's copy, and its number there."""
        return [(t, a) for t in range(n) for a in range(self.width) if t < n - self.short[a]]

    def graph(self, n: int) -> Graph:
        require_room(n * self.width, n * len(self.edges))
        number = {place: at for at, place in enumerate(self.places(n))}
        edges = []
        for t in range(n):
            for a, b, s in self.edges:
                laps, copy = divmod(t + s, n) if self.is_ring else (0, t + s)
                ends = number.get((t, a)), number.get((copy, self._twisted(b, laps)))
                if ends[0] is not None and ends[1] is not None and ends[0] != ends[1]:
                    edges.append((ends[0], ends[1]))
        return from_edges(len(number), edges)

    def _twisted(self, vertex: int, laps: int) -> int:
        orbit = [vertex]
        while laps and self.twist[orbit[-1]] != vertex:
            orbit.append(self.twist[orbit[-1]])
        return orbit[laps % len(orbit)]

    def to_json(self) -> dict[str, Any]:
        shape = {"shape": "ring" if self.is_ring else "strip", "width": self.width}
        edges = [*map(list, self.edges)]
        return shape | {"edges": edges, "twist": [*self.twist], "short": [*self.short]}


def forwards(a: int, b: int, s: int) -> Triple:
    return (a, b, s) if (s, b) > (0, a) else (b, a, -s)
