"""Merging, second question: is every x of T₁ told from every y of T₂?

Depths in T₁ are from u, and depths in T₂ from its child v. Case 1, where each of x and y is
reached from its own part, needs no check.
"""

from collections.abc import Iterable, Iterator

from .state import Distance, Summary


def pairs_left_to_outside(first: Summary, second: Summary, k: int) -> Iterator[tuple[int, int]]:
    """d(u, x) and d(u, y) for the pairs that the list of checks leaves to the vertex at l′."""
    min_c1, min_c2 = first.min_c, second.min_c

    # Case 2: neither is reached from its own part.
    for d1 in first.D:
        for d2 in second.D:
            yield d1, d2 + 1

    # Case 3: only x is reached from its own part.
    for d2 in second.D:
        for x in first.E:
            told_by_s2 = x.depth + min_c2 + 1 <= k
            told_by_s1 = x.offset != 1 + d2 or x.far + d2 + 1 <= k
            if not (told_by_s2 or told_by_s1):
                yield x.depth, d2 + 1

    # Case 4: only y is.
    for d1 in first.D:
        for y in second.E:
            told_by_s1 = y.depth + min_c1 + 1 <= k
            told_by_s2 = y.offset != 1 + d1 or y.far + d1 + 1 <= k
            if not (told_by_s1 or told_by_s2):
                yield d1, y.depth + 1


def outside_tells_apart(pairs: Iterable[tuple[int, int]], ell: Distance, k: int) -> bool:
    """The last resort of cases 2, 3 and 4: the marked vertex at l′."""
    return all(min(k + 1, x + ell) != min(k + 1, y + ell) for x, y in pairs)
