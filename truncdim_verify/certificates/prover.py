"""Write down a core-guided run. Nothing here is trusted: each certificate is checked."""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any

from ..definition import Answer, Problem, Progress, Range
from ..errors import UndecidedError
from ..oracles.tuned import sat
from ..oracles.tuned.cores import CoreSearch
from ..oracles.tuned.counter import Clause
from ..oracles.tuned.estimates import greedy_columns
from ..oracles.tuned.model import Model
from ..oracles.tuned.presolve import components, presolve
from ..oracles.tuned.search import Search
from . import checker
from .text import checked_answer, checked_text


def solve(problem: Problem, progress: Progress) -> Answer:
    """The engine `certificate`. Its answer is the checker's, whatever the solver said."""
    return checked_answer(certificate, problem, progress)


def certificate(
    problem: Problem, names: Sequence[str], k: Range, progress: Progress
) -> tuple[str, checker.Theorem]:
    """The text of a certificate, and what the checker found it to prove."""
    if problem.has_conditions:
        raise UndecidedError("only a search can certify required and forbidden vertices")
    # A first run finds the optimum and the rows that it rests on. It reports nothing, since
    # nothing is certified yet.
    search = Search(problem, Progress(progress.seconds_left()), sat.backend)
    answer = search.run()
    if answer.lower_bound < len(answer.vertices):
        raise UndecidedError("time limit reached")
    kind = {"version": checker.VERSION, "excuses": search.slack}
    steps = _steps(search.model, search.slack)
    return checked_text(kind, problem, names, k, answer.vertices, steps)


def _steps(model: Model, slack: bool) -> Iterator[list[Any]]:
    origins = model.rows(slack)
    kernel = presolve(origins)
    for members in model.twins:
        yield ["twins", members]
    for given in kernel.values():
        origin = origins[given]
        yield [("excuse", "reach", "pair")[len(origin)], *origin]
    yield ["columns", sorted(column + 1 for column in model.fixed.union(*kernel))]

    log = _Log(count(2 * model.problem.order + 1))
    for vertex in sorted(model.fixed):
        log.core([vertex + 1])
    for rows in components(kernel):
        CoreSearch(lambda _: None, log).run(rows, greedy_columns(rows))
    yield from log.steps


class _Log:
    def __init__(self, fresh: Iterator[int]) -> None:
        self.fresh = fresh
        self.steps: list[list[Any]] = []
        self._numbers: dict[frozenset[int], int] = {}
        self._next_number = count()

    def lemma(self, clause: Clause) -> None:
        self._numbers[frozenset(clause)] = next(self._next_number)
        self.steps.append(["lemma", clause])

    def forget(self, clause: Clause) -> None:
        """The solver also drops rows and counters' clauses, which a certificate keeps."""
        if (number := self._numbers.pop(frozenset(clause), None)) is not None:
            if self.steps[-1][0] != "forget":
                self.steps.append(["forget", []])
            self.steps[-1][1].append(number)

    def core(self, variables: list[int]) -> None:
        self.steps.append(["core", variables])
