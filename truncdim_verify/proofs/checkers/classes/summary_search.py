"""The induction: a closed set of summaries for A − unit·B + c ≥ 0.

A table of B is its least entry and its *shape*. That is one integer, with a block of bits for each
level from 0 to the cut, and in it a bit for each state whose entry is at most that much higher.
"""

from collections import defaultdict
from functools import cache, reduce
from heapq import heappop, heappush
from itertools import product
from operator import or_
from typing import Any

from ..rule_reader import require
from .automata import Automaton
from .grammars import Step

MAX_COST = 10**4


def stand_ins(automaton: Automaton) -> list[int]:
    """For each state, the states that it *serves for*: it matches each of their moves, at no more
    cost, with a move to a state that again serves for theirs. So it is completed as cheaply."""
    sorts, futures = automaton.sorts, automaton.futures()
    serves = [sum(1 << t for t, x in enumerate(sorts) if x == sort) for sort in sorts]
    contexts = []
    for sort in set(sorts):
        states = [s for s, x in enumerate(sorts) if x == sort]
        for column in set(zip(*(futures[s] for s in states), strict=True)):
            takers: dict[tuple[int, int], int] = defaultdict(int)
            for state, moves in zip(states, column, strict=True):
                for move in moves:
                    takers[move] |= 1 << state
            contexts.append((states, column, takers))
    before = None
    while before != serves:
        before = serves.copy()
        for states, column, takers in contexts:
            unmatched = dict.fromkeys(column, 0)
            for moves, ((target, price), mask) in product(list(unmatched), takers.items()):
                if not any(cost <= price and serves[s] >> target & 1 for s, cost in moves):
                    unmatched[moves] |= mask
            for state, moves in zip(states, column, strict=True):
                serves[state] &= ~unmatched[moves]
    return serves


class Shapes:
    """A state's entry is lowered to that of any state that serves for it, which changes no value."""

    def __init__(self, automaton: Automaton, serves: list[int], cut: int) -> None:
        self.automaton, self.serves, self.cut, self.width = automaton, serves, cut, len(serves)
        self.by_strength = sorted(range(self.width), key=lambda s: -serves[s].bit_count())
        costs = {c for table in automaton.moves.values() for x in table.values() for _, c in x}
        require(all(abs(cost) <= MAX_COST for cost in costs), "a cost is too large")
        self.cheapest = min(costs, default=0)
        self.entries, self.row = cache(self.find_entries), cache(self.find_row)

    def find_entries(self, shape: int) -> list[tuple[int, int]]:
        """The states for which no other serves, each with the position of its level."""
        found, served = [], 0
        for level, state in product(range(self.cut + 1), self.by_strength):
            if shape >> level * self.width + state & 1 and not served >> state & 1:
                found.append((state, level * self.width))
                served |= self.serves[state]
        return found

    def find_row(self, step: Step, shapes: tuple[int, ...], *last: int) -> int:
        """The result's entries, for shapes of the first operands and states of the last."""
        if shapes:
            rows = (
                self.row(step, shapes[:-1], s, *last) << at for s, at in self.entries(shapes[-1])
            )
        else:
            moves = self.automaton.after(step, last)
            rows = (self.serves[s] << (cost - self.cheapest) * self.width for s, cost in moves)
        return reduce(or_, rows, 0)

    def after(self, step: Step, shapes: tuple[int, ...]) -> tuple[int, int]:
        """The result's shape, which is 0 if it has no entry, and how much its least entry adds."""
        if not (bits := self.row(step, shapes)):
            return 0, 0
        least = ((bits & -bits).bit_length() - 1) // self.width
        bits >>= least * self.width
        for _ in range(self.cut):
            bits |= bits << self.width
        return bits & (1 << (self.cut + 1) * self.width) - 1, least + self.cheapest

    def is_no_lower(self, shape: int, other: int, lead: int) -> bool:
        """Whether the shape, raised by `lead` levels, has no lower entry than the other."""
        if lead <= 0:
            return lead == 0 and not shape & ~other
        top = other >> self.cut * self.width
        for _ in range(min(lead, self.cut)):
            other = other >> self.width | top << self.cut * self.width
        return not shape & ~other


def is_closed(left: Automaton, shapes: Shapes, unit: int, constant: int) -> bool:
    """A summary is a state of A, a shape, and an excess: unit times the least entry, less A's cost.

    Small parts go first, and each that is kept meets all kept before it, so none waits for ever.
    """
    kept: dict[str, dict[int, list[Any]]] = defaultdict(lambda: defaultdict(list))
    waiting: list[tuple[int, int, int, int]] = []
    best: dict[tuple[int, int], int] = {}

    def apply(step: Step, choices: list[dict[int, list[Any]]]) -> bool:
        for states in product(*choices):
            moves = left.after(step, states)
            for parts in product(*map(dict.__getitem__, choices, states)) if moves else ():
                forms, excesses, sizes = zip(*parts, strict=True) if parts else ((), (), ())
                shape, least = shapes.after(step, forms)
                for state, cost in moves:
                    excess = sum(excesses) + unit * least - cost
                    # With no entry B is infinite, and each state of A can be completed.
                    if not shape or (step.sort == "graph" and excess > constant):
                        return False
                    if excess > best.get((state, shape), excess - 1):
                        best[state, shape] = excess
                        heappush(waiting, (sum(sizes) + 1, -excess, shape, state))
        return True

    def covers(one: Any, other: Any) -> bool:
        return shapes.is_no_lower(one[0], other[0], (one[1] - other[1]) // unit)

    if not all(apply(step, []) for step in left.moves if not step.operands):
        return False
    while waiting:
        size, deficit, shape, state = heappop(waiting)
        new, rivals = (shape, -deficit, size), kept[left.sorts[state]][state]
        if not any(covers(old, new) for old in rivals):
            rivals[:] = [old for old in rivals if not covers(new, old)] + [new]
            for step in left.moves:
                for place, (sort, _) in enumerate(step.operands):
                    choices = [kept[x] for x, _ in step.operands]
                    choices[place] = {state: [new]}
                    if sort == left.sorts[state] and not apply(step, choices):
                        return False
    return True


def always_holds(left: Automaton, right: Automaton, unit: int, constant: int, cut: int) -> bool:
    serves = stand_ins(right)
    cuts = range(cut, cut + 3)
    return any(is_closed(left, Shapes(right, serves, x), unit, constant) for x in cuts)
