"""The three steps for one k and one set of slips, remembering what they have worked out."""

from functools import cache, lru_cache

from .base import leaf
from .merge import Transition, merge
from .outside import merged_l
from .pairs import outside_tells_apart, pairs_left_to_outside
from .parent import add_parent
from .slips import Slip
from .state import NULL, Distance, SizeTable, Summary, without_unread
from .update import joined

REMEMBERED_TABLES = 1 << 12
REMEMBERED_PAIRS = 1 << 18


class Steps:
    """Tables name no vertex, so subtrees of one shape share a table.

    With `full_states`, summaries keep all that the paper defines, whether it is read or not.
    """

    def __init__(self, k: int, slips: frozenset[Slip], full_states: bool = False) -> None:
        self.k = k
        self._slips = slips
        self._full_states = full_states
        self.leaf = leaf(k, slips)
        self.add_parent = lru_cache(REMEMBERED_TABLES)(self._add_parent)
        self.merge = lru_cache(REMEMBERED_TABLES)(self._merge)
        self._join_parent = lru_cache(REMEMBERED_PAIRS)(self._joined_with_parent)
        self._join_parts = lru_cache(REMEMBERED_PAIRS)(self._joined_parts)
        self._transitions = lru_cache(REMEMBERED_PAIRS)(self._transitions_between)
        self._compatible = cache(self._compatible_l)
        self._resolving = cache(self._resolving_l)
        self._kept = cache(self._kept_part)

    def _add_parent(self, child: SizeTable) -> SizeTable:
        return add_parent(child, self.k, self._slips, self._join_parent)

    def _merge(self, first: SizeTable, second: SizeTable) -> SizeTable:
        return merge(first, second, self._transitions, self._join_parts)

    def _joined_with_parent(self, parent: Summary, child: Summary) -> Summary:
        # The slips in the update belong to merging: this step has no printed formulas.
        return self._kept(joined(parent, child, self.k, frozenset()))

    def _joined_parts(self, first: Summary, second: Summary) -> Summary:
        return self._kept(joined(first, second, self.k, self._slips))

    def _kept_part(self, summary: Summary) -> Summary:
        return summary if self._full_states else without_unread(summary, self.k)

    def _transitions_between(self, first: Summary, second: Summary) -> list[Transition]:
        pairs = frozenset(pairs_left_to_outside(first, second, self.k))
        return self._resolving(first.min_c, second.min_c, pairs)

    def _resolving_l(
        self, min_c1: Distance, min_c2: Distance, pairs: frozenset[tuple[int, int]]
    ) -> list[Transition]:
        return [
            (l1, l2, ell)
            for l1, l2, ell in self._compatible(min_c1, min_c2)
            if outside_tells_apart(pairs, ell, self.k)
        ]

    def _compatible_l(self, min_c1: Distance, min_c2: Distance) -> list[Transition]:
        largest = self.k + 1 if Slip.L_BEYOND_K in self._slips else self.k
        values = [*range(1, largest + 1), NULL]
        return [
            (l1, l2, ell)
            for l1 in values
            for l2 in values
            for ell in merged_l(l1, l2, min_c1, min_c2, self.k, self._slips)
        ]
