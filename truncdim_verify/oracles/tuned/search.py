"""What `ilp` and `sat` have in common: rows, presolve and bounds around an exact solver."""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count

from ...definition import Answer, Problem, Progress
from .estimates import greedy_columns, packing_bound
from .model import Model, Row
from .presolve import components, presolve
from .swaps import improve

Backend = Callable[[list[Row], set[int], Callable[[int], None]], tuple[set[int], int]]
"""Given rows, a set that meets them and a listener for bounds: its best set, and a lower bound."""

# Up to this many vertices, dim_k is found in one solve. Beyond, f_k is the quicker way in.
DIRECT_VERTICES = 100
WINDOW_VERTICES = 100
WINDOWS = 6
# After this many rounds, missed rows are evidently coming in too few at a time.
STALLED_ROUNDS = 10
# Under a time limit, a part with more rows than this first gets up to a second of local search.
LARGE_PART_ROWS = 700
SWAP_EFFORT, SWAP_EFFORT_PER_ROW = 4_000_000, 1500
SECONDS_BETWEEN_REPORTS = 1.0


@dataclass
class _Part:
    """One component, with the best set and bound known for it."""

    rows: list[Row]
    columns: set[int]
    bound: int


@dataclass(frozen=True)
class _Window:
    """A search among some columns only, with the sensors elsewhere left where they are."""

    columns: frozenset[int]
    kept: frozenset[int]


class Search:
    def __init__(self, problem: Problem, progress: Progress, backend: Backend) -> None:
        self.problem = problem
        self.model = Model(problem)
        self.slack = False
        """Which form of the model gave the lower bound."""
        self._progress = progress
        self._backend = backend
        self._best = set(problem.allowed)
        self._lower_bound = 0
        self._next_report = 0.0
        self._effort_left = 3 * SWAP_EFFORT
        self._solved: dict[frozenset[Row], _Part] = {}

    def run(self) -> Answer:
        """dim_k is f_k or f_k − 1. A window most often shows the latter at little cost."""
        if self.problem.order == 0:
            return Answer([], 0)
        by_way_of_f = self.problem.order > DIRECT_VERTICES and self.model.hole is None
        if self.problem.dominating or by_way_of_f:
            columns = self._optimise(slack=False)
            for window in self._windows(columns):
                if self._is_over():
                    break
                self._optimise(slack=True, window=window)
        if not self.problem.dominating and not self._is_over():
            self.slack = True
            self._optimise(slack=True)
        return Answer(self._best, self._lower_bound)

    def _is_over(self) -> bool:
        return self._lower_bound >= len(self._best) or self._progress.seconds_left() <= 0

    def _optimise(self, slack: bool, window: _Window | None = None) -> set[int]:
        """Smallest columns for one form of the model, adding rows until they miss none."""
        kept = window.kept if window else frozenset()
        for round_number in count():
            if round_number == STALLED_ROUNDS:
                self.model.add_near_pairs()
            parts = self._parts(slack, window)
            if not window:
                self._raise_bound(sum(part.bound for part in parts))
            # A greedy set finds most missing rows, far more cheaply than an exact one.
            columns = _union(parts) | kept
            grew = self._complete(columns)
            if not grew and not self._is_over():
                if not window and math.isfinite(self._progress.seconds_left()):
                    self._improve(parts)
                self._solve(parts, whole=not window)
                columns = _union(parts) | kept
                grew = self._complete(columns)
            if not grew or self._is_over():
                break
        return columns

    def _parts(self, slack: bool, window: _Window | None) -> list[_Part]:
        rows = list(self.model.rows(slack))
        if window:
            rows = [row & window.columns for row in rows if row.isdisjoint(window.kept)]
        return [
            self._solved.get(frozenset(group))
            or _Part(group, greedy_columns(group), packing_bound(group))
            for group in components(presolve(rows))
        ]

    def _improve(self, parts: list[_Part]) -> None:
        """The solver may not finish a large part, so first find a good set to show."""
        for part in reversed(parts):
            effort = min(self._effort_left, SWAP_EFFORT, SWAP_EFFORT_PER_ROW * len(part.rows))
            if len(part.rows) > LARGE_PART_ROWS and part.bound < len(part.columns) and effort:
                self._effort_left -= effort
                part.columns = improve(part.rows, part.columns, effort)
                self._complete(_union(parts))

    def _solve(self, parts: list[_Part], whole: bool) -> None:
        """Close each part's gap. Bounds and sets are news only if the parts are the `whole`."""
        total = sum(part.bound for part in parts)

        def on_bound(bound: int) -> None:
            if whole:
                self._raise_bound(total - part.bound + bound)

        for part in parts:
            if part.bound == len(part.columns) or self._progress.seconds_left() <= 0:
                continue
            if whole and self.model.complete and time.monotonic() > self._next_report:
                self._offer(_union(parts))
            columns, bound = self._backend(part.rows, part.columns, on_bound)
            on_bound(bound)
            total += max(0, bound - part.bound)
            part.columns, part.bound = min(columns, part.columns, key=len), max(bound, part.bound)
            self._solved[frozenset(part.rows)] = part

    def _complete(self, columns: set[int]) -> bool:
        """Grow the columns into a valid set, and offer it. True if that took new rows."""
        grew = False
        while missed := self.model.add_missed_rows(columns):
            columns |= greedy_columns(missed)
            grew = True
        self._offer(columns)
        return grew

    def _windows(self, columns: set[int]) -> Iterator[_Window]:
        """Connected patches of the graph, spread over the sensors."""
        order = self.problem.order
        sensors = sorted(columns)
        for start in sensors[:: len(sensors) // WINDOWS + 1]:
            patch = [start]
            seen = {start}
            for vertex in patch:
                for neighbour in self.problem.adjacency[vertex]:
                    if neighbour not in seen and len(patch) < WINDOW_VERTICES:
                        seen.add(neighbour)
                        patch.append(neighbour)
            yield _Window(frozenset(patch + [order + v for v in patch]), frozenset(columns - seen))

    def _raise_bound(self, columns: int) -> None:
        """Either form of the model needs at most one column more than dim_k."""
        bound = len(self.model.fixed) + columns - (not self.problem.dominating)
        if bound > self._lower_bound:
            self._lower_bound = bound
            self._progress.report_bound(bound)

    def _offer(self, columns: set[int]) -> None:
        started = time.monotonic()
        sensors = self.model.sensors(columns)
        if len(sensors) < len(self._best):
            self._best = sensors
            if len(sensors) > self._lower_bound:
                self._progress.report_set(sensors)
        # Each reported set is checked, which on a large graph must not crowd out the search.
        finished = time.monotonic()
        self._next_report = finished + max(SECONDS_BETWEEN_REPORTS, 10 * (finished - started))


def _union(parts: list[_Part]) -> set[int]:
    return set().union(*(part.columns for part in parts))
