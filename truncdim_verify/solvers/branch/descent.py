"""The inner loop: a depth-first search below one node, with no symmetry.

Level i of the stack is the node with i more sensors. Its *classes* are the sets of two or more
points that still look alike. Each step is logged, as a certificate would state it. Effort is
counted in units of roughly a nanosecond of compiled work.
"""

from typing import Any, NamedTuple

import numpy as np

from ..compiling import Array, count_bits, helper, lowest_bit
from .table import DistanceTable, Readings
from .tuning import LAST_PAIRS, LOG_STEPS, MOST_COUNTED_VALUES, PAIR_WORDS

TAKE, WEAK, PAIR, CROWD, COUNT, LAST = range(6)
REFUTED, FOUND, OPEN = range(3)


class Stack(NamedTuple):
    members: Array
    """The points of each level's classes, class after class."""
    ends: Array
    """Where each class ends among them, after a leading 0."""
    classes: Array
    free: Array
    branches: Array
    """The columns that tell apart the level's pair."""
    pairs: Array
    shares: Array
    taken: Array
    """The column that leads from each level to the next."""
    log: Array
    totals: Array
    """The number of steps in the log, and the effort spent."""
    separators: Array
    tally: Array
    """For each distance, a count and a place to write to. All counts are 0 between uses."""
    counts: Array
    best: Array


def new_stack(table: DistanceTable, budget: int) -> Stack:
    levels, words = budget + 3, len(table.free)
    return Stack(
        members=np.zeros((levels, table.points), np.uint16),
        ends=np.zeros((levels, table.points // 2 + 2), np.int64),
        classes=np.zeros(levels, np.int64),
        free=np.zeros((levels, words), np.int64),
        branches=np.zeros((levels, words), np.int64),
        pairs=np.zeros((levels, 2), np.int64),
        shares=np.zeros((levels, table.columns), np.int32),
        taken=np.zeros(levels, np.int64),
        log=np.empty((LOG_STEPS + 2 * levels, 3), np.int32),
        totals=np.zeros(2, np.int64),
        separators=np.zeros((LAST_PAIRS + 2, words), np.int64),
        tally=np.zeros((2, table.readings.values), np.int64),
        counts=np.zeros((2, table.columns), np.uint16),
        best=np.zeros(levels, np.int64),
    )


def descend(
    readings: Readings, stack: Stack, chosen: Array, budget: int, effort: int
) -> tuple[int, int]:
    """Can `budget` more columns of `stack.free[0]` complete the chosen ones?

    Returns what came of it and a level. If FOUND, that many columns in `stack.taken` do. If OPEN,
    the effort ran out, and what is left is the node at each level up to that one, with the columns
    that are still free there. With no effort, the node is examined and no branch is taken.
    """
    stack.totals[0] = stack.totals[1] = 0
    _start(readings, stack, chosen)
    level: Any = np.int64(0)  # For a literal 0, numba would compile each helper once more.
    outcome, more = _examine(readings, stack, level, budget)
    effort += stack.totals[1]
    while True:
        if outcome == FOUND:
            return FOUND, level + more
        if outcome == REFUTED:
            if level == 0:
                return REFUTED, 0
            level -= 1
        if stack.totals[1] >= effort or stack.totals[0] >= LOG_STEPS:
            return OPEN, level
        column = _next_branch(readings, stack, level, budget - level)
        if column < 0:
            outcome = REFUTED
            continue
        _record(stack, TAKE, column, 0)
        stack.taken[level] = column
        _remove(stack.free[level], column)
        for word in range(stack.free.shape[1]):
            stack.free[level + 1, word] = stack.free[level, word]
        _split(readings, stack, level, level + 1, column)
        level += 1
        outcome, more = _examine(readings, stack, level, budget - level)


@helper
def _start(readings: Readings, stack: Stack, chosen: Array) -> None:
    """Make the classes of level 0, going to and fro between it and level 1."""
    level, points = len(chosen) % 2, stack.members.shape[1]
    for point in range(points):
        stack.members[level, point] = point
    stack.ends[level, 1] = points
    stack.classes[level] = points > 1
    for column in chosen:
        _split(readings, stack, level, 1 - level, column)
        level = 1 - level


@helper
def _split(readings: Readings, stack: Stack, level: int, target: int, column: int) -> None:
    reading, members, ends = readings.by_column[column], stack.members[level], stack.ends[level]
    count, place = stack.tally[0], stack.tally[1]
    classes = filled = 0
    for index in range(stack.classes[level]):
        for at in range(ends[index], ends[index + 1]):
            count[reading[members[at]]] += 1
        for at in range(ends[index], ends[index + 1]):
            value = reading[members[at]]
            size, count[value] = count[value], 0
            if size == 1:
                continue
            if size:
                place[value] = filled
                filled += size
                classes += 1
                stack.ends[target, classes] = filled
            stack.members[target, place[value]] = members[at]
            place[value] += 1
    stack.classes[target] = classes
    stack.totals[1] += 50 + 6 * ends[stack.classes[level]]


@helper
def _examine(readings: Readings, stack: Stack, level: int, budget: int) -> tuple[int, int]:
    """Settle a node, with the number of further columns if FOUND; or else choose its pair."""
    if stack.classes[level] == 0:
        return FOUND, 0
    if _is_crowded(readings, stack, level, budget):
        return REFUTED, 0
    if budget > 2 and readings.values <= MOST_COUNTED_VALUES:
        _weigh(readings, stack, level)
        least = _least_share(stack, level, budget)
        if least < 0:
            _record(stack, COUNT, 0, 0)
            return REFUTED, 0
        _drop_weak(stack, level, least)
    rows = _choose_pair(readings, stack, level, budget)
    if budget > 2:
        return OPEN, 0
    if _can_finish(readings, stack, level, budget, rows):
        return FOUND, budget
    _record(stack, LAST, stack.pairs[level, 0], stack.pairs[level, 1])
    return REFUTED, 0


@helper
def _is_crowded(readings: Readings, stack: Stack, level: int, budget: int) -> bool:
    """Is a class larger than the number of vectors that the remaining sensors can give?"""
    vectors = 1
    for _ in range(budget):
        vectors *= readings.values
        if vectors >= stack.members.shape[1]:
            return False
    for index in range(stack.classes[level]):
        if stack.ends[level, index + 1] - stack.ends[level, index] > vectors:
            _record(stack, CROWD, 0, 0)
            return True
    return False


@helper
def _weigh(readings: Readings, stack: Stack, level: int) -> None:
    """A column's share: size + 1 for each part that it cuts a class into, but the largest."""
    shares, members, ends = stack.shares[level], stack.members[level], stack.ends[level]
    part, largest, columns = stack.counts[0], stack.counts[1], len(shares)
    for column in range(columns):
        shares[column] = 0
    for index in range(stack.classes[level]):
        start, end = ends[index], ends[index + 1]
        if end - start == 2:
            first, second = readings.by_point[members[start]], readings.by_point[members[end - 1]]
            for column in range(columns):
                shares[column] += 2 * (first[column] != second[column])
            continue
        for column in range(columns):
            largest[column] = 0
        for value in range(readings.values):
            narrow = np.uint16(value)  # So that the comparisons are 16 bits wide.
            for at in range(start, end):
                row = readings.by_point[members[at]]
                for column in range(columns):
                    part[column] += row[column] == narrow
            for column in range(columns):
                shares[column] += part[column] > 0
                largest[column] = max(largest[column], part[column])
                part[column] = 0
        for column in range(columns):
            shares[column] += end - start - 1 - largest[column]
    stack.totals[1] += ends[stack.classes[level]] * readings.values * (10 + columns // 8)


@helper
def _least_share(stack: Stack, level: int, budget: int) -> int:
    """The share that a column needs to be part of a solution, or -1 if none can be."""
    best = stack.best
    for rank in range(budget):
        best[rank] = 0
    for word in range(stack.free.shape[1]):
        bits = stack.free[level, word]
        while bits:
            bit = lowest_bit(bits)
            bits ^= np.int64(1) << bit
            share, rank = stack.shares[level, 64 * word + bit], budget - 1
            if share > best[rank]:
                while rank and best[rank - 1] < share:
                    best[rank] = best[rank - 1]
                    rank -= 1
                best[rank] = share
    stack.totals[1] += 4 * stack.shares.shape[1]
    missing: int = 2 * (stack.ends[level, stack.classes[level]] - stack.classes[level])
    for rank in range(budget - 1):
        missing -= best[rank]
    return -1 if missing > best[budget - 1] else max(0, missing)


@helper
def _drop_weak(stack: Stack, level: int, least: int) -> None:
    dropped = False
    for column in range(stack.shares.shape[1] if least else 0):
        if stack.shares[level, column] < least and _holds(stack.free[level], column):
            _remove(stack.free[level], column)
            dropped = True
    if dropped:
        _record(stack, WEAK, 0, 0)


@helper
def _choose_pair(readings: Readings, stack: Stack, level: int, budget: int) -> int:
    """Take the pair with the fewest free separators. Returns how many pairs' are kept."""
    members, ends, planes = stack.members[level], stack.ends[level], readings.planes
    free, words = stack.free[level], stack.free.shape[1]
    most = PAIR_WORDS // words if budget > 2 else LAST_PAIRS
    seen, fewest = 0, 64 * words + 1
    for index in range(stack.classes[level]):
        for second in range(ends[index] + 1, ends[index + 1]):
            for first in range(ends[index], min(second, ends[index] + most - seen)):
                u, v = members[first], members[second]
                row, count = stack.separators[min(seen, LAST_PAIRS)], 0
                for word in range(words):
                    differing = planes[u, 0, word] ^ planes[v, 0, word]
                    for plane in range(1, planes.shape[1]):
                        differing |= planes[u, plane, word] ^ planes[v, plane, word]
                    row[word] = differing & free[word]
                    count += count_bits(row[word])
                seen += 1
                if count < fewest:
                    fewest = count
                    stack.pairs[level, 0], stack.pairs[level, 1] = u, v
                    for word in range(words):
                        stack.branches[level, word] = row[word]
        if seen == most or not fewest:
            break
    stack.totals[1] += seen * (4 + words * planes.shape[1])
    return min(seen, LAST_PAIRS)


@helper
def _next_branch(readings: Readings, stack: Stack, level: int, budget: int) -> int:
    """The free separator with the largest share, or -1 after the step that refutes the node."""
    best, largest = -1, -1
    for word in range(stack.free.shape[1]):
        bits = stack.branches[level, word] & stack.free[level, word]
        while bits:
            bit = lowest_bit(bits)
            bits ^= np.int64(1) << bit
            if stack.shares[level, 64 * word + bit] > largest:
                best, largest = 64 * word + bit, stack.shares[level, 64 * word + bit]
    if best < 0:
        _record(stack, PAIR, stack.pairs[level, 0], stack.pairs[level, 1])
    elif readings.values <= MOST_COUNTED_VALUES and _least_share(stack, level, budget) < 0:
        _record(stack, COUNT, 0, 0)
        return -1
    return best


@helper
def _can_finish(readings: Readings, stack: Stack, level: int, budget: int, rows: int) -> bool:
    """Try each branch with one or two sensors to go. The last must part all that it leaves."""
    free, words, last = stack.free[level], stack.free.shape[1], stack.separators[LAST_PAIRS + 1]
    for column in range(stack.shares.shape[1]):
        if not _holds(stack.branches[level], column):
            continue
        stack.taken[level] = column
        for word in range(words):
            last[word] = free[word] if budget == 2 else 0
        last[column >> 6] |= np.int64(1) << (column & 63)
        _remove(free, column)
        stack.totals[1] += 40 + 12 * words
        if not _narrow(stack.separators, rows, column, last):
            continue
        _split(readings, stack, level, level + 1, column)
        for other in range(stack.shares.shape[1]):
            if _holds(last, other):
                _split(readings, stack, level + 1, level + 2, other)
                if stack.classes[level + 2] == 0:
                    stack.taken[level + 1] = other
                    return True
    return False


@helper
def _narrow(separators: Array, rows: int, column: int, last: Array) -> bool:
    """Keep in `last` the columns that part every listed pair which `column` does not. Any left?"""
    for start in range(0, rows, 32):
        missed = np.int64(0)
        for row in range(min(32, rows - start)):
            missed |= (~separators[start + row, column >> 6] >> (column & 63) & 1) << row
        while missed:
            row = lowest_bit(missed)
            missed ^= np.int64(1) << row
            parting, left = separators[start + row], 0
            for word in range(len(last)):
                last[word] &= parting[word]
                left |= last[word]
            if not left:
                return False
    return True


@helper
def _holds(words: Array, column: int) -> bool:
    return bool(words[column >> 6] >> (column & 63) & 1)


@helper
def _remove(words: Array, column: int) -> None:
    words[column >> 6] &= ~(np.int64(1) << (column & 63))


@helper
def _record(stack: Stack, kind: int, first: int, second: int) -> None:
    step = stack.log[stack.totals[0]]
    step[0], step[1], step[2] = kind, first, second
    stack.totals[0] += 1
