"""The connected graphs whose blocks come from a list, once up to isomorphism.

Each graph has just one centre. That is a vertex at which every branch has under half of the
vertices, or else a block at whose vertices no rooted graph hangs that has over half.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import combinations
from operator import itemgetter
from typing import Any, NamedTuple

Edges = tuple[tuple[int, int], ...]


class Block(NamedTuple):
    edges: Edges
    symmetries: list[Callable[[Any], Any]] | None
    """Each permutes a tuple. None stands for all permutations."""


class Rooted(NamedTuple):
    """A graph whose root is vertex 0. `others` counts the rest of its vertices."""

    others: int
    edges: Edges


Blocks = Callable[[int], Iterable[Block]]
"""The blocks of an order, once up to isomorphism."""
_ROOT = Rooted(-1, ())
"""It marks the vertex by which a block hangs, and sorts first."""


def graphs(blocks: Blocks, order: int) -> Iterator[Edges]:
    for branches in _bunches(blocks, order - 1, (order - 1) // 2):
        yield _at_one_vertex(branches).edges
    rooted = [_rooted(blocks, others) for others in range(order // 2)]
    for size in range(2, order + 1):
        for block in blocks(size):
            rows = _rows(rooted, size, order - size, block.symmetries is None)
            yield from (_hung(block, row) for row in rows if _is_first(block, row))


@cache
def _rooted(blocks: Blocks, others: int) -> list[Rooted]:
    return sorted(map(_at_one_vertex, _bunches(blocks, others, others)))


def _bunches(blocks: Blocks, total: int, most: int) -> Iterator[tuple[Rooted, ...]]:
    """The multisets of branches with `total` vertices in all, and at most `most` in each."""
    branches = [_branches(blocks, others) for others in range(most + 1)]
    return (row for count in range(total + 1) for row in _rows(branches, count, total, True))


@cache
def _branches(blocks: Blocks, others: int) -> list[Rooted]:
    """The rooted graphs whose root is in just one block."""
    found, rooted = [], [_rooted(blocks, smaller) for smaller in range(others)]
    for size in range(2, others + 2):
        for block in blocks(size):
            is_clique = block.symmetries is None
            for rest in _rows(rooted, size - 1, others + 1 - size, is_clique):
                for at in range(1 if is_clique else size):
                    if _is_first(block, row := (*rest[:at], _ROOT, *rest[at:])):
                        swap = {0: at, at: 0}
                        edges = ((swap.get(u, u), swap.get(v, v)) for u, v in _hung(block, row))
                        found.append(Rooted(others, tuple(edges)))
    return sorted(found)


def _rows(
    by_others: list[list[Rooted]], count: int, total: int, rises: bool, least: Rooted = _ROOT
) -> Iterator[tuple[Rooted, ...]]:
    """The sequences of `count` rooted graphs with `total` other vertices in all."""
    if not count:
        yield from [()] * (total == 0)
        return
    for others in range(0 if count > 1 else total, min(total + 1, len(by_others))):
        for first in (x for x in by_others[others] if not rises or x >= least):
            rests = _rows(by_others, count - 1, total - others, rises, first)
            yield from ((first, *rest) for rest in rests)


def _is_first(block: Block, row: tuple[Rooted, ...]) -> bool:
    return all(row <= symmetry(row) for symmetry in block.symmetries or ())


def _hung(block: Block, row: tuple[Rooted, ...]) -> Edges:
    return block.edges + _glued(enumerate(row), len(row))


def _at_one_vertex(branches: tuple[Rooted, ...]) -> Rooted:
    return Rooted(sum(x.others for x in branches), _glued(((0, x) for x in branches), 1))


def _glued(hanging: Iterable[tuple[int, Rooted]], fresh: int) -> Edges:
    """Each root is put on a given vertex, and the other vertices are numbered from `fresh`."""
    edges: list[tuple[int, int]] = []
    for root, graph in hanging:
        if graph.others > 0:
            names = [root, *range(fresh, fresh := fresh + graph.others)]
            edges += [(names[u], names[v]) for u, v in graph.edges]
    return tuple(edges)


def cliques(order: int) -> list[Block]:
    return [Block(tuple(combinations(range(order), 2)), None)]


def cycles(order: int) -> Iterator[Block]:
    return _polygons(order, [()])


def dissections(order: int, are_triangles: bool = False) -> Iterator[Block]:
    """Of a polygon, by chords that do not cross. These are the outerplanar blocks."""
    return _polygons(order, _chords(0, order - 1, are_triangles))


def _chords(first: int, last: int, are_triangles: bool) -> Iterator[Edges]:
    """Under an edge between two corners. Its face leaves `first` for the corner `turn`."""
    if last == first + 1:
        yield ()
    for turn in range(first + 1, last):
        near, far = ((first, turn),) * (turn > first + 1), ((turn, last),) * (last > turn + 1)
        for left in _chords(first, turn, are_triangles):
            for right in _chords(turn, last, are_triangles):
                yield near + left + far + right
                if far and not are_triangles:
                    yield near + left + right


def _polygons(order: int, each_chords: Iterable[Edges]) -> Iterator[Block]:
    """The rim is the only Hamiltonian cycle, so each isomorphism turns or reflects it."""
    corners = list(range(order))
    rim = tuple((v, (v + 1) % order) for v in corners[: order - (order == 2)])
    turns = [corners[at:] + corners[:at] for at in corners]
    moves = [itemgetter(*turn[::way]) for way in (1, -1) for turn in turns]
    for chords in each_chords:
        # For each corner, how far ahead its chords end, and how far behind.
        ahead, behind = [0] * order, [0] * order
        for u, v in chords:
            for start, gap in (u, v - u), (v, order + u - v):
                ahead[start] |= 1 << gap
                behind[start] |= 1 << order - gap
        own, words = tuple(ahead), [ahead] * order + [behind] * order
        if all(own <= move(word) for move, word in zip(moves, words, strict=True)):
            pairs = zip(moves[1:], words[1:], strict=True)
            yield Block(rim + chords, [move for move, word in pairs if move(word) == own])
