"""The lightest walk from a strip's left end to its right, for all lengths at once."""

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache

import numpy as np

from ...definition import Parameter, Problem, infeasibility
from ...graphs.cells import Cell
from .automaton import Automaton, Moves
from .periodic import Periodic
from .rows import Starting, strip_rows
from .tables import FAR, WeightTable, backwards, traced, until_repeat


class StripWalks:
    """One case of a strip. A short one has its own rows; a long one has ends and a middle."""

    def __init__(
        self, cell: Cell, k: int, parameter: Parameter, least: int, note: Callable[[str], None]
    ) -> None:
        self._zone, self._width = 2 * cell.span(k) + max(cell.short), cell.width
        self._strips = {
            n: strip_rows(cell, n, k, parameter, least)
            for n in range(1, 2 * self._zone + 2)
            if not infeasibility(Problem(cell.graph(n), k, parameter))
        }
        whole, edge = self._strips[2 * self._zone + 1], self._zone * cell.width
        left, middle, right = whole[:edge], whole[edge:-edge], whole[-edge:]
        automaton, start = Automaton(cell, self._strips.values(), note), np.array([0])
        automaton.explore(right, automaton.explore_fully(middle, automaton.explore(left, start)))
        for rows in self._strips.values():
            automaton.explore(rows, start)
        self._moves_at = cache(automaton.moves)
        self._left, self._copy, self._right = map(self._moves, (left, middle, right))
        # A walk ends with nothing pending, and the excuse used or not.
        self._count, self._ends = self._copy[-1].height, range(automaton.flags)
        self._sequence = self._weights()
        self.slope = None if self._sequence.ends_infinite else self._sequence.slope

    def lightest(self, first: int, slope: Fraction, best: Periodic | None) -> Periodic:
        found = self._sequence
        found = Periodic.sampled(found, first, found.start, found.period, found.slope)
        return found.lesser(best or found)

    def walk(self, n: int, weight: int) -> Iterator[tuple[int, int]] | None:
        if self._sequence(n) != weight:
            return None
        if n in self._strips:
            return traced(0, self._count, self._moves(self._strips[n]), self._ends)
        moves = self._left + self._copy * (n - 2 * self._zone) + self._right
        return traced(0, self._count, moves, self._ends)

    def repeating(self, n: int) -> range:
        return range(self._zone, n - self._zone + 1)

    def _moves(self, rows: Sequence[Starting]) -> list[Moves]:
        return [self._moves_at(at % self._width, starting) for at, starting in enumerate(rows)]

    def _weights(self) -> Periodic:
        """A case that has no set on long strips may still be the best on short ones."""
        start, weights = WeightTable.at(0, self._count), [math.inf] * (2 * self._zone)
        for n in self._strips.keys() & range(2 * self._zone + 1):
            weight = start.after(self._moves(self._strips[n])).least[self._ends].min()
            weights[n - 1] = int(weight) if weight < FAR else math.inf
        finish = WeightTable.of(np.where(np.arange(self._count) < len(self._ends), 0, FAR))
        rest = finish.after(backwards(self._right, self._count)).least
        found = until_repeat(start.after(self._left).after(self._copy).least, self._copy)
        vectors, period, increase = found or ([], 1, 0)
        totals = [(vector + np.where(rest < FAR, rest, np.inf)).min() for vector in vectors]
        # Every long strip has the same two ends and middle, so all have a set or none has.
        if not totals or math.inf in totals:
            return Periodic(1, [*weights, math.inf], 1, 0)
        return Periodic(1, [*weights, *map(int, totals)], period, increase)
