"""The rows of a strip, by where they start. Vertex a of copy t has the position t · width + a."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations
from typing import NamedTuple

from ...definition import Parameter, Problem, edges_of
from ...definition.readings import Readings
from ...graphs.cells import Cell

Remainder = tuple[int, int]
"""A bit for each vertex of a row, from the next to be decided on, and how many sensors it lacks."""


class Starting(NamedTuple):
    """The rows that start at one position."""

    hard: tuple[Remainder, ...]
    excusable: tuple[tuple[Remainder, Remainder], ...]
    """Each with what is left of it if its item is the one excused."""


def cases(parameter: Parameter) -> list[int]:
    """How often the least reached item may be reached, if all others then make up for it."""
    if parameter.reach or parameter.kind.adjacent_only:
        return [parameter.times]
    return list(range(parameter.times // 2 + 1))


def implies(one: Remainder, other: Remainder) -> bool:
    return one[1] - (one[0] & ~other[0]).bit_count() >= other[1]


def strip_rows(cell: Cell, n: int, k: int, parameter: Parameter, least: int) -> list[Starting]:
    """For one of the `cases`. Empty rows are left out: only the ends of an opened ring have any."""
    problem, times = Problem(cell.graph(n), k, parameter), parameter.times
    readings, bits = Readings(problem), [1 << t * cell.width + a for t, a in cell.places(n)]
    near = list(map(readings.of_item, range(readings.count)))

    def mask(vertices: Iterable[int]) -> int:
        return sum(map(bits.__getitem__, vertices))

    pairs = set(edges_of(problem.adjacency))
    if not parameter.kind.adjacent_only:
        read = (sorted(readings.of_sensor(sensor)) for sensor in range(problem.order))
        pairs = {pair for items in read for pair in combinations(items, 2)}
    hard = {(mask(readings.telling(near[a], near[b])), times) for a, b in pairs}
    balls = [mask(readings.reaching(item, seen)) for item, seen in enumerate(near)]
    excusable = defaultdict(list)
    if parameter.reach or 2 * least == times:
        hard |= {(ball, least) for ball in balls}
    elif not parameter.kind.adjacent_only:
        for ball in balls:
            shifted = ball >> _start(ball)
            excusable[_start(ball)].append(((shifted, times - least), (shifted, least)))
    by_start, kept = defaultdict(list), defaultdict(list)
    for row in sorted(row for row in hard if row[0]):
        by_start[_start(row[0])].append(row)
    for start, rows in list(by_start.items()):
        for row in rows:
            inside = (other for at in range(start, row[0].bit_length()) for other in by_start[at])
            if not any(
                other != row and not other[0] & ~row[0] and implies(other, row) for other in inside
            ):
                kept[start].append((row[0] >> start, row[1]))
    return [Starting(tuple(kept[at]), tuple(sorted(excusable[at]))) for at in range(n * cell.width)]


def _start(mask: int) -> int:
    return (mask & -mask).bit_length() - 1
