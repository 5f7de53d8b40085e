"""A graph's items and rows, and whether a set is valid.

The *items* are numbered: first the vertices and then the edges, as far as each are items. A *row*
holds the vertices at which a sensor reaches an item, or tells one from another. A set is valid if
it has `times` vertices in each row that the parameter asks for. If the certificate lists its rows,
each is taken for an item that its vertices reach.
"""

from collections.abc import Iterator
from itertools import combinations, permutations
from typing import Any

from ..rule_reader import FAR, require
from .heading_reader import Theorem


class Graph:
    def __init__(self, theorem: Theorem) -> None:
        self.order, self.k = len(theorem.names), theorem.k
        self.neighbours: list[set[int]] = [set() for _ in theorem.names]
        for u, v in theorem.edges:
            self.neighbours[u].add(v)
            self.neighbours[v].add(u)
        rule = self.rule = theorem.rule
        self.times, self.edges, self.has_rows = (
            theorem.times,
            theorem.edges,
            theorem.rows is not None,
        )
        self.items: list[tuple[int, ...]] = [
            (v,) for v in range(self.order) if rule.items != "edges"
        ]
        self.items += theorem.edges if rule.items != "vertices" else []
        self.items = theorem.rows if self.has_rows else self.items
        self.must_reach = rule.must_reach
        self.is_partition = self.times == 1 and rule.is_partition
        self.has_hole = self.is_partition and not self.must_reach and bool(self.items)
        self.is_classical = theorem.parameter == "resolving" and self.times == 1
        if rule.is_strong:
            is_whole = self.k is None and (not self.order or len(self.ball(0)) == self.order)
            require(is_whole and not self.must_reach, "strong is for k = inf on a connected graph")

    def ball(self, centre: int) -> dict[int, int]:
        """The distance to each vertex within k."""
        distance = {centre: 0}
        queue = [centre]
        for u in queue:
            if distance[u] != self.k:
                for v in self.neighbours[u]:
                    if v not in distance:
                        distance[v] = distance[u] + 1
                        queue.append(v)
        return distance

    def readings(self, item: int) -> dict[int, int]:
        """What a sensor at each vertex would read of an item, unless that is FAR."""
        if self.has_rows:
            return dict.fromkeys(self.items[item], 0)
        near, *other = map(self.ball, self.items[item])
        for vertex, distance in other[0].items() if other else ():
            near[vertex] = min(distance, near.get(vertex, distance))
        if self.rule.table is None and self.rule.reads == "distance":
            return near
        readings = zip(near, map(self.rule.reading, near.values()), strict=True)
        return {vertex: reading for vertex, reading in readings if reading is not FAR}

    def reach_row(self, item: int) -> set[int]:
        return {s for s, x in self.readings(item).items() if x not in self.rule.unreaching}

    def is_pair(self, a: int, b: int) -> bool:
        """Whether the item a must be told from b."""
        if self.rule.pairs != "adjacent":
            return a != b and self.rule.pairs == "all"
        one, other = self.items[a], self.items[b]
        if len(one) == len(other) == 1:
            return other[0] in self.neighbours[one[0]]
        return a != b and not set(one).isdisjoint(other)

    def pair_row(self, a: int, b: int) -> set[int]:
        one, other = self.readings(a), self.readings(b)
        if self.rule.is_strong:
            return {s for s in one if abs(one[s] - other[s]) == one[b]}
        return self.telling(one, other)

    def telling(self, one: dict[int, int], other: dict[int, int]) -> set[int]:
        if self.rule.told is None:
            return {s for s in one | other if one.get(s) != other.get(s)}
        return {s for s in one | other if (one.get(s), other.get(s)) in self.rule.told}

    def check_set(self, sensors: set[int]) -> None:
        items = range(len(self.items))
        if self.is_classical:
            # A sensor is reached, and is alone in being at distance 0, so only the others matter.
            items = [item for item in items if item not in sensors]  # type: ignore[assignment]
        vectors = {a: {s: d for s, d in self.readings(a).items() if s in sensors} for a in items}
        for a, vector in vectors.items() if self.must_reach else ():
            reaching = sum(map(self.rule.reaches, vector.values()))
            require(reaching >= self.times, f"the set does not reach item {a} often enough")
        distances = list(map(self.ball, vectors)) if self.rule.is_strong else []
        for a, b in self.close_pairs(vectors):
            one, other = vectors[a], vectors[b]
            telling = len(self.telling(one, other))
            if self.rule.is_strong:
                telling = sum(abs(one[s] - other[s]) == distances[a][b] for s in one)
            require(telling >= self.times, f"the set does not tell item {a} from {b} often enough")

    def close_pairs(self, vectors: dict[int, dict[int, int]]) -> Iterator[tuple[int, int]]:
        """If too few sensors tell some item from another, then so it is with one of these pairs."""
        if self.rule.pairs == "none":
            return
        if self.rule.is_strong:
            yield from combinations(vectors, 2)
            return
        is_plain = self.times == 1 and self.rule.told is None
        groups: dict[Any, list[int]] = {}
        for item, vector in vectors.items():
            if self.rule.pairs == "adjacent":
                keys: Any = self.items[item]
            else:
                keys = [frozenset(vector.items())] if is_plain else vector
            for key in keys:
                groups.setdefault(key, []).append(item)
        pairs_in = combinations if self.rule.told is None else permutations
        yield from (pair for group in groups.values() for pair in pairs_in(group, 2))
        if self.rule.pairs == "adjacent" and self.rule.items != "edges":
            yield from (pair for edge in self.edges for pair in pairs_in(edge, 2))
        elif self.rule.pairs == "all" and not is_plain:
            yield from self.distant_pairs(vectors)

    def distant_pairs(self, vectors: dict[int, dict[int, int]]) -> Iterator[tuple[int, int]]:
        """For each item, the one from which it is told least, of those with no sensor in common."""
        weakest = sorted(vectors, key=lambda b: len(self.telling({}, vectors[b])))
        for a, vector in vectors.items():
            if len(self.telling(vector, {})) < self.times:
                distant = (b for b in weakest if b != a and vector.keys().isdisjoint(vectors[b]))
                if (b := next(distant, None)) is not None:
                    yield a, b
