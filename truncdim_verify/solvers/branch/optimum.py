"""Close the gap: refute budget after budget, while local search brings the best set down."""

import threading
from collections.abc import Callable, Iterator
from functools import partial

from ...definition import Answer, IndexedGraph, Problem, Progress
from ...errors import UndecidedError
from ..compiling import Compiler
from .nodes import Expander, Node, Part, Step
from .row_descent import Greedy
from .swaps import Swaps
from .table import DistanceTable
from .tuning import EAGER_SWAPS, EFFORT_ALONE, INTERPRETED_TURN, INTERPRETED_VERTICES, TURN


def solve(problem: Problem, progress: Progress) -> Answer:
    return Optimum(problem, progress).find()


def warm_up() -> None:
    """Compile every kernel, or load it. One turn on a star needs them all."""
    leaves = range(1, 6)
    star = IndexedGraph(range(6), [list(leaves), *([0] for _ in leaves)])
    table = DistanceTable(Problem(star, 2), Compiler())
    Swaps(table, Compiler()).below(table.columns, 0)
    budget = table.columns - 1
    Expander(table, Compiler(), budget).expand(Node((), table.free, budget, True))


class Optimum:
    """With `most_steps`, a proof of the lower bound is kept if it is no longer than that."""

    def __init__(self, problem: Problem, progress: Progress, most_steps: int = 0) -> None:
        self._progress, self._most_steps = progress, most_steps
        self._compiler = Compiler(warm_up if problem.order <= INTERPRETED_VERTICES else None)
        with progress.phase("model"):
            self._table = DistanceTable(problem, self._compiler)
        table = self._table
        self._swaps = Greedy(table, table.rows) if table.rows else Swaps(table, self._compiler)
        self._best = list(problem.allowed)
        self._required = self._bound = len(problem.required)
        self._proof: Part | None = Part()
        self._effort = 0

    def find(self) -> Answer:
        # A greedy set comes first, so that there is a fair one however soon the engine is stopped.
        while self._is_open() and not self._swaps.has_been_full:
            self._swap(INTERPRETED_TURN)
        while self._is_open():
            self._try_budget()
        return Answer(self._best, self._bound)

    def steps(self) -> Iterator[Step]:
        """The refutation of one sensor fewer than the lower bound."""
        if self._proof is None:
            raise UndecidedError("the certificate would be larger than the checker's limit")
        return self._proof.steps(self._table.vertex_of)

    def _is_open(self) -> bool:
        return self._bound < len(self._best) and self._progress.seconds_left() > 0

    def _try_budget(self) -> None:
        budget = self._bound - self._required
        search = Search(self._table, self._compiler, budget, self._most_steps)

        def goes_on() -> bool:
            self._catch_up(self._effort + search.effort)
            return self._is_open()

        with self._progress.phase("search"):
            search.run(self._progress.cores, goes_on)
        self._progress.stats["nodes"] += search.steps
        self._effort += search.effort
        if search.found is not None:
            self._keep(search.found)
        elif search.is_refuted:
            self._bound += 1
            self._proof = search.proof
            self._progress.report_bound(self._bound)

    def _catch_up(self, searched: int) -> None:
        due = min(searched // 3, EAGER_SWAPS + searched // 20)
        while self._swaps.effort < due and self._is_open():
            self._swap(due - self._swaps.effort + searched // 100)

    def _swap(self, effort: int) -> None:
        turn = TURN if self._compiler.is_on else INTERPRETED_TURN
        columns = self._swaps.below(len(self._best), min(effort, turn))
        if columns is not None:
            self._keep(columns)

    def _keep(self, columns: list[int]) -> None:
        vertices = sorted({self._table.vertex_of[column] for column in columns})
        if len(vertices) < len(self._best):
            self._best = vertices
            self._progress.report_set(vertices)


class Search:
    """Is there a valid set within a budget? Threads take open nodes from one stack.

    Afterwards a set is `found`, or the budget `is_refuted`, or neither if it was cut short.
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
