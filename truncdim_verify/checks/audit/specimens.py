"""Small parts and branches of trees, in which each state is as cheap as it can be made.

The states are the automaton's, split by what a hand-made algorithm is likely to keep: whether the
top vertex is a sensor, and its first two children that are. If the automaton is small, the states
of those children count, and otherwise just their number.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

import numpy as np

from ...solvers.compiling import Array
from .rooted import Tree

# Tables are cut off at CUT above their least entry, and NEVER stands for inf.
CUT, NEVER = 2, 50
# Up to so many states of a branch, the automaton is small.
FEW_STATES = 20
# Until there are so many tables, all are joined. A small automaton then goes on with the best few
# for each state.
FREE_TABLES, BEST_FEW = 1000, 2
# The search ends after joining so many pairs, or at this order.
MOST_PAIRS, MOST_ORDER = 15_000, 20
# So many parts are tried for a state. Chance weighs so much in choosing them, for variety.
EXAMPLES, CHANCE = 3, 4

State = tuple[int, tuple[int, ...]]
"""Twice the automaton's state, plus 1 for a sensor on top; and the same of its sensor children."""
Table = frozenset[tuple[State, int]]


class Specimens:
    """Of parts or of branches, each with another table."""

    def __init__(self, found: dict[Table, tuple[Tree, int]]) -> None:
        self.states = sorted({state for table in found for state, _ in table})
        self.trees = [tree for tree, _ in found.values()]
        self.orders = [order for _, order in found.values()]
        tables = map(dict, found)
        self.costs = np.array([[table.get(x, NEVER) for x in self.states] for table in tables])
        self.plain = np.array([state for state, _ in self.states], int)
        self.kinds = [(state, len(children)) for state, children in self.states]

    def examples(self, state: int, rng: Any) -> list[int]:
        """Those in which few other states are as cheap, and none is as good as an earlier one."""
        have = np.flatnonzero(self.costs[:, state] < NEVER)
        lead = np.minimum(self.costs[have] - self.costs[have][:, [state]], 1)
        merit = np.where(lead > 0, 0.1, 3 * lead - 1.5 * (lead == 0)).sum(axis=1)
        chosen: list[int] = []
        for at in np.argsort(-merit - CHANCE * rng.random(len(have)))[:50]:
            if len(chosen) < EXAMPLES and not (lead[chosen] >= lead[at]).all(axis=1).any():
                chosen.append(at)
        return list(have[chosen])

    def plain_tables(self, width: int) -> Iterator[tuple[Array, Tree, int]]:
        """Without the children, and once each."""
        tables = np.full((len(self.trees), width), NEVER)
        np.minimum.at(tables.T, self.plain, self.costs.T)
        for at in sorted(np.unique(tables, axis=0, return_index=True)[1]):
            yield tables[at], self.trees[at], self.orders[at]


class _Collector:
    """Forcing a rare state takes a large part, and there are too many of those to keep all."""

    def __init__(self) -> None:
        self.found: dict[Table, tuple[Tree, int]] = {}
        self.keeps_all = True
        """Otherwise only the best few for each state are found and joined."""
        self._all_by_order: dict[int, list[Table]] = defaultdict(list)
        self._best_by_order: dict[int, list[Table]] = defaultdict(list)
        self._seen = {frozenset[Any]()}
        self._best: dict[State, list[tuple[int, int]]] = defaultdict(list)

    def offer(self, entries: Iterable[tuple[State, int]], tree: Tree, order: int) -> None:
        cheapest: dict[State, int] = {}
        for state, cost in entries:
            if cost < cheapest.get(state, NEVER):
                cheapest[state] = cost
        least = min(cheapest.values(), default=0)
        table = frozenset((x, cost - least) for x, cost in cheapest.items() if cost <= least + CUT)
        if table in self._seen:
            return
        self._seen.add(table)
        if is_best := self._is_among_best(table):
            self._best_by_order[order].append(table)
        if is_best or self.keeps_all:
            self.found[table] = tree, order
            self._all_by_order[order].append(table)

    def of_order(self, order: int) -> list[Table]:
        return (self._all_by_order if self.keeps_all else self._best_by_order)[order]

    def _is_among_best(self, table: Table) -> bool:
        """A state is best off where it is cheap, and few others are as cheap."""
        rivals = [sum(cost <= level for _, cost in table) for level in range(CUT + 1)]
        is_among_best = False
        for state, cost in table:
            best = self._best[state]
            if len(best) < BEST_FEW or (cost, rivals[cost]) < best[-1]:
                best[:], is_among_best = sorted([*best, (cost, rivals[cost])])[:BEST_FEW], True
        return is_among_best


def specimens(after: list[list[int]], hung: list[int]) -> tuple[Specimens, Specimens]:
    """By order, from the moves of the automaton. One past the last state stands for no move."""
    no_part, no_branch = len(after), len(after[0]) if after else 0
    is_small = no_branch <= FEW_STATES

    @cache
    def joined(part: State, branch: int) -> State | None:
        state, children = after[part[0]][branch], part[1]
        if branch % 2 and len(children) < 2:
            children = tuple(sorted([*children, branch if is_small else 1]))
        return None if state == no_part else (state, children)

    parts, branches, pairs = _Collector(), _Collector(), 0
    parts.offer([((0, ()), 0), ((1, ()), 0)], (), 1)
    for order in range(1, MOST_ORDER):
        for part in parts.of_order(order):
            each = (((hung[a], below), x + a % 2) for (a, below), x in part if hung[a] != no_branch)
            branches.offer(each, *parts.found[part])
        if len(parts.found) > FREE_TABLES:
            if not is_small:
                break
            parts.keeps_all = branches.keeps_all = False
        for own in range(1, order + 1) if pairs < MOST_PAIRS else ():
            for branch in branches.of_order(order + 1 - own):
                costs = {b: y for (b, _), y in sorted(branch, key=lambda entry: -entry[1])}.items()
                child = branches.found[branch][0]
                for part in parts.of_order(own):
                    moves = [(z, x + y) for a, x in part for b, y in costs if (z := joined(a, b))]
                    parts.offer(moves, (*parts.found[part][0], child), order + 1)
                    pairs += 1
    return Specimens(parts.found), Specimens(branches.found)
