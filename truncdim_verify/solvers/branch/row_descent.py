"""The inner loop where a set is no partition: branch on the unmet row with the least to spare.

It takes and returns what descent.py does, and logs the same steps.
"""

from typing import Any, NamedTuple

import numpy as np

from ..compiling import Array, count_bits, helper, lowest_bit
from .descent import FOUND, LAST, OPEN, PAIR, REFUTED, TAKE
from .table import DistanceTable, RowTable, unpack
from .tuning import GREEDY_ROWS, LOG_STEPS


class RowStack(NamedTuple):
    unmet: Array
    """For each level, the rows that lack sensors."""
    lacks: Array
    heights: Array
    free: Array
    branches: Array
    rows: Array
    """Where each level's row is among the unmet ones."""
    pairs: Array
    shares: Array
    taken: Array
    log: Array
    totals: Array


def new_row_stack(table: DistanceTable, rows: RowTable, budget: int) -> RowStack:
    levels, words = budget + 3, len(table.free)
    return RowStack(
        unmet=np.zeros((levels, len(rows.words)), np.int32),
        lacks=np.zeros((levels, len(rows.words)), np.int32),
        heights=np.zeros(levels, np.int64),
        free=np.zeros((levels, words), np.int64),
        branches=np.zeros((levels, words), np.int64),
        rows=np.zeros(levels, np.int64),
        pairs=np.zeros((levels, 2), np.int64),
        shares=np.zeros((1, table.columns), np.int32),
        taken=np.zeros(levels, np.int64),
        log=np.empty((LOG_STEPS + 2 * levels, 3), np.int32),
        totals=np.zeros(2, np.int64),
    )


class Greedy:
    """One fair set, in the place of local search."""

    effort = 2**62

    def __init__(self, table: DistanceTable, rows: RowTable) -> None:
        self._table, self._rows, self.has_been_full = table, rows, False

    def below(self, size: int, effort: int) -> list[int] | None:
        words, chosen = self._rows.words, list(self._table.required)

        def holding(column: int) -> Array:
            return words[:, column >> 6] >> (column & 63) & 1

        lacks = np.full(len(words), self._rows.times) - sum(map(holding, chosen))
        while len(unmet := np.flatnonzero(lacks > 0)[:GREEDY_ROWS]):
            bits = unpack(words[unmet].ravel(), 64 * words[unmet].size).reshape(len(unmet), -1)
            gains = bits.sum(axis=0)
            gains[chosen] = -1
            chosen.append(int(gains.argmax()))
            lacks -= holding(chosen[-1])
        self.has_been_full = True
        return chosen


def descend_rows(
    table: RowTable, stack: RowStack, chosen: Array, budget: int, effort: int
) -> tuple[int, int]:
    stack.totals[0] = stack.totals[1] = 0
    level: Any = np.int64(len(chosen) % 2)
    for row in range(len(table.words)):
        stack.unmet[level, row], stack.lacks[level, row] = row, table.times
    stack.heights[level] = len(table.words)
    for column in chosen:
        _meet(table, stack, level, 1 - level, column)
        level = 1 - level
    outcome = _examine(table, stack, level, budget)
    effort += stack.totals[1]
    while True:
        if outcome == FOUND:
            return FOUND, level + (stack.heights[level] > 0)
        if outcome == REFUTED:
            if level == 0:
                return REFUTED, 0
            level -= 1
        if stack.totals[1] >= effort or stack.totals[0] >= LOG_STEPS:
            return OPEN, level
        left, column = 0, -1
        for word in range(stack.free.shape[1]):
            bits = stack.branches[level, word] & stack.free[level, word]
            left += count_bits(bits)
            column = 64 * word + lowest_bit(bits) if bits else column
        if left < stack.lacks[level, stack.rows[level]]:
            _record(stack, PAIR, stack.pairs[level, 0], stack.pairs[level, 1])
            outcome = REFUTED
            continue
        _record(stack, TAKE, column, column)
        stack.taken[level] = column
        stack.free[level, column >> 6] &= ~(np.int64(1) << (column & 63))
        for word in range(stack.free.shape[1]):
            stack.free[level + 1, word] = stack.free[level, word]
        _meet(table, stack, level, level + 1, column)
        level += 1
        outcome = _examine(table, stack, level, budget - level)


@helper
def _meet(table: RowTable, stack: RowStack, level: int, target: int, column: int) -> None:
    height = 0
    for at in range(stack.heights[level]):
        row = stack.unmet[level, at]
        lack = stack.lacks[level, at] - (table.words[row, column >> 6] >> (column & 63) & 1)
        stack.unmet[target, height], stack.lacks[target, height] = row, lack
        height += lack > 0
    stack.heights[target] = height
    stack.totals[1] += 20 + 3 * stack.heights[level]


@helper
def _examine(table: RowTable, stack: RowStack, level: int, budget: int) -> int:
    """Settle a node, or else choose its row. If one more column will do, it is `taken`."""
    if stack.heights[level] == 0:
        return FOUND
    free, branches, words = stack.free[level], stack.branches[level], stack.free.shape[1]
    least, best = 64 * words, 0
    for at in range(stack.heights[level]):
        spare = -stack.lacks[level, at]
        for word in range(words):
            spare += count_bits(table.words[stack.unmet[level, at], word] & free[word])
        spare = -1 if stack.lacks[level, at] > budget else spare
        if spare < least:
            least, best = spare, at
            if spare < 0:
                break
    stack.totals[1] += 3 * words * stack.heights[level]
    row, stack.rows[level] = stack.unmet[level, best], best
    stack.pairs[level, 0], stack.pairs[level, 1] = table.pairs[row, 0], table.pairs[row, 1]
    for word in range(words):
        branches[word] = table.words[row, word] & free[word]
    if least >= 0 and budget > 1:
        return OPEN
    for word in range(words if least >= 0 else 0):
        common = branches[word]
        for at in range(stack.heights[level]):
            common &= table.words[stack.unmet[level, at], word]
        if common:
            stack.taken[level] = 64 * word + lowest_bit(common)
            return FOUND
    _record(stack, PAIR if least < 0 else LAST, stack.pairs[level, 0], stack.pairs[level, 1])
    return REFUTED


@helper
def _record(stack: RowStack, kind: int, first: int, second: int) -> None:
    step = stack.log[stack.totals[0]]
    step[0], step[1], step[2] = kind, first, second
    stack.totals[0] += 1
