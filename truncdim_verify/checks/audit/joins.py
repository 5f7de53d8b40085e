"""Trees that put each kind of branch under each kind of part, in many surroundings.

Two parts are of one kind if they have the same table in the parameter's automaton, since a right
algorithm may then treat them alike. A *join* is a kind of part with a kind of branch.
"""

import math
import random
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import count, product
from typing import Any, NamedTuple

from ...definition import Parameter
from ...graphs.grammars import TREES
from ...solvers.automata.sensors import sensor_machine
from ...solvers.automata.tables import LACKING, Tables
from .rooted import Tree

_ALONE, _ATTACH, _BRIDGE, _ROOT = TREES.steps
# Tables are cut off here. So many kinds are kept, each with so many small examples.
CUT, MOST_KINDS, EXAMPLES = 2, 400, 6
# A sample is made only from an automaton this small, and has so many vertices or trees in all.
MOST_STATES, SAMPLE_VERTICES, SAMPLE_TREES = 1500, 25_000, 500
# A tree grows to this size, by a bare parent at this share of its steps, and else by a rare join.
TREE_VERTICES, BARE_SHARE, TRIES = 100, 0.3, 4
MOST_ROUNDS = 100


class Part(NamedTuple):
    tree: Tree
    order: int
    kind: int
    """It is 0 if no tree with this part has a valid set."""


class Joins:
    def __init__(self, parameter: Parameter, k: int, is_full: bool) -> None:
        machine = sensor_machine(
            TREES, parameter, k, most_states=math.inf if is_full else MOST_STATES
        )
        self._joined, self._is_full = Tables(machine, CUT, underrates=True).joined, is_full
        self._alone = Part((), 1, self._joined(_ALONE, LACKING, LACKING)[0])
        self._parts: dict[int, list[Part]] = {self._alone.kind: [self._alone]}
        self._branches: dict[int, list[Part]] = defaultdict(list)
        self._find_kinds()
        self._all = list(product(self._parts, self._branches))
        self._met, self._dead, self.made = Counter[Any](), set[Any](), 0

    def to_json(self) -> dict[str, Any]:
        """Of the trees made so far. A join that leaves no set valid is not counted."""
        covered, joins = len(self._met.keys() & set(self._all)), len(self._all) - len(self._dead)
        share = covered / joins if joins else 1.0
        return {
            "covered": covered,
            "joins": joins,
            "share": share,
            "all_kinds": len(self._parts) < MOST_KINDS,
        }

    def _hung(self, part: Part) -> int:
        return self._joined(_BRIDGE, part.kind, LACKING)[0]

    def _attached(self, part: Part, child: Part) -> Part:
        kind = self._joined(_ATTACH, part.kind, self._hung(child))[0]
        return Part((*part.tree, child.tree), part.order + child.order, kind)

    def _find_kinds(self) -> None:
        """In order of size. The first example of each kind is joined with those of the others."""
        parts: dict[int, list[Part]] = defaultdict(list, {1: [self._alone]})
        branches: dict[int, list[Part]] = defaultdict(list)
        fresh, latest = [self._alone], 1
        for order in count(2):
            for part in filter(self._hung, fresh):
                known = self._branches[self._hung(part)]
                branches[part.order] += [part] * (not known)
                known += [part] * (len(known) < EXAMPLES)
            if order > 2 * latest + 2 or len(self._parts) >= MOST_KINDS:
                return
            fresh = []
            pairs = (
                x for own in range(1, order) for x in product(parts[own], branches[order - own])
            )
            for part in (self._attached(*pair) for pair in pairs):
                if part.kind and len(known := self._parts.setdefault(part.kind, [])) < EXAMPLES:
                    if not known:
                        parts[latest := order].append(part)
                    known.append(part)
                    fresh.append(part)

    def trees(self, rng: random.Random, most_order: float) -> Iterator[Tree]:
        """Each starts from a join that has been met least, so any first few are a fair sample."""
        vertices = 0
        for rounds in range(1, MOST_ROUNDS):
            for a, b in rng.sample(self._all, len(self._all)):
                is_spent = vertices > SAMPLE_VERTICES or self.made > SAMPLE_TREES
                if is_spent and (rounds > 1 or not self._is_full):
                    return
                if self._met[a, b] >= rounds:
                    continue
                start = rng.choice(self._parts[a]), rng.choice(self._branches[b])
                if not self._attached(*start).kind:
                    self._dead.add((a, b))
                elif part := self._grown(*start, rng, most_order):
                    vertices, self.made = vertices + part.order, self.made + 1
                    yield part.tree

    def _grown(
        self, above: Part, below: Part, rng: random.Random, most_order: float
    ) -> Part | None:
        """It grows at its top, and is cut back to the last stage that has a valid set."""
        whole, joins = None, []
        while (part := self._attached(above, below)).kind and part.order <= most_order:
            joins.append((above.kind, self._hung(below)))
            if self._joined(_ROOT, part.kind, LACKING)[0]:
                self._met.update(joins)
                whole, joins = part, []
            if part.order >= TREE_VERTICES * (2 if joins else 1):
                break
            ways = [(self._alone, part)]
            for a, b in rng.choices(self._all, k=TRIES * (rng.random() > BARE_SHARE)):
                ways += (part, rng.choice(self._branches[b])), (rng.choice(self._parts[a]), part)
            rng.shuffle(ways)
            ways.sort(key=lambda way: self._met[way[0].kind, self._hung(way[1])])
            above, below = next((way for way in ways if self._attached(*way).kind), ways[0])
        return whole
