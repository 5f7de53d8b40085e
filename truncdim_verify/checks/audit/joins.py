"""Trees on which a fault in one rule of a tree algorithm changes its answer.

A *join* is a state of a part with a state of a branch. A test of it is a part and a branch in which
those states are as cheap as can be, in a surrounding that makes the optimum hang on them. The
states are the automaton's, split by what a hand-made algorithm is likely to keep: whether the top
vertex is a sensor, and how many of its children are, up to two.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from itertools import product
from typing import Any

import numpy as np

from ...definition import Parameter
from ...graphs.grammars import TREES
from ...solvers.automata.sensors import sensor_machine
from ...solvers.compiling import Array
from .rooted import Tree

_, _ATTACH, _BRIDGE, _ROOT = TREES.steps
# Tables are cut off at CUT above their least entry, and NEVER stands for inf.
CUT, NEVER = 2, 50
# The search for parts and for surroundings ends at so many, or at this order.
MOST_PARTS, MOST_SURROUNDINGS, MOST_ORDER = 1000, 100, 15
# A sample is made only from an automaton this small, and has so many trees.
MOST_STATES, SAMPLE_TREES, MOST_ROUNDS = 1500, 2500, 12
# All the joins of a larger automaton than this would take days.
MOST_STATES_IN_FULL = 6000
# So many parts are tried for a state. Chance weighs so much in choosing them, for variety.
EXAMPLES, CHANCE = 3, 4

State = tuple[int, int]
"""Twice the automaton's state, plus 1 for a sensor on top; and the sensors among its children."""
Table = frozenset[tuple[State, int]]
Sized = tuple[Any, int]
"""A tree, or a way to surround one, with its order."""


def _table(entries: Iterable[tuple[State, int]]) -> Table:
    best = dict(sorted(entries, key=lambda entry: -entry[1]))
    least = min(best.values(), default=0)
    return frozenset((state, cost - least) for state, cost in best.items() if cost <= least + CUT)


class _Pool:
    """Small parts, or small branches, each with another table."""

    def __init__(self, found: dict[Table, Sized]) -> None:
        self.states = sorted({state for table in found for state, _ in table})
        self.trees = [tree for tree, _ in found.values()]
        self.orders = [order for _, order in found.values()]
        self.costs = np.array([[dict(table).get(x, NEVER) for x in self.states] for table in found])
        self.plain = np.array([state for state, _ in self.states], int)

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
        """Without the count of children, and once each."""
        tables = np.full((len(self.trees), width), NEVER)
        np.minimum.at(tables.T, self.plain, self.costs.T)
        for at in sorted(np.unique(tables, axis=0, return_index=True)[1]):
            yield tables[at], self.trees[at], self.orders[at]


class Joins:
    def __init__(self, parameter: Parameter, k: int, is_full: bool) -> None:
        most = MOST_STATES_IN_FULL if is_full else MOST_STATES
        machine, self._is_full = sensor_machine(TREES, parameter, k, most_states=most), is_full
        bases, branches = (range(2 * machine.sizes[sort]) for sort in ("base", "branch"))

        def moved(step: Any, state: int, other: int, dead: int) -> int:
            moves = machine.moves(step, state // 2, other // 2)
            kept = (x for x, cost in moves if step is _ATTACH or cost == state % 2)
            return next((2 * x + state % 2 for x in kept), dead)

        # One past the last state stands for no move.
        self._dead, self._dead_branch = len(bases), len(branches)
        rows = [[moved(_ATTACH, a, b, len(bases)) for b in branches] for a in bases]
        self._after = np.array(rows, int).reshape(len(bases), len(branches))
        self._hung = [moved(_BRIDGE, a, 0, len(branches)) for a in bases]
        self._parts, self._branches = map(_Pool, self._small_parts(rows))
        ends = [a % 2 if moved(_ROOT, a, 0, -1) >= 0 else NEVER for a in bases]
        self._ways, self._needs = self._surroundings(np.array(ends))
        self._all = list(product(*(range(len(x.states)) for x in (self._parts, self._branches))))
        self._covered, self.made = set[Any](), 0

    def to_json(self) -> dict[str, Any]:
        """Of the trees made so far."""
        covered, joins = len(self._covered), len(self._all)
        return {"covered": covered, "joins": joins, "share": covered / joins if joins else 1.0}

    def _small_parts(self, after: list[list[int]]) -> tuple[dict[Table, Sized], dict[Table, Sized]]:
        alone = _table([((0, 0), 0), ((1, 0), 0)])
        parts: dict[Table, Sized] = {alone: ((), 1)}
        branches: dict[Table, Sized] = {}
        by_order: Any = defaultdict(lambda: ([], []), {1: ([alone], [])})
        for order in range(1, MOST_ORDER):
            for part in by_order[order][0]:
                each = (((self._hung[a], n), cost + a % 2) for (a, n), cost in part)
                hung = _table(x for x in each if x[0][0] != self._dead_branch)
                if hung and branches.setdefault(hung, parts[part]) is parts[part]:
                    by_order[order][1].append(hung)
            sizes = range(1, order + 1) if len(parts) < MOST_PARTS else ()
            for own in sizes:
                for part, branch in product(by_order[own][0], by_order[order + 1 - own][1]):
                    joined = _table(
                        ((after[a][b], min(2, n + b % 2)), x + y)
                        for ((a, n), x), ((b, _), y) in product(part, branch)
                        if after[a][b] != self._dead
                    )
                    if joined and joined not in parts:
                        parts[joined] = (*parts[part][0], branches[branch][0]), order + 1
                        by_order[order + 1][0].append(joined)
        return parts, branches

    def _surroundings(self, at_root: Array) -> tuple[list[Sized], Array]:
        """Small ones, each with what it needs to complete a part in each state."""
        found: dict[bytes, Any] = {}

        def add(needs: Array, way: Callable[[Tree], Tree], order: int) -> None:
            needs = np.where(needs < NEVER, np.minimum(needs - needs.min(), CUT + 1), NEVER)
            found.setdefault(needs.tobytes(), (np.append(needs, NEVER), way, order))

        add(at_root, lambda tree: tree, 0)
        parts = list(self._parts.plain_tables(self._dead))
        branches = list(self._branches.plain_tables(self._dead_branch))
        for order in range(1, MOST_ORDER):
            for needs, way, own in list(found.values()) if len(found) < MOST_SURROUNDINGS else ():
                joined = needs[self._after]
                for table, tree, _ in (x for x in branches if own + x[2] == order):
                    add((joined + table).min(axis=1), partial(_beside, way, tree), order)
                for table, tree, _ in (x for x in parts if own + x[2] == order):
                    below = np.append((joined.T + table).min(axis=1), NEVER)[self._hung]
                    add(below + np.arange(self._dead) % 2, partial(_under, way, tree), order)
        return [x[1:] for x in found.values()], np.array([x[0] for x in found.values()])

    def trees(self, seed: int, most_order: float) -> Iterator[Tree]:
        """In rounds through all joins, in a random order, so any first few are a fair sample."""
        rng, seen = np.random.default_rng(abs(seed)), set[Tree]()
        for rounds in range(MOST_ROUNDS):
            examples = cache(lambda pool, state: pool.examples(state, rng))
            for p, c in (self._all[at] for at in rng.permutation(len(self._all))):
                if self.made >= SAMPLE_TREES and (rounds or not self._is_full):
                    return
                pairs = list(product(examples(self._parts, p), examples(self._branches, c)))
                tests = list(self._tests(p, c, pairs, rng))
                fitting = [tree for tree, order in tests if order <= most_order]
                self._covered |= {(p, c)} if len(fitting) == len(tests) else set()
                for tree in (tree for tree in fitting if tree not in seen):
                    seen.add(tree)
                    self.made += 1
                    yield tree

    def _tests(self, p: int, c: int, pairs: list[tuple[int, int]], rng: Any) -> Iterator[Sized]:
        """Few and small trees that show, between them, each fault that any of these would."""
        shows = np.vstack([self._faults_shown(p, c, *pair) for pair in pairs])
        inner = [self._parts.orders[i] + self._branches.orders[j] for i, j in pairs]
        orders = np.add.outer(inner, [order for _, order in self._ways]).ravel()
        prices = orders + 3 * rng.random(len(orders))
        while (shows := shows[:, shows.any(axis=0)]).size:
            best = int(np.argmax(shows.sum(axis=1) / prices))
            shows = shows[:, ~shows[best]]
            (i, j), (way, _) = pairs[best // len(self._ways)], self._ways[best % len(self._ways)]
            yield way((*self._parts.trees[i], self._branches.trees[j])), orders[best]

    def _faults_shown(self, p: int, c: int, part: int, branch: int) -> Array:
        """By surrounding: whether the answer changes if the join is dearer, cheaper or misled."""
        parts, branches, needs = self._parts, self._branches, self._needs
        above, below = parts.costs[part], branches.costs[branch]
        a, b = np.flatnonzero(above < NEVER), np.flatnonzero(below < NEVER)
        costs = np.add.outer(above[a], below[b]) + NEVER * np.outer(a == p, b == c)
        others = np.full(self._dead + 1, NEVER)
        np.minimum.at(others, self._after[np.ix_(parts.plain[a], branches.plain[b])], costs)
        # The optimum without the join, and what the join would give if it led to each state.
        without, misled = (needs + others).min(axis=1, keepdims=True), above[p] + below[c] + needs
        own = misled[:, [self._after[parts.plain[p], branches.plain[c]]]]
        best = np.minimum(own, without)
        worse = [is_used & (misled > own) for is_used in (own < without, own <= without)]
        shown: Array = np.hstack([own <= without, misled < best, *worse]) & (best < NEVER)
        return shown


def _beside(way: Callable[[Tree], Tree], branch: Tree, part: Tree) -> Tree:
    return way((*part, branch))


def _under(way: Callable[[Tree], Tree], above: Tree, part: Tree) -> Tree:
    return way((*above, part))
