"""Which cases a campaign runs. The same plan always gives the same cases in the same order."""

import math
import random
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from ...definition import DIM, Form, Parameter, Range
from ...graphs.classes import GraphClass
from ...graphs.codes import from_code
from . import shapes
from .case import Case
from .corpus import load_corpus
from .shapes import Shape

DEFAULT_RANGES = (1, 2, 3, 4, 5, 6)
DEFAULT_TREES = 9
DEFAULT_GRAPHS = 6
DEFAULT_RANDOM = 60
# Legs are about k long, but no longer than for this k.
LONGEST_SCALE = 12


@dataclass(frozen=True)
class Plan:
    """With none of `trees`, `random`, `given` and `classes`, it is the default campaign.

    Without `ranges`, k is 1..6, and corpus cases and reduction trees keep their own finite k.
    """

    ranges: Sequence[Range] | None = None
    parameter: Parameter = DIM
    trees: int | None = None
    random: int | None = None
    given: Iterable[tuple[int, Shape]] | None = field(default=None, repr=False)
    """The user's own graphs, each with its position."""
    graphs: bool = False
    corpus: bool | None = None
    max_vertices: int | None = None
    seed: int = 0
    min_vertices: int = 0
    classes: tuple[GraphClass, ...] = ()
    draws_skipped: bool = False
    """A journal of version 1 needs the random numbers that trees past `max_vertices` took."""

    @property
    def is_default(self) -> bool:
        return (self.trees, self.random, self.given) == (None, None, None) and not self.classes

    @property
    def ks(self) -> tuple[Range, ...]:
        usual = (math.inf,) if self.parameter.kind.form is Form.GEODESICS else DEFAULT_RANGES
        return tuple(map(self.parameter.checked_range, self.ranges or usual))

    def cases(self) -> Iterator[Case]:
        return (case for case in self._cases() if self._fits(case.order))

    def _fits(self, order: int) -> bool:
        return self.min_vertices <= order <= (self.max_vertices or order)

    def _cases(self) -> Iterator[Case]:
        rng = random.Random(self.seed)

        def mixed(family: str, shape: Shape, k: Range) -> Case:
            return Case(*shapes.shuffled(shape, rng), k, self.parameter, family)

        def for_each_k(family: str, graphs: Iterable[Shape]) -> Iterator[Case]:
            return (mixed(family, shape, k) for shape in graphs for k in self.ks)

        if self.is_default if self.corpus is None else self.corpus:
            yield from self._corpus_cases()
        if self.is_default:
            yield from for_each_k("degenerate", shapes.degenerate(forests=self.graphs))
            yield from for_each_k("all trees", shapes.all_trees(3, DEFAULT_TREES))
        if self.trees:
            orders = [n for n in range(1, self.trees + 1) if self.draws_skipped or self._fits(n)]
            if orders:
                yield from for_each_k("all trees", shapes.all_trees(orders[0], orders[-1]))
        for graphs in self.classes:
            for order in filter(self._fits, graphs.orders):
                codes = GraphClass(graphs.name, range(order, order + 1)).codes()
                yield from for_each_k(graphs.name, map(shapes.shape_of, map(from_code, codes)))
        if self.graphs and (self.trees or self.is_default):
            small = shapes.other_small_graphs(self.trees or DEFAULT_GRAPHS)
            yield from for_each_k("all other graphs", small)
        if self.is_default:
            structured = [
                mixed(family, shape, k)
                for k in self.ks
                for family, shape in shapes.structured(_scale(k))
            ]
            yield from sorted(structured, key=lambda case: case.complexity)
            yield from for_each_k("named graphs", shapes.named_graphs() if self.graphs else [])
        count = DEFAULT_RANDOM if self.is_default else self.random or 0
        for index in range(count):
            for k in self.ks:
                yield mixed("random trees", shapes.random_tree(index / count, _scale(k), rng), k)
                if self.graphs:
                    yield mixed("random graphs", shapes.random_graph(index / count, rng), k)
        if self.is_default and self.parameter.is_classical:
            trees = shapes.reduction_trees()
            yield from (mixed("reduction trees", shape, k) for shape, k in trees if self._allows(k))
        for position, shape in self.given or ():
            yield from (Case(*shape, k, self.parameter, "given", None, position) for k in self.ks)

    def _allows(self, k: Range) -> bool:
        is_open = self.ranges is None and self.parameter.is_classical
        return k != math.inf if is_open else k in self.ks

    def _corpus_cases(self) -> Iterator[Case]:
        for entry in load_corpus():
            if self._allows(entry.k) and (self.graphs or entry.is_tree):
                yield entry.case(self.parameter)


def _scale(k: Range) -> int:
    return int(min(k, LONGEST_SCALE))
