"""From the columns of each row to the rows of each column."""

import numpy as np

from ...compiling import Array, compiled
from .rows import Rows


def transposed(rows: Rows, width: int, room: Array | None = None) -> Rows:
    """For each column, the rows that hold it, in rising order. They overwrite `room`, if given."""
    counts = np.zeros(width, np.int64)
    np.add.at(counts, rows.entries, 1)
    holders = Rows.of_lengths(counts, np.empty_like(rows.entries) if room is None else room)
    compiled(_scatter)(rows, holders.starts.copy(), holders.entries)
    return holders


def _scatter(rows: Rows, next_place: Array, holders: Array) -> None:
    for row in range(len(rows.starts) - 1):
        for at in range(rows.starts[row], rows.starts[row + 1]):
            column = rows.entries[at]
            holders[next_place[column]] = row
            next_place[column] += 1
