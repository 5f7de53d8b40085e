"""Is there a valid set within a budget? Threads take open nodes from one stack."""

import threading
from collections.abc import Callable
from functools import partial

from ..compiling import Compiler
from .nodes import Expander, Node, Part
from .table import DistanceTable
from .tuning import EFFORT_ALONE


class Search:
    """Afterwards a set is `found`, or the budget `is_refuted`, or neither if it was cut short.

    The `proof` of a refutation is kept if it has at most `most_steps`.
    """

    def __init__(
        self, table: DistanceTable, compiler: Compiler, budget: int, most_steps: int
    ) -> None:
        self._new_expander = partial(Expander, table, compiler, budget)
        self._compiler, self._most_steps = compiler, most_steps
        root = Node(table.required, table.free, budget, may_be_symmetric=True)
        self._waiting = [root]
        # A node stays unsettled if its thread fails, so no failure can pass for a refutation.
        self._unsettled = 1
        self._is_over = False
        self._error: BaseException | None = None
        self._change = threading.Condition()
        self.found: list[int] | None = None
        self.proof: Part | None = root.part
        self.effort = self.steps = 0

    @property
    def is_refuted(self) -> bool:
        return self._unsettled == 0

    def run(self, cores: int, goes_on: Callable[[], bool]) -> None:
        """`goes_on` is asked between the turns of the calling thread."""
        expander = self._new_expander()
        helpers: list[threading.Thread] = []
        try:
            while self._take_turn(expander) and goes_on():
                if len(helpers) < cores - 1 and self.effort > EFFORT_ALONE and self._compiler.is_on:
                    helpers.append(threading.Thread(target=self._help, daemon=True))
                    helpers[-1].start()
        finally:
            self._end()
            for thread in helpers:
                thread.join()
        if self._error:
            raise self._error

    def _help(self) -> None:
        try:
            expander = self._new_expander()
            while self._take_turn(expander):
                pass
        except BaseException as error:  # The calling thread raises it.
            self._error = error
            self._end()

    def _end(self) -> None:
        with self._change:
            self._is_over = True
            self._change.notify_all()

    def _take_turn(self, expander: Expander) -> bool:
        """Returns whether there is more to do."""
        with self._change:
            self._change.wait_for(lambda: self._waiting or self._is_over)
            if self._is_over:
                return False
            node = self._waiting.pop()
        turn = expander.expand(node)
        with self._change:
            self.effort += turn.effort
            self.steps += turn.steps
            if self.steps > self._most_steps:
                self.proof = None
            else:
                node.part.proof = turn.proof
            if turn.found is None:
                self._waiting += reversed(turn.rest)
                self._unsettled += len(turn.rest) - 1
            else:
                self.found = turn.found
            self._is_over |= self.is_refuted or self.found is not None
            self._change.notify_all()
            return not self._is_over
