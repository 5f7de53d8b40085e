"""Instances with `side` elements on each side."""

import random
from collections.abc import Iterator
from itertools import combinations, product

from ...errors import InputError
from .instance import Instance

MAX_SIDE = 100


def all_instances(side: int, max_triples: int | None = None) -> Iterator[Instance]:
    """Every set of triples over {1..s} × {s+1..2s} × {2s+1..3s}, fewest triples first."""
    most = _most_triples(side, max_triples or side**3)
    xs, ys, zs = (range(1 + place * side, 1 + (place + 1) * side) for place in range(3))
    possible = list(product(xs, ys, zs))
    return (Instance(c) for size in range(1, most + 1) for c in combinations(possible, size))


def random_instances(
    count: int,
    side: int,
    max_triples: int,
    *,
    min_triples: int = 1,
    planted: bool = False,
    seed: int = 0,
) -> Iterator[Instance]:
    """Random instances on 1..3s, with the elements dealt to the sides at random.

    A `planted` instance holds a perfect matching, so its M is `side`.
    """
    most = _most_triples(side, max_triples)
    fewest = max(min_triples, side if planted else 1)
    if fewest > most:
        raise InputError(f"at least {fewest} triples are needed, and at most {most} are allowed")
    rng = random.Random(seed)

    def draw() -> Instance:
        elements = rng.sample(range(1, 3 * side + 1), 3 * side)
        xs, ys, zs = (elements[place::3] for place in range(3))
        triples = set(zip(xs, ys, zs, strict=True)) if planted else set()
        size = rng.randint(fewest, most)
        while len(triples) < size:
            triples.add((rng.choice(xs), rng.choice(ys), rng.choice(zs)))
        return Instance(tuple(rng.sample(sorted(triples), size)))

    return (draw() for _ in range(count))


def _most_triples(side: int, wanted: int) -> int:
    if not 1 <= side <= MAX_SIDE:
        raise InputError(f"a side has 1 to {MAX_SIDE} elements, not {side}")
    return min(wanted, side**3)
