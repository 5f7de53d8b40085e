"""Merging, third question: what are C, D and E for the two parts together?

Depths in the first part and in the result are from u. Depths in the second are from its child v.
"""

from collections.abc import Iterator
from itertools import chain

from .slips import Slip
from .state import NULL, Distance, Good, Summary


def joined(first: Summary, second: Summary, k: int, slips: frozenset[Slip]) -> Summary:
    min_c1, min_c2 = first.min_c, second.min_c
    good = chain(
        _still_good_in_first(first, second, k, slips),
        _still_good_in_second(first, second, k, slips),
        () if Slip.D_TO_E in slips else _newly_reached(first, second, k),
    )
    return Summary(
        C=first.C | {c + 1 for c in second.C if c <= 2 * k - 1},
        D=frozenset(d for d in first.D if d + min_c2 + 1 > k)
        | {d + 1 for d in second.D if d <= 2 * k - 1 and d + min_c1 + 1 > k},
        E=frozenset(
            x if x.far <= 2 * k else Good(x.depth, x.offset, NULL) for x in good if x.depth <= 2 * k
        ),
    )


def _still_good_in_first(
    first: Summary, second: Summary, k: int, slips: frozenset[Slip]
) -> Iterator[Good]:
    min_c2 = second.min_c
    for x in first.E:
        reached_across = x.depth + min_c2 + 1 <= k
        # A vertex of S₂ that reaches x has the offset d(u, x).
        stays_good = x.offset == x.depth
        if Slip.E1_CONDITION in slips:
            stays_good = not stays_good
        if stays_good or not reached_across:
            yield Good(x.depth, x.offset, min(x.far, _first_too_far(second, x.depth, k) + 1))


def _still_good_in_second(
    first: Summary, second: Summary, k: int, slips: frozenset[Slip]
) -> Iterator[Good]:
    min_c1 = first.min_c
    shift = 0 if Slip.E2_UNSHIFTED in slips else 1
    for y in second.E:
        reached_across = y.depth + 1 + min_c1 <= k
        # Seen from u, the offset of S₁ is d(u, y) and that of S₂ is at least 2 less.
        stays_good = Slip.E2_CONDITION in slips and y.offset == y.depth
        if stays_good or not reached_across:
            far = min(y.far + shift, _first_too_far(first, y.depth, k))
            yield Good(y.depth + shift, y.offset - shift, far)


def _newly_reached(first: Summary, second: Summary, k: int) -> Iterator[Good]:
    """A vertex that leaves D is good: all that reaches it does so through u."""
    min_c1, min_c2 = first.min_c, second.min_c
    for d in first.D:
        if d + min_c2 + 1 <= k:
            yield Good(d, d, min(min_c1, _first_too_far(second, d, k) + 1))
    for d in second.D:
        if d + min_c1 + 1 <= k:
            yield Good(d + 1, d + 1, min(min_c2 + 1, _first_too_far(first, d, k)))


def _first_too_far(part: Summary, depth: int, k: int) -> Distance:
    """The paper's c: the least of C that does not reach a vertex this deep in the other part."""
    return min((c for c in part.C if depth + 1 + c > k), default=NULL)
