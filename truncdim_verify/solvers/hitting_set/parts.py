"""The presolved model in components, and the best set and bound so far, for each and for all."""

import heapq
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from ... import clock
from ...definition.engine import Progress
from .presolve import rows_by_column
from .source import Row, RowSource, Window
from .tuning import REPORT_RATIO


@dataclass
class Part:
    """Rows that share no column with others, with the best set and bound known for them."""

    rows: list[Row]
    columns: set[int]
    bound: int

    @property
    def is_open(self) -> bool:
        return self.bound < len(self.columns)

    def learn(self, columns: set[int] | None = None, bound: int = 0) -> None:
        if columns is not None and len(columns) < len(self.columns):
            self.columns = columns
        self.bound = max(self.bound, bound)


Steps = Iterator[bool]
Backend = Callable[[Part, Progress], Steps]
"""Closes a part's gap step by step. It yields True if its next step may take any time."""


class Form:
    """The model as it is now, in one of its forms. Parts that are `solved` are taken over."""

    def __init__(
        self,
        model: RowSource,
        slack: bool,
        window: Window | None = None,
        solved: Mapping[frozenset[Row], Part] | None = None,
    ) -> None:
        self.slack, self.window = slack, window
        self.kernel = model.kernel(slack, window)
        self.parts = [
            (solved.get(frozenset(rows)) if solved else None)
            or Part(rows, model.quick_columns(rows) or greedy_columns(rows), packing_bound(rows))
            for rows in self.kernel.groups
        ]
        self.height = sum(map(len, self.kernel.groups))
        self.bound = len(self.kernel.forced) + sum(part.bound for part in self.parts)

    def columns(self) -> set[int]:
        kept = self.window.kept if self.window else ()
        return set(self.kernel.forced).union(kept, *(part.columns for part in self.parts))


def packing_bound(rows: Iterable[Row]) -> int:
    """Rows with no column in common each need a column of their own."""
    used: set[int] = set()
    count = 0
    for row in sorted(rows, key=len):
        if used.isdisjoint(row):
            used |= row
            count += 1
    return count


def greedy_columns(rows: Sequence[Row]) -> set[int]:
    """Columns that meet every row, none of them spare."""
    holders = rows_by_column(rows)
    # A short row leaves little choice, so meeting it counts for more.
    weight = [1 / len(row) for row in rows]
    hits = [0] * len(rows)
    queue = [(-sum(map(weight.__getitem__, at)), column) for column, at in holders.items()]
    heapq.heapify(queue)
    chosen = []
    unmet = len(rows)
    while unmet:
        column = heapq.heappop(queue)[1]
        gain = sum(map(weight.__getitem__, holders[column]))
        if gain == 0:
            continue
        if queue and gain < -queue[0][0]:
            heapq.heappush(queue, (-gain, column))
            continue
        chosen.append(column)
        for at in holders[column]:
            unmet -= hits[at] == 0
            hits[at] += 1
            weight[at] = 0
    needed = set()
    for column in reversed(chosen):
        if 1 in map(hits.__getitem__, holders[column]):
            needed.add(column)
        else:
            for at in holders[column]:
                hits[at] -= 1
    return needed


class Incumbent:
    def __init__(self, model: RowSource, progress: Progress) -> None:
        self.model, self.progress = model, progress
        self.best = set(model.everything)
        self.lower_bound = 0
        self.witness: Form | None = None
        """The form that gave the lower bound."""
        self.improved_at = self._next_report = clock.now()
        self._reported = len(self.best)
        self.gave_up = False

    @property
    def is_over(self) -> bool:
        return self.gave_up or self.lower_bound >= len(self.best) or self.allowed(1) <= 0

    def allowed(self, seconds: float) -> float:
        return min(seconds, self.progress.seconds_left())

    def advance(
        self, form: Form, part: Part, steps: Steps, seconds: float, may_block: bool = True
    ) -> bool:
        """Let a solver work on a part. True if it has more to do."""
        deadline = clock.now() + self.allowed(seconds)
        while part.is_open and clock.now() < deadline:
            before = part.bound
            blocks = next(steps, None)
            if part.bound > before:
                form.bound += part.bound - before
                self.raise_bound(form)
            if blocks is None:
                return False
            if blocks and not may_block:
                break
        return part.is_open

    def raise_bound(self, form: Form) -> None:
        bound = form.bound + self.model.offset
        if bound > self.lower_bound and not form.window:
            self.lower_bound, self.witness = bound, form
            self.progress.report_bound(bound)

    def complete(self, columns: set[int]) -> int:
        """Grow the columns into a valid set, and offer it. Returns how many rows that took."""
        added = 0
        while missed := self.model.add_missed_rows(columns):
            columns |= greedy_columns(missed)
            added += len(missed)
        self.progress.stats["rows added"] += added
        self.offer(columns)
        return added

    def offer(self, columns: set[int]) -> None:
        found = self.model.solution(columns)
        if len(found) < len(self.best):
            self.best, self.improved_at = found, clock.now()
        if clock.now() >= self._next_report:
            self.report()

    def report(self) -> None:
        if self.lower_bound < len(self.best) < self._reported:
            self._reported, started = len(self.best), clock.now()
            self.progress.report_set(self.best)
            self._next_report = started + REPORT_RATIO * (clock.now() - started)
