"""The lightest closed walk of each length, for all lengths at once."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction

import numpy as np

from ...definition import Parameter
from ...graphs.cells import Cell
from ..compiling import Array
from .automaton import Automaton, Moves
from .periodic import Periodic
from .rows import strip_rows
from .tables import FAR, WeightTable, backwards, least_slope, potentials, traced
from .tuning import SOURCES_AT_ONCE


class RingWalks:
    """One case of a ring. The twist takes a walk's end to its start, and any excuse is used."""

    def __init__(
        self, cell: Cell, k: int, parameter: Parameter, least: int, note: Callable[[str], None]
    ) -> None:
        span, width, self._note = cell.span(k), cell.width, note
        rows = strip_rows(cell.opened(), 4 * span + 1, k, parameter, least)[span * width :][:width]
        automaton = Automaton(cell, [rows], note)
        automaton.explore_fully(rows, np.array([0]))
        self._copy = [automaton.moves(phase, starting) for phase, starting in enumerate(rows)]
        self._flags, self._count = automaton.flags, self._copy[-1].height
        twisted = automaton.twisted()
        self._before_twist = np.full(len(twisted), -1)
        self._before_twist[twisted[twisted >= 0]] = np.flatnonzero(twisted >= 0)
        self._found: list[tuple[Periodic, Periodic]] = []
        """WeightTable, and the state from which each is had."""
        self.slope = least_slope(self._copy)

    def lightest(self, first: int, slope: Fraction, best: Periodic | None) -> Periodic:
        """Only walks lighter than the `best` so far are followed. None may be below the slope."""
        reduced, levels, order = self._reduced(slope)
        is_removed, is_done = np.zeros(self._count, bool), self._before_twist < 0
        for done in range(0, len(order), SOURCES_AT_ONCE):
            self._note(
                f"the value grows by {slope} a cell; searching state {done:,} of {len(order):,}"
            )
            states = order[done : done + SOURCES_AT_ONCE]
            found = self._closed_walks(states, reduced, levels, is_removed, first, slope, best)
            if found and (lesser := found[0].lesser(best or found[0])) != best:
                self._found.append(found)
                best = lesser
            # A ring can be turned, so no other walk need pass a state whose whole orbit is done.
            is_done[states] = True
            is_gone = is_done.copy()
            while (is_gone > (closed := is_gone & is_gone[self._before_twist])).any():
                is_gone = closed
            is_removed = np.repeat(is_gone, self._flags)
        assert best
        return best

    def walk(self, n: int, weight: int) -> Iterator[tuple[int, int]] | None:
        state = next((starts(n) for weights, starts in self._found if weights(n) == weight), None)
        if state is None:
            return None
        end = int(self._ends(np.array(state)))
        return traced(self._flags * state, self._count, self._copy * n, [end])

    def repeating(self, n: int) -> range:
        """The places between copies at which a loop may start or end."""
        return range(n)

    def _ends(self, states: Array) -> Array:
        ends: Array = self._flags * (self._before_twist[states] + 1) - 1
        return ends

    def _reduced(self, slope: Fraction) -> tuple[list[Moves], Array, Array]:
        """Moves that cost 0 or more, the potentials between copies, and the states, best first."""
        scaled = [
            moves._replace(costs=slope.denominator * moves.costs - slope.numerator * (phase == 0))
            for phase, moves in enumerate(self._copy)
        ]
        arriving = potentials(scaled)
        leaving, *others = potentials(backwards(scaled, self._count))
        # Half of each leaves few moves free, so that a cap soon bites.
        levels = [(a - b) // 2 for a, b in zip(arriving, [leaving, *others[::-1]], strict=True)]
        reduced = [
            moves._replace(costs=moves.costs + before[moves.sources] - after[moves.targets])
            for moves, before, after in zip(scaled, levels, [*levels[1:], levels[0]], strict=True)
        ]
        states = np.flatnonzero(self._before_twist >= 0)
        nodes = self._flags * states
        is_critical = self._is_free_for_ever(reduced)
        is_critical &= self._is_free_for_ever(backwards(reduced, self._count))
        # The state with nothing pending has a closed walk of every length, so it comes first.
        order = np.lexsort(((arriving[0] + leaving)[nodes], ~is_critical[nodes], states != 0))
        return reduced, levels[0].astype(int), states[order]

    def _is_free_for_ever(self, copy: list[Moves]) -> Array:
        least = np.zeros(self._count, np.int16)
        while ((later := WeightTable.of(least).after(copy, cap=0).least) != least).any():
            least = later
        is_free: Array = least == 0
        return is_free

    def _closed_walks(
        self,
        states: Array,
        reduced: list[Moves],
        levels: Array,
        is_removed: Array,
        first: int,
        slope: Fraction,
        best: Periodic | None,
    ) -> tuple[Periodic, Periodic] | None:
        p, q, columns = slope.numerator, slope.denominator, np.arange(len(states))
        starts, ends = self._flags * states, self._ends(states)
        offsets = levels[ends] - levels[starts]
        nowhere = np.full(self._count, FAR, np.int16)
        table = WeightTable(np.repeat(nowhere[:, None], len(states), axis=1), nowhere)
        table.entries[starts, columns] = table.least[starts] = offsets - offsets.min()
        # Each is the most excess that this or any later length could have, and still be lighter.
        caps = [FAR]
        if best:
            each = [q * (best(n) - 1) - p * n - offsets.min() for n in range(first, best.end)]
            caps = np.maximum.accumulate(each[::-1])[::-1][: best.start - first + 1].tolist()
        weights, origins = [math.inf], [0]
        seen: dict[bytes, int] = {}
        for n in range(1, 2**62):
            table = table.after(reduced, int(caps[min(max(0, n - first), len(caps) - 1)]))
            table.least[is_removed] = FAR
            excesses = np.where(table.least[ends] < FAR, table.entries[ends, columns], FAR)
            excess = int(excesses.min())
            weights.append((excess + int(offsets.min()) + p * n) // q if excess < FAR else math.inf)
            origins.append(int(states[excesses.argmin()]))
            if table.least.min() == FAR and min(weights[first:], default=math.inf) == math.inf:
                return None
            if n >= first + len(caps) and (earlier := seen.setdefault(table.digest(), n)) < n:
                break
        period = n - earlier
        found = Periodic(first, weights[first:], period, p * period // q)
        starts_from = Periodic(first, origins[first:], period, 0)
        return Periodic.sampled(found, first, earlier, period, slope), starts_from
