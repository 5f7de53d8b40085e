"""The tuned oracles' common course: presolve, components and lazy rounds around an exact solver."""

import math
from collections.abc import Iterator
from itertools import count

from ... import clock
from ...definition import Answer, Problem, Progress
from ..hitting_set.incumbent import Record
from ..hitting_set.parts import Backend, Form, Part, Steps
from ..hitting_set.regions import patch
from .model import BaseModel, Model, Row, Window

# From this many vertices and ends of edges on, arrays repay the loading of numba.
ARRAY_MODEL_SIZE = 20_000
# Up to this many vertices, dim_k is found in one solve. Beyond, f_k is the quicker way in.
DIRECT_VERTICES = 100
WINDOW_VERTICES = 100
WINDOWS = 6
# After this many rounds, missed rows are evidently coming in too few at a time.
STALLED_ROUNDS = 10
# A part that the solver has not settled in this time is hard.
PATIENCE_SECONDS, PATIENCE_SECONDS_PER_ROW = 2.0, 1e-4
# In a case that is not quick, greedy sets look for rows only while they add more than this share.
WORTHWHILE_GROWTH = 0.1


def model_of(problem: Problem) -> BaseModel:
    if problem.order + sum(map(len, problem.adjacency)) < ARRAY_MODEL_SIZE:
        return Model(problem)
    from .large_model import ArrayModel

    return ArrayModel(problem)


class Search:
    """With `sets_only`, large parts get local search alone."""

    def __init__(
        self, problem: Problem, progress: Progress, backend: Backend, sets_only: bool = False
    ) -> None:
        self.problem = problem
        self.model = model_of(problem)
        self.record = Record(self.model, progress)
        self._backend = backend
        self._sets_only = sets_only
        self._impatient_from = clock.now() + PATIENCE_SECONDS
        self._solved: dict[frozenset[Row], Part] = {}

    def run(self) -> Answer:
        """dim_k is f_k or f_k − 1. A window most often shows the latter at little cost."""
        record = self.record
        if self.problem.order == 0:
            return Answer([], 0)
        if record.allowed(math.inf) < math.inf and (quick := self.model.quick_columns()):
            record.complete(quick)
        by_way_of_f = self.problem.order > DIRECT_VERTICES and self.model.hole is None
        if self.problem.dominating or by_way_of_f:
            columns = self._optimise(slack=False)
            for window in () if record.is_over else self._windows(columns):
                if record.is_over:
                    break
                self._optimise(slack=True, window=window)
        if not self.problem.dominating and not record.is_over:
            self._optimise(slack=True)
        return Answer(record.sensors, record.lower_bound)

    def _optimise(self, slack: bool, window: Window | None = None) -> set[int]:
        """Smallest columns for one form of the model, adding rows until they miss none."""
        record = self.record
        for round_number in count():
            if round_number == STALLED_ROUNDS:
                self.model.add_near_pairs()
            form = Form(self.model, slack, window, self._solved)
            record.raise_bound(form)
            # A greedy set finds most missing rows, far more cheaply than an exact one.
            columns = form.columns()
            added = record.complete(columns)
            share = WORTHWHILE_GROWTH if clock.now() > self._impatient_from else 0
            is_done = False
            if added <= share * form.height and not record.is_over:
                is_solved = self._solve(form)
                columns = form.columns()
                is_done = not record.complete(columns) and is_solved
            if is_done or record.is_over:
                break
        return columns

    def _solve(self, form: Form) -> bool:
        """Close each part's gap. False if that was left undone."""
        hard: list[tuple[Part, Steps]] = []
        for part in form.parts:
            if part.is_open:
                steps = self._backend(part)
                seconds = self._patience(part) / (1 + len(hard)) ** 2
                if self.record.advance(form, part, steps, seconds, may_block=False):
                    hard.append((part, steps))
        # A window is only a guess, and is not worth more.
        if hard and not form.window and not self.record.is_over:
            from ..hitting_set.turns import take_turns

            if not take_turns(self.record, form, hard, self._sets_only):
                return False
        if not self.model.complete:
            self._solved |= {frozenset(p.rows): p for p in form.parts if not p.is_open}
        return True

    def _patience(self, part: Part) -> float:
        if self._sets_only:
            return PATIENCE_SECONDS / 10
        seconds = PATIENCE_SECONDS + PATIENCE_SECONDS_PER_ROW * len(part.rows)
        return min(seconds, self.record.allowed(math.inf) / 4)

    def _windows(self, columns: set[int]) -> Iterator[Window]:
        """Connected patches of the graph, spread over the sensors."""
        order = self.problem.order
        sensors = sorted(columns)
        for start in sensors[:: len(sensors) // WINDOWS + 1]:
            near = patch(self.problem.adjacency, start, WINDOW_VERTICES)
            yield Window(frozenset(near | {order + v for v in near}), frozenset(columns - near))
