"""Look for a smaller set, in turns. A large problem is searched one patch at a time.

Swaps count only when all rows are met at once, which among very many rows seldom happens.
"""

import math
import random
from collections.abc import Iterator, Sequence

import numpy as np

from .... import clock
from ...compiling import Array
from .. import tuning
from ..source import Row, RowSource
from .rows import Rows, mask, transposed
from .swaps import Swaps


class LocalSearch:
    """Improves valid `columns` on some `rows`. Those `kept` are for other rows, and stay."""

    def __init__(
        self, model: RowSource, rows: Sequence[Row], columns: set[int], kept: set[int], seed: int
    ) -> None:
        self._model, self._kept = model, kept
        self._width = model.width
        self._rows, self._new_rows = Rows.of(rows), Rows.of([])
        self._holders = transposed(self._rows, self._width)
        self._chosen = mask(columns - kept, self._width)
        self._random = random.Random(seed)
        self._patches = self._sweeps()
        self._effort_left = 0.0

    @property
    def columns(self) -> set[int]:
        return self._kept.union(np.flatnonzero(self._chosen).tolist())

    @property
    def rows_added(self) -> int:
        return self._new_rows.height

    def improve(self, seconds: float) -> int:
        """Returns the number of columns saved."""
        size, deadline = np.count_nonzero(self._chosen), clock.now() + seconds
        effort = tuning.EFFORT if self._model.complete else tuning.SHORT_EFFORT
        while True:
            if self._effort_left <= 0:
                self._move(*next(self._patches))
            spent = math.ceil(min(effort, self._effort_left))
            self._effort_left -= spent
            found = self._swaps.below(int(self._chosen[self._free].sum()), spent)
            is_refused = found is not None and not self._take(found)
            effort = tuning.SHORT_EFFORT if is_refused else min(tuning.EFFORT, 2 * effort)
            if clock.now() >= deadline:
                return int(size - np.count_nonzero(self._chosen))

    def _sweeps(self) -> Iterator[tuple[Array, float]]:
        """The columns of each patch, and the effort for each entry of its rows."""
        sensors = float(tuning.PATCH_SENSORS)
        is_useful = self._chosen | (self._holders.lengths > 0)
        while len(centres := np.flatnonzero(self._chosen).tolist()) > max(
            sensors, tuning.WHOLE_SENSORS
        ):
            self._random.shuffle(centres)
            covered = set[int]()
            for centre in centres:
                if centre not in covered:
                    near = self._model.nearby(centre, sensors / len(centres))
                    covered |= near
                    columns = np.sort(np.fromiter(near, np.int64))
                    effort = tuning.EFFORT_PER_ENTRY * sensors / tuning.PATCH_SENSORS
                    yield columns[is_useful[columns]], effort
            sensors *= tuning.PATCH_GROWTH
        yield np.flatnonzero(is_useful), math.inf

    def _move(self, free: Array, effort_per_entry: float) -> None:
        self._free, self._is_free = free, np.zeros(self._width, np.bool_)
        self._is_free[free] = True
        touched = self._rows.at(np.unique(self._holders.at(free).entries))
        rows = Rows.joined([touched, self._new_rows])
        rows = self._cut(rows.where(rows.sums(self._chosen & ~self._is_free) == 0))
        self._effort_left = effort_per_entry * (len(rows.entries) + 1)
        start, seed = np.flatnonzero(self._chosen[free]), self._random.getrandbits(30)
        self._swaps = Swaps(rows, len(free), start, seed)

    def _cut(self, rows: Rows) -> Rows:
        """The free columns of these rows, numbered from 0."""
        starts, entries = rows.within(self._is_free)
        return Rows(starts, np.searchsorted(self._free, entries).astype(np.int32))

    def _take(self, found: Array) -> bool:
        """Keep a set unless it misses rows that the model has yet to list."""
        before = self._chosen
        self._chosen = before & ~self._is_free
        self._chosen[self._free[found]] = True
        if self._model.complete or not (missed := self._model.add_missed_rows(self.columns)):
            return True
        self._chosen = before
        rows = Rows.of(missed)
        self._new_rows = Rows.joined([self._new_rows, rows])
        self._swaps.add(self._cut(rows), found)
        return False
