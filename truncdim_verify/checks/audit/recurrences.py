"""A tree algorithm as rules: run on one tree, or written out as a table."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from operator import index
from typing import Any, NamedTuple, Protocol

from ...errors import InputError
from ...running.workers.stages import note_progress
from ...solvers.trees.rooting import root_forest
from .case import Case

MOST_STATES = 1700  # The checker takes 3,000,000 pairs of them.
MOST_COST = 10_000  # The search keeps a level for each cost.


class Recurrence(Protocol):
    def start(self) -> Iterable[tuple[Any, int]]: ...

    def attach(self, parent: Any, child: Any) -> Iterable[tuple[Any, int]]: ...

    def accepts(self, state: Any) -> object: ...


@dataclass(frozen=True, eq=False)
class Tabulated:
    """A recurrence whose states are numbers. A pair that has no move is left out."""

    first: list[tuple[int, int]]
    moves: dict[tuple[int, int], list[tuple[int, int]]]
    accepted: frozenset[int]

    def start(self) -> list[tuple[int, int]]:
        return self.first

    def attach(self, parent: int, child: int) -> list[tuple[int, int]]:
        return self.moves.get((parent, child), [])

    def accepts(self, state: int) -> bool:
        return state in self.accepted

    def to_json(self) -> dict[str, Any]:
        rows = [[*pair, *move] for pair, moves in self.moves.items() for move in moves]
        return {"start": self.first, "attach": rows, "accepts": sorted(self.accepted)}


def _types(state: Any) -> Any:
    return (type(state), *map(_types, state)) if isinstance(state, tuple) else type(state)


def _checked(moves: Any, method: str) -> list[tuple[tuple[Any, Hashable], int]]:
    """Each state comes with its types, since named tuples of two classes can be equal."""
    listed = list(moves) if isinstance(moves, Iterable) else moves
    try:
        return list(dict.fromkeys(((x, _types(x)), index(cost)) for x, cost in listed))
    except (TypeError, ValueError):
        wanted = "pairs of a hashable state and an integer cost"
        raise TypeError(f"{method} returned {listed!r:.80}, and not {wanted}") from None


def tabulated(rules: Recurrence) -> Tabulated:
    """Every state that some tree reaches is attached to every other."""
    numbers: dict[Hashable, int] = {}
    states: list[Any] = []

    def numbered(moves: Any, method: str) -> list[tuple[int, int]]:
        listed = _checked(moves, method)
        for typed, cost in listed:
            if abs(cost) > MOST_COST:
                raise InputError(f"a cost is beyond ±{MOST_COST:,}; leave out a forbidden move")
            if numbers.setdefault(typed, len(states)) == len(states):
                states.append(typed[0])
        if len(states) > MOST_STATES:
            raise InputError(f"the rules have over {MOST_STATES:,} states, perhaps endless")
        return [(numbers[typed], cost) for typed, cost in listed]

    first, moves = numbered(rules.start(), "start"), {}
    for new, _ in enumerate(states):
        note_progress(f"{new:,} of at least {len(states):,} states")
        for a, b in {pair: None for old in range(new + 1) for pair in ((old, new), (new, old))}:
            if found := numbered(rules.attach(states[a], states[b]), "attach"):
                moves[a, b] = found
    return Tabulated(first, moves, frozenset(i for i, x in enumerate(states) if rules.accepts(x)))


class Run(NamedTuple):
    """On a vertex with its first children: the run before the last child, and that child's."""

    cost: int
    state: Any
    vertex: int
    earlier: Any = None
    child: Any = None

    def moves(self) -> list[str]:
        """For each vertex, the states that it takes in turn, each with what the move costs."""
        texts: dict[int, list[str]] = defaultdict(list)
        waiting = [self]
        for run in waiting:
            waiting += (operands := [x for x in (run.earlier, run.child) if x])
            paid = run.cost - sum(x.cost for x in operands)
            texts[run.vertex].append(f"{run.state!s:.60}" + f" {paid:+}" * (paid != 0))
        return [" → ".join(reversed(texts[vertex])) for vertex in range(len(texts))]


def cheapest_run(rules: Recurrence, case: Case) -> Run | None:
    """The root is vertex 0, and children come in the order of their numbers."""
    adjacency = case.graph().adjacency
    forest, finished = root_forest(adjacency), dict[int, list[Run]]()
    for vertex in reversed(forest.trees[0]):
        runs = [Run(cost, typed[0], vertex) for typed, cost in _checked(rules.start(), "start")]
        for child in sorted(v for v in adjacency[vertex] if v != forest.parent[vertex]):
            best: dict[Hashable, Run] = {}
            for above, below in ((a, b) for b in finished.pop(child) for a in runs):
                for typed, cost in _checked(rules.attach(above.state, below.state), "attach"):
                    cost += above.cost + below.cost
                    if typed not in best or cost < best[typed].cost:
                        best[typed] = Run(cost, typed[0], vertex, above, below)
            runs = list(best.values())
        finished[vertex] = runs
    accepted = (run for run in finished[0] if rules.accepts(run.state))
    return min(accepted, key=lambda run: run.cost, default=None)
