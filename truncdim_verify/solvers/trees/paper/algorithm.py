"""From tables to answers: f_k (section 4.1), dim_k (section 4.2), and both for forests.

The paper treats trees. No marked vertex reaches another tree, so two vertices of different trees
look alike only if neither is reached. A forest therefore needs a dominating set in every tree,
except that for dim_k one tree may leave a vertex unreached.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

from ....definition import Adjacency, Answer, Problem, Progress, edges_of
from ....errors import FalseStatementError, InputError
from ..rooting import NO_PARENT, root_forest
from .slips import Slip
from .state import NULL, Choice
from .steps import Steps
from .subtrees import Subtrees


def solve(problem: Problem, progress: Progress) -> Answer:
    """The repaired algorithm."""
    answer = run(problem)
    if answer is None:
        raise FalseStatementError("the tables hold no set, though all vertices together are one")
    return answer


def run(problem: Problem, slips: frozenset[Slip] = frozenset(), root: int = 0) -> Answer | None:
    """The algorithm with these slips as printed, or None if it then finds no set.

    The tree that holds `root` is rooted there, and any other at its smallest vertex.
    With slips, neither the set nor the bound can be trusted.
    """
    return Algorithm(problem.k, slips).run(problem.adjacency, not problem.holes, root)


class Piece(NamedTuple):
    """A set in one subtree."""

    vertex: int
    parent: int
    choice: Choice


class Algorithm:
    """`run` for many forests, which share the tables of the subtrees they have in common."""

    def __init__(
        self, k: int, slips: frozenset[Slip] = frozenset(), *, full_states: bool = False
    ) -> None:
        self._steps = Steps(k, slips, full_states)

    def run(self, adjacency: Adjacency, dominating: bool, root: int = 0) -> Answer | None:
        trees = _rooted_trees(adjacency, root)
        subtrees = Subtrees(adjacency, self._steps)
        sets = [_dominating_set(subtrees, tree[0]) for tree in trees]
        if trees and not dominating:
            missing_one = [_set_that_misses_one(subtrees, tree, self._steps.k) for tree in trees]
            savings = list(map(_saving, sets, missing_one))
            if (most := max(savings)) > 0:
                chosen = savings.index(most)
                sets[chosen] = missing_one[chosen]
        if None in sets:
            return None
        pieces = [piece for in_tree in sets for piece in in_tree or ()]
        return Answer(sorted(v for p in pieces for v in subtrees.marked(*p)), _size(pieces))


def _rooted_trees(adjacency: Adjacency, root: int) -> list[list[int]]:
    order = len(adjacency)
    if order == 0:
        return []
    if not 0 <= root < order:
        raise InputError(f"the root must be a vertex from 0 to {order - 1}, not {root}")
    trees = root_forest(adjacency, [root, *range(order)]).trees
    if len(edges_of(adjacency)) != order - len(trees):
        raise InputError("the paper's algorithm takes trees and forests, but the graph has a cycle")
    return trees


def _dominating_set(subtrees: Subtrees, root: int) -> list[Piece] | None:
    """The set of size s_mdr: the least g(root, C, D, E, null)."""
    rows = subtrees.table(root, NO_PARENT).rows
    choice = _smallest(row[NULL] for row in rows.values() if NULL in row)
    return None if choice is None else [Piece(root, NO_PARENT, choice)]


def _set_that_misses_one(subtrees: Subtrees, tree: list[int], k: int) -> list[Piece] | None:
    """The set of size s_min: the best over all choices of the unreached vertex r."""
    candidates = (_set_that_misses(subtrees, r, k) for r in tree)
    return min((pieces for pieces in candidates if pieces is not None), key=_size, default=None)


def _set_that_misses(subtrees: Subtrees, r: int, k: int) -> list[Piece] | None:
    """With r as the root, a set of size q_i below each child v_i."""
    pieces = []
    for v in subtrees.children(r, NO_PARENT):
        choice = _smallest(
            row[NULL]
            for summary, row in subtrees.table(v, r).rows.items()
            if NULL in row and not summary.D and summary.min_c >= k
        )
        if choice is None:
            return None
        pieces.append(Piece(v, r, choice))
    return pieces


def _saving(dominating: list[Piece] | None, missing_one: list[Piece] | None) -> float:
    if missing_one is None:
        return 0
    return math.inf if dominating is None else _size(dominating) - _size(missing_one)


def _smallest(choices: Iterable[Choice]) -> Choice | None:
    return min(choices, key=lambda choice: choice.size, default=None)


def _size(pieces: list[Piece]) -> int:
    return sum(piece.choice.size for piece in pieces)
