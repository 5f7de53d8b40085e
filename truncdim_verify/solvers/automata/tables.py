"""A part's table for one automaton, with its least entry taken out and the rest cut off."""

import math
from collections.abc import Iterator
from functools import cache, reduce
from operator import or_
from typing import Any

from ...graphs.grammars import GRAPH, Step
from .machine import Machine, machine_of

LACKING = 1
"""The table of an operand that a step does not have."""


class Tables:
    """A table is an integer with a block of bits for each level from 0 to `cut`.

    A block has the states that cost at most so much more than the least, and all that those serve
    for. A dearer state is forgotten, which overrates the value. If it `underrates`, that state
    is put at the last level instead.
    """

    def __init__(self, machine: Machine, cut: int, underrates: bool = False) -> None:
        self.machine, self.cut, self._underrates = machine, cut, underrates
        self._width = max(1, *machine.sizes.values())
        costs = [cost for x in machine.outcomes.values() for moves in x for _, cost in moves]
        self._cheapest = min(costs, default=0)
        self._top = 3 * cut + max(costs, default=0) - self._cheapest
        self._served = machine.served | {"": [LACKING]}
        self.joined, self.widened = cache(self._joined), cache(self._widened)
        self.entries = cache(self._entries)
        self._against, self._of_states = cache(self._join_state), cache(self._join_states)

    def _joined(self, step: Step, left: int, right: int) -> tuple[int, Any]:
        """The table of the step's result, and what its least entry adds to the operands'."""
        width, levels = self._width, 0
        for state, level in self.entries(_sort(step, 0), left):
            levels |= self._against(step, state, right) << level * width
        if not levels:
            return 0, math.inf
        least = ((levels & -levels).bit_length() - 1) // width
        table = levels >> least * width & (1 << (self.cut + 1) * width) - 1
        if self._underrates:
            table |= self._block(levels, self._top) << self.cut * width
        return table, least + self._cheapest

    def _join_state(self, step: Step, left: int, right_table: int) -> int:
        entries = self.entries(_sort(step, 1), right_table)
        each = (self._of_states(step, left, x) << level * self._width for x, level in entries)
        return reduce(or_, each, 0)

    def _join_states(self, step: Step, left: int, right: int) -> int:
        each = (
            self._served[step.sort][state] * self._repeating(cost - self._cheapest, self._top)
            for state, cost in self.machine.moves(step, left, right)
        )
        return reduce(or_, each, 0)

    def _entries(self, sort: str, table: int) -> list[tuple[int, int]]:
        """States with their levels, from which all the others follow."""
        served, entries, known = self._served[sort], [], 0
        for level in range(self.cut + 1):
            new = _members(self._block(table, level) & ~known)
            for state in sorted(new, key=lambda state: -served[state].bit_count()):
                if not known >> state & 1:
                    entries.append((state, level))
                    known |= served[state]
        return entries

    def _widened(self, table: int) -> list[int]:
        """For each d up to the cut, the bits that the table lacks even if d is taken off."""
        last, width, cut = self._block(table, self.cut), self._width, self.cut
        return [
            ~(table >> d * width | last * self._repeating(cut - d, cut)) for d in range(cut + 1)
        ]

    def up_to(self, table: int, level: int) -> int:
        """Without the entries above that level."""
        if not 0 <= level < self.cut:
            return table if level >= 0 else 0
        last = self._block(table, level) * self._repeating(level, self.cut)
        return table & (1 << level * self._width) - 1 | last

    def _block(self, table: int, level: int) -> int:
        return table >> level * self._width & (1 << self._width) - 1

    def _repeating(self, first: int, last: int) -> int:
        """The factor that copies a block to these levels."""
        return sum(1 << level * self._width for level in range(first, last + 1))


def _sort(step: Step, slot: int) -> str:
    return step.operands[slot][0] if slot < len(step.operands) else ""


def _members(bits: int) -> Iterator[int]:
    return (at for at in range(bits.bit_length()) if bits >> at & 1)


def has_run(machine: Machine, wanted: bool = True) -> Machine:
    """The condition that the automaton has a run, or that it has none."""
    tables = Tables(machine, 0, underrates=True)

    def rule(step: Step, *states: int | None) -> list[tuple[int, int]]:
        table, _ = tables.joined(step, *(LACKING if x is None else x for x in states))
        return [] if step.sort == GRAPH and bool(table) != wanted else [(table, 0)]

    return machine_of(machine.grammar, rule)


def exact_value(machine: Machine, derivation: Any) -> float:
    """With nothing cut off."""
    parts, lacking = [derivation], dict[int, float]({0: 0})
    tables: dict[int, dict[int, float]] = {}
    for part in parts:
        parts += part.operands
    for part in reversed(parts):
        left, right = [*(tables[id(x)] for x in part.operands), lacking, lacking][:2]
        table: dict[int, float] = {}
        for a, b in ((a, b) for a in left for b in right):
            for state, cost in machine.moves(part.step, a, b):
                table[state] = min(table.get(state, math.inf), left[a] + right[b] + cost)
        tables[id(part)] = table
    return min(tables[id(derivation)].values(), default=math.inf)
