"""What a parameter asks, read from its table or its name. This is the checkers' own definition.

A table has an entry for each distance from 0 on, and a last one for all distances beyond k.
`tells[a][b]` is "1" if a sensor a from one item and b from another tells the first from the second,
and `reaches[d]` if a sensor d away reaches an item. Either may be null, and then asks for nothing.
"""

from typing import Any

FAR = None
# Each with its symbol, its items, and what it reads at distance 0 and at the others up to k.
NAMED: dict[str, tuple[str, str, Any]] = {
    "resolving": ("dim", "vertices", "distance"),
    "edge": ("edim", "edges", "distance"),
    "mixed": ("mdim", "both", "distance"),
    "local": ("ldim", "vertices", "distance"),
    "strong": ("sdim", "vertices", "distance"),
    "identifying": ("gamma_id", "vertices", (1, 1)),
    "locating": ("gamma_ld", "vertices", (0, 1)),
    "open": ("gamma_old", "vertices", (FAR, 1)),
    "total": ("gamma_ltd", "vertices", (0, 1)),
}


class RejectedError(Exception):
    """The certificate proves nothing. The message names the line and the step."""


def require(condition: object, failure: str) -> None:
    if not condition:
        raise RejectedError(failure)


class Rule:
    """A sensor's *reading* of an item is FAR or a number. Distances that act alike share one.

    `told` holds the pairs of readings that tell one item from another, or is None if these are just
    the unequal pairs. `unreaching` holds the readings, other than FAR, that do not reach.
    """

    items: str
    pairs: str
    told: set[tuple[Any, Any]] | None
    unreaching: set[int]

    def __init__(self, name: str, dominating: bool, k: int | None, table: Any) -> None:
        self.table, self.k, self.is_strong = table, k, table is None and name == "strong"
        if table is None:
            require(name in NAMED, "the parameter is unknown")
            _, self.items, self.reads = NAMED[name]
            self.pairs, self.told = "adjacent" if name == "local" else "all", None
            self.must_reach = dominating or self.reads != "distance"
            self.unreaching, self.reads_all = {0} if name == "total" else set(), name != "open"
        else:
            self.read_table(table)
            require(
                not dominating or all(map(self.reaches, self.by_distance)), "it does not dominate"
            )

    def read_table(self, table: Any) -> None:
        is_whole = isinstance(table, dict) and set(table) == {
            "items",
            "adjacent",
            "tells",
            "reaches",
        }
        require(is_whole and type(table["adjacent"]) is bool, "the table has other keys")
        self.items, tells, reaches = table["items"], table["tells"], table["reaches"]
        require(self.items in ("vertices", "edges", "both"), "the items are unknown")
        require(tells is None or isinstance(tells, list), "tells is not a list")
        self.pairs = "none" if tells is None else "adjacent" if table["adjacent"] else "all"
        self.must_reach = reaches is not None
        size = len(reaches if tells is None and isinstance(reaches, str) else tells or ())
        tells = ["0" * size] * size if tells is None else tells
        reaches = "0" * size if reaches is None else reaches
        for line in *tells, reaches:
            is_digits = isinstance(line, str) and set(line) <= {"0", "1"}
            require(is_digits and len(line) == size, "the table is not a square of 0 and 1")
        require(size >= 3 and size - 2 <= (self.k or size), "the table does not fit k")
        require(tells[-1][-1] == reaches[-1] == "0", "a sensor serves what is out of its range")
        acts = [(tells[d], [line[d] for line in tells], reaches[d]) for d in range(size)]
        self.by_distance = [FAR if act == acts[-1] else acts.index(act) for act in acts[:-1]]
        places = {reading: d for d, reading in enumerate([*self.by_distance, FAR])}
        told = {(a, b) for a in places for b in places if tells[places[a]][places[b]] == "1"}
        unequal = {(a, b) for a in places for b in places if a != b}
        self.told = None if told == unequal and self.pairs != "none" else told
        silent = (x for x, d in places.items() if x is not FAR and reaches[d] == "0")
        self.unreaching = set(silent) if self.must_reach else set()
        self.reads_all = FAR not in self.by_distance

    def reading(self, distance: int) -> int | None:
        """At a distance of at most k."""
        if self.table is None:
            return distance if isinstance(self.reads, str) else self.reads[min(distance, 1)]
        require(distance < len(self.by_distance), "the table lacks a distance that occurs")
        return self.by_distance[distance]

    def tells(self, one: int | None, other: int | None) -> bool:
        return one != other if self.told is None else (one, other) in self.told

    def reaches(self, reading: int | None) -> bool:
        return reading is not FAR and reading not in self.unreaching

    @property
    def is_partition(self) -> bool:
        """Whether a set is valid if all items read differently, and none or one is unread."""
        fits = not self.unreaching if self.must_reach else self.reads_all
        return self.told is None and self.pairs == "all" and fits and not self.is_strong

    def in_words(self, times: int) -> str:
        """What a table means."""
        item = {"vertices": "vertex", "edges": "edge", "both": "vertex or edge"}[self.items]
        sensors, duties = "a sensor" if times == 1 else f"{times} sensors", []
        readings = list(dict.fromkeys([*self.by_distance, FAR]))

        def distances(*kept: int | None) -> str:
            listed = [str(d) for d, reading in enumerate(self.by_distance) if reading in kept]
            return "{" + ", ".join(listed + ["beyond k"] * (FAR in kept)) + "}"

        if self.must_reach:
            near = distances(*filter(self.reaches, readings))
            duties.append(f"each {item} has {sensors} at a distance in {near}")
        if self.told is None:
            how = f"lie in different ones of {', '.join(map(distances, readings))}"
        else:
            others = {a: [b for b in readings if self.tells(a, b)] for a in readings}
            ways = [f"{distances(a)} × {distances(*bs)}" for a, bs in others.items() if bs]
            how = f"form a pair in {' or '.join(ways) or 'the empty set'}"
        if self.pairs != "none":
            other = "other" if self.pairs == "all" else "adjacent"
            pair = f"each {item} x and each {other} {item} y"
            duties.append(f"{pair} have {sensors} whose distances to x and to y {how}")
        return f"a set is valid if {', and '.join(duties)}"
