"""Groups of rows that share no column with each other, by a compiled union-find."""

from itertools import pairwise

import numpy as np

from ...compiling import Array, compiled, helper
from ..source import Row
from .rows import Rows


def components(rows: Rows, width: int) -> list[list[Row]]:
    """Smallest first."""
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
