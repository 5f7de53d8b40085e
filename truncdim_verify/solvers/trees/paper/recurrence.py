"""The steps for f_k in the form that `audit --prove` takes. They run on tables of one row."""

from functools import cache
from typing import NamedTuple

from .slips import Slip
from .state import NULL, Choice, Distance, SizeTable, Summary
from .steps import Steps


class Row(NamedTuple):
    """What one set S puts into a table."""

    summary: Summary
    ells: frozenset[Distance]
    is_leaf: bool = False


AWAITING_CHILD = None
"""The paper has no table for such a vertex: it is marked, or not, when it is added as a parent."""


class Recurrence:
    def __init__(self, k: int, slips: frozenset[Slip]) -> None:
        self._steps = Steps(k, slips)
        self._table = cache(_table)

    def start(self) -> list[tuple[Row | None, int]]:
        leaves = _rows(self._steps.leaf)
        return [(AWAITING_CHILD, 0), *((row._replace(is_leaf=True), size) for row, size in leaves)]

    def attach(self, parent: Row | None, child: Row | None) -> list[tuple[Row, int]]:
        if child is AWAITING_CHILD or (parent and parent.is_leaf):
            return []
        if parent is AWAITING_CHILD:
            return _rows(self._steps.add_parent(self._table(child)))
        return _rows(self._steps.merge(self._table(parent), self._table(child)))

    def accepts(self, state: Row | None) -> bool:
        return state is not AWAITING_CHILD and NULL in state.ells


def _table(row: Row) -> SizeTable:
    return SizeTable({row.summary: dict.fromkeys(row.ells, Choice(0, 0 in row.summary.C))})


def _rows(table: SizeTable) -> list[tuple[Row, int]]:
    return [
        (Row(summary, frozenset(ell for ell in row if row[ell].size == size)), size)
        for summary, row in table.rows.items()
        for size in sorted({choice.size for choice in row.values()})
    ]
