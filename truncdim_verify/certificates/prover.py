"""Write down a core-guided run. Nothing here is trusted: each certificate is checked."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, count
from typing import Any

from ..definition import Answer, Problem, Progress, Range
from ..errors import UndecidedError
from ..oracles.tuned import sat
from ..oracles.tuned.cores import CoreSearch
from ..oracles.tuned.counter import Clause
from ..oracles.tuned.model import BaseModel
from ..oracles.tuned.parts import Form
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
    # A first run finds the optimum and the rows that it rests on. It reports nothing, since
    # nothing is certified yet.
    search = Search(problem, Progress(progress.seconds_left()), sat.backend)
    answer = search.run()
    if answer.lower_bound < len(answer.vertices):
        raise UndecidedError("time limit reached")
    form = search.record.witness or Form(
        search.model, slack=not problem.dominating and problem.order > 0
    )
    kind: dict[str, Any] = {"version": checker.VERSION, "excuses": form.slack}
    if problem.has_conditions:
        kind |= {"version": checker.SEARCH_VERSION, "proof": "cores"}
    return checked_text(kind, problem, names, k, answer.vertices, _steps(search.model, form))


def _steps(model: BaseModel, form: Form) -> Iterator[list[Any]]:
    for members in model.twins:
        yield ["twins", members]
    for origin in form.kernel.origins:
        yield [("excuse", "reach", "pair")[len(origin)], *origin]
    units = model.fixed.union(form.kernel.forced)
    yield ["columns", sorted(column + 1 for column in units.union(*chain(*form.kernel.groups)))]

    log = _Log(count(2 * model.problem.order + 1))
    for column in sorted(units):
        log.core([column + 1])
    for part in form.parts:
        cores = CoreSearch(log)
        for _ in cores.steps(part.rows, partial(int, part.bound)):
            if cores.lower_bound >= part.bound:
                break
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
