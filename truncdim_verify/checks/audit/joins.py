"""Trees on which a fault in one rule of a tree algorithm changes its answer.

A *join* is a state of a part with a state of a branch. A test of it is a part and a branch in which
those states are as cheap as can be, in a surrounding that makes the optimum hang on them. The
parts and branches come from specimens.py.
"""

from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import product
from typing import Any

import numpy as np

from ...definition import Parameter
from ...graphs.grammars import TREES
from ...solvers.automata.sensors import sensor_machine
from ...solvers.compiling import Array
from .rooted import Tree
from .specimens import CUT, NEVER, specimens

_, _ATTACH, _BRIDGE, _ROOT = TREES.steps
# The search for surroundings ends at so many, or at this order.
MOST_SURROUNDINGS, MOST_ORDER = 100, 15
# A sample is made only from an automaton this small, and has so many trees.
MOST_STATES, SAMPLE_TREES, MOST_ROUNDS = 1500, 2500, 12
# All the joins of a larger automaton than this would take days.
MOST_STATES_IN_FULL = 6000

Sized = tuple[Any, int]
"""A tree, or a way to surround one, with its order."""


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
        self._parts, self._branches = specimens(rows, self._hung)
        ends = [a % 2 if moved(_ROOT, a, 0, -1) >= 0 else NEVER for a in bases]
        self._ways, self._needs = self._surroundings(np.array(ends))
        self._all = list(product(*(range(len(x.states)) for x in (self._parts, self._branches))))
        self._covered, self.made = set[Any](), 0

    def to_json(self) -> dict[str, Any]:
        """The kinds of join, and those that the trees made so far cover."""
        covered, joins = len(self._covered), len({self._kind(*join) for join in self._all})
        return {"covered": covered, "joins": joins, "share": covered / joins if joins else 1.0}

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
            for p, c in self._in_random_order(rng):
                if self.made >= SAMPLE_TREES and (rounds or not self._is_full):
                    return
                pairs = list(product(examples(self._parts, p), examples(self._branches, c)))
                tests = list(self._tests(p, c, pairs, rng))
                fitting = [tree for tree, order in tests if order <= most_order]
                self._covered |= {self._kind(p, c)} if len(fitting) == len(tests) else set()
                for tree in (tree for tree in fitting if tree not in seen):
                    seen.add(tree)
                    self.made += 1
                    yield tree

    def _in_random_order(self, rng: Any) -> list[tuple[int, int]]:
        """One of each kind comes before any that differs only in its sensor children's states."""
        shuffled = [self._all[at] for at in rng.permutation(len(self._all))]
        firsts: dict[Any, tuple[int, int]] = {}
        for join in shuffled:
            firsts.setdefault(self._kind(*join), join)
        return list(dict.fromkeys([*firsts.values(), *shuffled]))

    def _kind(self, p: int, c: int) -> Any:
        return self._parts.kinds[p], self._branches.kinds[c]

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
