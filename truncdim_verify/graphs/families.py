"""Named families. Papers differ in what a parameter counts, so docs/language.md states each."""

from collections.abc import Iterator
from functools import reduce
from itertools import combinations, pairwise, product
from math import comb

from ..definition import edges_of
from ..errors import InputError
from .building import MAX_ORDER, Graph, from_edges, require_room
from .cells import Cell
from .operations import cartesian, copies, corona, join, strong


def _at_least(least: int, **values: int) -> None:
    for name, value in values.items():
        if value < least:
            raise InputError(f"{name} must be at least {least}")


def empty(n: int) -> Graph:
    _at_least(0, n=n)
    require_room(n)
    return from_edges(n, ())


def path(n: int) -> Graph:
    _at_least(1, n=n)
    require_room(n)
    return from_edges(n, pairwise(range(n)))


def cycle(n: int) -> Graph:
    _at_least(3, n=n)
    return circulant(n, [1])


def complete(n: int) -> Graph:
    _at_least(1, n=n)
    require_room(n, comb(n, 2))
    return from_edges(n, combinations(range(n), 2))


def star(leaves: int) -> Graph:
    _at_least(0, leaves=leaves)
    return join(empty(1), empty(leaves))


def wheel(rim: int) -> Graph:
    _at_least(3, rim=rim)
    return join(empty(1), cycle(rim))


def fan(n: int) -> Graph:
    return join(empty(1), path(n))


def spider(*legs: int) -> Graph:
    _at_least(1, **{"each leg": min(legs, default=0)})
    require_room(1 + sum(legs))
    edges: list[tuple[int, int]] = []
    for length in legs:
        edges += pairwise([0, *range(len(edges) + 1, len(edges) + 1 + length)])
    return from_edges(len(edges) + 1, edges)


def complete_multipartite(*parts: int) -> Graph:
    _at_least(1, **{"each part": min(parts, default=0)})
    order = sum(parts)
    require_room(order, comb(order, 2) - sum(comb(part, 2) for part in parts))
    edges: list[tuple[int, int]] = []
    start = 0
    for part in parts:
        edges += product(range(start), range(start, start + part))
        start += part
    return from_edges(order, edges)


def grid(m: int, n: int) -> Graph:
    _at_least(1, m=m, n=n)
    return cartesian(path(m), path(n))


def torus(m: int, n: int) -> Graph:
    _at_least(3, m=m, n=n)
    return cartesian(cycle(m), cycle(n))


def king(m: int, n: int) -> Graph:
    _at_least(1, m=m, n=n)
    return strong(path(m), path(n))


def prism(n: int) -> Graph:
    return cartesian(path(2), cycle(n))


def antiprism(n: int) -> Graph:
    _at_least(3, n=n)
    return circulant(2 * n, [1, 2])


def mobius_ladder(order: int) -> Graph:
    if order < 4 or order % 2:
        raise InputError("order counts the vertices, so it must be even and at least 4")
    return circulant(order, [1, order // 2])


def petersen(n: int, j: int) -> Graph:
    if not 1 <= j < n / 2:
        raise InputError("j must be at least 1 and less than n / 2")
    require_room(2 * n)
    around = (((v, (v + 1) % n), (v, n + v), (n + v, n + (v + j) % n)) for v in range(n))
    return from_edges(2 * n, (edge for edges in around for edge in edges))


def circulant(n: int, steps: list[int]) -> Graph:
    _at_least(1, n=n)
    distinct = {min(step % n, -step % n) for step in steps}
    if 0 in distinct:
        raise InputError("no step may be a multiple of n")
    require_room(n, n * len(distinct))
    return from_edges(n, ((v, (v + step) % n) for step in distinct for v in range(n)))


def ring(n: int, cell: list[list[int]], twist: list[int] | None = None) -> Graph:
    _at_least(1, n=n)
    return Cell.of(True, cell, twist).graph(n)


def strip(n: int, cell: list[list[int]]) -> Graph:
    _at_least(1, n=n)
    return Cell.of(False, cell).graph(n)


def ladder(n: int) -> Graph:
    return grid(2, n)


def sunlet(n: int) -> Graph:
    return corona(cycle(n), empty(1))


def flower_snark(n: int) -> Graph:
    _at_least(3, n=n)
    star_and_cycles = [[0, leaf, 0] for leaf in (1, 2, 3)] + [[leaf, leaf, 1] for leaf in (1, 2, 3)]
    return ring(n, star_and_cycles, [0, 1, 3, 2])


def complete_bipartite(a: int, b: int) -> Graph:
    return complete_multipartite(a, b)


def tadpole(cycle: int, tail: int) -> Graph:
    _at_least(3, cycle=cycle)
    return _with_tail(circulant(cycle, [1]), tail)


def lollipop(clique: int, tail: int) -> Graph:
    _at_least(1, clique=clique)
    return _with_tail(complete(clique), tail)


def _with_tail(head: Graph, tail: int) -> Graph:
    _at_least(0, tail=tail)
    require_room(order := head.order + tail)
    return from_edges(order, [*edges_of(head.adjacency), *pairwise(range(head.order - 1, order))])


def friendship(n: int) -> Graph:
    return join(empty(1), copies(n, path(2)))


def helm(rim: int) -> Graph:
    spokes = edges_of(wheel(rim).adjacency)
    require_room(2 * rim + 1)
    return from_edges(2 * rim + 1, [*spokes, *((v, rim + v) for v in range(1, rim + 1))])


def gear(rim: int) -> Graph:
    _at_least(3, rim=rim)
    return jahangir(2, rim)


def jahangir(gap: int, spokes: int) -> Graph:
    _at_least(1, gap=gap, spokes=spokes)
    hub = gap * spokes
    around = edges_of(cycle(hub).adjacency)
    return from_edges(hub + 1, [*around, *((v, hub) for v in range(0, hub, gap))])


def book(n: int) -> Graph:
    _at_least(1, n=n)
    return cartesian(star(n), path(2))


def full_tree(arity: int, height: int) -> Graph:
    _at_least(1, arity=arity)
    _at_least(0, height=height)
    order = 1
    for _ in range(height):
        require_room(order := 1 + arity * order)
    return from_edges(order, ((v, (v - 1) // arity) for v in range(1, order)))


def graph(edges: list[list[int]]) -> Graph:
    """Its vertices are the numbers that occur, and keep them as names."""
    if any(len(edge) != 2 or edge[0] == edge[1] for edge in edges):
        raise InputError("an edge is a pair of different numbers, such as (0, 1)")
    number = {name: at for at, name in enumerate(sorted({end for edge in edges for end in edge}))}
    numbered = from_edges(len(number), ((number[u], number[v]) for u, v in edges))
    return Graph(list(number), numbered.adjacency)


def hypercube(d: int) -> Graph:
    return hamming(d, 2)


def hamming(d: int, q: int) -> Graph:
    _at_least(0, d=d)
    _at_least(2, q=q)
    order = min(q, MAX_ORDER + 1) ** min(d, MAX_ORDER.bit_length())
    require_room(order, order * d * (q - 1) // 2)
    return reduce(cartesian, (complete(q) for _ in range(d)), empty(1))


def johnson(n: int, r: int) -> Graph:
    # Complements give the same graph, from smaller subsets.
    r = n - r if r < n < 2 * r else r
    number = _subsets(n, r)
    require_room(len(number), len(number) * r * (n - r) // 2)
    edges = (
        (at, number[subset - {old} | {new}])
        for subset, at in number.items()
        for new in set(range(n)) - subset
        for old in subset
    )
    return from_edges(len(number), edges)


def kneser(n: int, r: int) -> Graph:
    number = _subsets(n, r)
    require_room(len(number), len(number) * comb(n - r, r) // 2)
    edges = (
        (at, number[frozenset(other)])
        for subset, at in number.items()
        for other in combinations(set(range(n)) - subset, r)
    )
    return from_edges(len(number), edges)


def _subsets(n: int, r: int) -> dict[frozenset[int], int]:
    if not 1 <= r <= n:
        raise InputError("r must be from 1 to n")
    require_room(n)
    # Binomials rise towards the middle, and the 20th is past the limit already.
    order = comb(n, min(r, n - r, 20))
    require_room(order, order * r)
    return {frozenset(subset): at for at, subset in enumerate(combinations(range(n), r))}


def paley(q: int) -> Graph:
    """An element of the field is its polynomial's coefficients, read as a number in base p."""
    require_room(q, q * (q - 1) // 4 if q > 0 else 0)
    p = next((factor for factor in range(2, q + 1) if q % factor == 0), 2)
    degree = next(e for e in range(1, 64) if p**e >= q)
    if p**degree != q or q % 4 != 1:
        raise InputError("q must be a prime power that is 1 mod 4")
    elements = list(product(range(p), repeat=degree))
    number = {element: at for at, element in enumerate(elements)}
    # Some polynomial makes x generate the field's units, and then its even powers are the squares.
    units = next(
        powers for rule in elements if rule[-1] and len(powers := [*_powers(rule, p)]) == q - 1
    )
    edges = (
        (at, number[tuple((a + b) % p for a, b in zip(element, square, strict=True))])
        for element, at in number.items()
        for square in units[::2]
    )
    return from_edges(q, edges)


def _powers(rule: tuple[int, ...], p: int) -> Iterator[tuple[int, ...]]:
    """The distinct powers of x modulo p, where x to the degree is the polynomial `rule`."""
    power = one = (*[0] * (len(rule) - 1), 1)
    while True:
        yield power
        power = tuple((a + power[0] * b) % p for a, b in zip((*power[1:], 0), rule, strict=True))
        if power == one:
            return
