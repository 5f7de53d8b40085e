"""The automata of all that is no parameter: counts, a user's recurrence, and the exceptions."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import permutations, product
from typing import Any

from ..rule_reader import require
from .automata import Automaton, Outcomes, explore
from .grammars import HUB, Grammar, Step

STEP_COSTS: dict[str, Callable[[Step], int]] = {
    "order": lambda step: len(set(step.finished) - {HUB}),
    "size": lambda step: len(step.edges),
    "cyclomatic": lambda step: len(step.edges) - len(step.finished) + (step.sort == "graph"),
    "blocks": lambda step: len(step.edges) * (step.sort in ("base", "branch", "ring")),
}


def by_steps(grammar: Grammar, name: str) -> Automaton:
    return explore(grammar, lambda step, *_: [(0, STEP_COSTS[name](step))], True)


def by_marks(grammar: Grammar, edges: str, cap: int, price: Any, is_count: bool) -> Automaton:
    """A run marks both ends of each edge, in one of the ways that `edges` lists.

    `price` gets how often a vertex has each mark, up to `cap`, and gives its cost or None. In a
    clique all marks are 0: a vertex guesses how many others it has, and the hub checks the guesses.
    """
    ways = {((int(way[end]),), (int(way[1 - end]),)) for way in edges.split() for end in (0, 1)}
    in_clique = {((0,) * others, (others,)) for others in range(2, max(cap, 2) + 1)}
    prices: dict[Any, int] = {(True, guess * (guess[0] + 1)): 0 for _, guess in in_clique}
    for counts in product(range(cap + 1), repeat=len(ways)):
        if (cost := price(*counts)) is not None:
            prices[False, tuple(Counter(dict(enumerate(counts))).elements())] = int(cost)

    @cache
    def capped(is_hub: bool, marks: tuple[int, ...]) -> tuple[int, ...] | None:
        """None if no further marks lead to a price."""
        most = max(cap, 2) + 1 if is_hub else cap
        counts = Counter({mark: min(marks.count(mark), most) for mark in sorted(marks)})
        is_alive = any(kind == is_hub and counts <= Counter(goal) for kind, goal in prices)
        return tuple(counts.elements()) if is_alive else None

    def advance(step: Step, *states: Any) -> Outcomes:
        names = "".join([terminals for _, terminals in step.operands] + step.edges)
        for choice in product(*(in_clique if HUB in edge else ways for edge in step.edges)):
            marks: dict[str, Any] = dict.fromkeys(step.vertices, ())
            for v, more in zip(names, sum(states + choice, ()), strict=True):
                marks[v] += more
            kept = tuple(capped(v == HUB, marks[v]) for v in step.terminals)
            costs: Any = [prices.get((v == HUB, capped(v == HUB, marks[v]))) for v in step.finished]
            if None not in (*kept, *costs):
                yield kept, sum(costs)

    return explore(grammar, advance, is_count)


def by_degrees(grammar: Grammar, costs: list[int]) -> Automaton:
    """A vertex of degree d costs `costs[d]`. The last is also for all greater degrees."""
    return by_marks(grammar, "00", len(costs) - 1, costs.__getitem__, True)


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


# The arguments of `by_marks`. What is no count is a greatest number, and has its negative as value.
MARKED: dict[str, tuple[str, int, Any, bool]] = {
    "leaves": ("00", 2, lambda degree: degree == 1, True),
    "supports": ("00 12 33", 2, partial(support_price, 1), True),
    "strong_supports": ("00 12 33", 2, partial(support_price, 2), True),
    "exterior": ("00 12 33", 3, exterior_price, True),
    "diameter": ("01 23", 2, path_price, False),
    "matching": ("00 12", 2, lambda _, tail, head: -tail if tail + head <= 1 else None, False),
}


def recurrence(grammar: Grammar, start: Any, attach: Any, accepts: Any) -> Automaton:
    require(all(type(state) is int for state in accepts), "a rule has the wrong form")
    moves = defaultdict(list)
    for row, width in [(row, 2) for row in start] + [(row, 4) for row in attach]:
        require(list(map(type, row)) == [int] * width, "a rule has the wrong form")
        moves[tuple(row[:-2])].append(row[-2:])

    def advance(step: Step, *states: Any) -> Outcomes:
        """A vertex keeps the cost of its start in its state, and pays it when it is finished."""
        if not states:
            return [((state, cost), 0) for state, cost in moves[()]]
        (state, owed), *child = states
        if child:
            return [((after, owed), cost) for after, cost in moves[state, child[0]]]
        return [(state, owed)] * (step.sort == "branch" or state in accepts)

    return explore(grammar, advance, False)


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

    return explore(grammar, advance, True)
