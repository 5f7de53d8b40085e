"""The automata of all that is no parameter: counts, a user's recurrence, and the exceptions."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from itertools import permutations, product
from typing import Any

from ..rule_reader import require
from .automata import Automaton, Outcomes, explore
from .grammars import HUB, Grammar, Step

STEP_COSTS: dict[str, Callable[[Step], int]] = {
    "order": lambda step: len(set(step.finished) - {HUB}),
    "size": lambda step: len(step.edges),
    "cyclomatic": lambda step: len(step.edges) - len(step.finished) + (step.sort == "graph"),
    "blocks": lambda step: len(step.edges) * (step.sort in ("branch", "ring", "graph")),
}


def by_steps(grammar: Grammar, name: str) -> Automaton:
    return explore(grammar, lambda step, *_: [(0, STEP_COSTS[name](step))])


@lru_cache
def by_marks(grammar: Grammar, edges: str, cap: int, price: Callable[..., int | None]) -> Automaton:
    """A run puts a mark on each end of each edge, in one of the ways that `edges` lists.

    `price` gets how often a vertex has each mark, up to `cap`, and gives its cost or None. A state
    holds the marks of each terminal. In a clique all marks are 0: a vertex guesses how many others
    it has, and marks the hub with that number, which checks the guesses.
    """
    ways = {(int(way[end]), int(way[1 - end])) for way in edges.split() for end in (0, 1)}
    guesses = range(2, max(cap, 2) + 1)
    prices = {True: {(others,) * (others + 1): 0 for others in guesses}, False: {}}
    for counts in product(range(cap + 1), repeat=max(ways)[0] + 1):
        if (cost := price(*counts)) is not None:
            prices[False][tuple(Counter(dict(enumerate(counts))).elements())] = int(cost)

    @cache
    def capped(marks: tuple[int, ...], is_hub: bool) -> tuple[int, ...] | None:
        """None if no further marks lead to a price."""
        most = guesses[-1] + 1 if is_hub else cap
        counts = Counter({mark: min(marks.count(mark), most) for mark in sorted(marks)})
        is_alive = any(counts <= Counter(goal) for goal in prices[is_hub])
        return tuple(counts.elements()) if is_alive else None

    def advance(step: Step, *states: tuple[tuple[int, ...], ...]) -> Outcomes:
        in_clique = [((0,) * others, (others,)) for others in guesses]
        plain = [((one,), (other,)) for one, other in ways]
        places = [terminals for _, terminals in step.operands] + step.edges
        for choice in product(*(in_clique if HUB in edge else plain for edge in step.edges)):
            marks: dict[str, tuple[int, ...]] = dict.fromkeys(step.vertices, ())
            for ends, given in zip(places, states + choice, strict=True):
                marks |= {v: marks[v] + more for v, more in zip(ends, given, strict=True)}
            kept = tuple(capped(marks[v], v == HUB) for v in step.terminals)
            last: list[Any] = [(v == HUB, capped(marks[v], v == HUB)) for v in step.finished]
            if None not in kept and all(x in prices[is_hub] for is_hub, x in last):
                yield kept, sum(prices[is_hub][x] for is_hub, x in last)

    return explore(grammar, advance)


def with_degrees(grammar: Grammar, is_counted: list[bool]) -> Automaton:
    """The last entry is also for all greater degrees."""
    return by_marks(grammar, "00", len(is_counted) - 1, is_counted.__getitem__)


def support_price(least: int, inner: int, as_leaf: int, to_leaf: int, both: int) -> int | None:
    """The marks say which ends are leaves."""
    is_leaf = inner + as_leaf + to_leaf + both == 1
    return to_leaf + both >= least if is_leaf == (as_leaf + both > 0) else None


def exterior_price(inner: int, on_leg: int, to_leg: int, both: int) -> int | None:
    """The marks say behind which ends there is just a bare path to a leaf."""
    degree = inner + on_leg + to_leg + both
    if degree == 2:
        return 0 if on_leg == to_leg and both != 1 else None
    return degree > 2 and to_leg > 0 if on_leg + both == (degree == 1) else None


def path_price(up: int, down: int, up_on_path: int, down_on_path: int) -> int | None:
    """The edges of a tree point up to one vertex, and a path leads down from it."""
    return -up_on_path if up + up_on_path <= 1 and up + down_on_path <= 1 else None


# Each with its marks, cap and price. The first three have one run, and the rest are negated.
MARKED: dict[str, tuple[str, int, Callable[..., int | None]]] = {
    "supports": ("00 12 33", 2, lambda *counts: support_price(1, *counts)),
    "strong_supports": ("00 12 33", 2, lambda *counts: support_price(2, *counts)),
    "exterior": ("00 12 33", 3, exterior_price),
    "diameter": ("01 23", 2, path_price),
    "independence": ("01", 1, lambda _, left_out: left_out - 1),
    "matching": ("00 12", 2, lambda _, tail, head: -tail if tail + head <= 1 else None),
}


def recurrence(grammar: Grammar, rules: Any) -> Automaton:
    require(set(rules) == {"start", "attach", "accepts"}, "the rules have other keys")
    moves: dict[tuple[int, ...], list[tuple[int, int]]] = defaultdict(list)
    for rows, width in (rules["start"], 2), (rules["attach"], 4):
        for row in rows:
            require(list(map(type, row)) == [int] * width, "a rule has the wrong form")
            moves[tuple(row[:-2])].append((row[-2], row[-1]))
    require(all(type(state) is int for state in rules["accepts"]), "a state is not a number")

    def advance(step: Step, *states: int) -> list[tuple[int, int]]:
        if step.sort == "base":
            return moves.get(states, [])
        return [(states[0], 0)] if step.sort == "branch" or states[0] in rules["accepts"] else []

    return explore(grammar, advance)


def read_graph6(code: str, has_hubs: bool) -> dict[Any, set[Any]]:
    """The neighbours of each vertex. A hub is named by its clique."""
    order, *rest = (ord(letter) - 63 for letter in code)
    pairs = [(u, v) for v in range(order) for u in range(v)]
    is_code = 0 < order < 63 and len(rest) == (len(pairs) + 5) // 6
    require(is_code and all(0 <= six < 64 for six in rest), "an exception is not in graph6")
    edges = [pair for at, pair in enumerate(pairs) if rest[at // 6] >> 5 - at % 6 & 1]
    closed = [frozenset([v]).union(*(edge for edge in edges if v in edge)) for v in range(order)]
    near: dict[Any, set[Any]] = defaultdict(set, {v: set() for v in range(order)})
    for u, v in edges:
        clique = closed[u] & closed[v]
        for x, y in [(u, clique), (v, clique)] if has_hubs and len(clique) > 2 else [(u, v)]:
            near[x].add(y)
            near[y].add(x)
    return near


def embeddings(step: Step, near: dict[Any, set[Any]], *operands: Any) -> Iterator[Any]:
    """Of a part in a graph: the images of its terminals, and the set of those of the rest.

    The image of a finished vertex has no other edges than the vertex has.
    """
    known = "".join(terminals for _, terminals in step.operands)
    new = [v for v in step.vertices if v not in known]
    others = {v: [x.replace(v, "") for x in step.edges if v in x] for v in step.finished}
    for parts in product(*operands):
        placed = set(zip(known, (x for ends, _ in parts for x in ends), strict=True))
        inner = frozenset().union(*(rest for _, rest in parts))
        if len(placed) == len(set(known)) and len(inner) == sum(len(rest) for _, rest in parts):
            for chosen in permutations(near, len(new)):
                image = dict([*placed, *zip(new, chosen, strict=True)])
                if (
                    all(near[image[v]] - inner == set(map(image.get, others[v])) for v in others)
                    and len(set(image.values()) - inner) == len(image)
                    and all(isinstance(image[v], frozenset) == (v == HUB) for v in image)
                ):
                    ends = tuple(image[v] for v in step.terminals)
                    yield ends, inner.union(image[v] for v in step.finished)


def none_of(grammar: Grammar, codes: list[str]) -> Automaton:
    """A state holds the part's embeddings in each of the exceptions."""
    graphs = [read_graph6(code, any(HUB in step.vertices for step in grammar)) for code in codes]
    embedded = cache(lambda step, at, *parts: frozenset(embeddings(step, graphs[at], *parts)))

    def advance(step: Step, *states: Any) -> Outcomes:
        found = tuple(embedded(step, *x) for x in zip(range(len(graphs)), *states, strict=True))
        if not any(((), frozenset(near)) in x for near, x in zip(graphs, found, strict=True) if x):
            yield found, 0

    return explore(grammar, advance)
