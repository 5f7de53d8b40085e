"""Definitions with their names. To add a built-in parameter, add its line to `BUILT_IN`."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import combinations
from typing import TYPE_CHECKING, Any

from .defining import ByDistances, ByRows, ByTest, Definition, Form, Outline, Range

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True)
class Kind:
    """`name` is for `--parameter`, and `symbol` for a claim. A user's name has a colon."""

    name: str
    symbol: str
    adjective: str
    outline: Outline = field(compare=False)
    evaluate: Callable[..., Any] = field(compare=False, repr=False)
    """That of the definition. A user's is called in a worker."""
    role: str | None = None
    """The role of the workers in which a user's code may run. It differs for each definition."""

    def __reduce__(self) -> tuple[Any, ...]:
        own = self.name, self.symbol, self.adjective, self.outline, self.evaluate, self.role
        return (_built_in, (self.name,)) if self.is_built_in else (Kind, own)

    @property
    def is_built_in(self) -> bool:
        return self.role is None

    @property
    def form(self) -> Form:
        return self.outline.form

    @property
    def has_table(self) -> bool:
        return self.form in (Form.DISTANCES, Form.GEODESICS)

    @property
    def has_vertices(self) -> bool:
        return self.outline.items != "edges"

    @property
    def has_edges(self) -> bool:
        return self.outline.items != "vertices"


def _built_in(name: str) -> Kind:
    return KINDS[name]


# Each rule here compares a distance only with 0, with k or with the other distance. So a table for
# any k follows from a small one, and `Table.extended` relies on that.


def _differ(a: int, b: int, k: int) -> bool:
    return a != b


def _one_in_range(a: int, b: int, k: int) -> bool:
    return (a <= k) != (b <= k)


def _one_on_it(a: int, b: int, k: int) -> bool:
    return (a == 0) != (b == 0)


def _one_beside(a: int, b: int, k: int) -> bool:
    return _from_another(a, k) != _from_another(b, k)


def _first_alone_in_range(a: int, b: int, k: int) -> bool:
    return a <= k < b


def _locates(a: int, b: int, k: int) -> bool:
    """A vertex that holds a sensor need not be told from any other."""
    return 0 in (a, b) or _one_in_range(a, b, k)


def _locates_solidly(a: int, b: int, k: int) -> bool:
    return 0 in (a, b) or _first_alone_in_range(a, b, k)


def _in_range(d: int, k: int) -> bool:
    return d <= k


def _from_another(d: int, k: int) -> bool:
    return 1 <= d <= k


def _distances(graph: nx.Graph[int], k: Range) -> list[list[Range]]:
    """Truncated at k + 1. They are kept with the graph, since a test is asked many times."""
    import networkx as nx

    if "distances" not in graph.graph:
        each = (nx.single_source_shortest_path_length(graph, v) for v in graph)
        graph.graph["distances"] = [[to.get(s, math.inf) for s in graph] for to in each]
    return [[min(d, k + 1) for d in to] for to in graph.graph["distances"]]


def _doubly_resolving_rows(graph: nx.Graph[int], k: Range) -> Iterator[set[int]]:
    """The sensors must not all have one difference d(u, s) − d(v, s): some must have another."""
    for from_u, from_v in combinations(_distances(graph, k), 2):
        with_difference = defaultdict(set)
        for s, (a, b) in enumerate(zip(from_u, from_v, strict=True)):
            with_difference[0 if a == b else a - b].add(s)
        yield from (set(graph) - same for same in with_difference.values())


def _multisets_differ(graph: nx.Graph[int], sensors: frozenset[int], k: Range) -> bool:
    multisets = {tuple(sorted(to[s] for s in sensors)) for to in _distances(graph, k)}
    return len(multisets) == len(graph)


BUILT_IN: list[tuple[str, str, str, Definition]] = [
    ("resolving", "dim", "resolving", ByDistances(_differ)),
    ("edge", "edim", "edge resolving", ByDistances(_differ, items="edges")),
    ("mixed", "mdim", "mixed resolving", ByDistances(_differ, items="both")),
    ("local", "ldim", "locally resolving", ByDistances(_differ, pairs="adjacent")),
    ("identifying", "gamma_id", "an identifying code", ByDistances(_one_in_range, _in_range, k=1)),
    ("locating", "gamma_ld", "locating-dominating", ByDistances(_locates, _in_range, k=1)),
    ("open", "gamma_old", "open locating-dominating", ByDistances(_one_beside, _from_another, k=1)),
    ("total", "gamma_ltd", "locating-total dominating", ByDistances(_locates, _from_another, k=1)),
    (
        "total-identifying",
        "gamma_tid",
        "a total dominating identifying code",
        ByDistances(_one_in_range, _from_another, k=1),
    ),
    (
        "self-identifying",
        "gamma_sid",
        "a self-identifying code",
        ByDistances(_first_alone_in_range, k=1),
    ),
    (
        "solid",
        "gamma_dld",
        "a solid-locating-dominating code",
        ByDistances(_locates_solidly, _in_range, k=1),
    ),
    (
        "local-identifying",
        "gamma_lid",
        "a local identifying code",
        ByDistances(_one_in_range, _in_range, pairs="adjacent", k=1),
    ),
    ("doubly", "psi", "doubly resolving", ByRows(_doubly_resolving_rows)),
    ("multiset", "msdim", "multiset resolving", ByTest(_multisets_differ)),
]
"""The name for `--parameter`, the name in a claim, what a valid set is called, and the rule."""

KINDS = {
    name: Kind(name, symbol, adjective, definition.outline, definition.evaluate)
    for name, symbol, adjective, definition in BUILT_IN
}
# It reads distances as `resolving` does, but what tells two vertices apart depends on theirs.
_ON_GEODESICS = KINDS["resolving"].outline._replace(form=Form.GEODESICS)
KINDS["strong"] = Kind(
    "strong", "sdim", "strongly resolving", _ON_GEODESICS, KINDS["resolving"].evaluate
)


def _unlisted(name: str, definition: ByDistances) -> Kind:
    return Kind(name, name, name, definition.outline, definition.evaluate, role=name)


# For automata, to which these invariants and properties are parameters too.
DOMINATION = _unlisted("domination", ByDistances(reaches=_in_range))
TOTAL_DOMINATION = _unlisted("total_domination", ByDistances(reaches=_from_another))
VERTEX_COVER = _unlisted("vertex cover", ByDistances(_one_on_it, pairs="adjacent"))
WITHOUT_CLOSED_TWINS = _unlisted("without closed twins", ByDistances(_one_in_range))
WITHOUT_OPEN_TWINS = _unlisted("without open twins", ByDistances(_one_beside))
