"""One turn of work on a node: settle it, or replace it by smaller ones."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from ..compiling import Array, Compiler
from .descent import FOUND, OPEN, descend, new_stack
from .proof import Part, Proof
from .row_descent import descend_rows, new_row_stack
from .symmetry import Symmetries
from .table import DistanceTable, pack, unpack
from .tuning import INTERPRETED_TURN, SYMMETRY_EFFORT, SYMMETRY_EFFORT_PER_VERTEX, TOP_LEVELS, TURN


@dataclass(frozen=True)
class Node:
    """The question whether `budget` more of the free columns complete the chosen ones."""

    chosen: tuple[int, ...]
    free: Array
    budget: int
    may_be_symmetric: bool
    part: Part = field(default_factory=Part)


@dataclass
class Turn:
    """Unless a set is `found`, the node is refuted by `proof` once all of `rest` are."""

    found: list[int] | None = None
    proof: Proof = field(default_factory=list)
    rest: list[Node] = field(default_factory=list)
    effort: int = 0
    steps: int = 0
    """The length of the proof, counting a permutation by the room that it takes."""


class Expander:
    """The working memory of one thread."""

    def __init__(self, table: DistanceTable, compiler: Compiler, budget: int) -> None:
        self._table, self._compiler = table, compiler
        self._kernel: Callable[..., tuple[int, int]] = descend_rows if table.rows else descend
        self._stack = (
            new_row_stack(table, table.rows, budget) if table.rows else new_stack(table, budget)
        )
        self._symmetries: Symmetries | None = None
        self._symmetry_effort = SYMMETRY_EFFORT + SYMMETRY_EFFORT_PER_VERTEX * len(table.column_of)

    def expand(self, node: Node) -> Turn:
        effort = TURN if self._compiler.is_on else INTERPRETED_TURN
        if not node.may_be_symmetric:
            return self._descend(node, effort)
        if len(node.chosen) >= len(self._table.required) + TOP_LEVELS:
            attempt = self._descend(node, min(effort, self._symmetry_effort))
            if not attempt.rest:
                return attempt
        turn = self._descend(node, 0)
        if turn.rest:
            self._branch_on_orbits(turn)
        return turn

    def _descend(self, node: Node, effort: int) -> Turn:
        stack, chosen = self._stack, np.array(node.chosen, np.int64)
        stack.free[0] = node.free
        run, table = self._compiler(self._kernel), self._table
        outcome, level = run(table.rows or table.readings, stack, chosen, node.budget, effort)
        path = (*node.chosen, *stack.taken[:level].tolist())
        steps, spent = stack.totals.tolist()
        if outcome == FOUND:
            return Turn(found=list(dict.fromkeys(path)), effort=spent)
        rest = [
            Node(path[: len(chosen) + at], stack.free[at].copy(), node.budget - at, False)
            for at in (range(level, -1, -1) if outcome == OPEN else ())
        ]
        proof: Proof = [stack.log[:steps].copy(), *(below.part for below in rest)]
        return Turn(None, proof, rest, spent, steps)

    def _branch_on_orbits(self, turn: Turn) -> None:
        """Replace the node that was just examined by a branch for each orbit, if it has any."""
        table, stack, [node] = self._table, self._stack, turn.rest
        self._symmetries = self._symmetries or Symmetries(table, self._compiler)
        is_free = unpack(node.free, table.columns)
        permutations, orbits = self._symmetries.of(node.chosen, is_free)
        turn.effort += 2 * self._symmetry_effort
        if not len(permutations):
            return
        branches = np.flatnonzero(unpack(stack.branches[0], table.columns))
        firsts = branches[np.unique(orbits[branches], return_index=True)[1]]
        sizes = np.bincount(orbits)[orbits[firsts]]
        columns = firsts[np.lexsort((-stack.shares[0, firsts], -sizes))].tolist()

        proof: Proof = [["symmetry", images] for images in permutations.tolist()]
        turn.rest = []
        for column in columns:
            is_free[column] = False
            child = Node((*node.chosen, column), pack(is_free), node.budget - 1, True)
            is_free &= orbits != orbits[column]
            proof += [["take", table.vertex_of[column]], child.part]
            turn.rest.append(child)
        node.part.proof = [*proof, ["pair", *stack.pairs[0].tolist()]]
        turn.steps += len(columns) + permutations.size // 3
