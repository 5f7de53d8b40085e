"""The graphs whose excess comes near the worst: the exceptions to a bound, or those that attain it.

Their parts are nearly as bad as any, so have finitely many summaries. These form a grammar.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import count, product
from typing import Any

from ...errors import UndecidedError
from ...graphs.grammars import GRAPH, Derivation, Step
from .search import Part, Search

Summary = tuple[Any, ...]
MOST_DERIVATIONS = 300_000


class Extremes:
    """It holds each graph with an excess of `least` or more, and with the cut perhaps some others.

    `closed` is a search that has ended, and `search` gives the tables. If those underrate, it holds
    no other graph, but may lack some.
    """

    def __init__(self, closed: Search, search: Search, least: int) -> None:
        self._closed, self._search, self._least = closed, search, least
        self._ways: dict[Summary, list[tuple[Step, list[Summary]]]] = {}
        self._in_use: dict[str, dict[int, Part]] = defaultdict(dict)
        self._beaten: dict[Any, Any] = {}
        self._waiting: list[tuple[int, int, Part]] = []
        self._numbers, self.work = count(), 0
        self._orders: dict[Summary, int] = {}
        self._add(None)

    @property
    def is_whole(self) -> bool:
        return not self._waiting

    def grow(self, work: float = math.inf, order: float = math.inf) -> None:
        """Until it has done so much work, or holds all parts of up to that order."""
        while self._waiting and self.work < work and self._waiting[0][0] <= order:
            _, _, part = heapq.heappop(self._waiting)
            if part[:4] not in self._orders:
                self._orders[part[:4]] = part.order
                self._in_use[part.sort][id(part)] = part
                self.work += sum(map(len, self._in_use.values()))
                self._add(part)

    def _add(self, operand: Part | None) -> None:
        room = self._closed.worst - self._least
        for part in self._search.made_from(operand, self._in_use, self._beaten):
            summary = part[:4]
            # Any graph that has this part is at least so far below the worst.
            if summary not in self._ways and (gap := self._closed.gap(part)) > room:
                self._beaten[part[:3]] = part.excess + gap - room - 1
                continue
            self._ways.setdefault(summary, []).append((part.step, [x[:4] for x in part.operands]))
            if summary not in self._orders:
                heapq.heappush(self._waiting, (part.order, next(self._numbers), part))

    def _needs(self) -> dict[Summary, set[Summary]]:
        """Each summary that occurs in such a graph, with those from which it is made."""
        needs: dict[Summary, set[Summary]] = {}
        waiting = self._roots()
        while waiting:
            if (summary := waiting.pop()) not in needs:
                needs[summary] = {x for _, operands in self._ways[summary] for x in operands}
                waiting += needs[summary]
        return needs

    def _roots(self) -> list[Summary]:
        return [x for x in self._orders if x[0] == GRAPH and x[3] >= self._least]

    def least_order(self) -> int | None:
        return min(map(self._orders.__getitem__, self._roots()), default=None)

    def is_endless(self) -> bool:
        try:
            TopologicalSorter(self._needs()).prepare()
        except CycleError:
            return True
        return False

    def derivations(self, most_order: float = math.inf) -> Iterator[Derivation]:
        """Of each graph that truly has such an excess, by order. One may come several times."""
        needs = self._needs()
        made: dict[Summary, dict[int, dict[Any, Derivation]]] = {x: {} for x in needs}
        names: dict[Any, int] = {}
        latest, sorts = 0, self._closed.difference.every.grammar.sorts
        for order in count():
            # A step joins two parts, and adds at most two vertices.
            if order > min(most_order, 2 * latest + 2):
                return
            for summary in sorted(needs, key=lambda x: sorts.index(x[0])):
                for step, operands in self._ways[summary]:
                    for parts in _with_total([made[x] for x in operands], order - step.order):
                        shape = _shape(step, [key for key, _ in parts], names)
                        derivation = Derivation(step, tuple(part for _, part in parts))
                        made[summary].setdefault(order, {}).setdefault(shape, derivation)
                        latest = order
                if len(names) > MOST_DERIVATIONS:
                    raise UndecidedError(f"they are too many to list, at {order} vertices")
            for derivation in (
                x for root in self._roots() for x in made[root].get(order, {}).values()
            ):
                if self._closed.difference.excess(derivation) >= self._least:
                    yield derivation


def _with_total(operands: list[dict[int, dict[Any, Derivation]]], total: int) -> list[Any]:
    """The choices of one part for each operand, with their shapes, whose orders have this sum."""
    splits = (orders for orders in product(*operands) if sum(orders) == total)
    each = ([x[n].items() for x, n in zip(operands, orders, strict=True)] for orders in splits)
    return [parts for choices in each for parts in product(*choices)]


def _shape(step: Step, operands: list[tuple[int, ...]], names: dict[Any, int]) -> tuple[int, ...]:
    """The same for two parts that differ only in the order of their branches."""
    if step.finished or step.edges or any(x != step.terminals for _, x in step.operands):
        return (names.setdefault((step, *operands), len(names)),)
    return tuple(sorted(sum(operands, ())))
