"""What a certificate claims, and whether its set is valid. This is the checker's own definition.

The *items* are numbered: first the vertices, unless the parameter is "edge", and then for "edge"
and "mixed" the edges. A *row* holds the vertices at which a sensor reaches an item, or tells two
apart. A set is valid if it has `times` vertices in each row that the parameter asks for.
"""

from dataclasses import dataclass
from itertools import combinations
from typing import Any

FORMAT = "truncdim-certificate"
KINDS = (1, None), (2, "cores"), (2, "search"), (3, "cores"), (3, "search")
SYMBOLS = {"resolving": "dim", "edge": "edim", "mixed": "mdim", "local": "ldim", "strong": "sdim"}
# These read only whether a vertex is in range, and every vertex must be reached.
CODES = {
    "identifying": "gamma_id",
    "locating": "gamma_ld",
    "open": "gamma_old",
    "total": "gamma_ltd",
}


class RejectedError(Exception):
    """The certificate proves nothing. The message names the line and the step."""


@dataclass(frozen=True)
class Theorem:
    """What a certificate proves: `sensors` is a smallest valid set. A `k` of None is infinity."""

    names: list[str]
    edges: list[tuple[int, int]]
    k: int | None
    dominating: bool
    sensors: list[int]
    required: tuple[int, ...] = ()
    forbidden: tuple[int, ...] = ()
    parameter: str = "resolving"
    times: int = 1

    def __str__(self) -> str:
        value = f"{'dominating ' * self.dominating}{(SYMBOLS | CODES)[self.parameter]}"
        value = f"{value.replace('dominating dim', 'f')}_{self.k or 'inf'}"
        value += f" (times {self.times})" * (self.times > 1)
        graph = f"a graph of {len(self.names)} vertices and {len(self.edges)} edges"
        for word, vertices in ("required", self.required), ("forbidden", self.forbidden):
            graph += f", if {word}: {[self.names[v] for v in vertices]}" * bool(vertices)
        return f"{value} = {len(self.sensors)} for {graph}"


def require(condition: object, failure: str) -> None:
    if not condition:
        raise RejectedError(failure)


def integers(value: Any, low: int, high: int, what: str) -> list[int]:
    """A list of distinct integers from `low` to `high`."""
    fits = isinstance(value, list) and all(type(x) is int and low <= x <= high for x in value)
    require(fits and len(set(value)) == len(value), f"{what}: not distinct integers in range")
    return list(value)


def read_theorem(heading: Any) -> Theorem:
    require(isinstance(heading, dict) and heading.get("format") == FORMAT, "not a certificate")
    kind = heading.get("version"), heading.get("proof")
    require(kind in KINDS, "an unknown version or kind of proof")
    names, pairs, k = heading.get("vertices"), heading.get("edges"), heading.get("k")
    require(isinstance(names, list) and all(isinstance(x, str) for x in names), "bad vertices")
    require(len(set(names)) == len(names), "two vertices have one name")
    require(k == "inf" or (type(k) is int and k >= 1), "k is not a positive integer or inf")
    flags = ["dominating"] if kind[1] == "search" else ["dominating", "excuses"]
    require(all(type(heading.get(key)) is bool for key in flags), "bad flags")
    require(isinstance(pairs, list), "bad edges")
    ends = [integers(pair, 0, len(names) - 1, "an edge") for pair in pairs]
    require(all(len(pair) == 2 for pair in ends), "an edge does not have two ends")
    edges = [(min(pair), max(pair)) for pair in ends]
    require(len(set(edges)) == len(edges), "an edge is listed twice")
    sensors = integers(heading.get("set"), 0, len(names) - 1, "the set")
    size = heading.get("size")
    require(type(size) is int and size == len(sensors), "the set does not have the claimed size")
    keys = "required", "forbidden"
    require(kind[0] != 1 or heading.keys().isdisjoint(keys), "version 1 has no conditions")
    held, barred = (tuple(integers(heading.get(key, []), 0, len(names) - 1, key)) for key in keys)
    require(set(held) <= set(sensors) and not set(barred) & set(sensors), "a condition is not met")
    has_keys = [key in heading for key in ("parameter", "times")]
    require(has_keys == [kind[0] == 3] * 2, "version 3, and no other, names its parameter")
    name, times = heading.get("parameter", "resolving"), heading.get("times", 1)
    require(name in [*SYMBOLS, *CODES] and type(times) is int and times >= 1, "bad parameter")
    k = None if k == "inf" else k
    return Theorem(names, edges, k, heading["dominating"], sensors, held, barred, name, times)


class Graph:
    def __init__(self, theorem: Theorem) -> None:
        self.order, self.k = len(theorem.names), theorem.k
        self.neighbours: list[set[int]] = [set() for _ in theorem.names]
        for u, v in theorem.edges:
            self.neighbours[u].add(v)
            self.neighbours[v].add(u)
        name = self.name = theorem.parameter
        self.times, self.edges = theorem.times, theorem.edges
        self.items: list[tuple[int, ...]] = [(v,) for v in range(self.order) if name != "edge"]
        self.items += theorem.edges if name in ("edge", "mixed") else []
        self.must_reach = theorem.dominating or name in CODES
        # Then a set is valid if all items read differently, and at most one is unreached.
        self.is_partition = self.times == 1 and name not in ("local", "strong", "total")
        self.has_hole = self.is_partition and not self.must_reach and bool(self.items)
        if name == "strong":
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
        """What a sensor at each vertex in range would read of an item."""
        near, *other = map(self.ball, self.items[item])
        for vertex, distance in other[0].items() if other else ():
            near[vertex] = min(distance, near.get(vertex, distance))
        if self.name not in CODES:
            return near
        # For "locating" and "total", a vertex with a sensor need not be told from any other.
        own = {"identifying": {item: 1}, "open": {}}.get(self.name, {item: 0})
        return {vertex: 1 for vertex in near if vertex != item} | own

    def reach_row(self, item: int) -> set[int]:
        return self.readings(item).keys() - ([item] if self.name == "total" else [])

    def is_pair(self, a: int, b: int) -> bool:
        return a != b and (self.name != "local" or b in self.neighbours[a])

    def pair_row(self, a: int, b: int) -> set[int]:
        one, other = self.readings(a), self.readings(b)
        if self.name == "strong":
            return {s for s in one if abs(one[s] - other[s]) == one[b]}
        return {s for s in one | other if one.get(s) != other.get(s)}

    def check_set(self, sensors: set[int]) -> None:
        items = range(len(self.items))
        if self.name == "resolving" and self.times == 1:
            # A sensor is reached, and is alone in being at distance 0, so only the others matter.
            items = [item for item in items if item not in sensors]  # type: ignore[assignment]
        vectors = {a: {s: d for s, d in self.readings(a).items() if s in sensors} for a in items}
        for a, vector in vectors.items() if self.must_reach else ():
            reaching = len(vector) - (self.name == "total" and a in vector)
            require(reaching >= self.times, f"the set does not reach item {a} often enough")
        for a, b in self.close_pairs(vectors):
            one, other = vectors[a], vectors[b]
            telling = sum(one.get(s) != other.get(s) for s in one | other)
            if self.name == "strong":
                telling = sum(abs(one[s] - other[s]) == self.distances[a][b] for s in one)
            require(telling >= self.times, f"the set does not tell item {a} from {b} often enough")

    def close_pairs(self, vectors: dict[int, dict[int, int]]) -> Any:
        """If too few sensors tell some pair apart, then so it is with one of these."""
        if self.name == "local":
            return self.edges
        if self.name == "strong":
            self.distances = list(map(self.ball, vectors))
            return combinations(vectors, 2)
        # Such a pair has equal vectors; or with times > 1, a sensor in common or short vectors.
        alike: dict[Any, list[int]] = {}
        for item, vector in vectors.items():
            for key in vector if self.times > 1 else [frozenset(vector.items())]:
                alike.setdefault(key, []).append(item)
        shortest = sorted(vectors, key=lambda item: len(vectors[item]))[:2]
        return (pair for group in (*alike.values(), shortest) for pair in combinations(group, 2))
