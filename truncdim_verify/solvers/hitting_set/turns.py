"""For parts that are not settled at once: local search, prices and the solver in turns."""

import math

from ... import clock
from .arrays.duals import price_steps
from .arrays.local_search import LocalSearch
from .incumbent import Record
from .parts import Form, Part, Steps

FIRST_TURN_SECONDS, TURN_GROWTH, LONGEST_TURN_SECONDS = 1.0, 1.3, 10.0
SLICE_SECONDS = 0.25
# Local search has at least this share of the solver's time, and at most this many times as much.
LEAST_SHARE, MOST_SHARE = 0.2, 2.0
# Prices that the solver outruns still get this share of all time.
OUTRUN_SHARE = 0.1
# Local search alone gives up after this long, or after this many times what its last success took.
IDLE_SECONDS, IDLE_FACTOR = 30.0, 3


class _SetSide:
    """Local search on the open parts of a form."""

    def __init__(self, record: Record, form: Form, seed: int) -> None:
        self._record = record
        self._parts = [part for part in form.parts if part.is_open]
        columns = form.columns()
        kept = columns.difference(*(part.columns for part in self._parts))
        record.complete(columns)
        rows = [row for part in self._parts for row in part.rows]
        self.search = LocalSearch(record.model, rows, columns, kept, seed)
        self._spans = [frozenset().union(*part.rows) for part in self._parts]

    def run(self, turn: float, rate_to_beat: float) -> None:
        """Go on while it has narrowed the gap faster than the solver did in its last turn."""
        started, saved = clock.now(), 0
        while self._parts and not self._record.is_over:
            saved += self.search.improve(self._record.allowed(SLICE_SECONDS))
            self._record.offer(self.search.columns)
            spent = clock.now() - started
            is_ahead = saved > rate_to_beat * spent
            if spent >= turn * (MOST_SHARE if is_ahead else LEAST_SHARE):
                break
        columns = self.search.columns
        for part, span in zip(self._parts, self._spans, strict=True):
            part.learn(columns & span)


class _PriceSide:
    """Prices on one part. They mostly wait while the solver raises its bound and they do not."""

    def __init__(self, part: Part) -> None:
        self._part, self._steps = part, price_steps(part)
        self._started, self._spent = clock.now(), 0.0
        self._was_in_vain_at: float = math.inf

    def run(self, record: Record, form: Form, seconds: float) -> None:
        now, before = clock.now(), self._part.bound
        is_outrun = before > self._was_in_vain_at
        if not is_outrun or self._spent < OUTRUN_SHARE * (now - self._started):
            record.advance(form, self._part, self._steps, seconds)
            self._spent += clock.now() - now
        self._was_in_vain_at = before if self._part.bound == before else math.inf


def take_turns(record: Record, form: Form, hard: list[tuple[Part, Steps]], sets_only: bool) -> bool:
    """True once these parts are settled. False if the form is outdated, or time is up."""
    started, turn, rate = clock.now(), FIRST_TURN_SECONDS, 0.0
    # Two processes on one problem should not make the same moves.
    sides = [_SetSide(record, form, seed=sets_only)]
    prices = {id(part): _PriceSide(part) for part, _ in hard}
    while hard and not record.is_over:
        size = len(record.sensors)
        for side in sides:
            side.run(turn, rate)
        if sides[0].search.rows_added > form.height:
            return False
        if len(record.sensors) == size and len(sides) == 1 and not _is_final(record, form):
            sides.append(_SetSide(record, Form(record.model, slack=True), seed=sets_only))
        if sets_only:
            patience = max(IDLE_SECONDS, IDLE_FACTOR * (record.improved_at - started))
            record.gave_up = clock.now() > record.improved_at + patience
            continue
        record.report()
        bound, share = form.bound, turn / len(hard)
        for part, steps in list(hard):
            prices[id(part)].run(record, form, share)
            if not record.advance(form, part, steps, share):
                hard.remove((part, steps))
        rate = (form.bound - bound) / turn
        turn = min(turn * TURN_GROWTH, LONGEST_TURN_SECONDS)
    return not hard


def _is_final(record: Record, form: Form) -> bool:
    """Otherwise it is the form for f_k, whose best set may have a sensor more than dim_k needs."""
    return form.slack or record.model.problem.dominating
