"""Automata on a grammar, and the ways to make one from others."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product
from math import prod
from typing import Any

from ..rule_reader import require
from .grammars import Grammar, Step

MAX_CHOICES = 3 * 10**6  # Of the operands' states, in one step.
Moves = frozenset[tuple[int, int]]  # States, each with a cost.
Outcomes = Iterable[tuple[Any, int]]


@dataclass(eq=False)
class Automaton:
    sorts: list[str]  # Of each state. Every state of the sort `graph` accepts.
    moves: dict[Step, dict[tuple[int, ...], Moves]]
    is_count: bool  # No graph has two runs, so a negative factor suits it too.

    def after(self, step: Step, operands: Iterable[Any]) -> Moves:
        return self.moves[step][tuple(operands)]

    def futures(self) -> list[list[Moves]]:
        """Each state's moves in each context: a step, a place in it, and the other operand."""
        futures: list[list[Moves]] = [[] for _ in self.sorts]
        for step, moves in self.moves.items():
            choices = [[s for s, x in enumerate(self.sorts) if x == y] for y, _ in step.operands]
            for place, operands in product(range(len(choices)), product(*choices)):
                futures[operands[place]].append(moves[operands])
        return futures


def explore(grammar: Grammar, advance: Callable[..., Outcomes], is_count: bool) -> Automaton:
    """`advance(step, *states)` gives the moves, between states of any hashable kind."""
    found, known = Automaton([], {step: {} for step in grammar}, is_count), -1
    states: list[Any] = []
    numbers: dict[str, dict[Any, int]] = defaultdict(dict)

    def number(sort: str, state: Any) -> int:
        if numbers[sort].setdefault(state, len(states)) == len(states):
            states.append(state)
            found.sorts.append(sort)
        return numbers[sort][state]

    @cache
    def numbered(sort: str, outcomes: tuple[Any, ...]) -> Moves:
        return frozenset((number(sort, state), cost) for state, cost in outcomes)

    while known < len(states):
        known = len(states)
        for step, moves in found.moves.items():
            choices = [numbers[sort].values() for sort, _ in step.operands]
            require(prod(map(len, choices)) <= MAX_CHOICES, "an automaton is too large")
            for operands in (x for x in product(*choices) if x not in moves):
                outcomes = advance(step, *map(states.__getitem__, operands))
                moves[operands] = numbered(step.sort, tuple(outcomes))
    return merged(found)


def merged(found: Automaton) -> Automaton:
    """Split blocks of states until each block moves alike. A state that gets no block is dead."""
    futures, distinct = found.futures(), {x for step in found.moves.values() for x in step.values()}
    block: dict[int, int] = {}
    while True:
        renamed = {x: frozenset((block[s], cost) for s, cost in x if s in block) for x in distinct}
        numbers: dict[Any, int] = {}
        finer = {
            state: numbers.setdefault((sort, block.get(state), future), len(numbers))
            for state, sort in enumerate(found.sorts)
            if any(future := tuple(map(renamed.get, futures[state]))) or sort == "graph"
        }
        if finer == block:
            break
        block = finer
    moves: dict[Step, Any] = {
        step: {tuple(map(block.get, x)): renamed[old[x]] for x in old}
        for step, old in found.moves.items()
    }
    return Automaton([sort for sort, _, _ in numbers], moves, found.is_count)


def weighted_sum(grammar: Grammar, terms: Iterable[tuple[Automaton, int]]) -> Automaton:
    """Its runs are one run of each term."""

    def advance(step: Step, *pairs: tuple[int, int]) -> Outcomes:
        for state, cost in total.after(step, [pair[0] for pair in pairs]):
            for other, more in term.after(step, [pair[1] for pair in pairs]):
                yield (state, other), cost + factor * more

    total = explore(grammar, lambda *_: [(0, 0)], True)
    for term, factor in sorted(terms, key=lambda term: len(term[0].sorts)):  # noqa: B007
        total = explore(grammar, advance, total.is_count and term.is_count)
    return total


def with_carry(inner: Automaton, split: Callable[[list[int], bool], Outcomes]) -> Automaton:
    """`split` gets a move's cost with what its operands carry, and whether the step is the last.
    It gives what to carry on in the state and what to pay."""

    def advance(step: Step, *pairs: tuple[int, int]) -> Outcomes:
        for state, cost in inner.after(step, [pair[0] for pair in pairs]):
            for kept, paid in split([cost, *(pair[1] for pair in pairs)], step.sort == "graph"):
                yield (state, kept), paid

    return explore(tuple(inner.moves), advance, inner.is_count)


def by_total(count: Automaton, costs: Sequence[Any], period: int = 1, add: Any = sum) -> Automaton:
    """A total of x costs `costs[x]`, or has no run if that is None. The last `period` repeat."""

    def split(amounts: list[int], is_last: bool) -> Outcomes:
        x = min(add(amounts), len(costs) - period + (add(amounts) - len(costs)) % period)
        return [(x, 0)] if not is_last else [] if costs[x] is None else [(0, costs[x])]

    return with_carry(count, split)


def negated(inner: Automaton) -> Automaton:
    """It has a run just where the other has none. Its states are sets of the other's."""

    def advance(step: Step, *sets: frozenset[int]) -> Outcomes:
        reached = frozenset(s for x in product(*sets) for s, _ in inner.after(step, x))
        return [] if reached and step.sort == "graph" else [(reached, 0)]

    return explore(tuple(inner.moves), advance, True)
