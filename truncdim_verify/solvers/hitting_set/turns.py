"""For parts that are not settled at once: local search, duals and the solver in turns.

They share the state of one solver in one process, so this is no job for the scheduler of engines.
"""

import math

from ... import clock
from . import tuning
from .arrays.duals import dual_steps
from .arrays.local_search import LocalSearch
from .parts import Form, Incumbent, Part, Steps


class _SetSide:
    """Local search on the open parts of a form."""

    def __init__(self, incumbent: Incumbent, form: Form, seed: int) -> None:
        self._incumbent = incumbent
        self._parts = [part for part in form.parts if part.is_open]
        columns = form.columns()
        kept = columns.difference(*(part.columns for part in self._parts))
        incumbent.complete(columns)
        rows = [row for part in self._parts for row in part.rows]
        self.search = LocalSearch(incumbent.model, rows, columns, kept, seed)
        self._spans = [frozenset().union(*part.rows) for part in self._parts]

    def run(self, turn: float, rate_to_beat: float) -> None:
        """Go on while it has narrowed the gap faster than the solver did in its last turn."""
        started, saved = clock.now(), 0
        while self._parts and not self._incumbent.is_over:
            saved += self.search.improve(self._incumbent.allowed(tuning.SLICE_SECONDS))
            self._incumbent.offer(self.search.columns)
            spent = clock.now() - started
            is_ahead = saved > rate_to_beat * spent
            if spent >= turn * (tuning.MOST_SHARE if is_ahead else tuning.LEAST_SHARE):
                break
        columns = self.search.columns
        for part, span in zip(self._parts, self._spans, strict=True):
            part.learn(columns & span)


class _DualSide:
    """Duals on one part. They mostly wait while the solver raises its bound and they do not."""

    def __init__(self, part: Part) -> None:
        self._part, self._steps = part, dual_steps(part)
        self._started, self._spent = clock.now(), 0.0
        self._was_in_vain_at: float = math.inf

    def run(self, incumbent: Incumbent, form: Form, seconds: float) -> None:
        now, before = clock.now(), self._part.bound
        is_outrun = before > self._was_in_vain_at
        if not is_outrun or self._spent < tuning.OUTRUN_SHARE * (now - self._started):
            incumbent.advance(form, self._part, self._steps, seconds)
            self._spent += clock.now() - now
        self._was_in_vain_at = before if self._part.bound == before else math.inf


def take_turns(
    incumbent: Incumbent, form: Form, hard: list[tuple[Part, Steps]], sets_only: bool
) -> bool:
    """True once these parts are settled. False if the form is outdated, or time is up."""
    started, turn, rate = clock.now(), tuning.FIRST_TURN_SECONDS, 0.0
    # Two processes on one problem should not make the same moves.
    sides = [_SetSide(incumbent, form, seed=sets_only)]
    duals = {id(part): _DualSide(part) for part, _ in hard}
    while hard and not incumbent.is_over:
        size = len(incumbent.best)
        for side in sides:
            side.run(turn, rate)
        if sides[0].search.rows_added > form.height:
            return False
        if len(incumbent.best) == size and len(sides) == 1 and not _is_final(incumbent, form):
            sides.append(_SetSide(incumbent, Form(incumbent.model, slack=True), seed=sets_only))
        if sets_only:
            last_success = incumbent.improved_at - started
            patience = max(tuning.IDLE_SECONDS, tuning.IDLE_FACTOR * last_success)
            incumbent.gave_up = clock.now() > incumbent.improved_at + patience
            continue
        incumbent.report()
        bound, share = form.bound, turn / len(hard)
        for part, steps in list(hard):
            duals[id(part)].run(incumbent, form, share)
            if not incumbent.advance(form, part, steps, share):
                hard.remove((part, steps))
        rate = (form.bound - bound) / turn
        turn = min(turn * tuning.TURN_GROWTH, tuning.LONGEST_TURN_SECONDS)
    return not hard


def _is_final(incumbent: Incumbent, form: Form) -> bool:
    """Otherwise its best set may have a column more than a solution needs."""
    return form.slack or not incumbent.model.has_slack
