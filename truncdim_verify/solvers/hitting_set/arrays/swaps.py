"""Row-weighting local search: swap columns in a set that is one smaller than the best.

Drop the column whose loss is least, add the best one of a random missed row, and make the rows
still missed weigh more. A column's *score* is the weight of the rows whose being met hangs on it.
"""

from typing import NamedTuple

import numpy as np

from ...compiling import Array, compiled, helper
from ..tuning import SAMPLE
from .rows import Rows, transposed

_SIZE, _MISSED, _BEST_SIZE, _STEP, _RANDOM, _ADDED = range(6)


class _State(NamedTuple):
    rows: Rows
    holders: Rows
    weight: Array
    hits: Array
    hitter: Array
    """The exclusive or of a row's chosen columns, so the column itself where there is one."""
    missed: Array
    missed_at: Array
    score: Array
    last_flip: Array
    may_return: Array
    """A dropped column stays out until something has changed in one of its rows."""
    chosen: Array
    chosen_at: Array
    best: Array
    counts: Array


class Swaps:
    """A search on the columns 0 to `width` - 1. It can take in more rows and go on."""

    _state: _State
    _entering: Array

    def __init__(self, rows: Rows, width: int, columns: Array, seed: int) -> None:
        self._width, self._seed = width, seed
        self._start(rows, np.ones(rows.height, np.int64), columns)

    def add(self, rows: Rows, columns: Array) -> None:
        weight = np.append(self._state.weight, np.ones(rows.height, np.int64))
        self._start(Rows.joined([self._state.rows, rows]), weight, columns)

    def below(self, size: int, effort: int) -> Array | None:
        """The fewest columns found in about `effort` operations, if fewer than `size`."""
        state = self._state
        state.counts[_BEST_SIZE] = size
        compiled(_swap)(state, self._entering, effort)
        self._entering = self._entering[:0]
        found = state.counts[_BEST_SIZE]
        return state.best[:found].copy() if found < size else None

    def _start(self, rows: Rows, weight: Array, columns: Array) -> None:
        width, height = self._width, rows.height
        holders = transposed(rows, width)
        self._seed += 1
        self._entering = columns.astype(np.int64)
        self._state = _State(
            rows,
            holders,
            weight,
            hits=np.zeros(height, np.int32),
            hitter=np.zeros(height, np.int32),
            missed=np.arange(height),
            missed_at=np.arange(height),
            score=holders.sums(weight) if weight.max(initial=1) > 1 else holders.lengths,
            last_flip=np.zeros(width, np.int64),
            may_return=np.ones(width, np.bool_),
            chosen=np.zeros(width, np.int64),
            chosen_at=np.zeros(width, np.int64),
            best=np.zeros(width, np.int64),
            counts=np.array([0, height, 0, 0, self._seed, -1]),
        )


@helper
def _random_below(counts: Array, limit: int) -> int:
    counts[_RANDOM] = (counts[_RANDOM] * 1_664_525 + 1_013_904_223) & 0xFFFF_FFFF
    return counts[_RANDOM] * limit >> 32  # type: ignore[no-any-return]


@helper
def _list_or_unlist(
    items: Array, at: Array, counts: Array, which: int, item: int, step: int
) -> None:
    if step > 0:
        items[counts[which]], at[item] = item, counts[which]
    else:
        last = items[counts[which] - 1]
        items[at[item]], at[last] = last, at[item]
    counts[which] += step


@helper
def _spread(state: _State, row: int, change: int) -> int:
    start, end = state.rows.starts[row], state.rows.starts[row + 1]
    for at in range(start, end):
        state.score[state.rows.entries[at]] += change
        state.may_return[state.rows.entries[at]] = True
    return end - start  # type: ignore[no-any-return]


@helper
def _flip(state: _State, column: int, step: int) -> int:
    """Add (1) or drop (-1) a column. Returns the work that it took."""
    _list_or_unlist(state.chosen, state.chosen_at, state.counts, _SIZE, column, step)
    own_score = state.score[column]
    start, end = state.holders.starts[column], state.holders.starts[column + 1]
    work = end - start
    for at in range(start, end):
        row = state.holders.entries[at]
        others = state.hits[row] - (step < 0)
        if others == 1:
            state.score[state.hitter[row] ^ (column if step < 0 else 0)] -= step * state.weight[row]
        elif others == 0:
            _list_or_unlist(state.missed, state.missed_at, state.counts, _MISSED, row, -step)
            work += _spread(state, row, -step * state.weight[row])
        state.hits[row] += step
        state.hitter[row] ^= column
    state.score[column], state.may_return[column] = own_score, False
    state.counts[_STEP] += 1
    state.last_flip[column] = state.counts[_STEP]
    return work  # type: ignore[no-any-return]


@helper
def _cheapest(state: _State) -> int:
    """Of equals, the one that has been left alone longest. Not the one just added."""
    size, score, last_flip = state.counts[_SIZE], state.score, state.last_flip
    best = state.chosen[0]
    for at in range(min(size, SAMPLE)):
        column = state.chosen[at if size <= SAMPLE else _random_below(state.counts, size)]
        if column != state.counts[_ADDED] and (
            best == state.counts[_ADDED]
            or score[column] < score[best]
            or (score[column] == score[best] and last_flip[column] < last_flip[best])
        ):
            best = column
    return best  # type: ignore[no-any-return]


@helper
def _most_useful(state: _State, row: int) -> int:
    score, last_flip = state.score, state.last_flip
    best = state.rows.entries[state.rows.starts[row]]
    for at in range(state.rows.starts[row] + 1, state.rows.starts[row + 1]):
        column = state.rows.entries[at]
        if state.may_return[column] and (
            not state.may_return[best]
            or score[column] > score[best]
            or (score[column] == score[best] and last_flip[column] < last_flip[best])
        ):
            best = column
    return best  # type: ignore[no-any-return]


def _swap(state: _State, entering: Array, effort: int) -> None:
    counts = state.counts
    entered = 0
    while effort > 0:
        if entered < len(entering):
            column, step = entering[entered], 1
            entered += 1
        elif counts[_MISSED] and counts[_SIZE] + 1 < counts[_BEST_SIZE]:
            row = state.missed[_random_below(counts, counts[_MISSED])]
            column, step = _most_useful(state, row), 1
            counts[_ADDED] = column
        else:
            if counts[_MISSED] == 0 and counts[_SIZE] < counts[_BEST_SIZE]:
                counts[_BEST_SIZE] = counts[_SIZE]
                for at in range(counts[_SIZE]):
                    state.best[at] = state.chosen[at]
            if counts[_SIZE] == 0:
                return
            for at in range(counts[_MISSED]):
                state.weight[state.missed[at]] += 1
                effort -= _spread(state, state.missed[at], 1)
            column, step = _cheapest(state), -1
            effort -= SAMPLE
        work = _flip(state, column, step)
        if entered == len(entering):
            effort -= work + 1
