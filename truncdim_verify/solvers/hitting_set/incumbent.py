"""The best set and the best bound so far, of which the caller hears."""

from ... import clock
from ...definition.engine import Progress
from .estimates import greedy_columns
from .parts import Form, Part, Steps
from .source import RowSource
from .tuning import REPORT_RATIO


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
