"""For k = inf, the numbers of the stretching argument. docs/all-n.md has these letters."""

import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise, product

from ...definition import Form, Parameter, ball
from ...errors import UndecidedError
from ...graphs.cells import Cell
from .periodic import Construction, Word

FIRST_COPIES, MOST_VERTICES = 16, 100_000


@dataclass(frozen=True)
class Stretching:
    """From R copies on, P more add c to a distance. A gap of L copies can be stretched."""

    cell: Cell
    P: int
    c: int
    R: int
    L: int

    @classmethod
    def of(cls, cell: Cell, parameter: Parameter) -> "Stretching":
        kind, vertices = parameter.kind, range(cell.width)
        is_metric = kind.is_built_in and kind.form is Form.DISTANCES
        if not (is_metric and parameter.table(math.inf, 0).reads_distance) or parameter.times > 1:
            raise _uncovered("covers only dim, edim, mdim and ldim, with times=1")
        if any(cell.short):
            raise _uncovered("needs the two ends to be whole copies")
        table, P, c, R = _distances(cell)
        if not cell.is_ring:
            _require_same_distances(cell, table, R + P + 2 * cell.step + 1)
        items = [(b, b, 0) for b in vertices if kind.has_vertices] + [*cell.edges] * kind.has_edges
        far = R + cell.step * kind.has_edges
        spread = [
            Fraction(P, c) * min(table[a, b, t], table[a, other, t + s]) - abs(t)
            for a, (b, other, s), t in product(vertices, items, range(-far - P, far + P + 1))
        ]
        B = max(cell.step, math.ceil(max(spread) - min(spread)))
        return cls(cell, P, c, R, P + B + max(B, 2 * far))

    @property
    def period(self) -> int:
        return 2 * self.P if self.cell.is_ring else self.P

    def threshold(self, sensors: int) -> int:
        """From this length on, so many sensors are the stretch of as many on a period less."""
        gaps = 2 * sensors if self.cell.is_ring else sensors + 1
        return gaps * (self.L + self.P) + (not self.cell.is_ring)

    def construction(self, word: Word) -> Construction | None:
        """If the set has a gap that is long enough. Marks are counted in half copies."""
        n, marks = len(word), {2 * t for t, sensors in enumerate(word) if sensors}
        if self.cell.is_ring:
            marks |= {(x + n) % (2 * n) for x in marks}
            marks |= {x + 2 * n for x in marks}
        else:
            marks |= {0, 2 * n - 2}
        low, high = max(pairwise(sorted(marks)), key=lambda gap: gap[1] - gap[0], default=(0, 0))
        if high - low < 2 * self.L:
            return None
        middle = (low + high + 2) // 4
        cuts = sorted([middle % n, (middle + n // 2) % n]) if self.cell.is_ring else [middle]
        words = [word[: cuts[0]]]
        for start, end in pairwise([*cuts, n]):
            words += [[0] * self.P, word[start:end]]
        return Construction(words)


def _distances(cell: Cell) -> tuple[dict[tuple[int, int, int], int], int, int, int]:
    """From vertex a of copy 0 to b of copy t in the endless strip; then P, c and R."""
    width, half = cell.width, FIRST_COPIES * cell.step
    while 4 * half * width <= MOST_VERTICES:
        adjacency = cell.opened().graph(4 * half + 1).adjacency
        table: dict[tuple[int, int, int], int] = {}
        for a in range(width):
            near = ball(adjacency, 2 * half * width + a, len(adjacency))
            table |= {(a, v % width, v // width - 2 * half): d for v, d in near.items()}
        kinds = list(product(range(width), range(width), (1, -1)))
        if not all((a, b, sign * t) in table for a, b, sign in kinds for t in range(half + 1)):
            raise _uncovered("needs long strips of the cell to be connected")
        for P in range(1, half // 4):
            c = table[0, 0, half] - table[0, 0, half - P]
            odd = (
                t
                for t in reversed(range(half - P + 1))
                for a, b, sign in kinds
                if table[a, b, sign * (t + P)] != table[a, b, sign * t] + c
            )
            if (R := max(cell.step, next(odd, 0) + 1)) <= half // 4:
                return table, P, c, R
        half *= 2
    raise UndecidedError("the cell's distances settle into no period soon enough")


def _require_same_distances(cell: Cell, table: dict[tuple[int, int, int], int], n: int) -> None:
    adjacency, places = cell.graph(n).adjacency, cell.places(n)
    for u, (t, a) in enumerate(places):
        near = ball(adjacency, u, len(places))
        if any(near.get(v) != table[a, b, later - t] for v, (later, b) in enumerate(places)):
            raise _uncovered("needs the strip's ends to lengthen no path")


def _uncovered(reason: str) -> UndecidedError:
    return UndecidedError(f"for k = inf, the proof {reason}")
