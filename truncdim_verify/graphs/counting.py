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


def tree_count(n: int) -> int:
    """By Otter's formula: rooted trees, less those rooted at an edge between two unlike halves."""
    at_edge = sum(_rooted_count(a) * _rooted_count(n - a) for a in range(1, n))
    return _rooted_count(n) - (at_edge - (0 if n % 2 else _rooted_count(n // 2))) // 2


@cache
def _rooted_count(n: int) -> int:
    if n == 1:
        return 1
    branches = ((a, copies) for a in range(1, n) for copies in range(1, (n - 1) // a + 1))
    return sum(a * _rooted_count(a) * _rooted_count(n - a * j) for a, j in branches) // (n - 1)


def least_cubic_count(n: int) -> int:
    """OEIS A002851, as far as it matters to a limit on cases."""
    counts = 0, 0, 1, 2, 5, 19, 85, 509, 4060, 41301, 510489, 7319447, 117940535, 2094480864
    return 0 if n % 2 else counts[min(n // 2, len(counts) - 1)]
