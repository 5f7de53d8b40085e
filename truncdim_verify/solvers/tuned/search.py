"""The tuned oracles' common course: presolve, components and lazy rounds around an exact solver."""

import math
from collections.abc import Iterator
from itertools import count

from ... import clock
from ...definition import Answer, Problem, Progress
from ..hitting_set import tuning
from ..hitting_set.parts import Backend, Form, Incumbent, Part, Steps
from ..hitting_set.source import Row, Window
from .base_model import BaseModel
from .model import Model


def model_of(problem: Problem) -> BaseModel:
    is_small = problem.order + sum(map(len, problem.adjacency)) < tuning.ARRAY_MODEL_SIZE
    if is_small or not problem.parameter.is_classical:
        return Model(problem)
    from .large_model import ArrayModel

    return ArrayModel(problem)


class Search:
    """With `sets_only`, large parts get local search alone."""

    def __init__(
        self,
        problem: Problem,
        progress: Progress,
        backend: Backend,
        model: BaseModel | None = None,
        sets_only: bool = False,
    ) -> None:
        self.problem = problem
        self._progress = progress
        with progress.phase("model"):
            self.model = model or model_of(problem)
        self.incumbent = Incumbent(self.model, progress)
        self._backend = backend
        self._sets_only = sets_only
        self._impatient_from = clock.now() + tuning.PATIENCE_SECONDS
        self._solved: dict[frozenset[Row], Part] = {}

    def run(self) -> Answer:
        """dim_k is f_k or f_k − 1. A window most often shows the latter at little cost."""
        incumbent = self.incumbent
        if self.problem.order == 0:
            return Answer([], 0)
        if incumbent.allowed(math.inf) < math.inf and (quick := self.model.quick_columns()):
            incumbent.complete(quick)
        by_way_of_f = self.problem.order > tuning.DIRECT_VERTICES and self.model.hole is None
        if not self.model.has_slack or by_way_of_f:
            columns = self._optimise(slack=False)
            has_windows = self.model.has_slack and not incumbent.is_over
            for window in self._windows(columns) if has_windows else ():
                if incumbent.is_over:
                    break
                self._optimise(slack=True, window=window)
        if self.model.has_slack and not incumbent.is_over:
            self._optimise(slack=True)
        return Answer(incumbent.best, incumbent.lower_bound)

    def _optimise(self, slack: bool, window: Window | None = None) -> set[int]:
        """Smallest columns for one form of the model, adding rows until they miss none."""
        incumbent = self.incumbent
        for round_number in count():
            if round_number == tuning.STALLED_ROUNDS:
                self.model.add_near_pairs()
            with self._progress.phase("presolve"):
                form = Form(self.model, slack, window, self._solved)
            stats = self._progress.stats
            stats["rounds"], stats["rows"] = stats["rounds"] + 1, max(stats["rows"], form.height)
            incumbent.raise_bound(form)
            # A greedy set finds most missing rows, far more cheaply than an exact one.
            columns = form.columns()
            added = incumbent.complete(columns)
            share = tuning.WORTHWHILE_GROWTH if clock.now() > self._impatient_from else 0
            is_done = False
            if added <= share * form.height and not incumbent.is_over:
                with self._progress.phase("solve"):
                    is_solved = self._solve(form)
                columns = form.columns()
                is_done = not incumbent.complete(columns) and is_solved
            if is_done or incumbent.is_over:
                break
        return columns

    def _solve(self, form: Form) -> bool:
        """Close each part's gap. False if that was left undone."""
        hard: list[tuple[Part, Steps]] = []
        for part in form.parts:
            if part.is_open:
                steps = self._backend(part, self._progress)
                seconds = self._patience(part) / (1 + len(hard)) ** 2
                if self.incumbent.advance(form, part, steps, seconds, may_block=False):
                    hard.append((part, steps))
        # A window is only a guess, and is not worth more.
        if hard and not form.window and not self.incumbent.is_over:
            from ..hitting_set.turns import take_turns

            if not take_turns(self.incumbent, form, hard, self._sets_only):
                return False
        if not self.model.complete:
            self._solved |= {frozenset(p.rows): p for p in form.parts if not p.is_open}
        return True

    def _patience(self, part: Part) -> float:
        if self._sets_only:
            return tuning.PATIENCE_SECONDS / 10
        seconds = tuning.PATIENCE_SECONDS + tuning.PATIENCE_SECONDS_PER_ROW * len(part.rows)
        return min(seconds, self.incumbent.allowed(math.inf) / 4)

    def _windows(self, columns: set[int]) -> Iterator[Window]:
        """Connected patches of the graph, spread over the sensors."""
        sensors = sorted(columns)
        for start in sensors[:: len(sensors) // tuning.WINDOWS + 1]:
            near = self.model.nearby(start, tuning.WINDOW_VERTICES / self.problem.order)
            yield Window(frozenset(near), frozenset(columns - near))
