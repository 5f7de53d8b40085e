"""Read the first line of a certificate, which says what it claims of one graph."""

from dataclasses import dataclass
from typing import Any

from ..rule_reader import NAMED, Rule, require

FORMAT = "truncdim-certificate"
KINDS = (1, None), *((version, proof) for version in (2, 3, 4) for proof in ("cores", "search"))
REACHED_BY_ITS_OWN = {"items": "vertices", "adjacent": False, "tells": None, "reaches": "100"}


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
    table: Any = None
    rows: Any = None

    @property
    def rule(self) -> Rule:
        table = self.table if self.rows is None else REACHED_BY_ITS_OWN
        return Rule(self.parameter, self.dominating, self.k, table)

    @property
    def meaning(self) -> str:
        """For a parameter that is not known by name. Its name is then the author's word alone."""
        if self.rows is not None:
            return f"its {len(self.rows)} rows are taken on trust"
        return self.rule.in_words(self.times) if self.table else ""

    def __str__(self) -> str:
        value = f"the parameter called {self.parameter!r} at k = {self.k or 'inf'}"
        if not self.meaning:
            value = f"{'dominating ' * self.dominating}{NAMED[self.parameter][0]}"
            value = f"{value.replace('dominating dim', 'f')}_{self.k or 'inf'}"
        value += f" (times {self.times})" * (self.times > 1)
        graph = f"a graph of {len(self.names)} vertices and {len(self.edges)} edges"
        for word, vertices in ("required", self.required), ("forbidden", self.forbidden):
            graph += f", if {word}: {[self.names[v] for v in vertices]}" * bool(vertices)
        where = f", where {self.meaning}" if self.meaning else ""
        return f"{value} {'is' if where else '='} {len(self.sensors)} for {graph}{where}"


def integers(value: Any, low: int, high: int, what: str) -> list[int]:
    """A list of distinct integers from `low` to `high`."""
    fits = isinstance(value, list) and all(type(x) is int and low <= x <= high for x in value)
    require(fits and len(set(value)) == len(value), f"{what}: not distinct integers in range")
    return list(value)


def read_theorem(heading: Any) -> Theorem:
    is_own = isinstance(heading, dict) and heading.get("format") == FORMAT
    require(is_own, "not a certificate of one graph; a theorem is saved with its own checker")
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
    require(has_keys == [kind[0] >= 3] * 2, "version 3 or 4, and no other, names its parameter")
    name, times = heading.get("parameter", "resolving"), heading.get("times", 1)
    require(isinstance(name, str) and type(times) is int and times >= 1, "bad parameter")
    table, rows = heading.get("table"), heading.get("rows")
    given = sum(x is not None for x in (table, rows))
    require(given == (kind[0] == 4), "version 4, and no other, has a table or rows")
    require((name in NAMED) != bool(given), "bad parameter")
    if rows is not None:
        require(isinstance(rows, list) and kind[1] == "cores", "bad rows")
        require(not heading["dominating"], "rows have no range within which to dominate")
        rows = [integers(row, 0, len(names) - 1, "a row") for row in rows]
    return Theorem(
        names,
        edges,
        None if k == "inf" else k,
        heading["dominating"],
        sensors,
        required=held,
        forbidden=barred,
        parameter=name,
        times=times,
        table=table,
        rows=rows,
    )
