"""Local search for a smaller hitting set, so that a run cut short has a good one to show."""

import random
from collections.abc import Sequence

from .model import Row
from .presolve import rows_by_column


def improve(rows: Sequence[Row], columns: set[int], effort: int) -> set[int]:
    """Swap columns in and out of a set one smaller than the best, for about `effort` operations.

    Rows gain weight while they are missed, which drives the search out of local minima.
    """
    state = _State(rows)
    for column in columns:
        state.flip(column)
    rng = random.Random(0)
    best, added = columns, -1
    while state.work < effort and len(best) > 1:
        if not state.missed:
            best = set(state.chosen)
            state.flip(min(state.chosen, key=state.loss))
            continue
        removed = min(state.chosen - {added} or state.chosen, key=state.loss)
        state.flip(removed)
        row = rows[rng.choice(list(state.missed))]
        added = max(row - {removed} or row, key=state.gain)
        state.flip(added)
        state.weigh_missed_rows()
    return best


class _State:
    """A column's score is the weight of the rows whose being met hangs on that column."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self.rows, self.holders = rows, rows_by_column(rows)
        self.chosen: set[int] = set()
        self.missed = set(range(len(rows)))
        self.weight = [1] * len(rows)
        self.hits = [0] * len(rows)
        # Where a row is met once, this sum is the column that meets it.
        self.hit_sum = [0] * len(rows)
        self.score = {column: len(at) for column, at in self.holders.items()}
        self.last_flip = dict.fromkeys(self.holders, 0)
        self.work = 0

    def loss(self, column: int) -> tuple[int, int]:
        return self.score[column], self.last_flip[column]

    def gain(self, column: int) -> tuple[int, int]:
        return self.score[column], -self.last_flip[column]

    def flip(self, column: int) -> None:
        self.chosen ^= {column}
        step = 1 if column in self.chosen else -1
        score, hits, hit_sum = self.score, self.hits, self.hit_sum
        own_score = score[column]
        for at in self.holders[column]:
            others = hits[at] - (step < 0)
            if others == 1:
                score[hit_sum[at] - column * (step < 0)] -= step * self.weight[at]
            elif others == 0:
                self.missed ^= {at}
                self._spread(at, -step * self.weight[at])
            hits[at] += step
            hit_sum[at] += step * column
        score[column] = own_score
        self.work += 2 * len(self.holders[column]) + len(self.chosen)
        self.last_flip[column] = self.work

    def weigh_missed_rows(self) -> None:
        for at in self.missed:
            self.weight[at] += 1
            self._spread(at, 1)

    def _spread(self, at: int, change: int) -> None:
        for column in self.rows[at]:
            self.score[column] += change
        self.work += len(self.rows[at])
