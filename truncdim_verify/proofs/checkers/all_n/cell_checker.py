"""Read a theorem: the graphs of one cell, and what is claimed of them."""

from dataclasses import replace
from itertools import product
from typing import Any

from ..one_graph.heading_reader import Theorem, integers
from ..one_graph.search_checker import members
from ..one_graph.set_checker import Graph
from ..rule_reader import NAMED, RejectedError, require

THEOREM_KEYS = {"shape", "width", "edges", "twist", "short", "k", "parameter", "dominating"}
THEOREM_KEYS |= {"times", "first", "values", "period", "increase", "small", "constructions"}
KEYS_OF_VERSION_2 = {"every", "table"}
LARGEST = 10**6  # Of any number but a word's, and of a graph's order


def naturals(value: Any, what: str, low: int = 0, high: int = LARGEST) -> list[int]:
    fits = isinstance(value, list) and all(type(x) is int and low <= x <= high for x in value)
    require(fits, f"{what}: not integers from {low} to {high}")
    return list(value)


class Family:
    """The graphs of one cell, and what is claimed of them."""

    def __init__(self, theorem: Any) -> None:
        require(isinstance(theorem, dict), "not a theorem")
        keys = theorem.keys() - {"distances", *KEYS_OF_VERSION_2}
        require(keys == THEOREM_KEYS, "a key is unknown or missing")
        positive = [theorem[key] for key in ("width", "times", "first", "period")]
        self.width, times, self.first, self.period = naturals(positive, "a number", low=1)
        self.read_cell(theorem)
        k = None if theorem["k"] == "inf" else naturals([theorem["k"]], "k", low=1)[0]
        name, dominating = theorem["parameter"], theorem["dominating"]
        table = theorem.get("table")
        is_known = isinstance(name, str) and (name in NAMED) == (table is None)
        require(is_known and name != "strong", "this parameter is not covered")
        require(table is None or k is not None, "a table is covered only for a finite k")
        require(type(dominating) is bool, "dominating is not true or false")
        require(k is None or theorem.get("distances") is None, "distances are for k = inf")
        self.problem = Theorem([], [], k, dominating, [], parameter=name, times=times, table=table)
        self.rule = self.problem.rule
        is_whole = table is None or len(self.rule.by_distance) - 1 == k
        require(is_whole, "the table does not have each distance up to k")

        (self.increase,) = naturals([theorem["increase"]], "the increase")
        self.values: list[int | None] = theorem["values"]
        require(isinstance(self.values, list), "the values are not a list")
        naturals([value for value in self.values if value is not None], "the values")
        require(len(self.values) >= self.period, "there are fewer values than the period")
        self.unlisted = self.first + len(self.values)
        (self.every,) = naturals([theorem.get("every", 1)], "every", low=1)
        require(self.every == 1 or k is None, "only a theorem for k = inf skips lengths")
        require(self.period % self.every == 0, "a period would lead to a skipped length")
        last = [self.value(n) for n in self.lengths(self.unlisted - self.period, self.unlisted)]
        require(last.count(None) in (0, len(last)), "the last period is null only in part")

        require(isinstance(theorem["small"], dict), "small is not an object")
        self.small = {int(n): text for n, text in theorem["small"].items()}
        require(list(map(str, self.small)) == list(theorem["small"]), "small: n is not plain")
        naturals(list(self.small), "small", low=self.first)
        self.constructions: list[list[list[int]]] = theorem["constructions"]
        require(isinstance(self.constructions, list), "the constructions are not a list")
        for words in self.constructions:
            require(isinstance(words, list) and len(words) % 2, "a construction ends in no word")
            for word in words:
                naturals(word, "a word", high=2**self.width - 1)

        # For a finite k: a strip this long has a cell that neither end affects.
        self.span = (4 * (k or 0) + 2) * self.step
        self.long = 3 * self.span + max(self.short) + 1
        self.settled = max(self.unlisted, self.long, max(self.small, default=0) + 1)

    def read_cell(self, theorem: dict[str, Any]) -> None:
        require(theorem["shape"] in ("ring", "strip"), "the shape is unknown")
        self.is_ring = theorem["shape"] == "ring"
        self.twist = integers(theorem["twist"], 0, self.width - 1, "the twist")
        self.short = naturals(theorem["short"], "short")
        require(len(self.twist) == len(self.short) == self.width, "not one number for each vertex")
        require(not (self.is_ring and any(self.short)), "a ring is nowhere short")
        require(self.is_ring or self.twist == sorted(self.twist), "a strip has no twist")
        require(isinstance(theorem["edges"], list), "the edges are not a list")
        self.triples = set()
        for triple in theorem["edges"]:
            a, b, s = naturals(triple, "a triple")
            require(max(a, b) < self.width, "a triple has a vertex outside the cell")
            # Within a copy an edge has no direction.
            self.triples |= {(a, b, s)} if s else {(a, b, 0), (b, a, 0)}
        twisted = {(self.twist[a], self.twist[b], s) for a, b, s in self.triples}
        require(twisted == self.triples, "the twist does not keep the triples")
        self.step = max([1, *(s for _, _, s in self.triples)])

    def lengths(self, start: int, stop: int) -> range:
        """Those in this range of which the theorem speaks."""
        return range(start + (self.first - start) % self.every, stop, self.every)

    def value(self, n: int) -> int | None:
        periods = max(0, (n - self.unlisted) // self.period + 1)
        listed = self.values[n - periods * self.period - self.first]
        return None if listed is None else listed + periods * self.increase

    def open_value(self, n: int) -> int | None:
        """The value, if it is a number that no ordinary certificate proves."""
        return None if n < self.first or n in self.small else self.value(n)

    def positions(self, n: int) -> list[int]:
        """Vertex a of copy t is at t * width + a. A graph numbers those that are not missing."""
        require(n * self.width <= LARGEST, "this needs too large a graph")
        pairs = product(range(n), range(self.width))
        return [t * self.width + a for t, a in pairs if t < n - self.short[a]]

    def graph(self, n: int, is_ring: bool) -> Graph:
        number = {position: vertex for vertex, position in enumerate(self.positions(n))}
        edges = set()
        for t, (a, b, s) in product(range(n), self.triples):
            turns, copy = divmod(t + s, n) if is_ring else (0, t + s)
            for _ in range(turns):
                b = self.twist[b]
            u, v = number.get(t * self.width + a), number.get(copy * self.width + b)
            if u is not None and v is not None and u != v:
                edges.add((min(u, v), max(u, v)))
        return Graph(replace(self.problem, names=list(map(str, number)), edges=sorted(edges)))

    def check_word(self, word: list[int]) -> None:
        chosen = {t * self.width + a for t, cell in enumerate(word) for a in members(cell)}
        sensors = {v for v, position in enumerate(self.positions(len(word))) if position in chosen}
        require(len(sensors) == len(chosen), "a construction has a sensor on a missing vertex")
        is_valid = self.is_valid(len(word), sensors)
        require(is_valid, f"a construction is not a valid set at n = {len(word)}")

    def is_valid(self, n: int, sensors: set[int]) -> bool:
        graph = self.graph(n, self.is_ring)
        try:
            graph.check_set(sensors)
        except RejectedError:
            return False
        return True


def word_size(word: list[int]) -> int:
    return sum(cell.bit_count() for cell in word)
