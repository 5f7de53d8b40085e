"""The rows of a strip, by where they start. Vertex a of copy t has the position t · width + a."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations
from typing import NamedTuple

from ...definition import Parameter, Problem
from ...definition.readings import Readings
from ...definition.table import Table
from ...errors import UndecidedError
from ...graphs.cells import Cell

UNCOVERED = (
    "no item need be reached, and what two items far apart need under this rule cannot be said of "
    "each by itself; a rule with `reaches`, or --dominating, may be covered"
)

Remainder = tuple[int, int]
"""A bit for each vertex of a row, from the next to be decided on, and how many sensors it lacks."""


class Starting(NamedTuple):
    """The rows that start at one position."""

    hard: tuple[Remainder, ...]
    excusable: tuple[tuple[Remainder, Remainder], ...]
    """Each with what is left of it if its item is the one excused."""


def cases(table: Table, times: int) -> list[int]:
    """How many sensors the weakest item may have on its side, if all others make up for it."""
    if not table.has_far_pairs:
        return [times]
    if not is_covered(table):
        raise UndecidedError(UNCOVERED)
    return list(range(times // 2 + 1)) if all(table.far_sides) else [times]


def is_covered(table: Table) -> bool:
    """Whether what far pairs need can be said of each item by itself."""
    first, second = table.far_sides
    has_one_side = first == second or not (first and second)
    return not table.has_far_pairs or (has_one_side and table.is_bounded_by_far_sides)


def implies(one: Remainder, other: Remainder) -> bool:
    return one[1] - (one[0] & ~other[0]).bit_count() >= other[1]


def strip_rows(cell: Cell, n: int, k: int, parameter: Parameter, least: int) -> list[Starting]:
    """For one of the `cases`. An empty row is taken to start at the first position."""
    problem, times = Problem(cell.graph(n), k, parameter), parameter.times
    readings, bits = Readings(problem), [1 << t * cell.width + a for t, a in cell.places(n)]
    near, table = list(map(readings.of_item, range(readings.count))), problem.table

    def mask(vertices: Iterable[int]) -> int:
        return sum(map(bits.__getitem__, vertices))

    pairs = set(readings.adjacent_pairs() if table.pairs == "adjacent" else ())
    if table.pairs == "all":
        read = (sorted(readings.of_sensor(sensor)) for sensor in range(problem.order))
        pairs = set(readings.ordered(pair for items in read for pair in combinations(items, 2)))
    hard = {(mask(readings.telling(near[a], near[b])), times) for a, b in pairs}
    if table.reaching is not None:
        hard |= {(mask(readings.reaching(seen)), times) for seen in near}
    excusable, far_side = defaultdict(list), max(table.far_sides)
    for seen in near if table.has_far_pairs and len(near) > 1 else ():
        side = mask(sensor for sensor, reading in seen.items() if reading in far_side)
        if 2 * least >= times:
            hard.add((side, least))
        else:
            shifted = side >> _start(side)
            excusable[_start(side)].append(((shifted, times - least), (shifted, least)))
    by_start, kept = defaultdict(list), defaultdict(list)
    for row in sorted(hard):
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
    return max(0, (mask & -mask).bit_length() - 1)
