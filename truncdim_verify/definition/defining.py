"""The three ways to define a parameter. The built-in ones and a user's own are made alike."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from enum import Enum
from numbers import Integral
from typing import TYPE_CHECKING, Any, NamedTuple

from ..errors import InputError
from .graph import Adjacency, IndexedGraph
from .table import Entries

Range = int | float
"""A positive integer, or `math.inf` for the ordinary metric dimension."""
if TYPE_CHECKING:
    import networkx as nx

# A rule gets this in the place of k = inf, so that `a <= k < b` still means what it says.
ENDLESS_RANGE = 10**9


def check_range(k: object) -> Range:
    if k in (math.inf, "inf"):
        return math.inf
    if isinstance(k, Integral) and not isinstance(k, bool) and int(k) >= 1:
        return int(k)
    raise InputError(f"k must be a positive integer or inf, not {k!r}")


def range_to_json(k: Range) -> int | str:
    return "inf" if k == math.inf else int(k)


class Form(Enum):
    DISTANCES = "distances"
    GEODESICS = "shortest paths"
    ROWS = "rows"
    TEST = "a test"


class Outline(NamedTuple):
    """What is known of a definition without running it."""

    form: Form
    k: Range = math.inf
    items: str = "vertices"
    pairs: str = "none"
    has_reach: bool = False


@dataclass(frozen=True, eq=False)
class ByDistances:
    """A parameter in which each sensor serves by its distances to one item, or to two.

    `tells(a, b, k)` says whether a sensor at distance a from one item and b from another tells the
    first from the second, and each ordered pair needs such a sensor. `reaches(d, k)` says whether
    a sensor d away reaches an item, and each item needs one. Distances are truncated at k + 1.

    >>> self_identifying = ByDistances(tells=lambda a, b, k: a <= k < b, k=1)
    """

    tells: Callable[[int, int, int], bool] | None = None
    reaches: Callable[[int, int], bool] | None = None
    items: str = "vertices"
    pairs: str = "all"
    k: Range = math.inf

    def __post_init__(self) -> None:
        if self.tells is None and self.reaches is None:
            raise InputError("ByDistances needs tells or reaches, or it would ask for nothing")
        if self.items not in ("vertices", "edges", "both"):
            raise InputError(f'items is "vertices", "edges" or "both", not {self.items!r}')
        if self.pairs not in ("all", "adjacent"):
            raise InputError(f'pairs is "all" or "adjacent", not {self.pairs!r}')
        check_range(self.k)
        for usage, rule in ("tells(a, b, k)", self.tells), ("reaches(d, k)", self.reaches):
            if rule is not None:
                _require_function(usage, rule)

    @property
    def outline(self) -> Outline:
        pairs, has_reach = self.pairs if self.tells else "none", self.reaches is not None
        return Outline(Form.DISTANCES, check_range(self.k), self.items, pairs, has_reach)

    def evaluate(self, k: Range, depth: int) -> Entries:
        """The rule at the distances 0 to `depth`, and beyond the range."""
        k = int(min(k, ENDLESS_RANGE))
        distances, tells, reaches = [*range(depth + 1), k + 1], self.tells, self.reaches
        told = [
            [_truth("tells", tells, a, b, k) if tells else False for b in distances]
            for a in distances
        ]
        reached = tuple(_truth("reaches", reaches, d, k) for d in distances) if reaches else None
        if told[-1][-1]:
            raise InputError(
                f"tells({k + 1}, {k + 1}, {k}) is true, but no sensor can tell apart two items "
                "that are both out of its range"
            )
        if reached and reached[-1]:
            raise InputError(f"reaches({k + 1}, {k}) is true, but that is out of the range")
        # No sensor is on two vertices, so what the rule says of that is of no account.
        told[0][0] &= self.items != "vertices"
        return Entries(tuple(map(tuple, told)), reached)


@dataclass(frozen=True, eq=False)
class ByRows:
    """`rows(graph, k)` yields sets of vertices, of which each needs a sensor.

    The graph is a networkx graph on 0..n-1.
    """

    rows: Callable[[nx.Graph[int], Range], Iterable[Iterable[int]]]
    k: Range = math.inf

    def __post_init__(self) -> None:
        _require_function("rows(graph, k)", self.rows)
        check_range(self.k)

    @property
    def outline(self) -> Outline:
        return Outline(Form.ROWS, check_range(self.k))

    def evaluate(self, adjacency: Adjacency, k: Range) -> list[tuple[int, ...]]:
        rows, vertices = set(), set(range(len(adjacency)))
        listed = self.rows(_frozen(adjacency), k)
        if not isinstance(listed, Iterable):
            raise InputError(f"rows must yield sets of vertices, and it returned {listed!r:.40}")
        for row in listed:
            members = list(row) if isinstance(row, Iterable) else [None]
            if not all(_is_integer(v) and v in vertices for v in members):
                raise InputError(f"rows yielded {row!r:.40}, which is no set of the vertices")
            rows.add(tuple(sorted(set(map(int, members)))))
        return sorted(rows)


@dataclass(frozen=True, eq=False)
class ByTest:
    """`is_valid(graph, sensors, k)` judges a set. A superset of a valid set need not be valid.

    The graph is a networkx graph on 0..n-1, and the sensors are a frozenset.
    """

    is_valid: Callable[[nx.Graph[int], frozenset[int], Range], bool]
    k: Range = math.inf
    _latest: list[Any] = field(default_factory=list, init=False, repr=False)

    def __post_init__(self) -> None:
        _require_function("is_valid(graph, sensors, k)", self.is_valid)
        check_range(self.k)

    @property
    def outline(self) -> Outline:
        return Outline(Form.TEST, check_range(self.k))

    def evaluate(self, adjacency: Adjacency, k: Range, sensors: Iterable[int]) -> bool:
        # A search asks about one graph again and again.
        if self._latest[:1] != [adjacency]:
            self._latest[:] = list(map(list, adjacency)), _frozen(adjacency)
        return _truth("is_valid", self.is_valid, self._latest[1], frozenset(sensors), k)


Definition = ByDistances | ByRows | ByTest


def _require_function(usage: str, given: object) -> None:
    word = usage.partition("(")[0]
    if not callable(given):
        raise InputError(f"{word} must be a function, not {given!r:.40}")
    try:
        inspect.signature(given).bind(*usage.split(","))
    except TypeError as error:
        raise InputError(f"{word} is called as {usage}, which gives: {error}") from None
    except ValueError:
        pass  # A compiled function may have no signature.


def _truth(word: str, function: Callable[..., Any], *arguments: Any) -> bool:
    """A forgotten `return`, or a distance in the place of an answer, would pass for one."""
    answer = function(*arguments)
    if answer not in (True, False):
        raise InputError(f"{word} must return True or False, and it returned {answer!r:.40}")
    return bool(answer)


def _is_integer(value: object) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool)


def _frozen(adjacency: Adjacency) -> Any:
    import networkx as nx

    return nx.freeze(IndexedGraph(range(len(adjacency)), adjacency).to_networkx())
