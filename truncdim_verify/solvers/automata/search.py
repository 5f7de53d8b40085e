"""The summaries of all parts of a class, as far as no other covers them."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import or_
from typing import Any, NamedTuple

from ...graphs.grammars import GRAPH, Step
from .machine import Machine
from .tables import LACKING, Tables, exact_value


@dataclass(frozen=True)
class Difference:
    """A graph's *excess* is `price` times the value of `best`, less the value of `every`.

    To bound it, one run of `best` is enough, but `every` must be followed through all of its own.
    """

    every: Machine
    best: Machine
    price: int

    def excess(self, derivation: Any) -> float:
        least = exact_value(self.every, derivation)
        return (
            -least if least == math.inf else self.price * exact_value(self.best, derivation) - least
        )


class Part(NamedTuple):
    """The first four are its summary. The entries of the table count from `excess`."""

    sort: str
    state: int
    table: int
    excess: Any
    order: int
    step: Step
    operands: tuple["Part", ...]


_NO_PART: Any = Part("", 0, LACKING, 0, 0, None, ())  # type: ignore[arg-type]


class Search:
    def __init__(
        self, difference: Difference, cut: int, underrates: bool, note: Callable[[str], None]
    ) -> None:
        self.difference, self.note = difference, note
        self.tables = Tables(difference.best, cut, underrates)
        self.front: dict[tuple[str, int], list[Part]] = defaultdict(list)
        """By sort and state, the parts that nothing covers so far."""
        self.pump: tuple[Part, Part] | None = None
        """A part, and one inside it whose summary is the same but for a lower excess."""

    @cached_property
    def worst(self) -> float:
        """The greatest excess of a graph, which is inf if a piece can raise it again and again."""
        within: dict[int, int] = {}
        alike: dict[Any, list[tuple[int, Part]]] = defaultdict(list)
        for number, part in enumerate(self.parts(smallest=False)):
            bits = reduce(or_, (within[id(x)] for x in part.operands), 1 << number)
            within[id(part)] = bits
            for earlier, inner in reversed(alike[part[:3]]):
                if bits >> earlier & 1:
                    self.pump = part, inner
                    return math.inf
            alike[part[:3]].append((number, part))
        return max((part.excess for part in self.front[GRAPH, 0]), default=-math.inf)

    def first_above(self, limit: int) -> Part | None:
        """A graph of the least order whose excess passes the limit."""
        graphs = (part for part in self.parts(smallest=True) if part.sort == GRAPH)
        return next((part for part in graphs if part.excess > limit), None)

    def parts(self, smallest: bool) -> Iterator[Part]:
        """By order. For the `smallest`, a part stays in use though a larger one covers it."""
        in_use: dict[str, dict[int, Part]] = defaultdict(dict)
        waiting: dict[int, dict[Any, Part]] = defaultdict(dict)
        beaten: dict[Any, Any] = {}
        found = self.made_from(None, in_use, beaten)
        while True:
            for part in found:
                rival = waiting[part.order].setdefault(part[:3], part)
                if part.excess > rival.excess:
                    waiting[part.order][part[:3]] = part
            if not waiting:
                return
            alike = waiting[order := min(waiting)]
            part = alike.pop(max(alike, key=lambda key: (alike[key].excess, -key[2].bit_count())))
            if not alike:
                del waiting[order]
                self.note(
                    f"parts of {order:,} vertices; {sum(map(len, in_use.values())):,} are kept"
                )
            found = iter(())
            if (gap := self.gap(part)) >= 0:
                beaten[part[:3]] = part.excess + gap if part.table else part.excess
                continue
            beaten[part[:3]], front = part.excess, self.front[part[:2]]
            for covered in [other for other in front if self.gap(other, [part]) >= 0]:
                front[:] = (other for other in front if other is not covered)
                if not smallest:
                    del in_use[part.sort][id(covered)]
            front.append(part)
            in_use[part.sort][id(part)] = part
            yield part
            found = self.made_from(part, in_use, beaten)

    def made_from(
        self, part: Part | None, others: dict[str, dict[int, Part]], beaten: dict[Any, Any]
    ) -> Iterator[Part]:
        """All that a step makes of it and one of the others, unless that is beaten already."""
        every, joined, price = self.difference.every, self.tables.joined, self.difference.price
        own: Part = part or _NO_PART
        for step in every.grammar.steps:
            sorts = [sort for sort, _ in step.operands]
            for slot in (
                at for at, sort in enumerate(sorts or [None]) if sort == (part and part.sort)
            ):
                for other in others[sorts[1 - slot]].values() if sorts[1:] else [_NO_PART]:
                    left, right = (other, own) if slot else (own, other)
                    if not (moves := every.moves(step, left.state, right.state)):
                        continue
                    table, more = joined(step, left.table, right.table)
                    total = left.excess + right.excess + price * more
                    for state, cost in moves:
                        if total - cost > beaten.get((step.sort, state, table), -math.inf):
                            order, operands = left.order + right.order + step.order, (left, right)
                            summary = step.sort, state, table, total - cost
                            yield Part(*summary, order, step, operands[: len(sorts)])

    def gap(self, part: Part, others: list[Part] | None = None) -> Any:
        """The most that can be added to its excess with one of the others still covering it."""
        lacking, price, gap = self.tables.widened(part.table), self.difference.price, -math.inf
        for other in self.front[part[:2]] if others is None else others:
            if not other.table:
                return math.inf if part.table else 0
            if not other.table & lacking[-1]:
                levels = next(d for d, bits in enumerate(lacking) if not other.table & bits)
                gap = max(gap, other.excess - part.excess - price * levels)
        return gap
