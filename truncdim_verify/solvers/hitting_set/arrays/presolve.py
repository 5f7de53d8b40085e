"""../presolve.py on arrays, compiled. Nothing is moved: rows and columns are struck out."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...compiling import Array, compiled, helper
from ..source import Kernel, Origin, Row
from ..tuning import LONGEST_COMPARED
from .rows import Rows, transposed


class _Side(NamedTuple):
    """The rows, or the columns. A line lists, in rising order, the lines of the other side."""

    lines: Rows
    left: Array
    """How many entries of each line are not struck out; 0 for a line that is."""
    is_waiting: Array
    waiting: Array
    bits: Array
    """One of 64 bits for each entry. A line with a bit that another lacks is not inside it."""


def kernel_of_arrays(rows: Rows, width: int, origin_at: Callable[[int], Origin]) -> Kernel:
    rows, positions = presolve(rows, width)
    is_unit = rows.lengths == 1
    groups = components(rows.where(~is_unit), width)
    return Kernel(rows.where(is_unit).entries.tolist(), groups, map(origin_at, positions))


def presolve(rows: Rows, width: int) -> tuple[Rows, Array]:
    """What is left to solve, and the positions of the rows that it was cut from.

    No row may be empty. Each is sorted in place.
    """
    holders = transposed(rows, width)
    by_row, by_column = _side(transposed(holders, rows.height, rows.entries)), _side(holders)
    compiled(_strike)(by_row, by_column, np.empty(max(width, rows.height), np.int32))
    is_kept = by_row.left > 0
    return by_row.lines.where(is_kept).within(by_column.left > 0), np.flatnonzero(is_kept)


def _side(lines: Rows) -> _Side:
    lengths = lines.lengths.astype(np.int32)
    # Short rows strike out long ones, which then need not be looked at.
    waiting = np.argsort(lengths, kind="stable").astype(np.int32)
    return _Side(
        lines, lengths, np.ones(lines.height, np.bool_), waiting, np.full(lines.height, -1)
    )


@helper
def _holds(lines: Rows, line: int, entry: int) -> bool:
    low, high = lines.starts[line], lines.starts[line + 1]
    while high - low > 1:
        middle = (low + high) >> 1
        if lines.entries[middle] <= entry:
            low = middle
        else:
            high = middle
    return lines.entries[low] == entry  # type: ignore[no-any-return]


@helper
def _gather(side: _Side, across: _Side, line: int, live: Array) -> int:
    """List a line's entries, the one in the fewest lines first, and bring its bits up to date."""
    count = bits = 0
    for at in range(side.lines.starts[line], side.lines.starts[line + 1]):
        entry = side.lines.entries[at]
        if across.left[entry]:
            bits |= 1 << (entry % 63)
            live[count] = entry
            if across.left[entry] < across.left[live[0]]:
                live[0], live[count] = entry, live[0]
            count += 1
    side.bits[line] = bits
    return count


@helper
def _remove(side: _Side, across: _Side, line: int, waiting: int) -> int:
    """Strike out a line. Those that cross it have become shorter, and wait for another look."""
    side.left[line] = 0
    for at in range(side.lines.starts[line], side.lines.starts[line + 1]):
        entry = side.lines.entries[at]
        if across.left[entry]:
            across.left[entry] -= 1
            if not across.is_waiting[entry]:
                across.is_waiting[entry] = True
                across.waiting[waiting] = entry
                waiting += 1
    return waiting


def _strike(side: _Side, across: _Side, live: Array) -> None:
    """Where a line is inside another, drop the larger if they are rows, and else the smaller."""
    waiting, waiting_across, are_rows = len(side.left), len(across.left), True
    for line in range(waiting):
        _gather(side, across, line, live)
    while waiting or waiting_across:
        for position in range(waiting):
            line = side.waiting[position]
            side.is_waiting[line] = False
            if side.left[line] == 0 or (are_rows and side.left[line] > LONGEST_COMPARED):
                continue
            count, rarest = _gather(side, across, line, live), live[0]
            for at in range(across.lines.starts[rarest], across.lines.starts[rarest + 1]):
                other = across.lines.entries[at]
                if other == line or side.left[other] < count or side.bits[line] & ~side.bits[other]:
                    continue
                shared = 1
                while shared < count and _holds(side.lines, other, live[shared]):
                    shared += 1
                if shared == count:
                    struck = other if are_rows else line
                    waiting_across = _remove(side, across, struck, waiting_across)
                    if not are_rows:
                        break
        side, across, are_rows = across, side, not are_rows
        waiting, waiting_across = waiting_across, 0


def components(rows: Rows, width: int) -> list[list[Row]]:
    """Groups of rows that share no column with each other, smallest first, by union-find."""
    labels = np.empty(rows.height, np.int64)
    compiled(_label)(rows, np.arange(width), labels)
    by_label = np.argsort(labels, kind="stable")
    listed = rows.at(by_label).as_sets()
    ends = np.flatnonzero(np.diff(labels[by_label], prepend=-1, append=-1)).tolist()
    return sorted((listed[start:end] for start, end in pairwise(ends)), key=len)


@helper
def _root(parent: Array, column: int) -> int:
    while parent[column] != column:
        parent[column] = parent[parent[column]]
        column = parent[column]
    return column


def _label(rows: Rows, parent: Array, labels: Array) -> None:
    for row in range(len(labels)):
        root = _root(parent, rows.entries[rows.starts[row]])
        for at in range(rows.starts[row] + 1, rows.starts[row + 1]):
            parent[_root(parent, rows.entries[at])] = root
    for row in range(len(labels)):
        labels[row] = _root(parent, rows.entries[rows.starts[row]])
