"""The best set and the best bound so far, of which the caller hears."""

from ... import clock
from ...definition import Progress
from ..tuned.model import BaseModel
from .estimates import greedy_columns
from .parts import Form, Part, Steps

# Each reported set is checked, which must not crowd out the search. It takes one part in this many.
REPORT_RATIO = 6


class Record:
    def __init__(self, model: BaseModel, progress: Progress) -> None:
        self.model, self._progress = model, progress
        self.sensors = set(model.problem.allowed)
        self.lower_bound = 0
        self.witness: Form | None = None
        """The form that gave the lower bound."""
        self.improved_at = self._next_report = clock.now()
        self._reported = len(self.sensors)
        self.gave_up = False

    @property
    def is_over(self) -> bool:
        return self.gave_up or self.lower_bound >= len(self.sensors) or self.allowed(1) <= 0

    def allowed(self, seconds: float) -> float:
        return min(seconds, self._progress.seconds_left())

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
        """Either form of the model needs at most one column more than dim_k."""
        bound = len(self.model.fixed) + form.bound - (not self.model.problem.dominating)
        if bound > self.lower_bound and not form.window:
            self.lower_bound, self.witness = bound, form
            self._progress.report_bound(bound)

    def complete(self, columns: set[int]) -> int:
        """Grow the columns into a valid set, and offer it. Returns how many rows that took."""
        added = 0
        while missed := self.model.add_missed_rows(columns):
            columns |= greedy_columns(missed)
            added += len(missed)
        self.offer(columns)
        return added

    def offer(self, columns: set[int]) -> None:
        sensors = self.model.sensors(columns)
        if len(sensors) < len(self.sensors):
            self.sensors, self.improved_at = sensors, clock.now()
        if clock.now() >= self._next_report:
            self.report()

    def report(self) -> None:
        if self.lower_bound < len(self.sensors) < self._reported:
            self._reported, started = len(self.sensors), clock.now()
            self._progress.report_set(self.sensors)
            self._next_report = started + REPORT_RATIO * (clock.now() - started)
