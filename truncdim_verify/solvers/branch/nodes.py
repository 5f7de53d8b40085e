"""One turn of work on a node: settle it, or replace it by smaller ones.

The steps of a refutation are put in order however many threads made them.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np

from ..compiling import Array, Compiler
from .descent import COUNT, CROWD, FOUND, LAST, OPEN, PAIR, TAKE, WEAK, descend, new_stack
from .refinement import find_automorphisms, new_paths
from .row_descent import descend_rows, new_row_stack
from .table import DistanceTable, pack, unpack
from .tuning import INTERPRETED_TURN, SYMMETRY_EFFORT, SYMMETRY_EFFORT_PER_VERTEX, TOP_LEVELS, TURN

Step = list[Any]
"""A line of a certificate."""
Proof: TypeAlias = list["Step | Array | Part"]
"""Steps, logs of the inner loop, and the proofs of other nodes."""

_NAMES = {WEAK: "weak", PAIR: "pair", CROWD: "crowd", COUNT: "count", LAST: "last"}
# Far enough apart that adding a distance to one gives no other.
FREE, CHOSEN = 1 << 20, 2 << 20


class Part:
    """The place of a node's proof, to be filled when the node's turn comes."""

    def __init__(self) -> None:
        self.proof: Proof = []

    def steps(self, vertex_of: list[int]) -> Iterator[Step]:
        waiting: Proof = [self]
        while waiting:
            item = waiting.pop()
            if isinstance(item, Part):
                waiting += reversed(item.proof)
            elif isinstance(item, list):
                yield item
            else:
                for kind, first, second in item.tolist():
                    if kind == TAKE:
                        yield ["take", vertex_of[first]]
                    else:
                        yield [_NAMES[kind], *([first, second] if kind in (PAIR, LAST) else [])]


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


class Symmetries:
    """Those of a node: automorphisms that keep its chosen set and its free set."""

    def __init__(self, table: DistanceTable, compiler: Compiler) -> None:
        self._table, self._compiler = table, compiler
        order = len(table.column_of)
        self._paths = new_paths(order)
        self._tails = np.repeat(np.arange(order), np.diff(table.graph.starts))
        self._vertex_of = np.array(table.vertex_of, np.int64)

    def of(self, chosen: tuple[int, ...], is_free: Array) -> tuple[Array, Array]:
        """Checked permutations, and for each column the first column of its orbit under them."""
        table = self._table
        roles = np.append(is_free * FREE, 0)
        roles[list(chosen)] = CHOSEN
        colours = roles[table.column_of]
        self._paths.first[0] = colours
        found = self._paths.found[: self._compiler(find_automorphisms)(table.graph, self._paths)]
        permutations = found[self._are_symmetries(found, colours)]

        orbits = np.arange(table.columns)
        images = np.where(is_free, table.column_of[permutations[:, self._vertex_of]], orbits)
        is_useful = (images != orbits).any(axis=1)
        images = images[is_useful]
        while len(images):
            merged = np.minimum(orbits, orbits[images].min(axis=0))
            if (merged == orbits).all():
                break
            orbits = merged[merged]
        return permutations[is_useful], orbits

    def _are_symmetries(self, maps: Array, colours: Array) -> Array:
        """The finder works with hashes, so nothing that it says is relied on."""
        graph = self._table.graph
        are_permutations = (np.sort(maps) == np.arange(len(colours))).all(axis=1)
        keep_sets = (colours[maps] == colours).all(axis=1)
        edge_images = graph.distances[maps[:, self._tails], maps[:, graph.neighbours]]
        passes: Array = are_permutations & keep_sets & (edge_images == 1).all(axis=1)
        return passes
