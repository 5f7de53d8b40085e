"""How many graphs there are on n vertices, up to isomorphism, without listing them."""

import math
from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import combinations


@cache
def graph_count(n: int) -> int:
    """By Burnside's lemma: a permutation keeps 2^c graphs if it has c orbits on the pairs."""
    kept = 0
    for cycles in _partitions(n, n):
        between = sum(math.gcd(*two) for two in combinations(cycles, 2))
        orbits = sum(a // 2 for a in cycles) + between
        symmetries = math.prod(a**m * math.factorial(m) for a, m in Counter(cycles).items())
        kept += math.factorial(n) // symmetries << orbits
    return kept // math.factorial(n)


@cache
def connected_count(n: int) -> int:
    """All graphs, less the multisets of smaller connected ones."""
    return graph_count(n) - sum(
        math.prod(math.comb(connected_count(a) + m - 1, m) for a, m in Counter(orders).items())
        for orders in _partitions(n, n - 1)
    )


def _partitions(n: int, largest: int) -> Iterator[tuple[int, ...]]:
    if not n:
        yield ()
    for first in range(1, min(n, largest) + 1):
        yield from ((first, *rest) for rest in _partitions(n - first, first))
