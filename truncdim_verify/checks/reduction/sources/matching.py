"""3-dimensional matching: M is the largest number of disjoint triples."""

import random
import sys
from collections.abc import Iterable, Iterator
from itertools import combinations, product
from typing import Any

from ....definition import shortened
from ....errors import InputError, UndecidedError
from ....running.engines import VERIFY_SECONDS, Limits
from ..instance import Instance, Triple, read_instance
from .source import Solving, Source, Witness, meet_by_ilp

RANDOM_SIDE, RANDOM_TRIPLES = 3, 8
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


def largest_matching(
    instance: Instance, *, time_limit: float | None = VERIFY_SECONDS
) -> tuple[Triple, ...]:
    """A largest set of disjoint triples. Raises UndecidedError unless both solvers prove it."""
    limits = Limits(time_limit)
    with limits.pool() as pool:
        solved = Solving(pool, MATCHING, instance, limits).result()
    if solved.witness is None or len(solved.engines) < 2:
        raise UndecidedError(solved.contradiction or "a solver did not finish")
    return tuple(instance.triples[position] for position in solved.witness)


def _by_ilp(instance: Instance, ilp_solver: str | None) -> Witness | None:
    """Discard the fewest triples that include one of each overlapping pair."""
    overlapping = (p for p in combinations(range(instance.r), 2) if not instance.is_matching(p))
    discarded = meet_by_ilp(overlapping, ilp_solver)
    return None if discarded is None else tuple(sorted(set(range(instance.r)) - set(discarded)))


def _by_sat(instance: Instance, _: str | None) -> Witness:
    """Cover the most elements of the first side, and no element twice."""
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    holders: dict[int, list[int]] = {}
    for variable, triple in enumerate(instance.triples, 1):
        for element in triple:
            holders.setdefault(element, []).append(variable)
    formula = WCNF()
    for variables in holders.values():
        formula.extend([-a, -b] for a, b in combinations(variables, 2))
    for element in {triple[0] for triple in instance.triples}:
        formula.append(holders[element], weight=1)
    with RC2(formula) as solver:
        return tuple(literal - 1 for literal in solver.compute() if 0 < literal <= instance.r)


def _sample(side: int | None, most: int | None, rng: random.Random) -> Iterator[Instance]:
    seed = rng.getrandbits(32)
    return random_instances(sys.maxsize, side or RANDOM_SIDE, most or RANDOM_TRIPLES, seed=seed)


def _keys(instance: Instance, matched: Witness | None) -> dict[str, Any]:
    return {
        "r": instance.r,
        "m": instance.m,
        "triples": instance.triples,
        "numbering": instance.numbering,
        "matching": None if matched is None else [instance.triples[at] for at in matched],
    }


def _describe(instance: Instance, matched: Witness | None) -> list[str]:
    def triples(positions: Iterable[int]) -> str:
        return shortened("({} {} {})".format(*instance.triples[at]) for at in positions)

    lines = [f"r = {instance.r}, m = {instance.m}", f"triples: {triples(range(instance.r))}"]
    for side, numbers in (instance.numbering or {}).items():
        lines.append(f"side {side}: {', '.join(f'{name} = {n}' for name, n in numbers.items())}")
    return lines if matched is None else [*lines, f"matching: {triples(matched)}"]


MATCHING = Source(
    name="3dm",
    kind=Instance,
    answer="M",
    parts="triple",
    suffix=".txt",
    read=lambda path, options: [read_instance(path, header=options.header, sheet=options.sheet)],
    every=all_instances,
    sample=_sample,
    methods={"ilp": _by_ilp, "sat": _by_sat},
    value_of=lambda instance, matched: len(matched) if instance.is_matching(matched) else None,
    keys=_keys,
    describe=_describe,
)
