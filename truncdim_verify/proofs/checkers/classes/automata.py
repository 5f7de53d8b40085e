"""Automata on a grammar, and the ways to make one from others."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import product
from math import prod
from typing import Any

from ..rule_reader import require
from .grammars import Grammar, Step

MAX_CHOICES = 5 * 10**6  # Of operands' states, in one step.
Moves = frozenset[tuple[int, int]]  # Each a state and a cost.
Outcomes = Iterator[tuple[Any, int]]
NO_MOVES: Moves = frozenset()


@dataclass(eq=False)
class Automaton:
    """States are numbers. A run counts if it ends in any state of the sort `graph`."""

    sorts: list[str]
    moves: dict[Step, dict[tuple[int, ...], Moves]]

    def after(self, step: Step, operands: Iterable[Any]) -> Moves:
        return self.moves[step].get(tuple(operands), NO_MOVES)

    def futures(self) -> list[list[Moves]]:
        """Each state's moves in each context: a step, a place in it, and the other operand."""
        futures: list[list[Moves]] = [[] for _ in self.sorts]
        for step, moves in self.moves.items():
            choices = [[s for s, x in enumerate(self.sorts) if x == y] for y, _ in step.operands]
            for place in range(len(choices)):
                for operands in product(*choices):
                    futures[operands[place]].append(moves.get(operands, NO_MOVES))
        return futures


def explore(grammar: Grammar, advance: Callable[..., Iterable[tuple[Any, int]]]) -> Automaton:
    """`advance(step, *states)` gives the moves, between states of any hashable kind."""
    found = Automaton([], {step: {} for step in grammar})
    numbers: dict[str, dict[Any, int]] = defaultdict(dict)
    states: list[Any] = []
    shared: dict[Moves, Moves] = {}
    known = -1
    while known < len(states):
        known = len(states)
        for step, moves in found.moves.items():
            results, choices = numbers[step.sort], [numbers[x].values() for x, _ in step.operands]
            require(prod(map(len, choices)) <= MAX_CHOICES, "an automaton is too large")
            for operands in product(*choices):
                if operands not in moves:
                    reached = []
                    for state, cost in advance(step, *map(states.__getitem__, operands)):
                        if state not in results:
                            results[state] = len(states)
                            states.append(state)
                            found.sorts.append(step.sort)
                        reached.append((results[state], cost))
                    moves[operands] = shared.setdefault(new := frozenset(reached), new)
    return merged(found, shared)


def merged(found: Automaton, all_moves: Iterable[Moves]) -> Automaton:
    """Split blocks of states until each block moves alike. Those never split off are dead."""
    futures = found.futures()
    block: dict[int, int] = {}
    while True:
        renamed = {
            moves: frozenset((block[state], cost) for state, cost in moves if state in block)
            for moves in all_moves
        }
        numbers: dict[tuple[str, int | None, tuple[Moves, ...]], int] = {}
        finer = {}
        for state, sort in enumerate(found.sorts):
            future = tuple(map(renamed.__getitem__, futures[state]))
            if sort == "graph" or any(future):
                finer[state] = numbers.setdefault((sort, block.get(state), future), len(numbers))
        if finer == block:
            break
        block = finer
    result = Automaton([sort for sort, _, _ in numbers], {step: {} for step in found.moves})
    for step, table in found.moves.items():
        for operands, moves in table.items():
            if renamed[moves]:
                result.moves[step][tuple(map(block.__getitem__, operands))] = renamed[moves]
    return result


def weighted_sum(grammar: Grammar, terms: Iterable[tuple[Automaton, int]]) -> Automaton:
    """Its runs are one run of each term."""

    def advance(step: Step, *pairs: tuple[int, int]) -> Outcomes:
        for state, cost in total.after(step, [pair[0] for pair in pairs]):
            for other, more in term.after(step, [pair[1] for pair in pairs]):
                yield (state, other), cost + factor * more

    total = explore(grammar, lambda *_: [(0, 0)])
    for term, factor in sorted(terms, key=lambda term: len(term[0].sorts)):  # noqa: B007
        total = explore(grammar, advance)
    return total


def with_carry(inner: Automaton, split: Callable[[int, bool], Iterable[Any]]) -> Automaton:
    """`split(amount, is_last)` gives the part of the cost to keep in the state, and that to pay."""

    def advance(step: Step, *pairs: tuple[int, int]) -> Outcomes:
        for state, cost in inner.after(step, [pair[0] for pair in pairs]):
            for kept, paid in split(cost + sum(pair[1] for pair in pairs), step.sort == "graph"):
                yield (state, kept), paid

    return explore(tuple(inner.moves), advance)


def rounded_down(inner: Automaton, shift: int, divisor: int) -> Automaton:
    """A run that cost x now costs ⌊(x + shift) / divisor⌋."""
    return with_carry(inner, lambda x, is_last: [divmod(x + shift * is_last, divisor)[::-1]])


def by_count(count: Automaton, costs: list[int | None], period: int = 1) -> Automaton:
    """A count of x costs `costs[x]`, or has no run if that is None. The last `period` repeat."""

    def split(x: int, is_last: bool) -> list[tuple[int, int | None]]:
        while x >= len(costs):
            x -= period
        return [(x, 0)] if not is_last else [] if costs[x] is None else [(0, costs[x])]

    return with_carry(count, split)


def negated(condition: Automaton) -> Automaton:
    """The condition must never have two moves to choose from. None is its dead state."""

    def advance(step: Step, *states: int | None) -> Moves | list[tuple[None, int]]:
        moves = condition.after(step, states)
        return NO_MOVES if moves and step.sort == "graph" else moves or [(None, 0)]

    return explore(tuple(condition.moves), advance)
