"""Quick bounds on a hitting set: a greedy set from above, disjoint rows from below."""

import heapq
from collections.abc import Iterable, Sequence

from .presolve import rows_by_column
from .source import Row


def packing_bound(rows: Iterable[Row]) -> int:
    """Rows with no column in common each need a column of their own."""
    used: set[int] = set()
    count = 0
    for row in sorted(rows, key=len):
        if used.isdisjoint(row):
            used |= row
            count += 1
    return count


def greedy_columns(rows: Sequence[Row]) -> set[int]:
    """Columns that meet every row, none of them spare."""
    holders = rows_by_column(rows)
    # A short row leaves little choice, so meeting it counts for more.
    weight = [1 / len(row) for row in rows]
    hits = [0] * len(rows)
    queue = [(-sum(map(weight.__getitem__, at)), column) for column, at in holders.items()]
    heapq.heapify(queue)
    chosen = []
    unmet = len(rows)
    while unmet:
        column = heapq.heappop(queue)[1]
        gain = sum(map(weight.__getitem__, holders[column]))
        if gain == 0:
            continue
        if queue and gain < -queue[0][0]:
            heapq.heappush(queue, (-gain, column))
            continue
        chosen.append(column)
        for at in holders[column]:
            unmet -= hits[at] == 0
            hits[at] += 1
            weight[at] = 0
    needed = set()
    for column in reversed(chosen):
        if 1 in map(hits.__getitem__, holders[column]):
            needed.add(column)
        else:
            for at in holders[column]:
                hits[at] -= 1
    return needed
