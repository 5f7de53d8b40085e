"""Merging a child subtree: from f at u with m − 1 and g at the m-th child v, to f at u with m."""

from collections.abc import Callable

from .state import Choice, Distance, SizeTable, Summary

Transition = tuple[Distance, Distance, Distance]
"""l₁, l₂ and l′."""


def merge(
    first: SizeTable,
    second: SizeTable,
    transitions: Callable[[Summary, Summary], list[Transition]],
    join: Callable[[Summary, Summary], Summary],
) -> SizeTable:
    """`transitions` answers the questions of `outside` and `pairs`, and `join` that of `update`."""
    table = SizeTable()
    for summary1, row1 in first.rows.items():
        for summary2, row2 in second.rows.items():
            row = None
            for l1, l2, ell in transitions(summary1, summary2):
                if l1 not in row1 or l2 not in row2:
                    continue
                if row is None:
                    row = table.rows.setdefault(join(summary1, summary2), {})
                s1, s2 = row1[l1], row2[l2]
                size = s1.size + s2.size
                if ell not in row or size < row[ell].size:
                    row[ell] = Choice(size, s1.marks_u, s1, s2)
    return table
