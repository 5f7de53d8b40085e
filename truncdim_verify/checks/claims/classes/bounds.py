"""What the search shows of one inequality, or of one number. A cut that misleads is raised."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import repeat
from typing import Any, NamedTuple

from ....errors import UndecidedError
from ....graphs.building import Graph
from ....graphs.grammars import GRAPH, graph_of
from ....graphs.invariants import is_isomorphic
from ....running.workers.stages import note_progress
from ....solvers.automata.extremes import Extremes
from ....solvers.automata.machine import Machine, added, counter
from ....solvers.automata.search import Difference, Part, Search
from ....solvers.automata.tables import has_run
from .reading import Inequality
from .terms import ONE, ORDER, Sum, alone, combined, denominator, difference, steepest

CUTS, MOST_FACTOR = (2, 3, 5, 10), 300
# So many pairs of parts are joined to learn whether the extremal graphs have an end.
FIRST_WORK, MOST_WORK = 16_000, 1_500_000
# A bound has room to spare if it holds with a slope that is better by one part in so many.
TILT = 20
# A list of exceptions is given up beyond these, or after so many cuts.
MOST_EXCEPTIONS, MOST_EXCEPTION_VERTICES, EXCEPTION_CUTS = 200, 62, 3
INFINITELY, FINITELY, NEVER = "infinitely often", "finitely often", "never"
_MISLEADS = "the tables of a value spread too widely: at each cut that was tried, they mislead"


def _cuts(compared: Difference) -> list[int]:
    """A cut counts in the least factor, so one sensor under the greatest may take many steps."""
    factor = min(compared.greatest_factor, MOST_FACTOR)
    return sorted({*CUTS, *(cut * factor for cut in CUTS[:2])})


class Bound:
    """One inequality. It has no `counterexample` if it is true."""

    def __init__(self, conditions: Machine, inequality: Inequality) -> None:
        self._conditions, self._inequality, self._limit = conditions, inequality, inequality.limit
        self._difference = difference(conditions.grammar, conditions, inequality.terms)
        self.counterexample: Graph | None = None
        self.fails_endlessly = False
        """Whether `exceptions` has shown that they are infinitely many."""
        for cut in _cuts(self._difference):
            self.cut = cut
            self._closed = self._search()
            if self._closed.worst <= self._limit:
                return
            first = self._search().first_above(self._limit)
            if first and self._difference.excess(first) > self._limit:
                self.counterexample = graph_of(first)
                return
        raise UndecidedError(_MISLEADS)

    def _search(self, underrates: bool = False, of: Difference | None = None) -> Search:
        return Search(of or self._difference, self.cut, underrates, note_progress)

    def exceptions(self) -> list[Graph] | None:
        """All the graphs for which it fails, if they are known to be few."""
        parts = [(self._difference, self._limit + 1)]
        low = self._search(underrates=True)
        if low.worst == math.inf and not low.pump:
            # A graph with no valid set would hide the others, so those are taken by themselves.
            every, best = self._difference.every, self._difference.best
            infinite = added(has_run(every), has_run(best, False))
            finite = replace(self._difference, every=added(every, has_run(best)))
            parts = [(Difference(infinite, counter(best.grammar), 1), 0), (finite, self._limit + 1)]
        found: list[Graph] = []
        for compared, least in parts:
            if not (extremes := self._finitely_many(compared, least)):
                return None
            for graph in _graphs(extremes):
                if len(found) == MOST_EXCEPTIONS or graph.order > MOST_EXCEPTION_VERTICES:
                    return None
                found.append(graph)
        return found

    def _finitely_many(self, compared: Difference, least: int) -> Extremes | None:
        """The graphs with this excess. A low cut can make them seem to have no end."""
        for cut in [cut for cut in _cuts(compared) if cut >= self.cut][:EXCEPTION_CUTS]:
            self.cut = cut
            closed = self._search(of=compared)
            if closed.worst < math.inf and (extremes := _finite(closed, least)):
                return extremes
            low = self._search(underrates=True, of=compared)
            if low.worst == math.inf or _shows_no_end(Extremes(low, low, least)):
                self.fails_endlessly = True
                break
        return None

    def sharpness(self) -> str | None:
        """Tables that underrate can show endless equality; those that overrate rule it out."""
        if not self._inequality.tight:
            return None
        least = self._limit - self._inequality.tight + 1
        underrated = Extremes(self._closed, self._search(underrates=True), least)
        if _shows_no_end(underrated, FIRST_WORK):
            return INFINITELY
        if self._has_room_to_spare():
            first = self._search().first_above(least - 1) if self._closed.worst >= least else None
            if not first or self._difference.excess(first) >= least:
                return FINITELY if first else NEVER
        if _shows_no_end(underrated):
            return INFINITELY
        if (extremes := _finite(self._closed, least)) is None:
            return None
        return FINITELY if next(extremes.derivations(), None) else NEVER

    def _has_room_to_spare(self) -> bool:
        """Whether a slightly better slope holds too, so that large graphs stay clear of it."""
        tilted = combined((TILT, self._inequality.terms), (-1, alone(ORDER)))
        conditions = self._conditions
        return self._search(of=difference(conditions.grammar, conditions, tilted)).worst < math.inf

    def attaining(self, most_order: int | None) -> list[Graph]:
        """The graphs of up to that order that attain it, or else those of the least order."""
        if not self._inequality.tight:
            if most_order is None:
                return []
            raise UndecidedError("--extremal takes a strict bound only if its sides are whole")
        least = self._limit - self._inequality.tight + 1
        if most_order is None:
            first = self._search().first_above(least - 1) if self._closed.worst >= least else None
            most_order = first.order if first else 0
        extremes = Extremes(self._closed, self._closed, least)
        extremes.grow(order=most_order)
        return list(_graphs(extremes, most_order))


def first_failure(
    conditions: Machine, inequalities: list[Inequality]
) -> tuple[Graph | None, int, list[Graph]]:
    """A smallest graph that breaks any, the cut, and else those that come near to it.

    They are searched side by side, since one that is true may be far harder than one that is not.
    """
    each = [(difference(conditions.grammar, conditions, x.terms), x.limit) for x in inequalities]
    hard = [(d, x) for d, x in each if not _matches_each_run(d, x)]
    for cut in CUTS:
        streams = (
            zip(repeat(x), Search(x[0], cut, False, note_progress).parts(True)) for x in hard
        )
        nearest: dict[Any, Part] = {}
        for (compared, limit), part in heapq.merge(*streams, key=lambda pair: pair[1].order):
            if part.sort != GRAPH:
                continue
            if part.excess > limit:
                if compared.excess(part) > limit:
                    return graph_of(part), cut, []
                break
            nearest[compared] = part
        else:
            return None, cut, list(map(graph_of, nearest.values()))
    raise UndecidedError(_MISLEADS)


def _matches_each_run(compared: Difference, limit: int) -> bool:
    """The quick way to a proof: all that costs more than the run is forgotten."""
    parts = Search(compared, CUTS[0], False, note_progress, ceiling=0).parts(smallest=False)
    return all(part.table and (part.sort != GRAPH or part.excess <= limit) for part in parts)


def _shows_no_end(extremes: Extremes, most_work: int = MOST_WORK) -> bool:
    """It is grown by stages, since a cycle mostly shows among the first parts."""
    work = 1000
    while not extremes.is_whole and extremes.work < most_work:
        extremes.grow(work := min(4 * work, most_work))
        if extremes.is_endless():
            return True
    return False


def _finite(closed: Search, least: int) -> Extremes | None:
    extremes = Extremes(closed, closed, least)
    return extremes if not _shows_no_end(extremes) and extremes.is_whole else None


def by_order(graphs: Iterable[Graph]) -> list[Graph]:
    return sorted(_distinct(graphs), key=lambda graph: graph.order)


def _graphs(extremes: Extremes, most_order: float = math.inf) -> Iterator[Graph]:
    return _distinct(map(graph_of, extremes.derivations(most_order)))


def _distinct(graphs: Iterable[Graph]) -> Iterator[Graph]:
    """Once up to isomorphism. On a tree, the colours that refining ends with already say all."""
    seen: dict[Any, list[Graph]] = defaultdict(list)
    names: dict[Any, int] = {}
    for graph in graphs:
        colours = [0] * graph.order
        for _ in range(graph.order):
            around = (
                (colours[v], *sorted(colours[u] for u in near))
                for v, near in enumerate(graph.adjacency)
            )
            colours = [names.setdefault(key, len(names) + 1) for key in around]
        alike = seen[tuple(sorted(colours))]
        if not any(graph.is_forest or is_isomorphic(graph, other) for other in alike):
            alike.append(graph)
            yield graph


class Line(NamedTuple):
    slope: Fraction
    constant: Fraction
    pump: tuple[Part, Part]
    """A part, and the one inside it that it repeats."""


def best_line(conditions: Machine, number: Sum) -> Line:
    """The least slope of an upper bound in the order, and the least constant for that slope.

    Each piece that the search finds shows a slope too small, and gives the next to try.
    """
    slope, pump = -1 - steepest(number), None
    for cut in CUTS:
        while True:
            margin = combined((slope, alone(ORDER)), (-1, number))
            scale = denominator(margin)
            compared = difference(conditions.grammar, conditions, combined((scale, margin)))
            low = Search(compared, cut, True, note_progress)
            if low.worst < math.inf or not low.pump:
                break
            outer, inner = pump = low.pump
            slope += Fraction(outer.excess - inner.excess, scale * (outer.order - inner.order))
        if low.worst == math.inf:
            raise UndecidedError("some graphs have no valid set; --where can leave them out")
        if pump is None:
            raise UndecidedError("finitely many graphs have a finite value, so no slope is best")
        if Search(compared, cut, False, note_progress).worst == low.worst:
            return Line(slope, Fraction(low.worst) / scale - margin[ONE], pump)
    raise UndecidedError(_MISLEADS)
