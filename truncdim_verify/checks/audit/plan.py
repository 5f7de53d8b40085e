"""Which cases a campaign runs. The same plan always gives the same cases in the same order."""

import math
import random
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain

from ...definition import DIM, Form, Parameter, Range
from ...errors import UndecidedError
from ...graphs.classes import GraphClass
from ...graphs.codes import from_code
from . import rooted, shapes
from .case import JOINS, WITNESS, Case
from .corpus import CorpusCase, load_corpus
from .joins import Joins
from .shapes import Shape

DEFAULT_RANGES = (1, 2, 3, 4, 5, 6)
DEFAULT_TREES = 9
DEFAULT_GRAPHS = 6
DEFAULT_RANDOM = 60
# Legs are about k long, but no longer than for this k.
LONGEST_SCALE = 12
# A sample of the joins is for the least few k, of which it covers most.
SAMPLED_RANGES, MOST_SAMPLED_RANGE, MOST_JOINED_RANGE = 2, 3, 8
ALL_ROOTS = "all roots"


@dataclass(frozen=True)
class Plan:
    """With none of `trees`, `random`, `given`, `classes` and `entries`, it is the default campaign.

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
    entries: Sequence[CorpusCase] | None = None
    """The user's own corpus."""
    one_root: bool = False
    covers_all: bool = False
    witnesses: Sequence[tuple[Shape, Range]] = ()
    """The trees that the attempts at a proof have given."""
    joins: dict[int, Joins] = field(default_factory=dict, compare=False)
    """For each k, as far as the cases have been drawn."""
    without_joins: dict[Range, str] = field(default_factory=dict, compare=False)
    """For each k that was to have them, why it has none."""

    @property
    def is_default(self) -> bool:
        chosen = self.trees, self.random, self.given, self.entries
        return all(x is None for x in chosen) and not self.classes

    @property
    def ks(self) -> tuple[Range, ...]:
        usual = (math.inf,) if self.parameter.kind.form is Form.GEODESICS else DEFAULT_RANGES
        return tuple(map(self.parameter.checked_range, self.ranges or usual))

    def cases(self) -> Iterator[Case]:
        cases = chain(self._cases(), self._later_cases())
        return (case for case in cases if self._fits(case.order) or case.family == WITNESS)

    def _fits(self, order: int) -> bool:
        return self.min_vertices <= order <= (self.max_vertices or order)

    def _cases(self) -> Iterator[Case]:
        rng = random.Random(self.seed)

        def mixed(family: str, shape: Shape, k: Range) -> Case:
            return Case(*shapes.shuffled(shape, rng), k, self.parameter, family)

        def for_each_k(family: str, graphs: Iterable[Shape]) -> Iterator[Case]:
            return (mixed(family, shape, k) for shape in graphs for k in self.ks)

        yield from (Case(*shape, k, self.parameter, WITNESS) for shape, k in self.witnesses)
        takes_any_k = self.ranges is None and self.parameter.kind.form is not Form.GEODESICS
        for entry in self.entries or ():
            if takes_any_k or entry.k in self.ks:
                yield entry.case(self.parameter)
        yield from self._corpus_cases("resolving")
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

    def _later_cases(self) -> Iterator[Case]:
        """They come after all that a journal of an earlier version can hold, so that it resumes."""
        if self.parameter.name != "resolving" and self.parameter.kind.is_built_in:
            yield from self._corpus_cases(self.parameter.name)
        for order in filter(self._fits, range(3, 0 if self.one_root else (self.trees or 0) + 1)):
            for tree in rooted.in_both_orders(order):
                yield from (self._case(tree, k, ALL_ROOTS) for k in self.ks)
        for k in self.ks if self.is_default else ():
            yield from (self._case(x, k, "repeated branches") for x in rooted.repeating(_scale(k)))
        sampled = sorted(k for k in self.ks if self.is_default and k <= MOST_SAMPLED_RANGE)
        for k in self.ks if self.covers_all else sampled[:SAMPLED_RANGES]:
            yield from self._join_cases(k)

    def _join_cases(self, k: Range) -> Iterator[Case]:
        try:
            if k > MOST_JOINED_RANGE or self.parameter.kind.form is not Form.DISTANCES:
                raise UndecidedError(f"they need k ≤ {MOST_JOINED_RANGE}, and a rule by distances")
            joins = self.joins[int(k)] = Joins(self.parameter, int(k), self.covers_all)
        except UndecidedError as error:
            self.without_joins[k] = str(error)
            return
        for tree in joins.trees(self.seed, self.max_vertices or math.inf):
            yield self._case(tree, k, JOINS)

    def _case(self, tree: rooted.Tree, k: Range, family: str) -> Case:
        return Case(*rooted.shape(tree), k, self.parameter, family)

    def _allows(self, k: Range) -> bool:
        is_open = self.ranges is None and self.parameter.is_classical
        return k != math.inf if is_open else k in self.ks

    def _corpus_cases(self, about: str) -> Iterator[Case]:
        is_wanted = self.is_default if self.corpus is None else self.corpus
        for entry in load_corpus(parameter=about) if is_wanted else ():
            if self._allows(entry.k) and (self.graphs or entry.is_tree):
                yield entry.case(self.parameter)


def _scale(k: Range) -> int:
    return int(min(k, LONGEST_SCALE))
