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
    greatest_factor: int = 1
    """Of the values that make up `best`."""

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
        self,
        difference: Difference,
        cut: int,
        underrates: bool,
        note: Callable[[str], None],
        ceiling: int | None = None,
    ) -> None:
        """Entries that cost more than `ceiling` above the run of `every` are forgotten too."""
        self.difference, self.note, self._ceiling = difference, note, ceiling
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
        """By order. For the `smallest`, a part stays in use though a larger one covers it.

        Two parts are joined only when the sum of their orders is due. Most are covered by then.
        """
        in_use: dict[int, dict[str, dict[int, Part]]] = defaultdict(lambda: defaultdict(dict))
        waiting: dict[int, dict[Any, Part]] = defaultdict(dict)
        due: dict[int, list[Any]] = defaultdict(list, {0: [None]})
        beaten: dict[Any, Any] = {}
        order = 0
        while due or waiting:
            for own in due.pop(order, ()):
                if own and id(own) not in in_use[own.order][own.sort]:
                    continue
                other = order - (own.order if own else 0)
                for part in self.made_from(own, in_use[other], beaten, is_first=not other):
                    if part.excess > waiting[part.order].setdefault(part[:3], part).excess:
                        waiting[part.order][part[:3]] = part
            if not (alike := waiting[order]):
                del waiting[order]
                kept = sum(map(len, self.front.values()))
                self.note(f"parts of {order:,} vertices; {kept:,} are kept")
                order += 1
                continue
            part = alike.pop(max(alike, key=lambda key: (alike[key].excess, -key[2].bit_count())))
            if (gap := self.gap(part)) >= 0:
                beaten[part[:3]] = part.excess + gap if part.table else part.excess
                continue
            beaten[part[:3]], front = part.excess, self.front[part[:2]]
            for covered in [other for other in front if self.gap(other, [part]) >= 0]:
                front[:] = (other for other in front if other is not covered)
                if not smallest:
                    del in_use[covered.order][part.sort][id(covered)]
            front.append(part)
            in_use[order][part.sort][id(part)] = part
            for other in {0, *(x for x, parts in in_use.items() if any(parts.values()))}:
                due[order + other].append(part)
            yield part

    def made_from(
        self,
        part: Part | None,
        others: dict[str, dict[int, Part]],
        beaten: dict[Any, Any],
        is_first: bool = True,
    ) -> Iterator[Part]:
        """All that a step makes of it and one of the others, unless that is beaten already.

        The steps that need no other are taken only if it `is_first`.
        """
        every, joined, price = self.difference.every, self.tables.joined, self.difference.price
        own: Part = part or _NO_PART
        for step in every.grammar.steps:
            sorts = [sort for sort, _ in step.operands]
            for slot in (
                at for at, sort in enumerate(sorts or [None]) if sort == (part and part.sort)
            ):
                for other in (
                    others[sorts[1 - slot]].values() if sorts[1:] else [_NO_PART] * is_first
                ):
                    left, right = (other, own) if slot else (own, other)
                    if not (moves := every.moves(step, left.state, right.state)):
                        continue
                    whole, more = joined(step, left.table, right.table)
                    total = left.excess + right.excess + price * more
                    for state, cost in moves:
                        table = whole
                        if whole and self._ceiling is not None:
                            table = self.tables.up_to(
                                whole, (self._ceiling - total + cost) // price
                            )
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
