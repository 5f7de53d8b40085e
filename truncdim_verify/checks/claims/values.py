"""Find the values that a statement needs, and only as exactly as it needs them."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ... import clock
from ...definition import Problem, Progress, Range, Solution, find_flaw, range_to_json
from ...errors import FalseStatementError, InputError
from ...graphs.building import Graph
from ...graphs.codes import to_code
from ...running.engines import ENGINES, Limits, Race, start_solving
from ...running.workers import Pool
from .arithmetic import Between, NotKnownError, Value
from .interpreter import Interpreter
from .statement import Statement

# Up to here, trying every set takes less time than asking another process.
BRUTE_VERTICES = 14

Key = tuple[int, Range, bool]


@dataclass
class Term:
    """One `dim` or `f` of a case, with what its engines have shown so far."""

    text: str
    graph: Graph
    k: Range
    problem: Problem
    runs: list[Race] = field(default_factory=list)
    solutions: list[Solution] = field(default_factory=list)
    is_open: bool = False

    def refresh(self) -> None:
        are_over = [run.is_over() for run in self.runs]
        self.solutions = [run.so_far() for run in self.runs]
        self.is_open = not all(are_over) and isinstance(self.value, Between)

    @property
    def best_set(self) -> Solution:
        return min(self.solutions, key=lambda solution: solution.size)

    @property
    def best_bound(self) -> Solution:
        return max(self.solutions, key=lambda solution: solution.lower_bound)

    @property
    def value(self) -> Value:
        low, high = self.best_bound.lower_bound, self.best_set.size
        if low > high:
            raise FalseStatementError(f"the engines contradict each other on {self.text}")
        return low if low == high else Between(low, high)

    def to_json(self) -> dict[str, Any]:
        bound, best = self.best_bound, self.best_set
        is_exact = bound.lower_bound == best.size
        cause = "the claim needed no more" if self.is_open else bound.message
        return {
            "expression": self.text,
            "k": range_to_json(self.k),
            "dominating": self.problem.dominating,
            "graph": to_code(self.graph),
            "vertices": self.graph.order,
            "edges": self.graph.edge_count,
            "status": "optimal" if is_exact else "bounded",
            "lower_bound": bound.lower_bound,
            "size": best.size,
            "set": list(map(str, best.vertices)),
            "engine": bound.engine,
            "message": None if is_exact else cause,
        }


class Evaluation:
    """The statements of one case. `engines_for` names the engines that a term starts with."""

    def __init__(
        self,
        pool: Pool,
        limits: Limits,
        engines_for: Callable[[Term], list[str]],
        variables: Mapping[str, Any],
        defined: Mapping[str, Callable[..., Any]],
        call_seconds: float | None,
    ) -> None:
        self._pool, self._limits, self._engines_for = pool, limits, engines_for
        self._terms: dict[Key, Term] = {}
        self.used: dict[Key, Term] = {}
        self.interpreter = Interpreter(variables, self._value, defined, call_seconds)
        self.reason: str | None = None
        """What gave no answer, other than an engine."""

    def __enter__(self) -> "Evaluation":
        return self

    def __exit__(self, *_: object) -> None:
        for term in self._terms.values():
            for run in term.runs:
                # An engine that has its answer is let return, which keeps its worker.
                if run.is_over():
                    run.result()
                run.cancel("it was not needed")

    def settle(self, statement: Statement, grace: float = 0) -> Any:
        """Its value, or None if the bounds say nothing of it.

        Once a statement is known to be true or false, its terms get `grace` seconds to be exact.
        """
        earlier, enough = dict(self.used), math.inf
        while True:
            self.used = {}
            value = self._attempt(statement)
            waiting = [term for term in self.used.values() if term.is_open]
            if waiting and isinstance(value, bool):
                enough = min(enough, clock.now() + grace)
            if not waiting or clock.now() >= enough:
                self.used = earlier | self.used
                return value
            self._pool.advance()
            for term in waiting:
                term.refresh()

    def _attempt(self, statement: Statement) -> Any:
        try:
            return self.interpreter.evaluate(statement)
        except NotKnownError as error:
            self.reason = str(error) or self.reason
            return None
        except InputError:
            # The mistake may lie in a branch that the exact values will rule out.
            if any(isinstance(term.value, Between) for term in self.used.values()):
                return None
            raise

    def _value(self, text: str, graph: Graph, k: Range, dominating: bool) -> Value:
        key = id(graph), k, dominating
        if key not in self._terms:
            self._terms[key] = self._started(
                Term(text, graph, k, Problem.of(graph.adjacency, k, dominating))
            )
        self.used[key] = self._terms[key]
        return self.used[key].value

    def _started(self, term: Term) -> Term:
        names, graph, problem = self._engines_for(term), term.graph, term.problem
        if names == ["auto"] and graph.order <= BRUTE_VERTICES:
            answer = ENGINES["brute"].load()(problem, Progress())
            if find_flaw(problem, answer.vertices):
                raise FalseStatementError(f"the set of brute for {term.text} is not valid")
            term.solutions = [Solution("brute", tuple(answer.vertices), answer.lower_bound, 0)]
            return term
        term.runs = [
            start_solving(self._pool, graph, problem, self._limits, name) for name in names
        ]
        term.refresh()
        return term
