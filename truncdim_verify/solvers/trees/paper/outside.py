"""Merging, first question: do l₁ and l₂ fit the two parts, and which l′ do they allow?

l₁ is the distance from u to a marked vertex u₁ outside T₁, l₂ the distance from v to a marked
vertex u₂ outside T₂, and l′ the distance from u to a marked vertex outside both.
"""

from collections.abc import Iterator

from .slips import Slip
from .state import NULL, Distance, l_values


def merged_l(
    l1: Distance, l2: Distance, min_c1: Distance, min_c2: Distance, k: int, slips: frozenset[Slip]
) -> list[Distance]:
    """Every l′ that one of the seven cases allows."""
    # Case 5 gives l′ = 0 when u is marked, but u is not outside.
    return sorted({ell for ell in _cases(l1, l2, min_c1, min_c2, k, slips) if ell >= 1})


def _cases(
    l1: Distance, l2: Distance, min_c1: Distance, min_c2: Distance, k: int, slips: frozenset[Slip]
) -> Iterator[Distance]:
    def at_least(low: Distance) -> list[Distance]:
        return [ell for ell in l_values(k) if ell >= low]

    if l1 != NULL and l2 != NULL:
        # Case 1: u₁ is in S₂ and u₂ is in S₁.
        if l1 - 1 == min_c2 and l2 - 1 == min_c1:
            yield from at_least(max(l1, l2 - 1))
            if Slip.L_BEYOND_K in slips:
                yield k + 1
        # Case 2: u₁ is in S₂ and u₂ is outside.
        if l1 - 1 == min_c2 and l2 <= 1 + min_c1 and l1 <= l2 - 1:
            yield l2 - 1
        # Case 3: u₂ is in S₁ and u₁ is outside.
        if l2 - 1 == min_c1 and l1 <= 1 + min_c2 and l2 <= l1 + 1:
            yield l1
        # Case 4: both are outside.
        if l1 + 1 == l2 and l1 <= 1 + min_c2 and l2 <= 1 + min_c1:
            yield l1
    elif l2 != NULL:
        # Case 5: there is no u₁.
        if min_c2 + 1 > k and l2 == min_c1 + 1:
            yield from at_least(l2 - 1)
        if min_c2 + 1 > k and l2 <= min_c1 + 1:
            yield l2 - 1
    elif l1 != NULL:
        # Case 6: there is no u₂.
        if min_c1 + 1 > k and l1 == min_c2 + 1:
            yield from at_least(l1)
        if min_c1 + 1 > k and l1 <= min_c2 + 1:
            yield l1
    elif min_c1 + 1 > k and min_c2 + 1 > k:
        # Case 7: there is neither.
        yield NULL
